"""The graph of a guess, and its shortest paths when an arc costs minus its job's price.

A vertex is a time, counted in work done, and a stock level. Every order has the same cost, minus the
sum of the prices. So a vertex or arc through which each path costs more is in no order.
"""

import math
from typing import NamedTuple

from solvers.support.arrays import Flags, Floats, Ints
from solvers.support.kernels import inlined, number_kernel


class Graph(NamedTuple):
    duration: Ints
    change: Ints
    earliest: Ints  # the least work before each unit, under the present guess
    initial: int
    final: int
    price: Floats
    arcs: Flags  # by time, unit and level
    has_arcs: Flags  # by time and unit
    cost_to: Floats  # by time and level, from the first vertex
    cost_from: Floats  # to the last vertex


@number_kernel
def find_costs(graph: Graph) -> None:
    """The paper's recursion (14), in both directions."""
    times, levels = graph.cost_to.shape
    for time in range(times):
        for level in range(levels):
            graph.cost_to[time, level] = graph.cost_from[time, level] = math.inf
    graph.cost_to[0, graph.initial] = graph.cost_from[times - 1, graph.final] = 0.0
    for early in range(times):
        late = times - 1 - early
        for unit in range(len(graph.duration)):
            duration = graph.duration[unit]
            change = graph.change[unit]
            price = graph.price[unit]
            low, high = max(0, -change), min(levels, levels - change)
            if graph.has_arcs[early, unit]:
                here = graph.cost_to[early, low:high]
                there = graph.cost_to[early + duration, low + change :]
                _relax(graph.arcs[early, unit, low:high], here, there, price)
            if graph.has_arcs[late, unit]:
                here = graph.cost_from[late + duration, low + change :]
                there = graph.cost_from[late, low:high]
                _relax(graph.arcs[late, unit, low:high], here, there, price)


@inlined
def _relax(arcs: Flags, source: Floats, target: Floats, price: float) -> None:
    for level in range(len(arcs)):
        cost = source[level] - price if arcs[level] else math.inf
        target[level] = cost if cost < target[level] else target[level]


@number_kernel
def prune(graph: Graph, most_cost: float) -> None:
    """Remove the arcs through which every path costs more than `most_cost`."""
    times, levels = graph.cost_to.shape
    for time in range(times):
        for unit in range(len(graph.duration)):
            if not graph.has_arcs[time, unit]:
                continue
            change = graph.change[unit]
            limit = most_cost + graph.price[unit]
            kept = False
            low, high = max(0, -change), min(levels, levels - change)
            arcs = graph.arcs[time, unit, low:high]
            before = graph.cost_to[time, low:high]
            after = graph.cost_from[time + graph.duration[unit], low + change :]
            for level in range(len(arcs)):
                arcs[level] &= before[level] + after[level] <= limit
                kept |= arcs[level]
            graph.has_arcs[time, unit] = kept


@number_kernel
def follow_shortest_path(graph: Graph, visits: Ints, first_visit: Ints) -> None:
    """Count how often the path takes each unit, and note when it first does. Among equal arcs it
    prefers a unit that it has taken less often."""
    time = 0
    level = graph.initial
    while time < len(graph.cost_to) - 1:
        best = 0
        best_cost = math.inf
        for unit in range(len(graph.duration)):
            if graph.has_arcs[time, unit] and graph.arcs[time, unit, level]:
                onward = graph.cost_from[time + graph.duration[unit], level + graph.change[unit]]
                cost = onward - graph.price[unit]
                if cost < best_cost or (cost == best_cost and visits[unit] < visits[best]):
                    best = unit
                    best_cost = cost
        if not visits[best]:
            first_visit[best] = time
        visits[best] += 1
        time = time + graph.duration[best]
        level = level + graph.change[best]
