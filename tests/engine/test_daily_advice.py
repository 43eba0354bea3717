"""Partial plans, few moves, a kept order, purchases and promised dates, against exhaustive search."""

from collections import Counter
from dataclasses import replace
from decimal import Decimal
from itertools import combinations, pairwise
from math import inf
from random import Random

import pytest

from solvers import Downtime, Entry, Job, Material, Objective, Problem, Supply, check, solve
from solvers.advice.budget import Budget
from solvers.advice.infeasibility.diagnosis import diagnose
from solvers.advice.partial import selection
from solvers.advice.partial.what_fits import on_what_fits
from solvers.advice.promise.earliest_end import promise
from solvers.advice.repair import sequence_search
from solvers.advice.repair.keep_order import _LeastPush, keep_order
from solvers.advice.repair.min_displacement import repair
from solvers.advice.repair.resequencing import few_moves
from solvers.advice.repair.sequence_changes import keeps_order, resequenced_jobs
from solvers.advice.supply.expedite import expedite
from solvers.advice.supply.purchases import lacks, purchases
from solvers.model.schedule import pins_of
from tests import reference
from tests.engine.test_advice import compiled  # noqa: F401
from tests.random_plans import random_shop

SEEDS = 60


def subsets(items):
    return (set(each) for size in range(len(items) + 1) for each in combinations(items, size))


def shop(rng, units=4):
    return reference.in_effect(random_shop(rng, units))


def laid_out(rng, problem):
    """One run a job, mostly where it may be and after its predecessors, but with little care."""
    entries = []
    for job in sorted(problem.jobs, key=lambda job: len(job.after)):
        machines = job.allowed_machines if job.allowed_machines and rng.random() < 0.95 else problem.machines
        start = 2 * len(entries) + rng.randint(0, 4)
        entries.append(Entry(job.id, rng.choice(machines), start, job.count, rng.random() < 0.08))
    return tuple(entries)


def in_its_order(problem, schedule, moved=()):
    """The problem in which links hold the other jobs in their order, or None if one is on a wrong machine."""
    jobs = {job.id: job for job in problem.jobs}
    for machine in problem.machines:
        staying = sorted(
            (e for e in schedule if e.machine == machine and e.job not in moved), key=lambda e: e.start
        )
        for job in (jobs[entry.job] for entry in staying):
            if machine not in (job.allowed_machines or problem.machines):
                return None
            duration = job.durations.get(machine, job.duration)
            jobs[job.id] = replace(job, duration=duration, durations={}, machines=(machine,))
        for before, after in pairwise(staying):
            jobs[after.job] = replace(jobs[after.job], after={before.job: 0, **jobs[after.job].after})
    return replace(problem, jobs=list(jobs.values()))


def only(problem, names):
    return replace(problem, jobs=[job for job in problem.jobs if job.id in names])


def optimise(problem, schedule, budget, on_progress):
    return budget.solve(problem, schedule, on_progress=lambda news: on_progress((news, None))), None


def test_few_moves_is_the_best_of_all_schedules_with_so_few():
    seen = Counter()
    for seed in range(SEEDS):
        rng = Random(seed)
        problem = shop(rng)
        old = laid_out(rng, problem)
        free = [entry.job for entry in old if not entry.pinned]
        most = rng.randint(0, 1)
        choices = [
            in_its_order(problem, old, moved) for moved in subsets(free) if len(moved) == min(most, len(free))
        ]
        values = [reference.optimum(each, pins_of(old)) for each in choices if each]
        best = min((value for value in values if value is not None), default=None)
        result, made = few_moves(problem, old, most, Budget(20))
        assert (result.status, result.objective) == ("infeasible" if best is None else "optimal", best), seed
        if best is not None:
            assert len(made.moved) <= most
            assert not reference.first_troubles(in_its_order(problem, old, made.moved), result.schedule), seed
            seen[len(made.moved)] += 1
    assert min(seen[0], seen[1]) > 3


def test_the_search_for_few_moves_finds_the_best_by_itself(monkeypatch):
    monkeypatch.setattr(sequence_search.SequenceSearch, "_prove", lambda *_: None)
    jobs = [Job("long", 9, due=30), Job("B", 2, due=11), Job("C", 2, due=13), Job("rush", 1, due=1, weight=9)]
    problem = Problem([*jobs, Job("D", 2, due=4)], objective=Objective.TOTAL_TARDINESS)
    old = [Entry(job.id, "M1", 20 * at) for at, job in enumerate(problem.jobs)]
    _, made = few_moves(problem, old, 2, Budget(1))
    assert made.trade_off == ((0, 129), (1, 14), (2, 3))


