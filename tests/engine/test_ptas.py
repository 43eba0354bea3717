"""The method `ptas` against exhaustive search."""

import math
import threading
from collections import Counter
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import cache
from random import Random

import numpy as np
import pytest

from benchmarks import families
from solvers import InvalidPlan, Job, Material, Objective, Problem, Supply, check, solve
from solvers.methods.single_machine.ptas import method, relaxation, single_dates
from solvers.methods.single_machine.ptas.certificate import Prices, certified_bound
from solvers.methods.single_machine.ptas.fit import recognise
from solvers.methods.single_machine.ptas.relaxation import Relaxation, Relaxed
from solvers.methods.single_machine.ptas.rounded_plan import RoundedPlan
from solvers.methods.single_machine.ptas.sequence import Sequence, is_fractional, rounded_up
from solvers.runtime.context import SolveContext
from solvers.runtime.options import Options
from solvers.support.deadline import Stopped
from tests.engine import paper_plans as plans
from tests.engine.test_classes import KNAPSACK

HARD = families.deliveries(2, 30, 1, 3, 3, 10, Objective.MAKESPAN)  # not proved best within seconds


def long_and_short(rng):
    names = rng.choice(["R", "RS"])
    shapes = [(rng.randint(20, 60), 1, 30) for _ in range(2)]
    shapes += [(rng.randint(1, 3), rng.randint(2, 4), 9) for _ in range(2)]
    jobs = [
        Job(f"J{number}", duration, count=count, uses={name: rng.randint(1, most_use) for name in names})
        for number, (duration, count, most_use) in enumerate(shapes)
    ]
    return plans.supplied(rng, jobs, Objective.MAKESPAN, rng.randint(2, 6), names)


def large_figures(rng):
    """One unit of stock decides, far below what HiGHS can tell apart."""
    jobs = [
        Job(f"J{number}", 10**7 + rng.randint(0, 9), uses={"R": 10**11 + rng.randint(0, 9)})
        for number in range(5)
    ]
    supplies = [Supply(0, 2 * 10**11 + 9), Supply(25 * 10**6, 10**11), Supply(35 * 10**6, 3 * 10**11)]
    return Problem(jobs, [Material("R", supplies=supplies)])


MAKERS = {
    "long and short": long_and_short,
    "any": lambda rng: plans.waiting(
        rng, Objective.MAKESPAN, rng.randint(1, 5), rng.choice(["R", "RS", "RST"])
    ),
    "large figures": large_figures,
}


@cache
def case(kind, seed):
    problem = MAKERS[kind](Random(seed))
    return problem, plans.best_order_value(problem)


def cases(kind, count):
    return ((seed, *case(kind, seed)) for seed in range(count))


def bare(problem, epsilon):
    return SolveContext.of(problem, seconds=60, options=Options(epsilon))


def run(module, context):
    with suppress(Stopped):
        module.optimise(context)


def assert_within(result, optimum, epsilon, seed):
    assert not result.faults, seed
    assert result.bound <= optimum <= result.objective <= result.bound * (1 + Fraction(str(epsilon))), seed


@pytest.mark.parametrize("kind", ["long and short", "any"])
def test_a_plain_run_keeps_its_ratio_and_gets_all_the_credit(kind):
    for seed, problem, optimum in cases(kind, 25):
        for epsilon in (1e-17, 0.05, 1e300):
            result = solve(problem, method="ptas", epsilon=epsilon, plain=True, time_limit=60)
            assert_within(result, optimum, epsilon, seed)
            assert (result.method, result.proved_by) == ("ptas", "ptas"), seed


def test_as_a_user_runs_it():
    for seed, problem, optimum in cases("long and short", 12):
        assert_within(solve(problem, method="ptas", epsilon=0.02, time_limit=60), optimum, 0.02, seed)


