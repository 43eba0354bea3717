"""The makespan: the latest of each date plus the work that waits for it or a later one.

So a state needs only, for each date but the first, that work and how much of each material it uses,
up to what must be left for after that date. With two dates and one material this is a knapsack.
"""

import math
from fractions import Fraction

import numpy as np

from solvers.methods.single_machine.dp.sweep import best_of_each, shares
from solvers.methods.single_machine.recognisers.periods import Periods
from solvers.methods.single_machine.recognisers.single_machine import Step
from solvers.support.arrays import FOREVER, Floats, Ints, by_ratio


class MakespanProgram:
    def __init__(self, periods: Periods, epsilon: Fraction, least_value: int) -> None:
        """Of `epsilon`, rounding takes the part that makes `pruning_ratio` the rest."""
        self.periods = periods
        view = periods.view
        self._later = len(periods.dates) - 1
        self._need = (view.demand[:, None] - periods.supplied[:, :-1]).T  # by later date and material
        self._floor = int(periods.dates[0] + view.line.duration @ (view.line.count * view.use.any(axis=0)))
        users = np.flatnonzero(view.use.any(axis=0))
        users = users[by_ratio(view.use[:, users].sum(axis=0, dtype=object), view.line.duration[users])]
        items = [(job, size) for job in users.tolist() for size in self._sizes(int(view.line.count[job]))]
        self._job, self._units = np.array(items, np.int64).reshape(-1, 2).T
        self.stages = len(items)

        # Each stage may overlook less than one box of work.
        self.box = 1 + min(FOREVER, math.floor(epsilon / 2 * least_value / max(1, self.stages)))
        self.pruning_ratio = (1 + epsilon) / (1 + epsilon / 2) if self.box > 1 else 1 + epsilon
        self._work = view.line.duration[self._job] * self._units
        self._use = view.use[:, self._job] * self._units
        self._cheapest_first = [
            np.flatnonzero(use)[by_ratio(use[use > 0], self._work[use > 0])] for use in self._use
        ]

    def steps(self, path: list[Ints]) -> list[Step]:
        units = np.zeros((len(self.periods.view.line.count), self._later + 1), np.int64)
        np.add.at(units, self._job, np.array(path, np.int64).reshape(-1, self._later + 1))
        return self.periods.steps(units)

    def start(self) -> Ints:
        return np.zeros((1, self._later + self._need.size), np.int64)

    def choices(self, stage: int) -> Ints:
        units = int(self._units[stage])
        return shares(1, 2) * units if self._later == 1 else shares(units, self._later + 1)

    def step(self, stage: int, states: Ints, choices: Ints) -> Ints:
        view = self.periods.view
        job = self._job[stage]
        waiting = np.cumsum(choices[:, :0:-1], axis=1)[:, ::-1]
        used = (waiting[:, :, None] * view.use[:, job]).reshape(len(states), -1)
        work = states[:, : self._later] + waiting * view.line.duration[job]
        return np.hstack((work, np.minimum(states[:, self._later :] + used, self._need.ravel())))

    def bound(self, stage: int, states: Ints) -> Floats:
        """What is still to be covered takes at least the work of a fractional knapsack."""
        lacking = self._need - states[:, self._later :].reshape(len(states), *self._need.shape)
        extra = np.zeros((len(states), self._later))
        for material, order in enumerate(self._cheapest_first):
            rest = order[order > stage]
            use, work = (np.append(0, np.cumsum(row[rest])) for row in (self._use[material], self._work))
            least = np.interp(lacking[:, :, material] * (1 - 1e-12), use, work)
            extra = np.maximum(extra, np.where(lacking[:, :, material] > use[-1], np.inf, least))
        ends: Floats = (self.periods.dates[1:] + states[:, : self._later] + extra).max(
            axis=1, initial=self._floor
        )
        return ends

    def survivors(self, states: Ints) -> Ints:
        if not self._later:
            return np.arange(1)
        rows = best_of_each(
            np.hstack((states[:, : self._later] // self.box, states[:, self._later : -1])), -states[:, -1]
        )
        if states.shape[1] > 2:
            return rows
        covered = states[rows, 1]
        return np.compress(covered > np.maximum.accumulate(np.append(-1, covered[:-1])), rows)

    def value(self, states: Ints) -> Ints:
        ends: Ints = (self.periods.dates[1:] + states[:, : self._later]).max(axis=1, initial=self._floor)
        return ends

    def _sizes(self, count: int) -> list[int]:
        """With two dates, runs of 1, 2, 4 ... units and a remainder can make any number."""
        if self._later != 1:
            return [count]
        doubling = [2**power for power in range((count + 1).bit_length() - 1)]
        rest = count - sum(doubling)
        return [*doubling, rest] if rest else doubling
