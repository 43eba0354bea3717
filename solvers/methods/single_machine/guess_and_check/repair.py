"""Mends an order that starts jobs too early or breaks the stock's limits (the paper's Algorithm 3)."""

from solvers.methods.single_machine.guess_and_check.graph import Graph
from solvers.support.arrays import FOREVER, Ints
from solvers.support.kernels import inlined, kernel

WINDOW = 10  # jobs that are ordered exactly at a time
_REACH = 25  # places that the descent moves a job, at most

_SWAP, _FIRST_TO_END, _LAST_TO_FRONT, _KEEP = range(4)
_COST, _TIME, _LEVEL, _PLACE, _UNIT = TABLE_COLUMNS = range(5)


@kernel
def descend(graph: Graph, order: Ints) -> int:
    """Make the best swap or shift until none helps. Returns the violation that is left."""
    while True:
        best_gain = 0
        best_move = (0, 0, 0)
        time = 0
        level = graph.initial
        for first in range(len(order) - 1):
            for last in range(first + 1, min(len(order), first + _REACH)):
                now = _stretch_violation(graph, order, first, last, _KEEP, time, level)
                for kind in range(_KEEP if now else 0):
                    gain = now - _stretch_violation(graph, order, first, last, kind, time, level)
                    if gain > best_gain:
                        best_gain = gain
                        best_move = (first, last, kind)
            time = time + graph.duration[order[first]]
            level = level + graph.change[order[first]]
        if not best_gain:
            return _stretch_violation(graph, order, 0, len(order) - 1, _KEEP, 0, graph.initial)
        first, last, kind = best_move
        if kind == _SWAP:
            order[first], order[last] = order[last], order[first]
        for step in range(0 if kind == _SWAP else last - first):
            at = first + step if kind == _FIRST_TO_END else last - 1 - step
            order[at], order[at + 1] = order[at + 1], order[at]


@kernel
def order_windows(graph: Graph, order: Ints, shift: int, table: Ints) -> int:
    """Order each window exactly by the recursion (15). `table` has a row for each set of its jobs."""
    time = 0
    level = graph.initial
    first = 0
    while first < len(order):
        size = min(len(order) - first, shift if shift and not first else WINDOW)
        table[0, _COST] = 0
        table[0, _TIME] = time
        table[0, _LEVEL] = level
        for members in range(1, 1 << size):
            row = table[members]
            row[_COST] = FOREVER
            for place in range(size):
                if members >> place & 1:
                    unit = order[first + place]
                    before = table[members ^ 1 << place]
                    row[_TIME] = before[_TIME] + graph.duration[unit]
                    row[_LEVEL] = before[_LEVEL] + graph.change[unit]
                    cost = before[_COST] + _violation(graph, unit, before[_TIME], row[_LEVEL])
                    if cost <= row[_COST]:
                        row[_COST] = cost
                        row[_PLACE] = place
                        row[_UNIT] = unit
        members = (1 << size) - 1
        time = table[members, _TIME]
        level = table[members, _LEVEL]
        for place in range(size - 1, -1, -1):
            order[first + place] = table[members, _UNIT]
            members ^= 1 << table[members, _PLACE]
        first += size
    return _stretch_violation(graph, order, 0, len(order) - 1, _KEEP, 0, graph.initial)


@inlined
def _violation(graph: Graph, unit: int, start: int, level_after: int) -> int:
    capacity = graph.cost_to.shape[1] - 1
    return int(max(0, graph.earliest[unit] - start) + max(0, level_after - capacity, -level_after))


@inlined
def _stretch_violation(
    graph: Graph, order: Ints, first: int, last: int, kind: int, time: int, level: int
) -> int:
    """Of the places `first` to `last`, as they would be after a move of this kind."""
    total = 0
    for place in range(first, last + 1):
        source = place
        if kind == _SWAP:
            source = last if place == first else first if place == last else place
        elif kind == _FIRST_TO_END:
            source = first if place == last else place + 1
        elif kind == _LAST_TO_FRONT:
            source = last if place == first else place - 1
        unit = order[source]
        level += graph.change[unit]
        total += _violation(graph, unit, time, level)
        time += graph.duration[unit]
    return total
