"""What `few_moves` and `keep_order` share: the best schedule in which at most so many jobs leave their order.

A local search finds it, and on a small plan CP-SAT proves it.
"""

import time
from abc import ABC, abstractmethod
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from ortools.sat.python import cp_model as sat

from solvers.advice.budget import Budget
from solvers.advice.repair.right_shift import OrderBlocked, right_shifted
from solvers.advice.repair.sequence_changes import keeps_order, resequenced_jobs
from solvers.advice.repair.sequence_model import SequenceModel
from solvers.backends.cp_sat import Solution, minimise
from solvers.checker.verdict import Verdict, judge
from solvers.methods.catalogue import SEARCH
from solvers.methods.cp.model import TooLarge
from solvers.methods.local_search.few_moves.lineup import Homes, Lineup
from solvers.methods.local_search.few_moves.search import MoveSearch
from solvers.model.limits import MAX_STEP
from solvers.model.schedule import Entry, Schedule, pins_of
from solvers.runtime.subproblem import Subproblem
from solvers.support.arrays import FOREVER, Ints, ints
from solvers.support.deadline import Stopped

_POLL = 0.05  # seconds
_SMALL = 40  # units, for which a proof is worth most of the time
_SEARCH_OF_SMALL = 0.01  # seconds a unit


class Offer(NamedTuple):
    cost: int
    moved: set[int]
    schedule: tuple[Entry, ...]


class SequenceSearch(ABC):
    may_advance = True  # a unit may start earlier than it did

    def __init__(self, old: Verdict, most: int, budget: Budget, on_news: Callable[[], object]) -> None:
        self.old = old.placement
        self.data = old.data
        self.most = most
        self.budget = budget
        self.offers: dict[int, Offer] = {}  # by the number of moves; each costs less than those with fewer
        self.bound: int | None = None
        self.is_impossible = False
        self._on_news = on_news
        last_date = int(self.old.end.max(initial=0))
        self.free = Subproblem(self.data, pins_of(self.old.entries()), last_date)

    @property
    def best(self) -> Offer | None:
        return self.offers[max(self.offers)] if self.offers else None

    @property
    def is_proved(self) -> bool:
        return self.is_impossible or (self.best is not None and self.best.cost == self.bound)

    @abstractmethod
    def cost_of(self, verdict: Verdict) -> int: ...

    @abstractmethod
    def goal_in(self, order: SequenceModel) -> sat.LinearExpr:
        """The same cost."""

    def searched(self) -> Subproblem:
        """The problem whose objective the local search goes by."""
        return self.free

    def last_end(self) -> Ints | int:
        """By job, in any schedule that is as good as the best."""
        return FOREVER

    def offer(self, schedule: Schedule, moved: set[int]) -> None:
        """Only what the checker passes is kept, and only if no other job has left its order."""
        verdict = judge(self.data, schedule)
        new = verdict.placement
        moved = min(moved, resequenced_jobs(self.old, new), key=len)
        if not verdict.feasible or len(moved) > self.most or not keeps_order(self.old, new, moved):
            return
        if new.last_start.max(initial=0) > MAX_STEP:
            return
        cost = self.cost_of(verdict)
        if all(cost < each.cost for moves, each in self.offers.items() if moves <= len(moved)):
            self.offers = {n: each for n, each in self.offers.items() if n < len(moved) or each.cost < cost}
            self.offers[len(moved)] = Offer(cost, moved, tuple(schedule))
            self._on_news()

    def improve(self) -> None:
        units = int(self.free.count.sum())
        if units <= _SMALL:
            self._search(self.budget.share(0.3, most=_SEARCH_OF_SMALL * units))
        else:
            self._search(self.budget.unless_in_vain(0.5, lambda: self.best is not None))
        if not (self.is_proved or self.budget.is_over):
            with suppress(TooLarge, Stopped):
                self._prove()

    def _search(self, budget: Budget) -> None:
        if self.is_proved or not self.free.count.any():
            return
        while SEARCH.is_compiling:
            if budget.is_over:
                return
            time.sleep(_POLL)
        homes = Homes(self.old, self.may_advance)
        try:
            starts = ints(pieces[0].start for pieces in right_shifted(self.old))
        except OrderBlocked:
            starts = self.old.start
        search = MoveSearch(self.searched(), homes, self.most, budget.seed)
        for found in search.findings(Lineup.first(homes, starts[homes.entries]), budget):
            self.offer(found.schedule, found.moved)
            if self.is_proved:
                return

    def _prove(self) -> None:
        order = SequenceModel(self.free, self.old, self.most, self.last_end(), self.budget.go_on)
        goal = self.goal_in(order)

        def take(solution: Solution) -> None:
            moved = {job for job, stays in order.stays.items() if not solution.value(stays)}
            self.offer(order.model.schedule(solution), moved)

        def raise_bound(bound: int) -> None:
            self.bound = bound if self.bound is None else max(self.bound, bound)

        status = minimise(self.budget, order.model.sat, goal, take, raise_bound, cores=2)
        self.is_impossible = status == sat.INFEASIBLE and self.best is None
