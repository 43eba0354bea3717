"""Turns a key for each job into a list."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solvers.methods.local_search.job_list.construction.dispatch_by_machine import (
    Queue,
    Queues,
    Waiting,
    dispatch_by_machine,
)
from solvers.methods.local_search.job_list.construction.dispatch_in_time import dispatch_in_time
from solvers.methods.local_search.job_list.construction.urgency import Rule, Urgency
from solvers.methods.local_search.job_list.decoding.checkpoints import copy_of
from solvers.methods.local_search.job_list.decoding.tables import Simulation
from solvers.methods.priorities import Priorities, after_predecessors, in_stock_from
from solvers.model.features import SHOP
from solvers.runtime.subproblem import Subproblem
from solvers.support.arrays import FOREVER, Ints, components
from solvers.support.kernels import Table, filled, row_type

Key = NDArray[Any]  # by job; the lowest goes first

_EFFORT = 20_000_000  # units looked at for one rule


class Dispatcher:
    def __init__(
        self, guide: Subproblem, batches: Table, sim: Simulation, fill_gaps: Callable[[Table], Table]
    ) -> None:
        """`guide` is the plan with its pegs. `sim` stays empty. `fill_gaps` decodes a list into every gap."""
        self.guide = guide
        data = guide.data
        self.priorities = Priorities.of(
            data, np.where(guide.deadline < data.last_end, guide.deadline, FOREVER)
        )
        self.is_shop = bool(SHOP & guide.features.keys())
        self.has_tanks_or_lots = any(each.perishes or each.capacity is not None for each in data.stores)
        self._sim = sim
        self._batches = batches
        self._fill_gaps = fill_gaps

    def ordered(self, key: Key) -> Table:
        return self._by_rank(self._ranks(key))

    def dispatched(self, key: Key, rule: Rule = Rule(), is_in_steps: bool = False) -> Table:  # noqa: B008 - it is a tuple
        """Only single units are dispatched."""
        ranks = self._ranks(key)
        batches = self._by_rank(ranks)
        if len(batches) < self.guide.count.sum():
            return batches
        sim = copy_of(self._sim)
        if not self.is_shop:
            window = max(
                8, _EFFORT // (len(batches) + len(sim.changes) + len(sim.lots) + len(sim.deliveries))
            )
            dispatch_in_time(sim, batches, batches[:1].copy(), self._urgencies, rule._replace(window=window))
            return batches
        window = max(8, _EFFORT // int(self._queue_sizes.sum()))
        queues = self._queues(batches, ranks, key if is_in_steps else self._in_steps(key))
        dispatch_by_machine(sim, batches, queues, rule._replace(window=window))
        batches = batches[np.argsort(batches["start"], kind="stable")]
        batches["start"][batches["start"] == FOREVER] = 0
        return batches

    def loaded(self, key: Key, not_before: Ints | int = 0) -> Table:
        """Order by order, each into the first gaps. An order has the lowest key of its last operations."""
        links = self.guide.data.links
        order = components(len(key), links.predecessor, links.successor)
        order_key = np.full(len(key), np.inf)
        is_last = ~np.isin(np.arange(len(key)), links.predecessor)
        np.minimum.at(order_key, order[is_last], key[is_last])
        batches = self.ordered(np.argsort(np.lexsort((key, order, order_key[order]))))
        batches["not_before"] = np.broadcast_to(not_before, len(key))[batches["job"]]
        return self._fill_gaps(batches)

    def _by_rank(self, ranks: Ints) -> Table:
        return self._batches[np.argsort(ranks[self._batches["job"]], kind="stable")]

    def _ranks(self, key: Key) -> Ints:
        """Ties are broken at random, so that work of each kind is spread evenly."""
        data = self.guide.data
        order = np.lexsort((self._shuffled, key))
        return np.argsort(after_predecessors(data, order) if len(data.links) else order)

    def _queues(self, batches: Table, ranks: Ints, steps: Key) -> Queues:
        jobs = batches["job"]
        first_waiting = np.cumsum(self._queue_sizes) - self._queue_sizes
        return Queues(
            filled(row_type(Queue), first_waiting=first_waiting, end_waiting=first_waiting, rank=np.inf),
            np.zeros(self._queue_sizes.sum(), row_type(Waiting)),
            self._urgencies,
            keys=steps[jobs].astype(float),
            ready=in_stock_from(self.guide, np.argsort(ranks))[jobs],
            first_position=np.searchsorted(ranks[jobs], ranks),
        )

    def _in_steps(self, key: Key) -> Key:
        """When each job would start if all machines shared the work out in this order."""
        data = self.guide.data
        order = np.argsort(key, kind="stable")
        steps = np.empty(len(key))
        steps[order] = np.cumsum((data.duration * self.guide.count)[order]) / len(data.machine_index)
        return steps

    @cached_property
    def _urgencies(self) -> Table:
        due = self.priorities.due
        latest_start = np.where(due < FOREVER, due - self.guide.data.duration, FOREVER)
        return filled(row_type(Urgency), latest_start=latest_start, weight=self.priorities.weight)

    @cached_property
    def _queue_sizes(self) -> Ints:
        sizes: Ints = self.guide.count @ self.guide.data.may_run
        return sizes

    @cached_property
    def _shuffled(self) -> Ints:
        size = len(self.guide.count)
        return np.random.default_rng(0).permutation(size) if self.has_tanks_or_lots else np.arange(size)
