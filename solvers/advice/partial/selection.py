"""Chooses the jobs to plan where not all can be: each in turn, the most urgent first, if it can join those
before it.

So no job is left out where leaving out only later ones would let it in. A job brings its predecessors along.
"""

from contextlib import suppress
from dataclasses import replace

import numpy as np
from ortools.sat.python import cp_model as sat

from solvers.advice.budget import Budget
from solvers.advice.insertion import inserted, unplanned_runs
from solvers.advice.preparation import ignore
from solvers.backends.cp_sat import minimise
from solvers.bounds.infeasibility import incurable_pins
from solvers.checker.placement import Placement
from solvers.checker.verdict import Verdict, judge
from solvers.methods.cp.model import Freedom, TooLarge
from solvers.methods.cp.whole import whole_model
from solvers.model.data import ProblemData
from solvers.model.links import with_successors
from solvers.model.problem import Objective, Supply
from solvers.model.schedule import Entry, Schedule
from solvers.model.stores import Store
from solvers.runtime.subproblem import Subproblem
from solvers.support.arrays import FOREVER, Flags, Ints
from solvers.support.deadline import Stopped
from solvers.support.wording import listed

_MOST_EXACT = 150  # units
_AT_ONCE = 12  # jobs that one objective decides on, each weighing more than all after it


def by_urgency(free: Subproblem, placed: Placement | None = None) -> Ints:
    """The jobs with free units: by due date, then the heavier, then those that finish an order.

    Before all come those that a pin needs, and then any that are `placed`.
    """
    data = free.data
    keys = [
        np.isin(np.arange(len(data.count)), data.links.predecessor),
        -data.weight,
        np.where(data.has_due, data.due, FOREVER),
        *([] if placed is None else [placed.missing > 0]),
        ~_feeds_a_pin(free),
    ]
    order = np.lexsort(keys)
    return order[free.count[order] > 0]


def _feeds_a_pin(free: Subproblem) -> Flags:
    feeds = np.zeros(len(free.count), bool)
    for predecessor, successor, _ in reversed(free.data.links.in_order):
        feeds[predecessor] |= feeds[successor] or free.count[successor] < free.data.count[successor]
    return feeds


def is_hopeless(free: Subproblem) -> bool:
    """The pins break a rule, whichever jobs are left out."""
    return any(violation.material is None for violation in incurable_pins(free))


def _lacks(data: ProblemData, store: Store, making: Ints) -> bool:
    """For all the jobs, if so many units of each make their yields."""
    made = store.yields.quantity @ making[store.yields.job]
    return bool(store.uses.quantity @ data.count[store.uses.job] > store.quantity.sum() + made)


