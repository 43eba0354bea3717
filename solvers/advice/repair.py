"""Makes a schedule feasible by moving as few jobs as possible, and those as little as possible.

A job has moved if any unit that had a place has left it. Placing an unplanned job is no move.
"""

from collections.abc import Callable, Collection
from dataclasses import replace

import numpy as np
from ortools.sat.python import cp_model as sat

from solvers.advice.budget import Budget
from solvers.advice.insertion import inserted
from solvers.advice.moved import moved_jobs
from solvers.advice.must_move import must_move
from solvers.advice.repair_model import RepairModel
from solvers.bounds.infeasibility import simple_cause
from solvers.checker.verdict import judge
from solvers.methods.cp.method import is_too_large
from solvers.model.data import ProblemData
from solvers.model.problem import Objective, Problem
from solvers.model.result import Result, Status
from solvers.model.schedule import Entry, Schedule, pins_of
from solvers.model.validation import validate
from solvers.runtime.subproblem import Subproblem, Units
from solvers.support.wording import counted

NAME = "repair"

_POLISH = 0.6  # seconds for shorter moves, once their number is settled


def repair(
    problem: Problem, schedule: Schedule, budget: Budget, on_progress: Callable[[Result], object] = id
) -> Result:
    """`optimal` says that no repair moves fewer jobs. The objective is that of the plan, and has no bound."""
    validate(problem, schedule)
    return _Repair(ProblemData(problem), tuple(schedule), budget, on_progress).run()


