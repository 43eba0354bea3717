"""Routings, speeds, changeovers, crews and breaks in the checker, against a step-by-step simulation."""

from collections import Counter
from dataclasses import replace
from functools import cache
from random import Random

import pytest

from solvers import (
    Break,
    ChangeoverTable,
    Crew,
    CrewChange,
    Downtime,
    Entry,
    Job,
    Kind,
    Material,
    Problem,
    Supply,
    check,
    solve,
)
from solvers.advice.supply.draws import draws
from solvers.checker.openings import Openings
from solvers.checker.why import causes, chain
from tests import reference
from tests.engine.test_openings import is_open
from tests.random_plans import random_schedule, random_shop


def random_case(seed):
    rng = Random(seed)
    problem = random_shop(rng, units=rng.randint(1, 6))
    return rng, problem, random_schedule(rng, problem, complete=0.95, last_start=24)


@cache
def feasible_cases():
    cases = []
    for seed in range(150):
        problem = random_shop(Random(seed), units=5)
        if schedule := solve(problem, method="rule").schedule:
            cases.append((seed, problem, schedule))
    return cases


def test_agrees_with_a_step_by_step_simulation():
    kinds = Counter()
    for seed in range(1000):
        _, problem, schedule = random_case(seed)
        verdict = check(problem, schedule)
        first = {(v.kind, v.material): v.time for v in reversed(verdict.violations)}
        expected = reference.first_troubles(problem, schedule)
        if ("overlap", None) in expected:  # then it is open which job follows which
            first.pop(("changeover", None), None)
            expected.pop(("changeover", None), None)
        if ("break", None) in expected:  # and a start in a break may fall between two units of a run
            first.pop(("overlap", None), None)
            expected.pop(("overlap", None), None)
        assert first == expected, seed
        assert verdict.feasible == (not first), seed
        assert verdict.objective == reference.value(problem, schedule), seed
        kinds.update([kind for kind, _ in first] or ["feasible"])
    assert min(kinds[kind] for kind in (*Kind, "feasible")) > 25


def test_rechecking_a_change_equals_checking_afresh():
    for seed in range(300):
        rng, problem, schedule = random_case(seed)
        kept = schedule[: rng.randint(0, len(schedule))]
        changes = {
            position: replace(entry, start=rng.randint(0, 15), machine=rng.choice(problem.machines))
            for position, entry in enumerate(schedule)
            if position >= len(kept) or rng.random() < 0.3
        }
        quick = check(problem, kept).with_entries(changes)
        fresh = check(problem, [changes.get(position, entry) for position, entry in enumerate(schedule)])
        assert (quick.violations, quick.objective) == (fresh.violations, fresh.objective), seed


@pytest.mark.parametrize("size", [1, 2, 3])
def test_an_open_start_is_feasible_and_for_one_unit_every_feasible_start_is_open(size):
    outcomes = Counter()
    for seed, problem, schedule in feasible_cases():
        positions = Random(seed).sample(range(len(schedule)), min(size, len(schedule)))
        group, lead = {position: schedule[position] for position in positions}, schedule[positions[0]]
        verdict = check(problem, schedule)
        openings, lane_of = Openings(verdict, group, positions[0]), verdict.data.machine_index
        for machine in lane_of.values():
            lanes = {
                at: lane_of[entry.machine] + machine - lane_of[lead.machine] for at, entry in group.items()
            }
            if not set(lanes.values()) <= set(lane_of.values()):
                continue
            for start in range(lead.start - min(entry.start for entry in group.values()), 24):
                moved = {
                    at: replace(
                        entry, machine=problem.machines[lanes[at]], start=entry.start + start - lead.start
                    )
                    for at, entry in group.items()
                }
                fits, shaded = verdict.with_entries(moved).feasible, is_open(openings.on(machine), start)
                assert fits >= shaded, (seed, machine, start)
                assert fits == shaded or len(group) > 1 or lead.count > 1, (seed, machine, start)
                outcomes[fits, shaded] += 1
    assert min(outcomes[True, True], outcomes[False, False]) > 250
    assert outcomes[True, False] < 0.05 * outcomes[True, True]


