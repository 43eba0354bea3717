"""What is left to decide once the pinned entries are in place."""

import heapq
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solvers.checker.placement import Placement
from solvers.checker.value import whole_value
from solvers.model import horizon
from solvers.model.data import Flow, ProblemData, Store
from solvers.model.features import Features, features_of_pins
from solvers.model.limits import MAX_STEP
from solvers.model.schedule import Entry, Schedule
from solvers.model.timing import end_of, start_of
from solvers.support.arrays import Ints, Spans, expand, ints, sum_by, union


@dataclass(frozen=True)
class Units:
    """Placed units, one a row."""

    job: Ints
    machine: Ints
    start: Ints

    @classmethod
    def of(cls, data: ProblemData, schedule: Schedule) -> "Units":
        return cls.of_runs(
            data,
            ints(data.job_index[entry.job] for entry in schedule),
            ints(data.machine_index[entry.machine] for entry in schedule),
            ints(entry.start for entry in schedule),
            ints(entry.count for entry in schedule),
        )

    @classmethod
    def of_runs(cls, data: ProblemData, job: Ints, machine: Ints, start: Ints, count: Ints) -> "Units":
        run, rank = expand(count)
        return cls(job[run], machine[run], start_of(data, job[run], machine[run], start[run], rank))

    def as_entries(self, data: ProblemData) -> list[Entry]:
        """Units of one job that follow each other on a machine become one run."""
        order = np.lexsort((self.start, self.machine))
        job, machine, start = self.job[order], self.machine[order], self.start[order]
        begins = np.ones(len(job), bool)
        begins[1:] = (
            (np.diff(job) != 0) | (np.diff(machine) != 0) | (np.diff(start) != data.duration[job[1:]])
        )
        first = np.flatnonzero(begins)
        runs = np.column_stack((job[first], machine[first], start[first], np.diff(first, append=len(job))))
        jobs, machines = data.problem.jobs, data.problem.machines
        return [Entry(jobs[j].id, machines[m], begin, count) for j, m, begin, count in runs.tolist()]


class Subproblem:
    def __init__(self, data: ProblemData, pins: Schedule) -> None:
        self.data = data
        self.pins = pins
        self.pinned = Units.of(data, pins)
        self.pinned_end = end_of(data, self.pinned.job, self.pinned.machine, self.pinned.start)
        self.count = data.count - sum_by(self.pinned.job, np.ones_like(self.pinned.job), len(data.count))
        self.release = np.maximum(data.release, data.problem.frozen_until)

    @cached_property
    def features(self) -> Features:
        return {**self.data.features, **features_of_pins(self.pins)}

    @cached_property
    def blocked(self) -> list[Spans]:
        """For each machine, its downtime and its pinned work."""
        blocked = []
        for machine, stops in enumerate(self.data.downtime):
            here = self.pinned.machine == machine
            starts, ends = self.pinned.start[here], self.pinned_end[here]
            blocked.append(union(np.append(stops[:, 0], starts), np.append(stops[:, 1], ends)))
        return blocked

    @cached_property
    def machines_are_alike(self) -> bool:
        return bool(self.data.may_run[self.count > 0].all()) and not any(map(len, self.blocked))

    @cached_property
    def earliest(self) -> Ints:
        """For each job, a step before which no free unit can start, even with all the stock to itself."""
        earliest = self.release.copy()
        for store in self.data.stores:
            if len(store.uses.job) and not len(store.yields.job):
                dates, supplied = supplied_by(store)
                enough = np.searchsorted(supplied, store.uses.quantity).clip(max=len(dates) - 1)
                earliest[store.uses.job] = np.maximum(earliest[store.uses.job], dates[enough])
        return earliest

    @cached_property
    def pinned_value(self) -> int:
        return whole_value(Placement.of(self.data, self.pins))

    @cached_property
    def last_start(self) -> int:
        """Some best schedule starts no unit later."""
        horizon.SCOPE.require(self.features)
        pins_end = int(self.pinned_end.max(initial=0))
        return min(MAX_STEP, horizon.horizon(self.data.problem, pins_end, self.count.tolist()))

    def any_machines(self, jobs: Ints, starts: Ints) -> Ints:
        """Machines for units of which no more run at once than there are machines, where those are alike."""
        machines, free_from = (
            np.zeros_like(jobs),
            [(0, machine) for machine in self.data.machine_index.values()],
        )
        for unit in np.argsort(starts, kind="stable"):
            machines[unit] = free_from[0][1]
            heapq.heapreplace(free_from, (starts[unit] + self.data.duration[jobs[unit]], free_from[0][1]))
        return machines

    def total(self, flow: Flow) -> int:
        """What the free units use or yield in all."""
        return int(flow.quantity @ self.count[flow.job])

    def pinned_flow(self, flow: Flow, at_end: bool) -> tuple[Ints, Ints]:
        """When the pinned units use or yield a material, and how much."""
        if not self.pins or not len(flow.job):
            return ints([]), ints([])
        order, jobs = self._pinned_by_job
        first = np.searchsorted(jobs, flow.job)
        row, rank = expand(np.searchsorted(jobs, flow.job, side="right") - first)
        return (self.pinned_end if at_end else self.pinned.start)[order[first[row] + rank]], flow.quantity[
            row
        ]

    def units_of(self, schedule: Schedule) -> Units:
        return Units.of(self.data, [entry for entry in schedule if not entry.pinned])

    def schedule(self, units: Units) -> list[Entry]:
        """The free units together with the pins, in order of time."""
        return sorted([*self.pins, *units.as_entries(self.data)], key=lambda entry: entry.start)

    @cached_property
    def _pinned_by_job(self) -> tuple[Ints, Ints]:
        order = np.argsort(self.pinned.job)
        return order, self.pinned.job[order]


def supplied_by(store: Store) -> tuple[Ints, Ints]:
    """The dates on which lots arrive, and the total that has come by each."""
    dates, row = np.unique(store.arrival, return_inverse=True)
    return dates, np.cumsum(sum_by(row, store.quantity, len(dates)))
