"""The tables that the compiled search works on."""

from typing import NamedTuple

import numpy as np

from solvers.bounds.inventory import OpenUnits
from solvers.methods.single_machine.recognisers.inventory import Inventory
from solvers.support.arrays import Floats, Ints
from solvers.support.kernels import Table, record

# `work` and `level` are those at the point where the placed units meet the open ones.
STATE = record("is_forward work level initial capacity depth first_depth random", "noise")
# At one depth: the unit placed, the next choice to try, and the least idle time that a choice needed.
STEP = record("unit next_choice choices needs")

WORD = 62  # units to a word of a set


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
    open_units: OpenUnits  # with the same table of units

    @classmethod
    def of(cls, inventory: Inventory, is_forward: bool, slots: int) -> "End":
        size = len(inventory.job)
        words = len(inventory.job) // WORD + 1
        open_units = OpenUnits.of(inventory.duration, inventory.release, inventory.change, inventory.capacity)
        state = np.zeros(1, STATE)
        state["is_forward"] = is_forward
        state["initial"] = inventory.initial
        state["work"] = 0 if is_forward else inventory.duration.sum()
        state["level"] = inventory.initial if is_forward else inventory.final
        state["capacity"] = inventory.capacity
        rivals = np.zeros((size, words), np.int64)
        unit, rival = np.nonzero(runs_later(inventory))
        np.bitwise_or.at(rivals, (unit, rival // WORD), 1 << rival % WORD)
        return cls(
            open_units.units,
            state,
            steps=np.zeros(size + 1, STEP),
            choices=np.zeros((size + 1, size), np.int64),
            keys=np.zeros(size),
            placed=np.zeros(words, np.int64),
            rivals=rivals,
            memory=np.zeros((slots, words + 1), np.int64),
            open_units=open_units,
        )


def runs_later(inventory: Inventory) -> Ints:
    """[a, b] is set where some best order has b after a: the same change, no longer, released no earlier.

    Swapping such a pair into that order starts a where b did, and the rest no earlier than before.
    """
    duration = inventory.duration
    release = inventory.release
    change = inventory.change
    rank = np.argsort(np.lexsort((-duration, release)))
    later: Ints = (change == change[:, None]) & (duration <= duration[:, None]) & (rank > rank[:, None])
    return later
