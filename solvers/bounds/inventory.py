"""The idle time that jobs on one machine need at the least, where each fills or empties one store.

Take the open units released from some date on, and the moment at which the first of them starts. It must fit
the store then. If it would not, some earlier units are still to run, and their work is missing before that
moment. The least work that moves the level far enough is a small covering knapsack.

With all the work, this bounds the makespan. `both-ends` also asks it of the units that it has yet to place.
"""

from typing import NamedTuple

import numpy as np

from solvers.support.arrays import FOREVER, Ints
from solvers.support.kernels import Row, Table, filled, inlined, number_kernel, record

# `portions` is the size of the change in the coarse unit of the knapsack.
UNIT = record("duration release change portions is_placed")

_WIDTH = 256  # of the knapsack, in portions


class OpenUnits(NamedTuple):
    units: Table  # in order of release
    capacity: int
    portion: int
    cover: Ints  # for emptying and for filling: the least work that moves so many portions

    @classmethod
    def of(cls, duration: Ints, release: Ints, change: Ints, capacity: int) -> "OpenUnits":
        portion = int(np.abs(change).max()) // 32 + 1
        portions = -(-np.abs(change) // portion)
        units = filled(UNIT, duration=duration, release=release, change=change, portions=portions)
        return cls(units, int(capacity), portion, np.zeros((2, _WIDTH), np.int64))


@number_kernel
def idle_needed(open_units: OpenUnits, work: int, level: int, allowed: int) -> int:
    """After `work` is done and has left the store at `level`. FOREVER if no order fits the store.

    It looks no closer at a date once that is seen to need no more than `allowed`.
    """
    units = open_units.units
    width = _clear_cover(open_units, level)
    needed = covered = 0
    for first in range(len(units)):
        if units[first].is_placed:
            continue
        least = FOREVER
        for starter in range(first, len(units)):
            row = units[starter]
            if least <= max(allowed, needed) or row.release - work >= least:
                break
            if row.is_placed:
                continue
            excess = level + max(0, row.change) - open_units.capacity
            lack = -level - min(0, row.change)
            missing = 0
            if excess > 0 or lack > 0:
                covered = _extend_cover(open_units, covered, first, width)
                missing = open_units.cover[
                    int(excess > 0), min(width, -(-max(excess, lack) // open_units.portion))
                ]
            least = min(least, row.release - work + missing if missing < FOREVER else FOREVER)
        needed = max(needed, least if least > allowed else 0)
        work = work + units[first].duration
        level = level + units[first].change
    return needed


@inlined
def _clear_cover(open_units: OpenUnits, level: int) -> int:
    """Returns the most portions that can be asked for."""
    most = 0
    for unit in range(len(open_units.units)):
        row = open_units.units[unit]
        if not row.is_placed:
            most = max(
                most, -(-max(level - open_units.capacity, -level, 0) // open_units.portion) + row.portions
            )
            level += row.change
    width: int = min(most, open_units.cover.shape[1] - 1)
    for portions in range(1, width + 1):
        open_units.cover[0, portions] = open_units.cover[1, portions] = FOREVER
    return width


@inlined
def _extend_cover(open_units: OpenUnits, covered: int, until: int, width: int) -> int:
    for unit in range(covered, until):
        if not open_units.units[unit].is_placed:
            _add(open_units, open_units.units[unit], width)
    return until


@inlined
def _add(open_units: OpenUnits, row: Row, width: int) -> None:
    cover = open_units.cover[int(row.change > 0)]
    for portions in range(width, 0, -1):
        cover[portions] = min(cover[portions], cover[max(0, portions - row.portions)] + row.duration)
