"""The earliest end of an order that makes no other order late, nor a late one later.

The other planned jobs may move, but for the pins. A date can be kept if, with it as the order's due date,
some schedule has no tardiness at all. So the earliest is found by bisection.
"""

from collections.abc import Callable, Collection
from dataclasses import replace

import numpy as np

from solvers.advice.budget import Budget
from solvers.advice.insertion import inserted, unplanned_runs
from solvers.advice.preparation import ignore, in_scope, with_purchases_made
from solvers.advice.promise.promised import Promised
from solvers.advice.repair.resequencing import few_moves
from solvers.advice.restriction import without_units
from solvers.checker.verdict import Verdict, judge
from solvers.model.data import ProblemData
from solvers.model.features import JOBS_ON_MACHINES, SHOP, STOCK, Scope
from solvers.model.problem import Objective, Problem
from solvers.model.result import Result, Status
from solvers.model.schedule import Schedule
from solvers.runtime.subproblem import Subproblem

Report = tuple[Result, Promised]

NAME = "promise"
SCOPE = Scope(handles=JOBS_ON_MACHINES | STOCK | SHOP)

_SMALL = 25  # units, for which the optimiser settles a date at once
_MOST_MOVES = 25


def promise(
    problem: Problem,
    schedule: Schedule,
    jobs: Collection[str],
    budget: Budget,
    on_progress: Callable[[Report], object] = ignore,
    not_before: int = 0,
) -> Report:
    """`jobs` are the order's, with all that they come after. `optimal` says that no date is earlier.

    What starts before `not_before` stays where it is, and nothing else may start there.
    """
    problem, schedule = in_scope(SCOPE, problem, schedule)
    return _Promise(with_purchases_made(problem), schedule, set(jobs), not_before, budget, on_progress).run()


class _Promise:
    def __init__(
        self,
        problem: Problem,
        schedule: Schedule,
        jobs: set[str],
        not_before: int,
        budget: Budget,
        on_progress: Callable[[Report], object],
    ) -> None:
        self._jobs = jobs
        self._budget = budget
        self._on_progress = on_progress
        self._whole = whole = ProblemData(problem)
        self._begun = {replace(e, pinned=True): e for e in schedule if e.start < not_before}
        self._given = [replace(e, pinned=True) if e.start < not_before else e for e in schedule]
        placement = judge(whole, schedule).placement
        self._problem = replace(
            without_units(problem, placement.missing * [job.id not in jobs for job in problem.jobs]),
            objective=Objective.TOTAL_TARDINESS,
            frozen_until=max(problem.frozen_until, not_before),
        )
        ends = np.zeros_like(whole.count)
        np.maximum.at(ends, placement.job, placement.end)
        self._deadlines = {
            job.id: max(job.due, int(end))
            for job, end in zip(problem.jobs, ends, strict=True)
            if job.due is not None
        }
        self._best: Schedule | None = None
        self._promised = Promised()
        self._impossible = 0  # no end up to this step can be kept

    def run(self) -> Report:
        data = ProblemData(self._with_due(None))
        free = Subproblem.of(data.problem, self._given)
        ours = [data.job_index[name] for name in self._jobs]
        self._impossible = max(free.least_end(job, free.earliest[job]) for job in ours) - 1
        as_it_is = judge(data, self._given)
        self._offer(inserted(as_it_is, unplanned_runs(as_it_is), self._budget.share(0.2)))
        self._promised = replace(self._promised, undisturbed_end=self._promised.end)
        if self._best is None and self._is_ruled_out(None, self._budget.share(0.5)):
            message = "It cannot be planned without making another order late, or at all."
            return Result(Status.INFEASIBLE, seconds=self._budget.seconds, message=message), self._promised
        self._on_progress(self._report())
        unlikely = self._impossible
        while (end := self._promised.end) is not None and unlikely + 1 < end and not self._budget.is_over:
            due = (unlikely + end) // 2
            rounds = min(6, (end - unlikely).bit_length())
            if self._is_ruled_out(due, self._budget.share(1 / rounds)):
                self._impossible = due
            if self._promised.end == end:
                unlikely = due
        return self._report()

    def _with_due(self, due: int | None) -> Problem:
        jobs = (
            replace(job, weight=1, due=due if job.id in self._jobs else self._deadlines.get(job.id))
            for job in self._problem.jobs
        )
        return replace(self._problem, jobs=tuple(jobs))

    def _is_ruled_out(self, due: int | None, budget: Budget) -> bool:
        """A schedule that keeps the date is taken on the way."""
        problem = self._with_due(due)
        start = self._given if self._best is None else self._best
        if sum(job.count for job in problem.jobs) <= _SMALL:
            result = budget.solve(problem, start)
            is_ruled_out = result.status == Status.INFEASIBLE or (result.bound or 0) > 0
        else:
            result, _ = few_moves(problem, start, _MOST_MOVES, budget)
            is_ruled_out = False  # by more moves, it may be possible
        if result.schedule is not None:
            self._offer(judge(ProblemData(self._with_due(None)), result.schedule))
        return is_ruled_out

    def _offer(self, verdict: Verdict) -> None:
        if verdict.feasible and not verdict.whole_value:
            placement = verdict.placement
            ours = [verdict.data.job_index[name] for name in self._jobs]
            end = int(placement.end[np.isin(placement.job, ours)].max())
            if self._promised.end is None or end < self._promised.end:
                self._best = placement.entries()
                self._promised = replace(self._promised, end=end)
                self._on_progress(self._report())

    def _report(self) -> Report:
        seconds = self._budget.seconds
        if self._best is None:
            message = "No date was found that makes no other order late."
            return Result(Status.UNKNOWN, seconds=seconds, message=message), self._promised
        schedule = tuple(self._begun.get(entry, entry) for entry in self._best)
        is_proved = self._promised.end == self._impossible + 1
        message = (
            "Proved: it cannot end earlier." if is_proved else "The earliest found; an earlier end may exist."
        )
        status = Status.OPTIMAL if is_proved else Status.FEASIBLE
        value = judge(self._whole, schedule).objective
        return Result(status, value, None, schedule, NAME, seconds, message), self._promised
