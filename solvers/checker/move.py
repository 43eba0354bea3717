"""Entries that are lifted off the board, to be put down elsewhere with their starts as far apart as now.

All spans here are of the *lead's* start: that of the entry which the planner holds.
"""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from solvers.checker.placement import Placement
from solvers.model import timing
from solvers.model.data import ProblemData
from solvers.model.time_off import Steps
from solvers.support.arrays import ALL_STEPS, FOREVER, NO_SPANS, Flags, Ints, Spans, union

Value = TypeVar("Value")

MOST_ENTRIES = 100  # of a group, that a rule need look at one by one; past it, all starts may be closed
_WINDOW = 5000  # steps to either side, within which a group that changes its shape is followed


@dataclass(frozen=True)
class Move:
    before: Placement  # the whole schedule as it is
    rest: Placement  # what stays
    group: Placement  # what moves, on its new machines but at its old starts
    lead_start: int
    shared: dict[Hashable, Any]  # with the same move to other machines

    @property
    def data(self) -> ProblemData:
        return self.group.data

    @cached_property
    def offset(self) -> Ints:
        """Of each entry's start from the lead's."""
        return self.group.start - self.lead_start

    def once(self, key: Hashable, work_out: Callable[[], Value]) -> Value:
        """For what is the same on several machines."""
        if key not in self.shared:
            self.shared[key] = work_out()
        value: Value = self.shared[key]
        return value

    def lanes(self) -> Iterator[tuple[int, Ints]]:
        """Each machine of the group, with its entries by start."""
        return ((machine, self.group.on_machine(machine)) for machine in set(self.group.machine.tolist()))

    def end(self, entry: Steps, lead_starts: Steps) -> Steps:
        start = lead_starts + self.offset[entry]
        return timing.after_work(self.data, self.group.machine[entry], start, self.group.work[entry])

    def first_ending_after(self, entry: Steps, step: Steps) -> Steps:
        """The first start with which the entry ends after `step`."""
        group = self.group
        return (
            timing.first_start_past(self.data, group.machine[entry], group.work[entry], step)
            - self.offset[entry]
        )

    def meeting(self, entries: Ints, spans: Spans) -> Iterator[Spans]:
        """The starts at which one of these entries, which share a machine, holds it during one of `spans`."""
        group = self.group
        if not len(spans):
            return
        if not self.data.breaks.has_any[group.machine[entries[0]]]:
            for begin, end in union(
                self.offset[entries], self.offset[entries] + group.work[entries]
            ).tolist():
                yield np.subtract(spans, [end - 1, begin], dtype=np.int64)
        elif len(entries) > MOST_ENTRIES:
            yield ALL_STEPS
        else:
            for entry in entries:
                yield np.column_stack(
                    (self.first_ending_after(entry, spans[:, 0]), spans[:, 1] - self.offset[entry])
                )

    def overlapping(self, entries: Ints) -> Spans:
        """The starts at which one of these entries has not ended when the next of them starts."""
        by_start = entries[np.argsort(self.offset[entries], kind="stable")]
        is_rigid = not self.data.breaks.has_any[self.group.machine[entries]].any()

        def overlap(starts: Ints) -> Flags:
            ends = self.end(by_start[:-1, None], starts)
            return in_any_row(ends > starts + self.offset[by_start[1:, None]])

        return self.where(overlap, is_rigid) if is_rigid or len(entries) <= MOST_ENTRIES else ALL_STEPS

    def where(self, is_closed: Callable[[Ints], Flags], is_rigid: bool) -> Spans:
        """For a rule between the group's own entries. Without breaks or nights, one start tells all."""
        if is_rigid:
            return ALL_STEPS if is_closed(np.array([self.lead_start]))[0] else NO_SPANS
        starts = np.arange(max(0, self.lead_start - _WINDOW), self.lead_start + _WINDOW)
        closed = starts[is_closed(starts)]
        return union(
            np.append(closed, [-FOREVER, starts[-1] + 1]), np.append(closed + 1, [starts[0], FOREVER])
        )


def in_any_row(flags: Any) -> Flags:
    found: Flags = np.any(flags, axis=0)
    return found


def before(step: Steps) -> Spans:
    return np.array([[-FOREVER, step]], np.int64)


def from_step(step: Steps) -> Spans:
    return np.array([[step, FOREVER]], np.int64)
