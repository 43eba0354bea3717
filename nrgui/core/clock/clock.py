"""A plan's calendar. Steps count over working time, and every rounding goes to the safe side."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from decimal import Decimal
from functools import cached_property
from statistics import mode
from typing import ClassVar

import numpy as np

from nrgui.core.clock.hours import ExtraShift, Hours, Named, any_open, extra_spans
from nrgui.core.clock.moments import LAST_SECOND, Moment, from_seconds, minutes_text, moment_text, seconds
from nrgui.core.clock.working_time import DAY, MINUTE, Week, WorkingTime, closed_between, whole_days
from solvers import InvalidPlan, Problem
from solvers.model.calendar import Calendar, Cycle
from solvers.model.decimals import figure
from solvers.model.problem import Quantity
from solvers.model.time_off import TimeOff
from solvers.support.arrays import NO_SPANS, Spans, joined
from solvers.support.wording import shown

LONGEST_STEP = 7 * 24 * 60  # minutes
YEARS_AHEAD = 10  # for which own hours are worked out


@dataclass(frozen=True)
class Clock(Calendar):
    """With no `week`, the plant never closes. A closed day lasts from midnight to midnight.

    Steps count over the time in which any machine is open. The rest of a machine's closed time is its breaks.
    """

    is_rounded: ClassVar[bool] = True

    origin: datetime
    step: int  # minutes
    week: Week | None = None
    closed: tuple[date, ...] = ()
    machines: Named = ()  # those with hours of their own
    crews: Named = ()
    is_week_used: bool = True  # by some machine that has no hours of its own
    extra: tuple[ExtraShift, ...] = ()  # for every machine and crew

    def __post_init__(self) -> None:
        if type(self.step) is not int or not 1 <= self.step <= LONGEST_STEP:
            limits = f"from 1 to {LONGEST_STEP:,}"
            raise InvalidPlan([f"step must be a whole number of minutes {limits}, not {shown(self.step)}"])
        if self.week is not None and not any(self.week):
            raise InvalidPlan(["the week has no shift, so the plant would never be open"])
        for name, hours in (*self.machines, *self.crews):
            if hours.week is not None and not any(hours.week):
                raise InvalidPlan([f"the week of {shown(name)} has no shift, so it would never work"])

    def for_machines(self, names: Iterable[str]) -> "Clock":
        """For a plan that has these."""
        is_week_used = not dict(self.machines).keys() >= set(names) or not self.machines
        return self if is_week_used == self.is_week_used else replace(self, is_week_used=is_week_used)

    @cached_property
    def working(self) -> WorkingTime:
        return WorkingTime(*self._open_time)

    @cached_property
    def day_minutes(self) -> int:
        """Of the usual working day."""
        return mode(filter(None, self.working.by_weekday)) // MINUTE

    @property
    def counts_days(self) -> bool:
        return self.step % self.day_minutes == 0

    @cached_property
    def last_step(self) -> int:
        """The last one that has a date."""
        return (self.working.until(LAST_SECOND) - 1 - self._zero) // self._length

    # What it adds to the rules.

    @property
    def has_own_hours(self) -> bool:
        return bool(self.machines or self.crews)

    @cached_property
    def reach(self) -> int:
        return (self.working.until(self._seconds_ahead[1]) - self._zero) // self._length

    @cached_property
    def cycle(self) -> Cycle:
        """One week, or as many as it takes for the steps to begin at the same hours again."""
        own_days = (day for _, hours in (*self.machines, *self.crews) for day in hours.closed)
        extra_days = (day for hours in self._all_hours for day, _ in hours.extra)
        nights = (min(day, date.max - timedelta(1)) + timedelta(1) for day in extra_days)
        last_closed = max((*self.closed, *own_days, *nights), default=None)
        week = sum(self.working.by_weekday)
        start = self.step_from(last_closed, through_the_day=True) + 1 if last_closed else 0
        return Cycle(start, week // math.gcd(week, self._length))

    @property
    def step_seconds(self) -> int:
        return self._length

    @cached_property
    def closed_seconds(self) -> Spans:
        first, last = self._seconds_ahead
        return closed_between(*self._open_time, first, last) - first

    def breaks_of(self, machine: str) -> Spans:
        return self._steps_off(dict(self.machines).get(machine, Hours())) if self.machines else NO_SPANS

    def time_off_of(self, crew: str) -> Spans:
        """With no hours of its own, it is there whenever a machine is open."""
        hours = dict(self.crews).get(crew)
        return self._steps_off(hours) if hours else NO_SPANS

    def _steps_off(self, hours: Hours) -> Spans:
        """A step of which a part is closed is off."""
        if hours not in self._known_steps_off:
            first, last = self._seconds_ahead
            days = whole_days((*self.closed, *hours.closed))
            extra = extra_spans((*self.extra, *hours.extra))
            closed = closed_between(hours.week or self.week, days, extra, first, last) - first
            begin, end = joined(TimeOff([self.closed_seconds]).worked(0, closed)).T
            steps = np.column_stack((begin // self._length, -(-end // self._length)))
            self._known_steps_off[hours] = joined(steps.clip(max=self.reach))
        return self._known_steps_off[hours]

    @cached_property
    def _known_steps_off(self) -> dict[Hours, Spans]:
        return {}

    @cached_property
    def _open_time(self) -> tuple[Week | None, Spans, Spans]:
        used = {Hours(hours.week or self.week, hours.closed) for _, hours in self.machines}
        week, closed = any_open([*used, Hours(self.week)] if self.is_week_used else list(used))
        extra = (*self.extra, *(shift for _, hours in self.machines for shift in hours.extra))
        return week, joined(closed, whole_days(self.closed)), extra_spans(extra)

    @property
    def hours(self) -> Hours:
        """The plant's."""
        return Hours(self.week, self.closed, self.extra)

    @property
    def has_extra_hours(self) -> bool:
        return any(hours.extra for hours in self._all_hours)

    @property
    def _all_hours(self) -> list[Hours]:
        return [self.hours, *(hours for _, hours in (*self.machines, *self.crews))]

    @property
    def _seconds_ahead(self) -> tuple[int, int]:
        first = seconds(self.origin)
        return first, min(LAST_SECOND, first + math.ceil(YEARS_AHEAD * 365.25) * DAY)

    # From real times to steps.

    def position(self, moment: Moment) -> float:
        """On the time axis, without rounding."""
        return (self.working.until(seconds(moment)) - self._zero) / self._length

    def step_from(self, moment: Moment, through_the_day: bool = False) -> int:
        """The first step that begins at or after a moment."""
        return max(0, -((self._zero - self.working.until(seconds(moment, through_the_day))) // self._length))

    def steps_by(self, moment: Moment, through_the_day: bool = True) -> int:
        """The steps that are over by a moment; negative before the start."""
        return (self.working.until(seconds(moment, through_the_day)) - self._zero) // self._length

    def last_step_by(self, moment: Moment) -> int:
        """The last step that really begins by a moment."""
        after = seconds(moment, through_the_day=True) + isinstance(moment, datetime)
        return (self.working.until(after) - 1 - self._zero) // self._length

    def steps_in(self, minutes: Quantity) -> int:
        return -(-math.ceil(minutes) // self.step)

    # From steps to real times.

    def begins(self, step: float) -> datetime:
        return from_seconds(self.working.resumes(self.worked(step)))

    def ends(self, step: float) -> datetime:
        """When the steps before `step` are over."""
        return from_seconds(self.working.reaches(self.worked(step))) if step else self.origin

    def start_moment(self, step: int) -> Moment:
        """A bare date where that says it all."""
        moment = self.begins(step)
        opens_the_day = self.working.until(seconds(moment.date())) == self.worked(step)
        return moment.date() if self.counts_days and opens_the_day else moment

    def end_moment(self, step: int) -> Moment:
        moment = self.ends(step)
        day = from_seconds(seconds(moment) - 1).date()
        is_whole_day = self.working.until(seconds(day) + DAY) == self.worked(step)
        return day if self.counts_days and is_whole_day else moment

    def is_start_of(self, step: int, moment: Moment) -> bool:
        begins = self.begins(step)
        return moment == (begins if isinstance(moment, datetime) else begins.date())

    def worked(self, step: float) -> int:
        return self._zero + round(step * self._length)

    def step_of(self, worked: int) -> float:
        return (worked - self._zero) / self._length

    # In a planner's words.

    def text(self, moment: Moment) -> str:
        return moment_text(moment, self.origin.year)

    def minutes(self, minutes: Quantity) -> str:
        days = Decimal(minutes) / self.day_minutes
        return f"{figure(days)} d" if self.counts_days and days == round(days, 3) else minutes_text(minutes)

    def start(self, step: int) -> str:
        return self.text(self.start_moment(int(step)))

    def end(self, step: int) -> str:
        return self.text(self.end_moment(int(step)))

    def at(self, step: int) -> str:
        return f"on {self.start(step)}"

    def at_end(self, step: int) -> str:
        return f"on {self.end(step)}"

    def span(self, steps: int) -> str:
        return self.minutes(int(steps) * self.step)

    def length(self, steps: int) -> str:
        return self.span(steps)

    @cached_property
    def _zero(self) -> int:
        return self.working.until(seconds(self.origin))

    @property
    def _length(self) -> int:
        return self.step * MINUTE


def clock_of(problem: Problem) -> Clock | None:
    return problem.clock if isinstance(problem.clock, Clock) else None
