"""The tables that the compiled search works on."""

from typing import NamedTuple

import numpy as np

from solvers.methods.single_machine.recognisers.inventory import Inventory
from solvers.support.arrays import Floats, Ints
from solvers.support.kernels import Table, record

# `portions` is the size of the change in the coarse unit of `End.cover`.
UNIT = record("duration release change portions is_placed")
# `work` and `level` are those at the point where the placed units meet the open ones.
STATE = record("is_forward work level initial capacity portion depth random", "noise")
# At one depth: the unit placed, the next choice to try, and the least idle time that a choice needed.
STEP = record("unit next_choice choices needs")

WORD = 62  # units to a word of a set
_COVER = 256  # portions


class End(NamedTuple):
    """A sequence that grows from one end. The units that are not placed yet are open."""

    units: Table  # in order of release
    state: Table
    steps: Table
    choices: Ints  # by depth
    keys: Floats
    placed: Ints  # the set, in words
    rivals: Ints  # by unit: the set of those that had better run after it
    memory: Ints  # rows of a set, and the idle time that the other units need
    cover: Ints  # for emptying and for filling: the least work that moves so many portions

    @classmethod
    def of(cls, inventory: Inventory, is_forward: bool, slots: int) -> "End":
        size, words = len(inventory.job), len(inventory.job) // WORD + 1
        portion = int(np.abs(inventory.change).max()) // 32 + 1
        units, state = np.zeros(size, UNIT), np.zeros(1, STATE)
        units["duration"], units["release"] = inventory.duration, inventory.release
        units["change"], units["portions"] = inventory.change, -(-np.abs(inventory.change) // portion)
        state["is_forward"], state["initial"] = is_forward, inventory.initial
        state["work"] = 0 if is_forward else inventory.duration.sum()
        state["level"] = inventory.initial if is_forward else inventory.final
        state["capacity"], state["portion"] = inventory.capacity, portion
        rivals = np.zeros((size, words), np.int64)
        unit, rival = np.nonzero(runs_later(inventory))
        np.bitwise_or.at(rivals, (unit, rival // WORD), 1 << rival % WORD)
        return cls(
            units,
            state,
            steps=np.zeros(size + 1, STEP),
            choices=np.zeros((size + 1, size), np.int64),
            keys=np.zeros(size),
            placed=np.zeros(words, np.int64),
            rivals=rivals,
            memory=np.zeros((slots, words + 1), np.int64),
            cover=np.zeros((2, _COVER), np.int64),
        )


def runs_later(inventory: Inventory) -> Ints:
    """[a, b] is set where some best order has b after a: the same change, no longer, released no earlier.

    Swapping such a pair into that order starts a where b did, and the rest no earlier than before.
    """
    duration, release, change = inventory.duration, inventory.release, inventory.change
    rank = np.argsort(np.lexsort((-duration, release)))
    later: Ints = (change == change[:, None]) & (duration <= duration[:, None]) & (rank > rank[:, None])
    return later
