"""The prices on routes, and the narrowed time-indexed model, against exhaustive search."""

from dataclasses import replace
from random import Random

import numpy as np
import pytest

from benchmarks import families
from solvers import Job, Objective, Problem, solve
from solvers.bounds.route_prices import ascent
from solvers.bounds.route_prices.market import Market, Prices
from solvers.bounds.route_prices.orders import Orders
from solvers.bounds.route_prices.routes import cheapest_routes
from solvers.bounds.simple import lower_bound
from solvers.methods import list_scheduling
from solvers.methods.mip import time_indexed
from solvers.runtime.subproblem import Subproblem
from tests import reference
from tests.engine.test_paper_methods import bare
from tests.engine.test_shop_methods import SEEDS, solved_shop
from tests.random_plans import random_problem


def summed_shops():
    for seed in SEEDS:
        problem, pins, optimum = solved_shop(seed)
        free = Subproblem.of(problem, pins)
        if optimum is not None and problem.objective.is_weighted_sum and free.count.any():
            yield seed, free, optimum


def test_no_prices_give_a_bound_past_the_optimum_and_good_ones_beat_the_simple_bound():
    raised = 0
    for seed, free, optimum in summed_shops():
        orders = Orders(free)
        horizon = 6 + seed % 20
        exact = Market(free, orders, 1, horizon)
        random = np.random.default_rng(seed)
        bounds = []
        for market in ascent.stages(
            free,
            orders,
            horizon,
            ascent.FOR_BOUND._replace(stages=3, cells=4 + seed % 9, smoothing=0.5),
            lambda: False,
        ):
            exact.take_over(market)
            bounds.append(exact.bound())
            market.prices = Prices(*(each * random.uniform(0.5, 1.5, each.shape) for each in market.prices))
            exact.take_over(market)
            bounds.append(exact.bound())
        best = free.pinned_value + max(bounds, default=0)
        assert free.data.value(best) <= optimum, seed
        raised += best > lower_bound(free)
    assert raised > 10


def test_at_no_price_an_order_costs_what_it_would_with_the_shop_to_itself():
    for seed in range(40):
        rng = Random(seed)
        problem = families.factory(seed, 1)
        jobs = [
            replace(job, uses={}, crews={}, family="", due=job.due and rng.randint(0, 40))
            for job in problem.jobs
        ]
        problem = replace(problem, jobs=jobs, materials=(), crews=(), changeovers=())
        free = Subproblem.of(problem)
        assert Market(free, Orders(free), 1, 400).bound() == solve(problem, method="cp").objective, seed


def test_the_demand_is_the_gradient_of_the_smoothed_cost():
    free = Subproblem.of(families.factory(3, 12))
    market = Market(free, Orders(free), 7, 40)
    random = np.random.default_rng(0)
    prices, direction = (Prices(*(random.random(each.shape) for each in market.prices)) for _ in range(2))
    prices.time[:, -1] = direction.time[:, -1] = 0
    pace = ascent.FOR_BOUND.pace
    excess = market._excess(prices, 30.0, pace)
    slope = ((excess.time + market._capacity) * direction.time).sum()
    slope += (excess.stock + market._orders.spare) @ direction.stock

    def cost(step):
        moved = Prices(*(each + step * change for each, change in zip(prices, direction, strict=True)))
        return cheapest_routes(
            market._routes(moved, pace.too_soon * market._orders.operations["late"].max()), 30.0
        )

    assert slope == pytest.approx((cost(1e-5) - cost(-1e-5)) / 2e-5, rel=1e-3)


def test_on_a_factory_the_prices_say_far_more_than_the_bottlenecks():
    context = bare(families.factory(1, 30))
    list_scheduling.optimise(context)
    ascent.raise_bound(context)
    assert 1.5 * lower_bound(context.free) < context.bound < context.value


def test_the_time_indexed_model_beats_or_proves_any_schedule_that_it_is_given():
    outcomes = []
    for seed in SEEDS[:160]:
        problem, pins, optimum = solved_shop(seed)
        context = bare(problem, pins)
        if optimum is None or problem.changeovers or not context.free.count.any():
            continue
        list_scheduling.optimise(context)
        if (given := context.value) is not None:
            time_indexed.solve(context)
            assert (context.result().status, context.result().objective) == ("optimal", optimum), seed
            outcomes.append(context.value < given)
    assert min(outcomes.count(True), outcomes.count(False)) > 5


def test_some_best_schedule_keeps_machines_that_are_alike_busy():
    narrowed = 0
    for seed in range(110):
        problem = random_problem(Random(seed), 4)
        jobs = [replace(job, machines=(), yields={}) for job in problem.jobs]
        context = bare(problem := replace(problem, jobs=jobs, downtime=()))
        if len(problem.machines) > 1 and (context.free.latest_start < context.free.last_start - 4).any():
            time_indexed.solve(context)
            assert context.result().objective == reference.optimum(problem), seed
            narrowed += 1
    assert narrowed > 10


def test_auto_gives_the_time_indexed_model_a_turn_on_a_small_sum():
    rng = Random(4)
    jobs = [Job(f"J{at}", rng.randint(1, 30), due=rng.randint(0, 50)) for at in range(20)]
    problem = Problem(jobs, machines=list("ABCDE"), objective=Objective.TOTAL_TARDINESS)
    result = solve(problem, time_limit=60)
    assert result.status == "optimal" and result.proved_by in ("mip", "prices")


def test_the_last_prices_give_their_bound_however_soon_they_are_found(monkeypatch):
    monkeypatch.setattr(ascent, "_BOUNDING_SHARE", 0)
    problem = families.factory(3, 40)
    context = bare(problem)
    list_scheduling.optimise(context)
    ascent.raise_bound(context)
    assert context.bound > lower_bound(context.free)
