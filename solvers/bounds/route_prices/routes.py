"""The cheapest way to do each order at given prices, by dynamic programming over the ends of its operations.

Time is cut into cells, and an operation ends at the edge of one. Starts lie between edges, where costs are
interpolated. With cells of one step, that is exact. The last edge stands for every later end, and is free.

With `smoothing`, each minimum is rounded off. Going back through them then spreads the order over its cheap
routes, and that demand is the gradient.
"""

from typing import NamedTuple

from solvers.support.arrays import Floats, Ints
from solvers.support.kernel_steps import by_reference
from solvers.support.kernels import Row, Table, inlined, number_kernel, record

# The operations of an order lie together, each before the one that it `feeds`, and the last ends the order.
# It costs `late` for each step after `due`, `early` for each step before, and `tardy_cost` for being late.
OPERATION = record(
    "count earliest due feeds wait is_last first_option end_option first_use end_use",
    "late early tardy_cost mean_start",
)
OPTION = record("machine tariff duration")  # a tariff is for one machine with one need of crews
USE = record("material", "quantity")

_NEGLIGIBLE = 1e-4  # of an order


@by_reference
class Routes(NamedTuple):
    width: int
    too_soon: float  # the cost of each step before an operation's earliest start
    operations: Table
    options: Table
    uses: Table
    worked: Ints  # by machine and edge: the steps before it that lie in no break
    paid: Floats  # by tariff and edge: the price of all those steps
    stock: Floats  # by material and edge
    paid_demand: Floats  # how much of each price is paid
    stock_demand: Floats
    # For the order in hand, by operation and edge:
    to_start: Floats  # the least cost up to starting then; on the way back, the share that does
    to_end: Floats  # and up to ending by then; on the way back, the share that must
    ends_here: Floats  # of that share, the part that ends no sooner
    # By option and edge:
    starts: Floats  # in cells
    takes_it: Floats  # the part that takes this option and none of those before it


@number_kernel
def cheapest_routes(routes: Routes, smoothing: float) -> float:
    """Their total cost. With smoothing, also their demand and each operation's mean start."""
    total = 0.0
    first = 0
    for last in range(len(routes.operations)):
        if not routes.operations[last].is_last:
            continue
        order = routes.operations[first : last + 1]
        for row in range(len(order)):
            _price_starts(routes, order[row], routes.to_start[row])
        for row in range(len(order)):
            _price_ends(routes, order, row, smoothing)
        total += routes.operations[last].count * routes.to_end[len(order) - 1, -1]
        for row in range(len(order) - 1 if smoothing else -1, -1, -1):
            _spread(routes, order, row)
        first = last + 1
    return total


@inlined
def _price_starts(routes: Routes, operation: Row, costs: Floats) -> None:
    for edge in range(len(costs) - 1):
        costs[edge] = routes.too_soon * max(0, operation.earliest - edge * routes.width)
    costs[-1] = 0
    for row in range(operation.first_use, operation.end_use):
        prices = routes.stock[routes.uses[row].material]
        quantity = routes.uses[row].quantity
        for edge in range(len(costs) - 1):
            costs[edge] += quantity * prices[edge]


@inlined
def _price_ends(routes: Routes, order: Table, row: int, smoothing: float) -> None:
    operation = order[row]
    costs = routes.to_end[row]
    for option in range(operation.first_option, operation.end_option):
        is_first = option == operation.first_option
        _price_option(routes, option, option - order[0].first_option, row, is_first, smoothing)
    last = len(costs) - 1
    costs[last] = routes.to_start[row, last]
    ends_here = routes.ends_here[row]
    least = 1e300
    for edge in range(last + 1):
        lateness = edge * routes.width - operation.due
        if edge == last:
            lateness = max(0, lateness - routes.width + 1)
        own = (
            operation.late * lateness + operation.tardy_cost if lateness > 0 else -operation.early * lateness
        )
        least, ends_here[edge] = _soft_min(least, costs[edge] + own, smoothing)
        costs[edge] = least
    if not operation.is_last:
        following = routes.to_start[operation.feeds]
        cells, part = divmod(operation.wait / routes.width, 1)
        for edge in range(last):
            before = max(0, edge - int(cells))
            following[edge] += costs[before] + part * (costs[max(0, before - 1)] - costs[before])
        following[last] += least


