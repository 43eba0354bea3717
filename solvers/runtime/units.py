"""Placed units, one a row: the form in which the methods hold a schedule."""

from dataclasses import dataclass

import numpy as np

from solvers.model.data import ProblemData
from solvers.model.schedule import Entry, Schedule
from solvers.model.timing import end_of, start_of
from solvers.support.arrays import Flags, Ints, expand, ints


@dataclass(frozen=True)
class Units:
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

    def where(self, is_wanted: Flags) -> "Units":
        return Units(self.job[is_wanted], self.machine[is_wanted], self.start[is_wanted])

    def end(self, data: ProblemData) -> Ints:
        end: Ints = end_of(data, self.job, self.machine, self.start)
        return end

    def as_entries(self, data: ProblemData) -> list[Entry]:
        return joined_runs(data, self.job, self.machine, self.start, np.ones_like(self.job))


def joined_runs(data: ProblemData, job: Ints, machine: Ints, start: Ints, count: Ints) -> list[Entry]:
    """Runs of one job that follow each other on a machine become one."""
    order = np.lexsort((start, machine))
    job = job[order]
    machine = machine[order]
    start = start[order]
    count = count[order]
    next_start = start_of(data, job, machine, start, count)
    begins = np.ones(len(job), bool)
    begins[1:] = (np.diff(job) != 0) | (np.diff(machine) != 0) | (start[1:] != next_start[:-1])
    first = np.flatnonzero(begins)
    runs = np.column_stack((job[first], machine[first], start[first], np.add.reduceat(count, first)))
    jobs = data.problem.jobs
    machines = data.problem.machines
    return [Entry(jobs[j].id, machines[m], begin, units) for j, m, begin, units in runs.tolist()]
