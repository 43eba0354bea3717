"""Turns a key for each job into a list."""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solvers.methods.local_search.job_list.dispatch_by_machine import (
    QUEUE,
    WAITING,
    Queues,
    dispatch_by_machine,
)
from solvers.methods.local_search.job_list.dispatch_in_time import dispatch_in_time
from solvers.methods.local_search.job_list.snapshots import restore
from solvers.methods.local_search.job_list.tables import Simulation, Snapshot
from solvers.methods.local_search.job_list.urgency import Rule
from solvers.methods.priorities import after_predecessors, in_stock_from
from solvers.runtime.subproblem import Subproblem
from solvers.support.arrays import Ints
from solvers.support.kernels import Table, filled

Key = NDArray[Any]  # by job; the lowest goes first

_EFFORT = 20_000_000  # units looked at for one rule


class Dispatcher:
    def __init__(self, free: Subproblem, sim: Simulation, opening: Snapshot, batches: Table) -> None:
        self.free = free
        self.is_chronological = sim.is_chronological
        self.has_tanks_or_lots = any(each.perishes or each.capacity is not None for each in free.data.stores)
        self._sim = sim
        self._opening = opening
        self._batches = batches

    def ordered(self, key: Key) -> Table:
        return self._by_rank(self._ranks(key))

    def dispatched(self, key: Key, rule: Rule = Rule(), is_in_steps: bool = False) -> Table:  # noqa: B008 - it is a tuple
        """Only single units are dispatched."""
        sim = self._sim
        ranks = self._ranks(key)
        batches = self._by_rank(ranks)
        if len(batches) < len(sim.runs):
            return batches
        restore(sim, self._opening)
        if sim.is_chronological:
            window = max(8, _EFFORT // (len(batches) + len(sim.events)))
            dispatch_in_time(sim, batches, batches[:1].copy(), rule._replace(window=window))
            return batches
        window = max(8, _EFFORT // int(self._queue_sizes.sum()))
        queues = self._queues(batches, ranks, key if is_in_steps else self._in_steps(key))
        dispatch_by_machine(sim, batches, queues, rule._replace(window=window))
        return batches[np.argsort(batches["start"], kind="stable")]

    def _by_rank(self, ranks: Ints) -> Table:
        return self._batches[np.argsort(ranks[self._batches["job"]], kind="stable")]

    def _ranks(self, key: Key) -> Ints:
        """Ties are broken at random, so that work of each kind is spread evenly."""
        data = self.free.data
        order = (
            np.lexsort((self._shuffled, key)) if self.has_tanks_or_lots else np.argsort(key, kind="stable")
        )
        return np.argsort(after_predecessors(data, order) if len(data.links) else order)

    def _queues(self, batches: Table, ranks: Ints, steps: Key) -> Queues:
        jobs = batches["job"]
        first_waiting = np.cumsum(self._queue_sizes) - self._queue_sizes
        return Queues(
            filled(QUEUE, first_waiting=first_waiting, end_waiting=first_waiting, rank=np.inf),
            np.zeros(self._queue_sizes.sum(), WAITING),
            keys=steps[jobs].astype(float),
            ready=in_stock_from(self.free, np.argsort(ranks))[jobs],
            first_position=np.searchsorted(ranks[jobs], ranks),
        )

    def _in_steps(self, key: Key) -> Key:
        """When each job would start if all machines shared the work out in this order."""
        data = self.free.data
        order = np.argsort(key, kind="stable")
        steps = np.empty(len(key))
        steps[order] = np.cumsum((data.duration * self.free.count)[order]) / len(data.machine_index)
        return steps

    @cached_property
    def _queue_sizes(self) -> Ints:
        sizes: Ints = self.free.count @ self.free.data.may_run
        return sizes

    @cached_property
    def _shuffled(self) -> Ints:
        return np.random.default_rng(0).permutation(len(self.free.count))
