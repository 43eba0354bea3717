"""Why a problem has no schedule, and what would cure that.

Each question goes to the optimiser as a problem of its own, so this works on whatever that can solve.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace

from solvers.advice.budget import Budget
from solvers.advice.infeasibility.conflict import find_conflict
from solvers.advice.infeasibility.cures import (
    Conflict,
    Cure,
    Diagnosis,
    Extra,
    LargerCrew,
    Remedy,
    Unpin,
    cured,
)
from solvers.advice.infeasibility.oracle import Oracle
from solvers.advice.infeasibility.relaxations import pared, without_crews, without_materials
from solvers.advice.infeasibility.top_up import TopUp
from solvers.advice.preparation import ignore, in_scope, with_purchases_made
from solvers.model.features import JOBS_ON_MACHINES, SHOP, STOCK, Scope
from solvers.model.problem import Problem
from solvers.model.result import Result, Status
from solvers.model.schedule import Schedule, pins_of

Report = tuple[Result, Diagnosis]

SCOPE = Scope(handles=JOBS_ON_MACHINES | STOCK | SHOP)

_MOST_SINGLE_PINS = 3


def diagnose(
    problem: Problem,
    schedule: Schedule,
    budget: Budget,
    on_progress: Callable[[Report], object] = ignore,
    now: int = 0,
) -> Report:
    """The result's status says whether there is a schedule. Every remedy is shown to work by one, and asks
    for no delivery before `now`."""
    problem, schedule = in_scope(SCOPE, problem, schedule)
    found = budget.any_schedule(problem, schedule)
    if found.schedule is not None:
        return Result(Status.FEASIBLE, seconds=budget.seconds, message="A schedule exists."), Diagnosis()
    result = Result(found.status, message=found.message, faults=found.faults)
    diagnosis = Diagnosis()
    pins = pins_of(schedule)

    def report() -> Report:
        return replace(result, seconds=budget.seconds), diagnosis

    on_progress(report())
    if found.status == Status.INFEASIBLE:
        diagnosis = Diagnosis(find_conflict(Oracle(budget.share(0.3)), with_purchases_made(problem), pins))
        on_progress(report())
        # Here the purchases stay open, since each shrinks by what a cure adds.
        for wished, is_least in _remedies(budget, problem, pins, diagnosis.conflict):
            cures = [
                replace(each, time=max(now, each.time)) if isinstance(each, Extra) else each
                for each in wished
            ]
            is_new = cures and all(set(cures) != set(each.cures) for each in diagnosis.remedies)
            if is_new and Oracle(budget).has_schedule(*cured(problem, pins, cures)):
                diagnosis = replace(diagnosis, remedies=(*diagnosis.remedies, Remedy(tuple(cures), is_least)))
                on_progress(report())
    return report()


def _remedies(
    budget: Budget, problem: Problem, pins: Schedule, conflict: Conflict | None
) -> Iterator[tuple[list[Cure], bool]]:
    """First by materials and crews, with as few pins released as that needs. Then by pins alone."""
    oracle = Oracle(budget.share(0.7 if pins else 0.9))
    cures = _by_resources(oracle, problem, pins)
    yield _retimed(oracle, problem, pins, cures), oracle.is_conclusive

    oracle = Oracle(budget.share(0.8))
    suspects = conflict.pins[:_MOST_SINGLE_PINS] if conflict else ()
    singles = [name for name in suspects if _works(oracle, problem, pins, [name])]
    for name in singles:
        yield [Unpin(name)], True
    if pins and not singles and _works(oracle, problem, pins, [pin.job for pin in pins]):
        yield _fewest_unpinned(oracle, problem, pins), oracle.is_conclusive


def _works(oracle: Oracle, problem: Problem, pins: Schedule, unpinned: list[str]) -> bool:
    return not oracle.budget.is_over and oracle.has_schedule(*cured(problem, pins, map(Unpin, unpinned)))


def _fewest_unpinned(oracle: Oracle, problem: Problem, pins: Schedule) -> list[Cure]:
    pinned = list(dict.fromkeys(pin.job for pin in pins))
    return list(map(Unpin, pared(pinned, lambda some: _works(oracle, problem, pins, some))))


def _by_resources(oracle: Oracle, problem: Problem, pins: Schedule) -> list[Cure]:
    """Each scarce material or crew is cured in turn, with those still to come taken as ample."""
    materials = [material.id for material in problem.materials]
    crews = [crew.id for crew in problem.crews]
    cures = _fewest_unpinned(oracle, without_crews(without_materials(problem, materials), crews), pins)
    left = pins_of(cured(problem, pins, cures)[1])
    ample = without_materials(problem, materials)
    small = pared(crews, lambda some: oracle.has_schedule(without_crews(ample, set(some)), left))
    staffed = without_crews(problem, small)
    scarce = pared(materials, lambda some: oracle.has_schedule(without_materials(staffed, set(some)), left))
    for at, name in enumerate(scarce):
        if not oracle.budget.is_over:
            so_far = without_materials(cured(staffed, (), cures)[0], set(scarce[at + 1 :]))
            cures += TopUp(oracle, so_far, left, name).cures()
    for at, name in enumerate(small):
        so_far = without_crews(cured(problem, (), cures)[0], set(small[at + 1 :]))
        cures += _larger_crew(oracle, so_far, left, name)
    return cures


def _larger_crew(oracle: Oracle, problem: Problem, pins: Schedule, name: str) -> list[Cure]:
    needs = sorted(
        job.crews.get(name, 0) for job in problem.jobs for _ in range(min(job.count, len(problem.machines)))
    )
    ample = sum(needs[-len(problem.machines) :])
    size = oracle.least(
        0, ample, lambda size: oracle.has_schedule(*cured(problem, pins, [LargerCrew(name, size)]))
    )
    return [LargerCrew(name, size)] if size else []


def _retimed(oracle: Oracle, problem: Problem, pins: Schedule, cures: list[Cure]) -> list[Cure]:
    """Each lot was timed with the later materials left out. With them, it may have a deadline."""
    for at, cure in enumerate(cures):
        if isinstance(cure, Extra) and cure.may_come_later and len(cures) > 1 and not oracle.budget.is_over:
            rest, left = cured(problem, pins, cures[:at] + cures[at + 1 :])
            again = TopUp(oracle, rest, pins_of(left), cure.material).timed(cure.quantity)
            if not again.may_come_later and oracle.has_schedule(*cured(rest, left, [again])):
                return _retimed(oracle, problem, pins, [*cures[:at], again, *cures[at + 1 :]])
    return cures
