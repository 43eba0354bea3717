"""The methods and bounds on the whole model of a shop, against exhaustive search."""

import csv
from dataclasses import replace
from functools import cache
from random import Random

import pytest

from nrgui.files import read_plan
from solvers import ChangeoverTable, Job, Problem, check, solve
from solvers.bounds import lagrangian, simple
from solvers.bounds.infeasibility import incurable_pins, simple_cause
from solvers.bounds.lagrangian.dual import LagrangianDual
from solvers.bounds.simple import lower_bound
from solvers.methods import list_scheduling
from solvers.methods.cp import method as cp
from solvers.methods.local_search import changeover_times
from solvers.methods.local_search.job_list.construction import first_lists
from solvers.methods.local_search.job_list.decoding import building
from solvers.methods.mip import time_indexed
from solvers.model.features import SHOP
from solvers.registry import METHODS
from solvers.runtime.context import SolveContext
from solvers.runtime.options import Options
from solvers.runtime.subproblem import Subproblem
from tests import reference
from tests.engine.test_methods import CASES, search_until
from tests.random_plans import random_pins, random_shop

SHOPS = list(csv.DictReader((CASES / "shops" / "expected.csv").read_text().splitlines()))
SEEDS = range(240)


@cache
def solved_shop(seed):
    rng = Random(seed)
    problem = random_shop(rng, units=rng.randint(2, 4))
    pins = random_pins(rng, problem)
    return problem, pins, reference.optimum(problem, pins)


def outcome(optimum):
    return "infeasible" if optimum is None else "optimal", optimum, ()


def test_auto_agrees_with_exhaustive_search():
    for seed in SEEDS:
        problem, pins, optimum = solved_shop(seed)
        result = solve(problem, pins, time_limit=60)
        assert (result.status, result.objective, result.faults) == outcome(optimum), (seed, result.message)
        assert optimum is None or not reference.first_troubles(problem, result.schedule), seed
    assert 50 < [solved_shop(seed)[2] for seed in SEEDS].count(None) < 150


@pytest.mark.parametrize("method", ["cp", "mip"])
def test_each_exact_model_is_exact_with_no_shortcut_in_front_of_it(method):
    solved = 0
    for seed in SEEDS:
        problem, pins, optimum = solved_shop(seed)
        context = SolveContext.of(problem, pins, 60)
        if (
            any(each.material is None for each in incurable_pins(context.free))
            or not context.free.count.any()
        ):
            continue
        if method == "cp":
            cp.optimise(context, cores=1)
        elif not problem.changeovers:
            time_indexed.solve(context)
        else:
            continue
        result = context.result()
        assert (result.status, result.objective, result.faults) == outcome(optimum), seed
        solved += 1
    assert solved > 60


def test_the_search_finds_each_optimum_and_claims_nothing_false():
    for seed in SEEDS:
        problem, pins, optimum = solved_shop(seed)
        if optimum is None:
            result = solve(problem, pins, method="search", time_limit=0.01)
            assert result.schedule is None, seed
        else:
            result = search_until(problem, pins, optimum)
            assert result.bound <= result.objective == optimum, seed
        assert not result.faults, (seed, result.message)


def test_bounds_causes_and_windows_agree_with_exhaustive_search():
    causes = raised = 0
    for seed in SEEDS:
        problem, pins, optimum = solved_shop(seed)
        free = Subproblem.of(problem, pins)
        if optimum is None:
            causes += simple_cause(free) is not None
            continue
        assert simple_cause(free) is None, seed
        assert free.data.value(lower_bound(free)) <= optimum, seed
        if problem.objective.is_weighted_sum and lagrangian.SCOPE.covers(free.features) and free.count.any():
            dual = LagrangianDual(free)
            dual.discretise(1, 25)
            dual.ascend(0.3, 40, lambda: False)
            assert free.data.value(free.pinned_value + dual.bound()) <= optimum, seed
            raised += dual.bound() > 0
    assert min(causes, raised) > 5


@pytest.mark.parametrize("case", SHOPS, ids=lambda case: case["file"])
def test_known_shops(case):
    plan = read_plan(CASES / "shops" / case["file"])
    optimum = int(case["objective"]) if case["objective"] else None
    for method in ("auto", "cp"):
        result = solve(plan.problem, plan.schedule, method=method, time_limit=60)
        assert (result.status, result.objective, result.faults) == (case["status"], optimum, ())


