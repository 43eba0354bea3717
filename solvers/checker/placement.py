"""A schedule as arrays, one row an entry, and what follows from it for the stocks and crews."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from solvers.checker.crew_load import CrewLoad, Stretches
from solvers.checker.stock import Movements, Trace, trace
from solvers.checker.violation import Kind, Violation
from solvers.model import timing
from solvers.model.data import ProblemData
from solvers.model.schedule import Entry, Schedule
from solvers.model.stores import Flow
from solvers.support.arrays import NONE, Flags, Ints, expand, ranges, sum_by


def schedule_table(schedule: Schedule, jobs: Mapping[str, int], machines: Mapping[str, int]) -> Ints:
    """The table of a `Placement`, given the position of each job and machine."""
    rows = [(jobs[e.job], machines[e.machine], e.start, e.count, e.pinned) for e in schedule]
    return np.array(rows, np.int64).reshape(-1, 5).T.copy()


@dataclass(frozen=True)
class Placement:
    data: ProblemData
    table: Ints  # its rows are the properties below
    # Those that were asked for. They are handed on while they hold, so that a view can tell what is new.
    _traces: dict[int, Trace] = field(default_factory=dict, repr=False)
    _loads: dict[int, CrewLoad] = field(default_factory=dict, repr=False)
    _sequences: dict[int, Ints] = field(default_factory=dict, repr=False)

    @classmethod
    def of(cls, data: ProblemData, schedule: Schedule) -> "Placement":
        return cls(data, schedule_table(schedule, data.job_index, data.machine_index))

    def changed(self, entries: Mapping[int, Entry]) -> "Placement":
        """A copy with these entries of the same jobs in these positions. Any past the end are added."""
        added = max(0, max(entries, default=-1) + 1 - len(self))
        new = Placement.of(self.data, list(entries.values()))
        table = np.concatenate((self.table, np.empty((5, added), np.int64)), axis=1)
        table[:, list(entries)] = new.table
        materials = new.materials
        crews = new.crews
        traces = {index: each for index, each in self._traces.items() if index not in materials}
        loads = {index: each for index, each in self._loads.items() if index not in crews}
        return self._handed_on(Placement(self.data, table, traces, loads))

    def under(self, data: ProblemData) -> "Placement":
        """The same entries in a problem that differs only in its goal or its materials' supplies."""
        traces = {at: each for at, each in self._traces.items() if data.stores[at] is self.data.stores[at]}
        return self._handed_on(Placement(data, self.table, traces, self._loads))

    def revised(self, data: ProblemData, materials: Collection[int]) -> "Placement":
        """The same entries in a problem whose changed jobs touch only these materials."""
        traces = {at: each for at, each in self._traces.items() if at not in materials}
        return self._handed_on(Placement(data, self.table, traces))

    def only(self, entries: Ints | Flags) -> "Placement":
        return Placement(self.data, self.table[:, entries])

    def _handed_on(self, successor: "Placement") -> "Placement":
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
        """The working steps of one unit."""
        data = self.data
        return data.durations[self.job, self.machine] if data.has_speeds else data.duration[self.job]

    @cached_property
    def work(self) -> Ints:
        return self.duration * self.count

    @cached_property
    def end(self) -> Ints:
        end: Ints = timing.after_work(self.data, self.machine, self.start, self.work)
        return end

    @property
    def last_start(self) -> Ints:
        """Of each entry's last unit."""
        return self.start_of(np.arange(len(self)), self.count - 1)

    @cached_property
    def missing(self) -> Ints:
        """For each job, the units that have no place."""
        return self.data.count - sum_by(self.job, self.count, len(self.data.count))

    @property
    def materials(self) -> set[int]:
        """Those that its jobs use or yield."""
        return {index for job in set(self.job.tolist()) for index in self.data.materials_of(job)}

    @property
    def crews(self) -> set[int]:
        return {index for job in set(self.job.tolist()) for index in self.data.crews_of(job)}

    def start_of(self, entry: Ints, rank: Ints) -> Ints:
        start: Ints = timing.start_of(
            self.data, self.job[entry], self.machine[entry], self.start[entry], rank
        )
        return start

    def end_of(self, entry: Ints, rank: Ints) -> Ints:
        end: Ints = timing.end_of(
            self.data, self.job[entry], self.machine[entry], self.start[entry], rank + 1
        )
        return end

    def name(self, entry: int) -> str:
        return self.data.problem.jobs[int(self.job[entry])].id

    def machine_name(self, entry: int) -> str:
        return self.data.problem.machines[int(self.machine[entry])]

    def violation(self, kind: Kind, time: int, message: str, *entries: int) -> Violation:
        jobs = tuple(dict.fromkeys(map(self.name, entries)))
        return Violation(kind, int(time), jobs, None, message, tuple(map(int, entries)))

    def entries(self, positions: Ints | None = None) -> tuple[Entry, ...]:
        """Those at these positions, or else the whole schedule."""
        table = self.table if positions is None else self.table[:, positions]
        jobs = self.data.problem.jobs
        machines = self.data.problem.machines
        return tuple(
            Entry(jobs[job].id, machines[machine], start, count, bool(pinned))
            for job, machine, start, count, pinned in zip(*table.tolist(), strict=True)
        )

    def on_machine(self, machine: int) -> Ints:
        """Its entries, by start."""
        if machine not in self._sequences:
            entries = np.flatnonzero(self.machine == machine)
            self._sequences[machine] = entries[np.argsort(self.start[entries], kind="stable")]
        return self._sequences[machine]

    def of_jobs(self, jobs: Ints) -> tuple[Ints, Ints]:
        """Their entries: for each, the position in `jobs` and that in the schedule."""
        order, first = self._entries_by_job
        owner, place = ranges(first[jobs], first[jobs + 1])
        return owner, order[place]

    def first_of(self, jobs: Ints) -> Ints:
        """For each job, the entry that starts first, or NONE."""
        return self._least_of(jobs, self.start)

    def last_of(self, jobs: Ints) -> Ints:
        """For each job, the entry that ends last, or NONE."""
        return self._least_of(jobs, -self.end)

    def uses(self, material: int) -> Movements:
        return self._movements(self.data.stores[material].uses, at_end=False)

    def yields(self, material: int) -> Movements:
        return self._movements(self.data.stores[material].yields, at_end=True)

    def stock(self, material: int) -> Trace:
        if material not in self._traces:
            self._traces[material] = trace(
                self.data.stores[material], self.uses(material), self.yields(material)
            )
        return self._traces[material]

    def crew_load(self, crew: int) -> CrewLoad:
        if crew not in self._loads:
            roster = self.data.rosters[crew]
            need = roster.need[self.job]
            entries = np.flatnonzero(need)
            owner, start, end = self.data.breaks.stretches(
                self.machine[entries], self.start[entries], self.end[entries]
            )
            self._loads[crew] = CrewLoad.of(
                roster, Stretches(entries[owner], start, end, need[entries[owner]])
            )
        return self._loads[crew]

    @cached_property
    def _entries_by_job(self) -> tuple[Ints, Ints]:
        """The entries in the order of their jobs, and where each job's begin."""
        per_job = np.bincount(self.job, minlength=len(self.data.count))
        # As a stable argsort, which is ten times slower.
        order = np.sort(self.job * len(self) + np.arange(len(self))) % len(self)
        return order, np.append(0, np.cumsum(per_job))

    def _least_of(self, jobs: Ints, key: Ints) -> Ints:
        distinct, row = np.unique(jobs, return_inverse=True)
        owner, entries = self.of_jobs(distinct)
        order = np.lexsort((key[entries], owner))
        firsts = order[np.diff(owner[order], prepend=NONE) > 0]
        least = np.full(len(distinct), NONE)
        least[owner[firsts]] = entries[firsts]
        return least[row]

    def _movements(self, flow: Flow, at_end: bool) -> Movements:
        if not len(flow.job):
            return Movements(flow.job, flow.job, flow.quantity)
        row, entries = self.of_jobs(flow.job)
        run, rank = expand(self.count[entries])
        entry = entries[run]
        time = self.end_of(entry, rank) if at_end else self.start_of(entry, rank)
        return Movements(entry, time, flow.quantity[row[run]])
