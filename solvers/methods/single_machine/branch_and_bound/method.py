"""The tree of assignments to blocks, with its bounds and four dominance rules."""

import math
from collections import Counter
from contextlib import suppress
from itertools import accumulate, combinations

from solvers.methods.single_machine.branch_and_bound.blocks import Block, BlockSolver, units_in
from solvers.methods.single_machine.recognisers.inventory import Inventory
from solvers.runtime.context import SolveContext
from solvers.support.deadline import Stopped

_MOST_MOVED = 2  # rule 4 tries sets of up to this many jobs


def optimise(context: SolveContext) -> None:
    with suppress(Stopped):
        Tree(context).explore()


class Tree:
    def __init__(self, context: SolveContext) -> None:
        self._context = context
        self._inventory = inventory = Inventory.of(context.free)
        self._duration = inventory.duration.tolist()
        self._release = inventory.release.tolist()
        self._change = inventory.change.tolist()
        self._blocks = BlockSolver(inventory, lambda: context.is_over)
        self.fathomed: Counter[int] = Counter()  # by dominance rule

    def explore(self) -> None:
        nothing = Block(0, (), -1, self._inventory.initial)
        self._open_block((nothing,), (1 << len(self._duration)) - 1)
        self._context.conclude()

    @property
    def _best(self) -> float:
        return math.inf if self._context.value is None else self._context.value

    def _open_block(self, closed: tuple[Block, ...], left: int) -> None:
        for unit in units_in(left):
            least_end = max(closed[-1].end + 1, self._release[unit]) + self._duration[unit]
            self._visit(closed, 1 << unit, least_end, left ^ 1 << unit)

    def _visit(self, closed: tuple[Block, ...], members: int, least_end: int, left: int) -> None:
        """`members` is the open block, and `left` the units that have no block yet."""
        self._context.go_on()
        rest = units_in(left)
        end = least_end
        for unit in rest:
            end = max(end, self._release[unit]) + self._duration[unit]
        if end >= self._best:
            self.fathomed[1] += 1
            return
        if not rest or self._release[rest[-1]] <= least_end:
            # No later block could begin with a pause, so all that is left belongs to this one.
            self.fathomed[2] += bool(rest)
            if last := self._blocks.earliest(members | left, closed[-1], self._best - 1):
                self._try(closed, last.order)
            return
        self._try(closed, (*units_in(members), *rest))
        for unit in rest:
            if unit >= members.bit_length():
                self._visit(closed, members | 1 << unit, least_end + self._duration[unit], left ^ 1 << unit)
        if block := self._closed(closed, members, rest):
            self._open_block((*closed, block), left)

    def _closed(self, closed: tuple[Block, ...], members: int, rest: list[int]) -> Block | None:
        """The open block in its best order, unless rule 3 or 4 says that no block need follow it."""
        latest_start = self._best - 1 - sum(self._duration[unit] for unit in rest)
        next_start = max((self._release[u] for u in rest if self._release[u] <= latest_start), default=0)
        block = self._blocks.earliest(members, closed[-1], next_start - 1)
        if block is None:
            self.fathomed[3] += 1
        elif len(closed) > 1 and self._can_move_forward(closed[-2], closed[-1], block):
            self.fathomed[4] += 1
            return None
        return block

    def _can_move_forward(self, before: Block, previous: Block, block: Block) -> bool:
        ready = [unit for unit in block.order if self._release[unit] <= previous.end]
        for size in range(1, _MOST_MOVED + 1):
            for units in combinations(ready, size):
                moved = sum(1 << unit for unit in units)
                grown = self._blocks.earliest(previous.members | moved, before, block.end)
                if grown and self._blocks.earliest(block.members ^ moved, grown, block.end):
                    return True
        return False

    def _try(self, closed: tuple[Block, ...], tail: tuple[int, ...]) -> None:
        inventory = self._inventory
        levels = accumulate((self._change[unit] for unit in tail), initial=closed[-1].level)
        if all(0 <= level <= inventory.capacity for level in levels):
            order = [unit for block in closed for unit in block.order] + list(tail)
            if inventory.makespan(order) < self._best and not self._context.offer_within_limit(
                inventory.entries(order)
            ):
                raise Stopped
