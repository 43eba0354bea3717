"""Prices on one grid of cells, and the accelerated gradient ascent that raises their bound (Nesterov,
2005)."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solvers.bounds.route_prices.orders import Orders
from solvers.bounds.route_prices.routes import Routes, cheapest_routes
from solvers.runtime.subproblem import Subproblem
from solvers.support.arrays import Floats, Ints


class Pace(NamedTuple):
    """The lengths of the ascent's steps."""

    time: float
    stock: float
    too_soon: float  # the cost of starting a step too soon, times that of being a step late


class Prices(NamedTuple):
    """Also serves for how much more is asked for than there is."""

    time: Floats  # by machine and then crew, and by cell: for a step
    stock: Floats  # by delivery: for using 1 before it


class Market:
    def __init__(
        self, free: Subproblem, orders: Orders, width: int, cells: int, lost: Floats | None = None
    ) -> None:
        """`lost` is the share of each machine's time that is not to be had. It makes the bound untrue."""
        data = free.data
        self._orders = orders
        self.width = width
        self._edges = edges = width * np.arange(cells + 2)
        machines = np.arange(len(data.machine_index))[:, None]
        self._worked = np.zeros_like(machines) + data.breaks.worked(machines, edges)
        self._open = np.diff(self._worked).astype(float)
        usable = np.zeros_like(machines) + free.time_off.worked(machines, edges)
        crews = [_crew_steps(free, crew, edges) for crew in range(len(data.rosters))]
        self._capacity = np.diff(np.vstack((usable, *crews))).astype(float)
        if lost is not None:
            self._capacity[: len(lost)] *= 1 - lost[:, None]
        self._date_cell, rest = np.divmod(np.minimum(orders.date, edges[-2]), width)
        self._date_part = rest / width
        self.prices = Prices(np.zeros_like(self._capacity), np.zeros(len(orders.date)))
        # Prices after the last cell stay 0, and so do those of the deliveries that come then.
        self._is_in_time = orders.date <= edges[-2]

    def take_over(self, other: "Market") -> None:
        cell = ((self._edges[:-1] + self.width // 2) // other.width).clip(max=other.prices.time.shape[1] - 1)
        self.prices = Prices(other.prices.time[:, cell], other.prices.stock * self._is_in_time)
        self.prices.time[:, -1] = 0

    def ascend(self, smoothing: float, pace: Pace, steps: int, is_over: Callable[[], bool]) -> None:
        orders = self._orders
        duration = float(orders.options["duration"].mean())
        size = self._capacity.max(axis=1, keepdims=True).clip(1)
        deliveries = np.bincount(orders.material)[orders.material]
        stock_step = (
            pace.stock * smoothing / orders.squares / np.maximum(1, deliveries / 3) * self._is_in_time
        )
        ahead = self.prices
        for step in range(steps):
            if is_over():
                return
            last = self.prices
            excess = self._excess(ahead, smoothing, pace)
            time = ahead.time + pace.time * smoothing / duration * np.minimum(2, excess.time / size)
            time[:, -1] = 0
            self.prices = new = Prices(time.clip(0), (ahead.stock + stock_step * excess.stock).clip(0))
            momentum = min(0.95, step / (step + 3))
            ahead = Prices(*(now + momentum * (now - before) for now, before in zip(new, last, strict=True)))

    def bound(self) -> int:
        """On the cost of the free units. It is true only with cells of one step."""
        assert self.width == 1
        routes = self._routes(self.prices, too_soon=1e15)
        total = cheapest_routes(routes, 0.0)
        time_worth = float((self.prices.time * self._capacity).sum())
        stock_worth = self.prices.stock * self._orders.spare
        # Far more than rounding can have added.
        size = total + time_worth + np.abs(stock_worth).sum()
        size += self._orders.operations["count"].sum() * routes.paid.max()
        bound = total - time_worth - stock_worth.sum() - 1e-10 * size
        return max(0, math.ceil(bound)) if math.isfinite(bound) else 0

    def _excess(self, prices: Prices, smoothing: float, pace: Pace) -> Prices:
        orders = self._orders
        operations = orders.operations
        weight = operations["late"].max() + operations["tardy_cost"].max() / self.width
        routes = self._routes(prices, pace.too_soon * weight)
        cheapest_routes(routes, smoothing)
        steps = -np.cumsum(routes.paid_demand, axis=1)[:, :-1] * self._open[orders.tariff_machine]
        on_machines = np.zeros_like(self._open)
        np.add.at(on_machines, orders.tariff_machine, steps)
        used_before = np.cumsum(routes.stock_demand, axis=1) - routes.stock_demand
        places = orders.material, self._date_cell
        used = used_before[places] + self._date_part * routes.stock_demand[places]
        return Prices(
            np.vstack((on_machines, orders.tariff_needs.T @ steps)) - self._capacity, used - orders.spare
        )

    def _routes(self, prices: Prices, too_soon: float) -> Routes:
        orders = self._orders
        edges = len(self._edges)
        rates = prices.time[orders.tariff_machine] + orders.tariff_needs @ prices.time[len(self._open) :]
        paid = np.zeros((len(rates), edges))
        np.cumsum(rates * self._open[orders.tariff_machine], axis=1, out=paid[:, 1:])
        drops = np.zeros((orders.materials, edges))
        np.add.at(drops, (orders.material, self._date_cell), prices.stock * (1 - self._date_part))
        np.add.at(drops, (orders.material, self._date_cell + 1), prices.stock * self._date_part)
        stock = np.zeros_like(drops)
        stock[:, :-1] = np.cumsum(drops[:, :0:-1], axis=1)[:, ::-1]
        return Routes(
            self.width,
            float(too_soon),
            orders.operations,
            orders.options,
            orders.uses,
            self._worked,
            paid,
            stock,
            np.zeros_like(paid),
            np.zeros_like(stock),
            *np.empty((3, orders.longest, edges)),
            *np.empty((2, orders.most_options, edges)),
        )


def _crew_steps(free: Subproblem, crew: int, edges: Ints) -> Floats:
    """The steps of work that the pins leave it before each edge."""
    time, spare = free.spare_crew(crew)
    spare = spare.clip(0).astype(float)
    row = np.searchsorted(time, edges, "right") - 1
    steps: Floats = np.append(0, np.cumsum(spare[:-1] * np.diff(time)))[row] + spare[row] * (
        edges - time[row]
    )
    return steps
