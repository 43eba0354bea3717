"""Jobs on one machine that fill or empty one store, with release dates: the problem of Davari et al."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from solvers.methods.single_machine.recognisers.single_machine import SingleMachine
from solvers.model.features import Misfit
from solvers.model.problem import Objective
from solvers.model.schedule import Entry, Schedule
from solvers.runtime.subproblem import Subproblem
from solvers.support.arrays import Ints

MOST_UNITS = 300


@dataclass(frozen=True)
class Inventory:
    """One row a unit, in order of release. Amounts are divided by their greatest common divisor."""

    line: SingleMachine
    job: Ints
    duration: Ints
    release: Ints
    change: Ints
    initial: int
    capacity: int

    @classmethod
    def of(cls, free: Subproblem) -> "Inventory":
        line = SingleMachine(free, Objective.MAKESPAN)
        change = np.zeros_like(line.count)
        initial = 0
        capacity = None
        if store := line.only_store():
            if store.perishes:
                raise line.expiry_misfit(store)
            if len(later := store.arrival[(store.arrival > free.release.min()) & (store.quantity > 0)]):
                when = free.data.clock.at(later.min())
                raise Misfit(f"takes no deliveries after the start: {store.name} has one {when}")
            if len(both := np.intersect1d(store.uses.job, store.yields.job)):
                raise Misfit(f"needs each job to fill or to empty the store: {line.name(both[0])} does both")
            change[store.yields.job] = store.yields.quantity
            change[store.uses.job] = -store.uses.quantity
            initial = int(store.quantity.sum())
            capacity = store.capacity
        job = line.units(MOST_UNITS)
        job = job[np.argsort(free.release[job], kind="stable")]
        divisor = int(np.gcd.reduce(change)) or 1
        change = change[job] // divisor
        # Levels that no order reaches are left out, below and above.
        start = min(initial // divisor, int(-change[change < 0].sum()))
        room = int(change[change > 0].sum())
        room = room if capacity is None else min(room, (capacity - initial) // divisor)
        return cls(line, job, line.duration[job], free.release[job], change, start, start + room)

    @property
    def final(self) -> int:
        return self.initial + int(self.change.sum())

    def makespan(self, order: Sequence[int] | Ints) -> int:
        work_from = np.cumsum(self.duration[order][::-1])[::-1]
        return int((self.release[order] + work_from).max())

    def entries(self, order: Iterable[int]) -> list[Entry]:
        return self.line.entries((int(self.job[unit]), 1, 0) for unit in order)

    def order(self, schedule: Schedule) -> Ints:
        return np.argsort(self.job, kind="stable")[np.argsort(self.line.starts(schedule))]
