"""The annealing that `acfs` has before and after the paper's algorithm."""

import numpy as np

from solvers.methods.local_search.lot_assignment import annealer
from solvers.methods.single_machine.acfs.fit import recognise
from solvers.runtime.context import SolveContext

_POLISH_SECONDS = 0.8  # at most, for 60 units
_POLISH_ROUNDS = 4
_MOVES = 20_000  # in a round, for each unit
_MOST_WORK = 400_000_000  # in a round: moves times units

prepare = annealer.prepare


def warm_start(context: SolveContext) -> None:
    """Where the lots are tight, the paper's assignment can take seconds to find any answer."""
    lots = annealer.LotAnnealer(context, np.random.default_rng(context.seed))
    lots.run_round(1 + _moves(context) // 100)
    if context.schedule is None:
        lots.run_round(1 + _moves(context) // 2)


def polish(context: SolveContext) -> None:
    lots = annealer.LotAnnealer(context, np.random.default_rng([context.seed, 1]))
    with context.for_at_most(_POLISH_SECONDS * max(1, context.free.count.sum() / 60)):
        for _ in range(_POLISH_ROUNDS):
            lots.run_round(_moves(context))


def _moves(context: SolveContext) -> int:
    lots = recognise(context.free)
    units = len(lots.job)
    assignments = len(lots.opens) ** min(units + 2, 60)
    return int(min(_MOVES * units, _MOST_WORK // units, assignments))
