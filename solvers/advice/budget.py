"""The time that a question may take, and the two ways in which it calls on the optimiser."""

import math
from dataclasses import dataclass, field, replace

from solvers.model.problem import Objective, Problem
from solvers.model.result import Result
from solvers.model.schedule import Schedule
from solvers.solving import solve
from solvers.support.deadline import Deadline, Stopped


@dataclass(frozen=True)
class Budget(Deadline):
    seed: int = field(default=0, kw_only=True)

    def share(self, part: float, most: float = math.inf) -> "Budget":
        """Of what is left."""
        return Budget(min(most, part * self.seconds_left), self.cancel, seed=self.seed)

    def go_on(self) -> None:
        if self.is_over:
            raise Stopped

    def solve(self, problem: Problem, start: Schedule, method: str = "auto") -> Result:
        return solve(
            problem, start, method=method, time_limit=self.seconds_left, seed=self.seed, cancel=self.cancel
        )

    def any_schedule(self, problem: Problem, start: Schedule) -> Result:
        """With nothing to judge, the first schedule is the best, and the run ends there."""
        jobs = tuple(replace(job, due=None) for job in problem.jobs)
        return self.solve(replace(problem, jobs=jobs, objective=Objective.TARDY_JOBS), start)
