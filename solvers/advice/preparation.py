"""What the questions do first: validate the plan, and settle what is to be bought."""

from dataclasses import replace

from solvers.model.data import ProblemData
from solvers.model.features import Scope, features_of, features_of_pins
from solvers.model.links import without_held_entries, without_held_jobs
from solvers.model.problem import Problem, Supply
from solvers.model.schedule import Entry, Schedule
from solvers.model.validation import validate


def in_scope(scope: Scope, problem: Problem, schedule: Schedule) -> tuple[Problem, tuple[Entry, ...]]:
    """The plan without its held jobs. Raises `InvalidPlan`, or `Misfit` for a rule that the scope lacks."""
    validate(problem, schedule)
    active = without_held_jobs(problem)
    entries = without_held_entries(problem, schedule)
    scope.require({**features_of(active), **features_of_pins(entries)})
    return active, entries


def with_purchases_made(problem: Problem) -> Problem:
    """Each purchase becomes a last supply, so that it stays as large when jobs are left out."""
    if all(material.lead_time is None for material in problem.materials):
        return problem
    materials = []
    for material, store in zip(problem.materials, ProblemData(problem).stores, strict=True):
        bought = (
            [Supply(int(store.arrival[-1]), store.amount(store.quantity[-1]))] if store.has_purchase else []
        )
        materials.append(replace(material, supplies=(*material.supplies, *bought), lead_time=None))
    return replace(problem, materials=tuple(materials))


def ignore(_news: object) -> None:
    """In place of a function that takes progress or a bound."""
