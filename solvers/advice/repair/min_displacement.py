"""Makes a schedule feasible by moving as few jobs as possible, and those as little as possible.

A job has moved if any unit that had a place has left it. Placing an unplanned job is no move.
"""

from collections.abc import Callable, Collection
from dataclasses import replace

import numpy as np
from ortools.sat.python import cp_model as sat

from solvers.advice.budget import Budget
from solvers.advice.insertion import inserted
from solvers.advice.preparation import ignore, in_scope
from solvers.advice.repair.displacement import displaced_jobs
from solvers.advice.repair.displacement_bound import displacement_bound
from solvers.advice.repair.displacement_model import DisplacementModel
from solvers.bounds.infeasibility import simple_cause
from solvers.checker.verdict import judge
from solvers.methods.cp.model import TooLarge
from solvers.model.data import ProblemData
from solvers.model.features import JOBS_ON_MACHINES, SHOP, STOCK, Scope
from solvers.model.problem import Objective, Problem
from solvers.model.result import Result, Status
from solvers.model.schedule import Entry, Schedule, pins_of
from solvers.runtime.context import none_exists_text
from solvers.runtime.subproblem import Subproblem
from solvers.runtime.units import Units
from solvers.support.arrays import FOREVER, Ints, expand
from solvers.support.deadline import Stopped
from solvers.support.wording import counted

NAME = "repair"
SCOPE = Scope(handles=JOBS_ON_MACHINES | STOCK | SHOP)

_POLISH = 0.6  # seconds for shorter moves, once their number is settled


def repair(
    problem: Problem, schedule: Schedule, budget: Budget, on_progress: Callable[[Result], object] = ignore
) -> Result:
    """`optimal` says that no repair moves fewer jobs. The objective is that of the plan, and has no bound."""
    problem, schedule = in_scope(SCOPE, problem, schedule)
    return _Repair(ProblemData(problem), schedule, budget, on_progress).run()


