"""Checks one guess after another, each lower than the last: the paper's Algorithm 4."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from solvers.methods.single_machine.guess_and_check import graph as graphs
from solvers.methods.single_machine.guess_and_check import paths, repair
from solvers.methods.single_machine.guess_and_check.graph import Graph
from solvers.methods.single_machine.guess_and_check.paths import Outcome, Trail
from solvers.methods.single_machine.recognisers.inventory import Inventory
from solvers.support.arrays import Floats, Ints
from solvers.support.deadline import Stopped


@dataclass(frozen=True)
class Effort:
    """The paper's figures."""

    iterations: int = 1000
    patience: int = 200  # iterations without a better bound
    visits: int = 100_000  # of a truncated search


class GuessChecker:
    def __init__(
        self, inventory: Inventory, is_over: Callable[[], bool], effort: Effort | None = None
    ) -> None:
        self._inventory = inventory
        self._is_over = is_over
        self._effort = effort or Effort()
        self._tick = int(np.gcd.reduce(inventory.duration))
        duration = inventory.duration // self._tick
        change = inventory.change
        times = np.arange(duration.sum() + 1)
        levels = np.arange(inventory.capacity + 1)
        stays_within = (levels + change[:, None] >= 0) & (levels + change[:, None] <= inventory.capacity)
        self.graph = Graph(
            duration,
            change,
            earliest=np.zeros_like(duration),
            initial=inventory.initial,
            final=inventory.final,
            price=np.zeros(len(duration)),
            arcs=np.repeat(stays_within[None], len(times), axis=0),
            has_arcs=times[:, None] + duration <= times[-1],
            cost_to=np.empty((len(times), len(levels))),
            cost_from=np.empty((len(times), len(levels))),
        )
        self._trail = Trail.of(self.graph, slots=2 ** min(len(duration), 21))
        self._table = np.empty((2**repair.WINDOW, len(repair.TABLE_COLUMNS)), np.int64)
        self.decided_by: Counter[str] = Counter()

    def order_within(self, makespan: int) -> Ints | None:
        """An order that ends by `makespan`, or None where there is none."""
        graph = self.graph
        inventory = self._inventory
        graph.earliest[:] = (-((makespan - inventory.duration.sum() - inventory.release) // self._tick)).clip(
            0
        )
        graph.has_arcs[np.arange(len(graph.has_arcs))[:, None] < graph.earliest] = False
        stage, order = self._iterate() or self._search_in_full()
        self.decided_by[stage] += 1
        return order

    def _iterate(self) -> tuple[str, Ints | None] | None:
        graph = self.graph
        direction = np.zeros_like(self.graph.price)
        best_length = -np.inf
        best_prices = graph.price.copy()
        best_at = 0
        least_violation = np.inf
        for iteration in range(self._effort.iterations):
            if (length := self._shortest_length()) > self._tolerance:
                return "prices", None
            if length > best_length:
                best_length = length
                best_prices = graph.price.copy()
                best_at = iteration
            visits = np.zeros_like(graph.duration)
            first_visit = np.full_like(graph.duration, len(graph.cost_to))
            graphs.follow_shortest_path(graph, visits, first_visit)
            order = np.argsort(first_visit, kind="stable")
            stage, violation = self._repair(order)
            if not violation:
                return stage, order
            self._trail.rewind()
            if answer := self._search("truncated search", self._effort.visits):
                return answer
            graphs.prune(graph, self._tolerance - graph.price.sum())
            least_violation = min(least_violation, violation)
            direction = _conjugate(direction, 1 - visits.astype(float))
            graph.price[:] += least_violation * direction / (direction @ direction)
            if iteration - best_at > self._effort.patience:
                break
        graph.price[:] = best_prices
        return None

    def _search_in_full(self) -> tuple[str, Ints | None]:
        self._shortest_length()
        self._trail.rewind()
        while not (answer := self._search("full search", Effort.visits)):
            if self._is_over():
                raise Stopped
        return answer

    def _search(self, stage: str, visits: int) -> tuple[str, Ints | None] | None:
        outcome = paths.search(self.graph, self._trail, self._tolerance, visits)
        if outcome == Outcome.UNDECIDED:
            return None
        return stage, self._trail.order() if outcome == Outcome.FOUND else None

    def _repair(self, order: Ints) -> tuple[str, int]:
        """Windows are laid in two ways in turn, so that jobs can cross their edges."""
        violation = repair.descend(self.graph, order)
        stage = "descent"
        rounds_in_vain = 0
        shift = 0
        while violation and rounds_in_vain < 2:
            left = repair.order_windows(self.graph, order, shift, self._table)
            rounds_in_vain = rounds_in_vain + 1 if left == violation else 0
            violation = left
            stage = "windows"
            shift = repair.WINDOW // 2 - shift
        return stage, violation

    def _shortest_length(self) -> float:
        """With the prices paid back, so that an order has length 0."""
        if self._is_over():
            raise Stopped
        graphs.find_costs(self.graph)
        return float(self.graph.cost_from[0, self.graph.initial] + self.graph.price.sum())

    @property
    def _tolerance(self) -> float:
        """Far more than floats can lose along a path."""
        return 1e-7 * (1 + float(np.abs(self.graph.price).sum()))


def _conjugate(direction: Floats, gradient: Floats) -> Floats:
    """The paper's step, after Tanaka and Fujikuma (2012): half way between the last one and the new."""
    mixed = gradient + direction * float(np.linalg.norm(gradient) / (np.linalg.norm(direction) or 1))
    return mixed if mixed @ mixed > 1e-6 else gradient
