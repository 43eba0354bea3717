"""What all the papers assume: one machine that is always there, and nothing pinned."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import lru_cache

import numpy as np

from solvers.model.decimals import plain, unscale
from solvers.model.features import JOBS_ON_MACHINES, STOCK, Misfit, Scope
from solvers.model.problem import Objective
from solvers.model.schedule import Entry, Schedule
from solvers.model.stores import Store
from solvers.runtime.subproblem import Subproblem
from solvers.runtime.units import Units
from solvers.support.arrays import Ints, expand
from solvers.support.wording import listed

Step = tuple[int, int, int]  # a job, how many of its units, and a step before which they do not start

_GOALS = {
    Objective.MAKESPAN: "finish time (makespan)",
    Objective.MAX_LATENESS: "worst lateness",
    Objective.TOTAL_COMPLETION: "total completion",
    Objective.TOTAL_TARDINESS: "total tardiness",
    Objective.TARDY_JOBS: "late jobs",
    Objective.EARLINESS_TARDINESS: "just in time (earliness + tardiness)",
}


# Each recogniser looks at all of these, and declines a plan in which one matters that its class lacks.
SCOPE = Scope(handles=JOBS_ON_MACHINES | STOCK)


def recognises(recognise: Callable[[Subproblem], object]) -> Callable[[Subproblem], bool]:
    def fits(free: Subproblem) -> bool:
        try:
            recognise(free)
        except Misfit:
            return False
        return True

    return fits


@lru_cache(maxsize=1)  # every recogniser asks
def _binding_stores(free: Subproblem) -> list[Store]:
    """The materials that can hold up a job, less any capacity that cannot be reached."""
    stores = []
    first_release = free.release.min()
    for store in (store for store in free.data.stores if len(store.uses.job)):
        if store.capacity is not None and store.quantity.sum() + free.total(store.yields) <= store.capacity:
            store = replace(store, capacity=None)
        is_there = (store.arrival <= first_release) & ~store.is_perishing
        if store.capacity is not None or store.quantity[is_there].sum() < free.total(store.uses):
            stores.append(store)
    return stores


class SingleMachine:
    def __init__(self, free: Subproblem, *objectives: Objective) -> None:
        SCOPE.require(free.features)
        self.free = free
        self.data = free.data
        data = free.data
        if data.objective not in objectives:
            wanted = listed([_GOALS[objective] for objective in objectives], joiner="or")
            raise Misfit(f"needs the goal {wanted}: this plan's is {_GOALS[data.objective]}")
        if not len(data.count):
            raise Misfit("needs at least one job")
        usable = np.flatnonzero(data.may_run.any(axis=0))
        if len(usable) > 1:
            raise Misfit(f"needs one machine: the jobs can run on {len(usable)}")
        self.machine = data.problem.machines[int(usable[0])]
        if free.pins:
            raise Misfit(f"cannot keep pins: {free.pins[0].job} is pinned")
        stops = data.downtime[usable[0]]
        if len(stops := stops[stops[:, 1] > free.release.min()]):
            since = data.clock.start(stops[0, 0])
            raise Misfit(f"cannot plan around downtime: {self.machine} is down from {since}")
        self.duration = data.duration
        self.count = data.count

    @property
    def stores(self) -> list[Store]:
        return _binding_stores(self.free)

    def only_store(self) -> Store | None:
        if len(self.stores) > 1:
            raise Misfit(f"needs one material: the jobs depend on {listed([s.name for s in self.stores])}")
        return self.stores[0] if self.stores else None

    def name(self, job: int) -> str:
        return self.data.problem.jobs[job].id

    def by_job(self, jobs: Ints, amounts: Ints) -> Ints:
        """A flow's amounts, with 0 for the jobs that have no part in it."""
        dense = np.zeros_like(self.count)
        dense[jobs] = amounts
        return dense

    def units(self, most: int) -> Ints:
        """The job of each unit."""
        if (units := int(self.count.sum())) > most:
            raise Misfit(f"takes up to {most:,} units: this plan has {units:,}")
        return expand(self.count)[0]

    def require_no_release(self, harmless_until: Ints) -> None:
        if len(held := np.flatnonzero(self.free.release > harmless_until)):
            raise Misfit(
                f"takes no release dates: {self.name(held[0])} is released "
                f"{self.free.data.clock.at(self.free.release[held[0]])}"
            )

    def require_equal(self, values: Ints, what: str, verb: str, scale: int = 1) -> None:
        distinct, counts = np.unique(values, return_counts=True)
        if len(distinct) > 1:
            usual = distinct[counts.argmax()]
            odd = int(np.flatnonzero(values != usual)[0])
            others = (
                "the others"
                if counts.max() == len(values) - 1
                else self.name(int((values == usual).argmax()))
            )
            own, theirs = (plain(unscale(int(value), scale)) for value in (values[odd], usual))
            raise Misfit(f"needs equal {what}: {self.name(odd)} {verb} {own}, {others} {theirs}")

    def expiry_misfit(self, store: Store) -> Misfit:
        when = self.free.data.clock.at(store.expires.min())
        return Misfit(f"takes no expiry: a lot of {store.name} expires {when}")

    def entries(self, steps: Iterable[Step]) -> list[Entry]:
        """One after the other, each as early as it may."""
        entries: list[Entry] = []
        clock = 0
        for job, units, not_before in steps:
            start = max(clock, int(not_before), int(self.free.release[job]))
            name = self.name(job)
            if entries and (entries[-1].job, clock) == (name, start):
                entries[-1] = replace(entries[-1], count=entries[-1].count + int(units))
            else:
                entries.append(Entry(name, self.machine, start, int(units)))
            clock = start + int(units * self.duration[job])
        return entries

    def starts(self, schedule: Schedule) -> Ints:
        """Of each unit, in the order of `units`."""
        units = Units.of(self.data, schedule)
        return units.start[np.lexsort((units.start, units.job))]
