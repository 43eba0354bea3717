"""Why a problem has no schedule, and what would cure that.

Each question goes to the optimiser as a problem of its own, so this works on whatever that can solve.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace

from solvers.advice.budget import Budget
from solvers.advice.cure import Conflict, Cure, Diagnosis, Extra, Remedy, Unpin, cured
from solvers.advice.oracle import Oracle
from solvers.advice.relaxing import pared, with_only_jobs, without_materials
from solvers.advice.top_up import TopUp
from solvers.model.problem import Problem
from solvers.model.result import Result, Status
from solvers.model.schedule import Schedule, pins_of

Report = tuple[Result, Diagnosis]

_MOST_SINGLE_PINS = 3


def diagnose(
    problem: Problem, schedule: Schedule, budget: Budget, on_progress: Callable[[Report], object] = id
) -> Report:
    """The result's status says whether there is a schedule. Every remedy is shown to work by one."""
    found = budget.share(0.5).any_schedule(problem, schedule)
    if found.schedule is not None:
        return Result(Status.FEASIBLE, seconds=budget.spent, message="A schedule exists."), Diagnosis()
    result, diagnosis, pins = Result(found.status, message=found.message), Diagnosis(), pins_of(schedule)

    def report() -> Report:
        return replace(result, seconds=budget.spent), diagnosis

    on_progress(report())
    if found.status == Status.INFEASIBLE:
        diagnosis = Diagnosis(_conflict(Oracle(budget.share(0.3)), problem, pins))
        on_progress(report())
        for cures, is_least in _remedies(budget, problem, pins, diagnosis.conflict):
            is_new = cures and all(set(cures) != set(each.cures) for each in diagnosis.remedies)
            if is_new and Oracle(budget).has_schedule(*cured(problem, pins, cures)):
                diagnosis = replace(diagnosis, remedies=(*diagnosis.remedies, Remedy(tuple(cures), is_least)))
                on_progress(report())
    return report()


def _conflict(oracle: Oracle, problem: Problem, pins: Schedule) -> Conflict:
    """Whatever cannot be shown to be beside the point stays in."""

    def clash(materials: list[str], pinned: list[str], jobs: list[str]) -> bool:
        if oracle.budget.is_over:
            return False
        wanted, present = set(pinned), set(jobs)
        loose = without_materials(problem, {m.id for m in problem.materials} - set(materials))
        if any(pin.start < problem.frozen_until and pin.job in present - wanted for pin in pins):
            loose = replace(loose, frozen_until=0)  # or taking that pin out would be no loosening
        kept = [pin for pin in pins if pin.job in wanted and pin.job in present]
        return oracle.has_none(with_only_jobs(loose, present), kept)

    pinned, jobs = list(dict.fromkeys(pin.job for pin in pins)), [job.id for job in problem.jobs]
    materials = pared([m.id for m in problem.materials], lambda some: clash(some, pinned, jobs))
    touching = [
        job.id for job in problem.jobs if job.id in pinned or {*job.uses, *job.yields} & set(materials)
    ]
    jobs = touching if clash(materials, pinned, touching) else jobs
    pinned = pared(pinned, lambda some: clash(materials, some, jobs))
    jobs = pared(jobs, lambda some: clash(materials, pinned, some))
    return Conflict(tuple(jobs), tuple(name for name in pinned if name in jobs), tuple(materials))


def _remedies(
    budget: Budget, problem: Problem, pins: Schedule, conflict: Conflict | None
) -> Iterator[tuple[list[Cure], bool]]:
    """First by material, with as few pins released as that needs. Then by pins alone."""
    names, pinned = (
        [material.id for material in problem.materials],
        list(dict.fromkeys(pin.job for pin in pins)),
    )
    oracle = Oracle(budget.share(0.7 if pins else 0.9))

    def works(loose: Problem, unpinned: list[str]) -> bool:
        return not oracle.budget.is_over and oracle.has_schedule(*cured(loose, pins, map(Unpin, unpinned)))

    cures: list[Cure] = list(
        map(Unpin, pared(pinned, lambda some: works(without_materials(problem, names), some)))
    )
    _, left = cured(problem, pins, cures)
    scarce = pared(names, lambda some: oracle.has_schedule(without_materials(problem, set(some)), left))
    for at, name in enumerate(scarce):
        if not oracle.budget.is_over:
            so_far, _ = cured(problem, (), cures)
            cures += TopUp(
                oracle, without_materials(so_far, set(scarce[at + 1 :])), pins_of(left), name
            ).cures()
    yield _retimed(oracle, problem, pins, cures), oracle.always_knew and not oracle.budget.is_over

    oracle = Oracle(budget.share(0.8))
    singles = [
        name for name in (conflict.pins if conflict else ())[:_MOST_SINGLE_PINS] if works(problem, [name])
    ]
    for name in singles:
        yield [Unpin(name)], True
    if pinned and not singles and works(problem, pinned):
        some = pared(pinned, lambda some: works(problem, some))
        yield list(map(Unpin, some)), oracle.always_knew and not oracle.budget.is_over


def _retimed(oracle: Oracle, problem: Problem, pins: Schedule, cures: list[Cure]) -> list[Cure]:
    """Each lot was timed with the later materials left out. With them, it may have a deadline."""
    for at, cure in enumerate(cures):
        if isinstance(cure, Extra) and cure.may_come_later and len(cures) > 1 and not oracle.budget.is_over:
            rest, left = cured(problem, pins, cures[:at] + cures[at + 1 :])
            again = TopUp(oracle, rest, pins_of(left), cure.material).timed(cure.quantity)
            if not again.may_come_later and oracle.has_schedule(*cured(rest, left, [again])):
                return _retimed(oracle, problem, pins, [*cures[:at], again, *cures[at + 1 :]])
    return cures