def test_only_long_jobs_are_enumerated_while_short_ones_and_dates_are_rounded(monkeypatch):
    seen, choose_split = Counter(), method.choose_split

    def watched_split(plan, limits, waiting):
        split = choose_split(plan, limits, waiting)
        if is_fractional(waiting)[plan.is_long].any():
            assert plan.is_long[split.job]
            seen["long job split"] += 1
        return split

    def watched_sequence(periods, plan, waiting):
        """Steps 1 to 3 of the proof."""
        sequence = Sequence(periods, plan, waiting)
        fractional = is_fractional(waiting).any(axis=1)
        assert fractional.sum() <= (len(plan.use) + 1) * len(plan.dates)
        if not fractional[plan.is_long].any():
            relaxed = plan.ends(waiting).max(initial=plan.least_makespan)
            assert sequence.makespan <= relaxed + epsilon * plan.least_makespan + 1e-6
            seen["short job rounded up"] += bool(fractional.any())
            seen["dates merged"] += plan.delay > 0
        return sequence

    monkeypatch.setattr(method, "choose_split", watched_split)
    monkeypatch.setattr(method, "Sequence", watched_sequence)
    for seed, problem, optimum in cases("long and short", 80):
        for epsilon in (0.03, 0.15, 0.4):
            run(method, context := bare(problem, epsilon))
            assert_within(context.result(), optimum, epsilon, seed)
            seen["not the best"] += context.value > optimum
    assert len(seen) == 4
    assert min(seen.values()) > 10, seen


