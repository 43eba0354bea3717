"""The searches on late orders and on a line, against the checker and against exhaustive search."""

from dataclasses import replace
from random import Random

import numpy as np
import pytest

from benchmarks import due_date_shops
from solvers import Job, Objective, Problem, check
from solvers.methods import list_scheduling
from solvers.methods.local_search import method as search
from solvers.methods.local_search.late_orders import annealer as late_orders
from solvers.methods.local_search.late_orders import moves as operation_moves
from solvers.methods.local_search.late_orders.tables import build_shop
from solvers.methods.local_search.order_sequence import annealer as line
from solvers.methods.local_search.order_sequence import moves as order_moves
from solvers.methods.local_search.order_sequence.stages import jobs_by_order_and_stage
from solvers.methods.local_search.order_sequence.tables import build_line
from solvers.runtime.units import Units
from tests import reference
from tests.engine.test_paper_methods import bare
from tests.engine.test_shop_search import routed

SUMS = (Objective.TOTAL_TARDINESS, Objective.TOTAL_COMPLETION)
LINE_GOALS = (Objective.TOTAL_TARDINESS, Objective.MAKESPAN, Objective.MAX_LATENESS)


def chained_shop(seed, units):
    """Speeds, changeovers, deliveries, and routes that may come back to a machine."""
    problem = routed(seed, units)
    rng = Random(seed)
    jobs = [replace(problem.jobs[0], after={})]
    for job in problem.jobs[1:]:
        jobs.append(replace(job, after={jobs[-1].id: rng.randint(0, 2)} if rng.random() < 0.6 else {}))
    return replace(problem, jobs=jobs, objective=SUMS[seed % 2])


def random_line(seed, orders, stages, widest):
    rng = Random(seed)
    lanes = [[f"S{stage}M{lane}" for lane in range(rng.randint(1, widest))] for stage in range(stages)]
    jobs = []
    for order in range(orders):
        for stage, machines in enumerate(lanes):
            after = {jobs[-1].id: rng.choice((0, 0, 2))} if stage else {}
            release = rng.choice((0, 0, 0, rng.randint(0, orders)))
            jobs.append(
                Job(f"{order}/{stage}", rng.randint(1, 4), release=release, machines=machines, after=after)
            )
        if not order or rng.random() < 0.9:
            jobs[-1] = replace(jobs[-1], due=rng.randint(0, 2 * orders), weight=rng.randint(1, 3))
    rng.shuffle(jobs)
    return Problem(jobs, machines=[name for names in lanes for name in names], objective=LINE_GOALS[seed % 3])


def started(problem):
    context = bare(problem)
    list_scheduling.optimise(context)
    return context


def test_after_any_moves_the_late_orders_agree_with_the_checker():
    moved = 0
    for seed in range(120):
        if not late_orders.fits(bare(problem := chained_shop(seed, 20)).free):
            continue
        free = (context := started(problem)).free
        shop = build_shop(free, free.units_of(context.schedule))
        state, operations = shop.state[0], shop.operations[:-1]
        state["random"], state["temperature"] = seed, 10 * context.data.value_scale
        for moves in (1, 1, 5, 200):
            before = operations["end"].copy()
            operation_moves.anneal(shop, moves)
            start = operations["end"] - operations["duration"]
            verdict = check(
                problem, free.schedule(Units(np.arange(len(start)), operations["machine"], start))
            )
            assert (verdict.feasible, verdict.whole_value) == (True, state["value"]), seed
            moved += (before != operations["end"]).any()
    assert moved > 150


@pytest.mark.parametrize("widest", [1, 4])
def test_the_best_sequence_of_a_line_has_the_value_that_the_checker_gives(widest):
    for seed in range(60):
        context = started(problem := random_line(seed, 2 + seed % 12, 2 + seed % 4, widest))
        assert line.fits(context.free)
        annealer = search._Search(context)._quicker
        annealer.begin_round(100)
        for moves in (0, 3, 100):
            annealer.make_moves(moves)
            verdict = check(problem, annealer.best_schedule())
            assert (verdict.feasible, verdict.whole_value) == (True, annealer.best_value()), seed


def test_the_bound_turns_down_no_move_that_timing_the_whole_line_would_take():
    """With one machine a stage, the queues give the same schedule without a bound."""
    for seed in range(30):
        free = bare(random_line(seed, 12, 4, widest=1)).free
        bounded, timed = (build_line(free, jobs_by_order_and_stage(free.data), np.arange(12)) for _ in "12")
        for each in (bounded, timed._replace(is_permutation=False)):
            each.state["random"], each.state["temperature"] = seed, 3
            order_moves.anneal(each, 500)
        assert bounded.sequence.tolist() == timed.sequence.tolist(), seed


@pytest.mark.parametrize(
    "make",
    [lambda seed: chained_shop(seed, 5), lambda seed: random_line(seed, 3, 2, 2)],
    ids=["shop", "line"],
)
def test_they_reach_the_optimum_of_small_plans_without_the_list(make, monkeypatch):
    monkeypatch.setattr(search, "_FEW", 0)
    reached = 0
    for seed in range(30):
        problem = make(seed)
        problem = replace(problem, jobs=[replace(job, uses={}) for job in problem.jobs], materials=())
        context = started(problem)
        if late_orders.fits(context.free) or line.fits(context.free):
            search._Search(context).improve(rounds=6)
            assert context.result().objective == reference.optimum(problem), seed
            reached += 1
    assert reached > 15


@pytest.mark.parametrize(
    "change",
    [
        {"due": 5},
        {"after": {}},
        {"durations": {"M0": 3}},
        {"durations": {"M1": 3, "M2": 3}},
        {"after": {"O0/0": 0, "O1/0": 0}},
    ],
)
def test_one_operation_out_of_line_makes_it_no_line(change):
    problem = due_date_shops.flow_shop(1, 4, 3)
    assert line.fits(bare(problem).free)
    jobs = [replace(job, **change) if job.id == "O0/1" else job for job in problem.jobs]
    assert not line.fits(bare(replace(problem, jobs=jobs)).free)


def test_a_plan_whose_routes_join_is_left_to_the_list():
    jobs = [Job("frame", 1), Job("wheel", 1), Job("cart", 1, due=0, after={"frame": 0, "wheel": 0})]
    assert not late_orders.fits(bare(Problem(jobs, objective=Objective.TOTAL_TARDINESS)).free)
