"""The time that a question may take, and the two ways in which it calls on the optimiser."""

import math
import threading
import time
from dataclasses import dataclass, field, replace

from solvers.model.problem import Objective, Problem
from solvers.model.result import Result
from solvers.model.schedule import Schedule
from solvers.solving import solve


@dataclass(frozen=True)
class Budget:
    seconds: float
    cancel: threading.Event = field(default_factory=threading.Event)
    seed: int = 0
    began: float = field(default_factory=time.monotonic)

    @property
    def spent(self) -> float:
        return time.monotonic() - self.began

    @property
    def seconds_left(self) -> float:
        return max(0.0, self.seconds - self.spent)

    @property
    def is_over(self) -> bool:
        return self.cancel.is_set() or not self.seconds_left

    def share(self, part: float, most: float = math.inf) -> "Budget":
        """Of what is left."""
        return Budget(min(most, part * self.seconds_left), self.cancel, self.seed)

    def solve(self, problem: Problem, start: Schedule, method: str = "auto") -> Result:
        return solve(
            problem, start, method=method, time_limit=self.seconds_left, seed=self.seed, cancel=self.cancel
        )

    def any_schedule(self, problem: Problem, start: Schedule) -> Result:
        """With nothing to judge, the first schedule is the best, and the run ends there."""
        jobs = tuple(replace(job, due=None) for job in problem.jobs)
        return self.solve(replace(problem, jobs=jobs, objective=Objective.TARDY_JOBS), start)
