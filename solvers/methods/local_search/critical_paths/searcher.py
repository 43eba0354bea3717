"""Steers the tabu search."""

import numpy as np

from solvers.methods.local_search.critical_paths.graph import build_graph
from solvers.methods.local_search.critical_paths.tabu import search
from solvers.methods.local_search.rounds import Searcher
from solvers.model.schedule import Entry
from solvers.runtime.units import Units

_LEAST_TENURE = 4  # moves for which one may not be undone
_MOST_TENURES = (10, 14, 24)
_THRIFTS = (0, 0.5)
_THRIFT_WITHOUT_ROUTES = 1.5


class PathSearcher(Searcher):
    stages = 10
    first_round = 10
    longest_round = 400
    seconds_a_move = 1e-4

    def begin_round(self, moves: int) -> None:
        free = self.context.free
        self._graph = build_graph(free, free.units_of(self.context.schedule or ()))
        self._state = state = self._graph.state[0]
        state["random"] = self.random.integers(2**63)
        # With no routes, a machine's load is all that counts, and work saved on one makes room for the rest.
        state["thrift"] = self.random.choice(_THRIFTS) if len(free.data.links) else _THRIFT_WITHOUT_ROUTES
        state["least_tenure"] = _LEAST_TENURE
        state["most_tenure"] = self.random.choice(_MOST_TENURES)

    def make_moves(self, moves: int) -> None:
        search(self._graph, moves)

    def best_value(self) -> float:
        return float(self._state["best_value"])

    def best_schedule(self) -> list[Entry]:
        start, machine = self._graph.best.T
        return self.context.free.schedule(Units(np.arange(len(start)), machine, start))
