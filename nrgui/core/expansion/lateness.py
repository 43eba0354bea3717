"""How late a job is, as its customer counts: on the calendar, with the nights and the weekends."""

from datetime import datetime
from typing import NamedTuple

from nrgui.core.clock.clock import clock_of
from nrgui.core.clock.moments import minutes_text, seconds
from nrgui.core.clock.working_time import DAY, HOUR, MINUTE
from nrgui.core.expansion.origins import task_of
from nrgui.core.shop.times import When
from solvers import Job, Problem
from solvers.support.wording import counted

DAY_MINUTES = DAY // MINUTE


class Lateness(NamedTuple):
    length: int  # minutes, or with no clock steps
    text: str  # as in "3 days late"
    brief: str  # for a bar


def lateness(problem: Problem, job: Job, end: int) -> Lateness | None:
    """Against a date with no time it is whole days: due on Friday and done on Monday is 3 days late."""
    if job.due is None or end <= job.due:
        return None
    if (clock := clock_of(problem)) is None:
        return Lateness(end - job.due, str(end - job.due), str(end - job.due))
    due: When = task_of(problem, job).due
    over = max(1, seconds(clock.ends(end)) - seconds(due, through_the_day=True))
    unit = MINUTE if isinstance(due, datetime) else DAY
    minutes = -(-over // unit) * unit // MINUTE
    return Lateness(minutes, calendar_text(minutes), calendar_text(minutes, is_brief=True))


def calendar_text(minutes: int, is_brief: bool = False) -> str:
    """From a day on, in whole hours, rounded up."""
    if minutes < DAY_MINUTES:
        return minutes_text(minutes)
    days, hours = divmod(-(-minutes * MINUTE // HOUR), 24)
    whole = f"{days:,} d" if is_brief else counted(days, "day")
    return f"{whole} {hours} h" if hours else whole
