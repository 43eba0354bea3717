"""Refutes a guess from the middle of the sequence, where both ends would drown before they got there.

Take a date. The units that start before it were released before it, and fill all the time up to it. So those
of them that are left for later have little work in all, and yet must bring the store within its limits. Few
sets do. If the search from the front fails from each of them, whatever order came before, there is no
schedule.
"""

from collections.abc import Callable, Iterator
from itertools import islice

import numpy as np

from solvers.methods.single_machine.both_ends.descent import descend, rewind
from solvers.methods.single_machine.both_ends.state import End
from solvers.methods.single_machine.recognisers.inventory import Inventory
from solvers.support.arrays import Ints

_DATES = 8  # those with the least work to spare
_VISITS = 3000  # from one set


def is_refuted(
    front: End, inventory: Inventory, allowed: int, effort: int, is_over: Callable[[], bool]
) -> bool:
    """True only if no order has so little idle time. `effort` limits the sets that are looked at for a
    date."""
    dates, released = np.unique(inventory.release, return_index=True)
    spare = np.append(0, np.cumsum(inventory.duration))[released] - (dates - allowed)
    for row in np.argsort(spare)[:_DATES]:
        found = list(islice(_left_for_later(inventory, int(released[row]), int(spare[row])), effort))
        if len(found) < effort and all(
            not is_over() and _fails(front, np.setdiff1d(np.arange(released[row]), later), allowed)
            for later in found
            if later is not None
        ):
            return True
    return False


def _fails(front: End, placed: Ints, allowed: int) -> bool:
    rewind(front, placed)
    return descend(front, allowed, _VISITS) > allowed


def _left_for_later(inventory: Inventory, released: int, spare: int) -> Iterator[list[int] | None]:
    """Each set of the first units that may be left, and None for each dead end.

    Of units with the same change, the shortest are left: that starts no other earlier.
    """
    duration = inventory.duration[:released].tolist()
    change = inventory.change[:released].tolist()
    by_duration = sorted(range(released), key=duration.__getitem__)
    kinds = [
        [unit for unit in by_duration if change[unit] == each] for each in sorted(set(change), reverse=True)
    ]
    rates = [change[units[0]] / duration[units[0]] for units in kinds]

    def choose(kind: int, spare: int, level: int, later: list[int]) -> Iterator[list[int] | None]:
        lowest = level - spare * max(0, *rates[kind:], 0) * (1 + 1e-9)
        highest = level - spare * min(0, *rates[kind:], 0) * (1 + 1e-9)
        if spare < 0 or lowest > inventory.capacity or highest < 0:
            yield None
        elif kind == len(kinds):
            yield later
        else:
            yield from choose(kind + 1, spare, level, later)
            for unit in kinds[kind]:
                spare -= duration[unit]
                level -= change[unit]
                if spare < 0:
                    return
                later = [*later, unit]
                yield from choose(kind + 1, spare, level, later)

    return choose(0, spare, inventory.initial + sum(change), [])
