"""Operations on arrays of whole numbers, and on sets of steps held as spans."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
# One row a span: its first step, and the step after its last.
Spans = NDArray[np.int64]

FOREVER = 2**60
NONE = -1  # where a table has no row to point to
NO_SPANS: Spans = np.empty((0, 2), np.int64)
ALL_STEPS: Spans = np.array([[-FOREVER, FOREVER]])


def ints(values: Iterable[int]) -> Ints:
    return np.fromiter(values, np.int64)


def first_of(found: Ints) -> int | None:
    return int(found[0]) if len(found) else None


def expand(counts: Ints) -> tuple[Ints, Ints]:
    """One row for each thing counted: whose it is, and its rank there. [2, 1] gives [0, 0, 1], [0, 1, 0]."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]


def ranges(firsts: Ints, ends: Ints) -> tuple[Ints, Ints]:
    """One row for each number of each range: whose it is, and the number."""
    owner, rank = expand(ends - firsts)
    return owner, firsts[owner] + rank


def rank_among_equals(rising: Ints) -> Ints:
    """Of sorted numbers. [4, 4, 7] gives [0, 1, 0]."""
    return np.arange(len(rising)) - np.searchsorted(rising, rising)


def sum_by(group: Ints, values: Ints, groups: int) -> Ints:
    """Exact, where `np.bincount` would go through floats."""
    totals = np.zeros(groups, np.int64)
    np.add.at(totals, group, values)
    return totals


def running_total(times: Ints, amounts: Ints) -> tuple[Ints, Ints]:
    """The distinct times in order, and the sum of the amounts up to each."""
    time, row = np.unique(times, return_inverse=True)
    return time, np.cumsum(sum_by(row, amounts, len(time)))


def least_from(numbers: Ints) -> Ints:
    """For each, the least of it and those after it."""
    return np.minimum.accumulate(numbers[::-1])[::-1]


def by_ratio(top: Ints, bottom: Ints) -> Ints:
    """The order of falling `top` / `bottom`. Exact: such ratios are equal or over 2⁻¹⁶⁰ apart."""
    keys = [-(above << 160) // below for above, below in zip(top.tolist(), bottom.tolist(), strict=True)]
    return ints(sorted(range(len(keys)), key=keys.__getitem__))


def components(size: int, one: Ints, other: Ints) -> Ints:
    """For each of `size` things, the first of all that these pairs join it to."""
    first = np.arange(size)
    while (first[one] != first[other]).any():
        lower = np.minimum(first[one], first[other])
        np.minimum.at(first, np.append(first[one], first[other]), np.append(lower, lower))
        while (first[first] != first).any():
            first = first[first]
    return first


def union(starts: Ints, ends: Ints) -> Spans:
    """The same steps as sorted spans that do not touch."""
    if not len(starts):
        return NO_SPANS
    order = np.argsort(starts)
    starts = starts[order]
    reach = np.maximum.accumulate(ends[order])
    gap = starts[1:] > reach[:-1]
    return np.column_stack((starts[np.append(True, gap)], reach[np.append(gap, True)]))


def joined(*parts: Spans) -> Spans:
    """The `union` of sets of spans, of which some may be empty or backwards."""
    spans = np.concatenate((NO_SPANS, *parts))
    spans = spans[spans[:, 0] < spans[:, 1]]
    return union(spans[:, 0], spans[:, 1])


def intersection(one: Spans, other: Spans) -> Spans:
    """Of the steps from 0 on."""
    return complement(np.concatenate((complement(one), complement(other))))


def complement(spans: Spans) -> Spans:
    """The steps from 0 on that lie in none of `spans`."""
    edges = np.concatenate(([0], joined(spans).ravel(), [FOREVER]))
    gaps = edges.clip(0, FOREVER).reshape(-1, 2)
    return gaps[gaps[:, 0] < gaps[:, 1]]


def first_fit(blocked: Spans, start: int, length: int, first: int = 0) -> int:
    """The earliest step from `start` on at which `length` steps lie in none of the sorted `blocked` spans.

    A caller that knows that the spans before row `first` have ended spares the search for them. Kernels
    compile this same function, so it keeps to what numba can do without allocating.
    """
    beyond = len(blocked)
    while first < beyond and blocked[first, 1] <= start:
        middle = (first + beyond) // 2
        if blocked[middle, 1] <= start:
            first = middle + 1
        else:
            beyond = middle
    while first < len(blocked) and blocked[first, 0] < start + length:
        start = blocked[first, 1]
        first += 1
    return start


def is_clear(blocked: Spans, starts: Ints, ends: Ints) -> Flags:
    """For each start, whether the steps from it to just before its end lie in none of the sorted spans."""
    following = np.searchsorted(blocked[:, 1], starts, side="right")
    clear: Flags = ends <= np.append(blocked[:, 0], FOREVER)[following]
    return clear
