"""The answers to a planner's questions about a whole shop, against exhaustive search."""

from dataclasses import replace
from itertools import combinations
from random import Random

import pytest

from solvers import Break, ChangeoverTable, Crew, Entry, Job, Material, Problem, Supply, check, solve
from solvers.advice.budget import Budget
from solvers.advice.infeasibility.conflict import core
from solvers.advice.infeasibility.cures import Conflict, LargerCrew, Unpin, cured
from solvers.advice.infeasibility.diagnosis import diagnose
from solvers.advice.partial.most_jobs import most_jobs
from solvers.advice.repair.displacement import displaced_jobs
from solvers.advice.repair.min_displacement import repair
from solvers.advice.supply.expedite import expedite
from solvers.checker.why import causes, chain
from solvers.model.features import Misfit
from solvers.model.schedule import pins_of
from tests import reference
from tests.engine.test_advice import compiled, exists, smaller  # noqa: F401
from tests.engine.test_features import with_speed
from tests.random_plans import random_pins, random_schedule, random_shop

BREAKS_RULE = {
    "delivery": "shortage",
    "yield": "shortage",
    "expiry": "shortage",
    "store": "overflow",
    "job": "overlap",
    "predecessor": "precedence",
}


def pinned_shops(count):
    for seed in range(count):
        rng = Random(seed)
        problem = reference.in_effect(random_shop(rng, units=3))
        yield seed, problem, random_pins(rng, problem)


def test_a_run_has_a_cause_exactly_when_it_cannot_start_a_step_earlier():
    seen = set()
    for seed in range(200):
        problem = random_shop(Random(seed), units=5)
        schedule = solve(problem, method="rule").schedule or ()
        verdict = check(problem, schedule)
        for at, entry in enumerate(schedule):
            kinds = {cause.kind.value for cause in causes(verdict, at)}
            seen |= kinds
            if entry.start and not problem.breaks:
                sooner = [*schedule[:at], replace(entry, start=entry.start - 1), *schedule[at + 1 :]]
                broken = {kind for kind, _ in reference.first_troubles(problem, sooner)}
                assert {BREAKS_RULE.get(kind, kind) for kind in kinds} <= (broken or {"none"}), seed
                assert (kinds == {"none"}) == (not broken), seed
    assert seen >= {"predecessor", "changeover", "crew", "break"}


def test_the_chain_follows_the_route_and_the_changeover_to_the_delivery():
    jobs = (
        Job("cast", 2, machines=("Saw",), uses={"iron": 1}),
        Job("black", 2, machines=("Booth",), after={"cast": 3}, family="black"),
        Job("white", 2, machines=("Booth",), family="white"),
    )
    iron = Material("iron", supplies=(Supply(4, 1),))
    problem = Problem(jobs, (iron,), ("Saw", "Booth"), changeovers=(ChangeoverTable(default=2),))
    verdict = check(
        problem, (Entry("cast", "Saw", 4), Entry("black", "Booth", 9), Entry("white", "Booth", 13))
    )
    assert [(cause.kind, cause.by) for cause in chain(verdict, 2)] == [
        ("changeover", 1),
        ("predecessor", 0),
        ("delivery", None),
    ]


def test_a_proved_repair_moves_the_fewest_jobs():
    counts = []
    for seed in range(110):
        rng = Random(seed)
        problem = random_shop(rng, units=3)
        old = random_schedule(rng, problem, complete=0.9, last_start=9)
        result = repair(problem, old, Budget(10))
        names = sorted({entry.job for entry in old if not entry.pinned})

        def works(moving, problem=problem, old=old):
            staying = [entry for entry in old if entry.pinned or entry.job not in moving]
            is_frozen = any(entry.start < problem.frozen_until and not entry.pinned for entry in staying)
            return not is_frozen and exists(problem, [replace(entry, pinned=True) for entry in staying])

        if result.schedule is None:
            assert result.status == "infeasible" and not works(names), seed
            continue
        assert (result.status, reference.first_troubles(problem, result.schedule)) == ("optimal", {}), seed
        assert set(pins_of(result.schedule)) == set(pins_of(old)), seed
        moved = displaced_jobs(check(problem, old).data, old, result.schedule)
        assert not moved or not any(map(works, combinations(names, len(moved) - 1))), seed
        counts.append(len(moved))
    assert {0, 1, 2} <= set(counts)


