"""What there is to be had in each cell of time. The last cell has no end, and its machine time is free."""

from dataclasses import dataclass

import numpy as np

from solvers.model.stores import Store
from solvers.model.time_off import TimeOff
from solvers.runtime.subproblem import Subproblem
from solvers.support.arrays import Flags, Floats, Ints

_MOST_POOLS = 24


@dataclass(frozen=True)
class Multipliers:
    """By pool of machines or by material, and by cell. Also serves for the amounts that are asked for."""

    time: Floats
    stock: Floats

    def finer(self, cells: int, split: int) -> "Multipliers":
        source = np.minimum(np.arange(cells) // split, self.time.shape[1] - 1)
        return Multipliers(
            np.ascontiguousarray(self.time[:, source]), np.ascontiguousarray(self.stock[:, source])
        )


class Pools:
    """Sets of machines to which jobs are confined. A job pays for time in each pool that it cannot leave."""

    def __init__(self, free: Subproblem) -> None:
        sets, owner = np.unique(np.packbits(free.data.may_run, axis=1), axis=0, return_inverse=True)
        sets = np.unpackbits(sets, axis=1, count=len(free.data.machine_index)).astype(bool)
        work = np.bincount(owner.ravel(), free.data.duration * free.count)
        busiest = sets[np.argsort(-work / sets.sum(axis=1))[:_MOST_POOLS]]
        self.machines: Flags = np.unique(np.vstack((sets.any(axis=0), busiest)), axis=0)
        pools_of_class, machine_class = np.unique(~(sets @ ~self.machines.T), axis=0, return_inverse=True)
        self.pools_of_class: Floats = pools_of_class.astype(float)  # by machine_class, the pools that it pays
        self.machine_class: Ints = machine_class.ravel()[owner.ravel()]  # by job


class Capacities:
    def __init__(self, free: Subproblem, pools: Pools, stores: list[Store], width: int, cells: int) -> None:
        self.width = width
        self.cells = cells
        edges = width * np.arange(cells)
        machines = np.arange(len(free.blocked))[:, None]
        worked = np.broadcast_to(TimeOff(free.blocked).worked(machines, edges), (len(machines), cells))
        open_time = np.diff(worked).astype(float)
        self.time: Floats = pools.machines @ np.pad(open_time, ((0, 0), (0, 1)))
        limits = np.array([_limits(free, store, edges[1:]) for store in stores], float).reshape(-1, 2, cells)
        # On what the free units have used, less what they have yielded, by the end of each cell.
        self.least, self.most = np.ascontiguousarray(limits.transpose(1, 0, 2))

    def most_paid(self, multipliers: Multipliers) -> tuple[float, float]:
        """The most that a schedule can pay, and the size of the terms that make that up."""
        drop = -np.diff(multipliers.stock, append=0)
        terms = np.append(multipliers.time * self.time, drop * np.where(drop > 0, self.most, self.least))
        return float(terms.sum()), float(np.abs(terms).sum())


def _limits(free: Subproblem, store: Store, edges: Ints) -> tuple[Ints, Ints]:
    def before(times: Ints, amounts: Ints) -> Ints:
        order = np.argsort(times)
        return np.append(0, np.cumsum(amounts[order]))[np.searchsorted(times[order], edges)]

    used = free.total(store.uses)
    made = free.total(store.yields)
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
