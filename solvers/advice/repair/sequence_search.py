"""The best schedule in which at most so many jobs are resequenced. Subclasses say what "best" means.

The compiled local search finds it, and on a small plan CP-SAT proves it.
"""

import math
import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import NamedTuple

from ortools.sat.python import cp_model as sat

from solvers.advice.budget import Budget
from solvers.advice.repair.sequence_changes import keeps_order, resequenced_jobs
from solvers.advice.repair.sequence_model import SequenceModel
from solvers.backends.cp_sat import Solution, minimise
from solvers.checker.verdict import Verdict, judge
from solvers.methods.catalogue import MOVE_SEARCH
from solvers.methods.cp.model import TooLarge
from solvers.methods.local_search.few_moves.search import Found, MoveSearch
from solvers.model.limits import MAX_STEP
from solvers.model.schedule import Entry, Schedule, pins_of
from solvers.runtime.subproblem import Subproblem
from solvers.support.arrays import FOREVER, Ints
from solvers.support.deadline import Stopped

_POLL = 0.05  # seconds
_SMALL = 40  # units, for which a proof is worth most of the time
_TRIES_OF_SMALL = 500  # for each unit


class Offer(NamedTuple):
    cost: int
    moved: set[int]  # the jobs that are resequenced
    schedule: tuple[Entry, ...]


class SequenceSearch(ABC):
    may_advance = True  # a unit may start earlier than it did
    # Limits on the effort once there is a schedule, for a question that is to be answered at once.
    most_placings = math.inf  # by the local search
    most_proof_seconds = math.inf

    def __init__(self, old: Verdict, most: int, budget: Budget, on_news: Callable[[], object]) -> None:
        self.old = old.placement
        self.data = old.data
        self.most = most
        self.budget = budget
        self.offers: dict[int, Offer] = {}  # by the number of moves; each costs less than those with fewer
        self.bound: int | None = None  # on the cost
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
        """`cost_of`, in CP-SAT's model."""

    def searched(self) -> Subproblem:
        """The problem whose objective the local search goes by."""
        return self.free

    def last_end(self) -> Ints | int:
        """For each job, a step by which it ends in any schedule that is as good as the best."""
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
        """It ends before the time is up only with a proof, or with a schedule and the effort spent."""
        if self.is_proved:
            return
        search = self._move_search()
        units = int(self.free.count.sum())
        if search:
            self._take(search.first_findings())
        if units <= _SMALL:
            self._anneal(search, self.budget.share(0.3), _TRIES_OF_SMALL * units)
        else:
            self._anneal(search, self.budget.unless_in_vain(0.5, lambda: self.best is not None))
        if self.best is None or units <= _SMALL:
            self._prove()
        while search and self._is_worth_more_search():
            self._anneal(search, self.budget)

    def _is_worth_more_search(self) -> bool:
        return not (self.is_proved or self.budget.is_over) and (
            self.best is None or self.most_placings == math.inf
        )

    def _move_search(self) -> MoveSearch | None:
        """None if there is nothing to move. CP-SAT fills in while the kernel is being compiled."""
        if MOVE_SEARCH.is_compiling:
            self._prove(until=lambda: not MOVE_SEARCH.is_compiling)
        while MOVE_SEARCH.is_compiling and self._is_worth_more_search():
            time.sleep(_POLL)
        if MOVE_SEARCH.is_compiling or not self.free.count.any():
            return None
        return MoveSearch(self.searched(), self.old, self.most, self.may_advance, self.budget.seed)

    def _anneal(self, search: MoveSearch | None, budget: Budget, tries: float = math.inf) -> None:
        if search and not self.is_proved:
            self._take(search.findings(budget, min(tries, self.most_placings / search.size)))

    def _take(self, findings: Iterable[Found]) -> None:
        for found in findings:
            self.offer(found.schedule, found.moved)
            if self.is_proved:
                return

    def _prove(self, until: Callable[[], bool] = lambda: False) -> None:
        budget = self.budget if self.best is None else self.budget.share(1, most=self.most_proof_seconds)
        if not (self.is_proved or budget.is_over):
            with suppress(TooLarge, Stopped):
                self._solve_exactly(budget.until(until))

    def _solve_exactly(self, budget: Budget) -> None:
        order = SequenceModel(self.free, self.old, self.most, self.last_end(), budget.go_on)
        goal = self.goal_in(order)

        def take(solution: Solution) -> None:
            moved = {job for job, stays in order.stays.items() if not solution.value(stays)}
            self.offer(order.model.schedule(solution), moved)

        def raise_bound(bound: int) -> None:
            self.bound = bound if self.bound is None else max(self.bound, bound)

        status = minimise(budget, order.model.sat, goal, take, raise_bound, cores=2)
        self.is_impossible = status == sat.INFEASIBLE and self.best is None
