"""Values that no schedule beats, each from a relaxation that takes no search.

Those here pool the machines, take each job at its fastest, and look at one material at a time.
"""

import numpy as np

from solvers.bounds import bottleneck
from solvers.model.features import JOBS_ON_MACHINES, SHOP, STOCK, Feature, Scope
from solvers.model.problem import Objective
from solvers.model.stores import Store
from solvers.runtime.context import SolveContext
from solvers.runtime.subproblem import Subproblem, supplied_by
from solvers.support.arrays import Ints, by_ratio

_DROPPED = SHOP | {Feature.DOWNTIME, Feature.CAPACITY, Feature.EXPIRY}
SCOPE = Scope(handles=(JOBS_ON_MACHINES | STOCK) - _DROPPED, relaxes=_DROPPED)

_PRICED = Scope(handles=JOBS_ON_MACHINES | STOCK)  # where the Lagrangian bound does better on a sum
_MOST_THRESHOLDS = 200


def raise_bound(context: SolveContext) -> None:
    context.raise_bound(lower_bound(context.free))


def lower_bound(free: Subproblem) -> int:
    """In whole numbers, for a problem that has a schedule."""
    SCOPE.require(free.features)
    data = free.data
    pinned_value = free.pinned_value
    jobs = np.flatnonzero(data.judged & (free.count > 0))
    if not len(jobs):
        return pinned_value
    if data.objective.is_weighted_sum:
        return pinned_value + _weighted_sum_bound(free, jobs)
    due = data.due if data.objective == Objective.MAX_LATENESS else np.zeros_like(data.due)
    bounds: list[int | None] = [_lateness_after_releases(free, jobs, due)]
    bounds += (_lateness_after_deliveries(free, store, due) for store in data.stores)
    if _has_bottlenecks(free):
        bounds.append(bottleneck.lateness_bound(free, due))
    if data.judged[free.pinned.job].any():
        bounds.append(pinned_value)
    return max(bound for bound in bounds if bound is not None)


def _has_bottlenecks(free: Subproblem) -> bool:
    return not free.data.may_run.all() or bool(SHOP & free.features.keys())


def _spread(values: Ints) -> list[int]:
    """The distinct values, thinned out evenly if there are many."""
    distinct = np.unique(values)
    return list(distinct[:: -(-len(distinct) // _MOST_THRESHOLDS)].tolist())


def _lateness_after_releases(free: Subproblem, jobs: Ints, due: Ints) -> int:
    """Of the jobs that cannot start before a step and are due by a date, one ends after all their work."""
    data = free.data
    machines = len(free.data.machine_index)
    jobs = jobs[np.argsort(due[jobs], kind="stable")]
    earliest = free.earliest[jobs]
    duration = data.duration[jobs]
    count = free.count[jobs]
    rounds = -(-count // data.may_run[jobs].sum(axis=1))
    best = int((earliest + duration * rounds - due[jobs]).max())
    for step in _spread(earliest):
        waiting = earliest >= step
        work = np.cumsum((duration * count)[waiting])
        best = max(best, int((step - (-work // machines) - due[jobs][waiting]).max()))
    return best


def _lateness_after_deliveries(free: Subproblem, store: Store, due: Ints) -> int | None:
    """What earlier deliveries cannot cover starts at a later one: at the least, the work of the units
    that use the most for each step that they last. Of those, one is due no later than the last."""
    data = free.data
    judged = data.judged[store.uses.job] & (free.count[store.uses.job] > 0)
    if len(store.yields.job) or len(store.arrival) < 2 or not judged.any():
        return None
    jobs = store.uses.job[judged]
    use = store.uses.quantity[judged]
    order = np.argsort(data.duration[jobs] / use)
    jobs = jobs[order]
    use = use[order]
    dates, supplied = supplied_by(store)
    best = None
    for last_due in _spread(due[jobs])[:: -max(1, len(data.stores) // 10)]:
        count = free.count[jobs] * (due[jobs] <= last_due)
        covered = np.append(0, np.cumsum(use * count))
        uncovered = covered[-1] - supplied[:-1]
        if not (waits := uncovered > 0).any() or covered[-1] >= 2**53:
            continue
        # The slack keeps rounding in floats from ever raising the bound.
        work = np.interp(uncovered[waits], covered, np.append(0, np.cumsum(data.duration[jobs] * count)))
        steps = np.ceil(work * (1 - 1e-9) / len(data.machine_index) - 1e-6).astype(np.int64)
        bound = int((dates[1:][waits] + steps).max()) - last_due
        best = bound if best is None else max(best, bound)
    return best


def _weighted_sum_bound(free: Subproblem, jobs: Ints) -> int:
    data = free.data
    weight = (data.weight[jobs] * free.count[jobs]).astype(object)
    end = free.earliest[jobs] + data.duration[jobs]
    if data.objective == Objective.TARDY_JOBS:
        return int(weight @ (end > data.due[jobs]))
    due = data.due[jobs] if data.objective.needs_due else np.zeros_like(end)
    each_alone = int(weight @ np.maximum(0, end - due))
    if _has_bottlenecks(free) and not _PRICED.covers(free.features):
        all_due = data.due if data.objective.needs_due else np.zeros_like(data.due)
        alone = np.maximum(0, free.earliest + data.duration - all_due)
        each_alone += bottleneck.tardiness_beyond(free, all_due, alone)
    return max(each_alone, _completion_bound(free, jobs) - int(weight @ due))


def _completion_bound(free: Subproblem, jobs: Ints) -> int:
    """Smith's ratio rule on one machine, carried to several by Eastman, Even and Isaacs (1964)."""
    data = free.data
    machines = len(free.data.machine_index)
    jobs = jobs[by_ratio(data.weight[jobs], data.duration[jobs])]
    rows = np.column_stack((data.duration[jobs], data.weight[jobs], free.count[jobs])).tolist()
    clock = on_one_machine = own_work = weights = 0
    for duration, weight, count in rows:
        on_one_machine += weight * (count * clock + duration * count * (count + 1) // 2)
        clock += duration * count
        own_work += weight * duration * count
        weights += weight * count
    pooled = -(-(2 * on_one_machine + (machines - 1) * own_work) // (2 * machines))
    return pooled + weights * int(free.earliest[jobs].min())
