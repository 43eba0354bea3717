"""Plans as many jobs as possible, each with all its units, and leaves the others unplanned.

Pins stay. What comes after a job that is left out is left out too.
"""

from collections.abc import Callable
from contextlib import suppress

import numpy as np
from ortools.sat.python import cp_model as sat

from solvers.advice.budget import Budget
from solvers.advice.insertion import inserted, unplanned_runs
from solvers.advice.partial.selection import is_hopeless
from solvers.advice.preparation import ignore, in_scope, with_purchases_made
from solvers.advice.restriction import without_free_units
from solvers.backends.cp_sat import Solution, minimise
from solvers.checker.verdict import judge
from solvers.methods.cp.model import Freedom, TooLarge
from solvers.methods.cp.whole import whole_model
from solvers.methods.priorities import after_predecessors
from solvers.model.features import JOBS_ON_MACHINES, SHOP, STOCK, Scope
from solvers.model.problem import Problem
from solvers.model.result import Result, Status
from solvers.model.schedule import Entry, Schedule
from solvers.model.stores import Flow
from solvers.runtime.subproblem import Subproblem
from solvers.support.deadline import Stopped
from solvers.support.wording import listed

NAME = "most-jobs"
SCOPE = Scope(handles=JOBS_ON_MACHINES | STOCK | SHOP)


def most_jobs(
    problem: Problem, schedule: Schedule, budget: Budget, on_progress: Callable[[Result], object] = ignore
) -> Result:
    """`optimal` says that no schedule has more jobs. The objective is then improved, with no promise."""
    problem, schedule = in_scope(SCOPE, problem, schedule)
    choice = _MostJobs(Subproblem.of(with_purchases_made(problem), schedule), budget, on_progress)
    on_progress(choice.result())
    choice.offer(choice.free.pins)
    choice.by_totals(budget.share(0.3))
    if not choice.is_proved:
        choice.one_by_one(budget)
    if not choice.is_proved:
        with suppress(TooLarge, Stopped):
            choice.exactly(budget.share(0.7))
    if not choice.is_proved:
        choice.try_totals(budget.reseeded())  # more jobs matter more than a better value
    if choice.best is not None and not budget.is_over:
        choice.offer(budget.solve(without_free_units(choice.free, choice.left_out), choice.best).schedule)
    return choice.result()


class _MostJobs:
    def __init__(self, free: Subproblem, budget: Budget, on_progress: Callable[[Result], object]) -> None:
        self.free = free
        self.data = free.data
        self.best: tuple[Entry, ...] | None = None
        self.left_out: list[int] = []
        self._budget = budget
        self._on_progress = on_progress
        self._fewest = 0  # a bound on those left out
        self._beyond_totals: list[int] | None = None  # jobs without which the rest may still have a schedule
        self._is_hopeless = is_hopeless(free)

    @property
    def is_proved(self) -> bool:
        return self._is_hopeless or (self.best is not None and len(self.left_out) == self._fewest)

    def offer(self, schedule: Schedule | None) -> None:
        if schedule is not None and not (verdict := judge(self.data, schedule)).conflicts:
            left_out = np.flatnonzero(verdict.placement.missing).tolist()
            if self.best is None or len(left_out) <= len(self.left_out):
                self.best = tuple(schedule)
                self.left_out = left_out
                self._on_progress(self.result())

    def by_totals(self, budget: Budget) -> None:
        """Whatever the timing, the jobs cannot use more in all than there is. Often that is all that
        stops them."""
        free = self.free
        model = sat.CpModel()
        is_out = [model.new_int_var(0, int(units > 0), "") for units in free.count]
        for predecessor, successor, _ in self.data.links.in_order:
            if free.count[successor]:
                model.add(is_out[successor] >= is_out[predecessor])
        for store in self.data.stores:
            left = (
                self._total(store.yields, is_out)
                - self._total(store.uses, is_out)
                + int(store.quantity.sum())
            )
            model.add(left >= 0)
            if store.capacity is not None:
                model.add(left <= store.capacity)

        def take(solution: Solution) -> None:
            self._beyond_totals = [job for job, each in enumerate(is_out) if solution.value(each)]

        status = minimise(budget.share(0.4), model, sat.LinearExpr.sum(is_out), take, self._raise)
        self._is_hopeless |= status == sat.INFEASIBLE
        self.try_totals(budget)

    def try_totals(self, budget: Budget) -> None:
        if self._beyond_totals is not None:
            found = budget.any_schedule(without_free_units(self.free, self._beyond_totals), self.free.pins)
            self.offer(found.schedule)
            if found.status != Status.UNKNOWN:
                self._beyond_totals = None

    def one_by_one(self, budget: Budget) -> None:
        """Those that take the least of the scarce stock first."""
        count = self.free.count
        greed = np.zeros(len(count))
        for store in self.data.stores:
            greed[store.uses.job] += store.uses.quantity * count[store.uses.job] / (1 + store.quantity.sum())
        pins = judge(self.data, self.free.pins)
        wishes = unplanned_runs(pins, after_predecessors(self.data, np.argsort(greed, kind="stable")))
        self.offer(inserted(pins, wishes, budget).placement.entries())

    def exactly(self, budget: Budget) -> None:
        model = whole_model(self.free, Freedom(are_jobs_optional=True), budget.go_on)
        planned = [units[0].present for units in model.units_of if units]
        left_out = len(planned) - sat.LinearExpr.sum(planned)
        status = minimise(
            budget, model.sat, left_out, lambda found: self.offer(model.schedule(found)), self._raise, cores=2
        )
        self._is_hopeless = status == sat.INFEASIBLE

    def _total(self, flow: Flow, is_out: list[sat.IntVar]) -> sat.LinearExpr:
        """Of the units that are planned."""
        shares = (flow.quantity * self.free.count[flow.job]).tolist()
        dropped = sat.LinearExpr.weighted_sum([is_out[job] for job in flow.job], shares)
        return int(flow.quantity @ self.data.count[flow.job]) - dropped

    def result(self) -> Result:
        seconds = self._budget.seconds
        if self.best is None:
            why = "Leaving jobs out does not help: the pins or the deliveries alone break a rule."
            unknown = "No schedule was found, nor a proof that there is none."
            return Result(
                Status.INFEASIBLE if self._is_hopeless else Status.UNKNOWN,
                seconds=seconds,
                message=why if self._is_hopeless else unknown,
            )
        names = listed([self.data.problem.jobs[job].id for job in self.left_out], 12)
        proof = "No schedule has more jobs." if self.is_proved else "A schedule with more jobs may exist."
        message = f"It leaves out {names}. {proof}" if names else "It plans every job."
        message += " A better value may exist."
        status = Status.OPTIMAL if self.is_proved else Status.FEASIBLE
        return Result(status, judge(self.data, self.best).objective, None, self.best, NAME, seconds, message)

    def _raise(self, bound: int) -> None:
        self._fewest = max(self._fewest, bound)
