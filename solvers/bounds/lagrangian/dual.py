"""Raises the Lagrangian bound by smoothing and accelerated projected gradient ascent (Nesterov, 2005).

Each job's minimum over its starts is replaced by a soft one, −τ · log Σ exp(−cost / τ), where τ is the
`smoothing`. Its gradient is the job's demand, spread over the starts in shares exp(−cost / τ). A step from
the look-ahead point (λ̂, μ̂) is then

    λ = max(0, λ̂ + (demand − capacity) / Lλ)
    μ = μ̂ + (demand − the nearest draws that the store allows) / Lμ

Lλ and Lμ estimate the curvature for each pool and material, and so precondition the step. The bound itself is
always taken from the hard minimum, so no error here can make it false.
"""

import math
from collections.abc import Callable

import numpy as np

from solvers.bounds.lagrangian.capacities import Capacities, Multipliers, Pools
from solvers.bounds.lagrangian.subproblems import FLOW, JOB, Pricing, least_total, smoothed_demand
from solvers.bounds.lagrangian.taut_string import pull_taut
from solvers.model.problem import Objective
from solvers.model.stores import Store
from solvers.runtime.subproblem import Subproblem
from solvers.support.arrays import Floats, Ints
from solvers.support.kernels import Table

_MOST_MATERIALS = 200  # the others are free


