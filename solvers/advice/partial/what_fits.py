"""Puts a question about the jobs that can be planned, where not all can."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from solvers.advice.budget import Budget
from solvers.advice.partial.selection import Selection, by_urgency
from solvers.advice.preparation import ignore, in_scope, with_purchases_made
from solvers.advice.restriction import without_free_units
from solvers.checker.placement import Placement
from solvers.model.features import JOBS_ON_MACHINES, SHOP, STOCK, Scope
from solvers.model.problem import Problem
from solvers.model.result import Result, Status
from solvers.model.schedule import Schedule
from solvers.runtime.subproblem import Subproblem
from solvers.support.wording import counted

Advice = TypeVar("Advice")
Listener = Callable[[tuple[Result, Advice]], object]
Ask = Callable[[Problem, Schedule, Budget, Listener[Advice]], tuple[Result, Advice]]

SCOPE = Scope(handles=JOBS_ON_MACHINES | STOCK | SHOP)

_PATIENCE = 0.6  # the share of the time after which a search that has found nothing gives way


def on_what_fits(
    ask: Ask[Advice],
    problem: Problem,
    schedule: Schedule,
    budget: Budget,
    on_progress: Listener[Advice] = ignore,
    builds_on_schedule: bool = False,
) -> tuple[Result, Advice]:
    """With `builds_on_schedule`, the jobs that have a place come before any that has none.

    The bound is for the chosen jobs. `optimal` also says that no choice of jobs is more urgent.
    """
    active, schedule = in_scope(SCOPE, problem, schedule)
    free = Subproblem.of(with_purchases_made(active), schedule)
    choice = Selection(
        free, by_urgency(free, Placement.of(free.data, schedule) if builds_on_schedule else None)
    )
    has_schedule = False

    def with_note(answer: tuple[Result, Advice]) -> tuple[Result, Advice]:
        nonlocal has_schedule
        has_schedule |= answer[0].schedule is not None
        return _with_note(answer[0], choice, budget), answer[1]

    def ask_about_choice(budget: Budget) -> tuple[Result, Advice]:
        gone = {active.jobs[job].id for job in choice.left_out}
        start: Schedule = [entry for entry in schedule if entry.pinned or entry.job not in gone]
        if choice.witness is not None and not builds_on_schedule:
            start = choice.witness
        chosen = without_free_units(free, choice.left_out) if gone else active
        return with_note(ask(chosen, start, budget, lambda news: on_progress(with_note(news))))

    choice.by_totals()
    if choice.left_out and not choice.is_proved and choice.is_small:
        answer = None
    else:
        answer = ask_about_choice(budget.unless_in_vain(_PATIENCE, lambda: has_schedule))
        if has_schedule or budget.is_over:
            return answer
    tried = choice.left_out
    choice.with_timing(schedule, budget.share(0.6))
    if answer is not None and (choice.witness is None or (builds_on_schedule and choice.left_out == tried)):
        return answer  # leaving jobs out is no help
    return ask_about_choice(budget)


def _with_note(result: Result, choice: Selection, budget: Budget) -> Result:
    result = replace(result, seconds=budget.seconds)
    if result.schedule is None or not (left_out := len(choice.left_out)):
        return result
    doubt = "" if choice.is_proved else ", though a better choice may exist"
    message = f"It leaves out {counted(left_out, 'job')}{doubt}. {result.message}"
    return replace(result, status=result.status if choice.is_proved else Status.FEASIBLE, message=message)
