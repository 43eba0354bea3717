"""Lists to start from: the planner's own order and the usual dispatch rules."""

from collections.abc import Iterator

import numpy as np

from solvers.methods.local_search.job_list.construction.dispatcher import Dispatcher
from solvers.methods.local_search.job_list.construction.urgency import Rule
from solvers.methods.local_search.job_list.decoding.tables import BATCH, Ignores
from solvers.methods.priorities import latest_ends
from solvers.model.problem import Objective
from solvers.model.schedule import Schedule
from solvers.runtime.subproblem import Subproblem
from solvers.support.arrays import NONE, Floats, expand
from solvers.support.kernels import Table, filled

_MOST_SINGLES = 600
_BATCHES = 100
_PIN_LEAD = 3  # times its own work, that a job is to start before it must have ended
_LOOK_AHEADS = (1, 3, 10, 30)  # in mean durations
_STOCK_WEIGHTS = (1000, 100, 300, 30)  # in places of the list


def make_batches(free: Subproblem) -> Table:
    """Units go one by one, unless there are very many to a job."""
    units = int(free.count.sum())
    size = 1 if units <= max(_MOST_SINGLES, 2 * len(free.count)) else -(-units // _BATCHES)
    job, rank = expand(-(-free.count // size))
    return filled(BATCH, job=job, count=np.minimum(size, free.count[job] - rank * size), option=NONE)


def by_rules(dispatcher: Dispatcher) -> Iterator[Table]:
    """The likeliest first."""
    free = dispatcher.guide
    data = free.data
    priorities = dispatcher.priorities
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
    by_slack = _apparent_cost_rules(free)
    if len(data.links):
        hastened = dispatcher.hastened(keys[0], by_slack.pop(0) if by_slack else Rule())
        yield next(hastened)
        yield dispatcher.ordered(keys[0])
        yield from hastened
        yield dispatcher.loaded(keys[0])
    if dispatcher.has_tanks_or_lots:
        for weight in _STOCK_WEIGHTS:
            yield dispatcher.dispatched(keys[0], Rule(tanks=float(weight), lots=float(weight)))
    for key in keys:
        yield dispatcher.dispatched(key)
        if key is not keys[0] or not len(data.links):
            yield dispatcher.ordered(key)
    if data.objective == Objective.EARLINESS_TARDINESS:
        just_in_time = dispatcher.ordered(due - data.duration)
        just_in_time["not_before"] = np.maximum(0, data.due - data.duration)[just_in_time["job"]]
        yield just_in_time
    for rule in by_slack:
        yield dispatcher.dispatched(due, rule)


def _apparent_cost_rules(free: Subproblem) -> list[Rule]:
    data = free.data
    if not (data.objective.needs_due and data.objective.is_weighted_sum):
        return []
    duration = float(data.duration.mean())
    return [Rule(look_ahead=each * duration, delay=4.0 * each, changeover=0.0) for each in _LOOK_AHEADS]


def by_starts(dispatcher: Dispatcher, starts: Floats) -> Iterator[Table]:
    """From a start for each job that need not be feasible."""
    data = dispatcher.guide.data
    if dispatcher.guide.pins:  # the prices know nothing of those that wait for a job
        last_end = latest_ends(data, dispatcher.guide.deadline)
        starts = np.minimum(starts, last_end - _PIN_LEAD * data.duration * dispatcher.guide.count)
    yield dispatcher.dispatched(starts, is_in_steps=True)
    if not dispatcher.is_shop:
        yield dispatcher.ordered(starts)
    if data.objective == Objective.TARDY_JOBS and not len(data.links):
        is_on_time = starts + data.duration <= data.due + 1
        yield dispatcher.dispatched(np.where(is_on_time, data.due, data.due.max() + starts))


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
    closed_up = exact.copy()
    closed_up["not_before"] = 0
    anywhere = closed_up.copy()
    anywhere["option"] = NONE
    yield anywhere
    if len(free.data.links) or free.data.changeovers.has_any.any():
        yield closed_up
    yield exact
    exact["ignores"] = Ignores.STORES
    yield exact


def _appetite(free: Subproblem) -> Floats:
    """For each job, its shares of all that is used of each material, added up."""
    appetite = np.zeros(len(free.count))
    for store in free.data.stores:
        if len(store.uses.job):
            appetite[store.uses.job] += store.uses.quantity / store.uses.quantity.sum()
    return appetite
