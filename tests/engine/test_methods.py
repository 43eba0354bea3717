"""What every method in the registry must do."""

import csv
import threading
from dataclasses import replace
from functools import cache
from pathlib import Path
from random import Random

import pytest

from nrgui.files import read_plan
from solvers import Job, Material, Objective, Problem, Supply, check, solve
from solvers.bounds.infeasibility import simple_cause
from solvers.bounds.simple import lower_bound
from solvers.methods.cp import method as cp
from solvers.methods.cp import stock as cp_stock
from solvers.methods.local_search.job_list.construction import first_lists
from solvers.methods.local_search.job_list.decoding import building
from solvers.model.data import ProblemData
from solvers.runtime.context import SolveContext
from solvers.runtime.subproblem import Subproblem
from tests import reference
from tests.random_plans import hard_problem, random_pins, random_problem

CASES = Path(__file__).parents[1] / "cases"
EXPECTED = list(csv.DictReader((CASES / "expected.csv").read_text().splitlines()))
SEEDS = range(300)
EXACT = ["auto", "cp"]


@cache
def solved_case(seed):
    rng = Random(seed)
    problem = random_problem(rng, units=rng.randint(1, 4))
    pins = random_pins(rng, problem)
    return problem, pins, reference.optimum(problem, pins)


def search_until(problem, schedule, goal):
    """The search proves little, so stop it when it reaches a value that is known to be the best."""
    reached = threading.Event()

    def watch(result):
        if result.objective == goal:
            reached.set()

    return solve(problem, schedule, method="search", time_limit=20, cancel=reached, on_progress=watch)


def test_the_random_cases_cover_both_outcomes():
    optima = [solved_case(seed)[2] for seed in SEEDS]
    assert 60 < optima.count(None) < 150


@pytest.mark.parametrize("method", EXACT)
def test_exact_methods_agree_with_exhaustive_search(method):
    for seed in SEEDS:
        problem, pins, optimum = solved_case(seed)
        result = solve(problem, pins, method=method, time_limit=60)
        assert result.status == ("infeasible" if optimum is None else "optimal"), (seed, result.message)
        assert result.objective == result.bound == optimum, seed
        assert not result.faults, seed
        if optimum is not None:
            assert not reference.first_troubles(problem, result.schedule), seed
            assert set(pins) == {entry for entry in result.schedule if entry.pinned}, seed


@pytest.mark.parametrize("most_dates", [0, cp_stock._MOST_DATES])
def test_the_cp_model_is_exact_without_the_shortcuts_in_front_of_it(monkeypatch, most_dates):
    monkeypatch.setattr(cp_stock, "_MOST_DATES", most_dates)
    for seed in SEEDS:
        problem, pins, optimum = solved_case(seed)
        if any(v.material is None for v in check(problem, pins).conflicts):
            continue  # pins that break a machine's rules never reach a method
        context = SolveContext.of(problem, pins, 60)
        cp.optimise(context, cores=1)
        result = context.result()
        assert (result.status, result.objective) == (
            "infeasible" if optimum is None else "optimal",
            optimum,
        ), seed


def test_the_search_finds_each_optimum_and_claims_nothing_false():
    for seed in SEEDS:
        problem, pins, optimum = solved_case(seed)
        if optimum is None:
            result = solve(problem, pins, method="search", time_limit=0.01)
            assert result.status in ("unknown", "infeasible"), seed
        else:
            result = search_until(problem, pins, optimum)
            assert result.bound <= result.objective == optimum, seed
        assert not result.faults, seed


def test_simple_bounds_and_causes_agree_with_exhaustive_search():
    tight = causes = 0
    for seed in SEEDS:
        problem, pins, optimum = solved_case(seed)
        free = Subproblem(ProblemData(problem), pins)
        if optimum is None:
            causes += simple_cause(free) is not None
        else:
            assert simple_cause(free) is None, seed
            bound = free.data.value(lower_bound(free))
            assert bound <= optimum, seed
            tight += bound == optimum
    assert tight > 60
    assert causes > 60


