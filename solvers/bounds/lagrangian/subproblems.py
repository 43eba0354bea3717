"""Where each job would start at given multipliers, if it had the shop to itself."""

import math
from typing import NamedTuple

from solvers.support.arrays import Floats
from solvers.support.kernels import Row, Table, inlined, number_kernel, record

# A unit costs `late` for each step that it starts after `on_time`, `early` for each step before, and
# `tardy_cost` for being late at all. Its rows in `flows` run from `first_flow` to `end_flow`.
JOB = record(
    "count duration earliest on_time machine_class first_flow end_flow", "late early tardy_cost mean_start"
)
FLOW = record("material at_end", "quantity")  # negative for a yield

_NEGLIGIBLE = 9.0  # times the smoothing


class Pricing(NamedTuple):
    """Tables by cell are twice as long as there are cells, so that no end falls outside them."""

    width: int
    jobs: Table
    flows: Table
    rate: Floats  # by machine_class and cell: the price of a step
    paid: Floats  # and that of all steps before the cell
    stock: Floats  # by material and cell
    costs: Floats  # of one job, by cell
    # What `smoothed_demand` adds up: how much of each price is paid.
    rate_demand: Floats
    paid_demand: Floats
    stock_demand: Floats


@number_kernel
def smoothed_demand(pricing: Pricing, smoothing: float) -> None:
    """Spread each job over one start in each cell, in shares that fall by e with each `smoothing` of cost."""
    costs = pricing.costs
    width = pricing.width
    for index in range(len(pricing.jobs)):
        job = pricing.jobs[index]
        offset = job.on_time % width
        first, least = _price_starts(pricing, job, offset)
        ahead, rest = _end_of(pricing, job, offset)
        last = len(costs) - 1
        while costs[first] > least + _NEGLIGIBLE * smoothing:
            first += 1
        while costs[last] > least + _NEGLIGIBLE * smoothing:
            last -= 1
        shares = costs[first : last + 1]
        total = _to_shares(shares, least, smoothing)
        job.mean_start = float(first * width + offset) + width * _mean_index(shares) / total
        units = job.count / total
        _add(pricing.paid_demand[job.machine_class, first + ahead :], shares, units)
        _add(pricing.rate_demand[job.machine_class, first + ahead :], shares, units * rest)
        _add(pricing.paid_demand[job.machine_class, first:], shares, -units)
        _add(pricing.rate_demand[job.machine_class, first:], shares, -units * offset)
        for row in range(job.first_flow, job.end_flow):
            flow = pricing.flows[row]
            demand = pricing.stock_demand[flow.material, first + ahead * flow.at_end :]
            _add(demand, shares, units * flow.quantity)


@number_kernel
def least_total(pricing: Pricing) -> float:
    """Over every step, not one a cell. A cost is linear between the steps at which a start or an end crosses
    into a cell, a unit becomes late or may first start, so the least lies next to one of those."""
    total = 0.0
    width = pricing.width
    for index in range(len(pricing.jobs)):
        job = pricing.jobs[index]
        least = math.inf
        kinks = (0, -1, -job.duration, -job.duration - 1, job.on_time, job.on_time + 1)
        for choice in range(min(width, 7)):
            step = choice if width <= 7 else kinks[choice] if choice < 6 else job.earliest
            least = min(least, _price_starts(pricing, job, step % width)[1])
        total += job.count * least
    return total


@inlined
def _price_starts(pricing: Pricing, job: Row, offset: int) -> tuple[int, float]:
    """Fill `costs` for the starts at `offset` into each cell. Returns the first cell, and the least cost."""
    width = pricing.width
    last = len(pricing.costs) - 1
    first = min(last, max(0, -((offset - job.earliest) // width)))
    ahead, rest = _end_of(pricing, job, offset)
    costs = pricing.costs[first:]
    late = job.late
    early = job.early
    tardy_cost = job.tardy_cost
    lateness = first * width + offset - job.on_time
    for cell in range(len(costs)):
        costs[cell] = _own_cost(float(lateness + cell * width), late, early, tardy_cost)
    # In the endless last cell, only its own cost tells one start from another.
    lateness = max(0, max(last * width, job.earliest) - job.on_time)
    pricing.costs[last] = _own_cost(float(lateness), late, early, tardy_cost)
    _add(costs, pricing.paid[job.machine_class, first + ahead :], 1.0)
    _add(costs, pricing.rate[job.machine_class, first + ahead :], float(rest))
    _add(costs, pricing.paid[job.machine_class, first:], -1.0)
    _add(costs, pricing.rate[job.machine_class, first:], -float(offset))
    for row in range(job.first_flow, job.end_flow):
        flow = pricing.flows[row]
        _add(costs, pricing.stock[flow.material, first + ahead * flow.at_end :], flow.quantity)
    return first, _least(costs)


@inlined
def _own_cost(lateness: float, late: float, early: float, tardy_cost: float) -> float:
    return late * lateness + tardy_cost if lateness > 0 else -early * lateness


@inlined
def _end_of(pricing: Pricing, job: Row, offset: int) -> tuple[int, int]:
    """How many cells after its start a unit ends, and how far into that cell."""
    end = offset + job.duration
    return min(end // pricing.width, len(pricing.costs)), end % pricing.width


@inlined
def _add(target: Floats, source: Floats, factor: float) -> None:
    for cell in range(min(len(target), len(source))):
        target[cell] += factor * source[cell]


@inlined
def _least(costs: Floats) -> float:
    """Four at a time, since each comparison would otherwise wait for the one before."""
    a = b = c = d = min(costs[0], costs[min(1, len(costs) - 1)], costs[min(2, len(costs) - 1)])
    for cell in range(len(costs) % 4, len(costs), 4):
        a = min(a, costs[cell])
        b = min(b, costs[cell + 1])
        c = min(c, costs[cell + 2])
        d = min(d, costs[cell + 3])
    return float(min(a, b, c, d))


@inlined
def _to_shares(costs: Floats, least: float, smoothing: float) -> float:
    """(1 − x/16)¹⁶ is close enough to the exponential, and many times faster."""
    slope = 1 / (16 * smoothing)
    total = 0.0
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
