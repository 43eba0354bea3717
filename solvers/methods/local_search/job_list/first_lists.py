"""Lists to start from: the planner's own order and the usual dispatch rules."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solvers.methods.local_search.job_list.dispatch import dispatch_by_machine, dispatch_in_time
from solvers.methods.local_search.job_list.tables import BATCH, Simulation
from solvers.methods.priorities import Priorities, after_predecessors
from solvers.model.data import ProblemData
from solvers.model.problem import Objective
from solvers.model.schedule import Schedule
from solvers.runtime.subproblem import Subproblem
from solvers.support.arrays import NONE, Floats, expand
from solvers.support.kernels import Table, filled

Key = NDArray[Any]  # by job; the lowest goes first

_MOST_SINGLES = 600
_BATCHES = 100
_DISPATCH_EFFORT = 20_000_000  # units looked at for one rule
_SHOP_DISPATCH_EFFORT = 1_000_000  # each is tried on all its machines
_LOOK_AHEADS = (3, 10, 1, 30)  # in mean durations


def make_batches(free: Subproblem) -> Table:
    """Units go one by one, unless there are very many to a job."""
    units = int(free.count.sum())
    size = 1 if units <= max(_MOST_SINGLES, 2 * len(free.count)) else -(-units // _BATCHES)
    job, rank = expand(-(-free.count // size))
    return filled(
        BATCH, job=job, count=np.minimum(size, free.count[job] - rank * size), not_before=NONE, option=NONE
    )


def by_rules(free: Subproblem, sim: Simulation, batches: Table) -> Iterator[Table]:
    """The likeliest first."""
    data = free.data
    priorities = Priorities.of(data)
    due = priorities.due
    ratio = -priorities.weight / data.duration
    keys = {
        Objective.MAKESPAN: [
            free.earliest,
            -data.duration - priorities.tail,
            _appetite(free) / data.duration,
        ],
        Objective.TOTAL_COMPLETION: [ratio, free.earliest, _appetite(free) / (data.weight + 1e-9)],
    }.get(data.objective, [due, ratio, free.earliest])
    for key in keys:
        yield _dispatched(data, sim, batches, key)
        yield _ordered(data, batches, key)
    if data.objective == Objective.EARLINESS_TARDINESS:
        just_in_time = _ordered(data, batches, due - data.duration)
        just_in_time["not_before"] = np.maximum(0, data.due - data.duration)[just_in_time["job"]]
        yield just_in_time
    if data.objective.needs_due and data.objective.is_weighted_sum:
        for look_ahead in _LOOK_AHEADS:
            yield _dispatched(data, sim, batches, due, look_ahead * float(data.duration.mean()))


def by_starts(free: Subproblem, sim: Simulation, batches: Table, starts: Floats) -> Iterator[Table]:
    """From a start for each job that need not be feasible."""
    data = free.data
    yield _dispatched(data, sim, batches, starts)
    yield _ordered(data, batches, starts)
    if data.objective == Objective.TARDY_JOBS:
        is_on_time = starts + data.duration <= data.due + 1
        yield _dispatched(data, sim, batches, np.where(is_on_time, data.due, data.due.max() + starts))


def like_schedule(free: Subproblem, batches: Table, schedule: Schedule) -> Iterator[Table]:
    """The order of a complete schedule: closed up, then on its own machines, and then with its very
    starts."""
    may_run = free.data.may_run
    units = free.units_of(schedule)
    exact = batches[np.argsort(batches["job"], kind="stable")]
    first_unit = np.lexsort((units.start, units.job))[np.cumsum(exact["count"]) - exact["count"]]
    cell = exact["job"] * may_run.shape[1] + units.machine[first_unit]
    exact["option"] = np.where(may_run.ravel()[cell], np.searchsorted(np.flatnonzero(may_run), cell), NONE)
    exact["not_before"] = units.start[first_unit]
    exact = exact[np.argsort(exact["not_before"], kind="stable")]
    yield _without(exact, "not_before", "option")
    if len(free.data.links) or free.data.changeovers.has_any.any():
        yield _without(exact, "not_before")
    yield exact


def _without(batches: Table, *fields: str) -> Table:
    freed = batches.copy()
    for field in fields:
        freed[field] = NONE
    return freed


def _ordered(data: ProblemData, batches: Table, key: Key) -> Table:
    if len(data.links):
        key = np.argsort(after_predecessors(data, np.argsort(key, kind="stable")))
    return batches[np.argsort(key[batches["job"]], kind="stable")]


def _dispatched(
    data: ProblemData, sim: Simulation, batches: Table, key: Key, look_ahead: float = 0.0
) -> Table:
    order = _ordered(data, batches, key)
    if len(order) < len(sim.runs):
        return order
    if sim.is_chronological:
        dispatch_in_time(sim, order, max(8, _DISPATCH_EFFORT // (len(order) + len(sim.events))), look_ahead)
    else:
        window = max(8, _SHOP_DISPATCH_EFFORT // max(len(order), len(sim.options) // 2))
        dispatch_by_machine(sim, order, window, look_ahead, float(data.duration.mean()))
    return order


def _appetite(free: Subproblem) -> Floats:
    """For each job, its shares of all that is used of each material, added up."""
    appetite = np.zeros(len(free.count))
    for store in free.data.stores:
        if len(store.uses.job):
            appetite[store.uses.job] += store.uses.quantity / store.uses.quantity.sum()
    return appetite
