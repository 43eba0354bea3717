"""Orders the jobs of one block: the paper's SUBP and DECP. A set of units is a bit mask."""

from collections.abc import Callable
from dataclasses import dataclass

from solvers.methods.single_machine.recognisers.inventory import Inventory
from solvers.support.deadline import Stopped

_MOST_REMEMBERED = 1_000_000


@dataclass(frozen=True)
class Block:
    members: int
    order: tuple[int, ...]
    end: int
    level: int  # the stock that it leaves


def units_in(members: int) -> list[int]:
    """In order of release."""
    return [unit for unit in range(members.bit_length()) if members >> unit & 1]


class BlockSolver:
    def __init__(self, inventory: Inventory, is_over: Callable[[], bool]) -> None:
        self._duration = inventory.duration.tolist()
        self._release = inventory.release.tolist()
        self._change = inventory.change.tolist()
        self._capacity = inventory.capacity
        self._is_over = is_over
        self._dead_ends: set[tuple[int, int, int]] = set()

    def earliest(self, members: int, before: Block, deadline: float) -> Block | None:
        """The order that ends first, if that is by `deadline`. It begins after a pause (Condition 1),
        has no idle time (2) and keeps the stock within its limits (3)."""
        units = units_in(members)
        work = sum(self._duration[unit] for unit in units)
        level = before.level + sum(self._change[unit] for unit in units)
        if not 0 <= level <= self._capacity:
            return None
        for first in units:
            start = self._release[first]
            if start + work > deadline:
                break
            if start > before.end and (order := self._after(first, members, start, before.level)) is not None:
                return Block(members, order, start + work, level)
        return None

    def _after(self, unit: int, members: int, clock: int, level: int) -> tuple[int, ...] | None:
        """An order of `members` that begins with `unit` at `clock`."""
        left = members ^ 1 << unit
        clock = clock + self._duration[unit]
        level = level + self._change[unit]
        if not 0 <= level <= self._capacity or (left, clock, level) in self._dead_ends:
            return None
        if not left:
            return (unit,)
        for following in units_in(left):
            if self._release[following] > clock:
                break
            if (order := self._after(following, left, clock, level)) is not None:
                return (unit, *order)
        if len(self._dead_ends) % 256 == 0 and self._is_over():
            raise Stopped
        if len(self._dead_ends) > _MOST_REMEMBERED:
            self._dead_ends.clear()
        self._dead_ends.add((left, clock, level))
        return None
