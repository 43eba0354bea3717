"""Changing the calendar."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import timedelta
from decimal import Decimal
from typing import Any, NamedTuple

from nrgui.core.clock import now
from nrgui.core.clock.clock import Clock
from nrgui.core.clock.given import Row, as_given, changed, reclocked
from nrgui.core.clock.notices import calendar_notices, moved_notice
from nrgui.core.clock.working_time import OFFICE_WEEK
from nrgui.core.document.plan import Plan
from solvers import Entry
from solvers.model.decimals import rounded
from solvers.support.wording import listed

_USUAL_STEP = 15  # minutes


class Told(NamedTuple):
    plan: Plan
    notices: list[str]


def new_plan() -> Plan:
    """Empty, with an office's week, from the next full hour of work."""
    next_hour = now.wall_time().replace(minute=0, second=0, microsecond=0) + timedelta(hours=1)
    clock = Clock(next_hour, _USUAL_STEP, OFFICE_WEEK)
    return set_clock(Plan(), replace(clock, origin=clock.begins(0))).plan


def set_clock(plan: Plan, clock: Clock | None) -> Told:
    """No delivery or due date moves. A job whose start is no longer a working step goes to the next."""
    old = plan.clock
    problem = reclocked(plan.problem, clock)
    if old is None or clock is None:
        lost = [name for name, _ in (*old.machines, *old.crews)] if old else []
        notices = [f"Without a calendar, these have no hours of their own: {listed(lost)}."] if lost else []
        return Told(replace(plan, problem=problem), notices)

    def again(entry: Entry) -> Entry:
        return replace(entry, start=clock.step_from(old.start_moment(entry.start)))

    new = replace(plan, problem=problem).with_schedules(lambda entries: map(again, entries))
    pairs = zip(plan.schedule, new.schedule, strict=True)
    moved = [
        after for before, after in pairs if not clock.is_start_of(after.start, old.start_moment(before.start))
    ]
    return Told(
        new,
        [*moved_notice(clock, moved), *calendar_notices(problem)],
    )


def with_days_kept(plan: Plan, clock: Clock) -> Plan:
    """Before a change to `clock`, for a plan in days: two days' work is two of the new working days."""
    old = plan.clock
    if old is None or old.day_minutes == clock.day_minutes:
        return plan

    def scaled(minutes: Any) -> Any:
        if isinstance(minutes, Mapping):
            return {name: scaled(each) for name, each in minutes.items()}
        return rounded(Decimal(minutes) * clock.day_minutes / old.day_minutes)

    def row(each: Row, *fields: str) -> Row:
        given = as_given(old, each)
        return changed(old, each, **{field: scaled(given[field]) for field in fields})

    return plan.with_problem(
        jobs=tuple(row(job, "duration", "durations") for job in plan.problem.jobs),
        changeovers=tuple(row(table, "default", "times") for table in plan.problem.changeovers),
    )
