"""The exact methods that are not the papers', their bounds and their dominance rules, against exhaustive
search. They run bare: with no first schedule and no simple bound."""

from collections import Counter
from dataclasses import replace
from itertools import permutations
from random import Random

import numpy as np
import pytest

from benchmarks import families
from solvers import InvalidPlan, Job, Material, Objective, Problem, Supply, solve
from solvers.methods.single_machine.both_ends import method as both_ends
from solvers.methods.single_machine.both_ends import middle, state
from solvers.methods.single_machine.both_ends.descent import bound as idle_needed
from solvers.methods.single_machine.both_ends.descent import descend, rewind
from solvers.methods.single_machine.both_ends.state import End
from solvers.methods.single_machine.patterns import method as patterns
from solvers.methods.single_machine.patterns import tree
from solvers.methods.single_machine.patterns.pool import Pool
from solvers.methods.single_machine.periods import fit as periods_fit
from solvers.methods.single_machine.periods import method as periods
from solvers.methods.single_machine.recognisers.inventory import Inventory
from solvers.support.arrays import FOREVER, ints
from tests.engine import paper_plans as plans
from tests.engine.test_paper_methods import assert_proved, bare, cases


def store_with_twins(rng):
    """Few kinds of change, so that the dominance rules have work, in figures of any size."""
    scale, capacity = rng.choice([1, 1, 1000]), rng.randint(4, 7)
    kinds = [rng.choice([-1, 1]) * (rng.randint(1, 4) * scale - rng.randrange(scale)) for _ in range(3)]
    while True:
        changes = [rng.choice([*kinds, -kinds[0], 0]) for _ in range(rng.randint(5, 9))]
        initial = rng.randint(0, capacity * scale)
        if 0 <= initial + sum(changes) <= capacity * scale:
            break
    jobs = [
        Job(f"J{n}", rng.randint(1, 6), rng.randint(0, 25), **{"uses" if c < 0 else "yields": {"R": abs(c)}})
        for n, c in enumerate(changes)
    ]
    return Problem(jobs, [Material("R", initial, capacity * scale)])


@pytest.fixture(scope="module")
def stores():
    twins = [store_with_twins(Random(seed)) for seed in range(400)]
    return [
        *cases("inventory", 400),
        *((f"twins {n}", p, plans.best_order_value(p)) for n, p in enumerate(twins)),
    ]


def test_both_ends_is_exact(stores):
    for seed, problem, optimum in stores:
        both_ends.optimise(context := bare(problem))
        assert_proved(context.result(), optimum, seed)


@pytest.mark.parametrize("is_forward", [False, True])
@pytest.mark.parametrize("slots", [1, 1024])
def test_each_end_alone_decides_any_guess_and_never_overstates_what_is_needed(stores, is_forward, slots):
    seen = Counter()
    for seed, problem, optimum in stores:
        inventory, rng = Inventory.of(bare(problem).free), Random(str(seed))
        end = End.of(inventory, is_forward, slots)
        idle = FOREVER if optimum is None else optimum - inventory.duration.sum()
        assert idle_needed(end, 0) <= idle, seed
        seen["the bound falls short"] += idle_needed(end, 0) < idle
        seen["twins"] += state.runs_later(inventory).any()
        near = min(idle, 40)
        for allowed in rng.sample([0, max(0, near - 3), max(0, near - 1), near, near + 4], 5):
            rewind(end, ints([]))
            needed = descend(end, allowed, 10**9)
            assert needed == allowed if allowed >= idle else allowed < needed <= idle, seed
    assert min(seen.values()) > 30


def test_the_middle_refutes_only_guesses_that_are_too_low(stores, monkeypatch):
    refuted = 0
    for seed, problem, optimum in stores:
        monkeypatch.setattr(middle, "_DATES", Random(str(seed)).randint(1, 3))
        inventory = Inventory.of(bare(problem).free)
        front = End.of(inventory, True, 64)
        idle = inventory.release.max() + 1 if optimum is None else optimum - inventory.duration.sum()
        assert optimum is None or not middle.is_refuted(front, inventory, idle, 1000, lambda: False), seed
        refuted += idle > 0 and middle.is_refuted(front, inventory, idle - 1, 1000, lambda: False)
    assert refuted > 100


def test_both_ends_keeps_sets_of_more_units_than_a_word_holds():
    for seed in range(8):
        problem = families.inventory(seed, 9)
        late = [Job(f"late {n}", 1, release=10_000 + n) for n in range(60)]
        early = [Job(f"early {n}", 1, release=n) for n in range(60)]
        optimum = plans.best_order_value(problem)
        moved = [replace(job, release=job.release + 60) for job in problem.jobs]
        for jobs, value in (
            ([*early, *moved], optimum and optimum + 60),
            ([*moved, *late], optimum and 10_060),
        ):
            both_ends.optimise(context := bare(replace(problem, jobs=jobs)))
            assert_proved(context.result(), value, seed)


