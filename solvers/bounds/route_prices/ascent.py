"""Looks for good prices in stages, each with less smoothing and narrower cells than the last."""

import math
import os
import time
from collections.abc import Callable, Iterator
from functools import cache

import numpy as np

from solvers.bounds.route_prices import SCOPE
from solvers.bounds.route_prices.market import Market
from solvers.bounds.route_prices.orders import Orders
from solvers.checker.placement import Placement
from solvers.checker.sequence import MachineSequence
from solvers.model.problem import Job, Objective, Problem
from solvers.runtime.context import SolveContext
from solvers.runtime.subproblem import Subproblem
from solvers.support.arrays import Floats

def P(name, default):
    return float(os.environ.get(name, default))

_STAGES = 12
_FIRST_SMOOTHING = P("S0", 4)  # times the cost of a usual unit's waiting for another
_FEWEST_CELLS = int(P("C0", 16))
_MOST_PAIRS = P("PAIRS", 1_000_000)  # of an option and a cell
_MOST_EXACT_PAIRS = 200_000_000
_MOST_EXACT_ROWS = 10_000_000  # of an option in one order, a tariff or a material, and a step
_FEWEST_STEPS = 15  # in a stage
_MOST_STEPS = 40
_MOST_WORK = 120_000  # steps times options
_BOUNDING_SHARE = 0.25  # of the time


@cache
def prepare() -> None:
    free = Subproblem.of(Problem([Job("job", 1)], objective=Objective.TOTAL_COMPLETION))
    Market(free, Orders(free), 1, 1).bound()


def raise_bound(context: SolveContext) -> None:
    """The cells are for speed. Each bound is worked out step by step, which on a large plan takes a while."""
    SCOPE.require(context.free.features)
    if not (horizon := _horizon(context)):
        return
    free = context.free
    orders = Orders(free)
    rows = orders.most_options + len(orders.tariff_machine) + orders.materials + len(free.blocked)
    if len(orders.options) * horizon > _MOST_EXACT_PAIRS or rows * horizon > _MOST_EXACT_ROWS:
        return
    exact = Market(free, orders, 1, horizon)
    seconds = len(orders.options) * horizon * 1e-8  # as last measured
    began = time.monotonic()
    with context.for_at_most(context.seconds_left - seconds):
        for market in stages(free, orders, horizon, lambda: context.is_over):
            if context.is_over or seconds < _BOUNDING_SHARE * (time.monotonic() - began):
                began = time.monotonic()
                exact.take_over(market)
                context.raise_bound(free.pinned_value + exact.bound())
                if P("VV", 0): print(market.width, exact.bound(), context.seconds)
                seconds = time.monotonic() - began


def relaxed_starts(context: SolveContext) -> Iterator[Floats]:
    """After each stage, where each job would start on average."""
    if not (horizon := _horizon(context)):
        return
    free = context.free
    data = free.data
    orders = Orders(free)
    for _ in stages(free, orders, horizon, lambda: context.is_over, _lost_to_changeovers(context)):
        starts = np.zeros(len(free.count))
        starts[orders.jobs] = orders.operations["mean_start"]
        for before, after, wait in reversed(data.links.in_order):
            if free.count[after]:
                starts[before] = min(starts[before], starts[after] - wait - data.duration[before])
        yield starts


def stages(free: Subproblem, orders: Orders, horizon: int, is_over: Callable[[], bool], lost: Floats | None = None) -> Iterator[Market]:
    """The last may have been cut short."""
    operations = orders.operations
    duration = float(orders.options["duration"].mean())
    costs = operations["late"] * duration + operations["tardy_cost"] / 4
    smoothing = _FIRST_SMOOTHING * costs.sum() / max(1, np.count_nonzero(costs)) * math.sqrt(horizon / duration / 50)
    most_cells = _MOST_PAIRS // len(orders.options)
    steps = max(_FEWEST_STEPS, min(_MOST_STEPS, _MOST_WORK // len(orders.options)))
    last = None
    for stage in range(_STAGES if smoothing and most_cells >= _FEWEST_CELLS / 2 else 0):
        width = math.ceil(horizon / min(most_cells, _FEWEST_CELLS * P("CG", 1.4) ** stage))
        market = Market(free, orders, width, -(-horizon // width))
        if lost is not None:
            market.allow_for(lost)
        if last:
            market.take_over(last)
        is_done = market.ascend(smoothing * P("SD", 0.5) ** stage, steps, is_over)
        yield (last := market)
        if not is_done:
            return


def _horizon(context: SolveContext) -> int:
    """The end of the best schedule, or 0 where there is nothing to do."""
    if context.schedule is None or context.is_over or not context.free.count.any():
        return 0
    return int(Placement.of(context.data, context.schedule).end.max())


def _lost_to_changeovers(context: SolveContext) -> Floats:
    """By machine: their share of its busy time, in the best schedule."""
    data = context.data
    placement = Placement.of(data, context.schedule or ())
    lost = np.zeros(len(data.machine_index))
    for machine in np.flatnonzero(data.changeovers.has_any).tolist():
        entries = placement.on_machine(machine)
        work = data.durations[placement.job[entries], machine] @ placement.count[entries]
        changing = MachineSequence(placement, machine).changeover.sum()
        lost[machine] = changing / max(1, work + changing)
    return lost
