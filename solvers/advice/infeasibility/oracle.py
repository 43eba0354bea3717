"""Asks the optimiser whether a schedule exists, and remembers whether it always knew."""

from bisect import bisect_left
from collections.abc import Callable
from contextlib import suppress

from solvers.advice.budget import Budget
from solvers.model.problem import Problem
from solvers.model.result import Status
from solvers.model.schedule import Schedule
from solvers.model.validation import InvalidPlan


class Oracle:
    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self.always_knew = True

    @property
    def is_conclusive(self) -> bool:
        """No question so far went unanswered, or unasked for lack of time."""
        return self.always_knew and not self.budget.is_over

    def has_schedule(self, problem: Problem, pins: Schedule) -> bool:
        return self._status(problem, pins) in (Status.OPTIMAL, Status.FEASIBLE)

    def has_none(self, problem: Problem, pins: Schedule) -> bool:
        return self._status(problem, pins) == Status.INFEASIBLE

    def least(self, low: int, high: int, suffices: Callable[[int], bool]) -> int:
        """`high` must suffice. The answer is usually `low`, so that is tried first."""
        if low >= high or suffices(low):
            return min(low, high)
        return low + 1 + bisect_left(range(low + 1, high), True, key=suffices)

    def _status(self, problem: Problem, pins: Schedule) -> Status:
        status = Status.UNKNOWN
        if not self.budget.is_over:
            # Loosening may take a problem past a limit.
            with suppress(InvalidPlan):
                status = self.budget.share(1 / 3).any_schedule(problem, pins).status
        self.always_knew &= status != Status.UNKNOWN
        return status
