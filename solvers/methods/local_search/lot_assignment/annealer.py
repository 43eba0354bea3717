"""Steers the annealing on the assignment. `search` uses it too, on the plans that it fits."""

import math
from functools import cache

import numpy as np

from solvers.methods.local_search.lot_assignment.moves import improve
from solvers.methods.local_search.rounds import Searcher, cooled
from solvers.methods.single_machine.acfs.chains import Assignment
from solvers.methods.single_machine.acfs.fit import recognise, sample
from solvers.methods.single_machine.recognisers.single_machine import recognises
from solvers.model.schedule import Entry
from solvers.runtime.context import SolveContext
from solvers.support.arrays import FOREVER

_HOT = 0.6  # times the distance between lots
_COLD = 0.04


@cache
def prepare() -> None:
    LotAnnealer(sample(), np.random.default_rng()).run_round(1)


fits = recognises(recognise)


class LotAnnealer(Searcher):
    stages = 200
    first_round = 500
    longest_round = 64_000
    seconds_a_move = 1e-5

    def __init__(self, context: SolveContext, random: np.random.Generator) -> None:
        super().__init__(context, random)
        self._lots = lots = recognise(context.free)
        self._plan = Assignment.of(lots)
        self._plan.lot[:] = lots.distance().argmin(axis=1)
        self._state = self._plan.state[0]
        self._state["random"] = random.integers(2**63)
        self._usual_use = float(lots.use.mean())
        self._spacing = max(
            self._plan.duration, float(np.median(np.diff(lots.opens))) if len(lots.opens) > 1 else 0
        )

    def begin_round(self, moves: int) -> None:
        if (schedule := self.context.schedule) is not None:
            self._plan.lot[:] = self._lots.lot_of(schedule)
        self._state["temperature"] = _HOT * self._spacing
        self._state["penalty"] = 4 * self._spacing

    def make_moves(self, moves: int) -> None:
        improve(self._plan, moves, self._usual_use)

    def end_stage(self, moves: int, progress: float) -> None:
        """The penalty keeps the walk feasible for about one move in a hundred."""
        state = self._state
        state["temperature"] = self._spacing * cooled(_HOT, _COLD, progress)
        factor = 1.1 if state["feasible_moves"] < 0.01 * moves else 0.95
        state["penalty"] = min(state["penalty"] * factor, 1e4 * self._spacing)
        state["feasible_moves"] = 0

    def best_value(self) -> float:
        cost = int(self._state["best_cost"])
        return cost * int(self._lots.weight[0]) if cost < FOREVER else math.inf

    def best_schedule(self) -> list[Entry]:
        starts = self._plan.starts(self._plan.best_lot)
        assert starts is not None
        return self._lots.entries(starts)
