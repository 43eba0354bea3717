"""The time that a question may take, and the two ways in which it calls on the optimiser."""

import math
import threading
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

from solvers.model.problem import Objective, Problem
from solvers.model.result import Result
from solvers.model.schedule import Schedule
from solvers.solving import solve
from solvers.support.deadline import Deadline, Stopped


class _Cancellation(threading.Event):
    """One that also comes by itself, as soon as a condition holds."""

    def __init__(self, cancel: threading.Event, condition: Callable[[], bool]) -> None:
        super().__init__()
        self._cancel = cancel
        self._condition = condition

    def is_set(self) -> bool:
        return self._cancel.is_set() or self._condition()


@dataclass(frozen=True)
class Budget(Deadline):
    seed: int = field(default=0, kw_only=True)

    def share(self, part: float, most: float = math.inf) -> "Budget":
        """Of what is left."""
        return Budget(min(most, part * self.seconds_left), self.cancel, seed=self.seed)

    def until(self, condition: Callable[[], bool]) -> "Budget":
        return replace(self, cancel=_Cancellation(self.cancel, condition))

    def unless_in_vain(self, part: float, has_found: Callable[[], bool]) -> "Budget":
        """All that is left, or only this share of it if nothing is found meanwhile."""
        patience = self.share(part)
        return self.until(lambda: patience.is_over and not has_found())

    def reseeded(self) -> "Budget":
        """For another try at the same question."""
        return replace(self, seed=self.seed + 1)

    def go_on(self) -> None:
        if self.is_over:
            raise Stopped

    def solve(self, problem: Problem, start: Schedule, method: str = "auto", **more: Any) -> Result:
        limit = self.seconds_left
        return solve(
            problem, start, method=method, time_limit=limit, seed=self.seed, cancel=self.cancel, **more
        )

    def any_schedule(self, problem: Problem, start: Schedule) -> Result:
        """With nothing to judge, the first schedule is the best, and the run ends there."""
        jobs = tuple(replace(job, due=None) for job in problem.jobs)
        return self.solve(replace(problem, jobs=jobs, objective=Objective.TARDY_JOBS), start)
