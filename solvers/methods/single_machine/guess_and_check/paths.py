"""Depth-first search for a path that takes each job once, from the last vertex back to the first."""

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from solvers.methods.single_machine.guess_and_check.graph import Graph
from solvers.support.arrays import Flags, Ints
from solvers.support.kernels import inlined, number_kernel

_WORD = 62  # units to a word of a set


class Outcome(IntEnum):
    FOUND = 0
    NONE = 1
    UNDECIDED = 2


class Trail(NamedTuple):
    """Where a search stands, so that it can go on later. Units come in order of release."""

    depth: Ints  # one number
    tried: Ints  # by depth, the unit that is taken there; the order is this, backwards
    is_taken: Flags
    taken: Ints  # the same, as a set
    twin: Ints  # the next unit with the same duration and change, or else the unit itself
    salt: Ints  # a random number a unit, for hashing
    dead_sets: Ints  # one slot a hash; a newcomer replaces what is there

    @classmethod
    def of(cls, graph: Graph, slots: int) -> "Trail":
        units = len(graph.duration)
        kinds = list(zip(graph.duration.tolist(), graph.change.tolist(), strict=True))
        twin = [
            next((n for n in range(unit + 1, units) if kinds[n] == kinds[unit]), unit)
            for unit in range(units)
        ]
        words = -(-units // _WORD)
        salt = np.random.default_rng(0).integers(slots, size=units)
        depth, tried, taken = (np.zeros(size, np.int64) for size in (1, units + 1, words))
        return cls(
            depth,
            tried,
            np.zeros(units, bool),
            taken,
            np.array(twin),
            salt,
            np.zeros((slots, words), np.int64),
        )

    def rewind(self) -> None:
        self.depth[0], self.tried[0], self.is_taken[:], self.taken[:] = 0, len(self.is_taken), False, 0

    def order(self) -> Ints:
        return self.tried[-2::-1].copy()


@number_kernel
def search(graph: Graph, trail: Trail, tolerance: float, visits: int) -> Outcome:
    units = len(graph.duration)
    depth = trail.depth[0]
    time = len(graph.cost_to) - 1
    level = graph.final
    slot = 0
    unpaid = 0.0
    for unit in range(units):
        if trail.is_taken[unit]:
            time = time - graph.duration[unit]
            level = level - graph.change[unit]
            slot = slot ^ trail.salt[unit]
        else:
            unpaid += graph.price[unit]
    for _ in range(visits):
        unit = _next_unit(graph, trail, trail.tried[depth] - 1, time, level, tolerance - unpaid, slot)
        if unit >= 0:
            trail.tried[depth] = unit
            trail.tried[depth + 1] = units
            depth = depth + 1
            sign = 1
            if depth == units:
                return Outcome.FOUND
        elif depth == 0:
            return Outcome.NONE
        else:
            for word in range(len(trail.taken)):
                trail.dead_sets[slot, word] = trail.taken[word]
            depth = depth - 1
            sign = -1
            unit = trail.tried[depth]
        trail.is_taken[unit] = sign > 0
        trail.taken[unit // _WORD] ^= 1 << unit % _WORD
        time = time - sign * graph.duration[unit]
        level = level - sign * graph.change[unit]
        slot = slot ^ trail.salt[unit]
        unpaid = unpaid - sign * graph.price[unit]
    trail.depth[0] = depth
    return Outcome.UNDECIDED


@inlined
def _next_unit(
    graph: Graph, trail: Trail, highest: int, time: int, level: int, most_cost: float, slot: int
) -> int:
    """The next unit that may end at this vertex, or -1."""
    # A unit that goes last takes its time from all that are released after it.
    slack = time
    work = 0
    for unit in range(len(graph.duration) - 1, -1, -1):
        if trail.is_taken[unit]:
            continue
        duration = graph.duration[unit]
        before = level - graph.change[unit]
        if (
            unit <= highest
            and duration <= slack
            # Of two alike, the one released later may as well run later.
            and (trail.twin[unit] == unit or trail.is_taken[trail.twin[unit]])
            and 0 <= before < graph.cost_to.shape[1]
            and graph.has_arcs[time - duration, unit]
            and graph.arcs[time - duration, unit, before]
            and graph.cost_to[time - duration, before] - graph.price[unit] <= most_cost
            and not _is_dead(trail, slot ^ trail.salt[unit], unit)
        ):
            return unit
        work += duration
        slack = min(slack, time - work - graph.earliest[unit])
    return -1


@inlined
def _is_dead(trail: Trail, slot: int, added: int) -> bool:
    for word in range(len(trail.taken)):
        if trail.dead_sets[slot, word] != trail.taken[word] | (word == added // _WORD) << added % _WORD:
            return False
    return True
