"""What there is to be had in each cell of time. The last cell has no end, and its machine time is free."""

from dataclasses import dataclass

import numpy as np

from solvers.model.data import Store
from solvers.runtime.subproblem import Subproblem
from solvers.support.arrays import FOREVER, Flags, Floats, Ints, Spans

_MOST_POOLS = 24


@dataclass(frozen=True)
class Prices:
    """By pool of machines or by material, and by cell. Also serves for the amounts that are asked for."""

    time: Floats
    stock: Floats

    def finer(self, cells: int, split: int) -> "Prices":
        source = np.minimum(np.arange(cells) // split, self.time.shape[1] - 1)
        return Prices(np.ascontiguousarray(self.time[:, source]), np.ascontiguousarray(self.stock[:, source]))


class Pools:
    """Sets of machines to which jobs are confined. A job pays for time in each pool that it cannot leave."""

    def __init__(self, free: Subproblem) -> None:
        sets, owner = np.unique(np.packbits(free.data.may_run, axis=1), axis=0, return_inverse=True)
        sets = np.unpackbits(sets, axis=1, count=len(free.data.machine_index)).astype(bool)
        work = np.bincount(owner.ravel(), free.data.duration * free.count)
        busiest = sets[np.argsort(-work / sets.sum(axis=1))[:_MOST_POOLS]]
        self.machines: Flags = np.unique(np.vstack((sets.any(axis=0), busiest)), axis=0)
        tariffs, tariff = np.unique(~(sets @ ~self.machines.T), axis=0, return_inverse=True)
        self.tariffs: Floats = tariffs.astype(float)  # by tariff, the pools that it pays
        self.tariff: Ints = tariff.ravel()[owner.ravel()]  # by job


class Market:
    def __init__(self, free: Subproblem, pools: Pools, stores: list[Store], width: int, cells: int) -> None:
        self.width, self.cells = width, cells
        edges = width * np.arange(cells)
        open_time = np.array([np.diff(edges - _time_before(spans, edges)) for spans in free.blocked], float)
        self.time: Floats = pools.machines @ np.pad(open_time, ((0, 0), (0, 1)))
        limits = np.array([_limits(free, store, edges[1:]) for store in stores], float).reshape(-1, 2, cells)
        # On what the free units have used, less what they have yielded, by the end of each cell.
        self.least, self.most = np.ascontiguousarray(limits.transpose(1, 0, 2))

    def worth(self, prices: Prices) -> tuple[float, float]:
        """The most that a schedule can pay, and the size of the terms that make that up."""
        drop = -np.diff(prices.stock, append=0)
        terms = np.append(prices.time * self.time, drop * np.where(drop > 0, self.most, self.least))
        return float(terms.sum()), float(np.abs(terms).sum())


def _time_before(spans: Spans, steps: Ints) -> Ints:
    ended = np.searchsorted(spans[:, 1], steps, side="right")
    whole = np.append(0, np.cumsum(spans[:, 1] - spans[:, 0]))[ended]
    time: Ints = whole + np.maximum(0, steps - np.append(spans[:, 0], FOREVER)[ended])
    return time


def _limits(free: Subproblem, store: Store, edges: Ints) -> tuple[Ints, Ints]:
    def before(times: Ints, amounts: Ints) -> Ints:
        order = np.argsort(times)
        return np.append(0, np.cumsum(amounts[order]))[np.searchsorted(times[order], edges)]

    used, made = free.total(store.uses), free.total(store.yields)
    pinned_uses = free.pinned_flow(store.uses, at_end=False)
    spare = before(store.arrival, store.quantity) - before(*pinned_uses)
    spare += before(*free.pinned_flow(store.yields, at_end=True))
    least = np.full_like(edges, -made)
    if store.capacity is not None:
        least = np.maximum(least, spare - store.capacity)
    if store.perishes:
        still_good = store.quantity.sum() - before(store.expires, store.quantity)
        least = np.maximum(least, used + pinned_uses[1].sum() - before(*pinned_uses) - still_good)
    return np.append(least, used - made), np.append(np.minimum(spare, used), used - made)
