"""A dynamic program in stages, with each stage's states as the rows of one array."""

import math
import sys
from collections.abc import Callable
from fractions import Fraction
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from solvers.support.arrays import Floats, Ints, expand
from solvers.support.deadline import Stopped

_CHUNK = 200_000  # new states between two looks at the stop rule
_MOST_IN_STAGE = 3_000_000
_MOST_IN_ALL = 60_000_000  # eight bytes each


class TooManyStates(Exception):
    """Going on would fill the memory."""


class Program(Protocol):
    stages: int

    def start(self) -> Ints:
        """The one first state, as a table."""

    def choices(self, stage: int) -> Ints:
        """One row for each way to share the stage's units over the periods."""

    def step(self, stage: int, states: Ints, choices: Ints) -> Ints:
        """Row by row, the state that follows."""

    def bound(self, stage: int, states: Ints) -> Floats:
        """After `stage`: no more than the value of any way to finish, and infinite if there is none."""

    def survivors(self, states: Ints) -> Ints:
        """The rows that stand for all."""

    def value(self, states: Ints) -> Ints:
        """Of final states."""


def sweep(program: Program, cutoff: float, is_over: Callable[[], bool]) -> list[Ints] | None:
    """The choice at each stage on the way to the best final state, among those bounded by `cutoff`."""
    states = program.start()
    trail = []
    stored = 0
    for stage in range(program.stages):
        choices = program.choices(stage)
        pairs = len(states) * len(choices)
        kept = []
        kept_pairs = []
        size = 0
        for first in range(0, pairs, _CHUNK):
            if is_over():
                raise Stopped
            pair = np.arange(first, min(pairs, first + _CHUNK))
            new = program.step(stage, states[pair // len(choices)], choices[pair % len(choices)])
            is_promising = program.bound(stage, new) <= cutoff
            kept.append(new[is_promising])
            kept_pairs.append(pair[is_promising])
            if (size := size + len(kept[-1])) > _MOST_IN_STAGE or stored > _MOST_IN_ALL:
                raise TooManyStates
        if not size:
            return None
        new = np.concatenate(kept)
        rows = program.survivors(new)
        states = new[rows]
        stored = stored + len(rows)
        trail.append((choices, np.concatenate(kept_pairs)[rows]))
    row = int(program.value(states).argmin())
    path = []
    for choices, pairs_of_rows in reversed(trail):
        row, choice = divmod(int(pairs_of_rows[row]), len(choices))
        path.append(choices[choice])
    return path[::-1]


def best_of_each(keys: NDArray[Any], cost: Ints) -> Ints:
    """Among rows with the same keys, the one of least cost. They come in order of their keys."""
    order = np.lexsort((cost, *keys.T[::-1]))
    keys = keys[order]
    return np.compress(np.append(True, (keys[1:] != keys[:-1]).any(axis=1)), order)


def shares(units: int, periods: int, sizes: Ints | None = None) -> Ints:
    """The ways to share `units` over periods. From the last period back, each takes one of `sizes`, or
    all that is left if that is less. The first period takes the rest."""
    sizes = np.arange(units + 1) if sizes is None else sizes
    rows = np.array([[units]])
    for _ in range(periods - 1):
        options = np.searchsorted(sizes, rows[:, 0]) + 1
        if options.sum() > _MOST_IN_STAGE:
            raise TooManyStates
        row, option = expand(options)
        taken = np.minimum(sizes[option], rows[row, 0])
        rows = np.column_stack((rows[row, 0] - taken, taken, rows[row, 1:]))
    return rows


def cutoff_for(value: int | None, ratio: Fraction) -> float:
    """A state with a bound above this cannot lead to less than `value` / `ratio`. The margin is for
    the floats in which bounds are computed."""
    return sys.float_info.max if value is None else (math.ceil(value / ratio) - 1) * (1 + 1e-9) + 1e-6
