"""The decoder of the job list and the moves on it, against the checker."""

from dataclasses import replace
from random import Random

import numpy as np
import pytest

from benchmarks import families, stocked_shops
from solvers import Break, Entry, Job, Material, Objective, Problem, check
from solvers.bounds.infeasibility import simple_cause
from solvers.checker.openings import Openings
from solvers.methods.local_search.job_list.annealing.annealer import ListAnnealer
from solvers.methods.local_search.job_list.construction import first_lists
from solvers.methods.local_search.job_list.construction.first_lists import by_rules, like_schedule
from solvers.methods.local_search.job_list.decoding.tables import Ignores
from solvers.model.links import without_held_jobs
from solvers.model.schedule import pins_of
from solvers.runtime.units import joined_runs
from tests.engine.test_paper_methods import bare
from tests.random_plans import random_clock, random_pins, random_schedule, random_shop


def annealer_on(context, seed=0, look_back=None):
    lists = ListAnnealer(context, np.random.default_rng(seed))
    lists._state["has_mirror"] = False
    if look_back is not None:
        lists._simulation.settings["look_back"] = look_back
    return lists


def with_rules_tried(context, seed=0, look_back=None):
    lists = annealer_on(context, seed, look_back)
    lists.try_lists(by_rules(lists.dispatcher))
    return lists


def well_stocked(problem):
    """Most random plans lack stock outright, which would leave little to decode."""
    materials = [
        replace(
            row,
            initial=3 * row.initial,
            capacity=row.capacity and 3 * row.capacity,
            supplies=[
                replace(each, quantity=each.quantity * (1 if row.capacity else 3)) for each in row.supplies
            ],
        )
        for row in problem.materials
    ]
    return replace(problem, materials=materials)


def open_shops(seeds, units):
    for seed in seeds:
        problem = well_stocked(random_shop(rng := Random(seed), units))
        problem = replace(problem, clock=random_clock(rng)) if seed % 5 == 0 else problem
        context = bare(problem, random_pins(rng, problem))
        if context.free.count.any() and not simple_cause(context.free):
            yield seed, rng, problem, context


def last_decoded(lists):
    state = lists._simulation.state[0]
    runs = lists._simulation.runs[state["first_run"] : state["end_run"]]
    places = runs["job"], runs["machine"], runs["delayed"], runs["count"]
    return lists.context.free.with_pins(joined_runs(lists.context.data, *places))


@pytest.mark.parametrize("is_in_runs", [False, True])
def test_any_list_that_the_decoder_finds_no_fault_with_passes_the_checker(monkeypatch, is_in_runs):
    if is_in_runs:
        monkeypatch.setattr(first_lists, "_MOST_SINGLES", 0)
        monkeypatch.setattr(first_lists, "_BATCHES", 2)
    passed = failed = 0
    for seed, rng, _, context in open_shops(range(500), 9):
        lists = annealer_on(context, look_back=rng.choice([0, 1, 99]))
        for _ in range(4):
            batches = lists.batches[rng.sample(range(len(lists.batches)), len(lists.batches))]
            for batch in batches:
                batch["not_before"] = rng.choice([0, 0, rng.randint(0, 12)])
                batch["ignores"] = rng.choice([0, 0, *Ignores])
            lists._state["best_infeasibility"] = np.inf
            lists.outcome_of(batches)
            if lists.best_value() == np.inf:
                failed += 1
                continue
            verdict = check(context.data.problem, last_decoded(lists))
            assert (verdict.feasible, verdict.whole_value) == (True, lists.best_value_with_pins()), seed
            passed += 1
    assert passed > 500 and failed > 50


def test_every_feasible_schedule_has_a_list_that_gives_it():
    found = 0
    for seed in range(800):
        problem = well_stocked(random_shop(rng := Random(seed), 3))
        schedules = (random_schedule(rng, problem, complete=1) for _ in range(6))
        schedule = next((each for each in schedules if check(problem, each).feasible), ())
        context = bare(problem, schedule)
        if schedule and context.free.count.any():
            lists = annealer_on(context)
            *_, exact = like_schedule(context.free, lists.batches, schedule)
            lists.outcome_of(exact)
            assert lists.best_value_with_pins() <= check(context.data.problem, schedule).whole_value, seed
            found += 1
    assert found > 100


def test_a_unit_takes_the_first_gap_that_the_checker_leaves_open():
    filled = 0
    for seed, rng, problem, context in open_shops(range(200), 10):
        jobs = [replace(job, uses={}, yields={}) for job in without_held_jobs(problem).jobs]
        problem = replace(problem, jobs=jobs, materials=(), objective=Objective.MAKESPAN)
        lists = annealer_on(context := bare(problem, context.free.pins), look_back=99)
        _, batches = lists.outcome_of(
            lists.batches[rng.sample(range(len(lists.batches)), len(lists.batches))]
        )
        verdict = check(problem, context.free.pins)
        if lists.best_value() == np.inf or verdict.conflicts:
            continue
        for job, machine, start in batches[["job", "machine", "start"]].tolist():
            at = len(verdict.placement)
            entry = Entry(jobs[job].id, problem.machines[machine], start)
            assert Openings(verdict, {at: entry}, at).on(machine)[0, 0] == start, seed
            is_free_work = (verdict.placement.machine == machine) & (verdict.placement.pinned == 0)
            filled += (verdict.placement.start[is_free_work] > start).any()
            verdict = verdict.with_entries({at: entry})
    assert filled > 25


