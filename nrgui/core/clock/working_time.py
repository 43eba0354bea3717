"""Counts working time. Every figure is in seconds, and real time counts from Monday, 1 January of year 1."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from datetime import date
from itertools import accumulate, chain
from typing import NamedTuple

import numpy as np

from solvers.support.arrays import NO_SPANS, Spans, complement, intersection, joined

MINUTE = 60
HOUR = 3600
DAY = 86_400
WEEK = 7 * DAY

Shift = tuple[int, int]  # minutes from midnight; one that ends at or before its start runs into the next day
Week = tuple[tuple[Shift, ...], ...]  # from Monday

OFFICE_WEEK: Week = (((8 * 60, 16 * 60),),) * 5 + ((), ())


class _Exception(NamedTuple):
    """A stretch that is open or closed throughout, whatever the week says."""

    begin: int
    end: int
    worked_before: int
    worked_after: int


class WorkingTime:
    """Both ways between real and working time, in a few bisections however far apart the moments are."""

    def __init__(self, week: Week | None, closed: Spans, extra: Spans = NO_SPANS) -> None:
        """`extra` is open, whatever the week and `closed` say."""
        spans = _open_in_a_week(week).tolist()
        self._opens: list[int] = [begin for begin, _ in spans]
        self._before: list[int] = list(accumulate((end - begin for begin, end in spans), initial=0))
        self._exceptions = list(self._counted(joined(closed), joined(extra)))
        self._begins = [each.begin for each in self._exceptions]
        self._worked_after = [each.worked_after for each in self._exceptions]
        self._gained = [0, *(each.worked_after - self._weekly(each.end) for each in self._exceptions)]
        self.a_week = self._before[-1]
        self.by_weekday = [self._weekly((day + 1) * DAY) - self._weekly(day * DAY) for day in range(7)]

    def until(self, real: int) -> int:
        """The working time before a moment."""
        passed = bisect_right(self._begins, real)
        if passed and real < (last := self._exceptions[passed - 1]).end:
            return min(last.worked_before + real - last.begin, last.worked_after)
        return self._weekly(real) + self._gained[passed]

    def resumes(self, worked: int) -> int:
        """When work goes on after this much of it."""
        passed = bisect_right(self._worked_after, worked)
        if passed < len(self._exceptions) and worked >= (extra := self._exceptions[passed]).worked_before:
            return extra.begin + worked - extra.worked_before
        weeks, rest = divmod(worked - self._gained[passed], self.a_week)
        span = bisect_right(self._before, rest) - 1
        return weeks * WEEK + self._opens[span] + rest - self._before[span]

    def reaches(self, worked: int) -> int:
        """When this much work is done."""
        return self.resumes(worked - 1) + 1

    def breaks(self, first: int, last: int) -> Iterator[int]:
        """The working times in this range at which the plant closes, in no order and maybe twice."""
        near = self._exceptions[
            bisect_left(self._worked_after, first) : bisect_right(self._worked_after, last) + 1
        ]
        weeks = range(self.reaches(first) // WEEK, self.resumes(last) // WEEK + 1)
        seams = chain(
            (seam for each in near for seam in (each.worked_before, each.worked_after)),
            (self.until(week * WEEK + opens) for week in weeks for opens in self._opens),
        )
        return (seam for seam in seams if first <= seam <= last and self.reaches(seam) < self.resumes(seam))

    def _counted(self, closed: Spans, extra: Spans) -> Iterator[_Exception]:
        shut = intersection(closed, complement(extra)).tolist()
        gained = 0
        for begin, end, is_open in sorted(
            [(*each, False) for each in shut] + [(*each, True) for each in extra.tolist()]
        ):
            before = self._weekly(begin) + gained
            after = before + (end - begin) * is_open
            gained = after - self._weekly(end)
            yield _Exception(begin, end, before, after)

    @property
    def breaks_a_week(self) -> int:
        return 0 if self.a_week == WEEK else len(self._opens)

    def _weekly(self, real: int) -> int:
        """As `until`, if no day were closed."""
        weeks, rest = divmod(real, WEEK)
        span = bisect_right(self._opens, rest) - 1
        within = 0 if span < 0 else min(self._before[span] + rest - self._opens[span], self._before[span + 1])
        return weeks * self._before[-1] + within


def _spans(week: Week) -> Iterator[tuple[int, int]]:
    for day, shifts in enumerate(week):
        for opens, closes in shifts:
            begin, end = day * DAY + opens * MINUTE, (day + (closes <= opens)) * DAY + closes * MINUTE
            yield begin, min(end, WEEK)
            if end > WEEK:
                yield 0, end - WEEK


def _open_in_a_week(week: Week | None) -> Spans:
    return joined(np.array(list(_spans(week)) if week else [(0, WEEK)], np.int64).reshape(-1, 2))


def whole_days(days: Iterable[date]) -> Spans:
    midnights = np.array([(day.toordinal() - 1) * DAY for day in days], np.int64)
    return np.column_stack((midnights, midnights + DAY))


def closed_between(week: Week | None, closed: Spans, extra: Spans, first: int, last: int) -> Spans:
    """Outside the week's shifts or within `closed`, and not within `extra`."""
    mondays = np.arange(first // WEEK, last // WEEK + 1) * WEEK
    shifts = (mondays[:, None, None] + _open_in_a_week(week)).reshape(-1, 2)
    shut = joined(np.concatenate((complement(shifts), closed)).clip(first, last))
    return intersection(shut, complement(extra)) if len(extra) else shut
