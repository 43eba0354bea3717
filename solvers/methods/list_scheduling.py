"""A first schedule in plain Python, for the moments after installing in which the search still compiles."""

import numpy as np

from solvers.checker.verdict import judge
from solvers.model.features import JOBS_ON_MACHINES, STOCK, Scope
from solvers.model.problem import Objective
from solvers.runtime.context import SolveContext
from solvers.runtime.subproblem import Subproblem, Units, supplied_by
from solvers.support.arrays import FOREVER, Ints, first_fit, ints

SCOPE = Scope(handles=JOBS_ON_MACHINES | STOCK)


def optimise(context: SolveContext) -> None:
    """Each job in turn waits for its deliveries and takes the first free machine. That is blind to
    yields, capacity and expiry, so it is offered only if the checker passes it."""
    free, data = context.free, context.data
    key = {
        Objective.MAKESPAN: free.earliest,
        Objective.TOTAL_COMPLETION: -data.weight / data.duration,
    }.get(data.objective, np.where(data.has_due, data.due, FOREVER))
    order = np.argsort(key, kind="stable")
    order = order[free.count[order] > 0]
    free_from, machines, starts = np.zeros(len(free.blocked), np.int64), [], []
    for job, ready in zip(order, _in_stock_from(free, order)[order], strict=True):
        machine = int(np.where(data.may_run[job], free_from, FOREVER).argmin())
        length = data.duration[job] * free.count[job]
        start = first_fit(free.blocked[machine], max(ready, free_from[machine]), length)
        free_from[machine] = start + length
        machines.append(machine)
        starts.append(start)
    schedule = free.schedule(Units.of_runs(data, order, ints(machines), ints(starts), free.count[order]))
    if context.is_within_limit(schedule) and judge(data, schedule).feasible:
        context.offer(schedule)


def _in_stock_from(free: Subproblem, order: Ints) -> Ints:
    """For each job, when the deliveries cover it, the pins and the jobs before it."""
    ready, rank = free.release.copy(), np.zeros_like(free.count)
    rank[order] = np.arange(len(order))
    for store in free.data.stores:
        in_turn = np.argsort(rank[store.uses.job])
        jobs, (dates, supplied) = store.uses.job[in_turn], supplied_by(store)
        needed = np.cumsum(store.uses.quantity[in_turn] * free.count[jobs])
        needed += free.pinned_flow(store.uses, at_end=False)[1].sum()
        ready[jobs] = np.maximum(
            ready[jobs], dates[np.searchsorted(supplied, needed).clip(max=len(dates) - 1)]
        )
    return ready