def test_a_maker_starts_just_soon_enough_to_end_when_there_is_room():
    for seed in range(60):
        rng = Random(seed)
        breaks = [Break("A", start, start + rng.randint(1, 3)) for start in rng.sample(range(14), 3)]
        jobs = [
            Job("fill", rng.randint(1, 6), machines=["A"], yields={"tank": 1}),
            Job("empty", 1, release=rng.randint(0, 16), machines=["B"], uses={"tank": 1}),
        ]
        problem = Problem(jobs, [Material("tank", 1, 1)], ["A", "B"], breaks=breaks)
        lists = annealer_on(bare(problem))
        emptying, filling = lists.outcome_of(lists.batches)[1]["start"].tolist()
        starts = range(filling + 1)
        works = [
            check(problem, [Entry("fill", "A", at), Entry("empty", "B", emptying)]).feasible for at in starts
        ]
        assert works == [False] * filling + [True], seed


def single_units(problem):
    return replace(problem, jobs=[replace(job, count=1, hold=False) for job in problem.jobs])


def walks(kind):
    if kind == "any shop":
        return [context for *_, context in open_shops(range(150), 14)]
    if kind == "tanks":
        return [bare(families.mixed(seed, 30, Objective.TOTAL_TARDINESS)) for seed in range(20)]
    if kind == "factory":
        return [bare(stocked_shops.with_parts(families.factory(seed, 40), 4)) for seed in range(6)]
    planted = (stocked_shops.planted(seed, 80) for seed in range(8))
    return [bare(problem, pins_of(schedule)) for problem, schedule in planted]


@pytest.mark.parametrize("look_back", [0, 3])
@pytest.mark.parametrize("kind", ["any shop", "tanks", "factory", "every rule"])
def test_moves_that_are_followed_only_so_far_always_leave_a_true_schedule(kind, look_back):
    checked = 0
    for seed, context in enumerate(walks(kind)):
        lists = with_rules_tried(context, seed, look_back)
        if lists.best_value() == np.inf or context.data.objective == Objective.EARLINESS_TARDINESS:
            continue
        lists.begin_round(10**5)
        lists._policy["penalty"] = 1e12
        for moves in (5, 30, 100, 300, 300):
            lists.make_moves(moves)
            batches = lists._walk.trial.batches
            if lists._state["infeasibility"]:  # sorting, or bringing the list up to date, has broken a rule
                break
            places = batches["job"], batches["machine"], batches["start"], batches["count"]
            free_units = joined_runs(context.data, *places)
            assert check(context.data.problem, context.free.with_pins(free_units)).feasible, seed
            if context.data.objective == Objective.TOTAL_TARDINESS:
                cost = batches["cost"].sum() - lists._prices["end"] * batches["end"].sum()
                assert cost == pytest.approx(check(context.data.problem, free_units).whole_value), seed
            checked += 1
    assert checked >= 25


def test_batches_of_many_units_that_unblock_each_other_are_placed_once(monkeypatch):
    monkeypatch.setattr(first_lists, "_MOST_SINGLES", 0)
    monkeypatch.setattr(first_lists, "_BATCHES", 8)
    for seed in range(20):
        rng = Random(seed)
        jobs = [
            Job(f"{side} {at}", rng.randint(1, 4), due=rng.randint(0, 60), count=7, **{side: {"tank": 1}})
            for side in ("uses", "yields")
            for at in range(3)
        ]
        problem = Problem(jobs, [Material("tank", 0, 3)], ("A", "B"), objective=Objective.TOTAL_TARDINESS)
        lists = with_rules_tried(context := bare(problem), seed)
        lists.run_round(2000)
        assert context.value == lists.best_value(), seed


def test_a_move_is_followed_no_further_in_a_longer_plan():
    def usual_stretch(repeats):
        """The same orders again and again, each time after the last have ended."""
        problem = families.factory(1, 20)
        jobs = [
            replace(
                job,
                id=f"{job.id}#{at}",
                release=1000 * at,
                uses={},
                due=job.due and job.due + 1000 * at,
                after={f"{name}#{at}": wait for name, wait in job.after.items()},
            )
            for at in range(repeats)
            for job in problem.jobs
        ]
        lists = with_rules_tried(bare(replace(problem, jobs=jobs, materials=())))
        lists.begin_round(10**4)
        ripple = lists._walk.trial.ripple[0]
        stretches = []
        for _ in range(300):
            lists.make_moves(1)
            stretches.append(ripple["end"] - ripple["first"])
        return np.median(stretches)

    assert usual_stretch(40) < 1.5 * usual_stretch(10) < 250
