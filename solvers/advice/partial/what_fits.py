"""Puts a question about the jobs that can be planned, where not all can.

A job is left out only for a cause, and never because a search ran out of time:

- the materials' totals do not cover it; or
- it is proved that not all jobs have a schedule, and it has no place beside the more urgent ones; or
- it had no place before, and has none before its lots expire. On a large plan that is beyond any proof.
"""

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

_PATIENCE = 0.6  # the share of the time in which a plan with expiring lots is searched as a whole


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
    placed = Placement.of(free.data, schedule)
    selection = Selection(free, by_urgency(free, placed if builds_on_schedule else None))
    has_schedule = False

    def with_note(answer: tuple[Result, Advice]) -> tuple[Result, Advice]:
        nonlocal has_schedule
        has_schedule |= answer[0].schedule is not None
        return _with_note(answer[0], selection, budget), answer[1]

    def selected() -> tuple[Problem, Schedule]:
        gone = {active.jobs[job].id for job in selection.left_out}
        start: Schedule = [entry for entry in schedule if entry.pinned or entry.job not in gone]
        if selection.witness is not None and not builds_on_schedule:
            start = selection.witness
        return without_free_units(free, selection.left_out) if gone else active, start

    def ask_about_selected(budget: Budget) -> tuple[Result, Advice]:
        return with_note(ask(*selected(), budget, lambda news: on_progress(with_note(news))))

    selection.by_totals()
    if selection.left_out and not selection.is_proved and selection.is_small:
        selection.with_timing(schedule, budget.share(0.6))
        return ask_about_selected(budget)

    may_expire = selection.may_lose_to_expiry(placed)
    answer = ask_about_selected(
        budget.unless_in_vain(_PATIENCE, lambda: has_schedule) if may_expire else budget
    )
    if has_schedule or budget.is_over:
        return answer
    tried = selection.left_out
    if answer[0].status == Status.INFEASIBLE:
        # A question that builds on the schedule may have ruled out only those that are near it.
        if builds_on_schedule and budget.any_schedule(*selected()).status != Status.INFEASIBLE:
            return answer
        selection.with_timing(schedule, budget)
    elif may_expire:
        selection.until_expiry(placed, budget.share(0.7))
    else:
        return answer
    is_same_question = selection.witness is None or (builds_on_schedule and selection.left_out == tried)
    if is_same_question and answer[0].status == Status.INFEASIBLE:
        return answer
    return ask_about_selected(budget.reseeded())


def _with_note(result: Result, selection: Selection, budget: Budget) -> Result:
    """What is proved about some of the jobs must not pass for a proof about the plan."""
    result = replace(result, seconds=budget.seconds)
    if result.schedule is None or not selection.left_out:
        return result
    note = f"It leaves out {counted(len(selection.left_out), 'job')}, {selection.cause}"
    if selection.is_proved:
        return replace(result, message=f"{note}. For the others: {_lower_first(result.message)}")
    message = f"{note}; a better choice may exist."
    return replace(result, status=Status.FEASIBLE, bound=None, proved_by=None, message=message)


def _lower_first(sentence: str) -> str:
    return sentence[:1].lower() + sentence[1:]
