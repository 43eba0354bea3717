"""Makes first schedules, and then searches in ever longer rounds, each from the best schedule so far."""

import math
from functools import cache
from itertools import count, islice

import numpy as np

from solvers.bounds import lagrangian, route_prices
from solvers.bounds.lagrangian import ascent
from solvers.bounds.route_prices import ascent as route_ascent
from solvers.methods.local_search.critical_paths import graph as paths
from solvers.methods.local_search.critical_paths.searcher import PathSearcher
from solvers.methods.local_search.job_list.annealing.annealer import ListAnnealer
from solvers.methods.local_search.job_list.annealing.breeder import Breeder
from solvers.methods.local_search.job_list.annealing.mirror import has_mirror
from solvers.methods.local_search.job_list.construction.first_lists import by_rules, by_starts, like_schedule
from solvers.methods.local_search.late_orders import annealer as late_orders
from solvers.methods.local_search.lot_assignment import annealer as lots
from solvers.methods.local_search.machine_sequences import tables as sequences
from solvers.methods.local_search.machine_sequences.annealer import SequenceAnnealer
from solvers.methods.local_search.order_sequence import annealer as line
from solvers.methods.local_search.rounds import Searcher
from solvers.methods.single_machine.rule.choice import NO_PROMISE
from solvers.model.problem import Job, Objective, Problem
from solvers.runtime.context import GIVEN, SolveContext

_WARM_ROUNDS = 4
_WARM_SECONDS = 0.2
_RULES_SHARE = 0.03  # of the time, at most
_PRICES_SHARE = 0.5
_GUIDING_STAGES = 5  # later ones raise the bound, but guide no better
_FEW = 30  # units, at which the list takes turns with a quicker search

_streams = count(1)


@cache
def prepare() -> None:
    summed = Problem([Job("job", 1, count=2)], objective=Objective.TOTAL_COMPLETION)
    routed = Problem([Job("first", 1), Job("second", 1, after={"first": 0})])
    cuts = [Job(f"cut {order}", 1, machines=("saw",)) for order in "AB"]
    bends = [Job(f"bend {order}", 1, due=0, machines=("press",), after={f"cut {order}": 0}) for order in "AB"]
    flowing = Problem(cuts + bends, machines=("saw", "press"), objective=Objective.TOTAL_TARDINESS)
    for problem in (summed, routed, flowing):
        search = _Search(SolveContext.of(problem))
        search.try_rules()
        search.improve(rounds=1)
    ascent.prepare()
    route_ascent.prepare()
    lots.prepare()


def optimise(context: SolveContext) -> None:
    search = _Search(context)
    with context.for_at_most(_RULES_SHARE * context.seconds_left):
        search.try_rules()
    if context.schedule is None:  # which the prices need
        with context.for_at_most(context.seconds_left, until=lambda: context.schedule is not None):
            search.improve(rounds=1)
            search.try_rules()
            search.improve()
    with context.for_at_most(_PRICES_SHARE * context.seconds_left):
        search.try_prices()
    search.improve()


def join_in(context: SolveContext) -> None:
    """A further search, beside the one of `optimise`."""
    search = _Search(context, next(_streams))
    if context.schedule is None:
        search.try_rules()
    search.improve()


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
                search.improve(_WARM_ROUNDS)


def ease(context: SolveContext) -> None:
    if context.free.count.any():
        ListAnnealer(context, np.random.default_rng(context.seed)).ease()


class _Search:
    def __init__(self, context: SolveContext, stream: int = 0) -> None:
        random = np.random.default_rng([context.seed, stream])
        self._context = context
        self._lists = ListAnnealer(context, random)
        self._quicker = _quicker_search(context, random, self._lists)
        self._list_rounds = 0
        self._rules = by_rules(self._lists.dispatcher)

    def try_rules(self) -> None:
        """Those that there has been no time for so far."""
        context = self._context
        lists = self._lists
        if not len(lists.batches):
            return
        # The order of a start that breaks a rule is still worth a try.
        if known := context.schedule or (context.start if context.is_start_complete else None):
            lists.try_lists(like_schedule(context.free, lists.batches, known))
        lists.try_lists(self._rules)

    def try_prices(self) -> None:
        if isinstance(self._quicker, line.LineAnnealer):
            return  # they are slow on a line, and its annealing soon passes them
        free = self._lists.dispatcher.guide
        with self._context.guided_by(free).part("prices") as prices:
            if route_prices.suits(free) and route_prices.SCOPE.covers(free.features):
                guides = route_ascent.relaxed_starts(prices)
            elif lagrangian.SCOPE.covers(free.features):
                guides = islice(ascent.relaxed_starts(prices), _GUIDING_STAGES)
            else:
                return
            for starts in guides:
                self._lists.try_lists(by_starts(self._lists.dispatcher, starts))

    def improve(self, rounds: float = math.inf) -> None:
        """A quicker search for this class of plans goes first, but only the list reaches every schedule."""
        context = self._context
        size = len(self._lists.batches)
        done = 0
        while size and done < rounds and not context.is_over:
            quicker = self._quicker
            if context.schedule is None and not isinstance(quicker, lots.LotAnnealer):
                quicker = None
            before = context.value
            if quicker:
                quicker.run_round(min(quicker.first_round * 2**done, quicker.longest_round) * size)
            if (
                isinstance(quicker, SequenceAnnealer)
                and context.data.objective == Objective.EARLINESS_TARDINESS
            ):
                self._mend_idle_time(has_gained=(context.value or 0) < 0.99 * (before or 0))
            # The critical paths leave each operation on its delivery.
            is_on_paths = isinstance(quicker, PathSearcher | late_orders.LateOrderAnnealer)
            needs_list = is_on_paths and context.data.stores and context.value == before
            if not quicker or size <= _FEW or needs_list:
                self._lists.run_round(self._lists.first_round * 2**self._list_rounds * size)
                self._list_rounds += 1
            done += 1

    def _mend_idle_time(self, has_gained: bool) -> None:
        """The sequences are poor at placing it, so they go on only as long as they gain."""
        context = self._context
        self._lists.try_lists(like_schedule(context.free, self._lists.batches, context.schedule or ()))
        if not has_gained:
            self._quicker = None


def _quicker_search(
    context: SolveContext, random: np.random.Generator, lists: ListAnnealer
) -> Searcher | None:
    if lots.fits(context.free):
        return lots.LotAnnealer(context, random)
    if sequences.fits(context.free):
        return SequenceAnnealer(context, random)
    if has_mirror(context.free):
        return Breeder(context, random, lists)
    on_operations: Searcher
    if paths.fits(context.free):
        on_operations = PathSearcher(context, random)
    elif late_orders.fits(context.free):
        on_operations = late_orders.LateOrderAnnealer(context, random)
    else:
        return None
    return line.LineAnnealer(context, random, on_operations) if line.fits(context.free) else on_operations
