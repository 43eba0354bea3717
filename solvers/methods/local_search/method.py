"""Makes first schedules, and then anneals in ever longer rounds, each from the best schedule so far."""

import math
from functools import cache
from itertools import islice

import numpy as np

import os
from solvers.bounds import lagrangian, route_prices
from solvers.bounds.route_prices import ascent as route_ascent
from solvers.bounds.lagrangian import ascent
from solvers.methods.local_search.critical_paths import graph as paths
from solvers.methods.local_search.critical_paths.searcher import PathSearcher
from solvers.methods.local_search.job_list.annealer import ListAnnealer
from solvers.methods.local_search.job_list.first_lists import by_rules, by_starts, like_schedule
from solvers.methods.local_search.lot_assignment import annealer as lots
from solvers.methods.local_search.machine_sequences import tables as sequences
from solvers.methods.local_search.machine_sequences.annealer import SequenceAnnealer
from solvers.methods.single_machine.rule.choice import NO_PROMISE
from solvers.model.problem import Job, Objective, Problem
from solvers.runtime.context import GIVEN, SolveContext

_WARM_ROUNDS = 4
_WARM_SECONDS = 0.2
_RULES_SHARE = 0.05  # of the time, at most
_PRICES_SHARE = 0.5
_GUIDING_STAGES = 5  # later ones raise the bound, but guide no better
_FEW = 30  # units, at which both annealers take turns


@cache
def prepare() -> None:
    problem = Problem([Job("job", 1, count=2)], objective=Objective.TOTAL_COMPLETION)
    search = _Search(SolveContext.of(problem))
    search.try_rules()
    search.anneal(rounds=1)
    routed = Problem([Job("first", 1), Job("second", 1, after={"first": 0})])
    search = _Search(SolveContext.of(routed))
    search.try_rules()
    search.anneal(rounds=1)
    ascent.prepare()
    route_ascent.prepare()
    lots.prepare()


def optimise(context: SolveContext) -> None:
    search = _Search(context)
    with context.for_at_most(_RULES_SHARE * context.seconds_left):
        search.try_rules()
    with context.for_at_most(_PRICES_SHARE * context.seconds_left):
        search.try_prices()
    search.anneal()


def join_in(context: SolveContext) -> None:
    """A second annealer, beside the one of `optimise`."""
    search = _Search(context, stream=1)
    if context.schedule is None:
        search.try_rules()
    search.anneal()


def dispatch(context: SolveContext) -> None:
    context.remark(NO_PROMISE)
    _Search(context).try_rules()


def warm_start(context: SolveContext) -> None:
    """A moment's search, as the first schedule of another method, unless there has been one already."""
    if context.found_by in (None, GIVEN):
        with context.for_at_most(context.seconds_left / 10):
            search = _Search(context)
            search.try_rules()
            with context.for_at_most(_WARM_SECONDS):
                search.anneal(_WARM_ROUNDS)


class _Search:
    def __init__(self, context: SolveContext, stream: int = 0) -> None:
        random = np.random.default_rng([context.seed, stream])
        self._context = context
        self._lists = ListAnnealer(context, random)
        self._sequences = SequenceAnnealer(context, random) if sequences.fits(context.free) else None
        if paths.fits(context.free):
            self._sequences = PathSearcher(context, random)
        self._lots = lots.LotAnnealer(context, random) if lots.fits(context.free) else None
        self._list_rounds = 0

    def try_rules(self) -> None:
        context = self._context
        lists = self._lists
        if not len(lists.batches):
            return
        # The order of a start that breaks a rule is still worth a try.
        if known := context.schedule or (context.start if context.is_start_complete else None):
            lists.try_lists(like_schedule(context.free, lists.batches, known))
        lists.try_lists(by_rules(lists.dispatcher))

    def try_prices(self) -> None:
        free = self._context.free
        lists = self._lists
        if route_prices.suits(free) and route_prices.SCOPE.covers(free.features):
            with self._context.part("prices") as prices:
                for starts in islice(route_ascent.relaxed_starts(prices), 2, int(os.environ.get("STG", 6))):
                    if os.environ.get("VP"): print(round(prices.seconds, 2), end=": ")
                    lists.try_lists(by_starts(lists.dispatcher, starts))
                    if os.environ.get("VP"): print(lists._simulation.state["value"][0], round(prices.seconds, 2), end="; ")
            if os.environ.get("VP"): self._context.incumbent.is_closed = True
        elif lagrangian.SCOPE.covers(free.features):
            with self._context.part("prices") as prices:
                for starts in islice(ascent.relaxed_starts(prices), _GUIDING_STAGES):
                    lists.try_lists(by_starts(lists.dispatcher, starts))

    def anneal(self, rounds: float = math.inf) -> None:
        """A quicker annealer for this class of plans goes first, but only the list reaches every schedule."""
        context = self._context
        size = len(self._lists.batches)
        done = 0
        while size and done < rounds and not context.is_over:
            quicker = self._lots or (self._sequences if context.schedule is not None else None)
            before = context.value
            if quicker:
                quicker.run_round(min(quicker.first_round * 2**done, quicker.longest_round) * size)
            if (
                quicker
                and quicker is self._sequences
                and context.data.objective == Objective.EARLINESS_TARDINESS
            ):
                self._mend_idle_time(has_gained=(context.value or 0) < 0.99 * (before or 0))
            if not quicker or size <= _FEW:
                self._lists.run_round(self._lists.first_round * int(os.environ.get("R0", 1)) * 2**self._list_rounds * size)
                self._list_rounds += 1
            done += 1

    def _mend_idle_time(self, has_gained: bool) -> None:
        """The sequences are poor at placing it, so they go on only as long as they gain."""
        context = self._context
        self._lists.try_lists(like_schedule(context.free, self._lists.batches, context.schedule or ()))
        if not has_gained:
            self._sequences = None
