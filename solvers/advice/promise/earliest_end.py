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

    Those of them that belong to another order are planned too, and keep their due dates.
    What starts before `not_before` stays where it is, and nothing else may start there.
    """
    problem, schedule = in_scope(SCOPE, problem, schedule)
    return _Promise(with_purchases_made(problem), schedule, set(jobs), not_before, budget, on_progress).run()


def _own_jobs(problem: Problem, names: set[str]) -> set[str]:
    """The order is that of the jobs for which none of the others waits. A job with no order is one itself."""
    jobs = [job for job in problem.jobs if job.id in names]
    last = names - {name for job in jobs for name in job.after}
    orders = {job.order for job in jobs if job.id in last} - {""}
    return last | {job.id for job in jobs if job.order in orders}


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
        self._own = _own_jobs(problem, jobs)
        self._budget = budget
        self._on_progress = on_progress
        self._whole = whole = ProblemData(problem)
        # What has begun is pinned for the search, and given back as it was.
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
        self._deadlines = {  # a job that is late already may not become later
            job.id: max(job.due, int(end))
            for job, end in zip(problem.jobs, ends, strict=True)
            if job.due is not None
        }
        self._best: Schedule | None = None
        self._promised = Promised()
        self._impossible = 0  # no end up to this step can be kept

    def run(self) -> Report:
        budget = self._budget
        data = ProblemData(self._with_due(None))
        free = Subproblem.of(data.problem, self._given)
        own = [data.job_index[name] for name in self._own]
        self._impossible = max(free.least_end(job, free.earliest[job]) for job in own) - 1
        as_it_is = judge(data, self._given)
        self._offer(inserted(as_it_is, unplanned_runs(as_it_is), budget.share(0.2)))
        self._promised = replace(self._promised, undisturbed_end=self._promised.end)
        for share, moves in ((0.4, _MOST_MOVES), (1, len(data.count))):
            if self._best is None and self._is_ruled_out(None, moves, budget.share(share)):
                message = "It cannot be planned without making another order late, or at all."
                return Result(Status.INFEASIBLE, seconds=budget.seconds, message=message), self._promised
        self._on_progress(self._report())
        while self._best is not None and not (self._is_proved or budget.is_over):
            self._bisect(budget)
            budget = budget.reseeded()
        return self._report()

    @property
    def _is_proved(self) -> bool:
        return self._promised.end == self._impossible + 1

    def _bisect(self, budget: Budget) -> None:
        """A date for which the search finds nothing is only unlikely, and the next pass tries it again."""
        unlikely = self._impossible
        while (end := self._promised.end) is not None and unlikely + 1 < end and not budget.is_over:
            due = (unlikely + end) // 2
            rounds = min(6, (end - unlikely).bit_length())
            if self._is_ruled_out(due, _MOST_MOVES, budget.share(1 / rounds)):
                self._impossible = due
            if self._promised.end == end:
                unlikely = due

    def _with_due(self, due: int | None) -> Problem:
        jobs = (
            replace(job, weight=1, due=due if job.id in self._own else self._deadlines.get(job.id))
            for job in self._problem.jobs
        )
        return replace(self._problem, jobs=tuple(jobs))

    def _is_ruled_out(self, due: int | None, moves: int, budget: Budget) -> bool:
        """A schedule that keeps the date is taken on the way. A large plan gets at most so many moves."""
        problem = self._with_due(due)
        start = self._given if self._best is None else self._best
        is_limited = moves < len(problem.jobs) and sum(job.count for job in problem.jobs) > _SMALL
        # What holds for a few moves proves nothing, so the proof must then come with no search.
        result = budget.share(0 if is_limited else 1).solve(problem, start)
        is_ruled_out = result.status == Status.INFEASIBLE or (result.bound or 0) > 0
        if is_limited and not is_ruled_out:
            result, _ = few_moves(problem, start, moves, budget)
        if result.schedule is not None:
            self._offer(judge(ProblemData(self._with_due(None)), result.schedule))
        return is_ruled_out

    def _offer(self, verdict: Verdict) -> None:
        if verdict.feasible and not verdict.whole_value:
            placement = verdict.placement
            own = [verdict.data.job_index[name] for name in self._own]
            end = int(placement.end[np.isin(placement.job, own)].max())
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
        is_proved = self._is_proved
        message = (
            "Proved: it cannot end earlier." if is_proved else "The earliest found; an earlier end may exist."
        )
        status = Status.OPTIMAL if is_proved else Status.FEASIBLE
        value = judge(self._whole, schedule).objective
        return Result(status, value, None, schedule, NAME, seconds, message), self._promised