class _Repair:
    def __init__(
        self,
        data: ProblemData,
        old: tuple[Entry, ...],
        budget: Budget,
        on_progress: Callable[[Result], object],
    ) -> None:
        self.data = data
        self.old = old
        self.budget = budget
        self.on_progress = on_progress
        self.verdict = judge(data, old)
        self.best: tuple[Entry, ...] | None = None
        self.cost = (0, 0)  # the jobs moved, and how far
        self.fewest = 0  # a bound on the jobs moved
        self.is_nearest = False
        self.why_not: str | None = None
        is_on_time = data.has_due & (data.objective == Objective.EARLINESS_TARDINESS)
        self.wished = np.where(is_on_time, data.due - data.duration, 0).clip(data.release)
        self.last_date = int(np.append(self.verdict.placement.end, self.wished).max(initial=0))

    def run(self) -> Result:
        if self.verdict.feasible:
            self._offer(self.old)
            self.is_nearest = True
            return self._result()
        if cause := simple_cause(Subproblem(self.data, pins_of(self.old))):
            self.why_not = f"No schedule exists. {cause}"
            return self._result()
        self.on_progress(self._result())
        leaving, self.fewest = displacement_bound(self.verdict, self.budget.share(0.3))
        self._reinsert(leaving)
        self._search(leaving, self.budget.share(0.2, most=_POLISH))
        if not self._is_fewest():
            self._widen(leaving)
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

    def _split(self, jobs: Collection[int] | None) -> tuple[list[Entry], list[Entry]]:
        """The old entries that stay, and those of these jobs, or of all, that leave."""
        staying: list[Entry] = []
        leaving: list[Entry] = []
        for entry in self.old:
            leaves = not entry.pinned and (jobs is None or self.data.job_index[entry.job] in jobs)
            (leaving if leaves else staying).append(entry)
        return staying, leaving

    def _reinsert(self, jobs: Collection[int]) -> Ints:
        """Returns the jobs that found no place."""
        problem = self.data.problem
        missing = self.verdict.placement.missing
        staying, leaving = self._split(jobs)
        wishes = sorted(leaving, key=lambda entry: entry.start)
        wishes += (
            Entry(problem.jobs[job].id, problem.machines[0], int(self.wished[job]), int(missing[job]))
            for job in np.flatnonzero(missing).tolist()
        )
        placement = inserted(judge(self.data, staying), wishes, self.budget.share(0.3)).placement
        self._offer(placement.entries())
        return np.flatnonzero(placement.missing)

    def _widen(self, jobs: set[int]) -> None:
        """More jobs leave: those that still clash, and the successors of those that find no place."""
        links = self.data.links
        while not self.budget.is_over:
            jobs = self._until_calm(jobs)
            successors = set(links.successor[links.out_of(self._reinsert(jobs))[1]].tolist())
            if successors <= jobs:
                return
            jobs |= successors

    def _until_calm(self, jobs: set[int]) -> set[int]:
        """Until those that stay have no problem that another's leaving could end."""
        jobs = set(jobs)
        budget = self.budget.share(0.15)
        while not budget.is_over:
            rest = judge(self.data, self._split(jobs)[0])
            culprits = (
                [at for at in each.entries if not rest.placement.pinned[at]] for each in rest.conflicts
            )
            if not (more := {int(rest.placement.job[entries[0]]) for entries in culprits if entries}):
                break
            jobs |= more
        return jobs

    def _search(self, jobs: Collection[int] | None, budget: Budget) -> None:
        """Among the repairs that move only these jobs. With all of them free, what it proves holds."""
        stays, leaving = self._split(jobs)
        staying = {replace(entry, pinned=True): entry for entry in stays}
        free = Subproblem(self.data, list(staying), self.last_date)
        if budget.is_over or (jobs is not None and not free.count.any()):
            return
        # Where nothing is to be proved, years of shifts need not be in the model.
        is_near = jobs is not None and self.data.clock.has_own_hours
        last_end = 2 * self.last_date + int(self.data.duration @ free.count) if is_near else FOREVER
        try:
            model = DisplacementModel(free, leaving, self.wished, last_end, budget.go_on)
        except (TooLarge, Stopped):
            return

        def offer(schedule: Schedule) -> None:
            self._offer([staying.get(entry, entry) for entry in schedule])

        def start_from_best() -> None:
            if self.best is not None and jobs is None:
                model.start_from(self.best, self.cost[0], self.fewest)

        if jobs is None and not self._is_fewest():
            start_from_best()
            if model.minimise(budget.share(0.9), model.moved, offer, self._raise_fewest) == sat.INFEASIBLE:
                self.why_not = f"No schedule exists. {none_exists_text(free)}"
        if self.why_not or (jobs is None and self.best is None):
            return
        start_from_best()
        status = model.minimise(budget.share(1, most=_POLISH), model.distance, offer, ignore)
        self.is_nearest = jobs is None and status == sat.OPTIMAL and self._is_fewest()

    def _raise_fewest(self, bound: int) -> None:
        self.fewest = max(self.fewest, bound)

    def _offer(self, schedule: Schedule) -> None:
        """Only what the checker passes is kept."""
        if judge(self.data, schedule).feasible:
            cost = len(displaced_jobs(self.data, self.old, schedule)), self._distance(schedule)
            if self.best is None or cost < self.cost:
                self.best = tuple(schedule)
                self.cost = cost
                self.on_progress(self._result())

    def _distance(self, schedule: Schedule) -> int:
        """Units are alike, so each job's are matched in order. An unplanned one counts from its wished
        start."""
        before = Units.of(self.data, [entry for entry in self.old if not entry.pinned])
        after = Units.of(self.data, [entry for entry in schedule if not entry.pinned])
        unplanned, _ = expand(self.verdict.placement.missing)
        job = np.append(before.job, unplanned)
        start = np.append(before.start, self.wished[unplanned])
        shifts = start[np.lexsort((start, job))] - after.start[np.lexsort((after.start, after.job))]
        return int(np.abs(shifts).sum())

    def _result(self) -> Result:
        seconds = self.budget.seconds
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
