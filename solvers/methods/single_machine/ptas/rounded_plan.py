"""The plan with fewer supply dates, and its jobs divided into long and short."""

import math
from copy import copy
from fractions import Fraction

import numpy as np

from solvers.methods.single_machine.ptas.branch import Limits
from solvers.methods.single_machine.recognisers.periods import Periods
from solvers.support.arrays import Flags, Ints


class RoundedPlan:
    """It has only the jobs that use something, and the kept dates after the first.

    A table called `waiting` says, by job and date, how many units wait for that date or a later one.
    """

    def __init__(self, periods: Periods, epsilon: Fraction) -> None:
        view = periods.view
        self.jobs = np.flatnonzero(view.use.any(axis=0))
        self.duration = view.line.duration[self.jobs]
        self.count = view.line.count[self.jobs]
        self.use = view.use[:, self.jobs]
        self.demand = view.demand
        end_without_pause = periods.dates[0] + self.duration @ self.count
        self.least_makespan = int(max(end_without_pause, periods.dates[-1]))

        allowance = math.floor(epsilon * self.least_makespan)
        kept = _kept_dates(periods.dates, allowance // 2)
        last_merged = np.append(kept[1:], len(periods.dates)) - 1
        self.delay = int((periods.dates[last_merged] - periods.dates[kept]).max())
        self.dates = periods.dates[kept[1:]]
        self.supplied_before = periods.supplied[:, kept[1:] - 1]  # by material and date

        most_fractional = max(1, (len(self.use) + 1) * len(self.dates))
        self.is_long: Flags = self.duration > (allowance - self.delay) // most_fractional

    @property
    def lacking(self) -> Ints:
        """By material and date: the least that the waiting units must use."""
        return self.demand[:, None] - self.supplied_before

    def with_only(self, date: int) -> "RoundedPlan":
        """A relaxation, which is good for bounds but keeps no ratio."""
        alone = copy(self)
        alone.dates = self.dates[[date]]
        alone.supplied_before = self.supplied_before[:, [date]]
        return alone

    def ends(self, waiting: Ints) -> Ints:
        """Each date plus the work that waits for it."""
        ends: Ints = self.dates + self.duration @ waiting
        return ends

    def has_stock_for(self, waiting: Ints) -> bool:
        return bool((self.use @ waiting >= self.lacking).all())

    def widest_limits(self) -> Limits:
        """All units may wait. Those must that would find no stock even if their job had it all."""
        fewest = np.zeros((len(self.jobs), len(self.dates)), np.int64)
        for use, supplied in zip(self.use, self.supplied_before, strict=True):
            users = use > 0
            uncovered = self.count[users, None] - supplied // use[users, None]
            fewest[users] = np.maximum(fewest[users], uncovered)
        return Limits(fewest, np.tile(self.count[:, None], len(self.dates)))


def _kept_dates(dates: Ints, most_delay: int) -> Ints:
    """Their places in `dates`. Each stands for those that follow it within `most_delay`."""
    kept = []
    reach = -math.inf
    for place, date in enumerate(dates.tolist()):
        if date > reach:
            kept.append(place)
            reach = date + most_delay
    return np.array(kept, np.int64)
