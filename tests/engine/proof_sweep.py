"""Puts a plan to CP-SAT in each way that the engine does, and holds its claims against exhaustive search."""

from dataclasses import replace
from itertools import combinations
from random import Random

from ortools.sat.python import cp_model as sat

from solvers import check
from solvers.backends.cp_sat import minimise
from solvers.methods.cp.model import Freedom
from solvers.methods.cp.objective import objective
from solvers.methods.cp.whole import whole_model
from solvers.runtime.context import SolveContext
from tests import reference
from tests.engine.close_plans import close_to_a_full_tank, close_to_two_speeds
from tests.random_plans import random_pins, random_problem, random_shop


def _with_pins(make):
    def made(rng):
        problem = make(rng, units=rng.randint(2, 4))
        return problem, random_pins(rng, problem)

    return made


FAMILIES = {
    "speeds": close_to_two_speeds,
    "tanks": close_to_a_full_tank,
    "shop": _with_pins(random_shop),
    "stock": _with_pins(random_problem),
}


def claims(family, seed, workers=(1, 2)):
    """For each way of asking: its name, what CP-SAT claims, and the truth. None stands for no schedule.

    There is no second opinion here, so that a formulation cannot hide behind it.
    """
    problem, pins = FAMILIES[family](Random(seed))
    if any(conflict.material is None for conflict in check(problem, pins).conflicts):
        return  # pins that break a machine's rules never reach a method
    context = SolveContext.of(problem, pins)
    free = context.free
    optimum = reference.optimum(problem, pins)
    best = None if optimum is None else int(optimum * free.data.value_scale)
    questions = {"best value": (_best_value(free), best)}
    if best is not None:
        questions["value to match"] = (_value_to_match(free, best), best)
        questions["most jobs"] = (_most_jobs(free), 0)
    elif not pins and all(material.lead_time is None for material in problem.materials):
        questions["most jobs"] = (_most_jobs(free), _fewest_left_out(problem))
    for name, ((model, goal), truth) in questions.items():
        for cores in workers:
            yield f"{name}, {cores} workers", _claim(context, model, goal, cores), truth


def _claim(context, model, goal, cores):
    """The highest bound, so that one that is false on the way shows too."""
    bounds = []
    status = minimise(context, model.sat, goal, lambda _: None, bounds.append, cores, second_opinion=False)
    return None if status == sat.INFEASIBLE else max(bounds)


def _best_value(free):
    model = whole_model(free, Freedom(), lambda: None)
    return model, objective(model)


def _value_to_match(free, value):
    model = whole_model(free, Freedom(free.latest_end(value)), lambda: None)
    goal = objective(model)
    model.sat.add(goal <= value)
    return model, goal


def _most_jobs(free):
    model = whole_model(free, Freedom(are_jobs_optional=True), lambda: None)
    planned = [units[0].present for units in model.units_of if units]
    return model, len(planned) - sat.LinearExpr.sum(planned)


def _fewest_left_out(problem):
    """Of a problem that has no schedule with all its jobs."""
    jobs = reference.in_effect(problem).jobs
    for left_out in range(1, len(jobs) + 1):
        for kept in combinations(jobs, len(jobs) - left_out):
            names = {job.id for job in kept}
            has_predecessors = all(names.issuperset(job.after) for job in kept)
            if has_predecessors and reference.optimum(replace(problem, jobs=kept)) is not None:
                return left_out
    return None
