"""How much of one crew is at work over time."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solvers.model.rosters import Roster
from solvers.support.arrays import FOREVER, Flags, Ints, Spans, sum_by, union


class Stretches(NamedTuple):
    """The spans in which entries work without a pause."""

    entry: Ints
    start: Ints
    end: Ints
    need: Ints


@dataclass(frozen=True, eq=False)
class CrewLoad:
    """One row for step 0, and for each step at which the size or the need changes."""

    time: Ints
    size: Ints
    needed: Ints
    stretches: Stretches

    @classmethod
    def of(cls, roster: Roster, stretches: Stretches) -> "CrewLoad":
        time, row = np.unique(
            np.concatenate((stretches.start, stretches.end, roster.time)), return_inverse=True
        )
        changes = np.append(stretches.need, -stretches.need)
        needed = np.cumsum(sum_by(row[: len(changes)], changes, len(time)))
        return cls(time, roster.size_at(time), needed, stretches)

    @property
    def spare(self) -> Ints:
        return self.size - self.needed

    def spare_at(self, steps: Ints) -> Ints:
        return self.spare[np.searchsorted(self.time, steps, "right") - 1]

    def spans_where(self, rows: Flags) -> Spans:
        return union(self.time[rows], np.append(self.time[1:], FOREVER)[rows])
