"""Weighted completion time with equal uses: each job, in Smith's order, shares its units over the periods.

A state has each period's number of units, work and weight. The paper's fourth figure for each period,
its own weighted completion time, is only ever added up, so one total does.
"""

import math
from fractions import Fraction

import numpy as np

from solvers.methods.single_machine.dp.prices import Prices
from solvers.methods.single_machine.dp.sweep import best_of_each, shares
from solvers.methods.single_machine.recognisers.equal_uses import EqualUses
from solvers.methods.single_machine.recognisers.single_machine import Step
from solvers.support.arrays import Floats, Ints

_COST = -2  # the last two columns of a state
_REGRET = -1
_FINEST_BOX = 1e-8  # floats could not tell finer ones apart, so nothing is rounded then


class CompletionProgram:
    def __init__(self, view: EqualUses, prices: Prices, epsilon: Fraction) -> None:
        """The value is of degree two in the figures of a state, so what rounds them counts twice."""
        self.view = view
        self._prices = prices
        self.stages = len(view.job)
        self._periods = len(view.dates)
        for_states = epsilon / 4
        for_counts = epsilon / 3 * int(view.count.max() > 1)
        for_states = min(for_states, Fraction(1, 4))
        for_counts = min(for_counts, Fraction(1, 3))
        self.pruning_ratio = (1 + epsilon) / ((1 + for_states) * (1 + for_counts))
        self.box = math.log1p(for_states) / (2 * self.stages) * (1 - 1e-5)  # on a scale of logarithms
        self.box *= self.box > _FINEST_BOX
        self.growth = math.sqrt(1 + for_counts) * (1 - 1e-9)

        work = view.duration * view.count
        weight = (view.weight * view.count).astype(float)
        self._weight_after = np.append(np.cumsum(weight[::-1])[::-1][1:], 0)
        own = weight * (work + view.duration) / 2 + work * self._weight_after
        self._cost_after = np.append(np.cumsum(own[::-1])[::-1][1:], 0)

    def steps(self, path: list[Ints]) -> list[Step]:
        return self.view.steps(np.array(path))

    def start(self) -> Ints:
        return np.zeros((1, 3 * self._periods + 2), np.int64)

    def choices(self, stage: int) -> Ints:
        """Any number of units rounds up to one of the sizes, by a factor of at most `growth`."""
        count = int(self.view.count[stage])
        sizes = [0]
        while sizes[-1] < count:
            sizes.append(max(sizes[-1] + 1, math.floor((sizes[-1] + 1) * self.growth)))
        choices = shares(count, self._periods, np.array(sizes))
        allowed: Ints = choices[(np.cumsum(choices, axis=1) <= self.view.served).all(axis=1)]
        return allowed

    def step(self, stage: int, states: Ints, choices: Ints) -> Ints:
        duration = self.view.duration[stage]
        weight = self.view.weight[stage]
        work_before = self._parts(states)[1]
        cost = weight * (choices * work_before + duration * (choices * (choices + 1) // 2)).sum(axis=1)
        regret = choices @ self._prices.regret[stage]
        return states + np.column_stack((choices, choices * duration, choices * weight, cost, regret))

    def bound(self, stage: int, states: Ints) -> Floats:
        """The better of the prices' bound, and of running all later jobs from the first free moment."""
        units, work, _ = self._parts(states)
        room = self.view.served - np.cumsum(units, axis=1)
        is_open = np.minimum.accumulate(room[:, ::-1], axis=1)[:, ::-1] > 0
        free_from = (self._starts(work) + work)[np.arange(len(states)), is_open.argmax(axis=1)]
        rest = self._cost_after[stage] + self._weight_after[stage] * free_from
        bound = np.maximum(self.value(states) + rest, self._prices.least + states[:, _REGRET].astype(float))
        return np.where((room >= 0).all(axis=1), bound, np.inf)

    def survivors(self, states: Ints) -> Ints:
        """The first period starts on its date whatever happens, so its weight goes into the cost."""
        units, work, weight = self._parts(states)
        figures = np.hstack((work, weight[:, 1:]))
        if self.box:
            figures = np.where(figures > 0, np.log(figures.clip(1)) // self.box, -1).astype(np.int64)
        return best_of_each(
            np.hstack((units[:, :-1], figures)), states[:, _COST] + self.view.dates[0] * weight[:, 0]
        )

    def value(self, states: Ints) -> Ints:
        _, work, weight = self._parts(states)
        value: Ints = states[:, _COST] + (self._starts(work) * weight).sum(axis=1)
        return value

    def _starts(self, work: Ints) -> Ints:
        before = np.cumsum(work, axis=1) - work
        starts: Ints = before + np.maximum.accumulate(self.view.dates - before, axis=1)
        return starts

    def _parts(self, states: Ints) -> list[Ints]:
        return np.hsplit(states[:, :_COST], 3)
