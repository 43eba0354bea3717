"""The stock of one material over time."""

import heapq
from dataclasses import dataclass

import numpy as np

from solvers.checker.placement import Movements
from solvers.model.data import Store
from solvers.support.arrays import Ints, sum_by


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
    level = np.cumsum(incoming - outgoing - waste) + waste
    return Trace(time, level + outgoing, level, waste)


def _waste(store: Store, time: Ints, outgoing: Ints) -> Ints:
    """Draw on the lot that expires first. Only the steps at which a lot comes or goes need a visit."""
    waste = np.zeros_like(time)
    demand = np.cumsum(outgoing)
    lots = zip(store.arrival.tolist(), store.expires.tolist(), store.quantity.tolist(), strict=True)
    to_come = sorted(lots, reverse=True)
    shelf: list[list[int]] = []  # a heap of [expires, quantity left]
    served = 0

    def serve(wanted: int) -> None:
        nonlocal served
        while shelf and served < wanted:
            taken = min(shelf[0][1], wanted - served)
            served += taken
            shelf[0][1] -= taken
            if not shelf[0][1]:
                heapq.heappop(shelf)

    rows = np.flatnonzero(np.isin(time, np.concatenate((store.arrival, store.expires))))
    visits = np.column_stack((rows, time[rows], demand[rows] - outgoing[rows], demand[rows]))
    for row, step, demand_before, demand_through in visits.tolist():
        serve(demand_before)
        while to_come and to_come[-1][0] == step:
            heapq.heappush(shelf, list(to_come.pop()[1:]))
        serve(demand_through)
        while shelf and shelf[0][0] == step:
            waste[row] += heapq.heappop(shelf)[1]
    return waste
