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
from solvers.advice.repair.displacement import displaced_jobs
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
from solvers.support.deadline import Deadline, Stopped

_POLL = 0.05  # seconds
_SMALL = 40  # units, for which a proof is worth most of the time
_TRIES_OF_SMALL = 500  # for each unit


class Offer(NamedTuple):
    cost: int
    moved: set[int]  # the jobs that are resequenced
    schedule: tuple[Entry, ...]
    displaced: int  # how many jobs have another machine or start


class SequenceSearch(ABC):
    may_advance = True  # a unit may start earlier than it did
    # For a question that is to be answered at once.
    round_placings = math.inf  # of units, in a round of the search; it ends after a round with no gain
    prompt_seconds = math.inf  # after which any schedule will do

    def __init__(self, old: Verdict, most: int, budget: Budget, on_news: Callable[[], object]) -> None:
        self.old = old.placement
        self.data = old.data
        self.most = most
        prompt = Deadline(self.prompt_seconds)
        self.budget = budget.until(lambda: prompt.is_over and self.best is not None)
        self.offers: dict[int, Offer] = {}  # by the number of moves; each costs less than those with fewer
        self.bound: int | None = None  # on the cost
        self.is_impossible = False
        self.start = self.old  # for the local search; it has the same order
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
        displaced = len(displaced_jobs(self.data, self.old.entries(), schedule))
        rivals = (each for moves, each in self.offers.items() if moves <= len(moved))
        if all(
            (cost, len(moved), displaced) < (each.cost, len(each.moved), each.displaced) for each in rivals
        ):
            kept = {
                moves: each for moves, each in self.offers.items() if moves < len(moved) or each.cost < cost
            }
            self.offers = kept | {len(moved): Offer(cost, moved, tuple(schedule), displaced)}
            self._on_news()

    def improve(self) -> None:
        """With no schedule, it ends only with a proof or when the time is up."""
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
            self._prove(self.budget)
            self._anneal(search, self.budget)  # if the plan was too large for CP-SAT

    def _move_search(self) -> MoveSearch | None:
        """None if there is nothing to move. CP-SAT fills in while the kernel is being compiled."""
        if MOVE_SEARCH.is_compiling:
            self._prove(self.budget.until(lambda: not MOVE_SEARCH.is_compiling))
        while MOVE_SEARCH.is_compiling and not (self.is_proved or self.budget.is_over):
            time.sleep(_POLL)
        if MOVE_SEARCH.is_compiling or not self.free.count.any():
            return None
        return MoveSearch(self.searched(), self.start, self.most, self.may_advance, self.budget.seed)

    def _anneal(self, search: MoveSearch | None, budget: Budget, tries: float = math.inf) -> None:
        """One round of so many tries. Otherwise round after round, until one leaves the best as it was."""
        while search and not (self.is_proved or budget.is_over):
            before = self.best
            self._take(search.findings(budget, min(tries, self.round_placings / search.size)))
            if tries < math.inf or (before is not None and before is self.best):
                return

    def _take(self, findings: Iterable[Found]) -> None:
        for found in findings:
            self.offer(found.schedule, found.moved)
            if self.is_proved:
                return

    def _prove(self, budget: Budget) -> None:
        if not (self.is_proved or budget.is_over):
            with suppress(TooLarge, Stopped):
                self._solve_exactly(budget)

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