@pytest.mark.parametrize("epsilon", ["0.02", "0.1", "0.5"])
def test_the_roundings_share_epsilon_and_leave_few_dates_and_long_units(epsilon):
    epsilon = Fraction(epsilon)
    problem = families.deliveries(1, 400, 1, 2, 2, 300, Objective.MAKESPAN)
    jobs = [replace(job, duration=1 + job.duration**4 // 30_000) for job in problem.jobs]
    periods = recognise(bare(replace(problem, jobs=jobs), 1).free)
    plan = RoundedPlan(periods, epsilon)
    most_fractional = 3 * len(plan.dates)
    assert plan.delay > 0
    assert plan.delay + most_fractional * plan.duration[~plan.is_long].max() <= epsilon * plan.least_makespan
    assert len(plan.dates) <= 2 / epsilon < len(periods.dates)
    assert (
        plan.duration[plan.is_long].min(initial=10**9) * most_fractional > epsilon * plan.least_makespan / 2
    )


def test_the_certified_bound_is_the_programs_value_and_rounding_keeps_the_stock():
    for seed in range(10):
        context = bare(families.deliveries(seed, 30, 1, 3, 3, 10, Objective.MAKESPAN), 0.01)
        plan = RoundedPlan(recognise(context.free), Fraction(1, 100))
        limits = plan.widest_limits()
        relaxed = Relaxation(context, plan).solve(limits)
        value = plan.ends(relaxed.waiting).max()
        assert certified_bound(plan, limits, relaxed.prices) == math.ceil(value - 1e-6), seed
        assert is_fractional(relaxed.waiting).any(), seed
        assert plan.has_stock_for(rounded_up(relaxed.waiting)), seed


def test_the_certified_bound_sees_dates_that_want_different_jobs():
    """Each date alone allows 115: C waits for the first, or B for the second. Half of each gives 117.5."""
    jobs = [Job("A", 10, uses={"R": 1}), Job("B", 10, uses={"S": 1}), Job("C", 15, uses={"R": 1, "S": 1})]
    materials = [Material("R", 1, None, [Supply(100, 1)]), Material("S", 1, None, [Supply(105, 1)])]
    context = bare(Problem(jobs, materials), 0.01)
    plan = RoundedPlan(recognise(context.free), Fraction(1, 100))
    limits = plan.widest_limits()
    assert certified_bound(plan, limits, Relaxation(context, plan).solve(limits).prices) == 118


def test_any_advice_gives_a_feasible_sequence_of_the_stated_makespan():
    for seed, problem, _ in cases("any", 60):
        periods = recognise(bare(problem, 1).free)
        plan = RoundedPlan(periods, Fraction(1, 10))
        waiting = np.random.default_rng(seed).uniform(*plan.widest_limits())
        sequence = Sequence(periods, plan, waiting)
        verdict = check(problem, sequence.entries())
        assert (verdict.feasible, verdict.objective) == (True, sequence.makespan), seed


def test_single_dates_give_a_true_bound_and_a_schedule():
    raised = 0
    for seed, problem, optimum in cases("long and short", 40):
        run(single_dates, context := bare(problem, 0.01))
        assert (context.bound or 0) <= optimum <= context.value, seed
        raised += (context.bound or 0) > RoundedPlan(recognise(context.free), Fraction(1)).least_makespan
    assert raised > 10


def test_figures_too_fine_for_floats_are_still_decided_exactly():
    for seed, problem, optimum in cases("large figures", 10):
        run(method, context := bare(problem, 1e-17))
        assert (context.value, context.bound) == (optimum, optimum), seed


@pytest.mark.parametrize("fault", ["no answer", "nonsense"])
def test_the_promise_holds_whatever_highs_says(fault, monkeypatch):
    random, solve_truly = np.random.default_rng(0), Relaxation.solve

    def nonsense(self, limits):
        true_prices = solve_truly(self, limits).prices
        prices = [part * random.uniform(-1, 3, part.shape) for part in true_prices]
        prices[2] = prices[2] + random.normal(0, 0.1, prices[2].shape)
        return Relaxed(random.uniform(*limits), Prices(*prices))

    monkeypatch.setattr(Relaxation, "solve", nonsense if fault == "nonsense" else lambda *_: None)
    for seed, problem, optimum in cases("long and short", 12):
        run(method, context := bare(problem, 0.03))
        assert_within(context.result(), optimum, 0.03, seed)


def test_a_search_that_is_cut_short_claims_no_ratio_and_says_why(monkeypatch):
    monkeypatch.setattr(method, "_MOST_OPEN", 0)
    cut_short = 0
    for seed, problem, optimum in cases("long and short", 40):
        run(method, context := bare(problem, 1e-6))
        assert context.bound <= optimum, seed
        if context.bound < context.value:
            assert "before its branches filled the memory" in context.result().message, seed
            cut_short += context.value > optimum
    assert cut_short > 0


def test_it_obeys_stop_and_its_time_limit():
    cancel = threading.Event()
    timer = threading.Timer(0.2, cancel.set)
    timer.start()
    stopped = solve(HARD, method="ptas", epsilon=1e-6, plain=True, time_limit=3600, cancel=cancel)
    timer.join()
    assert "before the stop" in stopped.message

    large = families.deliveries(1, 3000, 1, 3, 3, 20, Objective.MAKESPAN)
    context = SolveContext.of(large, seconds=0.3, options=Options(0.001))
    run(method, context)
    assert context.value is None  # it was within its first program
    assert context.seconds < 2


def test_repeated_jobs_stay_runs():
    jobs = [Job(f"J{n}", 1 + n, count=300_000, uses={"R": 5 - n, "S": 1 + n * n}) for n in range(3)]
    problem = plans.supplied(Random(1), jobs, Objective.MAKESPAN, 4, "RS")
    result = solve(problem, method="ptas", epsilon=0.001, plain=True, time_limit=60)
    assert result.objective <= 1.001 * result.bound
    assert len(result.schedule) <= 15


def test_too_little_material_is_proved_infeasible():
    problem = replace(KNAPSACK, materials=[Material("R", 4, None, [Supply(11, 4)])])
    assert solve(problem, method="ptas", plain=True).status == "infeasible"


def test_a_schedule_past_the_last_step_is_not_offered():
    problem = replace(KNAPSACK, materials=[Material("R", 2, None, [Supply(10**9 - 1, 7)])])
    result = solve(problem, method="ptas", plain=True)
    assert (result.schedule, result.faults) == (None, ())
    assert "runs past the limit" in result.message


@pytest.mark.parametrize(
    ("problem", "reason"),
    [
        (replace(KNAPSACK, objective=Objective.TOTAL_COMPLETION), "needs the goal finish time"),
        (replace(KNAPSACK, machines=["A", "B"]), "needs one machine"),
        (replace(KNAPSACK, jobs=[*KNAPSACK.jobs, Job("D", 1, release=30)]), "takes no release dates"),
        (families.deliveries(1, 9, 1, 11, 11, 3, Objective.MAKESPAN), "up to 10 materials: .* on 11"),
    ],
)
def test_a_plan_that_does_not_fit_is_refused_with_the_reason(problem, reason):
    with pytest.raises(InvalidPlan, match=reason):
        solve(problem, method="ptas")


def test_too_large_a_linear_program_asks_for_a_larger_epsilon(monkeypatch):
    monkeypatch.setattr(relaxation, "_MOST_TERMS", 1000)
    assert "try a larger ε" in solve(HARD, method="ptas", epsilon=0.001, plain=True).message
    assert solve(HARD, method="ptas", epsilon=1, plain=True).schedule
