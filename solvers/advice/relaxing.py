"""Looser versions of a problem. If one of them has no schedule, neither has the problem."""

from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from typing import TypeVar

from solvers.model.problem import Problem, Quantity

Item = TypeVar("Item")


def without_materials(problem: Problem, names: Collection[str]) -> Problem:
    """As if there were always enough of them, and room for it."""
    if not names:
        return problem
    jobs = (
        replace(
            job,
            uses={name: each for name, each in job.uses.items() if name not in names},
            yields={name: each for name, each in job.yields.items() if name not in names},
        )
        for job in problem.jobs
    )
    return replace(
        problem, jobs=tuple(jobs), materials=tuple(m for m in problem.materials if m.id not in names)
    )


def with_only_jobs(problem: Problem, names: Collection[str]) -> Problem:
    """The others still help as much as they could: their yields are there at once, and so is the room
    they make."""
    made: dict[str, Quantity] = defaultdict(int)
    taken: dict[str, Quantity] = defaultdict(int)
    for job in (job for job in problem.jobs if job.id not in names):
        for totals, amounts in ((made, job.yields), (taken, job.uses)):
            for name, each in amounts.items():
                totals[name] += each * job.count
    materials = (
        replace(
            m,
            initial=m.initial + made[m.id],
            capacity=None if m.capacity is None else m.capacity + made[m.id] + taken[m.id],
        )
        for m in problem.materials
    )
    return replace(
        problem, jobs=tuple(job for job in problem.jobs if job.id in names), materials=tuple(materials)
    )


def pared(items: Sequence[Item], suffices: Callable[[list[Item]], bool]) -> list[Item]:
    """Drops ever smaller blocks for as long as the rest `suffices`, which all of `items` must."""
    kept, size = list(items), len(items)
    while size:
        at = 0
        while at < len(kept):
            if suffices(rest := kept[:at] + kept[at + size :]):
                kept = rest
            else:
                at += size
        size = 0 if size == 1 else (size + 1) // 2
    return kept
