"""Where each job would start at given prices, if it had the shop to itself."""

import math
from typing import NamedTuple

from solvers.support.arrays import Floats
from solvers.support.kernels import Row, Table, inlined, kernel, record

# A unit costs `late` for each step that it starts after `on_time`, `early` for each step before, and `fee`
# for being late at all. Its rows in `flows` run from `first_flow` to `end_flow`.
BIDDER = record("count duration earliest on_time tariff first_flow end_flow", "late early fee mean_start")
FLOW = record("material at_end", "quantity")  # negative for a yield

_NEGLIGIBLE = 9.0  # times the blur


class Bidding(NamedTuple):
    """Tables by cell are twice as long as there are cells, so that no end falls outside them."""

    width: int
    bidders: Table
    flows: Table
    rate: Floats  # by tariff and cell: the price of a step
    paid: Floats  # and that of all steps before the cell
    stock: Floats  # by material and cell
    costs: Floats  # of one bidder, by cell
    # What `choose` adds up: how much of each price is paid.
    rate_demand: Floats
    paid_demand: Floats
    stock_demand: Floats


@kernel
def choose(bidding: Bidding, blur: float) -> None:
    """Spread each bidder over one start in each cell, in shares that fall by e with each `blur` of cost."""
    costs, width = bidding.costs, bidding.width
    for index in range(len(bidding.bidders)):
        bidder = bidding.bidders[index]
        offset = bidder.on_time % width
        first, least = _price_starts(bidding, bidder, offset)
        ahead, rest = _end_of(bidding, bidder, offset)
        last = len(costs) - 1
        while costs[first] > least + _NEGLIGIBLE * blur:
            first += 1
        while costs[last] > least + _NEGLIGIBLE * blur:
            last -= 1
        shares = costs[first : last + 1]
        total = _to_shares(shares, least, blur)
        bidder.mean_start = float(first * width + offset) + width * _mean_index(shares) / total
        units = bidder.count / total
        _add(bidding.paid_demand[bidder.tariff, first + ahead :], shares, units)
        _add(bidding.rate_demand[bidder.tariff, first + ahead :], shares, units * rest)
        _add(bidding.paid_demand[bidder.tariff, first:], shares, -units)
        _add(bidding.rate_demand[bidder.tariff, first:], shares, -units * offset)
        for row in range(bidder.first_flow, bidder.end_flow):
            flow = bidding.flows[row]
            demand = bidding.stock_demand[flow.material, first + ahead * flow.at_end :]
            _add(demand, shares, units * flow.quantity)


@kernel
def least_total(bidding: Bidding) -> float:
    """Over every step, not one a cell. A cost is linear between the steps at which a start or an end crosses
    into a cell, a unit becomes late or may first start, so the least lies next to one of those."""
    total, width = 0.0, bidding.width
    for index in range(len(bidding.bidders)):
        bidder, least = bidding.bidders[index], math.inf
        kinks = (0, -1, -bidder.duration, -bidder.duration - 1, bidder.on_time, bidder.on_time + 1)
        for choice in range(min(width, 7)):
            step = choice if width <= 7 else kinks[choice] if choice < 6 else bidder.earliest
            least = min(least, _price_starts(bidding, bidder, step % width)[1])
        total += bidder.count * least
    return total


@inlined
def _price_starts(bidding: Bidding, bidder: Row, offset: int) -> tuple[int, float]:
    """Fill `costs` for the starts at `offset` into each cell. Returns the first cell, and the least cost."""
    width, last = bidding.width, len(bidding.costs) - 1
    first = min(last, max(0, -((offset - bidder.earliest) // width)))
    ahead, rest = _end_of(bidding, bidder, offset)
    costs = bidding.costs[first:]
    late, early, fee, lateness = (
        bidder.late,
        bidder.early,
        bidder.fee,
        first * width + offset - bidder.on_time,
    )
    for cell in range(len(costs)):
        costs[cell] = _own_cost(float(lateness + cell * width), late, early, fee)
    # In the endless last cell, only its own cost tells one start from another.
    lateness = max(0, max(last * width, bidder.earliest) - bidder.on_time)
    bidding.costs[last] = _own_cost(float(lateness), late, early, fee)
    _add(costs, bidding.paid[bidder.tariff, first + ahead :], 1.0)
    _add(costs, bidding.rate[bidder.tariff, first + ahead :], float(rest))
    _add(costs, bidding.paid[bidder.tariff, first:], -1.0)
    _add(costs, bidding.rate[bidder.tariff, first:], -float(offset))
    for row in range(bidder.first_flow, bidder.end_flow):
        flow = bidding.flows[row]
        _add(costs, bidding.stock[flow.material, first + ahead * flow.at_end :], flow.quantity)
    return first, _least(costs)


@inlined
def _own_cost(lateness: float, late: float, early: float, fee: float) -> float:
    return late * lateness + fee if lateness > 0 else -early * lateness


@inlined
def _end_of(bidding: Bidding, bidder: Row, offset: int) -> tuple[int, int]:
    """How many cells after its start a unit ends, and how far into that cell."""
    end = offset + bidder.duration
    return min(end // bidding.width, len(bidding.costs)), end % bidding.width


@inlined
def _add(target: Floats, source: Floats, factor: float) -> None:
    for cell in range(min(len(target), len(source))):
        target[cell] += factor * source[cell]


@inlined
def _least(costs: Floats) -> float:
    """Four at a time, since each comparison would otherwise wait for the one before."""
    a = b = c = d = min(costs[0], costs[min(1, len(costs) - 1)], costs[min(2, len(costs) - 1)])
    for cell in range(len(costs) % 4, len(costs), 4):
        a, b = min(a, costs[cell]), min(b, costs[cell + 1])
        c, d = min(c, costs[cell + 2]), min(d, costs[cell + 3])
    return float(min(a, b, c, d))


@inlined
def _to_shares(costs: Floats, least: float, blur: float) -> float:
    """(1 − x/16)¹⁶ is close enough to the exponential, and many times faster."""
    slope, total = 1 / (16 * blur), 0.0
    for cell in range(len(costs)):
        costs[cell] = max(0.0, 1 - (costs[cell] - least) * slope) ** 16
    for cell in range(len(costs)):
        total += costs[cell]
    return total


@inlined
def _mean_index(shares: Floats) -> float:
    total = 0.0
    for cell in range(len(shares)):
        total += cell * shares[cell]
    return total
