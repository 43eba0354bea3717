"""Raises the prices of what the jobs want too much of, and lowers the others."""

import math
from collections.abc import Callable

import numpy as np

from solvers.bounds.lagrangian.choices import BIDDER, FLOW, Bidding, choose, least_total
from solvers.bounds.lagrangian.market import Market, Pools, Prices
from solvers.bounds.lagrangian.taut_string import pull_taut
from solvers.model.data import Store
from solvers.model.problem import Objective
from solvers.runtime.subproblem import Subproblem
from solvers.support.arrays import Ints
from solvers.support.kernels import Table

_MOST_MATERIALS = 200  # the others are free


class Auction:
    def __init__(self, free: Subproblem) -> None:
        self._free, self._pools = free, Pools(free)
        data, count = free.data, free.count
        stores = [store for store in data.stores if free.total(store.uses)]
        self.stores = sorted(stores, key=lambda store: -len(store.uses.job))[:_MOST_MATERIALS]
        self.bidders, self._flows = _bidders(free, self.stores, self._pools.tariff)
        self._prices = Prices(np.zeros((len(self._pools.machines), 1)), np.zeros((len(self.stores), 1)))
        self._width = 0

        # How sharply demand answers a price: the squares of what a unit asks for, as often as it pays.
        flows, units = self._flows, np.repeat(count, self.bidders["end_flow"] - self.bidders["first_flow"])
        self._coupling = (len(self._pools.machines) > 1) + 1 + units.sum() / max(1, count.sum())
        self._stock_squares = np.bincount(flows["material"], units * flows["quantity"] ** 2, len(self.stores))
        work = (count * data.duration).astype(float)
        self._usual_duration = float(work @ data.duration / max(1, work.sum())) or 1

    def aim_at(self, target: int) -> None:
        """For a largest value: charge for each step by which a unit passes `target`. If the bound on that
        sum is above 0, no schedule reaches the target."""
        data = self._free.data
        self.bidders["on_time"] = data.due * data.objective.needs_due + target - data.duration
        self.bidders["late"] = data.judged

    def cut(self, width: int, cells: int) -> None:
        """Into cells of `width` steps. The prices so far carry over."""
        if width != self._width:
            self._market = Market(self._free, self._pools, self.stores, width, cells)
            self._prices, self._width = self._prices.finer(cells, max(1, self._width // width)), width
            self._prices.time[:, -1] = 0

    def climb(self, blur: float, steps: int, is_over: Callable[[], bool]) -> bool:
        """Nesterov's accelerated gradient method, on the smooth bound that blurred choices give."""
        market, ahead = self._market, self._prices
        scale = self._coupling / blur
        time_curve = scale * self._usual_duration * self._width * self._pools.machines.sum(axis=1)[:, None]
        stock_curve = scale * self._stock_squares[:, None] / market.cells
        for step in range(steps):
            if is_over():
                return False
            demand, last = self._demand(ahead, blur), self._prices
            excess = np.minimum(demand.time - market.time, 2 * market.time.max(axis=1, keepdims=True))
            time = np.maximum(0, ahead.time + excess / time_curve)
            time[:, -1] = 0
            # The nearest draws that the store allows lie on a taut string, whose slopes are the new prices.
            drawn, slopes = (
                np.cumsum(demand.stock + stock_curve * ahead.stock, axis=1),
                np.empty_like(last.stock),
            )
            pull_taut(market.least - drawn, market.most - drawn, slopes)
            self._prices = new = Prices(time, -slopes / stock_curve)
            momentum = min(0.95, step / (step + 3))
            ahead = Prices(
                new.time + momentum * (new.time - last.time), new.stock + momentum * (new.stock - last.stock)
            )
        return True

    def bound(self) -> int:
        """On the cost of the free units."""
        prices = self._prices
        total, (worth, size) = self.least_total(prices), self._market.worth(prices)
        # Far more than rounding can have added to the figures that went into the two.
        dearest = np.abs(prices.stock).max(axis=1, initial=0)[self._flows["material"]]
        units = np.repeat(self._free.count, self.bidders["end_flow"] - self.bidders["first_flow"])
        size += abs(total) + self._free.count.sum() * self._width * prices.time.sum()
        size += units @ (dearest * np.abs(self._flows["quantity"]))
        bound = total - worth - 1e-10 * size
        return max(0, math.ceil(bound)) if math.isfinite(bound) else 0

    def least_total(self, prices: Prices) -> float:
        return least_total(self._bidding(prices))

    def _demand(self, prices: Prices, blur: float) -> Prices:
        bidding, cells = self._bidding(prices), self._market.cells
        choose(bidding, blur)
        paid_later = np.cumsum(bidding.paid_demand[:, ::-1], axis=1)[:, ::-1] - bidding.paid_demand
        time = self._pools.tariffs.T @ (bidding.rate_demand + self._width * paid_later)[:, :cells]
        stock = bidding.stock_demand[:, :cells]
        stock[:, -1] += bidding.stock_demand[:, cells:].sum(axis=1)
        return Prices(time, stock)

    def _bidding(self, prices: Prices) -> Bidding:
        cells = self._market.cells
        rate = np.hstack((self._pools.tariffs @ prices.time, np.zeros((len(self._pools.tariffs), cells))))
        stock = np.hstack((prices.stock, np.repeat(prices.stock[:, -1:], cells, axis=1)))
        return Bidding(
            self._width,
            self.bidders,
            self._flows,
            rate,
            paid=self._width * (np.cumsum(rate, axis=1) - rate),
            stock=stock,
            costs=np.empty(cells),
            rate_demand=np.zeros_like(rate),
            paid_demand=np.zeros_like(rate),
            stock_demand=np.zeros_like(stock),
        )


def _bidders(free: Subproblem, stores: list[Store], tariff: Ints) -> tuple[Table, Table]:
    data, objective = free.data, free.data.objective
    bidders, weight = np.zeros(len(free.count), BIDDER), data.weight * data.judged
    bidders["count"], bidders["duration"], bidders["tariff"] = free.count, data.duration, tariff
    bidders["earliest"], bidders["on_time"] = (
        free.earliest,
        data.due * objective.needs_due - data.duration,
    )
    bidders["fee" if objective == Objective.TARDY_JOBS else "late"] = weight
    bidders["early"] = weight * (objective == Objective.EARLINESS_TARDINESS)
    rows = sorted(
        (job, material, at_end, -quantity if at_end else quantity)
        for material, store in enumerate(stores)
        for at_end, flow in enumerate((store.uses, store.yields))
        for job, quantity in zip(flow.job.tolist(), flow.quantity.tolist(), strict=True)
    )
    each = np.bincount(np.array([row[0] for row in rows], int), minlength=len(bidders))
    bidders["end_flow"], bidders["first_flow"] = np.cumsum(each), np.cumsum(each) - each
    return bidders, np.array([row[1:] for row in rows], FLOW)
