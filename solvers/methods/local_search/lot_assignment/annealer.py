"""Steers the annealing on the assignment. `search` uses it too, on the plans that it fits."""

from functools import cache

import numpy as np

from solvers.methods.local_search.annealing import Pace
from solvers.methods.local_search.lot_assignment.moves import improve
from solvers.methods.single_machine.acfs.chains import Assignment
from solvers.methods.single_machine.acfs.fit import recognise, sample
from solvers.methods.single_machine.recognisers.single_machine import recognises
from solvers.runtime.context import SolveContext

_STAGES = 200
_HOT, _COLD = 0.6, 0.04  # times the distance between lots


@cache
def prepare() -> None:
    LotAnnealer(sample(), np.random.default_rng()).cool(1)


fits = recognises(recognise)


class LotAnnealer:
    first_round, longest_round = 500, 64_000  # moves a unit

    def __init__(self, context: SolveContext, random: np.random.Generator) -> None:
        self._context, self._lots = context, recognise(context.free)
        self._plan, self._pace = Assignment.of(self._lots), Pace(context, seconds_a_move=1e-5)
        self._plan.state["random"] = random.integers(2**63)
        self._plan.lot[:] = self._lots.distance().argmin(axis=1)

    def cool(self, moves: int) -> None:
        """One round, from the run's best schedule."""
        context, lots, plan, state = self._context, self._lots, self._plan, self._plan.state[0]
        if (schedule := context.schedule) is not None:
            plan.lot[:] = lots.lot_of(schedule)
        spacing = max(plan.duration, float(np.median(np.diff(lots.opens))) if len(lots.opens) > 1 else 0)
        state["temperature"], state["price"] = _HOT * spacing, 4 * spacing
        portion, offered = float(lots.use.mean()), state["best_cost"]
        for stage, progress in self._pace.round(moves, _STAGES, lambda batch: improve(plan, batch, portion)):
            state["temperature"] = _HOT * spacing * (_COLD / _HOT) ** progress
            price = state["price"] * (1.1 if state["feasible_moves"] < 0.01 * stage else 0.95)
            state["price"], state["feasible_moves"] = min(price, 1e4 * spacing), 0
            if state["best_cost"] < offered and (starts := plan.starts(plan.best_lot)) is not None:
                offered = state["best_cost"]
                context.offer(lots.entries(starts))
