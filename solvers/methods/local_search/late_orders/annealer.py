"""Steers the annealing on the paths to the late orders."""

import math

import numpy as np

from solvers.methods.local_search.late_orders.moves import anneal
from solvers.methods.local_search.late_orders.tables import build_shop
from solvers.methods.local_search.rounds import Searcher, cooled
from solvers.model.features import GOALS, JOBS_ON_MACHINES, Feature, Scope
from solvers.model.problem import Objective
from solvers.model.schedule import Entry
from solvers.runtime.subproblem import Subproblem
from solvers.runtime.units import Units

_SCOPE = Scope(
    handles=(JOBS_ON_MACHINES - GOALS - {Feature.COUNTS, Feature.DOWNTIME, Feature.PINS})
    | {Feature.PRECEDENCE, Feature.SPEEDS, Feature.CHANGEOVERS, Feature.MATERIALS, Feature.SUPPLIES}
    | {Objective.TOTAL_TARDINESS, Objective.TOTAL_COMPLETION}
)

# Temperatures are times the cost of a usual order's waiting for a usual operation.
_HOT = 2.0
_COOLING = 5  # the first temperature of a round, over its last
_MELTING = 1600  # moves an operation, that a round needs in order to start from 1
_SETTLING = 0.6  # the progress from which the search now and then goes back to its best
_RETURN_CHANCE = 0.15  # after each such stage


def fits(free: Subproblem) -> bool:
    data = free.data
    has_routes = len(data.links) > 0 and data.links.are_chains
    return _SCOPE.covers(free.features) and has_routes and data.closed_seconds.is_empty


class LateOrderAnnealer(Searcher):
    stages = 100
    first_round = 100
    longest_round = 100_000
    seconds_a_move = 2e-6

    def begin_round(self, moves: int) -> None:
        free = self.context.free
        self._start_from(free.units_of(self.context.schedule or ()))
        weights = self._shop.due_dates["weight"]
        step_cost = free.data.duration.mean() * weights.sum() / max(1, len(weights))
        self._hot = step_cost * min(_HOT, math.sqrt(moves / len(free.count) / _MELTING))
        self.end_stage(0, 0)

    def make_moves(self, moves: int) -> None:
        anneal(self._shop, moves)

    def end_stage(self, moves: int, progress: float) -> None:
        if progress > _SETTLING and self.random.random() < _RETURN_CHANCE:
            self._start_from(self._best_units())
        self._state["temperature"] = self._hot * cooled(1, 1 / _COOLING, progress)

    def best_value(self) -> float:
        return float(self._state["best_value"])

    def best_schedule(self) -> list[Entry]:
        return self.context.free.schedule(self._best_units())

    def _best_units(self) -> Units:
        machine = self._shop.best_machines
        job = np.arange(len(machine))
        return Units(job, machine, self._shop.best_ends - self.context.data.durations[job, machine])

    def _start_from(self, placed: Units) -> None:
        self._shop = build_shop(self.context.free, placed)
        self._state = self._shop.state[0]
        self._state["random"] = self.random.integers(2**63)
        anneal(self._shop, 1)