def test_the_jobs_said_to_have_moved_are_the_fewest_that_explain_the_new_order():
    problem = Problem([Job(name, 1) for name in "ABCDEF"], machines=("M1", "M2"))
    for seed in range(40):
        rng = Random(seed)
        old, new = (
            check(
                problem, [Entry(job.id, rng.choice(["M1"] * 4 + ["M2"]), start) for job, start in pairs]
            ).placement
            for pairs in (zip(problem.jobs, rng.sample(range(6), 6), strict=True) for _ in range(2))
        )

        def lanes(placement, moved):
            return [
                [job for job in placement.job[placement.on_machine(m)] if job not in moved] for m in (0, 1)
            ]

        enough = [moved for moved in subsets(range(6)) if lanes(old, moved) == lanes(new, moved)]
        assert [moved for moved in subsets(range(6)) if keeps_order(old, new, moved)] == enough
        assert resequenced_jobs(old, new) in enough
        assert len(resequenced_jobs(old, new)) == len(enough[0])


def test_keeping_the_order_pushes_by_the_least_or_says_that_it_cannot(monkeypatch):
    monkeypatch.setattr(_LeastPush, "prompt_seconds", inf)
    seen = Counter()
    for seed in range(2 * SEEDS):
        rng = Random(seed)
        problem = shop(rng)
        old = laid_out(rng, problem)
        least = None
        if held := in_its_order(problem, old):
            start = {entry.job: entry.start for entry in old}
            later = [replace(job, weight=1, release=max(job.release, start[job.id])) for job in held.jobs]
            held = replace(held, jobs=later, objective=Objective.TOTAL_COMPLETION)
            least = reference.optimum(held, pins_of(old))
        result = keep_order(problem, old, Budget(20))
        assert result.status == ("infeasible" if least is None else "optimal"), seed
        seen[result.status] += 1
        if least is not None:
            assert not reference.first_troubles(held, result.schedule), seed
            assert reference.value(held, result.schedule) == least, seed
    assert min(seen.values()) > 20


def test_a_run_is_cut_at_a_stop_and_a_pin_in_the_way_is_named():
    problem = Problem([Job("A", 2, count=3), Job("B", 1)], downtime=[Downtime("M1", 3, 5)])
    pushed = keep_order(problem, [Entry("A", "M1", 0, 3), Entry("B", "M1", 6)], Budget(5))
    assert pushed.schedule == (Entry("A", "M1", 0), Entry("A", "M1", 5, 2), Entry("B", "M1", 9))
    blocked = keep_order(problem, [Entry("A", "M1", 0, 3), Entry("B", "M1", 6, pinned=True)], Budget(5))
    assert blocked.message == "The order cannot be kept: B is pinned, and would have to start later."


def test_no_job_is_left_out_for_later_and_lighter_ones():
    shortages = 0
    for seed in range(2 * SEEDS):
        problem = shop(Random(seed), units=3)
        result, _ = on_what_fits(optimise, problem, (), Budget(20))
        if result.schedule is None:
            names = [job.id for job in problem.jobs]
            wholes = (
                each for each in subsets(names) if all(each >= set(j.after) for j in only(problem, each).jobs)
            )
            assert result.status == "infeasible"
            assert all(reference.optimum(only(problem, each)) is None for each in wholes), seed
            continue
        planned = {entry.job for entry in result.schedule}
        assert not reference.first_troubles(only(problem, planned), result.schedule), seed
        assert (result.status, result.objective) == ("optimal", reference.optimum(only(problem, planned))), (
            seed
        )
        for job in (job for job in problem.jobs if job.id not in planned):
            shortages += 1
            due = {each.id: inf if each.due is None else each.due for each in problem.jobs}
            lesser = [
                e.id
                for e in only(problem, planned).jobs
                if due[e.id] > due[job.id] and e.weight <= job.weight
            ]
            for chosen in (planned - gone | {job.id} for gone in subsets(lesser)):
                if all(chosen >= set(each.after) for each in only(problem, chosen).jobs):
                    assert reference.optimum(only(problem, chosen)) is None, seed
    assert shortages > 20


def test_a_large_plan_that_expiry_cuts_short_keeps_its_urgent_jobs(monkeypatch):
    monkeypatch.setattr(selection, "_MOST_EXACT", 0)
    jobs = [Job(f"J{n}", 2, due=20 - n, uses={"milk": 1}) for n in range(6)]
    problem = Problem(jobs, [Material("milk", supplies=[Supply(0, 6, expires=5)])])
    result, _ = on_what_fits(optimise, problem, (), Budget(10))
    assert {entry.job for entry in result.schedule} == {"J3", "J4", "J5"}
    assert result.status == "feasible"
    assert "a better choice may exist" in result.message


