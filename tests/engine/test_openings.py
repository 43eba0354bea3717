from dataclasses import replace
from random import Random

from solvers import Entry, Job, Material, Problem, Supply, check, solve
from solvers.checker.openings import Openings
from tests.random_plans import random_problem


def is_open(spans, start):
    return any(begin <= start < end for begin, end in spans.tolist())


def test_in_a_feasible_schedule_the_open_starts_are_exactly_the_feasible_ones():
    outcomes = []
    for seed in range(250):
        rng = Random(seed)
        problem = random_problem(rng, units=5)
        if (schedule := solve(problem, method="search", time_limit=0.01, gap=1e9).schedule) is None:
            continue
        positions = rng.sample(range(len(schedule)), min(len(schedule), rng.choice([1, 1, 2])))
        group, lead = {position: schedule[position] for position in positions}, schedule[positions[0]]
        verdict = check(problem, schedule)
        openings = Openings(verdict, group, positions[0])
        for machine in range(len(problem.machines)):
            lanes = {
                position: problem.machines.index(entry.machine)
                + machine
                - problem.machines.index(lead.machine)
                for position, entry in group.items()
            }
            if not all(0 <= lane < len(problem.machines) for lane in lanes.values()):
                assert not len(openings.on(machine))
                continue
            for start in range(22):
                moved = {
                    position: replace(
                        entry,
                        machine=problem.machines[lanes[position]],
                        start=entry.start + start - lead.start,
                    )
                    for position, entry in group.items()
                }
                fits = (
                    min(entry.start for entry in moved.values()) >= 0 and verdict.with_entries(moved).feasible
                )
                assert is_open(openings.on(machine), start) == fits, (seed, machine, start)
                outcomes.append(fits)
    assert min(outcomes.count(True), outcomes.count(False)) > 500


def test_a_problem_elsewhere_closes_nothing():
    steel = Material("steel", supplies=[Supply(5, 4)])
    problem = Problem([Job("early", 1, uses={"steel": 2}), Job("new", 2, uses={"steel": 2})], [steel])
    verdict = check(problem, [Entry("early", "M1", 0)])
    spans = Openings(verdict, {1: Entry("new", "M1", 0)}, 1).on(0)
    assert [start for start in range(8) if is_open(spans, start)] == [5, 6, 7]


def test_a_very_long_run_is_given_only_safe_starts():
    steel = Material("steel", supplies=[Supply(10_000, 50_000), Supply(80_000, 50_000)])
    problem = Problem([Job("A", 1, count=100_000, uses={"steel": 1})], [steel])
    run = Entry("A", "M1", 0, 100_000)
    first = int(Openings(check(problem, []), {0: run}, 0).on(0)[0, 0])
    assert 30_000 <= first <= 30_300
    assert check(problem, [replace(run, start=first)]).feasible
