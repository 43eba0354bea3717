"""Guesses which job makes the parts that another uses, so that a maker can inherit its user's urgency.

The guess only steers: first orders and moves follow it, but any user may still take any maker's parts.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator

import numpy as np

from solvers.methods.priorities import Priorities
from solvers.model.data import ProblemData
from solvers.model.links import with_links
from solvers.model.stores import Flow, Store
from solvers.runtime.subproblem import Subproblem
from solvers.support.arrays import Ints

Amounts = dict[int, int]  # by job, the most urgent first: what is not yet pegged


def pegged(free: Subproblem) -> Subproblem:
    """With a link from each maker to the users of its parts. With no routes, stock is left to flow."""
    data = free.data
    made = [store for store in data.stores if len(store.yields.job) and len(store.uses.job)]
    if not made or not (len(data.links) or any(job.order for job in data.problem.jobs)):
        return free
    due = Priorities.of(data, free.deadline).due
    jobs = data.problem.jobs
    pairs = [
        (jobs[maker].id, jobs[user].id)
        for store in made
        for maker, user in _pegs(data, store, due)
        if jobs[maker].id not in jobs[user].after and maker != user
    ]
    return Subproblem(ProblemData(with_links(data.problem, pairs)), free.pins) if pairs else free


def _pegs(data: ProblemData, store: Store, due: Ints) -> Iterator[tuple[int, int]]:
    """A user takes from its predecessors, then from its own order, the opening stock, and any maker."""
    jobs = data.problem.jobs
    made = _amounts(data, store.yields, due)
    needed = _amounts(data, store.uses, due)
    for user in needed:
        before = (data.job_index[name] for name in jobs[user].after)
        yield from _take(user, [maker for maker in before if maker in made][::-1], made, needed)
    yield from _within_groups(made, needed, lambda job: jobs[job].order or job)
    in_stock = int(store.quantity[store.arrival == 0].sum())
    for user, quantity in needed.items():
        needed[user] = max(0, quantity - in_stock)
        in_stock = max(0, in_stock - quantity)
    yield from _within_groups(made, needed, lambda _: None)


def _amounts(data: ProblemData, flow: Flow, due: Ints) -> Amounts:
    order = np.lexsort((data.release[flow.job], due[flow.job]))
    total = flow.quantity * data.count[flow.job]
    return dict(zip(flow.job[order].tolist(), total[order].tolist(), strict=True))


def _within_groups(
    made: Amounts, needed: Amounts, group_of: Callable[[int], Hashable]
) -> Iterator[tuple[int, int]]:
    makers: dict[Hashable, list[int]] = defaultdict(list)
    for maker in reversed(made):
        makers[group_of(maker)].append(maker)
    for user in needed:
        yield from _take(user, makers[group_of(user)], made, needed)


def _take(user: int, makers: list[int], made: Amounts, needed: Amounts) -> Iterator[tuple[int, int]]:
    """From the end of `makers`, which loses those that are used up."""
    while makers and needed[user]:
        if taken := min(needed[user], made[makers[-1]]):
            yield makers[-1], user
        needed[user] -= taken
        made[makers[-1]] -= taken
        if not made[makers[-1]]:
            makers.pop()
