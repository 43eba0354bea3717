"""The default method: local search on one core, and on the others whatever is likeliest to find a proof.

A method made for the plan's class goes first, for a share of the time. Then come the Lagrangian bound, the
time-indexed model and the constraint solver. Where those have little hope of a proof, further searches take
over. A part that fails or declines is left out, and the others share its time.
"""

import time
from concurrent.futures import Future, wait
from dataclasses import replace
from functools import partial

from solvers.methods.catalogue import (
    CATALOGUE,
    CP,
    EASING,
    FURTHER_SEARCH,
    LIST_SCHEDULING,
    ORDERING_RULE,
    PRICES,
    ROUTE_PRICES,
    SEARCH,
    TIME_INDEXED,
    WINDOWS,
    always,
)
from solvers.methods.method import Fit, Method, Part
from solvers.methods.single_machine.rule.choice import best_rule
from solvers.model.problem import Objective
from solvers.runtime.context import GIVEN, SolveContext
from solvers.runtime.options import Options
from solvers.runtime.subproblem import Subproblem
from solvers.support.cores import usable_cores
from solvers.support.deadline import in_background

_HEAD_START = 0.05  # seconds, in which the search settles easy plans and finds a schedule to beat
_PATIENCE = 2.0  # seconds to wait for that schedule, on a large plan
_PRICES_SHARE = 0.6  # of the time, at most
_ROUTE_PRICES_SHARE = 0.45
_LARGE_ROUTE_PRICES_SHARE = 0.9  # where they are slow, and a second search would add little
_LARGE = 3000  # units
_TIME_INDEXED_SHARE = 0.85
_WINDOWS_SHARE = 0.35
_EASING_SHARE = 0.03
_EASING_SECONDS = 0.7
_MOST_SEARCHES = 8
# The numbers of units with which the constraint solver often does well.
_CP_UNITS = {Objective.MAKESPAN: 200, Objective.MAX_LATENESS: 200, Objective.TARDY_JOBS: 50}
_CP_UNITS_OTHERWISE = 25

_CP_BESIDE_SEARCH = replace(CP, function="optimise_beside_search")


class _Auto(Method):
    def fit(self, free: Subproblem, options: Options) -> Fit:
        """It only steers. Each of its parts declines for itself."""
        return Fit(True, self.promise(free, options))

    def parts_for(self, free: Subproblem, options: Options) -> list[Part]:
        parts = super().parts_for(free, options)
        parts += (part for method in _specialists(free) for part in method.parts_for(free, options))
        return [part for part in parts if not part.is_compiling]

    def optimise(self, context: SolveContext) -> None:
        if not any(part.takes(context.free) for part in (SEARCH, CP)):
            CP.scope.require(context.free.features)
        if (rule := best_rule(context.free)) and rule.ratio == 1:
            ORDERING_RULE.run(context)
        if SEARCH.is_compiling:
            _make_do(context)
        will_ease = EASING.takes(context.free) and not EASING.is_compiling
        moment = min(_EASING_SECONDS, _EASING_SHARE * context.seconds_left) if will_ease else 0
        with context.for_at_most(context.seconds_left - moment):
            if not context.is_over:
                _search_and_prove(context)
        is_ours = context.found_by not in (None, GIVEN)
        if will_ease and is_ours and SEARCH.name not in context.incumbent.faults:
            with context.for_at_most(_EASING_SECONDS):
                EASING.run(context, even_if_proved=True)


AUTO = _Auto(
    "auto",
    "Automatic",
    always("Never worse than your own schedule; stops once the best is proved."),
    (SEARCH, PRICES, ROUTE_PRICES, TIME_INDEXED, CP),
    simplifies=True,
)


def _specialists(free: Subproblem) -> list[Method]:
    """The methods for one class of plans that are worth a share of the time on this one."""
    worthwhile = (method for method in CATALOGUE if method.share)
    ready = (method for method in worthwhile if not any(part.is_compiling for part in method.parts))
    return [method for method in ready if method.fit(free, Options()).fits]


def _search_and_prove(context: SolveContext) -> None:
    searching = _beside(context, SEARCH)
    further = [_beside(context, FURTHER_SEARCH) for _ in range(_spare_cores(context))]
    _look_for_proof(context, searching)
    if not searching.done():
        with context.for_at_most((1 - _WINDOWS_SHARE * WINDOWS.takes(context.free)) * context.seconds_left):
            FURTHER_SEARCH.run(context)
        WINDOWS.run(context)
    wait(further)
    if not searching.result():
        _do_without_search(context)


def _beside(context: SolveContext, part: Part) -> Future[bool]:
    return in_background(partial(part.run, context.for_another_thread()), part.name)


def _spare_cores(context: SolveContext) -> int:
    """Beyond the two that are always used, unless the constraint solver will do more with them."""
    return 0 if _size(context) <= 1 else min(_MOST_SEARCHES, usable_cores()) - 2


def _make_do(context: SolveContext) -> None:
    """With what needs no compiler, until the search is ready."""
    with context.for_at_most(context.seconds_left, quietly=True, until=lambda: not SEARCH.is_compiling):
        _do_without_search(context)
        while not context.is_over:
            time.sleep(_HEAD_START)
    if not context.seconds_left:
        context.remark(
            "The optimiser was still setting itself up, which it does once. It will do better in a minute."
        )


def _do_without_search(context: SolveContext) -> None:
    LIST_SCHEDULING.run(context)
    CP.run(context)


def _look_for_proof(context: SolveContext, searching: Future[bool]) -> None:
    for method in _specialists(context.free):
        with context.for_at_most(method.share * context.seconds_left, quietly=True):
            method.optimise(context)
    _await_first_schedule(context, searching)
    if searching.done():
        return
    with context.for_at_most(_PRICES_SHARE * context.seconds_left):
        PRICES.run(context)
    share = _LARGE_ROUTE_PRICES_SHARE if context.free.count.sum() > _LARGE else _ROUTE_PRICES_SHARE
    with context.for_at_most(share * context.seconds_left):
        ROUTE_PRICES.run(context)
    if context.schedule is not None:
        with context.for_at_most(_TIME_INDEXED_SHARE * context.seconds_left, quietly=True):
            TIME_INDEXED.run(context)
    with context.for_at_most(_cp_share(context) * context.seconds_left, quietly=True):
        _CP_BESIDE_SEARCH.run(context)


def _await_first_schedule(context: SolveContext, searching: Future[bool]) -> None:
    wait([searching], _HEAD_START)
    if _size(context) > 1:
        with context.for_at_most(min(_PATIENCE, context.seconds_left / 5)):
            while context.schedule is None and not context.is_over and not searching.done():
                wait([searching], _HEAD_START)


def _cp_share(context: SolveContext) -> float:
    if _size(context) <= 1 or context.schedule is None:
        return 1
    return 0.3 if _size(context) <= 2 else 0


def _size(context: SolveContext) -> float:
    """Against the number of units with which the constraint solver often does well."""
    return int(context.free.count.sum()) / _CP_UNITS.get(context.data.objective, _CP_UNITS_OTHERWISE)
