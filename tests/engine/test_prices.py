"""The bound from multipliers, against exhaustive search."""

from dataclasses import replace
from itertools import product
from random import Random

import numpy as np
import pytest

from benchmarks import families
from solvers import Objective, solve
from solvers.bounds.lagrangian import ascent
from solvers.bounds.lagrangian.capacities import Multipliers
from solvers.bounds.lagrangian.dual import LagrangianDual
from solvers.bounds.lagrangian.taut_string import pull_taut
from solvers.bounds.simple import lower_bound
from solvers.model.data import ProblemData
from solvers.runtime.subproblem import Subproblem
from tests import reference
from tests.engine.test_methods import SEEDS, solved_case

SUMS = [objective for objective in Objective if objective.is_weighted_sum]


def feasible_sums():
    for seed in SEEDS:
        problem, pins, optimum = solved_case(seed)
        if optimum is not None and problem.objective in SUMS:
            free = Subproblem(ProblemData(problem), pins)
            yield seed, free, optimum * free.data.value_scale - free.pinned_value


@pytest.mark.parametrize(("width", "cells"), [(1, 25), (1, 4), (3, 7), (9, 3)])
def test_the_bound_holds_however_time_is_cut(width, cells):
    raised = 0
    for seed, free, optimum in feasible_sums():
        dual = LagrangianDual(free)
        dual.discretise(width, cells)
        for smoothing in (1.0, 0.1):
            dual.ascend(smoothing, 25, lambda: False)
            assert dual.bound() <= optimum, seed
        raised += dual.bound() > lower_bound(free) - free.pinned_value
    assert raised > (15 if cells == 25 else 3)


@pytest.mark.parametrize("objective", SUMS)
@pytest.mark.parametrize("width", [1, 5, 8, 23])
def test_each_job_is_charged_for_its_cheapest_step_of_all(objective, width):
    """At random multipliers, against a look at every step."""
    random, cells = np.random.default_rng(width), 6
    problem = families.mixed(width, 12, objective)
    jobs = [replace(job, release=7 * n, due=11 * n, machines=()) for n, job in enumerate(problem.jobs)]
    dual = LagrangianDual(free := Subproblem(ProblemData(replace(problem, jobs=jobs)), ()))
    dual.discretise(width, cells)
    for _ in range(10):
        time, stock = 9 * random.random((1, cells)), 30 * random.normal(size=(len(dual.stores), cells))
        time[:, -1] = 0
        cell = np.minimum(np.arange(500) // width, cells - 1)
        price = dict(zip((store.name for store in dual.stores), stock[:, cell], strict=True))

        def cost(job, start, price=price, time=time, cell=cell):
            end = start + job.duration
            paid = sum(quantity * price[name][start] for name, quantity in job.uses.items())
            paid -= sum(quantity * price[name][end] for name, quantity in job.yields.items())
            return reference.unit_cost(objective, job, end) + paid + time[0, cell[start:end]].sum()

        least = sum(
            min(cost(job, at) for at in range(first, 300))
            for job, first in zip(jobs, free.earliest, strict=True)
        )
        assert dual.least_total(Multipliers(time, stock)) == pytest.approx(least)


def test_no_target_that_a_schedule_reaches_is_refuted():
    tight = 0
    for seed in SEEDS:
        problem, pins, optimum = solved_case(seed)
        if optimum is not None and problem.objective not in SUMS:
            free = Subproblem(ProblemData(problem), pins)
            *_, last = ascent.peak_stages(free, range(optimum - 1, optimum + 1), 20, lambda: False)
            assert last.bound <= optimum, seed
            tight += lower_bound(free) < last.bound == optimum
    assert tight > 5


def test_the_taut_string_is_the_flattest_path():
    for seed in range(100):
        rng = Random(seed)
        floor = np.array([[rng.randint(-3, 3) for _ in range(4)]], float)
        ceiling = floor + np.array([*(rng.randint(0, 3) for _ in range(3)), 0])
        pull_taut(floor, ceiling, slopes := np.empty_like(floor))
        heights = np.cumsum(slopes)
        assert (floor - 1e-9 <= heights).all() and (heights <= ceiling + 1e-9).all(), seed
        paths = product(
            *(np.arange(low, high + 0.1, 0.5) for low, high in zip(floor[0], ceiling[0], strict=True))
        )
        assert (slopes**2).sum() <= min((np.diff(path, prepend=0) ** 2).sum() for path in paths) + 1e-9, seed


@pytest.mark.parametrize("objective", SUMS)
def test_the_bound_says_something_where_the_simple_one_does_not(objective):
    problem = families.deliveries(2, 40, 2, 3, 2, 5, objective)
    free, value = Subproblem(ProblemData(problem), ()), solve(problem, method="rule").objective
    *_, last = ascent.sum_stages(free, range(value), 800, lambda: False)
    assert 1.1 * lower_bound(free) < last.bound <= value
