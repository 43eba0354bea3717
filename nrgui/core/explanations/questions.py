"""The questions that take a search, and the one way to put them to the engine."""

import logging
import threading
from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import Enum
from functools import partial
from importlib import import_module

from nrgui.core.clock.given import changed
from nrgui.core.document.plan import Plan
from solvers import InvalidPlan, Result, Status
from solvers.advice.budget import Budget
from solvers.advice.chase import Chase
from solvers.advice.cure import Diagnosis
from solvers.model.features import Misfit
from solvers.registry import METHODS
from solvers.runtime import time_limits
from solvers.runtime.options import Options
from solvers.runtime.subproblem import Subproblem
from solvers.solving import after_loading
from solvers.support.deadline import Deadline, finishes, in_background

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

    @property
    def no_advice(self) -> Advice:
        if self == Topic.DIAGNOSE:
            return Diagnosis()
        return [] if self == Topic.EXPEDITE else None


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
        """Once the time is up, the answer is the last that was reported."""
        deadline = Deadline(time_limit, cancel)
        free = Subproblem.of(plan.problem, plan.schedule)
        deadline = after_loading(deadline, METHODS["auto"], free, Options())
        budget = Budget(deadline.limit, cancel, deadline.began, seed=seed)
        latest = Result(Status.UNKNOWN, message="No answer was found in the time."), self.topic.no_advice
        is_answered = False

        def take(news: Result | Answer) -> None:
            nonlocal latest
            if not is_answered:
                latest = (news, None) if isinstance(news, Result) else news
                on_progress(latest)

        asking = in_background(lambda: take(self._ask(plan, budget, take)), "question")
        has_finished = finishes(asking, time_limits.last_call(deadline))
        is_answered = True
        result, advice = latest
        if has_finished and (error := asking.exception()):
            result = self._after_fault(result, error)
        return replace(result, seconds=deadline.seconds), advice

    def _ask(
        self, plan: Plan, budget: Budget, on_progress: Callable[[Result | Answer], None]
    ) -> Result | Answer:
        function, module, _ = self.topic.value
        ask = getattr(import_module(f"solvers.advice.{module}"), function)
        if self.topic == Topic.EXPEDITE:
            ask = partial(ask, steps=self.steps, moved=partial(changed, plan.clock))
        news: Result | Answer = ask(plan.problem, plan.schedule, budget=budget, on_progress=on_progress)
        return news

    def _after_fault(self, result: Result, error: BaseException) -> Result:
        """What was reported before it has passed the checker, and stays."""
        if isinstance(error, InvalidPlan):
            raise error
        if isinstance(error, Misfit):
            return replace(result, message=f"This question {error}.")
        name = self.topic.value[0]
        sentence = f'The part "{name}" failed: {error if isinstance(error, ImportError) else repr(error)}.'
        logging.getLogger("solvers").error(sentence, exc_info=error)
        message = f"{result.message} {sentence}" if result.status != Status.UNKNOWN else sentence
        return replace(result, message=message, faults=(*result.faults, name))
