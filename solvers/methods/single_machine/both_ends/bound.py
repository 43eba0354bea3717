"""The idle time that the open units need at the least.

Take those released from some date on, and the moment at which the first of them starts. It must fit the
store then. If it would not, some earlier units are still to run, and their work is missing before that
moment. The least work that moves the level far enough is a small covering knapsack.
"""

from solvers.methods.single_machine.both_ends.state import End
from solvers.support.arrays import FOREVER
from solvers.support.kernels import Row, inlined, kernel


@kernel
def idle_needed(end: End, allowed: int) -> int:
    """Looks no closer at a date once it is seen to need no more than `allowed`."""
    units, state = end.units, end.state[0]
    work, level = (state.work, state.level) if state.is_forward else (0, state.initial)
    width = _clear_cover(end, level)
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
            excess, lack = level + max(0, row.change) - state.capacity, -level - min(0, row.change)
            missing = 0
            if excess > 0 or lack > 0:
                covered = _extend_cover(end, covered, first, width)
                missing = end.cover[int(excess > 0), min(width, -(-max(excess, lack) // state.portion))]
            least = min(least, row.release - work + missing if missing < FOREVER else FOREVER)
        needed = max(needed, least if least > allowed else 0)
        work, level = work + units[first].duration, level + units[first].change
    return needed


@inlined
def _clear_cover(end: End, level: int) -> int:
    """Returns the most portions that can be asked for."""
    state, most = end.state[0], 0
    for unit in range(len(end.units)):
        row = end.units[unit]
        if not row.is_placed:
            most = max(most, -(-max(level - state.capacity, -level, 0) // state.portion) + row.portions)
            level += row.change
    width: int = min(most, end.cover.shape[1] - 1)
    for portions in range(1, width + 1):
        end.cover[0, portions] = end.cover[1, portions] = FOREVER
    return width


@inlined
def _extend_cover(end: End, covered: int, until: int, width: int) -> int:
    for unit in range(covered, until):
        if not end.units[unit].is_placed:
            _add(end, end.units[unit], width)
    return until


@inlined
def _add(end: End, row: Row, width: int) -> None:
    cover = end.cover[int(row.change > 0)]
    for portions in range(width, 0, -1):
        cover[portions] = min(cover[portions], cover[max(0, portions - row.portions)] + row.duration)
