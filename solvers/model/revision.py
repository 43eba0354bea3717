"""A problem in which only some jobs' figures have changed, so that only those need be validated and read."""

from dataclasses import fields
from itertools import compress, count
from operator import attrgetter, is_not

from solvers.model.data import ProblemData
from solvers.model.limits import MAX_STEP, MAX_TOTAL
from solvers.model.problem import Problem
from solvers.model.validation import validate_jobs

_MOST_JOBS = 200
_PLANT = attrgetter(*(each.name for each in fields(Problem) if each.name not in ("jobs", "source")))
_STRUCTURE = attrgetter("id", "order", "after", "hold", "count", "family", "crews")


def revised_jobs(old: Problem, new: Problem) -> list[int] | None:
    """Their positions. None if more has changed than durations, machines, dates, weights and amounts."""
    if len(old.jobs) != len(new.jobs) or _PLANT(old) != _PLANT(new):
        return None
    positions = list(compress(count(), map(is_not, old.jobs, new.jobs)))
    if len(positions) > _MOST_JOBS:
        return None
    pairs = ((old.jobs[at], new.jobs[at]) for at in positions)
    return positions if all(_STRUCTURE(a) == _STRUCTURE(b) and a.count == 1 for a, b in pairs) else None


def revised(data: ProblemData, problem: Problem, positions: list[int]) -> ProblemData | None:
    """Raises `InvalidPlan` for one of those jobs. None if it takes the whole validation to tell."""
    validate_jobs(problem, positions)
    try:
        new = data.with_jobs(problem, positions)
    except OverflowError:
        return None
    return new if new and _is_far_from_the_limits(new) else None


def _is_far_from_the_limits(data: ProblemData) -> bool:
    """By sums that are above those of `validation.totals`, and in floating point."""
    units = data.count.astype(float)
    work = units @ data.durations.max(axis=1, initial=0)
    changeover = max(
        (
            max(table.default, *(each for row in table.times.values() for each in row.values()), 0)
            for table in data.problem.changeovers
        ),
        default=0,
    )
    horizon = (
        2 * MAX_STEP + data.clock.reach + work + units.sum() * changeover + data.links.wait.sum(dtype=float)
    )
    totals = [units @ data.weight * (horizon + MAX_STEP)]
    totals += (
        (store.capacity or 0)
        + store.quantity.sum(dtype=float)
        + 2 * sum(units[flow.job] @ flow.quantity for flow in (store.uses, store.yields))
        for store in data.stores
    )
    return not data.held and work < MAX_STEP and max(totals) < MAX_TOTAL / 2
