"""CP-SAT's model of a repair: which jobs leave their places, and how far each unit goes."""

from collections import defaultdict
from collections.abc import Callable, Sequence

import numpy as np
from ortools.sat.python import cp_model as sat

from solvers.advice.budget import Budget
from solvers.backends.cp_sat import minimise
from solvers.methods.cp.model import Freedom, Unit
from solvers.methods.cp.whole import whole_model
from solvers.model.limits import MAX_STEP
from solvers.model.schedule import Entry, Schedule
from solvers.runtime.subproblem import Subproblem
from solvers.support.arrays import Ints


class DisplacementModel:
    """`free` pins all that must stay. `old` holds the places of the other units that have one."""

    def __init__(
        self, free: Subproblem, old: Schedule, wished: Ints, last_end: int, go_on: Callable[[], None]
    ) -> None:
        """`wished` is the start, by job, from which a unit with no place counts its distance."""
        self._model = model = whole_model(free, Freedom(last_end, are_units_alike=False), go_on)
        placed = free.units_of(old)
        homes: dict[int, list[tuple[int, int]]] = defaultdict(list)
        rows = np.column_stack((placed.job, placed.machine, placed.start))
        for job, machine, start in rows[np.argsort(placed.start, kind="stable")].tolist():
            homes[job].append((machine, start))
        stays = {job: model.sat.new_bool_var("") for job in homes}
        distances = []
        for job, units in enumerate(model.units_of):
            places = homes.get(job, [])
            for unit, (machine, start) in zip(units, places, strict=False):
                model.require(unit.start == start, stays[job])
                model.sat.add(stays[job] <= unit.runs_on.get(machine, 0))
                distances.append(self._distance(unit, start))
            distances += (self._distance(unit, int(wished[job])) for unit in units[len(places) :])
        self.moved = len(stays) - sat.LinearExpr.sum(list(stays.values()))
        self.distance = sat.LinearExpr.sum(distances)

    def _distance(self, unit: Unit, start: int) -> sat.IntVar:
        model = self._model.sat
        distance = model.new_int_var(0, 2 * MAX_STEP, "")
        model.add(distance >= unit.start - start)
        model.add(distance >= start - unit.start)
        return distance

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
