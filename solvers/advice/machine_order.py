"""Which jobs have changed machine, or left their place in its order. Sliding in time is no move."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Collection, Iterator
from typing import NamedTuple

import numpy as np

from solvers.checker.placement import Placement
from solvers.support.arrays import NONE


class _Block(NamedTuple):
    """Units of one job with nothing between them. A pin stands alone."""

    job: int
    is_pinned: int
    units: int


def keeps_order(old: Placement, new: Placement, moved: Collection[int]) -> bool:
    """Whether the pins and the units of all other jobs come in `new` as they do in `old`."""
    for machine in old.data.machine_index.values():
        ahead = _blocks(new, machine)[::-1]
        for job, is_pinned, units in _blocks(old, machine):
            while units and (is_pinned or job not in moved):
                if not ahead:
                    return False
                block = ahead.pop()
                if (block.job, block.is_pinned) == (job, is_pinned):
                    if block.units > units:
                        ahead.append(block._replace(units=block.units - units))
                    units = max(0, units - block.units)
    return True


def reordered_jobs(old: Placement, new: Placement) -> set[int]:
    """Without these, the order is kept. No fewer would do, unless some job is in several pieces."""
    return {
        job
        for machine in old.data.machine_index.values()
        for job in _out_of_order(_blocks(old, machine), _blocks(new, machine))
    }


def _blocks(placement: Placement, machine: int) -> list[_Block]:
    entries = placement.on_machine(machine)
    if not len(entries):
        return []
    job = placement.job[entries]
    pinned = placement.pinned[entries]
    firsts = np.flatnonzero(np.append(True, (np.diff(job) != 0) | (pinned[1:] + pinned[:-1] > 0)))
    rows = np.column_stack((job[firsts], pinned[firsts], np.add.reduceat(placement.count[entries], firsts)))
    return list(map(_Block._make, rows.tolist()))


def _out_of_order(old: list[_Block], new: list[_Block]) -> Iterator[int]:
    place_of = {label: place for place, label in enumerate(_labels(new))}
    places = [place_of.get(label, NONE) for label in _labels(old)]
    kept = [at for at, place in enumerate(places) if place != NONE and new[place].units >= old[at].units]
    staying = {kept[at] for at in _longest_rise([places[at] for at in kept])}
    return (block.job for at, block in enumerate(old) if at not in staying and not block.is_pinned)


def _labels(blocks: list[_Block]) -> Iterator[tuple[int, int, int]]:
    """What makes a block the same in both orders: the pins before it, its job, and its turn in that job."""
    pins = 0
    turns = Counter[tuple[int, int]]()
    for block in blocks:
        pins += block.is_pinned
        turns[pins, block.job] += 1
        yield pins, block.job, turns[pins, block.job]


def _longest_rise(numbers: list[int]) -> list[int]:
    """The positions of a longest increasing subsequence, by patience sorting."""
    tops: list[int] = []
    before = []
    for at, number in enumerate(numbers):
        pile = bisect_left(tops, number, key=numbers.__getitem__)
        before.append(tops[pile - 1] if pile else NONE)
        tops[pile : pile + 1] = [at]
    rise = tops[-1:]
    while rise and before[rise[-1]] != NONE:
        rise.append(before[rise[-1]])
    return rise
