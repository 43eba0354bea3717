"""The six objectives. A run's units end at evenly spaced steps, so its sums have closed forms."""

import numpy as np

from solvers.checker.placement import Placement
from solvers.model import timing
from solvers.model.limits import MAX_TOTAL
from solvers.model.problem import Objective
from solvers.support.arrays import Ints, expand


def whole_value(placement: Placement) -> int:
    """The value of the units that are placed, times the problem's `value_scale`."""
    data = placement.data
    if data.objective.is_weighted_sum:
        placement = _evenly_spaced(placement)
    judged = data.judged[placement.job]
    if not judged.any():
        return 0
    count = placement.count
    duration = placement.duration
    lateness = placement.end - data.due[placement.job]
    match data.objective:
        case Objective.MAKESPAN:
            return int(placement.end.max())
        case Objective.MAX_LATENESS:
            return int(lateness[judged].max())
        case Objective.TOTAL_COMPLETION:
            costs = _falling_sum(placement.end, duration, count)
        case Objective.TARDY_JOBS:
            costs = late_units(placement)
        case Objective.TOTAL_TARDINESS:
            costs = _falling_sum(lateness, duration, late_units(placement))
        case Objective.EARLINESS_TARDINESS:
            tardiness = _falling_sum(lateness, duration, late_units(placement))
            costs = 2 * tardiness - _falling_sum(lateness, duration, count)
    return _exact_dot(costs[judged], data.weight[placement.job][judged])


def late_units(placement: Placement) -> Ints:
    """For each entry, how many of its units end after their due date."""
    data = placement.data
    on_time = timing.units_ended_by(
        data, placement.job, placement.machine, placement.start, data.due[placement.job]
    )
    late: Ints = np.maximum(0, placement.count - on_time) * data.has_due[placement.job]
    return late


def late_jobs(placement: Placement) -> int:
    """How many jobs have a unit that ends after its due date."""
    return len(np.unique(placement.job[late_units(placement) > 0]))


def _evenly_spaced(placement: Placement) -> Placement:
    """With each run that pauses over a break cut into its units."""
    if placement.data.breaks.is_empty:
        return placement
    pauses = (placement.count > 1) & (placement.end - placement.start > placement.work)
    if not pauses.any():
        return placement
    entry, rank = expand(np.where(pauses, placement.count, 1))
    units = placement.only(entry)
    units.start[:] = placement.start_of(entry, rank)
    units.count[pauses[entry]] = 1
    return units


def _falling_sum(last: Ints, step: Ints, terms: Ints) -> Ints:
    return terms * last - step * (terms * (terms - 1) // 2)


def _exact_dot(costs: Ints, weights: Ints) -> int:
    """A planner may put a job far beyond the horizon for which 64 bits are known to do."""
    if (costs.astype(float) * weights).sum() < MAX_TOTAL:
        return int(costs @ weights)
    return int(costs.astype(object) @ weights.astype(object))
