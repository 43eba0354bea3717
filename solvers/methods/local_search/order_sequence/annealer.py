"""Steers the annealing on the sequence of the orders."""

import heapq

import numpy as np

from solvers.methods.local_search.order_sequence.moves import anneal
from solvers.methods.local_search.order_sequence.queues import MOST_ORDERS
from solvers.methods.local_search.order_sequence.stages import jobs_by_order_and_stage
from solvers.methods.local_search.order_sequence.tables import build_line
from solvers.methods.local_search.rounds import Searcher, cooled
from solvers.model.features import GOALS, JOBS_ON_MACHINES, Feature, Scope
from solvers.model.problem import Objective
from solvers.model.schedule import Entry
from solvers.runtime.context import SolveContext
from solvers.runtime.subproblem import Subproblem
from solvers.runtime.units import Units
from solvers.support.arrays import Ints

_SCOPE = Scope(
    handles=(JOBS_ON_MACHINES - GOALS - {Feature.COUNTS, Feature.DOWNTIME, Feature.PINS})
    | {Feature.PRECEDENCE, Feature.SPEEDS}
    | {Objective.MAKESPAN, Objective.MAX_LATENESS, Objective.TOTAL_TARDINESS}
)

# The first and last temperatures, times the cost of a usual order's waiting for a usual step.
_FOR_A_LARGEST_VALUE = (0.8, 0.04)
_FOR_EACH_ORDER_OF_A_SUM = (0.04, 0.0015)  # since a move delays all those that follow
_AMBITION = 0.5  # usual steps by which the target lies below the best largest value
_ENOUGH = 500  # moves for each pair of orders, in a round. The finisher gets the rest.
_OWN_SHARE = 0.85  # of the time that is left, at most
_MOVES_FOR_ONE_TO_FINISH = 16


def fits(free: Subproblem) -> bool:
    data = free.data
    if not _SCOPE.covers(free.features) or not data.closed_seconds.is_empty:
        return False
    jobs = jobs_by_order_and_stage(data)
    if not 1 < len(jobs) <= MOST_ORDERS:
        return False
    return not (data.objective.needs_due and data.judged[jobs[:, :-1]].any())


class LineAnnealer(Searcher):
    stages = 100
    first_round = 10
    longest_round = 100_000
    seconds_a_move = 1e-5

    def __init__(self, context: SolveContext, random: np.random.Generator, finisher: Searcher) -> None:
        """`finisher` moves single operations, at the end of each round."""
        super().__init__(context, random)
        self._finisher = finisher
        self._jobs = jobs_by_order_and_stage(context.data)

    def run_round(self, moves: int) -> None:
        own = min(moves, _ENOUGH * len(self._jobs) ** 2)
        with self.context.for_at_most(_OWN_SHARE * self.context.seconds_left):
            super().run_round(own)
        if not self.context.is_over:
            self._finisher.run_round(moves - own + own // _MOVES_FOR_ONE_TO_FINISH + 1)

    def begin_round(self, moves: int) -> None:
        free = self.context.free
        jobs = self._jobs
        placed = free.units_of(self.context.schedule or ())
        start = placed.start[np.argsort(placed.job)]
        self._line = line = build_line(free, jobs, np.argsort(start[jobs[:, 0]], kind="stable"))
        self._state = line.state[0]
        self._state["random"] = self.random.integers(2**63)
        self._step_cost = free.data.duration.mean() * line.orders["weight"].mean()
        anneal(line, 0)
        self.end_stage(0, 0)

    def make_moves(self, moves: int) -> None:
        anneal(self._line, moves)

    def end_stage(self, moves: int, progress: float) -> None:
        state = self._state
        if self._line.is_sum:
            warmth = len(self._jobs) * cooled(*_FOR_EACH_ORDER_OF_A_SUM, progress)
        else:
            warmth = cooled(*_FOR_A_LARGEST_VALUE, progress)
            state["target"] = state["best_value"] - 1 - int(_AMBITION * self._step_cost)
        state["temperature"] = self._step_cost * warmth

    def best_value(self) -> float:
        return float(self._state["best_value"])

    def best_schedule(self) -> list[Entry]:
        data = self.context.data
        jobs = self._jobs
        end = self._line.best_ends.reshape(jobs.shape)
        start = end - data.duration[jobs]
        machine = np.zeros_like(jobs)
        for stage, job in enumerate(jobs[0]):
            machine[:, stage] = _shared_out(np.flatnonzero(data.may_run[job]), start[:, stage], end[:, stage])
        return self.context.free.schedule(Units(jobs.ravel(), machine.ravel(), start.ravel()))


def _shared_out(machines: Ints, start: Ints, end: Ints) -> Ints:
    """A machine for each of the steps of a stage."""
    chosen = np.zeros_like(start)
    free_from = [(0, machine) for machine in machines.tolist()]
    for step in np.argsort(start).tolist():
        chosen[step] = machine = free_from[0][1]
        heapq.heapreplace(free_from, (end[step], machine))
    return chosen
