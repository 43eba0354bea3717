"""The whole model, with a variable for how many units of a job start at each step on each machine."""

from collections import Counter, defaultdict
from dataclasses import dataclass

import numpy as np
from pulp import lpSum

from solvers.backends.highs import Program, Solution, Variable, weighted_sum
from solvers.methods.mip.fit import stock_unit, weight_unit
from solvers.model.data import Store
from solvers.model.problem import Objective
from solvers.runtime.context import SolveContext
from solvers.runtime.subproblem import Units
from solvers.support.arrays import Ints, complement, expand

Terms = list[tuple[Variable, int]]


@dataclass(frozen=True)
class _Starts:
    """The variables of some units of one job. Machines that are alike share lane 0."""

    job: int
    count: int
    lane: Ints
    step: Ints
    variables: list[Variable]


def solve(context: SolveContext) -> None:
    _Model(context).solve()


class _Model:
    def __init__(self, context: SolveContext) -> None:
        self._context, self._free, self._data = context, context.free, context.data
        free, data = context.free, context.data
        self._program = Program(context)
        self._width = len(data.machine_index) if free.machines_are_alike else 1
        self._rows: list[_Starts] = []
        for job in np.flatnonzero(free.count).tolist():
            # A maximum needs each unit's own start; a sum does not.
            counts = [int(free.count[job])] if data.objective.is_weighted_sum else [1] * free.count[job]
            self._rows += (self._starts(job, count) for count in counts)
        self._zero = self._program.variable(0, 0)  # keeps a constraint from being a bare truth value
        self._share_machines()
        for store in data.stores:
            self._limit_stock(store)
        self._set_objective()

    def solve(self) -> None:
        hints = []
        if self._context.schedule is not None:
            given = Units.of(self._data, [entry for entry in self._context.schedule if not entry.pinned])
            order = iter(np.argsort(given.job, kind="stable").tolist())
            for row in self._rows:
                units = [next(order) for _ in range(row.count)]
                lanes = given.machine[units] * (not self._free.machines_are_alike)
                used = Counter(zip(lanes.tolist(), given.start[units].tolist(), strict=True))
                places = zip(row.variables, row.lane.tolist(), row.step.tolist(), strict=True)
                hints += [(variable, used[lane, step]) for variable, lane, step in places]
        self._program.solve(hints, self._offer)

    def _offer(self, solution: Solution) -> None:
        placed = []
        for row in self._rows:
            chosen, _ = expand(solution.of(row.variables).round().astype(np.int64))
            placed.append(
                np.column_stack((np.full_like(chosen, row.job), row.lane[chosen], row.step[chosen]))
            )
        job, lane, start = np.concatenate(placed).T
        machine = self._free.any_machines(job, start) if self._free.machines_are_alike else lane
        self._context.offer(self._free.schedule(Units(job, machine, start)))

    def _starts(self, job: int, count: int) -> _Starts:
        """Only those that fit between the machine's blocks, and that could match the known schedule."""
        free, duration = self._free, self._data.duration[job]
        steps = np.arange(free.earliest[job], free.last_start + 1)
        if self._context.value is not None and self._data.judged[job]:
            steps = steps[self._costs(job, steps) * self._weight(job) <= self._context.value]
        places = []
        for lane in [0] if free.machines_are_alike else np.flatnonzero(self._data.may_run[job]).tolist():
            gaps = complement(free.blocked[lane])
            gap = np.searchsorted(gaps[:, 0], steps, side="right") - 1
            places += [
                (lane, step) for step in steps[(gap >= 0) & (steps + duration <= gaps[gap, 1])].tolist()
            ]
        variables = [self._program.variable(0, min(count, self._width), whole=True) for _ in places]
        lanes, starts = np.array(places, np.int64).reshape(-1, 2).T
        return _Starts(job, count, lanes, starts, variables)

    def _share_machines(self) -> None:
        running: dict[tuple[int, int], list[Variable]] = defaultdict(list)
        for row in self._rows:
            self._program.require(lpSum(row.variables) + self._zero == row.count)
            for variable, lane, start in zip(
                row.variables, row.lane.tolist(), row.step.tolist(), strict=True
            ):
                for step in range(start, start + self._data.duration[row.job]):
                    running[lane, step].append(variable)
        for variables in running.values():
            self._program.require(lpSum(variables) <= self._width)

    def _limit_stock(self, store: Store) -> None:
        divisor = stock_unit(store)
        used, made = (self._flow(store, side, divisor) for side in ("uses", "yields"))
        pinned_uses, pinned_yields = (
            _totals(*self._free.pinned_flow(flow, at_end))
            for flow, at_end in ((store.uses, False), (store.yields, True))
        )
        if store.perishes:
            self._share_lots(store, used, pinned_uses, divisor)
            return
        incoming = _totals(store.arrival, store.quantity) + pinned_yields
        change, fixed = self._zero, 0  # what the free units have done to the stock so far, and all else
        for step in sorted({*used, *made, *incoming, *pinned_uses}):
            at_peak, fixed = change + weighted_sum(made[step]), fixed + incoming[step]
            if store.capacity is not None:
                self._program.require(at_peak <= (store.capacity - fixed) // divisor)
            fixed -= pinned_uses[step]
            change = self._program.variable(-(fixed // divisor))
            self._program.require(change == at_peak - weighted_sum(used[step]))

    def _share_lots(self, store: Store, used: dict[int, Terms], pinned: Counter[int], divisor: int) -> None:
        """Between two steps at which a lot comes or goes, the lots that are good must cover the uses."""
        edges = np.unique([*store.arrival, *(store.expires[store.is_perishing] + 1)])
        demands = defaultdict(list)
        for step in {*used, *pinned}:
            zone = int(edges[np.searchsorted(edges, step, side="right") - 1])
            demands[zone].append(weighted_sum(used[step]) + pinned[step] // divisor)
        shares = defaultdict(list)
        for zone, demand in demands.items():
            good = {
                lot: self._program.variable()
                for lot in np.flatnonzero((store.arrival <= zone) & (store.expires >= zone))
            }
            self._program.require(lpSum(demand) <= lpSum(good.values()) + self._zero)
            for lot, share in good.items():
                shares[lot].append(share)
        for lot, parts in shares.items():
            self._program.require(lpSum(parts) <= int(store.quantity[lot]) // divisor)

    def _flow(self, store: Store, side: str, divisor: int) -> dict[int, Terms]:
        flow, terms = getattr(store, side), defaultdict(list)
        amounts = dict(zip(flow.job.tolist(), flow.quantity.tolist(), strict=True))
        for row in (row for row in self._rows if row.job in amounts):
            steps = row.step + self._data.duration[row.job] * (side == "yields")
            for variable, step in zip(row.variables, steps.tolist(), strict=True):
                terms[step].append((variable, amounts[row.job] // divisor))
        return terms

    def _set_objective(self) -> None:
        data, free, program = self._data, self._free, self._program
        rows = [row for row in self._rows if data.judged[row.job]]
        costs = [
            weighted_sum(list(zip(row.variables, self._costs(row.job, row.step).tolist(), strict=True)))
            for row in rows
        ]
        if data.objective.is_weighted_sum:
            unit = weight_unit(free)
            total = lpSum(self._weight(row.job) // unit * cost for row, cost in zip(rows, costs, strict=True))
            program.minimise(total, unit, free.pinned_value)
            return
        has_floor = data.judged[free.pinned.job].any() or not rows
        worst = program.variable(free.pinned_value if has_floor else None, whole=True)
        for cost in costs:
            program.require(worst >= cost)
        if self._context.bound is not None:
            program.require(worst >= self._context.bound)
        program.minimise(worst)

    def _weight(self, job: int) -> int:
        return int(self._data.weight[job]) if self._data.objective.is_weighted_sum else 1

    def _costs(self, job: int, starts: Ints) -> Ints:
        """Of one unit, before its weight."""
        objective, end = self._data.objective, starts + self._data.duration[job]
        lateness: Ints = end - self._data.due[job] * objective.needs_due
        by_objective = {
            Objective.TOTAL_TARDINESS: lateness.clip(0),
            Objective.TARDY_JOBS: lateness.clip(0, 1),
            Objective.EARLINESS_TARDINESS: np.abs(lateness),
        }
        return by_objective.get(objective, lateness)


def _totals(steps: Ints, amounts: Ints) -> Counter[int]:
    totals: Counter[int] = Counter()
    for step, amount in zip(steps.tolist(), amounts.tolist(), strict=True):
        totals[step] += amount
    return totals
