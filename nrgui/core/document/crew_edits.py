"""Edits to crews, and to the changes of their sizes."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from nrgui.core.clock.given import as_given, changed
from nrgui.core.clock.hours import named_hours
from nrgui.core.document.plan import Plan
from nrgui.core.document.rows import Changes, Names, changed_row, renamed, without
from solvers import (
    Crew,
    CrewChange,
)
from solvers.support.wording import shown, slip_for

ChangeKey = tuple[int, int]  # the position of the crew, and of the change in it as it was given


def change_crews(plan: Plan, changes: Changes[int]) -> Plan:
    before = plan.problem.crews
    after = tuple(
        changed_row(plan, f"crew {shown(crew.id)}", crew, changes[at]) if at in changes else crew
        for at, crew in enumerate(before)
    )
    names = {before[at].id: after[at].id for at in changes if before[at].id != after[at].id}
    return _with_names(plan, names).with_problem(crews=after)


def add_crews(plan: Plan, count: int) -> Plan:
    crews = plan.problem.crews
    names = Names(crew.id for crew in crews)
    new = (changed(plan.clock, Crew(names.after(f"Crew {len(crews)}"), 1)) for _ in range(count))
    return plan.with_problem(crews=(*crews, *new))


def with_crews_named(plan: Plan, needs: Mapping[str, int]) -> Plan:
    """A crew that the plan lacks is added, just large enough, unless its name looks like a slip."""
    known = {crew.id for crew in plan.problem.crews}
    new = [
        changed(plan.clock, Crew(name, need))
        for name, need in needs.items()
        if name not in known and not slip_for(name, known) and type(need) is int and need >= 0
    ]
    return plan.with_problem(crews=(*plan.problem.crews, *new)) if new else plan


def duplicate_crews(plan: Plan, positions: Iterable[int]) -> Plan:
    crews = plan.problem.crews
    names = Names(crew.id for crew in crews)
    copies = {crews[at].id: replace(crews[at], id=names.after(crews[at].id)) for at in positions}
    plan = plan.with_problem(crews=(*crews, *copies.values()))
    if clock := plan.clock:
        hours = dict(clock.crews)
        hours |= {copy.id: hours[name] for name, copy in copies.items() if name in hours}
        plan = plan.with_problem(clock=replace(clock, crews=named_hours(hours)))
    return plan


def delete_crews(plan: Plan, positions: Collection[int]) -> Plan:
    crews = plan.problem.crews
    return _with_names(plan, {crews[at].id: None for at in positions}).with_problem(
        crews=without(crews, positions)
    )


def given_changes(plan: Plan, crew: int) -> list[CrewChange]:
    """With a clock, their times are dates."""
    return list(as_given(plan.clock, plan.problem.crews[crew])["changes"])


def change_sizes(plan: Plan, changes: Changes[ChangeKey]) -> Plan:
    lists = {crew: given_changes(plan, crew) for crew, _ in changes}
    for (crew, position), fields in changes.items():
        lists[crew][position] = _dated(plan, replace(lists[crew][position], **fields))
    return _with_changes(plan, lists)


def add_sizes(plan: Plan, new: Sequence[tuple[int, CrewChange]]) -> Plan:
    """Each goes to the crew at its position."""
    lists = {crew: given_changes(plan, crew) for crew, _ in new}
    for crew, change in new:
        lists[crew].append(_dated(plan, change))
    return _with_changes(plan, lists)


def delete_sizes(plan: Plan, keys: Collection[ChangeKey]) -> Plan:
    crews = {crew for crew, _ in keys}
    gone = {crew: [position for owner, position in keys if owner == crew] for crew in crews}
    return _with_changes(plan, {crew: without(given_changes(plan, crew), gone[crew]) for crew in crews})


def _dated(plan: Plan, change: CrewChange) -> CrewChange:
    time: Any = (
        plan.clock.start_moment(change.time) if plan.clock and type(change.time) is int else change.time
    )
    return replace(change, time=time)


def _with_changes(plan: Plan, lists: Mapping[int, Sequence[CrewChange]]) -> Plan:
    return change_crews(plan, {crew: {"changes": tuple(rows)} for crew, rows in lists.items()})


def _with_names(plan: Plan, names: Mapping[str, str | None]) -> Plan:
    if not names:
        return plan
    jobs = (replace(job, crews=renamed(job.crews, names)) if job.crews else job for job in plan.problem.jobs)
    plan = plan.with_problem(jobs=tuple(jobs))
    if clock := plan.clock:
        plan = plan.with_problem(clock=replace(clock, crews=named_hours(renamed(dict(clock.crews), names))))
    return plan
