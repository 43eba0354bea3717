"""The answers to a planner's questions, against exhaustive search on small plans."""

from dataclasses import replace
from decimal import Decimal
from itertools import combinations
from random import Random

import pytest

from solvers import Entry, Job, Material, Objective, Problem, Supply, check, solve
from solvers.advice.budget import Budget
from solvers.advice.infeasibility.cures import Extra, Room, Unpin, cured
from solvers.advice.infeasibility.diagnosis import diagnose
from solvers.advice.infeasibility.relaxations import with_only_jobs, without_materials
from solvers.advice.partial.most_jobs import most_jobs
from solvers.advice.repair.displacement import displaced_jobs
from solvers.advice.repair.min_displacement import repair
from solvers.advice.supply.draws import draws
from solvers.advice.supply.expedite import expedite
from solvers.checker.why import causes, chain
from solvers.methods.catalogue import MOVE_SEARCH
from solvers.methods.method import preload
from solvers.model.schedule import pins_of
from solvers.registry import METHODS
from tests import reference
from tests.random_plans import hard_problem, random_pins, random_problem, random_schedule


@pytest.fixture(scope="module", autouse=True)
def compiled():
    preload([*METHODS["auto"].parts, MOVE_SEARCH])


def exists(problem, schedule=()):
    return reference.optimum(problem, pins_of(schedule)) is not None


def solved_plans(count):
    for seed in range(count):
        problem = random_problem(Random(seed), units=5)
        if schedule := solve(problem, method="cp").schedule:
            yield seed, problem, schedule


def pinned_plans(count):
    for seed in range(count):
        rng = Random(seed)
        problem = random_problem(rng, units=3)
        yield seed, problem, random_pins(rng, problem)


def test_a_run_is_held_exactly_when_a_step_earlier_breaks_that_rule():
    rules = {
        "delivery": "shortage",
        "yield": "shortage",
        "expiry": "shortage",
        "store": "overflow",
        "job": "overlap",
    }
    seen = set()
    for seed, problem, schedule in solved_plans(160):
        verdict = check(problem, schedule)
        for at, entry in enumerate(schedule):
            kinds = {cause.kind.value for cause in causes(verdict, at)}
            if entry.start:
                sooner = [*schedule[:at], replace(entry, start=entry.start - 1), *schedule[at + 1 :]]
                broken = {kind for kind, _ in reference.first_troubles(problem, sooner)}
                assert {rules.get(kind, kind) for kind in kinds} == (broken or {"none"}), seed
            seen |= kinds
    assert seen >= {"delivery", "yield", "job", "release", "downtime", "frozen", "start", "none"}


def test_the_chain_leads_to_the_delivery_and_names_who_took_the_stock():
    jobs = (Job("early", 2, uses={"steel": 3}), Job("waits", 2, uses={"steel": 3}), Job("behind", 1))
    problem = Problem(jobs, (Material("steel", 4, supplies=(Supply(9, 5),)),))
    verdict = check(problem, (Entry("early", "M1", 0), Entry("waits", "M1", 9), Entry("behind", "M1", 11)))
    first, second = chain(verdict, 2)
    assert (first.kind, first.by, second.kind, second.time, second.takers) == ("job", 1, "delivery", 9, (0,))
    assert draws(verdict, 0, 0).by_entry == {1: (9, 2)}


def test_a_full_store_holds_a_job_until_another_draws_on_it():
    problem = Problem(
        (Job("in", 2, yields={"tank": 3}), Job("out", 1, 5, uses={"tank": 4})),
        (Material("tank", 4, 5),),
        ("M1", "M2"),
    )
    first, second = chain(check(problem, (Entry("in", "M1", 4), Entry("out", "M2", 5))), 0)
    assert (first.kind, first.by, second.kind) == ("store", 1, "release")


