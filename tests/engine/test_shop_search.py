"""Each part of the search in a shop, against the checker and against exhaustive search."""

from dataclasses import replace
from itertools import pairwise
from random import Random

import numpy as np
import pytest

from benchmarks import families
from solvers import ChangeoverTable, Crew, Job, Objective, Problem, check, solve
from solvers.methods import auto, list_scheduling
from solvers.methods.cp import windows
from solvers.methods.local_search import method as search
from solvers.methods.local_search.critical_paths import graph, tabu
from solvers.methods.local_search.job_list.annealing.annealer import ListAnnealer
from solvers.methods.local_search.job_list.annealing.breeder import Breeder
from solvers.methods.local_search.job_list.annealing.mirror import has_mirror
from solvers.methods.local_search.job_list.construction.first_lists import by_rules
from solvers.runtime.units import Units
from solvers.support import cores
from tests import reference
from tests.engine.test_decoder import single_units
from tests.engine.test_paper_methods import bare
from tests.engine.test_shop_methods import SEEDS, plain_stock, solved_shop
from tests.random_plans import random_shop


def routed(seed, units):
    """Nothing but routes, speeds, changeovers and deliveries, and a largest value."""
    problem = single_units(random_shop(rng := Random(seed), units))
    lasting = [
        replace(
            row, capacity=None, supplies=[replace(each, expires=None) for each in row.supplies], lead_time=9
        )
        for row in problem.materials
    ]
    return replace(
        problem,
        jobs=[replace(job, crews={}, yields={}) for job in problem.jobs],
        materials=lasting,
        crews=(),
        breaks=(),
        downtime=(),
        objective=rng.choice([Objective.MAKESPAN, Objective.MAX_LATENESS]),
    )


def test_after_any_moves_the_critical_paths_agree_with_the_checker():
    moved = 0
    for seed in range(120):
        context = bare(problem := routed(seed, 20))
        if not graph.fits(context.free) or not context.data.judged.any():
            continue
        list_scheduling.optimise(context)
        shop = graph.build_graph(context.free, context.free.units_of(context.schedule))
        state, operations = shop.state[0], shop.operations
        state["random"], state["most_tenure"], state["thrift"] = seed, 5, seed % 2
        for moves in (0, 1, 2, 30):
            before = operations["place"].copy()
            tabu.search(shop, moves)
            units = Units(np.arange(len(operations)), operations["machine"], operations["head"])
            verdict = check(problem, context.free.schedule(units))
            assert (verdict.feasible, verdict.whole_value) == (True, state["value"]), seed
            assert (operations["head"] + operations["tail"]).max() == state["value"], seed
            moved += (before != operations["place"]).any()
    assert moved > 120


def test_the_critical_paths_alone_reach_the_optimum_of_small_plans(monkeypatch):
    monkeypatch.setattr(search, "_FEW", 0)
    reached = []
    for seed in range(50):
        problem = routed(seed, 5)
        context = bare(
            problem := replace(problem, jobs=[replace(job, uses={}) for job in problem.jobs], materials=())
        )
        if graph.fits(context.free):
            list_scheduling.optimise(context)
            search._Search(context).improve(rounds=3)
            reached.append(context.result().objective == reference.optimum(problem))
    assert sum(reached) >= 0.95 * len(reached) > 25


def project(seed, tasks):
    rng = Random(seed)
    jobs = [
        Job(
            f"J{at}",
            rng.randint(1, 3),
            machines=(f"M{at}",),
            after={f"J{other}": rng.randint(0, 1) for other in range(at) if rng.random() < 1.2 / tasks},
            crews={"fitters": rng.randint(0, 3), "cranes": rng.randint(1, 2)},
        )
        for at in range(tasks)
    ]
    return Problem(
        jobs, machines=[job.machines[0] for job in jobs], crews=[Crew("fitters", 4), Crew("cranes", 3)]
    )


def test_justification_never_lengthens_a_schedule_and_often_shortens_it():
    gains = []
    for seed in range(40):
        context = bare(problem := project(seed, 25))
        assert has_mirror(context.free)
        values = []
        for is_justified in (False, True):
            lists = ListAnnealer(context, np.random.default_rng(seed))
            lists._state["has_mirror"] = is_justified
            values.append(lists.outcome_of(lists.batches)[0])
            verdict = check(problem, lists.best_schedule())
            assert (verdict.feasible, verdict.objective) == (True, values[-1]), seed
        gains.append(values[0] - values[1])
    assert min(gains) == 0 and np.count_nonzero(gains) > 15


def test_breeding_alone_reaches_what_the_constraint_solver_proves():
    for seed in range(8):
        context = bare(problem := project(seed, 10))
        random = np.random.default_rng(seed)
        Breeder(context, random, ListAnnealer(context, random)).run_round(300)
        assert context.value == solve(problem, method="cp").bound, seed


