"""The questions that take a search, and the one way to put them to the engine."""

import logging
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from enum import Enum
from functools import partial

from nrgui.core.document.plan import Plan
from nrgui.core.expansion.origins import moved_supply
from solvers import InvalidPlan, Problem, Result, Status
from solvers.advice.budget import Budget
from solvers.advice.infeasibility.cures import Diagnosis
from solvers.advice.promise.promised import Promised
from solvers.advice.repair.resequencing_report import ResequencingReport
from solvers.advice.supply.chase import Chase
from solvers.methods.catalogue import CP, MOVE_SEARCH
from solvers.methods.method import preload, preload_what_is_compiled
from solvers.model.features import Misfit
from solvers.model.schedule import Schedule
from solvers.registry import METHODS
from solvers.runtime import time_limits
from solvers.runtime.options import Options
from solvers.runtime.subproblem import Subproblem
from solvers.solving import after_loading
from solvers.support import compiling
from solvers.support.deadline import Deadline, finishes, in_background
from solvers.support.loading import imported

Advice = Diagnosis | list[Chase] | ResequencingReport | Promised | None
Answer = tuple[Result, Advice]

RANKING_TIME = 18.0  # seconds; it searches once for each delivery, and so needs more than one optimisation


class Topic(Enum):
    """Each has the name of its function in `solvers.advice`, that module, and what is said while it runs."""

    OPTIMISE = "solve", "", "Optimising"
    FEW_MOVES = "few_moves", "repair.resequencing", "A few moves"
    KEEP_ORDER = "keep_order", "repair.keep_order", "Keep the order"
    REPAIR = "repair", "repair.min_displacement", "Touch the fewest jobs"
    MOST_JOBS = "most_jobs", "partial.most_jobs", "As many jobs as possible"
    DIAGNOSE = "diagnose", "infeasibility.diagnosis", "Looking for the cause"
    EXPEDITE = "expedite", "supply.expedite", "Ranking the deliveries"
    PROMISE = "promise", "promise.earliest_end", "Looking for the earliest date"

    @property
    def title(self) -> str:
        return self.value[2]

    @property
    def no_advice(self) -> Advice:
        empty: dict[Topic, Advice] = {
            Topic.DIAGNOSE: Diagnosis(),
            Topic.EXPEDITE: [],
            Topic.FEW_MOVES: ResequencingReport(),
            Topic.PROMISE: Promised(),
        }
        return empty.get(self)


@dataclass(frozen=True)
class Question:
    topic: Topic
    steps: int = 0  # by which a delivery comes earlier
    moves: int = 0  # the most
    jobs: tuple[str, ...] = ()  # of the order that is to be promised
    now: int = 0  # the answer leaves what is earlier alone
    is_partial: bool = False  # where not all jobs can be planned, it is about those that can
    chooses_afresh: bool = False  # and those by their urgency alone, even if others have a place
    method: str = "auto"
    options: Options = field(default_factory=Options)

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
        if self.topic != Topic.KEEP_ORDER:  # which is to answer at once, and does without the optimiser
            method = METHODS[self.method]
            view = method.view_of(Subproblem.of(plan.problem, plan.schedule))
            deadline = after_loading(deadline, method, view, self.options)
        if self.topic in (Topic.KEEP_ORDER, Topic.FEW_MOVES, Topic.REPAIR, Topic.PROMISE):
            deadline = _after_loading_move_search(deadline)
        budget = Budget(deadline.limit, cancel, deadline.began, seed=seed)
        latest = Result(Status.UNKNOWN, message="No answer was found in the time."), self.topic.no_advice
        is_answered = False

        def take(news: Answer) -> None:
            nonlocal latest
            if not is_answered:
                latest = news
                on_progress(latest)

        asking = in_background(lambda: take(self._ask(plan, budget, take)), "question")
        has_finished = finishes(asking, time_limits.last_call(deadline))
        is_answered = True
        result, advice = latest
        if has_finished and (error := asking.exception()):
            result = self._after_fault(result, error)
        return replace(result, seconds=deadline.seconds), advice

    def _ask(self, plan: Plan, budget: Budget, on_progress: Callable[[Answer], object]) -> Answer:
        ask = partial(self._ask_about, plan)
        if not self.is_partial:
            return ask(plan.problem, plan.schedule, budget, on_progress)
        on_what_fits = imported("advice.partial.what_fits").on_what_fits
        answer: Answer = on_what_fits(
            ask, plan.problem, plan.schedule, budget, on_progress, builds_on_schedule=not self.chooses_afresh
        )
        return answer

    def _ask_about(
        self,
        plan: Plan,
        problem: Problem,
        schedule: Schedule,
        budget: Budget,
        on_progress: Callable[[Answer], object],
    ) -> Answer:
        """`problem` is the plan's, or the part of it that can be planned."""

        def answer(news: Result | Answer) -> Answer:
            result, advice = (news, None) if isinstance(news, Result) else news
            if isinstance(advice, list):  # in a part, what is to be bought has become a supply
                materials = plan.problem.materials
                advice = [each for each in advice if each.supply < len(materials[each.material].supplies)]
            return result, advice

        def tell(news: Result | Answer) -> None:
            on_progress(answer(news))

        if self.topic == Topic.OPTIMISE:
            settings = {name: value for name, value in vars(self.options).items() if name != "seed"}
            return answer(budget.solve(problem, schedule, self.method, on_progress=tell, **settings))
        function, module, _ = self.topic.value
        ask = getattr(imported(f"advice.{module}"), function)
        return answer(ask(problem, schedule, budget=budget, on_progress=tell, **self._arguments(plan)))

    def _arguments(self, plan: Plan) -> dict[str, object]:
        by_topic: dict[Topic, dict[str, object]] = {
            Topic.FEW_MOVES: {"most": self.moves},
            Topic.DIAGNOSE: {"now": self.now},
            Topic.EXPEDITE: {
                "steps": self.steps,
                "moved": partial(moved_supply, plan.problem),
                "now": self.now,
            },
            Topic.PROMISE: {"jobs": self.jobs, "not_before": self.now},
        }
        return by_topic.get(self.topic, {})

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


def _after_loading_move_search(deadline: Deadline) -> Deadline:
    """As for `auto`'s kernels, it does not wait while another thread or process compiles."""
    began = time.monotonic()
    preload([CP])
    if compiling.elsewhere:
        preload_what_is_compiled([MOVE_SEARCH], compiling.elsewhere)
    elif not MOVE_SEARCH.is_compiling:
        preload([MOVE_SEARCH])
    return time_limits.after_loading(deadline, time.monotonic() - began)
