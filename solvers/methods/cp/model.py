"""Machines and objective: a start variable for each unit that is not pinned."""

from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

import numpy as np
from ortools.sat.python import cp_model as sat

from solvers.methods.cp import SCOPE
from solvers.model.limits import MAX_STEP
from solvers.model.problem import Objective
from solvers.model.schedule import Entry, Schedule
from solvers.runtime.subproblem import Subproblem, Units
from solvers.support.arrays import ints


@dataclass
class Unit:
    job: int
    duration: int
    earliest: int
    start: sat.IntVar
    present: sat.IntVar | int = 1  # a choice only where jobs may be left out
    runs_on: dict[int, sat.IntVar] = field(default_factory=dict)  # empty where there is nothing to choose
    waits_until: dict[int, sat.IntVar] = field(default_factory=dict)


class Model:
    def __init__(
        self, free: Subproblem, are_units_alike: bool = True, are_jobs_optional: bool = False
    ) -> None:
        self._are_units_alike, self._are_jobs_optional = are_units_alike, are_jobs_optional
        SCOPE.require(free.features)
        self.free = free
        self.data = free.data
        self.sat = sat.CpModel()
        self.last_start = free.last_start
        self.units_of = [self._units(job) for job in range(len(free.count))]
        self.units = [unit for units in self.units_of for unit in units]
        self._share_machines()

    def starts_from(self, unit: Unit, step: int) -> sat.IntVar | int:
        """1 if the unit is planned and starts at `step` or later, else 0."""
        if step <= unit.earliest or step > self.last_start:
            return unit.present if step <= unit.earliest else 0
        if step not in unit.waits_until:
            unit.waits_until[step] = waits = self.sat.new_bool_var("")
            self.sat.add(unit.start >= step).only_enforce_if(waits)
            self.sat.add(unit.start < step).only_enforce_if(~waits)
        return unit.waits_until[step]

    def hint(self, schedule: Schedule) -> None:
        given = self.free.units_of(schedule)
        for unit, row in zip(self.units, np.lexsort((given.start, given.job)), strict=True):
            self.sat.add_hint(unit.start, int(given.start[row]))
            for machine, chosen in unit.runs_on.items():
                self.sat.add_hint(chosen, bool(machine == given.machine[row]))

    def schedule(self, solution: sat.CpSolverSolutionCallback) -> list[Entry]:
        units = [unit for unit in self.units if solution.value(unit.present)]
        starts, jobs = ints(solution.value(unit.start) for unit in units), ints(unit.job for unit in units)
        machines = self.data.may_run[jobs].argmax(axis=1)
        if self.free.machines_are_alike:
            machines = self.free.any_machines(jobs, starts)
        for row, unit in enumerate(units):
            for machine, chosen in unit.runs_on.items():
                if solution.value(chosen):
                    machines[row] = machine
        return self.free.schedule(Units(jobs, machines, starts))

    def _units(self, job: int) -> list[Unit]:
        duration, earliest = int(self.data.duration[job]), int(self.free.earliest[job])
        units = [
            Unit(job, duration, earliest, self.sat.new_int_var(earliest, self.last_start, ""))
            for _ in range(self.free.count[job])
        ]
        present: sat.IntVar | int = 1
        if self._are_jobs_optional:
            present = self.sat.new_bool_var("")
            for unit in units:
                unit.present = present
                self.sat.add(unit.start == earliest).only_enforce_if(~present)
        # Where units are alike, number them in order of their starts.
        distance = duration if self.data.may_run[job].sum() == 1 else 0
        for earlier, later in pairwise(units if self._are_units_alike else ()):
            self.sat.add(earlier.start + distance * present <= later.start)
        return units

    def _share_machines(self) -> None:
        model, machines = self.sat, len(self.data.machine_index)
        work = [
            model.new_fixed_size_interval_var(unit.start, unit.duration, "")
            if isinstance(unit.present, int)
            else model.new_optional_fixed_size_interval_var(unit.start, unit.duration, unit.present, "")
            for unit in self.units
        ]
        lanes = [
            [model.new_fixed_size_interval_var(start, end - start, "") for start, end in spans.tolist()]
            for spans in self.free.blocked
        ]
        if machines > 1:
            # All that alike machines need, and a stronger bound for the others.
            pooled = work + [block for lane in lanes for block in lane]
            model.add_cumulative(pooled, [1] * len(pooled), machines)
            if self.free.machines_are_alike:
                return
        for unit, interval in zip(self.units, work, strict=True):
            choices = np.flatnonzero(self.data.may_run[unit.job]).tolist()
            if len(choices) == 1:
                lanes[choices[0]].append(interval)
                continue
            for machine in choices:
                unit.runs_on[machine] = chosen = model.new_bool_var("")
                lanes[machine].append(
                    model.new_optional_fixed_size_interval_var(unit.start, unit.duration, chosen, "")
                )
            model.add_exactly_one(
                [*unit.runs_on.values(), *([] if isinstance(unit.present, int) else [~unit.present])]
            )
        for lane in lanes:
            model.add_no_overlap(lane)

    @cached_property
    def objective(self) -> sat.IntVar:
        data, model = self.data, self.sat
        pinned_value = self.free.pinned_value
        units = [unit for unit in self.units if data.judged[unit.job]]
        if data.objective.is_weighted_sum:
            units = [unit for unit in units if data.weight[unit.job]]
            weights = [int(data.weight[unit.job]) for unit in units]
            costs = [self._cost(unit) for unit in units]
            most = sum(weight * most for weight, (_, most) in zip(weights, costs, strict=True))
            value = model.new_int_var(pinned_value, min(pinned_value + most, 2**62 - 1), "")
            model.add(value == pinned_value + sat.LinearExpr.weighted_sum([c for c, _ in costs], weights))
            return value
        due = data.due * (data.objective == Objective.MAX_LATENESS)
        lateness: list[sat.LinearExprT] = [unit.start + unit.duration - int(due[unit.job]) for unit in units]
        if data.judged[self.free.pinned.job].any() or not units:
            lateness.append(pinned_value)
        value = model.new_int_var(-MAX_STEP, 3 * MAX_STEP, "")
        model.add_max_equality(value, lateness)
        return value

    def _cost(self, unit: Unit) -> tuple[sat.LinearExprT, int]:
        """A unit's term in the objective before its weight, and the most that this can be."""
        objective = self.data.objective
        if objective == Objective.TOTAL_COMPLETION:
            return unit.start + unit.duration, self.last_start + unit.duration
        on_time = int(self.data.due[unit.job]) - unit.duration
        if objective == Objective.TARDY_JOBS:
            return self.starts_from(unit, on_time + 1), 1
        most = max(self.last_start - on_time, on_time)
        cost = self.sat.new_int_var(0, most, "")
        early = on_time - unit.start if objective == Objective.EARLINESS_TARDINESS else 0
        self.sat.add_max_equality(cost, [unit.start - on_time, early])
        return cost, most