def plain_stock(problem):
    """Without what can leave a shop with no schedule."""
    jobs = [replace(job, uses={}, yields={}, count=3 * job.count) for job in problem.jobs]
    return replace(
        problem, jobs=jobs, materials=(), crews=[replace(crew, changes=()) for crew in problem.crews]
    )


@pytest.mark.parametrize("is_sparse", [False, True])
def test_the_rule_takes_any_shop_also_in_runs(monkeypatch, is_sparse):
    if is_sparse:
        monkeypatch.setattr(first_lists, "_MOST_SINGLES", 0)
        monkeypatch.setattr(first_lists, "_BATCHES", 2)
        monkeypatch.setattr(building, "_MOST_ROWS", 0)
        monkeypatch.setattr(changeover_times, "_MOST_DENSE_PAIRS", 0)
    for seed in range(120):
        problem = random_shop(Random(seed), units=8)
        assert not solve(problem, method="rule").faults, seed
        result = solve(plain_stock(problem), method="rule")
        assert check(plain_stock(problem), result.schedule).feasible, seed


def test_list_scheduling_takes_any_shop():
    for seed in range(200):
        list_scheduling.optimise(context := SolveContext.of(plain_stock(random_shop(Random(seed), units=8))))
        assert context.schedule is not None, seed


def test_a_specialist_declines_each_rule_of_a_shop_in_a_planners_words():
    general = {"auto", "search", "rule", "cp", "mip"}
    for seed in range(60):
        free = Subproblem.of(random_shop(Random(seed)))
        if SHOP & free.features.keys():
            fits = {name: method.fit(free, Options()) for name, method in METHODS.items()}
            assert {name for name, fit in fits.items() if fit.fits} <= general
    routed = Subproblem.of(Problem([Job("A", 1), Job("B", 1, after={"A": 0})]))
    assert METHODS["dp"].fit(routed, Options()).text == 'cannot plan with predecessors, which "B" has'


def test_the_bottleneck_bounds_agree_with_exhaustive_search_and_say_something(monkeypatch):
    def crowded(seed):
        """All is due early, and nothing but the shop holds the work up."""
        problem = random_shop(Random(seed), units=4)
        jobs = [replace(job, uses={}, yields={}, release=0, due=seed % 4) for job in problem.jobs]
        return replace(problem, jobs=jobs, materials=(), downtime=(), changeovers=(), frozen_until=0)

    frees = [Subproblem.of(crowded(seed)) for seed in range(150)]
    bounds = list(map(lower_bound, frees))
    monkeypatch.setattr(simple, "_has_bottlenecks", lambda _: False)
    raised = [(free, bound) for free, bound in zip(frees, bounds, strict=True) if bound > lower_bound(free)]
    for free, bound in raised:
        optimum = reference.optimum(free.data.problem)
        assert optimum is None or free.data.value(bound) <= optimum, free.data.problem
    assert len({free.data.objective for free, _ in raised}) == 5


def test_jobs_on_fixed_machines_are_bounded_by_the_busiest():
    problem = read_plan(CASES.parent / "faults" / "fixed-machines.nrplan").problem
    loads = [
        sum(job.duration for job in problem.jobs if job.machines == (name,)) for name in problem.machines
    ]
    result = solve(problem, time_limit=60)
    assert (result.status, result.objective, result.proved_by) == ("optimal", max(loads), "simple-bound")


def test_changeovers_raise_the_bounds_but_never_past_the_optimum():
    raised = set()
    for seed in range(120):
        rng = Random(seed)
        problem = random_shop(rng, units=4)
        jobs = [
            replace(job, uses={}, yields={}, crews={}, due=seed % 4, family=rng.choice("abcdef"))
            for job in problem.jobs
        ]
        times = {one: {other: rng.randint(1, 5) for other in rng.sample("abcdef", 4)} for one in "abcdef"}
        table = ChangeoverTable(default=rng.randint(2, 5), times=times)
        problem = replace(problem, jobs=jobs, materials=(), crews=(), changeovers=[table])
        free = Subproblem.of(problem)
        if (bound := lower_bound(free)) > lower_bound(Subproblem.of(replace(problem, changeovers=()))):
            assert free.data.value(bound) <= reference.optimum(problem), seed
            raised.add(problem.objective)
    assert len(raised) >= 4


def test_a_line_that_makes_each_family_once_is_proved_by_its_changeovers():
    jobs = [Job(f"{family}{each}", 2, family=family) for family in "abcde" for each in range(3)]
    problem = Problem(jobs, changeovers=[ChangeoverTable(default=7)])
    assert lower_bound(Subproblem.of(problem)) == 15 * 2 + 4 * 7
