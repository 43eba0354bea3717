"""The questions that take a search, and the one way to put them to the engine."""

import threading
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum
from importlib import import_module

from nrgui.core.document.plan import Plan
from solvers import Result
from solvers.advice.budget import Budget
from solvers.advice.chase import Chase
from solvers.advice.cure import Diagnosis
from solvers.model.data import ProblemData
from solvers.model.schedule import pins_of
from solvers.registry import METHODS
from solvers.runtime.options import Options
from solvers.runtime.subproblem import Subproblem
from solvers.solving import after_loading
from solvers.support.deadline import Deadline

Advice = Diagnosis | list[Chase] | None
Answer = tuple[Result, Advice]

RANKING_TIME = 18.0  # seconds; it searches once for each delivery, and so needs more than one optimisation


class Topic(Enum):
    """Each has its function's name in `solvers.advice`, that module, and what is said while it runs."""

    REPAIR = "repair", "repair", "Repair"
    MOST_JOBS = "most_jobs", "most_jobs", "As many jobs as possible"
    DIAGNOSE = "diagnose", "diagnosis", "Looking for the cause"
    EXPEDITE = "expedite", "expedite", "Ranking the deliveries"

    @property
    def title(self) -> str:
        return self.value[2]


@dataclass(frozen=True)
class Question:
    topic: Topic
    steps: int = 0  # by which a delivery comes earlier

    def answer(
        self,
        plan: Plan,
        time_limit: float,
        cancel: threading.Event,
        on_progress: Callable[[Answer], object],
        seed: int = 0,
    ) -> Answer:
        function, module, _ = self.topic.value
        ask = getattr(import_module(f"solvers.advice.{module}"), function)
        free = Subproblem(ProblemData(plan.problem), pins_of(plan.schedule))
        deadline = after_loading(Deadline(time_limit, cancel), METHODS["auto"], free, Options())
        settings = [self.steps] * (self.topic == Topic.EXPEDITE)
        budget = Budget(deadline.limit, cancel, seed)
        return _paired(
            ask(plan.problem, plan.schedule, *settings, budget, lambda news: on_progress(_paired(news)))
        )


def _paired(news: Result | Answer) -> Answer:
    return (news, None) if isinstance(news, Result) else news
