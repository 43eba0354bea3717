"""Steers the tabu search."""

import os

import numpy as np

from solvers.methods.local_search.annealing import Annealer
from solvers.methods.local_search.critical_paths.graph import build_graph
from solvers.methods.local_search.critical_paths.tabu import search
from solvers.model.schedule import Entry
from solvers.runtime.units import Units

def P(name, default):
    return float(os.environ.get(name, default))


class PathSearcher(Annealer):
    stages = 10
    first_round = 10
    longest_round = int(P("LONG", 200))
    seconds_a_move = 1e-4

    def begin_round(self, moves: int) -> None:
        free = self.context.free
        self._graph = build_graph(free, free.units_of(self.context.schedule or ()))
        self._state = state = self._graph.state[0]
        state["random"] = self.random.integers(2**63)
        state["least_tenure"] = P("TL", 3)
        state["most_tenure"] = P("TH", 10)

    def make_moves(self, moves: int) -> None:
        search(self._graph, moves)

    def end_stage(self, moves: int, progress: float) -> None:
        pass

    def best_value(self) -> float:
        return float(self._state["best_value"])

    def best_schedule(self) -> list[Entry]:
        start, machine = self._graph.best.T
        return self.context.free.schedule(Units(np.arange(len(start)), machine, start))
