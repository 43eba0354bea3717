"""Steers the annealing on the machines' sequences."""

import math

import numpy as np

from solvers.methods.local_search.machine_sequences.moves import anneal
from solvers.methods.local_search.machine_sequences.tables import build_sequences, orders
from solvers.methods.local_search.rounds import Searcher, cooled
from solvers.model.schedule import Entry
from solvers.runtime.units import Units

# Temperatures, times the cost of a usual unit's waiting for another. Each round draws one to start from.
_HOT = (0.3, 1.0)
_COLD = 0.02
_COLD_WITH_CHANGEOVERS = 0.08  # a changeover holds up all that follow, so the schedule sets sooner
_BLOCK_SHARE = 0.35
_MELTING = 10  # moves a pair of units, that a round needs in order to start from 1
_CLOSING = 0.8  # the progress from which any shortage raises all penalties


class SequenceAnnealer(Searcher):
    stages = 300
    first_round = 300
    longest_round = 100_000
    seconds_a_move = 1e-6

    def begin_round(self, moves: int) -> None:
        free = self.context.free
        self._sequences = sequences = build_sequences(free, free.units_of(self.context.schedule or ()))
        self._state = state = sequences.state[0]
        self._units = units = sequences.units[: len(sequences.best)]
        self._step_cost = (
            units["duration"].mean() * units["weight"].mean() + 0.15 * units["tardy_cost"].mean()
        )
        # A large plan cannot afford to melt, to run far short, or to shift long chains at each move.
        self._hot = min(self.random.choice(_HOT), math.sqrt(moves / _MELTING) / len(units))
        self._cold = _COLD
        if free.data.changeovers.has_any.any():
            state["block_share"] = _BLOCK_SHARE
            self._hot *= 1.5
            self._cold = min(self._hot, _COLD_WITH_CHANGEOVERS)
        sequences.periods["penalty"] *= max(1, len(units) / 200)
        state["even_share"] = 1 - min(0.5, 50 * len(free.blocked) / len(units))
        state["random"] = self.random.integers(2**63)
        state["temperature"] = self._step_cost * self._hot
        self._first_penalties = sequences.periods["penalty"].copy()

    def make_moves(self, moves: int) -> None:
        anneal(self._sequences, moves)

    def end_stage(self, moves: int, progress: float) -> None:
        state = self._state
        periods = self._sequences.periods
        state["temperature"] = self._step_cost * cooled(self._hot, self._cold, progress)
        if state["short"]:
            periods["penalty"] *= np.where(periods["spare"] < 0, 1.07, 1) * (
                1.2 if progress > _CLOSING else 1
            )
        else:
            periods["penalty"] *= 0.9
        periods["penalty"] = periods["penalty"].clip(
            1e-5 * self._first_penalties, 1e6 * self._first_penalties
        )
        state["penalties"] = periods["penalty"] @ np.maximum(0, -periods["spare"])
        self._sequences.orders[:] = orders(self._sequences.units)

    def best_value(self) -> float:
        return float(self._state["best_value"])

    def best_schedule(self) -> list[Entry]:
        start, machine = self._sequences.best.T
        return self.context.free.schedule(Units(self._units["job"], machine, start))
