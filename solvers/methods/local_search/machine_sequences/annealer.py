"""Steers the annealing on the lanes."""

import math

import numpy as np

from solvers.methods.local_search.annealing import Pace, Reporter
from solvers.methods.local_search.machine_sequences.moves import anneal
from solvers.methods.local_search.machine_sequences.tables import build_lanes, orders
from solvers.runtime.context import SolveContext
from solvers.runtime.subproblem import Units

_STAGES = 300
# Temperatures, times the cost of a usual unit's waiting for another. Each round draws one to start from.
_HOT, _COLD = (0.3, 1.0), 0.02
_MELTING = 10  # moves a pair of units, that a round needs in order to start from 1
_CLOSING = 0.8  # the progress from which any shortage raises all fines


class LaneAnnealer:
    first_round, longest_round = 300, 100_000  # moves a unit

    def __init__(self, context: SolveContext, reporter: Reporter, random: np.random.Generator) -> None:
        self._context, self._reporter, self._random = context, reporter, random
        self._pace = Pace(context, seconds_a_move=1e-6)

    def cool(self, moves: int) -> None:
        """One round, from the run's best schedule."""
        context = self._context
        lanes = build_lanes(context.free, context.free.units_of(context.schedule or ()))
        state, periods, units = lanes.state[0], lanes.periods, lanes.units[: len(lanes.best)]
        state["random"] = self._random.integers(2**63)
        step_cost = units["duration"].mean() * units["weight"].mean() + 0.15 * units["fee"].mean()
        # A large plan cannot afford to melt, to run far short, or to shift long chains at each move.
        hot = min(self._random.choice(_HOT), math.sqrt(self._pace.affordable(moves) / _MELTING) / len(units))
        periods["fine"] *= max(1, len(units) / 200)
        state["even_share"] = 1 - min(0.5, 50 * len(context.free.blocked) / len(units))
        state["temperature"], first_fines = step_cost * hot, periods["fine"].copy()

        def best() -> Units:
            return Units(units["job"], lanes.best[:, 1], lanes.best[:, 0])

        for _, progress in self._pace.round(moves, _STAGES, lambda batch: anneal(lanes, batch)):
            self._reporter.report(state["best_value"], best)
            state["temperature"] = step_cost * hot * (_COLD / hot) ** progress
            if state["short"]:
                periods["fine"] *= np.where(periods["spare"] < 0, 1.07, 1) * (
                    1.2 if progress > _CLOSING else 1
                )
            else:
                periods["fine"] *= 0.9
            periods["fine"] = periods["fine"].clip(1e-5 * first_fines, 1e6 * first_fines)
            state["fines"] = periods["fine"] @ np.maximum(0, -periods["spare"])
            lanes.orders[:] = orders(lanes.units)
        self._reporter.report(state["best_value"], best, force=True)