def test_a_repair_of_a_partial_plan_keeps_the_jobs_that_have_a_place():
    jobs = [Job("urgent", 2, due=1, uses={"steel": 3}), Job("placed", 2, due=9, uses={"steel": 2})]
    problem = Problem(jobs, [Material("steel", 4)], downtime=[Downtime("M1", 0, 3)])

    def ask(problem, schedule, budget, _on_progress):
        return repair(problem, schedule, budget), None

    result, _ = on_what_fits(ask, problem, [Entry("placed", "M1", 0)], Budget(10), builds_on_schedule=True)
    assert result.schedule == (Entry("placed", "M1", 3),)
    ((job, (lack,)),) = lacks(check(problem, result.schedule)).items()
    assert (job, lack.material, lack.quantity) == (0, 0, 1)


def test_a_purchase_is_the_least_and_the_latest_that_will_do():
    bought = 0
    for seed in range(3 * SEEDS):
        problem = random_shop(Random(seed), units=6)
        materials = [replace(m, lead_time=seed % 7) if m.capacity is None else m for m in problem.materials]
        problem = replace(problem, materials=materials)
        if not (schedule := solve(problem, method="rule").schedule):
            continue
        verdict = check(problem, schedule)
        listed = {each.material: each for each in purchases(verdict)}
        for at, material in enumerate(materials):

            def is_short(*supplies, material=material, problem=problem, schedule=schedule):
                stocked = replace(material, supplies=[*material.supplies, *supplies])
                return any(level < 0 for _, level, _ in reference.stock_history(problem, schedule, stocked))

            assert is_short() == (at in listed), seed
            if purchase := listed.get(at):
                quantity = verdict.data.stores[at].amount(purchase.quantity)
                assert not is_short(Supply(purchase.time, quantity)), seed
                assert is_short(Supply(0, quantity - Decimal("0.001"))), seed
                assert is_short(Supply(purchase.time + 1, quantity)), seed
                assert all(
                    material.id in problem.jobs[verdict.placement.job[e]].uses for e in purchase.entries
                )
                bought += 1
    assert bought > 20


def test_the_promised_end_is_the_earliest_that_makes_no_other_job_later_than_allowed():
    seen = Counter()
    for seed in range(2 * SEEDS):
        problem = shop(Random(seed), units=3)
        if len(problem.jobs) < 2:
            continue
        *others, new = problem.jobs
        if any(new.id in job.after for job in others) or new.after:
            continue
        if (old := solve(replace(problem, jobs=others), method="rule").schedule) is None:
            continue
        ends = {
            job.id: end for job, _, _, end in sorted(reference.units_of(problem, old), key=lambda u: u[3])
        }
        allowed = [
            replace(j, weight=1, due=None if j.due is None else max(j.due, ends[j.id])) for j in others
        ]

        def by(due, allowed=allowed, new=new, problem=problem):
            jobs = [*allowed, replace(new, weight=1, due=due)]
            return replace(problem, jobs=jobs, objective=Objective.TOTAL_TARDINESS)

        result, promised = promise(problem, old, [new.id], Budget(20))
        if reference.optimum(by(None)) != 0:
            assert result.status == "infeasible", seed
            continue
        assert result.status == "optimal", seed
        assert not reference.first_troubles(problem, result.schedule), seed
        assert reference.value(by(promised.end), result.schedule) == 0, seed
        assert reference.optimum(by(promised.end - 1)) > 0, seed
        seen[promised.end == promised.undisturbed_end] += 1
    assert min(seen[True], seen[False]) > 3


def test_a_promise_leaves_the_past_alone():
    problem = Problem([Job("begun", 5, due=50), Job("next", 5, due=50), Job("rush", 1)])
    old = (Entry("begun", "M1", 0), Entry("next", "M1", 5))
    result, promised = promise(problem, old, ["rush"], Budget(10), not_before=2)
    assert (promised.end, promised.undisturbed_end) == (6, 11)
    assert old[0] in result.schedule


@pytest.mark.parametrize(("now", "times"), [(0, [0, 2]), (3, [3]), (8, [])])
def test_no_delivery_is_chased_into_the_past(now, times):
    steel = Material("steel", supplies=[Supply(2, 1), Supply(8, 1)])
    _, chases = expedite(Problem([Job("A", 1, uses={"steel": 2})], [steel]), (), 6, Budget(10), now=now)
    assert sorted(chase.time for chase in chases) == times


def test_no_cure_asks_for_a_delivery_in_the_past():
    problem = Problem([Job("A", 1, uses={"steel": 2})], [Material("steel", 1)])
    assert diagnose(problem, (), Budget(10), now=4)[1].remedies[0].cures[0].time == 4
    pinned = [Entry("A", "M1", 1, pinned=True)]
    assert diagnose(problem, pinned, Budget(10))[1].remedies
    assert not diagnose(problem, pinned, Budget(10), now=4)[1].remedies