def test_a_conflict_has_no_schedule_and_a_cure_is_the_least():
    kinds = set()
    for seed, problem, pins in pinned_shops(50):
        result, found = diagnose(problem, pins, Budget(30))
        assert (result.status == "feasible") == exists(problem, pins), seed
        if result.status == "feasible":
            continue
        assert found.remedies, seed
        assert not exists(*core(problem, pins, found.conflict)), seed
        for remedy in found.remedies:
            assert solve(*cured(problem, pins, remedy.cures), method="cp").schedule is not None, seed
            for cure in remedy.cures if remedy.is_least else ():
                others = [each for each in remedy.cures if each != cure]
                is_crew = isinstance(cure, LargerCrew)
                for instead in [[replace(cure, size=cure.size - 1)]] if is_crew else smaller(problem, cure):
                    assert not exists(*cured(problem, pins, others + instead)), (seed, cure, instead)
                kinds.add(type(cure))
    assert {LargerCrew, Unpin} <= kinds


A, B, BYSTANDER = Job("A", 2, family="a"), Job("B", 2, family="b"), Job("C", 1, family="a")
BOTH = {"jobs": ("A", "B"), "pins": ("A", "B"), "materials": ()}


@pytest.mark.parametrize(
    ("changes", "second", "named"),
    [
        (
            {"jobs": (A, replace(B, after={"A": 2}), BYSTANDER)},
            ("M2", 3),
            {"links": (("A", "B"),), "pins": ("B",)},
        ),
        ({"changeovers": (ChangeoverTable(default=2),)}, ("M1", 3), {"changeovers": ("M1",)}),
        ({"breaks": (Break("M1", 1, 3), Break("M2", 1, 3))}, ("M1", 3), {"breaks": ("M1",)}),
        (
            {
                "jobs": (replace(A, crews={"fitters": 1}), replace(B, crews={"fitters": 1}), BYSTANDER),
                "crews": (Crew("fitters", 1), Crew("idle", 1)),
            },
            ("M2", 1),
            {"crews": ("fitters",)},
        ),
    ],
)
def test_a_conflict_names_the_rule_of_the_shop(changes, second, named):
    problem = replace(Problem((A, B, BYSTANDER), machines=("M1", "M2")), **changes)
    pins = (Entry("A", "M1", 0, pinned=True), Entry("B", *second, pinned=True))
    _, found = diagnose(problem, pins, Budget(30))
    assert found.conflict == Conflict(**BOTH | named)
    cures = {cure for remedy in found.remedies for cure in remedy.cures}
    assert (LargerCrew("fitters", 2) in cures) == ("crews" in named)


def test_as_many_jobs_as_possible_are_planned():
    left_out = set()
    for seed, problem, pins in pinned_shops(130):
        if exists(problem, pins):
            continue

        def works(dropped, problem=problem, pins=pins):
            pinned = {job.id: sum(pin.count for pin in pins if pin.job == job.id) for job in problem.jobs}
            counts = {job.id: pinned[job.id] if job in dropped else job.count for job in problem.jobs}
            short = {job.id for job in problem.jobs if counts[job.id] < job.count}
            if any(counts[job.id] > pinned[job.id] and short & {*job.after} for job in problem.jobs):
                return False
            jobs = [
                replace(job, count=counts[job.id], after={a: w for a, w in job.after.items() if counts[a]})
                for job in problem.jobs
                if counts[job.id]
            ]
            return exists(replace(problem, jobs=jobs), pins)

        sizes = range(len(problem.jobs) + 1)
        fewest = next((size for size in sizes if any(map(works, combinations(problem.jobs, size)))), None)
        result = most_jobs(problem, pins, Budget(10))
        assert result.status == ("infeasible" if fewest is None else "optimal"), seed
        if fewest is not None:
            kinds = [each.kind for each in check(problem, result.schedule).violations]
            assert kinds == ["unplanned"] * fewest, seed
            left_out.add(fewest)
    assert {1, 2} <= left_out


def test_a_gain_is_reproduced_by_making_that_change():
    gains = set()
    for seed in range(40):
        problem = random_shop(Random(seed), units=3)
        baseline, chases = expedite(problem, (), 3, Budget(60))
        assert baseline.objective == reference.optimum(problem), seed
        for chase in chases:
            assert chase.is_proved and chase.objective == reference.optimum(chase.applied(problem)), seed
            gains.add(chase.gain)
    assert len(gains - {0, None}) > 1


@pytest.mark.parametrize("question", [diagnose, repair, most_jobs, lambda *a: expedite(*a[:2], 1, a[2])])
def test_every_question_declines_a_rule_that_it_has_not_been_taught(question):
    with pytest.raises(Misfit, match="speed"):
        question(with_speed(Problem([Job("A", 1)])), (), Budget(10))
