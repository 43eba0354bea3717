"""Makes a schedule feasible with every machine's order as it is, by pushing jobs later.

The *push* is by how much the units that had a place end later, in all. Unplanned jobs go where they fit.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from ortools.sat.python import cp_model as sat

from solvers.advice.budget import Budget
from solvers.advice.insertion import inserted, unplanned_runs
from solvers.advice.preparation import ignore, in_scope
from solvers.advice.repair.displacement import displaced_jobs
from solvers.advice.repair.right_shift import OrderBlocked, right_shifted
from solvers.advice.repair.sequence_model import SequenceModel
from solvers.advice.repair.sequence_search import SequenceSearch
from solvers.bounds.infeasibility import simple_cause
from solvers.checker.placement import Placement
from solvers.checker.verdict import Verdict, judge
from solvers.model.data import ProblemData
from solvers.model.features import JOBS_ON_MACHINES, SHOP, STOCK, Scope
from solvers.model.problem import Objective, Problem
from solvers.model.result import Result, Status
from solvers.model.schedule import Schedule
from solvers.runtime.subproblem import Subproblem
from solvers.runtime.units import Units
from solvers.support.arrays import FOREVER, Ints
from solvers.support.wording import counted

NAME = "keep-order"
SCOPE = Scope(handles=JOBS_ON_MACHINES | STOCK | SHOP)

_INSERTING = 0.3  # seconds; after that, the search places the unplanned jobs sooner


def keep_order(
    problem: Problem, schedule: Schedule, budget: Budget, on_progress: Callable[[Result], object] = ignore
) -> Result:
    """`optimal` says that no smaller push will do, and `infeasible` that none will."""
    problem, schedule = in_scope(SCOPE, problem, schedule)
    old = judge(ProblemData(problem), schedule)
    pushing = _LeastPush(old, 0, budget, lambda: on_progress(pushing.result()))
    if old.feasible:
        return replace(pushing.result_of(schedule, True), message="The schedule keeps every rule already.")
    if cause := simple_cause(pushing.free):
        return Result(Status.INFEASIBLE, seconds=budget.seconds, message=f"No schedule exists. {cause}")
    # An unplanned job may be a detour that shortens a changeover.
    is_sure = not (old.placement.missing.any() and old.data.changeovers.has_any.any())
    try:
        pushed = judge(old.data, [piece for pieces in right_shifted(old.placement) for piece in pieces])
    except OrderBlocked as reason:
        if is_sure:
            return Result(
                Status.INFEASIBLE, seconds=budget.seconds, message=f"The order cannot be kept: {reason}."
            )
    else:
        pushing.bound = pushing.cost_of(pushed) if is_sure else 0
        filled = inserted(pushed, unplanned_runs(pushed), budget.share(0.3, most=_INSERTING))
        pushing.offer(filled.placement.entries(), set())
    pushing.improve()
    return pushing.result()


class _LeastPush(SequenceSearch):
    may_advance = False
    round_placings = 400_000
    prompt_seconds = 0.8

    def cost_of(self, verdict: Verdict) -> int:
        """Each old unit is taken to be the next of its job on its machine that starts no earlier."""
        old = _free_units(self.old)
        ahead = iter(_free_units(verdict.placement))
        push = 0
        for lane, start, end in old:
            new_end = next((unit[2] for unit in ahead if unit[0] == lane and unit[1] >= start), FOREVER)
            push += new_end - end
        return push

    def goal_in(self, order: SequenceModel) -> sat.LinearExpr:
        for unit, start in order.old_starts:
            order.model.require(unit.start >= start)
        ends = sat.LinearExpr.sum([unit.end for unit, _ in order.old_starts])
        return ends - sum(end for *_, end in _free_units(self.old))

    def searched(self) -> Subproblem:
        problem = self.data.problem
        is_placed = self.old.missing < self.data.count
        jobs = (replace(job, weight=int(weight)) for job, weight in zip(problem.jobs, is_placed, strict=True))
        by_ends = replace(problem, jobs=tuple(jobs), objective=Objective.TOTAL_COMPLETION)
        return Subproblem(ProblemData(by_ends), self.free.pins)

    def last_end(self) -> Ints | int:
        if self.best is None:
            return FOREVER
        return np.where(self.old.missing > 0, FOREVER, self.old.end.max(initial=0) + self.best.cost)

    def result(self) -> Result:
        if self.best is not None:
            return self.result_of(self.best.schedule, self.is_proved)
        if self.is_impossible:
            message = "The order cannot be kept: however far jobs are pushed, some rule is broken."
            return Result(Status.INFEASIBLE, seconds=self.budget.seconds, message=message)
        message = "No way to keep the order was found, nor a proof that there is none."
        return Result(Status.UNKNOWN, seconds=self.budget.seconds, message=message)

    def result_of(self, schedule: Schedule, is_least: bool) -> Result:
        pushed = len(displaced_jobs(self.data, self.old.entries(), schedule))
        proof = ", by as little as it takes." if is_least else ". A smaller push may exist."
        ending = proof if pushed else "."
        message = f"It keeps each machine's order and pushes {counted(pushed, 'job')} later{ending}"
        status = Status.OPTIMAL if is_least else Status.FEASIBLE
        value = judge(self.data, schedule).objective
        return Result(status, value, None, tuple(schedule), NAME, self.budget.seconds, message)


def _free_units(placement: Placement) -> list[list[int]]:
    """Sorted. Each has a number for its job and machine, its start and its end."""
    data = placement.data
    runs = placement.only(placement.pinned == 0)
    units = Units.of_runs(data, runs.job, runs.machine, runs.start, runs.count)
    lane = units.job * len(data.machine_index) + units.machine
    rows: list[list[int]] = np.column_stack((lane, units.start, units.end(data))).tolist()
    return sorted(rows)
