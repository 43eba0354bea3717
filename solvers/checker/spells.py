"""The spells in which a stock is out of its limits.

One violation covers a whole spell. Further spells that the same run sets off join it, so that a million
units still give a short list.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from solvers.checker.placement import Placement
from solvers.checker.stock import Movements, Trace
from solvers.support.arrays import Flags, Ints


@dataclass(frozen=True)
class Spell:
    first: int  # row of the trace
    after: int  # the row after its last
    entries: tuple[int, ...]  # those that move the stock the wrong way, in order of time
    jobs: tuple[str, ...]


def spells(
    placement: Placement, stock: Trace, is_troubled: Flags, is_carried_over: Flags, culprits: Movements
) -> Iterator[Spell]:
    """The flags are by row: the stock is out of its limits, and has been ever since the row before."""
    if not is_troubled.any():
        return
    begins = is_troubled & ~is_carried_over
    ends = is_troubled & np.append(~is_carried_over[1:], True)
    firsts = np.flatnonzero(begins)
    afters = np.flatnonzero(ends) + 1

    entry, row = _in_trouble(stock, is_troubled, culprits)
    spell = (np.cumsum(begins) - 1)[row]
    leader = _leaders(len(firsts), spell[begins[row]], entry[begins[row]])

    members: dict[int, list[int]] = {each: [] for each in np.unique(leader).tolist()}
    _, first_mentions = np.unique(leader[spell] * len(placement) + entry, return_index=True)
    for position in np.sort(first_mentions):
        members[int(leader[spell[position]])].append(int(entry[position]))
    for each, entries in members.items():
        jobs = tuple(dict.fromkeys(map(placement.name, entries)))
        yield Spell(int(firsts[each]), int(afters[each]), tuple(entries), jobs)


def _in_trouble(stock: Trace, is_troubled: Flags, movements: Movements) -> tuple[Ints, Ints]:
    """The entry and the row of each movement that falls in a spell, in order of time."""
    order = np.argsort(movements.time, kind="stable")
    row = np.searchsorted(stock.time, movements.time[order])
    return movements.entry[order][is_troubled[row]], row[is_troubled[row]]


def _leaders(count: int, spell: Ints, set_off_by: Ints) -> Ints:
    """For each spell, the first that the same entry sets off. One that no entry sets off, as when a delivery
    overflows, stands alone."""
    cause = -1 - np.arange(count)
    cause[spell] = set_off_by
    _, first, group = np.unique(cause, return_index=True, return_inverse=True)
    return first[group]
