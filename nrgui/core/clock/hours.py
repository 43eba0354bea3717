"""The week, the closed days and the extra hours that a machine or a crew has for itself."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from nrgui.core.clock.working_time import DAY, MINUTE, Shift, Week, closed_between, whole_days
from solvers.support.arrays import NO_SPANS, Spans, intersection, joined

ExtraShift = tuple[date, Shift]  # on that day alone


@dataclass(frozen=True)
class Hours:
    week: Week | None = None  # None: the plant's
    closed: tuple[date, ...] = ()  # besides the plant's
    extra: tuple[ExtraShift, ...] = ()  # likewise. They hold on a closed day too.


Named = tuple[tuple[str, Hours], ...]  # by machine or by crew


def named_hours(hours: Mapping[str, Hours]) -> Named:
    """In one order, and without those that are simply the plant's."""
    return tuple((name, hours[name]) for name in sorted(hours) if hours[name] != Hours())


def any_open(hours: Sequence[Hours]) -> tuple[Week | None, Spans]:
    """The week in which one of these is open, and what their closed days take from it. Here a week of None is
    always open."""
    weeks = [each.week for each in hours if each.week is not None]
    week = tuple(sum(shifts, ()) for shifts in zip(*weeks, strict=True)) if len(weeks) == len(hours) else None
    closed = whole_days({day for each in hours for day in each.closed})
    if len(closed):
        first, last = int(closed.min()), int(closed.max())
        for each in hours:
            closed = intersection(
                closed, closed_between(each.week, whole_days(each.closed), NO_SPANS, first, last)
            )
    return week, closed


def extra_spans(shifts: Sequence[ExtraShift]) -> Spans:
    """In real time."""
    spans = [
        (midnight + opens * MINUTE, midnight + closes * MINUTE + DAY * (closes <= opens))
        for day, (opens, closes) in shifts
        for midnight in [(day.toordinal() - 1) * DAY]
    ]
    return joined(np.array(spans, np.int64).reshape(-1, 2))
