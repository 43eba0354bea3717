"""Counts the steps that lie outside some spans, such as a machine's breaks."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from solvers.support.arrays import NO_SPANS, Ints, Spans, ints, ranges

Steps = Any  # a whole number, or an array of them

_STRIDE = 2**40  # beyond the end of any span


class TimeOff:
    """Each lane has its own sorted spans. The lanes lie end to end on one axis, so that one search
    serves rows of many lanes."""

    def __init__(self, spans: Sequence[Spans]) -> None:
        self.spans = spans
        self.has_any = np.array([len(each) > 0 for each in spans], bool)
        self.is_empty = not self.has_any.any()
        # An empty span before step 0 gives every step one to follow.
        padded = [np.vstack(([-1, -1], each)) for each in spans]
        lane = np.repeat(np.arange(len(padded)), ints(map(len, padded)))
        self._start, self._end = np.concatenate((NO_SPANS, *padded)).T
        self._lost = np.concatenate([ints([]), *(np.cumsum(np.diff(each)) for each in padded)])
        self._start_keys = _keys(lane, self._start)
        self._worked_keys = _keys(lane, self._end - self._lost)

    def covers(self, lane: Steps, step: Steps) -> Steps:
        return (step >= 0) & (step < self._end[self._row(lane, step)])

    def worked(self, lane: Steps, step: Steps) -> Steps:
        """The working steps before `step`."""
        if self.is_empty:
            return step
        row = self._row(lane, step)
        still_to_lose = np.clip(self._end[row] - step, 0, self._end[row] - self._start[row])
        return step - self._lost[row] + still_to_lose

    def resumes(self, lane: Steps, worked: Steps) -> Steps:
        """The working step that follows this many others."""
        if self.is_empty:
            return worked
        return worked + self._lost[np.searchsorted(self._worked_keys, _keys(lane, worked), "right") - 1]

    def reaches(self, lane: Steps, worked: Steps) -> Steps:
        """When this many working steps are over."""
        return worked if self.is_empty else self.resumes(lane, worked - 1) + 1

    def stretches(self, lane: Ints, start: Ints, end: Ints) -> tuple[Ints, Ints, Ints]:
        """These spans of steps, cut at the time off: for each piece, whose it is, its start and its end."""
        if self.is_empty:
            return np.arange(len(lane)), start, end
        last = self._row(lane, end - 1)
        owner, row = ranges(self._row(lane, start), last + 1)
        next_start = self._start[np.minimum(row + 1, len(self._start) - 1)]
        begins = np.maximum(start[owner], self._end[row])
        ends = np.where(row == last[owner], end[owner], next_start)
        has_work = begins < ends
        return owner[has_work], begins[has_work], ends[has_work]

    def _row(self, lane: Steps, step: Steps) -> Steps:
        """The last span that starts by `step`."""
        return np.searchsorted(self._start_keys, _keys(lane, step), "right") - 1


def _keys(lane: Steps, step: Steps) -> Steps:
    return lane * _STRIDE + np.minimum(np.maximum(step, -1), _STRIDE - 2)
