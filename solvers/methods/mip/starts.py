"""The places that a unit can take in the time-indexed model, and what each costs."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from solvers.backends.highs import Expression, Variable, weighted_sum
from solvers.model.data import ProblemData
from solvers.model.problem import Objective
from solvers.model.timing import end_of
from solvers.runtime.subproblem import Subproblem
from solvers.support.arrays import Ints, is_clear


@dataclass(frozen=True)
class Starts:
    """The variables of some units of one job, one for each place. Machines that are alike count as 0."""

    job: int
    count: int
    machine: Ints
    start: Ints
    end: Ints
    variables: list[Variable]

    def total(self, factors: Ints) -> Expression:
        return weighted_sum(list(zip(self.variables, factors.tolist(), strict=True)))

    def places(self) -> Iterator[tuple[Variable, int, int, int]]:
        return zip(self.variables, self.machine.tolist(), self.start.tolist(), self.end.tolist(), strict=True)


def possible_starts(free: Subproblem, job: int, value_to_match: int | None) -> tuple[Ints, Ints, Ints]:
    """Machines, starts and ends: those that avoid blocked time, and by themselves cost no more than that."""
    data = free.data
    machines = [0] if free.machines_are_alike else np.flatnonzero(data.may_run[job]).tolist()
    starts = np.arange(free.earliest[job], free.latest_start[job] + 1)
    places = []
    for machine in machines:
        ends = end_of(data, job, machine, starts)
        is_possible = is_clear(free.blocked[machine], starts, ends) & (ends <= free.deadline[job])
        is_possible &= ~data.breaks.covers(machine, starts)
        if value_to_match is not None and data.judged[job]:
            is_possible &= unit_costs(data, job, ends) * weight_of(data, job) <= value_to_match
        places.append(np.column_stack((np.full_like(starts, machine), starts, ends))[is_possible])
    machine_column, start_column, end_column = np.concatenate(places).T
    return machine_column, start_column, end_column


def weight_of(data: ProblemData, job: int) -> int:
    return int(data.weight[job]) if data.objective.is_weighted_sum else 1


def unit_costs(data: ProblemData, job: int, ends: Ints) -> Ints:
    """Of one unit, before its weight."""
    lateness: Ints = ends - data.due[job]
    match data.objective:
        case Objective.MAKESPAN | Objective.TOTAL_COMPLETION:
            return ends
        case Objective.MAX_LATENESS:
            return lateness
        case Objective.TOTAL_TARDINESS:
            return lateness.clip(0)
        case Objective.TARDY_JOBS:
            return lateness.clip(0, 1)
        case Objective.EARLINESS_TARDINESS:
            return np.abs(lateness)
