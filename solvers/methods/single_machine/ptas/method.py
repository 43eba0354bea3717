"""Enumerates where the long jobs go, always in the branch with the least bound."""

import heapq
from itertools import count
from typing import NamedTuple

import numpy as np

from solvers.methods.single_machine.ptas.branch import Branch, Limits, Split, limits_of
from solvers.methods.single_machine.ptas.certificate import certified_bound
from solvers.methods.single_machine.ptas.fit import recognise
from solvers.methods.single_machine.ptas.ratio import epsilon_of, is_within_ratio
from solvers.methods.single_machine.ptas.relaxation import Relaxation, require_modest_size
from solvers.methods.single_machine.ptas.rounded_plan import RoundedPlan
from solvers.methods.single_machine.ptas.sequence import Sequence, is_fractional, rounded_up
from solvers.methods.single_machine.recognisers.periods import Periods
from solvers.runtime.context import SolveContext
from solvers.support.arrays import Floats
from solvers.support.deadline import Stopped

_MOST_OPEN = 1_000_000  # branches


class _Open(NamedTuple):
    bound: int
    newest_first: int  # so that the search dives among equal bounds
    branch: Branch | None
    split: Split | None  # None if the branch leaves no choice


def optimise(context: SolveContext) -> None:
    periods = recognise(context.free)
    plan = RoundedPlan(periods, epsilon_of(context))
    context.raise_bound(plan.least_makespan)
    if not is_within_ratio(context):
        require_modest_size(plan)
        Enumeration(context, periods, plan).run()


class Enumeration:
    def __init__(self, context: SolveContext, periods: Periods, plan: RoundedPlan) -> None:
        self._context = context
        self._periods = periods
        self._plan = plan
        self._relaxation = Relaxation(context, plan)
        self._at_root = plan.widest_limits()
        self._open: list[_Open] = []
        self._serial = count()

    def run(self) -> None:
        context = self._context
        self._visit(None, context.bound or self._plan.least_makespan)
        while self._open and self._would_improve(self._open[0].bound):
            least = heapq.heappop(self._open)
            context.raise_bound(least.bound)
            if is_within_ratio(context):
                return
            if len(self._open) > _MOST_OPEN:
                context.remark("ptas stopped before its branches filled the memory; try a larger ε.")
                return
            assert least.split is not None, "a branch with no choice has given a schedule within the ratio"
            for has_more in (True, False):
                self._visit(Branch(least.branch, least.split, has_more), least.bound)
        context.conclude()

    def _visit(self, branch: Branch | None, parent_bound: int) -> None:
        """Take a schedule from the branch, and keep it open if it may hold a better one."""
        self._context.go_on()
        limits = limits_of(branch, self._at_root)
        if not self._plan.has_stock_for(limits.most):
            return
        bound = int(self._plan.ends(limits.fewest).max(initial=parent_bound))
        has_choice = bool((limits.fewest < limits.most).any())
        waiting = limits.most.astype(float)
        if has_choice and (relaxed := self._relaxation.solve(limits)):
            waiting = relaxed.waiting
            bound = max(bound, certified_bound(self._plan, limits, relaxed.prices))
        if self._would_improve(bound):
            self._offer(Sequence(self._periods, self._plan, waiting))
        if self._would_improve(bound):
            split = choose_split(self._plan, limits, waiting) if has_choice else None
            heapq.heappush(self._open, _Open(bound, -next(self._serial), branch, split))

    def _would_improve(self, makespan: int) -> bool:
        return self._context.value is None or makespan < self._context.value

    def _offer(self, sequence: Sequence) -> None:
        if not self._would_improve(sequence.makespan):
            return
        if not self._context.offer_within_limit(sequence.entries()):
            raise Stopped


def choose_split(plan: RoundedPlan, limits: Limits, waiting: Floats) -> Split:
    """The longest fractional long job, at the date that rounding makes end last.

    A branch without one is split only if floating point has misled; any choice will do then.
    """
    fractional = is_fractional(waiting)
    preferences = (fractional & plan.is_long[:, None], fractional, limits.fewest < limits.most)
    jobs, dates = np.nonzero(next(cells for cells in preferences if cells.any()))
    ends = plan.ends(rounded_up(waiting))
    chosen = np.lexsort((plan.duration[jobs], ends[dates]))[-1]
    job = int(jobs[chosen])
    date = int(dates[chosen])
    return Split(job, date, min(int(waiting[job, date]), int(limits.most[job, date]) - 1))
