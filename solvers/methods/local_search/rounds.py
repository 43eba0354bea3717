"""The driver that all the searches share. It keeps the time, and reports what is found.

A *round* begins with the best schedule so far, and is cut into *stages*. Between those, simulated annealing
(Kirkpatrick, Gelatt and Vecchi, 1983) lowers its temperature and sets its penalties.
"""

import math
import time
from abc import ABC, abstractmethod
from collections.abc import Iterator

import numpy as np

from solvers.model.schedule import Entry
from solvers.runtime.context import SolveContext

_SLICE = 0.01  # seconds between looks at the stop rule
_REPORTING_SHARE = 0.1  # of the time, at most


class Searcher(ABC):
    stages: int  # in a round
    first_round: int  # moves for each unit
    longest_round: int
    seconds_a_move: float  # a first guess, and then as last measured

    def __init__(self, context: SolveContext, random: np.random.Generator) -> None:
        self.context = context
        self.random = random
        self._next_report = 0.0

    @abstractmethod
    def begin_round(self, moves: int) -> None:
        """`moves` are as many as there is time for."""

    @abstractmethod
    def make_moves(self, moves: int) -> None: ...

    def end_stage(self, moves: int, progress: float) -> None:  # noqa: B027 - not every search has stages
        """`progress` runs from 0 to 1 over the round."""

    @abstractmethod
    def best_value(self) -> float:
        """Of the free units, in the best schedule that keeps every rule. Infinite until there is one."""

    @abstractmethod
    def best_schedule(self) -> list[Entry]: ...

    def run_round(self, moves: int) -> None:
        self.begin_round(self._affordable(moves))
        for stage, progress in self._run_stages(moves):
            self.report()
            self.end_stage(stage, progress)
        self.report(is_final=True)

    def report(self, is_final: bool = False) -> None:
        """Checking a large schedule takes time, so not each better one is offered."""
        context = self.context
        began = time.perf_counter()
        value = self.best_value_with_pins()
        is_news = value < (math.inf if context.value is None else context.value)
        if is_news and (is_final or began >= self._next_report or value == context.bound):
            if context.is_within_limit(schedule := self.best_schedule()):
                context.offer(schedule)
            self._next_report = began + (time.perf_counter() - began) / _REPORTING_SHARE

    def until_time_is_up(self, moves: int) -> Iterator[float]:
        """Makes these moves even if the best value is proved. Gives the progress between them."""
        context = self.context
        seconds = context.seconds_left
        done = 0
        while done < moves and not context.is_out_of_time:
            yield max(done / moves, 1 - context.seconds_left / seconds)
            done += self._move_for_a_slice(moves // self.stages + 1)

    def best_value_with_pins(self) -> float:
        free = self.context.free
        value = self.best_value()
        if free.data.objective.is_weighted_sum:
            return value + free.pinned_value
        return max(value, free.pinned_value) if free.data.judged[free.pinned.job].any() else value

    def _affordable(self, moves: int) -> int:
        """A round that would leave too little time for the next takes all that is left."""
        left = self.context.seconds_left / self.seconds_a_move
        return moves if 3 * moves < left else int(left) + 1

    def _run_stages(self, moves: int) -> Iterator[tuple[int, float]]:
        """After each stage, its moves and the progress. The last round goes by the clock."""
        context = self.context
        seconds = context.seconds_left
        is_last = self._affordable(moves) != moves
        done = 0
        progress = 0.0
        while progress < 1 and not context.is_over:
            stage = max(1, int(seconds / self.seconds_a_move if is_last else moves) // self.stages)
            self._move_in_slices(stage)
            done += stage
            by_moves = 0 if is_last else done / moves
            by_time = 1 - context.seconds_left / seconds if 0 < seconds < math.inf else 0
            progress = min(1.0, max(by_moves, by_time))
            yield stage, progress

    def _move_in_slices(self, moves: int) -> None:
        while moves and not self.context.is_over:
            moves -= self._move_for_a_slice(moves)

    def _move_for_a_slice(self, most: int) -> int:
        moves = min(most, max(1, int(_SLICE / self.seconds_a_move)))
        began = time.perf_counter()
        self.make_moves(moves)
        self.seconds_a_move = (time.perf_counter() - began) / (moves + 1)
        return moves


def cooled(hot: float, cold: float, progress: float) -> float:
    """Geometric cooling: hot · (cold / hot) ^ progress."""
    return float(hot * (cold / hot) ** progress)