def test_a_delivery_can_slip_by_its_slack_and_not_a_step_more():
    slacks = []
    for seed, problem, schedule in solved_plans(120):
        for at, material in enumerate(problem.materials):
            for position, lot in enumerate(material.supplies):
                found = draws(check(problem, schedule), at, position)
                for delay in range(30):
                    is_gone = lot.expires is not None and lot.time + delay > lot.expires
                    late = [replace(lot, time=lot.time + delay)] * (not is_gone)
                    changed = replace(
                        material,
                        supplies=(*material.supplies[:position], *late, *material.supplies[position + 1 :]),
                    )
                    is_short = any(
                        level < 0 for _, level, _ in reference.stock_history(problem, schedule, changed)
                    )
                    assert is_short == (found.slack is not None and delay > found.slack), seed
                slacks.append(found.slack)
    assert {None, 0, 1, 2} <= set(slacks)


def test_a_proved_repair_moves_the_fewest_jobs():
    counts = []
    for seed in range(130):
        rng = Random(seed)
        problem = random_problem(rng)
        old = random_schedule(rng, problem, complete=0.9, last_start=9)
        result, names = repair(problem, old, Budget(10)), sorted({e.job for e in old if not e.pinned})

        def works(moving, problem=problem, old=old):
            staying = [e for e in old if e.pinned or e.job not in moving]
            is_frozen = any(e.start < problem.frozen_until and not e.pinned for e in staying)
            return not is_frozen and exists(problem, [replace(e, pinned=True) for e in staying])

        if result.schedule is None:
            assert result.status == "infeasible" and not works(names), seed
            continue
        verdict = check(problem, result.schedule)
        moved = displaced_jobs(verdict.data, old, result.schedule)
        assert (result.status, verdict.feasible, verdict.objective) == ("optimal", True, result.objective), (
            seed
        )
        assert set(pins_of(result.schedule)) == set(pins_of(old)), seed
        assert not moved or not any(map(works, combinations(names, len(moved) - 1))), seed
        counts.append(len(moved))
    assert {0, 1, 2} <= set(counts)


def test_a_repair_moves_its_jobs_as_little_as_it_can():
    jobs = (Job("A", 2, uses={"steel": 1}), Job("B", 2), Job("C", 2), Job("rush", 1, release=2))
    problem = Problem(jobs, (Material("steel", supplies=(Supply(3, 1),)),))
    result = repair(problem, (Entry("A", "M1", 0), Entry("B", "M1", 4), Entry("C", "M1", 9)), Budget(10))
    assert {(e.job, e.start) for e in result.schedule} == {("A", 6), ("B", 4), ("C", 9), ("rush", 2)}
    assert result.message == "It moves 1 job, proved the fewest, by the least distance."


def smaller(problem, cure):
    """The same cure, but one notch less, in each way that there is."""
    if isinstance(cure, Unpin):
        return [[]]
    notch = (
        Decimal(1)
        / check(problem, ()).data.stores[[m.id for m in problem.materials].index(cure.material)].scale
    )
    if isinstance(cure, Room):
        return [[replace(cure, capacity=cure.capacity - notch)]]
    less = [[replace(cure, quantity=cure.quantity - notch, time=time)] for time in {0, 3, cure.time}]
    return less + [[replace(cure, time=cure.time + 1)]] * (not cure.may_come_later)


def test_a_cure_makes_the_plan_feasible_and_a_smaller_one_does_not():
    kinds = []
    for seed, problem, pins in pinned_plans(70):
        result, found = diagnose(problem, pins, Budget(30))
        assert (result.status == "feasible") == exists(problem, pins), seed
        if result.status == "feasible":
            continue
        assert found.remedies, seed
        core = with_only_jobs(
            without_materials(problem, {m.id for m in problem.materials} - {*found.conflict.materials}),
            found.conflict.jobs,
        )
        assert not exists(core, [pin for pin in pins if pin.job in found.conflict.pins]), seed
        for remedy in found.remedies:
            assert solve(*cured(problem, pins, remedy.cures), method="cp").schedule is not None, seed
            for cure in remedy.cures if remedy.is_least else ():
                others = [each for each in remedy.cures if each != cure]
                for instead in smaller(problem, cure):
                    assert not exists(*cured(problem, pins, others + instead)), (seed, cure, instead)
                if isinstance(cure, Extra) and cure.may_come_later:
                    late = cured(problem, pins, [*others, replace(cure, time=cure.time + 200)])
                    assert solve(*late, method="cp").schedule is not None, (seed, cure)
                kinds.append(type(cure))
    assert all(kinds.count(kind) >= 3 for kind in (Extra, Room, Unpin))