def test_a_window_keeps_the_rest_in_place_and_with_all_units_loose_finds_the_optimum():
    improved = 0
    for seed in SEEDS[:120]:
        problem, pins, optimum = solved_shop(seed)
        context = bare(problem, pins)
        if optimum is None or context.free.count.sum() < 2:
            continue
        list_scheduling.optimise(context)
        if context.schedule is None:
            continue
        units, value = context.free.units_of(context.schedule), context.value
        assert windows.place_again(context, units, np.arange(len(units.job)) == 0), seed
        after = context.free.units_of(context.schedule)
        assert (
            len(set(zip(units.job, units.start, strict=True)) - set(zip(after.job, after.start, strict=True)))
            <= 1
        )
        assert windows.place_again(context, after, after.job >= 0), seed
        assert context.bound is None and context.result().objective >= optimum, seed
        improved += context.value < value and context.result().objective == optimum
    assert improved > 8


@pytest.mark.parametrize("jobs", [120, 1500])
def test_the_first_rule_plans_tanks_and_expiring_lots_with_hardly_any_idle_time(jobs):
    for seed in range(2):
        problem, optimum = families.dairy(seed, jobs)
        lists = ListAnnealer(context := bare(problem), np.random.default_rng(0))
        lists.try_lists([next(by_rules(lists.dispatcher))])
        assert optimum <= context.value <= optimum + 25, seed


def test_the_prices_guide_the_search_to_far_less_than_the_rules_give():
    searcher = search._Search(context := bare(families.factory(2, 100)))
    searcher.try_rules()
    by_the_rules = context.value
    searcher.try_prices()
    assert context.value < 0.8 * by_the_rules


def test_with_nothing_late_the_families_still_run_together():
    jobs = [Job(f"J{at}", 2, due=500, family="abc"[at % 3]) for at in range(18)]
    problem = Problem(jobs, changeovers=[ChangeoverTable(default=4)], objective=Objective.TOTAL_TARDINESS)
    result = solve(problem, time_limit=60)
    in_turn = [
        jobs[int(entry.job[1:])].family for entry in sorted(result.schedule, key=lambda entry: entry.start)
    ]
    assert (result.status, result.objective) == ("optimal", 0)
    assert sum(one != other for one, other in pairwise(in_turn)) == 2


def test_with_nothing_late_an_order_does_not_wait_between_its_operations():
    """In the order of their due dates, all the quick cuts would queue for the slow welds."""
    jobs = []
    for at, (cut, weld) in enumerate([(1, 6)] * 4 + [(6, 1)] * 4):
        jobs.append(Job(f"cut {at}", cut, machines=("saw",)))
        jobs.append(Job(f"weld {at}", weld, machines=("torch",), after={f"cut {at}": 0}, due=100 + at))
    problem = Problem(jobs, machines=("saw", "torch"), objective=Objective.TOTAL_TARDINESS)

    def waiting(method):
        start = {entry.job: entry.start for entry in solve(problem, method=method, time_limit=60).schedule}
        return sum(
            start[weld.id] - start[cut.id] - cut.duration
            for cut, weld in zip(jobs[::2], jobs[1::2], strict=True)
        )

    assert waiting("auto") <= 4 < waiting("rule")


def test_easing_keeps_the_value_the_pins_and_every_rule():
    eased = 0
    for seed in range(60):
        problem = plain_stock(random_shop(rng := Random(seed), 6))
        pins = solve(problem, method="rule").schedule[:1] if rng.random() < 0.5 else ()
        context = bare(problem, [replace(entry, pinned=True) for entry in pins])
        list_scheduling.optimise(context)
        if (before := context.schedule) is not None:
            value = context.value
            search.ease(context)
            assert context.value <= value and check(problem, context.schedule).feasible, seed
            eased += set(context.schedule) != set(before)
    assert eased > 20


@pytest.mark.parametrize(
    ("own", "is_for_window", "searches"), [(1, False, 2), (2, True, 2), (6, False, 6), (6, True, 5)]
)
def test_auto_keeps_each_core_busy_but_the_windows(monkeypatch, own, is_for_window, searches):
    started = []
    monkeypatch.setattr(cores.os, "sched_getaffinity", lambda _: range(own), raising=False)
    monkeypatch.setattr(cores, "_reserved", 0)
    if is_for_window:
        cores.reserve_a_core()
    monkeypatch.setattr(auto, "_look_for_proof", lambda *_: None)
    search.prepare()
    improve = search._Search.improve
    monkeypatch.setattr(search._Search, "improve", lambda self: (started.append(self), improve(self)))
    assert solve(families.deliveries(1, 60, 2, 3, 2, 4), time_limit=1).schedule
    assert len(started) == searches
