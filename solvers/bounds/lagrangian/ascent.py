"""Looks for good multipliers in stages, each with less smoothing and narrower cells than the last."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache

from solvers.bounds.lagrangian import SCOPE
from solvers.bounds.lagrangian.dual import LagrangianDual
from solvers.checker.placement import Placement
from solvers.model.data import ProblemData
from solvers.model.problem import Job, Objective, Problem
from solvers.runtime.context import SolveContext
from solvers.runtime.subproblem import Subproblem
from solvers.support.arrays import Floats

_STAGES = 9
_FEWEST_STEPS = 25  # in a stage
_MOST_STEPS = 80
_MOST_WORK = 300_000  # steps times jobs
_FEWEST_CELLS = 64
_MOST_CELLS = 2048
_MOST_PAIRS = 2_500_000  # of a job and a cell
_TARGET_SMOOTHINGS = (3, 1, 0.3, 0.1, 0.03)  # in mean durations


@dataclass(frozen=True)
class Stage:
    bound: int
    start: Floats  # by job: where its free units would start, on average


def raise_bound(context: SolveContext) -> None:
    for _ in relaxed_starts(context):
        pass


def relaxed_starts(context: SolveContext) -> Iterator[Floats]:
    """Stage by stage, raise the bound and say where each job would start. It takes a first schedule,
    to set the scales."""
    SCOPE.require(context.free.features)
    schedule = context.schedule
    value = context.value
    bound = context.bound
    if schedule is None or value is None or bound is None or context.is_over:
        return
    horizon = int(Placement.of(context.data, schedule).end.max(initial=1))
    stages = sum_stages if context.data.objective.is_weighted_sum else peak_stages
    for stage in stages(context.free, range(bound, value), horizon, lambda: context.is_over):
        context.raise_bound(stage.bound)
        yield stage.start


@cache
def prepare() -> None:
    problem = Problem([Job("job", 1)], objective=Objective.TOTAL_COMPLETION)
    next(sum_stages(Subproblem(ProblemData(problem), ()), range(1), 1, lambda: False))


def sum_stages(free: Subproblem, values: range, horizon: int, is_over: Callable[[], bool]) -> Iterator[Stage]:
    """One a stage. `values` are those still in question, and `horizon` is the end of some schedule."""
    dual = LagrangianDual(free)
    finest = _finest_width(free, horizon)
    halvings = max(0, int(math.log2(horizon / finest / _FEWEST_CELLS)))
    smoothing = max(1, values.stop - free.pinned_value) / max(1, free.count.sum())
    steps = max(_FEWEST_STEPS, min(_MOST_STEPS, _MOST_WORK // len(free.count)))
    for stage in range(_STAGES):
        width = finest * 2 ** max(0, halvings - stage * 2 // 3)
        dual.discretise(width, -(-horizon // width) + 1)
        if not dual.ascend(smoothing / 2**stage, steps, is_over):
            return
        yield Stage(free.pinned_value + dual.bound(), dual.jobs["mean_start"].copy())


def peak_stages(
    free: Subproblem, values: range, horizon: int, is_over: Callable[[], bool]
) -> Iterator[Stage]:
    """For a largest value: one for each target of a bisection."""
    dual = LagrangianDual(free)
    width = _finest_width(free, 4 * horizon)
    dual.discretise(width, -(-horizon // width) + 1)
    while values:
        dual.aim_at(target := values[(len(values) - 1) // 2])
        for share in _TARGET_SMOOTHINGS:
            if not dual.ascend(share * float(free.data.duration.mean()), _FEWEST_STEPS, is_over):
                return
            if is_refuted := dual.bound() > 0:
                break
        values = range(target + 1, values.stop) if is_refuted else range(values.start, target)
        yield Stage(values.start, dual.jobs["mean_start"].copy())


def _finest_width(free: Subproblem, horizon: int) -> int:
    return -(-horizon // min(_MOST_CELLS, max(_FEWEST_CELLS, _MOST_PAIRS // len(free.count))))