def test_a_lot_for_a_store_is_asked_for_when_it_is_first_needed():
    jobs = (Job("A", 2, release=4, due=6, uses={"oil": 3}), Job("long", 800, due=900))
    problem = Problem(jobs, (Material("oil", capacity=10),), objective=Objective.TOTAL_TARDINESS)
    assert diagnose(problem, (), Budget(10))[1].remedies[0].cures == (Extra("oil", 3, 4, True),)


def test_one_part_of_a_cure_gives_another_its_deadline():
    oil = Material("oil", capacity=2, supplies=tuple(Supply(time, 2) for time in (3, 6, 9)))
    problem = Problem((Job("A", 2, count=2, uses={"steel": 1, "oil": 3}),), (Material("steel"), oil))
    assert diagnose(problem, (), Budget(10))[1].remedies[0].cures == (Extra("steel", 2, 8), Room("oil", 4))


def test_as_many_jobs_as_possible_are_planned():
    left_out = []
    for seed, problem, pins in pinned_plans(150):
        if exists(problem, pins):
            continue

        def works(dropped, problem=problem, pins=pins):
            counts = {
                job.id: sum(p.count for p in pins if p.job == job.id) if job in dropped else job.count
                for job in problem.jobs
            }
            return exists(
                replace(problem, jobs=[replace(j, count=counts[j.id]) for j in problem.jobs if counts[j.id]]),
                pins,
            )

        sizes = range(len(problem.jobs) + 1)
        fewest = next((size for size in sizes if any(map(works, combinations(problem.jobs, size)))), None)
        result = most_jobs(problem, pins, Budget(10))
        assert result.status == ("infeasible" if fewest is None else "optimal"), seed
        if fewest is not None:
            assert result.bound is None and "A better value may exist" in result.message, seed
            assert [each.kind for each in check(problem, result.schedule).violations] == [
                "unplanned"
            ] * fewest, seed
            left_out.append(fewest)
    assert {1, 2} <= set(left_out)


def test_a_gain_is_reproduced_by_making_that_change():
    gains = []
    for seed in range(60):
        problem = random_problem(Random(seed), units=3)
        baseline, chases = expedite(problem, (), 3, Budget(60))
        assert baseline.objective == reference.optimum(problem), seed
        for chase in chases:
            assert chase.is_proved and chase.objective == reference.optimum(chase.applied(problem)), seed
            if chase.gain is not None:
                assert (
                    baseline.objective - chase.gain == check(chase.applied(problem), chase.schedule).objective
                ), seed
                gains.append(chase.gain)
        values = [chase.objective for chase in chases if chase.objective is not None]
        assert values == sorted(values), seed
    assert sum(gain > 0 for gain in gains) >= 3 and 0 in gains


def test_a_lot_close_behind_another_is_searched_and_one_in_a_roomy_store_does_no_harm():
    hard = hard_problem()
    steel = Material("steel", supplies=(Supply(200, 9), Supply(205, 9)))
    oil = Material("oil", 1, 99, (Supply(50, 1),))
    jobs = (*hard.jobs, Job("user", 1, uses={"steel": 1}))
    _, chases = expedite(replace(hard, jobs=jobs, materials=(steel, oil)), (), 100, Budget(2))
    assert {(each.material, each.supply): each.is_searched for each in chases} == {
        (0, 0): True,
        (0, 1): True,
        (1, 0): False,
    }
    assert all(each.gain is not None for each in chases)


def test_search_noise_is_no_gain():
    """The deliveries cannot matter, as the one job that needs them is released later. The search is far
    from done."""
    hard = hard_problem()
    spare = Material("spare", supplies=tuple(Supply(time, 1) for time in (5, 6, 7, 8)))
    problem = replace(
        hard,
        jobs=(*hard.jobs, Job("user", 1, release=50, uses={"spare": 4})),
        materials=(spare,),
        objective=Objective.EARLINESS_TARDINESS,
    )
    baseline, chases = expedite(problem, (), 2, Budget(1.5))
    assert baseline.status == "feasible"
    assert [(chase.gain, chase.is_proved) for chase in chases] == [(0, False)] * 4
