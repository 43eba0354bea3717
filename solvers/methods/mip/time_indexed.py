"""The whole model but for changeovers, with a variable for how many units of a job start at each step on each
machine.

It is the formulation of Pritsker, Watters and Wolfe (1969). With x[j, m, t] for those numbers:

    Σ x[j, m, t] over m and t = count[j]                    each job is done
    Σ x[j, m, s] over j, and s that is running at t ≤ 1     each machine has one unit at a time
    Σ need[j] · x[j, m, s] that is working at t ≤ size(t)   for each crew
    Σ t · x[k, m, t] ≥ Σ ready(j, m, t) · x[j, m, t]        for each unit of k, and of its predecessor j

Machines that are alike share one set of variables, and then the 1 is their number. Given a
schedule, the model keeps only the starts whose reduced costs leave room to beat it.
"""

from collections import defaultdict

import numpy as np
from pulp import lpSum

from solvers.backends.highs import Program, Solution, Variable, weighted_sum
from solvers.methods.mip.fit import has_row_for_each_unit, weight_unit
from solvers.methods.mip.starts import Starts, possible_starts, unit_costs, weight_of
from solvers.methods.mip.stock import limit_stock
from solvers.model.timing import after_wait
from solvers.runtime.context import SolveContext
from solvers.runtime.units import Units
from solvers.support.arrays import expand, ranges


def solve(context: SolveContext) -> None:
    model = _Model(context)
    if context.value is None:
        model.program.solve(on_solution=model.offer)
    else:
        model.program.beat(context.value, model.offer)


class _Model:
    def __init__(self, context: SolveContext) -> None:
        self._context = context
        self._free = free = context.free
        self._data = data = context.data
        self.program = Program(context)
        self._width = len(data.machine_index) if free.machines_are_alike else 1
        self._rows: list[Starts] = []
        goes_unit_by_unit = has_row_for_each_unit(free)
        for job in np.flatnonzero(free.count).tolist():
            units = int(free.count[job])
            counts = [1] * units if goes_unit_by_unit[job] else [units]
            self._rows += (self._starts(job, count) for count in counts)
        self._share_machines()
        self._order_jobs()
        for crew in range(len(data.rosters)):
            self._share_crew(crew)
        for store in data.stores:
            limit_stock(self.program, free, self._rows, store)
        if data.objective.is_weighted_sum:
            self._minimise_sum()
        else:
            self._minimise_largest()

    def _starts(self, job: int, count: int) -> Starts:
        machine, start, end = possible_starts(self._free, job, self._context.value)
        most = min(count, self._width)
        variables = [self.program.variable(0, most, whole=True) for _ in start]
        self.program.require(self.program.total(variables) == count)
        return Starts(job, count, machine, start, end, variables)

    def _share_machines(self) -> None:
        """As a flow of machines through time, so that a variable has two terms and not one for each step."""
        taken: dict[int, dict[int, list[tuple[Variable, int]]]] = defaultdict(lambda: defaultdict(list))
        for row in self._rows:
            self._context.go_on()
            for variable, machine, start, end in row.places():
                taken[machine][start].append((variable, 1))
                taken[machine][end].append((variable, -1))
        for changes in taken.values():
            idle: Variable | int = self._width
            for step in sorted(changes):
                still_idle = self.program.variable(0, self._width)
                self.program.require(weighted_sum([*changes[step], (still_idle, 1)]) == idle)
                idle = still_idle

    def _order_jobs(self) -> None:
        """The possible starts have seen to the pinned units."""
        rows_of: dict[int, list[Starts]] = defaultdict(list)
        for row in self._rows:
            rows_of[row.job].append(row)
        for predecessor, successor, wait in self._data.links.in_order:
            ready = self.program.variable()
            for row in rows_of[predecessor]:
                self.program.require(ready >= row.total(after_wait(self._data, row.end, wait)))
            for row in rows_of[successor]:
                self.program.require(ready <= row.total(row.start))

    def _share_crew(self, crew: int) -> None:
        need = self._data.rosters[crew].need
        working: dict[int, list[tuple[Variable, int]]] = defaultdict(list)
        for row in (row for row in self._rows if need[row.job]):
            self._context.go_on()
            place, start, end = self._data.breaks.stretches(row.machine, row.start, row.end)
            stretch, steps = ranges(start, end)
            for at, step in zip(place[stretch].tolist(), steps.tolist(), strict=True):
                working[step].append((row.variables[at], int(need[row.job])))
        time, spare = self._free.spare_crew(crew)
        for step, terms in working.items():
            self.program.require(weighted_sum(terms) <= int(spare[np.searchsorted(time, step, "right") - 1]))

    def _judged_costs(self) -> list[tuple[Starts, Variable]]:
        """Each row that the objective looks at, and its cost before its weight."""
        costs = []
        for row in self._rows:
            self._context.go_on()
            if self._data.judged[row.job]:
                costs.append((row, row.total(unit_costs(self._data, row.job, row.end))))
        return costs

    def _minimise_sum(self) -> None:
        unit = weight_unit(self._free)
        total = lpSum(weight_of(self._data, row.job) // unit * cost for row, cost in self._judged_costs())
        self.program.minimise(total, unit, self._free.pinned_value)

    def _minimise_largest(self) -> None:
        free = self._free
        program = self.program
        costs = self._judged_costs()
        pins_count = self._data.judged[free.pinned.job].any() or not costs
        largest = program.variable(free.pinned_value if pins_count else None, whole=True)
        for _, cost in costs:
            program.require(largest >= cost)
        if self._context.bound is not None:
            program.require(largest >= self._context.bound)
        program.minimise(largest)

    def offer(self, solution: Solution) -> None:
        placed = []
        for row in self._rows:
            chosen, _ = expand(solution.of(row.variables).round().astype(np.int64))
            jobs = np.full_like(chosen, row.job)
            placed.append(np.column_stack((jobs, row.machine[chosen], row.start[chosen])))
        job, machine, start = np.concatenate(placed).T
        if self._free.machines_are_alike:
            machine = self._free.any_machines(job, start)
        self._context.offer(self._free.schedule(Units(job, machine, start)))
