"""The free runs in one order across all machines, and how that differs from the planner's own."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from solvers.checker.placement import Placement
from solvers.support.arrays import FOREVER, NONE, Flags, Floats, Ints, components

NUDGE = 1e-3  # between keys, which are steps


class Homes:
    """Where each free run belongs. Units that have no place yet make a last run of their job, with no
    home."""

    def __init__(self, old: Placement, may_advance: bool) -> None:
        self.data = data = old.data
        self.entries = entries = np.flatnonzero(old.pinned == 0)
        new = np.flatnonzero(old.missing)
        self.job = np.append(old.job[entries], new)
        self.count = np.append(old.count[entries], old.missing[new])
        self.has_home = np.arange(len(self.job)) < len(entries)
        self.machine = np.append(old.machine[entries], np.full_like(new, NONE))
        self.start = np.append(old.start[entries], np.zeros_like(new))
        # A run that stays lies between the same two pins.
        self.floor = np.zeros_like(self.job) if may_advance else self.start.copy()
        self.ceiling = np.full_like(self.job, FOREVER)
        for machine in np.unique(old.machine[old.pinned == 1]).tolist():
            pins = np.sort(old.start[(old.machine == machine) & (old.pinned == 1)])
            here = self.machine == machine
            passed = np.searchsorted(pins, self.start[here], "right")
            self.floor[here] = np.maximum(self.floor[here], np.append(0, pins)[passed])
            self.ceiling[here] = np.append(pins, FOREVER)[passed]
        self.rank = np.argsort(np.argsort(self.start, kind="stable"))
        self.order = components(len(data.count), data.links.predecessor, data.links.successor)[self.job]
        runs_of: list[list[int]] = [[] for _ in data.count]
        for run, job in enumerate(self.job.tolist()):
            runs_of[job].append(run)
        pairs = [
            (a, b) for one, other, _ in data.links.in_order for a in runs_of[one] for b in runs_of[other]
        ]
        self.links: Ints = np.array(pairs, np.int64).reshape(-1, 2)  # of runs; those into one come first


@dataclass(frozen=True)
class Lineup:
    homes: Homes
    key: Floats  # the runs are placed in this order
    machine: Ints
    is_away: Flags  # from its home, if it has one

    @classmethod
    def first(cls, homes: Homes, starts: Ints) -> "Lineup":
        """`starts` are those of the runs that have a home. A run that cannot stay there has moved."""
        may_run = homes.data.may_run[homes.job]
        key = np.append(starts, np.full(len(homes.job) - len(starts), starts.max(initial=0) + 1.0))
        key += homes.rank * NUDGE / len(key)
        is_away = ~(homes.has_home & may_run[np.arange(len(key)), homes.machine])
        machine = np.where(is_away, may_run.argmax(axis=1), homes.machine)
        for before, after in homes.links.tolist():
            if key[after] <= key[before]:
                key[after] = key[before] + NUDGE
                is_away[after] = True
        return cls(homes, key, machine, is_away)

    @property
    def not_before(self) -> Ints:
        return self.homes.floor * ~self.is_away

    @cached_property
    def keeps_links(self) -> bool:
        links = self.homes.links
        return not len(links) or bool((self.key[links[:, 0]] < self.key[links[:, 1]]).all())

    def moved_jobs(self, start: Ints) -> set[int]:
        """With these starts, at which some runs may have been pushed past a pin."""
        homes = self.homes
        return set(homes.job[homes.has_home & (self.is_away | (start > homes.ceiling))].tolist())

    def with_run(self, run: int | Ints, key: float | Floats, machine: int | Ints) -> "Lineup":
        changed = Lineup(self.homes, self.key.copy(), self.machine.copy(), self.is_away.copy())
        changed.key[run] = key
        changed.machine[run] = machine
        changed.is_away[run] = True
        return changed

    def at_home(self, run: int, share: float) -> "Lineup":
        """With the run between the same neighbours as it first had, this far from one to the other."""
        homes = self.homes
        beside = (homes.machine == homes.machine[run]) & ~self.is_away
        low = self.key[beside & (homes.rank < homes.rank[run])].max(initial=-1.0)
        high = self.key[beside & (homes.rank > homes.rank[run])].min(initial=self.key.max() + 1)
        low = self.key[homes.links[homes.links[:, 1] == run, 0]].max(initial=low)
        high = self.key[homes.links[homes.links[:, 0] == run, 1]].min(initial=high)
        if low >= high:
            return self
        changed = self.with_run(run, low + (high - low) * (0.01 + 0.98 * share), int(homes.machine[run]))
        changed.is_away[run] = False
        return changed

    def by_starts(self, start: Ints) -> "Lineup":
        return replace(self, key=start.astype(float))
