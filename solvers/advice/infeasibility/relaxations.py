"""Looser versions of a problem. If one of them has no schedule, neither has the problem."""

from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from solvers.advice.restriction import without_jobs, without_keys
from solvers.model.data import ProblemData
from solvers.model.problem import Problem, Quantity
from solvers.support.arrays import ints

Item = TypeVar("Item")

_MOST_FAMILIES = 300  # for which each detour is worked out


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


def without_crews(problem: Problem, names: Collection[str]) -> Problem:
    if not names:
        return problem
    jobs = (replace(job, crews=without_keys(job.crews, names)) if job.crews else job for job in problem.jobs)
    return replace(
        problem, jobs=tuple(jobs), crews=tuple(crew for crew in problem.crews if crew.id not in names)
    )


def with_only_links(problem: Problem, links: Collection[tuple[str, str]]) -> Problem:
    jobs = (
        replace(job, after={name: wait for name, wait in job.after.items() if (name, job.id) in links})
        if job.after
        else job
        for job in problem.jobs
    )
    return replace(problem, jobs=tuple(jobs))


def with_only_changeovers(problem: Problem, machines: Collection[str]) -> Problem:
    tables = (
        replace(
            table, machines=tuple(name for name in table.machines or problem.machines if name in machines)
        )
        for table in problem.changeovers
    )
    return replace(problem, changeovers=tuple(table for table in tables if table.machines))


def possible_detours(problem: Problem) -> set[str]:
    """The jobs through which a changeover may be quicker than it is directly. To drop one is no loosening."""
    data = ProblemData(problem)
    changeovers = data.changeovers
    families = np.arange(len(changeovers.names))
    detours: set[str] = set()
    for machine in np.flatnonzero(changeovers.has_any):
        saving = np.full(len(families), changeovers.longest[machine])
        if len(families) <= _MOST_FAMILIES:
            times = changeovers.of_families(machine, families[:, None], families)
            saving = ints((times - times[:, [via]] - times[via]).max() for via in families)
        may_help = data.may_run[:, machine] & (data.durations[:, machine] < saving[changeovers.family])
        detours.update(problem.jobs[job].id for job in np.flatnonzero(may_help).tolist())
    return detours


def with_only_jobs(problem: Problem, names: Collection[str]) -> Problem:
    """The others still help as much as they could: their yields are there at once, and so is the room
    they make. `names` must hold the `possible_detours`."""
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
    jobs = without_jobs(problem.jobs, {job.id for job in problem.jobs} - set(names))
    return replace(problem, jobs=jobs, materials=tuple(materials))


def pared(items: Sequence[Item], suffices: Callable[[list[Item]], bool]) -> list[Item]:
    """Drops ever smaller blocks for as long as the rest `suffices`, which all of `items` must."""
    kept = list(items)
    size = len(items)
    while size:
        at = 0
        while at < len(kept):
            if suffices(rest := kept[:at] + kept[at + size :]):
                kept = rest
            else:
                at += size
        size = 0 if size == 1 else (size + 1) // 2
    return kept
