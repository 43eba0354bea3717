"""Which jobs have changed machine, or left their place in its order. Sliding in time is no move."""

from bisect import bisect_left
from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from solvers.checker.placement import Placement
from solvers.support.arrays import NONE, Ints, rank_among_equals


class _Blocks(NamedTuple):
    """A machine's work in order. A block is units of one job with nothing between them, or one pin."""

    job: Ints
    is_pinned: Ints
    units: Ints

    def rows(self) -> list[list[int]]:
        rows: list[list[int]] = np.column_stack(self).tolist()
        return rows


def keeps_order(old: Placement, new: Placement, moved: Collection[int]) -> bool:
    """Whether the pins and the units of all other jobs come in `new` as they do in `old`."""
    for machine in old.data.machine_index.values():
        ahead = _blocks(new, machine).rows()[::-1]
        for job, is_pinned, units in _blocks(old, machine).rows():
            while units and (is_pinned or job not in moved):
                if not ahead:
                    return False
                new_job, is_new_pinned, new_units = ahead.pop()
                if (new_job, is_new_pinned) == (job, is_pinned):
                    if new_units > units:
                        ahead.append([job, is_pinned, new_units - units])
                    units = max(0, units - new_units)
    return True


def resequenced_jobs(old: Placement, new: Placement) -> set[int]:
    """Without these, the order is kept. No fewer would do, unless some job is in several pieces."""
    return {
        job
        for machine in old.data.machine_index.values()
        for job in _out_of_order(_blocks(old, machine), _blocks(new, machine)).tolist()
    }


def _blocks(placement: Placement, machine: int) -> _Blocks:
    entries = placement.on_machine(machine)
    job = placement.job[entries]
    pinned = placement.pinned[entries]
    is_first = np.ones(len(entries), bool)
    is_first[1:] = (np.diff(job) != 0) | (pinned[1:] + pinned[:-1] > 0)
    firsts = np.flatnonzero(is_first)
    return _Blocks(job[firsts], pinned[firsts], np.add.reduceat(placement.count[entries], firsts))


def _out_of_order(old: _Blocks, new: _Blocks) -> Ints:
    before, after = _same_blocks(old, new)
    is_whole = new.units[after] >= old.units[before]
    staying = before[is_whole][_longest_rise(after[is_whole].tolist())]
    has_moved = old.is_pinned == 0
    has_moved[staying] = False
    jobs: Ints = old.job[has_moved]
    return jobs


def _same_blocks(old: _Blocks, new: _Blocks) -> tuple[Ints, Ints]:
    """The positions in both of the blocks that agree in the pins before them, their job and their turn."""
    old_keys, new_keys = ((np.cumsum(blocks.is_pinned) << 32) + blocks.job for blocks in (old, new))
    old_order, new_order = (np.argsort(keys, kind="stable") for keys in (old_keys, new_keys))
    old_keys, new_keys = old_keys[old_order], new_keys[new_order]
    turn = rank_among_equals(old_keys)
    match = np.searchsorted(new_keys, old_keys) + turn
    is_matched = match < np.searchsorted(new_keys, old_keys, side="right")
    place = np.full(len(old_keys), NONE)
    place[old_order[is_matched]] = new_order[match[is_matched]]
    matched = np.flatnonzero(place != NONE)
    return matched, place[matched]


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
