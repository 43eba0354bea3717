"""What the annealers share: the pace of a round, and how often they report."""

import math
import time
from collections.abc import Callable, Iterator

from solvers.model.limits import MAX_STEP
from solvers.runtime.context import SolveContext
from solvers.runtime.subproblem import Units

_SLICE = 0.01  # seconds between looks at the stop rule
_REPORTING_SHARE = 0.1  # of the time, at most


class Pace:
    def __init__(self, context: SolveContext, seconds_a_move: float = _SLICE) -> None:
        self._context = context
        self.seconds_a_move = seconds_a_move

    def affordable(self, moves: int) -> int:
        """A round that would leave too little time for the next takes all that is left."""
        left = self._context.seconds_left / self.seconds_a_move
        return moves if 3 * moves < left else int(left) + 1

    def round(self, moves: int, stages: int, anneal: Callable[[int], None]) -> Iterator[tuple[int, float]]:
        """After each stage, its moves and the progress up to 1. The last round goes by the clock."""
        context, seconds, done, progress = self._context, self._context.seconds_left, 0, 0.0
        is_last = self.affordable(moves) != moves
        while progress < 1 and not context.is_over:
            stage = left = max(1, int(seconds / self.seconds_a_move if is_last else moves) // stages)
            while left and not context.is_over:
                batch, began = min(left, max(1, int(_SLICE / self.seconds_a_move))), time.perf_counter()
                anneal(batch)
                self.seconds_a_move, left = (time.perf_counter() - began) / (batch + 1), left - batch
            done += stage
            progress = max(
                0 if is_last else done / moves,
                1 - context.seconds_left / seconds if seconds < math.inf else 0,
            )
            yield stage, min(1.0, progress)


class Reporter:
    """Checking a large schedule takes time, so not each better one goes to the run."""

    def __init__(self, context: SolveContext) -> None:
        self._context = context
        self._not_before = 0.0

    def report(self, value: float, units: Callable[[], Units], force: bool = False) -> None:
        """`value` is that of the free units."""
        context, began = self._context, time.perf_counter()
        if context.data.objective.is_weighted_sum:
            value += context.free.pinned_value
        elif context.data.judged[context.free.pinned.job].any():
            value = max(value, context.free.pinned_value)
        is_news = context.value is None or value < context.value
        if is_news and (force or began >= self._not_before or value == context.bound):
            if (placed := units()).start.max(initial=0) <= MAX_STEP:
                context.offer(context.free.schedule(placed))
            self._not_before = began + (time.perf_counter() - began) / _REPORTING_SHARE