@inlined
def _price_option(routes: Routes, index: int, slot: int, row: int, is_first: bool, smoothing: float) -> None:
    option = routes.options[index]
    duration = option.duration
    worked = routes.worked[option.machine]
    paid = routes.paid[option.tariff]
    to_start = routes.to_start[row]
    to_end = routes.to_end[row]
    starts = routes.starts[slot]
    takes_it = routes.takes_it[slot]
    cell = 0
    for edge in range(len(to_end) - 1):
        before = worked[edge] - duration
        while worked[cell + 1] <= before:
            cell += 1
        part = max(0, before - worked[cell]) / max(1, worked[cell + 1] - worked[cell])
        here = to_start[cell] - paid[cell]
        cost = paid[edge] + here + part * (to_start[cell + 1] - paid[cell + 1] - here)
        cost -= routes.too_soon * min(0, before)
        starts[edge] = cell + part
        to_end[edge], takes_it[edge] = _soft_min(1e300 if is_first else to_end[edge], cost, smoothing)


@inlined
def _soft_min(one: float, other: float, smoothing: float) -> tuple[float, float]:
    """With a parabola where the two are near each other. Also gives the other's part in it."""
    nearness = max(0.0, smoothing - abs(one - other))
    part = nearness * (0.5 / (smoothing + 1e-300))
    return min(one, other) - 0.5 * nearness * part, part if one <= other else 1 - part


@inlined
def _spread(routes: Routes, order: Table, row: int) -> None:
    operation = order[row]
    must_end = routes.to_end[row]
    starting = routes.to_start[row]
    last = len(must_end) - 1
    must_end[:] = 0
    must_end[last] = 1 if operation.is_last else routes.to_start[operation.feeds, last]
    if not operation.is_last:
        following = routes.to_start[operation.feeds]
        cells, part = divmod(operation.wait / routes.width, 1)
        for edge in range(last):
            before = max(0, edge - int(cells))
            must_end[before] += (1 - part) * following[edge]
            must_end[max(0, before - 1)] += part * following[edge]
    starting[:] = 0
    starting[last] = must_end[last] * routes.ends_here[row, last]
    left = must_end[last] - starting[last]
    for edge in range(last - 1, -1, -1):
        left += must_end[edge]
        ending = left * routes.ends_here[row, edge]
        if ending > _NEGLIGIBLE:
            left -= ending
            _spread_over_options(routes, operation, order[0].first_option, edge, ending, starting)
    operation.mean_start = 0
    for edge in range(last + 1):
        operation.mean_start += starting[edge] * edge * routes.width
    for use in range(operation.first_use, operation.end_use):
        demand = routes.stock_demand[routes.uses[use].material]
        quantity = operation.count * routes.uses[use].quantity
        for edge in range(last):
            demand[edge] += quantity * starting[edge]


@inlined
def _spread_over_options(
    routes: Routes, operation: Row, first_of_order: int, edge: int, left: float, starting: Floats
) -> None:
    for option in range(operation.end_option - 1, operation.first_option - 1, -1):
        share = left * routes.takes_it[option - first_of_order, edge]
        left -= share
        cell = int(routes.starts[option - first_of_order, edge])
        later = share * (routes.starts[option - first_of_order, edge] - cell)
        starting[cell] += share - later
        starting[cell + 1] += later
        demand = routes.paid_demand[routes.options[option].tariff]
        demand[edge] += operation.count * share
        demand[cell] -= operation.count * (share - later)
        demand[cell + 1] -= operation.count * later
