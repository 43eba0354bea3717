"""Turns a key for each job into a list."""

from collections.abc import Callable, Iterator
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
from solvers.support.arrays import FOREVER, Floats, Ints, components
from solvers.support.kernels import Table, filled, row_type

Key = NDArray[Any]  # by job; the lowest goes first

_EFFORT = 20_000_000  # units looked at for one rule
_MOST_HASTENINGS = 10
_FEW_LATE = 0.15  # of the orders
_USUAL_RULE = Rule()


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

    def dispatched(self, key: Key, rule: Rule = _USUAL_RULE, is_in_steps: bool = False) -> Table:
        """Only single units are dispatched."""
        if len(self._batches) < self.guide.count.sum():
            return self.ordered(key)
        if not self.is_shop:
            return self._in_time(key, rule)
        return self._by_machine(key if is_in_steps else self._in_steps(key), rule, self._ranks(key))

    def hastened(self, key: Key, rule: Rule) -> Iterator[Table]:
        """Dispatches a shop again and again, for as long as jobs end too late for a pin, or a few are late.

        Each time, they and the jobs before them get more haste.
        This is the squeaky wheel of Joslin and Clements (1999).
        """
        if len(self._batches) < self.guide.count.sum():
            yield self.ordered(key)
            return
        data = self.guide.data
        steps = self._in_steps(key)
        haste = np.zeros(len(key))
        for _ in range(_MOST_HASTENINGS):
            batches = self._by_machine(steps, rule, self._ranks(steps - haste), haste)
            yield batches
            missed = self._missed(batches)
            if not missed.any():
                return
            for predecessor, successor, _ in reversed(data.links.in_order):
                missed[predecessor] = max(missed[predecessor], missed[successor])
            haste = np.where(missed, 1.5 * haste + missed + data.duration.mean(), haste)

    def loaded(self, key: Key) -> Table:
        """Order by order, each into the first gaps. An order has the lowest key of its last operations."""
        links = self.guide.data.links
        order = components(len(key), links.predecessor, links.successor)
        order_key = np.full(len(key), np.inf)
        is_last = ~np.isin(np.arange(len(key)), links.predecessor)
        np.minimum.at(order_key, order[is_last], key[is_last])
        return self._fill_gaps(self.ordered(np.argsort(np.lexsort((key, order, order_key[order])))))

    def _missed(self, batches: Table) -> Ints:
        """By job, the steps that it ends too late. Where many are late, haste cannot help them all."""
        data = self.guide.data
        end = np.zeros_like(data.due)
        np.maximum.at(end, batches["job"], batches["end"])
        for_pins = np.maximum(0, end - self.guide.deadline)
        late = np.maximum(0, end - data.due) * data.judged * data.objective.needs_due
        is_few = np.count_nonzero(late) <= _FEW_LATE * np.count_nonzero(data.judged)
        missed: Ints = np.maximum(for_pins, late * is_few)
        return missed

    def _in_time(self, key: Key, rule: Rule) -> Table:
        batches = self.ordered(key)
        sim = copy_of(self._sim)
        rows = len(batches) + len(sim.changes) + len(sim.lots) + len(sim.deliveries)
        rule = rule._replace(window=max(8, _EFFORT // rows))
        dispatch_in_time(sim, batches, batches[:1].copy(), self._urgencies, rule)
        return batches

    def _by_machine(self, steps: Key, rule: Rule, ranks: Ints, haste: Floats | float = 0.0) -> Table:
        batches = self._by_rank(ranks)
        jobs = batches["job"]
        first_waiting = np.cumsum(self._queue_sizes) - self._queue_sizes
        queues = Queues(
            filled(row_type(Queue), first_waiting=first_waiting, end_waiting=first_waiting, rank=np.inf),
            np.zeros(self._queue_sizes.sum(), row_type(Waiting)),
            self._urgencies,
            keys=steps[jobs].astype(float),
            haste=np.zeros(len(steps)) + haste,
            ready=in_stock_from(self.guide, np.argsort(ranks))[jobs],
            first_position=np.searchsorted(ranks[jobs], ranks),
        )
        rule = rule._replace(window=max(8, _EFFORT // int(self._queue_sizes.sum())))
        dispatch_by_machine(copy_of(self._sim), batches, queues, rule)
        batches = batches[np.argsort(batches["start"], kind="stable")]
        batches["start"][batches["start"] == FOREVER] = 0  # it found no place
        return batches

    def _by_rank(self, ranks: Ints) -> Table:
        return self._batches[np.argsort(ranks[self._batches["job"]], kind="stable")]

    def _ranks(self, key: Key) -> Ints:
        """Ties are broken at random, so that work of each kind is spread evenly."""
        data = self.guide.data
        order = np.lexsort((self._shuffled, key))
        return np.argsort(after_predecessors(data, order) if len(data.links) else order)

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
