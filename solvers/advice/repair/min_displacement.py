"""Minimal-perturbation repair: a feasible schedule that displaces the fewest jobs, by the least distance.

Placing an unplanned job displaces nothing. The first repairs come from keeping the order, and from putting
back the jobs that must go. CP-SAT improves on them: first among the jobs that they displace, then among all.
"""

from collections.abc import Callable, Collection
from dataclasses import replace

import numpy as np
from ortools.sat.python import cp_model as sat

from solvers.advice.budget import Budget
from solvers.advice.insertion import inserted, unplanned_runs
from solvers.advice.preparation import ignore, in_scope
from solvers.advice.repair.displacement import displaced_jobs
from solvers.advice.repair.displacement_bound import displacement_bound
from solvers.advice.repair.displacement_model import DisplacementModel
from solvers.advice.repair.keep_order import keep_order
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
        self.cost = (0, 0)  # of the best: how many jobs it displaces, and how far in all
        self.fewest = 0  # a bound on the jobs that are displaced
        self.is_nearest = False  # the distance is proved the least too
        self.why_not: str | None = None  # set once it is proved that there is no schedule
        is_on_time = data.has_due & (data.objective == Objective.EARLINESS_TARDINESS)
        # By job: the start from which the distance of an unplanned unit counts.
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
        self._take(keep_order(self.data.problem, self.old, self.budget.share(0.3), self._take))
        leaving, self.fewest = displacement_bound(self.verdict, self.budget.share(0.3))
        self._reinsert(leaving)
        self._search_among(leaving, self.budget.share(0.2, most=_POLISH))
        if not self._is_fewest():
            self._widen(leaving)
        if self.best is None:
            self._find_any()
        if self.best is not None and not self._is_fewest():
            self._search_among(self._displaced(self.best), self.budget.share(0.3, most=2 * _POLISH))
        if not self.why_not:
            self._search_all()
        return self._result()

    def _find_any(self) -> None:
        found = self.budget.any_schedule(self.data.problem, self.old)
        self.why_not = found.message if found.status == Status.INFEASIBLE else None
        self._take(found)

    def _take(self, result: Result) -> None:
        if result.schedule is not None:
            self._offer(result.schedule)

    def _displaced(self, schedule: Schedule) -> set[int]:
        return {self.data.job_index[name] for name in displaced_jobs(self.data, self.old, schedule)}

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
        staying, leaving = self._split(jobs)
        wishes = sorted(leaving, key=lambda entry: entry.start)
        wishes += unplanned_runs(self.verdict, np.arange(len(self.wished)), self.wished)
        placement = inserted(judge(self.data, staying), wishes, self.budget.share(0.3)).placement
        self._offer(placement.entries())
        return np.flatnonzero(placement.missing)

    def _widen(self, jobs: set[int]) -> None:
        """More jobs leave: those that still clash, and the successors of those that find no place."""
        links = self.data.links
        budget = self.budget.share(0.5)
        while not budget.is_over:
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

    def _search_among(self, jobs: Collection[int], budget: Budget) -> None:
        """The other jobs stay as if they were pinned, so it proves nothing."""
        stays, leaving = self._split(jobs)
        staying = {replace(entry, pinned=True): entry for entry in stays}
        free = Subproblem(self.data, list(staying), self.last_date)
        # Years of shifts need not be in the model.
        near_end = 2 * self.last_date + int(self.data.duration @ free.count)
        last_end = near_end if self.data.clock.has_own_hours else FOREVER
        if not free.count.any() or not (model := self._model(free, leaving, last_end, budget)):
            return

        def offer(schedule: Schedule) -> None:
            self._offer([staying.get(entry, entry) for entry in schedule])

        if len(jobs) > self.fewest:
            model.minimise(budget.share(0.6), model.moved, offer, ignore)
        model.minimise(budget, model.distance, offer, ignore)

    def _search_all(self) -> None:
        free = Subproblem(self.data, pins_of(self.old), self.last_date)
        if not (model := self._model(free, self._split(None)[1], FOREVER, self.budget)):
            return
        if not self._is_fewest():
            if self.best is not None:
                model.start_from(self.best, self.cost[0], self.fewest)
            status = model.minimise(self.budget.share(0.9), model.moved, self._offer, self._raise_fewest)
            if status == sat.INFEASIBLE and self.best is None:
                self.why_not = f"No schedule exists. {none_exists_text(free)}"
        if self.best is not None:
            model.start_from(self.best, self.cost[0], self.fewest)
            status = model.minimise(self.budget.share(1, most=_POLISH), model.distance, self._offer, ignore)
            self.is_nearest = status == sat.OPTIMAL and self._is_fewest()

    def _model(
        self, free: Subproblem, old: Schedule, last_end: int, budget: Budget
    ) -> DisplacementModel | None:
        try:
            budget.go_on()
            return DisplacementModel(free, old, self.wished, last_end, budget.go_on)
        except (TooLarge, Stopped):
            return None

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
