"""A problem cut down to some of its jobs or units."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace

import numpy as np

from solvers.model.problem import Job, Problem
from solvers.runtime.subproblem import Subproblem
from solvers.support.arrays import Ints


def without_jobs(jobs: Iterable[Job], names: Collection[str]) -> tuple[Job, ...]:
    """And without the links to them."""
    kept = (job for job in jobs if job.id not in names)
    return tuple(replace(job, after=without_keys(job.after, names)) if job.after else job for job in kept)


def without_units(problem: Problem, units: Ints) -> Problem:
    """So many fewer of each job. That is no loosening where they yield or make room."""
    rows = [
        replace(row, count=row.count - fewer) if fewer else row
        for row, fewer in zip(problem.jobs, units.tolist(), strict=True)
    ]
    return replace(problem, jobs=without_jobs(rows, {row.id for row in rows if not row.count}))


def without_free_units(free: Subproblem, jobs: Collection[int]) -> Problem:
    """These jobs keep only their pinned units."""
    return without_units(free.data.problem, free.count * np.isin(np.arange(len(free.count)), list(jobs)))


def without_keys(numbers: Mapping[str, int], names: Collection[str]) -> dict[str, int]:
    return {name: number for name, number in numbers.items() if name not in names}
