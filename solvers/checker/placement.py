"""A schedule as arrays, one row an entry."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solvers.model.data import Flow, ProblemData
from solvers.model.schedule import Entry, Schedule
from solvers.support.arrays import Ints, expand, sum_by


class Movements(NamedTuple):
    """What units take from, or add to, one material: one row a unit."""

    entry: Ints
    time: Ints
    quantity: Ints


def schedule_table(schedule: Schedule, jobs: Mapping[str, int], machines: Mapping[str, int]) -> Ints:
    """The table of a `Placement`, given the position of each job and machine."""
    rows = [(jobs[e.job], machines[e.machine], e.start, e.count, e.pinned) for e in schedule]
    return np.array(rows, np.int64).reshape(-1, 5).T.copy()


@dataclass(frozen=True)
class Placement:
    data: ProblemData
    table: Ints  # its rows are the properties below

    @classmethod
    def of(cls, data: ProblemData, schedule: Schedule) -> "Placement":
        return cls(data, schedule_table(schedule, data.job_index, data.machine_index))

    def changed(self, entries: Mapping[int, Entry]) -> "Placement":
        """A copy with the entries at these positions replaced. Positions past the end are added."""
        added = max(0, max(entries, default=0) + 1 - len(self)) if entries else 0
        table = np.concatenate((self.table, np.empty((5, added), np.int64)), axis=1)
        table[:, list(entries)] = Placement.of(self.data, list(entries.values())).table
        return self._successor(self.data, table)

    def under(self, data: ProblemData) -> "Placement":
        """The same entries in a problem with the same jobs and machines."""
        return self._successor(data, self.table)

    def _successor(self, data: ProblemData, table: Ints) -> "Placement":
        successor = Placement(data, table)
        if np.array_equal(successor.job, self.job):
            # Sorting the entries by job again would be most of the cost of checking a drag.
            vars(successor)["_entries_by_job"] = self._entries_by_job
        return successor

    def __len__(self) -> int:
        return int(self.table.shape[1])

    @property
    def job(self) -> Ints:
        return self.table[0, :]

    @property
    def machine(self) -> Ints:
        return self.table[1, :]

    @property
    def start(self) -> Ints:
        return self.table[2, :]

    @property
    def count(self) -> Ints:
        return self.table[3, :]

    @property
    def pinned(self) -> Ints:
        return self.table[4, :]

    @cached_property
    def duration(self) -> Ints:
        """Of one unit."""
        return self.data.duration[self.job]

    @cached_property
    def end(self) -> Ints:
        return self.start + self.duration * self.count

    @cached_property
    def missing(self) -> Ints:
        """For each job, the units that have no place."""
        return self.data.count - sum_by(self.job, self.count, len(self.data.count))

    def name(self, entry: int) -> str:
        return self.data.problem.jobs[int(self.job[entry])].id

    def entries(self, positions: Ints | None = None) -> tuple[Entry, ...]:
        """Those at these positions, or else the whole schedule."""
        table = self.table if positions is None else self.table[:, positions]
        jobs, machines = self.data.problem.jobs, self.data.problem.machines
        return tuple(
            Entry(jobs[job].id, machines[machine], start, count, bool(pinned))
            for job, machine, start, count, pinned in zip(*table.tolist(), strict=True)
        )

    def on_machine(self, machine: int) -> Ints:
        """Its entries, by start."""
        entries = np.flatnonzero(self.machine == machine)
        return entries[np.argsort(self.start[entries], kind="stable")]

    def uses(self, material: int) -> Movements:
        return self._movements(self.data.stores[material].uses, at_end=False)

    def yields(self, material: int) -> Movements:
        return self._movements(self.data.stores[material].yields, at_end=True)

    @cached_property
    def _entries_by_job(self) -> tuple[Ints, Ints]:
        """The entries in the order of their jobs, and where each job's begin."""
        per_job = np.bincount(self.job, minlength=len(self.data.count))
        # As a stable argsort, which is ten times slower.
        order = np.sort(self.job * len(self) + np.arange(len(self))) % len(self)
        return order, np.append(0, np.cumsum(per_job))

    def _movements(self, flow: Flow, at_end: bool) -> Movements:
        if not len(flow.job):
            return Movements(flow.job, flow.job, flow.quantity)
        order, first = self._entries_by_job
        row, rank = expand(first[flow.job + 1] - first[flow.job])
        entries = order[first[flow.job][row] + rank]
        run, unit = expand(self.count[entries])
        entry = entries[run]
        time = self.start[entry] + (unit + at_end) * self.duration[entry]
        return Movements(entry, time, flow.quantity[row[run]])
