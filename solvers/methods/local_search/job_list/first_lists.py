"""Lists to start from: the planner's own order and the usual dispatch rules."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solvers.methods.local_search.job_list.dispatch import dispatch
from solvers.methods.local_search.job_list.tables import BATCH, NONE, Shop
from solvers.model.problem import Objective
from solvers.model.schedule import Schedule
from solvers.runtime.subproblem import Subproblem
from solvers.support.arrays import FOREVER, Floats, expand
from solvers.support.kernels import Table

_MOST_SINGLES = 600
_BATCHES = 100
_DISPATCH_EFFORT = 20_000_000  # units looked at for one rule
_LOOK_AHEADS = (3, 10, 1, 30)  # in mean durations


def make_batches(free: Subproblem) -> Table:
    """Units go one by one, unless there are very many to a job."""
    units = int(free.count.sum())
    size = 1 if units <= max(_MOST_SINGLES, 2 * len(free.count)) else -(-units // _BATCHES)
    job, rank = expand(-(-free.count // size))
    batches = np.full(len(job), NONE, BATCH)
    batches["job"], batches["count"] = job, np.minimum(size, free.count[job] - rank * size)
    return batches


def by_rules(free: Subproblem, shop: Shop, batches: Table) -> Iterator[Table]:
    """The likeliest first."""
    data = free.data
    due = np.where(data.has_due, data.due, FOREVER)
    ratio = -data.weight / data.duration
    keys = {
        Objective.MAKESPAN: [free.earliest, -data.duration, _appetite(free) / data.duration],
        Objective.TOTAL_COMPLETION: [ratio, free.earliest, _appetite(free) / (data.weight + 1e-9)],
    }.get(data.objective, [due, ratio, free.earliest])
    for key in keys:
        yield _dispatched(shop, batches, key)
        yield _ordered(batches, key)
    if data.objective == Objective.EARLINESS_TARDINESS:
        just_in_time = _ordered(batches, due - data.duration)
        just_in_time["hold"] = np.maximum(0, data.due - data.duration)[just_in_time["job"]]
        yield just_in_time
    if data.objective.needs_due and data.objective.is_weighted_sum:
        for look_ahead in _LOOK_AHEADS:
            yield _dispatched(shop, batches, due, look_ahead * float(data.duration.mean()))


def by_starts(free: Subproblem, shop: Shop, batches: Table, starts: Floats) -> Iterator[Table]:
    """From a start for each job that need not be feasible."""
    yield _dispatched(shop, batches, starts)
    yield _ordered(batches, starts)
    if free.data.objective == Objective.TARDY_JOBS:
        due = free.data.due
        yield _dispatched(
            shop, batches, np.where(starts + free.data.duration <= due + 1, due, due.max() + starts)
        )


def like_schedule(free: Subproblem, batches: Table, schedule: Schedule) -> Iterator[Table]:
    """The order of a complete schedule, first closed up and then with its very starts and machines."""
    units = free.units_of(schedule)
    by_job = np.argsort(batches["job"], kind="stable")
    exact = batches[by_job]
    first_unit = np.lexsort((units.start, units.job))[np.cumsum(exact["count"]) - exact["count"]]
    exact["hold"], exact["machine"] = units.start[first_unit], units.machine[first_unit]
    exact = exact[np.argsort(exact["hold"], kind="stable")]
    closed_up = exact.copy()
    closed_up["hold"] = closed_up["machine"] = NONE
    yield closed_up
    yield exact


def _ordered(batches: Table, key: NDArray[Any]) -> Table:
    return batches[np.argsort(key[batches["job"]], kind="stable")]


def _dispatched(shop: Shop, batches: Table, key: NDArray[Any], look_ahead: float = 0.0) -> Table:
    order = _ordered(batches, key)
    if len(order) == len(shop.pieces):
        dispatch(shop, order, max(8, _DISPATCH_EFFORT // (len(batches) + len(shop.events))), look_ahead)
    return order


def _appetite(free: Subproblem) -> NDArray[np.float64]:
    """For each job, its shares of all that is used of each material, added up."""
    stores = [store for store in free.data.stores if len(store.uses.job)]
    appetite = np.zeros(len(free.count))
    for store in stores:
        appetite[store.uses.job] += store.uses.quantity / store.uses.quantity.sum()
    return appetite
