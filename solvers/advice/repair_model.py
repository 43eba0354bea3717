"""CP-SAT's model of a repair: which jobs leave their places, and how far each unit goes."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence

from ortools.sat.python import cp_model as sat

from solvers.advice.budget import Budget
from solvers.backends.cp_sat import minimise
from solvers.methods.cp.model import Model
from solvers.methods.cp.stock import limit_stock
from solvers.model.limits import MAX_STEP
from solvers.model.schedule import Entry, Schedule
from solvers.runtime.subproblem import Subproblem


class RepairModel:
    """`free` pins all that must stay. `old` holds the places of the other units that have one."""

    def __init__(self, free: Subproblem, old: Schedule, wished: Mapping[int, int]) -> None:
        data, placed = free.data, free.units_of(old)
        last_end = int((placed.start + data.duration[placed.job]).max(initial=0))
        free.last_start = min(MAX_STEP, max(free.last_start, last_end + int(data.duration @ free.count)))
        free.machines_are_alike = False  # each unit knows which one it was on
        self._model = model = Model(free, are_units_alike=False)
        for store in data.stores:
            limit_stock(model, store)
        homes: dict[int, list[tuple[int, int]]] = defaultdict(list)
        for job, machine, start in sorted(
            zip(placed.job.tolist(), placed.machine.tolist(), placed.start.tolist(), strict=True),
            key=lambda unit: unit[2],
        ):
            homes[job].append((machine, start))
        stays, distances = {job: model.sat.new_bool_var("") for job in homes}, []
        for job, units in enumerate(model.units_of):
            for rank, unit in enumerate(units):
                machine, start = homes[job][rank] if rank < len(homes.get(job, ())) else (None, wished[job])
                distances.append(distance := model.sat.new_int_var(0, 2 * MAX_STEP, ""))
                model.sat.add(distance >= unit.start - start)
                model.sat.add(distance >= start - unit.start)
                if machine is not None:
                    model.sat.add(unit.start == start).only_enforce_if(stays[job])
                    is_there = unit.runs_on.get(machine, int(data.may_run[job, machine]))
                    model.sat.add(stays[job] <= is_there)
        self.moved = len(stays) - sat.LinearExpr.sum(list(stays.values()))
        self.distance = sat.LinearExpr.sum(distances)

    def minimise(
        self,
        budget: Budget,
        goal: sat.LinearExpr,
        on_schedule: Callable[[Sequence[Entry]], None],
        on_bound: Callable[[int], object],
    ) -> sat.CpSolverStatus:
        model = self._model
        return minimise(
            budget, model.sat, goal, lambda found: on_schedule(model.schedule(found)), on_bound, cores=2
        )

    def start_from(self, schedule: Schedule, most_moved: int, least_moved: int) -> None:
        self._model.sat.clear_hints()  # type: ignore[no-untyped-call]
        self._model.hint(schedule)
        self._model.sat.add_linear_constraint(self.moved, least_moved, most_moved)
