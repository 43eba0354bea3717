"""The patterns of one lot at given prices. Within a lot, units run in order of due date."""

from typing import NamedTuple

import numpy as np

from solvers.methods.single_machine.patterns.pool import Pool
from solvers.methods.single_machine.recognisers.lots import Lots
from solvers.support.arrays import Flags, Floats, Ints
from solvers.support.kernels import Table, inlined, number_kernel, record

_TOLERANCE = 1e-6
_MOST_PLACES = 1_500_000  # listed for one lot, which takes a tenth of a second
# One unit of a pattern and its start, and the net cost and the material left before it.
_PLACE = record("unit start left", "net")


class _Tables(NamedTuple):
    """Starts count from the lot's first step. A net cost is a unit's own, less the prices of its rows."""

    duration: int
    use: Ints
    cost: Ints  # by unit and start
    net: Floats
    is_like_next: Flags  # by start: a unit takes the same contested steps one step later
    rest: Floats  # the least net cost from a unit on, from a start on, and with so much material


class Offers:
    def __init__(self, lots: Lots) -> None:
        self._lots = lots
        self._duration = int(lots.duration[0])
        # A unit that starts late in one lot may run on into a later one.
        reach = np.minimum(lots.closes[:-1] + self._duration, lots.closes[1:] + 1)
        self._contested = np.concatenate([lots.opens[:0], *map(np.arange, lots.opens[1:], reach)])
        self.first_lot = len(lots.job)
        self.first_step = len(lots.job) + len(lots.opens)
        self.rows = self.first_step + len(self._contested)
        self._longest = min(len(lots.job), int((lots.closes - lots.opens).max()) // self._duration + 1)

    def near_best(self, lot: int, prices: Floats, margin: float, most: int) -> tuple[float, Pool, bool]:
        """The lot's least net cost, its patterns within `margin` of that, and whether that is all of them.

        It leaves out a pattern if one that is as cheap holds the same rows. The lot's own price is ignored.
        """
        lots = self._lots
        margin = margin + _TOLERANCE
        most = min(most, _MOST_PLACES // (self._longest + 1))
        starts = np.arange(lots.opens[lot], lots.closes[lot] + 1)
        takes = (self._contested >= starts[:, None]) & (self._contested < starts[:, None] + self._duration)
        cost = np.abs(starts - lots.on_time[:, None])
        net = cost - takes @ prices[self.first_step : self.rows] - prices[: self.first_lot, None]
        # A pattern is still one without any of its units, so each must be within the margin by itself.
        units = np.flatnonzero((net.min(axis=1) <= margin) & (lots.use <= lots.quantity[lot]))
        is_like_next = np.append(~np.diff(takes, axis=0).any(axis=1), False)
        rest = np.zeros((len(units) + 1, len(starts) + 1, lots.quantity[lot] + 1))
        tables = _Tables(self._duration, lots.use[units], cost[units], net[units], is_like_next, rest)
        _tabulate(tables)

        least = float(rest[0, 0, -1])
        listed = np.empty((most, self._longest + 1, 2), np.int64)
        size = _list(tables, least + margin, np.zeros(self._longest + 1, _PLACE), listed)
        unit, start = listed[:size, :-1].transpose(2, 0, 1)
        pattern, place = np.nonzero(unit >= 0)
        holds = np.zeros((self.rows, size), bool)
        own_cost = np.zeros(unit.shape, np.int64)
        holds[units[unit[pattern, place]], pattern] = holds[self.first_lot + lot] = True
        own_cost[pattern, place] = tables.cost[unit[pattern, place], start[pattern, place]]
        for step in np.flatnonzero(takes.any(axis=0)):
            holds[self.first_step + step] = (takes[start, step] & (unit >= 0)).any(axis=1)
        return least, Pool(own_cost.sum(axis=1), holds, starts[start]).distinct(), size < most


@number_kernel
def _tabulate(tables: _Tables) -> None:
    rest = tables.rest
    starts = len(tables.is_like_next)
    for unit in range(len(tables.use) - 1, -1, -1):
        for start in range(starts - 1, -1, -1):
            here = rest[unit, start]
            later = rest[unit, start + 1]
            without = rest[unit + 1, start]
            for left in range(len(here)):
                here[left] = min(later[left], without[left])
            enough = here[tables.use[unit] :]
            after = rest[unit + 1, min(starts, start + tables.duration)]
            for left in range(len(enough)):
                enough[left] = min(enough[left], tables.net[unit, start] + after[left])


@number_kernel
def _list(tables: _Tables, limit: float, places: Table, listed: Ints) -> int:
    """Depth first. Returns how many rows of `listed` it filled, each with units and starts, and then −1."""
    starts = len(tables.is_like_next)
    size = 0
    depth = 0
    places[0].start = -1
    places[0].left = tables.rest.shape[2] - 1
    while depth >= 0 and size < len(listed):
        place = places[depth]
        free = min(starts, places[depth - 1].start + tables.duration) if depth else 0
        place.start += 1
        if place.net + tables.rest[place.unit, free, place.left] > limit or place.unit == len(tables.use):
            depth -= 1
            continue
        left = place.left - tables.use[place.unit]
        if place.start >= starts or left < 0:
            place.unit = place.unit + 1
            place.start = free - 1
            continue
        net = place.net + tables.net[place.unit, place.start]
        end = min(starts, place.start + tables.duration)
        if net + tables.rest[place.unit + 1, end, left] > limit:
            continue
        if place.start > free and _waits_for_nothing(tables, places, depth):
            continue
        if net <= limit and not _had_better_wait(tables, place.unit, place.start):
            for rank in range(len(places)):
                listed[size, rank, 0] = places[rank].unit if rank <= depth else -1
                listed[size, rank, 1] = places[rank].start if rank <= depth else 0
            size += 1
        depth += 1
        below = places[depth]
        below.unit = place.unit + 1
        below.start = end - 1
        below.left = left
        below.net = net
    return size


@inlined
def _waits_for_nothing(tables: _Tables, places: Table, depth: int) -> bool:
    """The idle step before this unit could as well follow it, or had better precede the one before."""
    unit = places[depth].unit
    start = places[depth].start
    if tables.is_like_next[start - 1] and tables.cost[unit, start - 1] <= tables.cost[unit, start]:
        return True
    return depth > 0 and _had_better_wait(tables, places[depth - 1].unit, places[depth - 1].start)


@inlined
def _had_better_wait(tables: _Tables, unit: int, start: int) -> bool:
    return bool(tables.is_like_next[start] and tables.cost[unit, start + 1] < tables.cost[unit, start])