class Selection:
    def __init__(self, free: Subproblem, order: Ints) -> None:
        self.free = free
        self.data = free.data
        self.order = order
        self.is_out = np.zeros(len(free.count), bool)
        self.witness: tuple[Entry, ...] | None = None  # a schedule of the others
        self.is_proved = True  # that no choice is more urgent, provided that this one has a schedule
        self.cause = ""  # why those jobs are out, as the end of a sentence
        self.is_small = free.count.sum() <= _MOST_EXACT

    @property
    def left_out(self) -> list[int]:
        return list(self.order[self.is_out[self.order]].tolist())

    def by_totals(self) -> None:
        """Whatever the timing, the jobs cannot use more than there is. Often that is all that stops them."""
        data = self.data
        if not any(_lacks(data, store, making=data.count) for store in data.stores):
            return
        while (is_out := self._beyond_totals()).sum() > self.is_out.sum():
            self.is_out = is_out
        units = data.count - self.free.count * self.is_out
        short = [store.name for store in data.stores if _lacks(data, store, making=units)]
        self.cause = f"for lack of {listed(short, 3)}"
        makers = [job for store in self.data.stores for job in store.yields.job.tolist()]
        self.is_proved = not self.is_out[makers].any()

    def with_timing(self, given: Schedule, budget: Budget) -> None:
        """For where the totals do not tell all. With too little time, it finds no `witness`."""
        if not len(self.order) or is_hopeless(self.free):
            return
        self.is_proved = False
        self.cause = "since there is no schedule for all"
        self._fill(self._best_start(given, budget.share(0.2 if self.is_small else 0.4)), budget)
        if self.is_small:
            with suppress(TooLarge, Stopped):
                self._exactly(budget.share(0.6))

    def may_lose_to_expiry(self, placed: Placement) -> bool:
        """Some job that has no place yet draws on lots that expire."""
        is_open = (placed.missing > 0) & ~self.is_out
        return any(store.perishes and is_open[store.uses.job].any() for store in self.data.stores)

    def until_expiry(self, placed: Placement, budget: Budget) -> None:
        """With no proof that any job must go, none may lose its place."""
        if (start := self._before_expiry(budget.share(0.6))) is None:
            return
        has_place = (placed.missing < self.free.count) & ~self.is_out
        self._fill(self._whole_jobs(judge(self.data, start)), budget, must_stay=has_place)
        if self.witness is not None:
            self.is_proved = False
            self.cause = "as no place was found before the lots expire"

    def _best_start(self, given: Schedule, budget: Budget) -> Verdict:
        """Of the schedules that are at hand, the one with the most urgent jobs."""
        starts = [self.free.pins, given]
        if not self.is_small and any(store.perishes for store in self.data.stores):
            starts.append(self._before_expiry(budget) or self.free.pins)
        verdicts = [self._whole_jobs(judge(self.data, start)) for start in starts]
        return min(verdicts, key=lambda each: (bool(each.conflicts), self._rank(each.placement.missing > 0)))

    def _fill(self, start: Verdict, budget: Budget, must_stay: Flags | None = None) -> None:
        """It counts only if every job has had its try."""
        filled = self._whole_jobs(inserted(start, unplanned_runs(start, self.order), budget))
        if not budget.is_over and (must_stay is None or not filled.placement.missing[must_stay].any()):
            self._offer(filled)

    def _beyond_totals(self) -> Flags:
        """It counts on the yields of all the jobs that are not yet out."""
        data = self.data
        free = self.free
        units = data.count - free.count * self.is_out
        left = []
        needs: list[dict[int, int]] = [{} for _ in units]
        for material, store in enumerate(data.stores):
            pinned = store.uses.quantity @ (data.count - free.count)[store.uses.job]
            left.append(int(store.quantity.sum() + store.yields.quantity @ units[store.yields.job] - pinned))
            for job, need in zip(store.uses.job.tolist(), store.uses.quantity.tolist(), strict=True):
                needs[job][material] = need * int(free.count[job])
        is_in: Flags = free.count == 0
        for job in self.order.tolist():
            joining = self._with_predecessors(job, is_in)
            wanted: dict[int, int] = {}
            for material, need in (pair for each in joining for pair in needs[each].items()):
                wanted[material] = wanted.get(material, 0) + need
            if not self.is_out[joining].any() and all(need <= left[each] for each, need in wanted.items()):
                is_in[joining] = True
                for material, need in wanted.items():
                    left[material] -= need
        return ~is_in

    def _with_predecessors(self, job: int, is_in: Flags) -> list[int]:
        """Those of them that are not in yet."""
        found = [] if is_in[job] else [job]
        seen = {job}
        for each in found:
            before = {self.data.job_index[name] for name in self.data.problem.jobs[each].after} - seen
            seen |= before
            found += (other for other in before if not is_in[other])
        return found

    def _whole_jobs(self, verdict: Verdict) -> Verdict:
        """Without the jobs that are there only in part, or without a predecessor."""
        placement = verdict.placement
        jobs = self.data.problem.jobs
        gone = with_successors(jobs, (jobs[job].id for job in np.flatnonzero(placement.missing).tolist()))
        schedule = [entry for entry in placement.entries() if entry.pinned or entry.job not in gone]
        return judge(self.data, schedule) if len(schedule) < len(placement) else verdict

    def _rank(self, is_out: Flags) -> list[bool]:
        """Lower is better."""
        return list(is_out[self.order].tolist())

    def _offer(self, verdict: Verdict) -> None:
        is_out = verdict.placement.missing > 0
        if not verdict.conflicts and (self.witness is None or self._rank(is_out) <= self._rank(self.is_out)):
            self.is_out = is_out
            self.witness = verdict.placement.entries()

    def _before_expiry(self, budget: Budget) -> Schedule | None:
        """With ample lots after the last expiry there is a schedule. What waits for those is left out."""
        data = self.data
        problem = data.problem
        perishing = [store for store in data.stores if store.perishes]
        rescue = max(int(store.expires[store.is_perishing].max()) for store in perishing) + 1
        ample = {store.name: Supply(rescue, store.amount(self.free.total(store.uses))) for store in perishing}
        urgency = np.zeros_like(data.count)
        urgency[self.order] = np.arange(len(self.order), 0, -1) * 10 // len(self.order) + 1
        jobs = tuple(
            replace(
                job,
                weight=int(weight),
                due=rescue - 1 + job.shortest_duration if ample.keys() & job.uses else None,
            )
            for job, weight in zip(problem.jobs, urgency, strict=True)
        )
        materials = tuple(
            replace(row, supplies=(*row.supplies, ample[row.id])) if row.id in ample else row
            for row in problem.materials
        )
        rescued = replace(problem, jobs=jobs, materials=materials, objective=Objective.TARDY_JOBS)
        if (schedule := budget.solve(rescued, self.free.pins).schedule) is None:
            return None
        is_late = Placement.of(data, schedule).last_start >= rescue
        return [
            entry
            for entry, late in zip(schedule, is_late, strict=True)
            if entry.pinned or not (late and ample.keys() & problem.jobs[data.job_index[entry.job]].uses)
        ]

    def _exactly(self, budget: Budget) -> None:
        model = whole_model(self.free, Freedom(are_jobs_optional=True), budget.go_on)
        for first in range(0, len(self.order), _AT_ONCE):
            jobs = self.order[first : first + _AT_ONCE]
            are_out = [1 - model.units_of[job][0].present for job in jobs]
            if self.witness is None or self.is_out[jobs].any():
                status = minimise(
                    budget,
                    model.sat,
                    sat.LinearExpr.weighted_sum(are_out, [2**rank for rank in range(len(jobs))][::-1]),
                    lambda found: self._offer(self._whole_jobs(judge(self.data, model.schedule(found)))),
                    ignore,
                    cores=2,
                )
                if status != sat.OPTIMAL:
                    return
            for job, is_out in zip(jobs, are_out, strict=True):
                model.require(is_out == int(self.is_out[job]))
        self.is_proved = True
