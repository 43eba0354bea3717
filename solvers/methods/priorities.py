"""How urgent each job is, where it may be only an early operation of an order."""

from dataclasses import dataclass

import numpy as np

from solvers.model.data import ProblemData
from solvers.runtime.subproblem import Subproblem
from solvers.support.arrays import FOREVER, Ints


@dataclass(frozen=True)
class Priorities:
    due: Ints  # its own, or the last end that lets its successors be on time; FOREVER if there is neither
    weight: Ints  # its own, or that of its heaviest successor
    tail: Ints  # the least work and waiting that follow its end

    @classmethod
    def of(cls, data: ProblemData, deadline: Ints | int = FOREVER) -> "Priorities":
        due = latest_ends(data, np.minimum(np.where(data.has_due, data.due, FOREVER), deadline))
        weight = data.weight * data.judged
        tail = np.zeros_like(due)
        for predecessor, successor, wait in reversed(data.links.in_order):
            lead = wait + data.duration[successor]
            weight[predecessor] = max(weight[predecessor], weight[successor])
            tail[predecessor] = max(tail[predecessor], tail[successor] + lead)
        return cls(due, weight, tail)


def latest_ends(data: ProblemData, own: Ints) -> Ints:
    """Each job's own, or the last that lets its successors keep theirs. FOREVER stands for none."""
    ends = own.copy()
    for predecessor, successor, wait in reversed(data.links.in_order):
        if ends[successor] < FOREVER:
            ends[predecessor] = min(ends[predecessor], ends[successor] - wait - data.duration[successor])
    return ends


def after_predecessors(data: ProblemData, jobs: Ints) -> Ints:
    """This order of all the jobs, with each put off until just after its predecessors."""
    rank = np.argsort(jobs) * len(jobs)
    for predecessor, successor, _ in data.links.in_order:
        rank[successor] = max(rank[successor], rank[predecessor] + 1)
    return np.argsort(rank, kind="stable")


def in_stock_from(free: Subproblem, order: Ints) -> Ints:
    """For each job, when the deliveries cover it and the jobs before it. What jobs yield is left out."""
    ready = free.release.copy()
    rank = np.zeros_like(free.count)
    rank[order] = np.arange(len(order))
    for store in free.data.stores:
        if len(store.uses.job) and not len(store.yields.job):
            in_turn = np.argsort(rank[store.uses.job])
            jobs = store.uses.job[in_turn]
            dates, spare = free.spare_stock(store)
            needed = np.cumsum(store.uses.quantity[in_turn] * free.count[jobs])
            covered = dates[np.searchsorted(spare, needed).clip(max=len(dates) - 1)]
            ready[jobs] = np.maximum(ready[jobs], covered)
    return ready
