"""Which job comes after which."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from graphlib import CycleError, TopologicalSorter

import numpy as np

from solvers.model.problem import Job, Problem
from solvers.model.schedule import Entry, Schedule
from solvers.support.arrays import Ints, ranges


@dataclass(frozen=True, eq=False)
class Links:
    """One row a link, in order of successor."""

    predecessor: Ints
    successor: Ints
    wait: Ints

    @classmethod
    def of(cls, jobs: Iterable[Job], job_index: Mapping[str, int]) -> "Links":
        rows = [
            (job_index[name], job_index[job.id], wait) for job in jobs for name, wait in job.after.items()
        ]
        return cls(*np.array(rows, np.int64).reshape(-1, 3).T.copy())

    def __len__(self) -> int:
        return len(self.wait)

    @property
    def are_chains(self) -> bool:
        """No job has two predecessors or two successors."""
        return len(np.unique(self.predecessor)) == len(np.unique(self.successor)) == len(self)

    def into(self, jobs: Ints) -> tuple[Ints, Ints]:
        """The links to these jobs' predecessors: for each, the position in `jobs` and its row."""
        return ranges(np.searchsorted(self.successor, jobs), np.searchsorted(self.successor, jobs, "right"))

    def out_of(self, jobs: Ints) -> tuple[Ints, Ints]:
        """Likewise, those to their successors."""
        order, keys = self._by_predecessor
        owner, place = ranges(np.searchsorted(keys, jobs), np.searchsorted(keys, jobs, "right"))
        return owner, order[place]

    @cached_property
    def in_order(self) -> list[tuple[int, int, int]]:
        """Each predecessor, successor and wait. The links into a job come before those out of it."""
        rows = list(zip(self.predecessor.tolist(), self.successor.tolist(), self.wait.tolist(), strict=True))
        sorter = TopologicalSorter[int]()
        for predecessor, successor, _ in rows:
            sorter.add(successor, predecessor)
        rank = {job: place for place, job in enumerate(sorter.static_order())}
        return sorted(rows, key=lambda row: rank[row[1]])

    @cached_property
    def _by_predecessor(self) -> tuple[Ints, Ints]:
        order = np.argsort(self.predecessor, kind="stable")
        return order, self.predecessor[order]


def with_successors(jobs: Sequence[Job], names: Iterable[str]) -> set[str]:
    """These jobs, and all that come after them."""
    found = set(names)
    if not found:
        return found
    successors: dict[str, list[str]] = defaultdict(list)
    for job in jobs:
        for name in job.after:
            successors[name].append(job.id)
    to_visit = list(found)
    while to_visit:
        new = [name for name in successors[to_visit.pop()] if name not in found]
        found.update(new)
        to_visit += new
    return found


def with_links(problem: Problem, pairs: Iterable[tuple[str, str]]) -> Problem:
    """With these predecessors and successors linked too, but for the pairs that a loop leads to."""
    added: dict[str, dict[str, int]] = defaultdict(dict)
    for predecessor, successor in pairs:
        added[successor][predecessor] = 0
    sorter = TopologicalSorter({job.id: [*job.after, *added.get(job.id, ())] for job in problem.jobs})
    with suppress(CycleError):
        sorter.prepare()
    clear: set[str] = set()
    while ready := sorter.get_ready():
        clear.update(ready)
        sorter.done(*ready)
    jobs = (
        replace(job, after={**added[job.id], **job.after}) if job.id in added and job.id in clear else job
        for job in problem.jobs
    )
    return replace(problem, jobs=tuple(jobs))


def held_jobs(problem: Problem) -> set[str]:
    """Those on hold, and those that come after them."""
    return with_successors(problem.jobs, (job.id for job in problem.jobs if job.hold))


def without_held_entries(problem: Problem, schedule: Schedule) -> tuple[Entry, ...]:
    held = held_jobs(problem)
    return tuple(entry for entry in schedule if entry.job not in held) if held else tuple(schedule)


def without_held_jobs(problem: Problem) -> Problem:
    """What the methods and questions get, so that none of them need know of a hold."""
    held = held_jobs(problem)
    return (
        replace(problem, jobs=tuple(job for job in problem.jobs if job.id not in held)) if held else problem
    )