def test_the_causes_are_the_rules_that_a_working_step_earlier_breaks():
    rules = {"delivery": "shortage", "yield": "shortage", "expiry": "shortage", "store": "overflow"}
    rules |= {"job": "overlap", "predecessor": "precedence"}
    seen = set()
    for seed, problem, schedule in feasible_cases():
        verdict = check(problem, schedule)
        for at, entry in enumerate(schedule):
            kinds = {rules.get(cause.kind, cause.kind) for cause in causes(verdict, at)}
            seen |= kinds
            earlier = [t for t in range(entry.start) if not reference.is_in(problem.breaks, entry.machine, t)]
            follows_break = reference.is_in(problem.breaks, entry.machine, entry.start - 1)
            may_begin_before = bool(earlier) and kinds <= {"break", "none", "pin"}
            assert ("break" in kinds) == (follows_break and not may_begin_before), seed
            if earlier and entry.count == 1:
                sooner = [*schedule[:at], replace(entry, start=earlier[-1]), *schedule[at + 1 :]]
                broken = {kind for kind, _ in reference.first_troubles(problem, sooner)}
                unsure = {"changeover"} if "overlap" in broken else set()
                assert kinds - {"break", "none"} - unsure == broken - unsure, seed
    assert seen >= {"precedence", "changeover", "crew", "break", "shortage"}


SHOP = Problem(
    jobs=[
        Job("cast", 2, machines=["Saw"], uses={"iron": 1}),
        Job("paint", durations={"Booth": 3}, after={"cast": 2}, family="white", crews={"painters": 1}),
        Job("trim", 1, machines=["Booth"], family="black"),
        Job("polish", 2, machines=["Saw"], crews={"painters": 1}),
    ],
    materials=[Material("iron", supplies=[Supply(4, 1)])],
    machines=["Saw", "Booth"],
    crews=[Crew("painters", 1, [CrewChange(30, 0)])],
    changeovers=[ChangeoverTable(["Booth"], 1, {"white": {"black": 4}})],
    breaks=[Break("Booth", 10, 14)],
)


def planned(**starts):
    starts = {"cast": 4, "paint": 8, "trim": 19, "polish": 15} | starts
    return check(SHOP, [Entry(job.id, job.allowed_machines[0], starts[job.id]) for job in SHOP.jobs])


@pytest.mark.parametrize(
    ("starts", "sentence"),
    [
        ({"paint": 7}, "paint starts 1 step before its wait after cast is over at 8"),
        (
            {"trim": 17},
            "trim starts 2 steps too soon after paint: changing Booth from white to black takes 4 steps",
        ),
        (
            {"polish": 7},
            "polish and paint need 2 of the painters at 8, but there is 1; they are short until 9",
        ),
        ({"polish": 29}, "polish needs 1 of the painters at 30, but there are none; they are short until 31"),
        ({"paint": 11, "trim": 25, "polish": 20}, "paint starts at 11, but Booth is off until 14"),
    ],
)
def test_each_new_problem_is_a_sentence(starts, sentence):
    assert [violation.message for violation in planned(**starts).violations] == [sentence]


def test_a_paused_unit_needs_nobody():
    assert planned(polish=10).feasible


def test_the_chain_leads_through_a_changeover_and_a_predecessor_to_the_delivery():
    assert [cause.kind for cause in chain(planned(), 2)] == ["changeover", "predecessor", "delivery"]
    assert [cause.kind for cause in chain(planned(), 3)] == ["crew", "predecessor", "delivery"]


def test_downtime_within_a_break_hits_a_paused_unit_but_not_the_gap_between_two():
    problem = Problem([Job("A", 2, count=2)], downtime=[Downtime("M1", 3, 4)], breaks=[Break("M1", 2, 5)])
    assert check(problem, [Entry("A", "M1", 0, 2)]).feasible
    assert [each.kind for each in check(problem, [Entry("A", "M1", 1, 2)]).violations] == ["downtime"]


def test_a_held_job_and_its_successors_count_for_nothing():
    jobs = [Job("A", 2), Job("B", 5, hold=True, uses={"steel": 9}), Job("C", 5, after={"B": 0})]
    problem = Problem(jobs, [Material("steel")])
    verdict = check(problem, [Entry("A", "M1", 0), Entry("C", "M1", 0)])
    assert (verdict.feasible, verdict.objective) == (True, 2)
    assert solve(problem, [Entry("C", "M1", 0, pinned=True)], method="dp").schedule == (Entry("A", "M1", 0),)


def test_just_what_is_lacking_is_bought_and_it_is_drawn_on_last():
    steel = Material("steel", 1, supplies=[Supply(6, 2), Supply(0, 5, expires=1)], lead_time=4)
    problem = Problem([Job("A", 1, 3, uses={"steel": 3}), Job("B", 1, 3, uses={"steel": 3})], [steel])
    (violation,) = check(problem, [Entry("A", "M1", 3), Entry("B", "M1", 9)]).violations
    assert "steel is 2 short until the purchase at 4" in violation.message
    verdict = check(problem, [Entry("A", "M1", 7), Entry("B", "M1", 9)])
    assert (verdict.feasible, verdict.stock(0).level[-1]) == (True, 0)
    assert draws(verdict, 0, 0).by_entry == {0: (7, 2)}
