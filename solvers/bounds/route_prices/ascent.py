"""Looks for good prices in stages, each with less smoothing and narrower cells than the last."""

import math
import time
from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from solvers.bounds.route_prices import SCOPE
from solvers.bounds.route_prices.market import Market, Pace
from solvers.bounds.route_prices.orders import Orders
from solvers.checker.placement import Placement
from solvers.checker.sequence import MachineSequence
from solvers.model.problem import Job, Objective, Problem
from solvers.runtime.context import SolveContext
from solvers.runtime.subproblem import Subproblem
from solvers.support.arrays import Floats


class Course(NamedTuple):
    stages: int
    cells: int  # in the first
    smoothing: float  # likewise, times the cost of a usual unit's waiting for another
    pace: Pace


# Long steps raise the bound sooner. But the orders then jump about, which makes a poor guide.
FOR_BOUND = Course(12, 32, 1, Pace(time=1.5, stock=3, too_soon=5))
_FOR_GUIDE = Course(6, 16, 4, Pace(time=0.14, stock=1.5, too_soon=15))
_FIRST_GUIDING_STAGE = 2

_FEWEST_STEPS = 15  # in a stage
_MOST_STEPS = 40
_MOST_WORK = 120_000  # steps times options
_FEWEST_CELLS = 8
_MOST_PAIRS = 1_000_000  # of an option and a cell
_MOST_EXACT_PAIRS = 100_000_000
_MOST_EXACT_ROWS = 10_000_000  # of an option in one order, a tariff or a material, and a step
_SECONDS_A_PAIR = 2e-8  # a first guess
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
    affordable = min(_MOST_EXACT_PAIRS // len(orders.options), _MOST_EXACT_ROWS // rows)
    if affordable < horizon / 4:
        return
    horizon = min(horizon, affordable)  # time after it is free, which keeps the bound true
    exact = Market(free, orders, 1, horizon)
    seconds = len(orders.options) * horizon * _SECONDS_A_PAIR
    began = time.monotonic()
    with context.for_at_most(context.seconds_left - seconds):
        for stage, market in enumerate(stages(free, orders, horizon, FOR_BOUND, lambda: context.is_over), 1):
            is_last = context.is_over or stage == FOR_BOUND.stages
            if is_last or seconds < _BOUNDING_SHARE * (time.monotonic() - began):
                began = time.monotonic()
                exact.take_over(market)
                context.raise_bound(free.pinned_value + exact.bound())
                seconds = time.monotonic() - began


def relaxed_starts(context: SolveContext) -> Iterator[Floats]:
    """Stage by stage, where each job would start on average."""
    if not (horizon := _horizon(context)):
        return
    free = context.free
    data = free.data
    orders = Orders(free)
    markets = stages(
        free, orders, horizon, _FOR_GUIDE, lambda: context.is_over, _lost_to_changeovers(context)
    )
    for stage, _ in enumerate(markets):
        if stage >= _FIRST_GUIDING_STAGE or context.is_over:
            starts = np.zeros(len(free.count))
            starts[orders.jobs] = orders.operations["mean_start"]
            for before, after, wait in reversed(data.links.in_order):
                if free.count[after]:
                    starts[before] = min(starts[before], starts[after] - wait - data.duration[before])
            yield starts


def stages(
    free: Subproblem,
    orders: Orders,
    horizon: int,
    course: Course,
    is_over: Callable[[], bool],
    lost: Floats | None = None,
) -> Iterator[Market]:
    """The last may have been cut short. `lost` is the share of each machine's time that is not to be had."""
    duration = float(orders.options["duration"].mean())
    costs = orders.operations["late"] * duration + orders.operations["tardy_cost"] / 4
    usual_cost = costs.sum() / max(1, np.count_nonzero(costs))
    smoothing = course.smoothing * usual_cost * math.sqrt(horizon / duration / 50)
    most_cells = _MOST_PAIRS // len(orders.options)
    steps = max(_FEWEST_STEPS, min(_MOST_STEPS, _MOST_WORK // len(orders.options)))
    last = None
    for stage in range(course.stages if smoothing and most_cells >= _FEWEST_CELLS else 0):
        if is_over():
            return
        width = math.ceil(horizon / min(most_cells, course.cells * 1.4**stage))
        market = Market(free, orders, width, -(-horizon // width), lost)
        if last:
            market.take_over(last)
        market.ascend(smoothing / 2**stage, course.pace, steps, is_over)
        yield (last := market)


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
