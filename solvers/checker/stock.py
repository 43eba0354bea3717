"""The stock of one material over time."""

import heapq
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solvers.model.stores import Store
from solvers.support.arrays import Ints, sum_by


class Movements(NamedTuple):
    """What units take from, or add to, one material: one row a unit."""

    entry: Ints
    time: Ints
    quantity: Ints


@dataclass(frozen=True, eq=False)
class Trace:
    """One row for step 0 and for each step at which something happens.

    Within a step, stock comes in, reaches its `peak`, goes out down to `level`, and then loses the
    `waste` of the lots whose last step this is.
    """

    time: Ints
    peak: Ints
    level: Ints
    waste: Ints

    @property
    def closing(self) -> Ints:
        """What is carried on to the next row."""
        return self.level - self.waste

    def level_at(self, steps: Ints) -> Ints:
        return self._at(steps, self.level)

    def peak_at(self, steps: Ints) -> Ints:
        return self._at(steps, self.peak)

    def _at(self, steps: Ints, within_step: Ints) -> Ints:
        row = np.searchsorted(self.time, steps, side="right") - 1
        return np.where(self.time[row] == steps, within_step[row], self.closing[row])


def trace(store: Store, uses: Movements, yields: Movements) -> Trace:
    expiries = store.expires[store.is_perishing]
    time, row = np.unique(
        np.concatenate((store.arrival, yields.time, uses.time, expiries)), return_inverse=True
    )
    arrivals = len(store.arrival) + len(yields.time)
    incoming = sum_by(row[:arrivals], np.concatenate((store.quantity, yields.quantity)), len(time))
    outgoing = sum_by(row[arrivals : arrivals + len(uses.time)], uses.quantity, len(time))
    waste = _waste(store, time, outgoing) if len(expiries) else np.zeros_like(time)
    closing = np.cumsum(incoming - outgoing - waste)
    level = closing + waste
    return Trace(time, level + outgoing, level, waste)


def newly_short(before: Trace, after: Trace) -> Ints:
    """Of the steps at which something happens, those at which the stock is short, and more so than before."""
    steps = np.union1d(before.time, after.time)
    return steps[after.level_at(steps) < np.minimum(0, before.level_at(steps))]


class _Shelf:
    """The lots that have arrived. What is asked for comes from the one that expires first."""

    def __init__(self) -> None:
        self._lots: list[list[int]] = []  # a heap of [expires, quantity left]
        self._served = 0

    def add(self, expires: int, quantity: int) -> None:
        heapq.heappush(self._lots, [expires, quantity])

    def serve_up_to(self, total: int) -> None:
        """`total` is all that has been asked for so far. What cannot be served stays owed."""
        while self._lots and self._served < total:
            first = self._lots[0]
            taken = min(first[1], total - self._served)
            self._served += taken
            first[1] -= taken
            if not first[1]:
                heapq.heappop(self._lots)

    def discard(self, step: int) -> int:
        """Returns what was left of the lots whose last step this is."""
        waste = 0
        while self._lots and self._lots[0][0] == step:
            waste += heapq.heappop(self._lots)[1]
        return waste


def _waste(store: Store, time: Ints, outgoing: Ints) -> Ints:
    """Only the steps at which a lot comes or goes need a visit."""
    waste = np.zeros_like(time)
    demand = np.cumsum(outgoing)
    lots = zip(store.arrival.tolist(), store.expires.tolist(), store.quantity.tolist(), strict=True)
    to_come = sorted(lots, reverse=True)
    shelf = _Shelf()
    rows = np.flatnonzero(np.isin(time, np.concatenate((store.arrival, store.expires))))
    visits = np.column_stack((rows, time[rows], demand[rows] - outgoing[rows], demand[rows]))
    for row, step, demand_before, demand_through in visits.tolist():
        shelf.serve_up_to(demand_before)
        while to_come and to_come[-1][0] == step:
            shelf.add(*to_come.pop()[1:])
        shelf.serve_up_to(demand_through)
        waste[row] = shelf.discard(step)
    return waste
