"""Narrows a problem that has no schedule down to a few things that clash (deletion filtering).

Whatever cannot be shown to be beside the point stays in.
"""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from typing import Any

from solvers.advice.infeasibility import relaxations
from solvers.advice.infeasibility.cures import Conflict
from solvers.advice.infeasibility.oracle import Oracle
from solvers.model.calendar import Calendar, Cycle
from solvers.model.problem import Problem
from solvers.model.schedule import Entry, Schedule
from solvers.support.arrays import NO_SPANS, Spans


def find_conflict(oracle: Oracle, problem: Problem, pins: Schedule) -> Conflict:
    found = _everything(problem, pins)

    def clashes(**parts: Any) -> bool:
        return not oracle.budget.is_over and oracle.has_none(*core(problem, pins, replace(found, **parts)))

    def narrowed(part: str, needed: Collection[str] = ()) -> Conflict:
        items = getattr(found, part)
        optional = [each for each in items if each not in needed]
        kept = {*needed, *relaxations.pared(optional, lambda some: clashes(**{part: [*needed, *some]}))}
        return replace(found, **{part: tuple(each for each in items if each in kept)})

    for part in ("changeovers", "crews", "materials"):
        found = narrowed(part)
    detours = relaxations.possible_detours(relaxations.with_only_changeovers(problem, found.changeovers))
    if clashes(jobs=(touching := _touching(problem, found, detours))):
        found = replace(found, jobs=touching)
    found = narrowed("pins")
    found = narrowed("jobs", detours)
    jobs = set(found.jobs)
    found = replace(
        found,
        pins=tuple(name for name in found.pins if name in jobs),
        links=tuple(link for link in found.links if jobs.issuperset(link)),
    )
    found = narrowed("links")
    return replace(found, breaks=_breaks_that_matter(oracle, *core(problem, pins, found)))


def core(problem: Problem, pins: Schedule, conflict: Conflict) -> tuple[Problem, list[Entry]]:
    """The problem with only these things. It keeps all its breaks, since to drop one is no sure loosening."""
    jobs = set(conflict.jobs)
    pinned = jobs.intersection(conflict.pins)
    loose = relaxations.without_materials(
        problem, {row.id for row in problem.materials} - set(conflict.materials)
    )
    loose = relaxations.without_crews(loose, {row.id for row in problem.crews} - set(conflict.crews))
    loose = relaxations.with_only_links(loose, set(conflict.links))
    loose = relaxations.with_only_changeovers(loose, conflict.changeovers)
    if any(pin.start < problem.frozen_until and pin.job in jobs - pinned for pin in pins):
        loose = replace(loose, frozen_until=0)  # or taking that pin out would be no loosening
    return relaxations.with_only_jobs(loose, jobs), [pin for pin in pins if pin.job in pinned]


def _everything(problem: Problem, pins: Schedule) -> Conflict:
    return Conflict(
        jobs=tuple(job.id for job in problem.jobs),
        pins=tuple(dict.fromkeys(pin.job for pin in pins)),
        materials=tuple(material.id for material in problem.materials),
        links=tuple((name, job.id) for job in problem.jobs for name in job.after),
        crews=tuple(crew.id for crew in problem.crews),
        changeovers=tuple(
            name for table in problem.changeovers for name in table.machines or problem.machines
        ),
    )


def _touching(problem: Problem, found: Conflict, detours: set[str]) -> tuple[str, ...]:
    named = {*found.pins, *detours}
    return tuple(
        job.id
        for job in problem.jobs
        if job.id in named or {*job.uses, *job.yields} & {*found.materials} or {*job.crews} & {*found.crews}
    )


def _breaks_that_matter(oracle: Oracle, problem: Problem, pins: Schedule) -> tuple[str, ...]:
    def clashes(machines: list[str]) -> bool:
        breaks = tuple(row for row in problem.breaks if row.machine in machines)
        fewer = replace(problem, breaks=breaks, clock=_SomeHours(problem.clock, frozenset(machines)))
        return not oracle.budget.is_over and oracle.has_none(fewer, pins)

    listed = {row.machine for row in problem.breaks}
    pausing = [name for name in problem.machines if name in listed or len(problem.clock.breaks_of(name))]
    return tuple(relaxations.pared(pausing, clashes))


@dataclass(frozen=True)
class _SomeHours(Calendar):
    """A calendar in which only some machines keep hours of their own."""

    is_rounded = True

    whole: Calendar = field(default_factory=Calendar)
    machines: frozenset[str] = frozenset()

    @property
    def has_own_hours(self) -> bool:
        return self.whole.has_own_hours

    @property
    def reach(self) -> int:
        return self.whole.reach

    @property
    def cycle(self) -> Cycle:
        return self.whole.cycle

    @property
    def step_seconds(self) -> int:
        return self.whole.step_seconds

    @property
    def closed_seconds(self) -> Spans:
        return self.whole.closed_seconds

    def breaks_of(self, machine: str) -> Spans:
        return self.whole.breaks_of(machine) if machine in self.machines else NO_SPANS

    def time_off_of(self, crew: str) -> Spans:
        return self.whole.time_off_of(crew)