class _Repair:
    def __init__(
        self,
        data: ProblemData,
        old: tuple[Entry, ...],
        budget: Budget,
        on_progress: Callable[[Result], object],
    ) -> None:
        self.data, self.old, self.budget, self.on_progress = data, old, budget, on_progress
        self.verdict = judge(data, old)
        self.best: tuple[Entry, ...] | None = None
        self.cost, self.fewest, self.is_nearest = (0, 0), 0, False  # the cost is the jobs moved, and how far
        self.why_not: str | None = None
        is_on_time = data.has_due & (data.objective == Objective.EARLINESS_TARDINESS)
        self.wished = dict(
            enumerate(np.where(is_on_time, data.due - data.duration, 0).clip(data.release).tolist())
        )

    def run(self) -> Result:
        if self.verdict.feasible:
            self._offer(self.old)
            self.is_nearest = True
            return self._result()
        if cause := simple_cause(Subproblem(self.data, pins_of(self.old))):
            self.why_not = f"No schedule exists. {cause}"
            return self._result()
        self.on_progress(self._result())
        leaving, self.fewest = must_move(self.verdict, self.budget.share(0.3))
        self._reinsert(leaving)
        self._search(leaving, self.budget.share(0.2, most=_POLISH))
        if not self._is_fewest():
            self._reinsert(self._until_calm(leaving))
        if self.best is None and not self.budget.is_over:
            found = self.budget.share(0.5).any_schedule(self.data.problem, self.old)
            self.why_not = found.message if found.status == Status.INFEASIBLE else None
            if found.schedule is not None:
                self._offer(found.schedule)
        if not self.why_not:
            self._search(None, self.budget)
        return self._result()

    def _is_fewest(self) -> bool:
        return self.best is not None and self.cost[0] == self.fewest

    def _is_leaving(self, entry: Entry, jobs: Collection[int] | None) -> bool:
        return not entry.pinned and (jobs is None or self.data.job_index[entry.job] in jobs)

    def _reinsert(self, jobs: Collection[int]) -> None:
        problem, missing = self.data.problem, self.verdict.placement.missing
        wishes = sorted(
            (entry for entry in self.old if self._is_leaving(entry, jobs)), key=lambda entry: entry.start
        )
        wishes += (
            Entry(problem.jobs[job].id, problem.machines[0], self.wished[job], int(missing[job]))
            for job in np.flatnonzero(missing).tolist()
        )
        staying = judge(self.data, [entry for entry in self.old if not self._is_leaving(entry, jobs)])
        self._offer(inserted(staying, wishes, self.budget.share(0.3)).placement.entries())

    def _until_calm(self, jobs: set[int]) -> set[int]:
        """More jobs leave, until those that stay have no problem that another's leaving could end."""
        jobs, budget = set(jobs), self.budget.share(0.15)
        while not budget.is_over:
            rest = judge(self.data, [entry for entry in self.old if not self._is_leaving(entry, jobs)])
            culprits = (
                [at for at in each.entries if not rest.placement.pinned[at]] for each in rest.conflicts
            )
            if not (more := {int(rest.placement.job[entries[0]]) for entries in culprits if entries}):
                break
            jobs |= more
        return jobs

    def _search(self, jobs: Collection[int] | None, budget: Budget) -> None:
        """Among the repairs that move only these jobs. With all of them free, what it proves holds."""
        staying = {
            replace(entry, pinned=True): entry for entry in self.old if not self._is_leaving(entry, jobs)
        }
        free = Subproblem(self.data, list(staying))
        if budget.is_over or is_too_large(free) or (jobs is not None and not free.count.any()):
            return
        model = RepairModel(free, [entry for entry in self.old if self._is_leaving(entry, jobs)], self.wished)

        def offer(schedule: Schedule) -> None:
            self._offer([staying.get(entry, entry) for entry in schedule])

        def start_from_best() -> None:
            if self.best is not None and jobs is None:
                model.start_from(self.best, self.cost[0], self.fewest)

        if jobs is None and not self._is_fewest():
            start_from_best()
            if model.minimise(budget.share(0.9), model.moved, offer, self._raise_fewest) == sat.INFEASIBLE:
                self.why_not = "No schedule exists. No order of the jobs keeps every stock within its limits."
        if self.why_not or (jobs is None and self.best is None):
            return
        start_from_best()
        status = model.minimise(budget.share(1, most=_POLISH), model.distance, offer, id)
        self.is_nearest = jobs is None and status == sat.OPTIMAL and self._is_fewest()

    def _raise_fewest(self, bound: int) -> None:
        self.fewest = max(self.fewest, bound)

    def _offer(self, schedule: Schedule) -> None:
        """Only what the checker passes is kept."""
        if judge(self.data, schedule).feasible:
            cost = len(moved_jobs(self.data, self.old, schedule)), self._distance(schedule)
            if self.best is None or cost < self.cost:
                self.best, self.cost = tuple(schedule), cost
                self.on_progress(self._result())

    def _distance(self, schedule: Schedule) -> int:
        """Units are alike, so each job's are matched in order. An unplanned one counts from its wished
        start."""
        old, new = ([entry for entry in each if not entry.pinned] for each in (self.old, schedule))
        before, after, missing = (
            Units.of(self.data, old),
            Units.of(self.data, new),
            self.verdict.placement.missing,
        )
        jobs = np.repeat(np.arange(len(missing)), missing)
        job, start = (
            np.append(before.job, jobs),
            np.append(before.start, np.array(list(self.wished.values()), np.int64)[jobs]),
        )
        return int(
            np.abs(start[np.lexsort((start, job))] - after.start[np.lexsort((after.start, after.job))]).sum()
        )

    def _result(self) -> Result:
        seconds = self.budget.spent
        if self.best is None:
            message = self.why_not or "No repair was found, nor a proof that there is none."
            return Result(
                Status.INFEASIBLE if self.why_not else Status.UNKNOWN, seconds=seconds, message=message
            )
        moves = f"It moves {counted(self.cost[0], 'job')}"
        if self.verdict.feasible:
            message = "The schedule keeps every rule already."
        elif not self._is_fewest():
            message = f"{moves}: the best repair found. None moves fewer than {self.fewest:,}."
        elif not self.cost[0]:
            message = "It places the unplanned jobs, and moves no other."
        else:
            message = f"{moves}, proved the fewest" + (
                ", by the least distance." if self.is_nearest else ". Shorter moves may exist."
            )
        status = Status.OPTIMAL if self._is_fewest() else Status.FEASIBLE
        return Result(status, judge(self.data, self.best).objective, None, self.best, NAME, seconds, message)
