"""The one way to optimise."""

import math
import threading
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from solvers.bounds import infeasibility, simple
from solvers.checker.verdict import judge
from solvers.methods.auto import AUTO
from solvers.methods.catalogue import CP
from solvers.methods.method import Method, Part, preload, preload_what_is_compiled
from solvers.methods.mip.fit import FORMULATIONS
from solvers.methods.tidying import tidied
from solvers.model.links import without_held_entries
from solvers.model.problem import Problem
from solvers.model.result import Result
from solvers.model.schedule import Schedule
from solvers.model.validation import InvalidPlan, validate
from solvers.registry import METHODS
from solvers.runtime import time_limits
from solvers.runtime.context import GIVEN, SolveContext
from solvers.runtime.options import DEFAULT_EPSILON, Options
from solvers.runtime.subproblem import Subproblem
from solvers.support import compiling
from solvers.support.deadline import Deadline, finishes, in_background
from solvers.support.wording import did_you_mean, shown

DEFAULT_TIME_LIMIT = 10.0

_MOST_TIDIED = 5000  # units; a larger schedule would use up the reserve just being checked

_SIMPLE_CAUSE = Part("simple-cause", "bounds.infeasibility", infeasibility.SCOPE, "prove_infeasible")
_SIMPLE_BOUND = Part("simple-bound", "bounds.simple", simple.SCOPE, "raise_bound")


def solve(
    problem: Problem,
    schedule: Schedule = (),
    *,
    method: str = "auto",
    time_limit: float = DEFAULT_TIME_LIMIT,
    gap: float = 0.0,
    seed: int = 0,
    epsilon: float = DEFAULT_EPSILON,
    formulation: str | None = None,
    plain: bool = False,
    cancel: threading.Event | None = None,
    on_progress: Callable[[Result], None] | None = None,
) -> Result:
    """Find the best schedule that keeps the pinned entries of `schedule`.

    If `schedule` is feasible, the result is no worse. It ends with a proof, within `gap` of the bound,
    after `time_limit` seconds or when `cancel` is set. `on_progress` gets each better schedule or bound,
    possibly on another thread. `epsilon` is for `fptas` and `ptas`, and `formulation` for `mip`. `plain`
    runs a paper's algorithm with no warm start, added bound or polish.

    Raises `InvalidPlan` for input that makes no sense, and for a problem that the method does not fit.
    """
    deadline = Deadline(time_limit, cancel or threading.Event())
    options = Options(epsilon, formulation, plain, gap, seed)
    _check_arguments(method, time_limit, options)
    validate(problem, schedule)
    chosen = METHODS[method]
    options = replace(options, plain=chosen.is_plain(options))
    schedule = without_held_entries(problem, schedule)
    free = Subproblem.of(problem, schedule)
    if not (fit := chosen.fit(free, options)).fits:
        raise InvalidPlan([f"{method} does not fit this plan: it {fit.text}"])
    view = chosen.view_of(free)
    deadline = after_loading(deadline, chosen, view, options)

    context = SolveContext(free, schedule, time_limits.for_methods(deadline, problem), options, on_progress)
    return _solve(chosen, context, view, deadline)


def after_loading(deadline: Deadline, method: Method, free: Subproblem, options: Options) -> Deadline:
    """Load what the method needs for this plan, and give the deadline that holds from then on."""
    parts = [] if deadline.cancel.is_set() else method.parts_for(free, options)
    began = time.monotonic()
    if compiling.elsewhere and method is AUTO:  # which can make do without its kernels
        preload_what_is_compiled(sorted(parts, key=lambda part: part is not CP), compiling.elsewhere)
    else:
        preload(parts)
    return time_limits.after_loading(deadline, time.monotonic() - began)


def _check_arguments(method: str, time_limit: float, options: Options) -> None:
    if method not in METHODS:
        raise ValueError(f"there is no method {shown(method)}{did_you_mean(method, METHODS)}")
    if not (time_limit >= 0 and options.gap >= 0):
        raise ValueError(f"time_limit and gap must be 0 or more, not {time_limit} and {options.gap}")
    if not 0 < options.epsilon < math.inf:
        raise ValueError(f"epsilon must be more than 0, not {options.epsilon}")
    if (name := options.formulation) is not None and name not in FORMULATIONS:
        raise ValueError(f"there is no formulation {shown(name)}{did_you_mean(name, FORMULATIONS)}")


def _solve(method: Method, context: SolveContext, view: Subproblem, deadline: Deadline) -> Result:
    incumbent = context.incumbent
    given_value = _value_of_start(context)

    def keep_given() -> None:
        if given_value is not None:
            incumbent.keep(tuple(context.start), given_value, GIVEN)

    try:
        # To a plain method, the planner's schedule would be a warm start, unless it is the only one.
        if not context.options.plain or not context.free.count.any():
            keep_given()
        working = in_background(partial(_optimise, method, context, view, deadline), "solve")
        if finishes(working, time_limits.last_call(deadline)):
            working.result()
        keep_given()
    finally:
        result = incumbent.close()
    if incumbent.callback_error:
        raise incumbent.callback_error
    return result


def _value_of_start(context: SolveContext) -> int | None:
    """None unless it is feasible."""
    if context.is_start_complete and (verdict := judge(context.data, context.start)).feasible:
        return verdict.whole_value
    return None


def _optimise(method: Method, context: SolveContext, view: Subproblem, deadline: Deadline) -> None:
    """`view` is the plan as the method sees it."""
    # These two take no search, and so are worth having even when there is no time for one.
    untimed = context.with_deadline(Deadline())
    if context.schedule is None:
        _SIMPLE_CAUSE.run(untimed)
    if not context.options.plain:
        _SIMPLE_BOUND.run(untimed.with_problem(view))
    if not context.free.count.any():
        _settle_pins(untimed)
        return
    if context.is_over:
        return
    with context.with_problem(view).part(method.name) as part:
        method.optimise(part)
    if not context.options.plain:
        with context.part("tidying") as part:
            _tidy(part, time_limits.for_tidying(deadline, context.data.problem))


def _settle_pins(context: SolveContext) -> None:
    """With nothing free to place, the pins are the only schedule, and the checker has judged them."""
    credited = _SIMPLE_CAUSE if context.schedule is None else _SIMPLE_BOUND
    with context.part(credited.name) as part:
        part.conclude()


def _tidy(context: SolveContext, deadline: Deadline) -> None:
    if context.schedule is None or context.found_by == GIVEN or context.data.count.sum() > _MOST_TIDIED:
        return
    context.restyle(tidied(context.data, context.schedule, context.start, lambda: deadline.seconds_left > 0))