@pytest.mark.parametrize("objective", list(Objective))
def test_bounds_hold_where_jobs_compete_for_deliveries(objective):
    for seed in range(16):
        rng = Random(f"{objective} {seed}")
        jobs = [
            Job(
                f"J{n}",
                rng.randint(1, 3),
                0,
                rng.randint(0, 9),
                rng.randint(1, 3),
                uses={"A": rng.randint(1, 4)},
            )
            for n in range(4)
        ]
        supplies = [Supply(rng.randint(1, 5), 3), Supply(rng.randint(4, 12), 16)]
        problem = Problem(
            jobs, [Material("A", 4, None, supplies)], ["M1", "M2"][: 1 + seed % 2], (), objective
        )
        assert lower_bound(Subproblem(ProblemData(problem), ())) <= reference.optimum(problem), seed


@pytest.mark.parametrize("case", EXPECTED, ids=lambda case: case["file"])
def test_known_cases(case):
    plan = read_plan(CASES / case["file"])
    optimum = int(case["objective"]) if case["objective"] else None
    for method in EXACT:
        result = solve(plan.problem, plan.schedule, method=method, time_limit=60)
        assert (result.status, result.objective) == (case["status"], optimum)
    if optimum is not None:
        assert search_until(plan.problem, plan.schedule, optimum).objective == optimum


@pytest.mark.parametrize("method", ["auto", "search", "cp"])
class TestGeneralMethods:
    def test_never_returns_worse_than_a_feasible_start(self, method):
        good = solve(hard_problem(), method="search", time_limit=0.5)
        result = solve(hard_problem(), good.schedule, method=method, time_limit=0.02)
        assert result.objective <= good.objective

    def test_reports_improvements_and_keeps_the_best_when_cancelled(self, method):
        cancel, values = threading.Event(), []

        def watch(result):
            if result.objective is not None:
                values.append(result.objective)
                cancel.set()

        result = solve(hard_problem(), method=method, time_limit=3600, cancel=cancel, on_progress=watch)
        assert result.status == "feasible"
        assert values == sorted(values, reverse=True)
        assert result.objective == values[-1] == check(hard_problem(), result.schedule).objective

    def test_stops_at_the_gap(self, method):
        problem = replace(hard_problem(), objective=Objective.TOTAL_COMPLETION)
        assert solve(problem, method=method, time_limit=3600, gap=0.6).gap <= 0.6

    def test_an_empty_plan_is_optimal(self, method):
        result = solve(Problem(), method=method)
        assert (result.status, result.objective, result.schedule) == ("optimal", 0, ())

    def test_names_a_simple_cause(self, method):
        problem = Problem(
            [Job("A", 1, count=8, uses={"resin": 8})], [Material("resin", supplies=[Supply(0, 60)])]
        )
        result = solve(problem, method=method)
        assert (result.status, result.bound) == ("infeasible", None)
        assert "resin: the jobs need 64, the supplies bring 60" in result.message


def test_a_million_units_come_back_as_a_few_runs():
    steel = Material("steel", 300_000, supplies=[Supply(900_000, 700_000)])
    jobs = [Job(name, 1 + n, count=250_000, uses={"steel": 1}) for n, name in enumerate("ABCD")]
    result = solve(Problem(jobs, [steel], ["M1", "M2"]), time_limit=60, gap=0.2)
    assert result.gap <= 0.2
    assert len(result.schedule) < 30


def test_many_counted_jobs_on_many_machines_stay_runs():
    jobs = [Job(f"J{number}", 1 + number % 7, count=50) for number in range(1000)]
    result = solve(Problem(jobs, machines=[f"M{number}" for number in range(50)]), time_limit=60, gap=0.2)
    assert len(result.schedule) == 1000


def test_runs_that_are_placed_in_one_piece_keep_every_rule(monkeypatch):
    monkeypatch.setattr(first_lists, "_MOST_SINGLES", 0)
    monkeypatch.setattr(first_lists, "_BATCHES", 2)
    monkeypatch.setattr(building, "_MOST_ROWS", 0)
    found = 0
    for seed in range(300):
        rng = Random(seed)
        problem = random_problem(rng, units=5)
        problem = replace(
            problem,
            jobs=[replace(job, count=3 * job.count) for job in problem.jobs],
            materials=[
                replace(row, initial=row.initial + 20 * (row.capacity is None)) for row in problem.materials
            ],
        )
        result = solve(problem, random_pins(rng, problem), method="search", time_limit=0.01)
        assert not result.faults, seed
        found += result.schedule is not None
    assert found > 100


def test_the_search_alone_never_says_infeasible_without_a_proof():
    plan = read_plan(CASES / "mixed-29.nrplan")
    assert solve(plan.problem, plan.schedule, method="search", time_limit=0.1).status == "unknown"
