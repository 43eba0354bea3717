"""What a time axis shows of a stretch of steps: its ticks, and where the plant is closed."""

import math
from collections.abc import Iterator
from datetime import date, datetime, timedelta
from functools import lru_cache
from typing import NamedTuple

from nrgui.core.clock.clock import Clock
from nrgui.core.clock.moments import MONTHS, day_text, time_text
from nrgui.core.clock.working_time import MINUTE

_MINUTES = (1, 2, 5, 10, 15, 30, 60, 120, 180, 240, 360, 720)
_MONTHS = (1, 3, 6, 12, 24, 60, 120, 600, 1200, 6000, 12_000, 60_000)
# The least room, in pixels, for a tick of each kind.
_FOR_NUMBER = 64
_FOR_TIME = 52
_FOR_DAY = 84
_FOR_SHORT_DAY = 24
_FOR_MONTH = 70
_FOR_BREAK = 9


class Tick(NamedTuple):
    step: float
    text: str


class Break(NamedTuple):
    step: float
    closes: datetime
    opens: datetime

    @property
    def is_long(self) -> bool:
        return self.opens - self.closes >= timedelta(days=1)


class Axis(NamedTuple):
    """A period's text names the stretch that begins at it: a day, a month or a year."""

    ticks: list[Tick]
    periods: list[Tick]
    breaks: list[Break]

    @property
    def seams(self) -> set[float]:
        return {each.step for each in self.periods} | {each.step for each in self.breaks}


@lru_cache(maxsize=8)
def axis(clock: Clock | None, left: float, right: float, pixels: float) -> Axis:
    scale = pixels / (right - left)
    if clock is None:
        return Axis(_numbers(left, right, scale), [], [])
    left, right = min(max(0, left), clock.last_step), min(right, clock.last_step)
    first, last = clock.begins(left).date(), clock.begins(right).date()
    a_minute = scale / clock.step
    a_day = a_minute * clock.day_minutes
    a_week = a_minute * clock.working.a_week / MINUTE
    spacing = next((each for each in _MINUTES if each * a_minute >= _FOR_TIME), None)
    if a_day >= _FOR_DAY and not clock.counts_days:
        days = list(_open_days(clock, first, last))
        periods = [Tick(clock.position(day), day_text(day, clock.origin.year)) for day in days]
        ticks = [tick for day in days for tick in _times(clock, day, spacing)] if spacing else []
    elif a_week >= _FOR_SHORT_DAY:
        days = list(_open_days(clock, first, last))
        if a_day < _FOR_SHORT_DAY:
            days = [day for day in _days(first, last) if day.weekday() == 0]
        periods = [Tick(clock.position(day), _month_text(day)) for day in _months(first, last, 1)]
        ticks = [Tick(clock.position(day), _short_day(day, a_day >= _FOR_TIME)) for day in days]
    else:
        months = next((each for each in _MONTHS if each * 4.3 * a_week >= _FOR_MONTH), _MONTHS[-1])
        periods = [Tick(clock.position(day), _month_text(day)) for day in _months(first, last, months)]
        ticks = []
    in_view = [tick for tick in _last_at_each_place(ticks) if left <= tick.step <= right]
    return Axis(in_view, _last_at_each_place(periods), _breaks(clock, left, right, a_week))


def _numbers(left: float, right: float, scale: float) -> list[Tick]:
    least = max(_FOR_NUMBER, 11 * len(str(int(right)))) / scale
    power = 10 ** max(0, math.floor(math.log10(least)))
    spacing = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least)
    steps = range(max(0, math.ceil(left / spacing)) * spacing, math.floor(right) + 1, spacing)
    return [Tick(step, str(step)) for step in steps]


def _days(first: date, last: date) -> Iterator[date]:
    return map(date.fromordinal, range(first.toordinal(), last.toordinal() + 1))


def _open_days(clock: Clock, first: date, last: date) -> Iterator[date]:
    return (day for day in _days(first, last) if clock.begins(clock.position(day)).date() == day)


def _months(first: date, last: date, every: int) -> Iterator[date]:
    begin, end = (day.year * 12 + day.month - 1 for day in (first, last))
    return (
        date(max(1, month // 12), month % 12 + 1, 1) for month in range(begin - begin % every, end + 1, every)
    )


def _times(clock: Clock, day: date, spacing: int) -> Iterator[Tick]:
    """Round times, and those at which work resumes after a round time in a break."""
    for minute in range(0, 24 * 60, spacing):
        step = clock.position(datetime(day.year, day.month, day.day, *divmod(minute, 60)))
        moment = clock.begins(step)
        yield Tick(step, time_text(moment.hour * 60 + moment.minute))


def _short_day(day: date, with_weekday: bool) -> str:
    return day_text(day).rsplit(" ", 2)[0] if with_weekday else str(day.day)


def _month_text(day: date) -> str:
    return f"{MONTHS[day.month - 1]} {day.year}"


def _last_at_each_place(ticks: list[Tick]) -> list[Tick]:
    return list({tick.step: tick for tick in ticks}.values())


def _breaks(clock: Clock, left: float, right: float, a_week: float) -> list[Break]:
    """The short ones are left out where they would crowd, and then all of them."""
    if a_week < _FOR_BREAK:
        return []
    seams = sorted(set(clock.working.breaks(clock.worked(left), clock.worked(right))))
    found = [
        Break(step, clock.ends(step), clock.begins(step)) for step in map(clock.step_of, seams) if step > 0
    ]
    is_roomy = a_week >= _FOR_BREAK * clock.working.breaks_a_week
    return [each for each in found if is_roomy or each.is_long]