class LagrangianDual:
    def __init__(self, free: Subproblem) -> None:
        self._free = free
        self._pools = Pools(free)
        data = free.data
        count = free.count
        stores = [store for store in data.stores if free.total(store.uses)]
        self.stores = sorted(stores, key=lambda store: -len(store.uses.job))[:_MOST_MATERIALS]
        self.jobs, self._flows = _jobs(free, self.stores, self._pools.machine_class)
        self._multipliers = Multipliers(
            np.zeros((len(self._pools.machines), 1)), np.zeros((len(self.stores), 1))
        )
        self._width = 0

        # How sharply demand answers a price: the squares of what a unit asks for, as often as it pays.
        flows = self._flows
        units = np.repeat(count, self.jobs["end_flow"] - self.jobs["first_flow"])
        self._coupling = (len(self._pools.machines) > 1) + 1 + units.sum() / max(1, count.sum())
        self._stock_squares = np.bincount(flows["material"], units * flows["quantity"] ** 2, len(self.stores))
        work = (count * data.duration).astype(float)
        self._usual_duration = float(work @ data.duration / max(1, work.sum())) or 1

    def aim_at(self, target: int) -> None:
        """For a largest value: charge for each step by which a unit passes `target`. If the bound on that
        sum is above 0, no schedule reaches the target."""
        data = self._free.data
        self.jobs["on_time"] = data.due * data.objective.needs_due + target - data.duration
        self.jobs["late"] = data.judged

    def discretise(self, width: int, cells: int) -> None:
        """Into cells of `width` steps. The multipliers so far carry over."""
        if width != self._width:
            self._capacities = Capacities(self._free, self._pools, self.stores, width, cells)
            self._multipliers = self._multipliers.finer(cells, max(1, self._width // width))
            self._width = width
            self._multipliers.time[:, -1] = 0

    def ascend(self, smoothing: float, steps: int, is_over: Callable[[], bool]) -> bool:
        """False if it was stopped."""
        scale = self._coupling / smoothing
        time_curvature = (
            scale * self._usual_duration * self._width * self._pools.machines.sum(axis=1)[:, None]
        )
        stock_curvature = scale * self._stock_squares[:, None] / self._capacities.cells
        ahead = self._multipliers
        for step in range(steps):
            if is_over():
                return False
            last = self._multipliers
            demand = self._demand(ahead, smoothing)
            self._multipliers = new = Multipliers(
                self._time_step(ahead.time, demand.time, time_curvature),
                self._stock_step(ahead.stock, demand.stock, stock_curvature),
            )
            momentum = min(0.95, step / (step + 3))
            ahead = Multipliers(
                new.time + momentum * (new.time - last.time), new.stock + momentum * (new.stock - last.stock)
            )
        return True

    def _time_step(self, multipliers: Floats, demand: Floats, curvature: Floats) -> Floats:
        capacity = self._capacities.time
        excess = np.minimum(demand - capacity, 2 * capacity.max(axis=1, keepdims=True))
        stepped: Floats = np.maximum(0, multipliers + excess / curvature)
        stepped[:, -1] = 0
        return stepped

    def _stock_step(self, multipliers: Floats, demand: Floats, curvature: Floats) -> Floats:
        """The projection onto cumulative limits is a taut string (Davies and Kovac, 2001). Its slopes are the
        step."""
        drawn = np.cumsum(demand + curvature * multipliers, axis=1)
        slopes = np.empty_like(multipliers)
        pull_taut(self._capacities.least - drawn, self._capacities.most - drawn, slopes)
        return -slopes / curvature

    def bound(self) -> int:
        """On the cost of the free units."""
        multipliers = self._multipliers
        total = self.least_total(multipliers)
        most_paid, size = self._capacities.most_paid(multipliers)
        # Far more than rounding can have added to the figures that went into the two.
        dearest = np.abs(multipliers.stock).max(axis=1, initial=0)[self._flows["material"]]
        units = np.repeat(self._free.count, self.jobs["end_flow"] - self.jobs["first_flow"])
        size += abs(total) + self._free.count.sum() * self._width * multipliers.time.sum()
        size += units @ (dearest * np.abs(self._flows["quantity"]))
        bound = total - most_paid - 1e-10 * size
        return max(0, math.ceil(bound)) if math.isfinite(bound) else 0

    def least_total(self, multipliers: Multipliers) -> float:
        return least_total(self._pricing(multipliers))

    def _demand(self, multipliers: Multipliers, smoothing: float) -> Multipliers:
        pricing = self._pricing(multipliers)
        cells = self._capacities.cells
        smoothed_demand(pricing, smoothing)
        paid_later = np.cumsum(pricing.paid_demand[:, ::-1], axis=1)[:, ::-1] - pricing.paid_demand
        time = self._pools.pools_of_class.T @ (pricing.rate_demand + self._width * paid_later)[:, :cells]
        stock = pricing.stock_demand[:, :cells]
        stock[:, -1] += pricing.stock_demand[:, cells:].sum(axis=1)
        return Multipliers(time, stock)

    def _pricing(self, multipliers: Multipliers) -> Pricing:
        cells = self._capacities.cells
        rate = np.hstack(
            (
                self._pools.pools_of_class @ multipliers.time,
                np.zeros((len(self._pools.pools_of_class), cells)),
            )
        )
        stock = np.hstack((multipliers.stock, np.repeat(multipliers.stock[:, -1:], cells, axis=1)))
        return Pricing(
            self._width,
            self.jobs,
            self._flows,
            rate,
            paid=self._width * (np.cumsum(rate, axis=1) - rate),
            stock=stock,
            costs=np.empty(cells),
            rate_demand=np.zeros_like(rate),
            paid_demand=np.zeros_like(rate),
            stock_demand=np.zeros_like(stock),
        )


def _jobs(free: Subproblem, stores: list[Store], machine_class: Ints) -> tuple[Table, Table]:
    data = free.data
    objective = free.data.objective
    jobs = np.zeros(len(free.count), JOB)
    weight = data.weight * data.judged
    jobs["count"] = free.count
    jobs["duration"] = data.duration
    jobs["machine_class"] = machine_class
    jobs["earliest"] = free.earliest
    jobs["on_time"] = data.due * objective.needs_due - data.duration
    jobs["tardy_cost" if objective == Objective.TARDY_JOBS else "late"] = weight
    jobs["early"] = weight * (objective == Objective.EARLINESS_TARDINESS)
    rows = sorted(
        (job, material, at_end, -quantity if at_end else quantity)
        for material, store in enumerate(stores)
        for at_end, flow in enumerate((store.uses, store.yields))
        for job, quantity in zip(flow.job.tolist(), flow.quantity.tolist(), strict=True)
    )
    each = np.bincount(np.array([row[0] for row in rows], int), minlength=len(jobs))
    jobs["end_flow"] = np.cumsum(each)
    jobs["first_flow"] = np.cumsum(each) - each
    return jobs, np.array([row[1:] for row in rows], FLOW)
