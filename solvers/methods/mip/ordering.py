"""What the two ordering models share: a binary for each pair of units, and one for each unit and period."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from solvers.backends.highs import Expression, Program, Variable
from solvers.support.arrays import Ints


class Ordering:
    """Units come in order of due date."""

    def __init__(self, program: Program, duration: Ints, dates: Ints, last_start: int) -> None:
        self.program = program
        self.duration = duration.tolist()
        self.dates = dates.tolist()
        self.units = range(len(duration))
        self.start = [program.variable(self.dates[0], last_start, whole=True) for _ in self.units]
        self.first = {pair: program.binary() for pair in combinations(self.units, 2)}  # the lower goes first
        # Whether a unit has started by the end of a period. By the last one, all have.
        self.by = [[program.binary() for _ in dates[1:]] for _ in self.units]
        for (one, other), first in self.first.items():
            far = last_start - self.dates[0] + max(self.duration[one], self.duration[other])
            program.require(self.start[one] + self.duration[one] <= self.start[other] + far * (1 - first))
            program.require(self.start[other] + self.duration[other] <= self.start[one] + far * first)
        for unit in self.units:
            for period in range(1, len(dates) - 1):
                program.require(self.within(unit, period) >= 0)
            program.require(self.start[unit] >= self.pick(unit, self.dates))

    def started_by(self, unit: int, period: int) -> Expression:
        return 0 if period < 0 else 1 if period == len(self.dates) - 1 else self.by[unit][period]

    def within(self, unit: int, period: int) -> Expression:
        return self.started_by(unit, period) - self.started_by(unit, period - 1)

    def pick(self, unit: int, by_period: list[int]) -> Expression:
        """The figure of the unit's period."""
        return sum(figure * self.within(unit, period) for period, figure in enumerate(by_period))

    def due_date_order(self, one: int, other: int, period: int) -> Expression:
        """At least 0 where the lower unit goes first unless it has the later period."""
        return self.first[one, other] - self.started_by(one, period) + self.started_by(other, period - 1)

    def hints(self, starts: Ints, periods: Ints) -> Iterator[tuple[Variable, int]]:
        yield from ((first, int(starts[one] < starts[other])) for (one, other), first in self.first.items())
        for unit, period in np.ndindex(len(self.units), len(self.dates) - 1):
            yield self.by[unit][period], int(periods[unit] <= period)