@pytest.mark.parametrize("kind", ["lateness", "two materials"])
def test_periods_is_exact_and_its_relaxation_is_a_bound(kind):
    for seed, problem, optimum in cases(kind, 200):
        if problem.objective.needs_due and all(job.due is None for job in problem.jobs):
            continue
        for is_relaxed in (True, False):
            context = bare(problem)
            periods.solve_model(context, periods_fit.recognise(context.free), is_relaxed)
            assert context.bound <= optimum <= context.value, seed
        assert_proved(context.result(), optimum, seed)


def test_periods_goes_on_where_only_an_interruption_would_meet_the_bound():
    jobs = [Job("long", 4, due=5), Job("urgent", 1, due=3, uses={"R": 1})]
    problem = Problem(jobs, [Material("R", supplies=[Supply(2, 1)])], objective=Objective.MAX_LATENESS)
    context = bare(problem)
    periods.solve_model(context, periods_fit.recognise(context.free), is_relaxed=True)
    assert context.bound < plans.best_order_value(problem) == 2
    assert_proved(solve(problem, method="periods"), 2, "")


def crowded_lots(rng):
    """Tight packing and short gaps, where the prices alone seldom settle it."""
    duration, time, lots = rng.randint(1, 4), 0, []
    for _ in range(rng.randint(3, 4)):
        lots.append(Supply(time, rng.randint(8, 11), time + rng.randint(duration, 2 * duration + 1)))
        time = lots[-1].expires + rng.randint(1, 2)
    jobs = [
        Job(f"J{n}", duration, due=rng.randint(time // 4, time // 2 + 2), uses={"R": rng.randint(2, 6)})
        for n in range(rng.randint(6, 7))
    ]
    return Problem(jobs, [Material("R", supplies=lots)], objective=Objective.EARLINESS_TARDINESS)


@pytest.fixture(scope="module")
def lots():
    crowded = [crowded_lots(Random(seed)) for seed in range(150)]
    return [
        *cases("lots", 200),
        *((f"crowded {n}", p, plans.best_lots_value(p)) for n, p in enumerate(crowded)),
    ]


@pytest.mark.parametrize("with_cuts", [True, False])
def test_patterns_is_exact(monkeypatch, lots, with_cuts):
    seen, find_cuts, branch = Counter(), Pool.broken_triples, tree.Tree._branch

    def counted_cuts(*arguments):
        cuts = find_cuts(*arguments)[: None if with_cuts else 0]
        seen["cuts"] += len(cuts) > 0
        return cuts

    monkeypatch.setattr(Pool, "broken_triples", counted_cuts)
    monkeypatch.setattr(
        tree.Tree, "_branch", lambda *arguments: seen.update(["branches"]) or branch(*arguments)
    )
    monkeypatch.setattr(patterns, "_FEW", 3)
    monkeypatch.setattr(patterns, "_MANY", 10)
    for seed, problem, optimum in lots:
        context = bare(problem)
        if context.free.total(context.data.stores[0].uses):
            patterns.prove(context)
            assert_proved(context.result(), optimum, seed)
    assert seen["cuts" if with_cuts else "branches"] > 10


def test_no_two_patterns_that_go_together_hold_one_cut():
    holds = np.array([[bool(pattern >> row & 1) for pattern in range(16)] for row in range(4)])
    cut = Pool(np.zeros(16, int), holds, np.zeros((16, 0), int)).with_cuts(np.array([[0, 1, 3]])).holds[-1]
    assert cut.sum() == 8
    assert not any(cut[a] and cut[b] for a, b in permutations(range(16), 2) if not a & b)


def test_patterns_says_so_when_they_are_too_many(monkeypatch):
    monkeypatch.setattr(patterns, "_MOST_CELLS", 30_000)
    result = solve(families.expiring_lots(2, 30, hard=True), method="patterns", time_limit=60)
    assert result.status != "optimal"
    assert "too many patterns" in result.message


def test_patterns_refuses_jobs_that_run_on_for_very_many_steps():
    lots = [Supply(day * 86_400, 2, day * 86_400 + 86_399) for day in range(3)]
    jobs = [Job("shift", 28_800, due=86_400, count=4, uses={"R": 1})]
    problem = Problem(jobs, [Material("R", supplies=lots)], objective=Objective.EARLINESS_TARDINESS)
    with pytest.raises(InvalidPlan, match="coarser times"):
        solve(problem, method="patterns")
