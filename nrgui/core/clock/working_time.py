"""Counts working time. Every figure is in seconds, and real time counts from Monday, 1 January of year 1."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from datetime import date
from itertools import accumulate

import numpy as np

from solvers.support.arrays import Spans, complement, joined

MINUTE = 60
HOUR = 3600
DAY = 86_400
WEEK = 7 * DAY

Shift = tuple[int, int]  # minutes from midnight; one that ends at or before its start runs into the next day
Week = tuple[tuple[Shift, ...], ...]  # from Monday

OFFICE_WEEK: Week = (((8 * 60, 16 * 60),),) * 5 + ((), ())


class WorkingTime:
    """Both ways between real and working time, in a few bisections however far apart the moments are."""

    def __init__(self, week: Week | None, closed: Spans) -> None:
        spans = _open_in_a_week(week).tolist()
        self._opens: list[int] = [begin for begin, _ in spans]
        self._before: list[int] = list(accumulate((end - begin for begin, end in spans), initial=0))
        self._closed, self._reopens = joined(closed).T.tolist()
        losses = [self._weekly(end) - self._weekly(begin) for begin, end in joined(closed).tolist()]
        self._lost: list[int] = list(accumulate(losses, initial=0))
        self._seams = [self._weekly(day) - lost for day, lost in zip(self._closed, self._lost, strict=False)]
        self.a_week = self._before[-1]
        self.by_weekday = [self._weekly((day + 1) * DAY) - self._weekly(day * DAY) for day in range(7)]

    def until(self, real: int) -> int:
        """The working time before a moment."""
        passed = bisect_right(self._closed, real)
        if passed and real < self._reopens[passed - 1]:
            return self._seams[passed - 1]
        return self._weekly(real) - self._lost[passed]

    def resumes(self, worked: int) -> int:
        """When work goes on after this much of it."""
        weeks, rest = divmod(worked + self._lost[bisect_right(self._seams, worked)], self.a_week)
        span = bisect_right(self._before, rest) - 1
        return weeks * WEEK + self._opens[span] + rest - self._before[span]

    def reaches(self, worked: int) -> int:
        """When this much work is done."""
        return self.resumes(worked - 1) + 1

    def breaks(self, first: int, last: int) -> Iterator[int]:
        """The working times in this range at which the plant closes, in no order and maybe twice."""
        yield from (
            seam
            for seam in self._seams[bisect_left(self._seams, first) : bisect_right(self._seams, last)]
            if self.reaches(seam) < self.resumes(seam)
        )
        for week in range(self.reaches(first) // WEEK, self.resumes(last) // WEEK + 1):
            for opens in self._opens:
                seam = self.until(week * WEEK + opens)
                if first <= seam <= last and self.reaches(seam) < self.resumes(seam):
                    yield seam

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


def closed_between(week: Week | None, closed: Spans, first: int, last: int) -> Spans:
    """Outside the week's shifts, or within `closed`."""
    mondays = np.arange(first // WEEK, last // WEEK + 1) * WEEK
    shifts = (mondays[:, None, None] + _open_in_a_week(week)).reshape(-1, 2)
    return joined(np.concatenate((complement(shifts), closed)).clip(first, last))
