"""Plans as many jobs as possible, each with all its units, and leaves the others unplanned. Pins stay."""

from collections.abc import Callable, Collection
from dataclasses import replace

import numpy as np
from ortools.sat.python import cp_model as sat

from solvers.advice.budget import Budget
from solvers.advice.insertion import inserted
from solvers.backends.cp_sat import Solution, minimise
from solvers.checker.verdict import judge
from solvers.methods.cp.method import is_too_large
from solvers.methods.cp.model import Model
from solvers.methods.cp.stock import limit_stock
from solvers.model.data import ProblemData
from solvers.model.problem import Problem
from solvers.model.result import Result, Status
from solvers.model.schedule import Entry, Schedule, pins_of
from solvers.model.validation import validate
from solvers.runtime.subproblem import Subproblem
from solvers.support.wording import listed

NAME = "most-jobs"


def most_jobs(
    problem: Problem, schedule: Schedule, budget: Budget, on_progress: Callable[[Result], object] = id
) -> Result:
    """`optimal` says that no schedule has more jobs. The objective is then improved, with no promise."""
    validate(problem, schedule)
    choice = _Choice(Subproblem(ProblemData(problem), pins_of(schedule)), budget, on_progress)
    on_progress(choice.result())
    choice.offer(choice.free.pins)
    choice.by_totals(budget.share(0.3))
    if not choice.is_proved:
        choice.one_by_one(budget.share(0.3))
    if not choice.is_proved and not is_too_large(choice.free):
        choice.exactly(budget.share(0.7))
    if choice.best is not None and not budget.is_over:
        choice.offer(budget.solve(choice.reduced(choice.left_out), choice.best).schedule)
    return choice.result()


class _Choice:
    def __init__(self, free: Subproblem, budget: Budget, on_progress: Callable[[Result], object]) -> None:
        self.free, self.data, self._budget, self._on_progress = free, free.data, budget, on_progress
        self.best: tuple[Entry, ...] | None = None
        self.left_out: list[int] = []
        self._fewest, self._is_hopeless = 0, False

    @property
    def is_proved(self) -> bool:
        return self._is_hopeless or (self.best is not None and len(self.left_out) == self._fewest)

    def reduced(self, left_out: Collection[int]) -> Problem:
        counts = self.data.count - self.free.count * np.isin(np.arange(len(self.free.count)), list(left_out))
        jobs = zip(self.data.problem.jobs, counts.tolist(), strict=True)
        return replace(
            self.data.problem, jobs=tuple(replace(job, count=count) for job, count in jobs if count)
        )

    def offer(self, schedule: Schedule | None) -> None:
        if schedule is not None and not (verdict := judge(self.data, schedule)).conflicts:
            left_out = np.flatnonzero(verdict.placement.missing).tolist()
            if self.best is None or len(left_out) <= len(self.left_out):
                self.best, self.left_out = tuple(schedule), left_out
                self._on_progress(self.result())

    def by_totals(self, budget: Budget) -> None:
        """Whatever the timing, the jobs cannot use more in all than there is. Often that is all that
        stops them."""
        data, free, model, found = self.data, self.free, sat.CpModel(), list[list[int]]()
        out = [model.new_int_var(0, int(units > 0), "") for units in free.count]
        for store in data.stores:
            left = sat.LinearExpr.constant(int(store.quantity.sum()))
            for sign, flow in ((-1, store.uses), (1, store.yields)):
                shares = (-sign * flow.quantity * free.count[flow.job]).tolist()
                left = (
                    left
                    + sign * int(flow.quantity @ data.count[flow.job])
                    + sat.LinearExpr.weighted_sum([out[job] for job in flow.job], shares)
                )
            model.add(left >= 0)
            if store.capacity is not None:
                model.add(left <= store.capacity)

        def take(solution: Solution) -> None:
            found.append([job for job, each in enumerate(out) if solution.value(each)])

        self._is_hopeless = (
            minimise(budget.share(0.4), model, sat.LinearExpr.sum(out), take, self._raise) == sat.INFEASIBLE
        )
        if found:
            self.offer(budget.any_schedule(self.reduced(found[-1]), free.pins).schedule)

    def one_by_one(self, budget: Budget) -> None:
        """Those that take the least of the scarce stock first."""
        data, free, greed = self.data, self.free, np.zeros(len(self.free.count))
        for store in data.stores:
            greed[store.uses.job] += (
                store.uses.quantity * free.count[store.uses.job] / (1 + store.quantity.sum())
            )
        jobs, machine = (
            [job for job in np.argsort(greed, kind="stable") if free.count[job]],
            data.problem.machines[0],
        )
        wishes = [Entry(data.problem.jobs[job].id, machine, 0, int(free.count[job])) for job in jobs]
        self.offer(inserted(judge(data, free.pins), wishes, budget).placement.entries())

    def exactly(self, budget: Budget) -> None:
        if judge(self.data, self.free.pins).by_machine:
            self._is_hopeless = True
            return
        model = Model(self.free, are_jobs_optional=True)
        for store in self.data.stores:
            limit_stock(model, store)
        planned = [units[0].present for units in model.units_of if units]
        left_out = len(planned) - sat.LinearExpr.sum(planned)
        status = minimise(
            budget, model.sat, left_out, lambda found: self.offer(model.schedule(found)), self._raise, cores=2
        )
        self._is_hopeless = status == sat.INFEASIBLE

    def result(self) -> Result:
        seconds = self._budget.spent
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
        status = Status.OPTIMAL if self.is_proved else Status.FEASIBLE
        return Result(status, judge(self.data, self.best).objective, None, self.best, NAME, seconds, message)

    def _raise(self, bound: int) -> None:
        self._fewest = max(self._fewest, bound)
