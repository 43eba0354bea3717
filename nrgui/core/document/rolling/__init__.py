"""Rolls a plan forward: a later step becomes step 0, as if all before it had gone to plan, or as reported."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import TypeVar

from nrgui.core.clock.given import as_given, changed, reclocked
from nrgui.core.clock.moments import seconds
from nrgui.core.document.calendar_edits import Told
from nrgui.core.document.plan import Plan
from nrgui.core.document.rolling.past import Past, WorkToDo
from nrgui.core.document.rolling.set_ups import set_ups_left
from nrgui.core.document.rolling.stock import materials_left
from nrgui.core.document.rolling.work import WorkLeft
from solvers import Break, Crew, Downtime, InvalidPlan, Material, Problem
from solvers.advice.repair.right_shift import OrderBlocked, right_shifted
from solvers.checker.placement import Placement
from solvers.model.data import ProblemData
from solvers.model.limits import MAX_JOBS
from solvers.support.wording import counted, listed

TimeOff = TypeVar("TimeOff", Downtime, Break)


def roll_forward(plan: Plan, now: int, reported: Mapping[int, WorkToDo] | None = None) -> Told:
    """`reported` says, by position in the schedule, what has really become of some runs."""
    if now <= 0:
        raise InvalidPlan([f"the plan begins {plan.problem.clock.at(0)}; choose a later moment"])
    problem = plan.problem
    past = Past(plan, now, reported)
    work = WorkLeft(past)
    set_up_for, changing_over = set_ups_left(past)
    materials, deliveries = materials_left(past)
    left = replace(
        problem,
        jobs=work.jobs,
        materials=materials,
        downtime=(*_still_to_come(past, problem.downtime), *changing_over),
        breaks=_still_to_come(past, problem.breaks),
        crews=tuple(_crew_left(past, crew) for crew in problem.crews),
        set_up_for=set_up_for,
    )
    if problem.frozen_until <= now:
        left = changed(plan.clock, left, frozen_until=None)
    scenarios = tuple(map(work.scenario_left, plan.scenarios))
    rolled = replace(plan, problem=left, schedule=work.schedule, running=work.running, scenarios=scenarios)
    rolled = rolled.with_schedules(lambda entries: (replace(e, start=e.start - now) for e in entries))
    remaining = {job.id for job in work.jobs}
    finished = (*plan.recipe.finished, *(job.id for job in problem.jobs if job.id not in remaining))
    recipe = replace(plan.recipe, finished=finished[-MAX_JOBS:])
    notices = _notices(past, rolled, deliveries, changing_over)
    rolled = replace(rolled, problem=_from_zero(past, left), recipe=recipe)
    return _made_way(rolled, notices) if past.surprises else Told(rolled, notices)


def _made_way(plan: Plan, notices: list[str]) -> Told:
    """For the work that is behind, with every machine's order kept."""
    try:
        pieces = right_shifted(Placement.of(ProblemData(plan.problem), plan.schedule))
    except OrderBlocked as reason:
        return Told(plan, [*notices, f"What is behind cannot push the rest: {reason}."])
    pushed = {entry.job for entry, now in zip(plan.schedule, pieces, strict=True) if now != [entry]}
    if pushed:
        notices = [*notices, f"What is behind pushes {counted(len(pushed), 'job')} later."]
    return Told(replace(plan, schedule=tuple(piece for each in pieces for piece in each)), notices)


def _notices(past: Past, rolled: Plan, deliveries: int, changing_over: list[Downtime]) -> list[str]:
    problem = past.plan.problem
    finished = {job.id for job in problem.jobs} - {job.id for job in rolled.problem.jobs}
    notices = [
        f"The plan begins {past.clock.at(past.now) if past.clock else f'at what was step {past.now}'}. "
        f"{counted(len(finished), 'finished job')} and "
        f"{counted(deliveries, 'past delivery', 'past deliveries')} are gone."
    ]
    if rolled.running:
        notices.append(f"Still running, and pinned: {listed(sorted(rolled.running))}.")
    if changing_over:
        notices.append(
            f"Down for the rest of a changeover: {listed([stop.machine for stop in changing_over])}."
        )
    return notices


def _still_to_come(past: Past, rows: Iterable[TimeOff]) -> tuple[TimeOff, ...]:
    if (clock := past.clock) is None:
        return tuple(row for row in rows if row.end > past.now)
    now = seconds(clock.begins(past.now))
    return tuple(row for row in rows if seconds(as_given(clock, row)["end"], through_the_day=True) > now)


def _crew_left(past: Past, crew: Crew) -> Crew:
    clock = past.clock
    now = seconds(clock.begins(past.now)) if clock else past.now
    changes = {seconds(each.time) if clock else each.time: each for each in as_given(clock, crew)["changes"]}
    size = changes[max(over)].size if (over := [time for time in changes if time <= now]) else crew.size
    return changed(
        clock, crew, size=size, changes=tuple(each for time, each in changes.items() if time > now)
    )


def _from_zero(past: Past, problem: Problem) -> Problem:
    now = past.now
    if past.clock:
        return reclocked(problem, replace(past.clock, origin=past.clock.begins(now)))

    def earlier(step: int | None) -> int | None:
        return None if step is None else step - now

    def material(row: Material) -> Material:
        supplies = (
            replace(each, time=each.time - now, expires=earlier(each.expires)) for each in row.supplies
        )
        return replace(row, supplies=tuple(supplies))

    def time_off(row: TimeOff) -> TimeOff:
        return replace(row, start=max(0, row.start - now), end=row.end - now)

    def crew(row: Crew) -> Crew:
        return replace(row, changes=tuple(replace(each, time=each.time - now) for each in row.changes))

    return replace(
        problem,
        jobs=tuple(
            replace(job, release=max(0, job.release - now), due=earlier(job.due)) for job in problem.jobs
        ),
        materials=tuple(map(material, problem.materials)),
        downtime=tuple(time_off(stop) for stop in problem.downtime),
        breaks=tuple(time_off(pause) for pause in problem.breaks),
        crews=tuple(map(crew, problem.crews)),
        frozen_until=max(0, problem.frozen_until - now),
    )
