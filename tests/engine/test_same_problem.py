"""A rule that binds nothing changes no result, and two ways of writing one problem agree."""

from collections import Counter
from dataclasses import replace
from random import Random

import pytest

from benchmarks import families, stocked_shops
from solvers import ChangeoverTable, Crew, Downtime, Entry, Job, Material, Problem, Supply, check, solve
from solvers.methods.local_search import method as search
from solvers.methods.pegging import pegged
from solvers.model.links import without_held_jobs
from solvers.model.schedule import pins_of
from solvers.runtime.context import SolveContext
from solvers.runtime.simplifying import simplified
from solvers.runtime.subproblem import Subproblem
from tests import reference
from tests.engine.test_decoder import well_stocked
from tests.engine.test_paper_methods import assert_proved, bare
from tests.random_plans import random_pins, random_schedule, random_shop


def with_flows(problem, material, uses=(), yields=()):
    """`uses` and `yields` are jobs' ids, for 1 each."""
    one = {material.id: 1}
    jobs = [
        replace(
            job,
            uses={**job.uses, **one} if job.id in uses else job.uses,
            yields={**job.yields, **one} if job.id in yields else job.yields,
        )
        for job in problem.jobs
    ]
    return replace(problem, jobs=jobs, materials=(*problem.materials, material))


def ids(problem):
    return [job.id for job in problem.jobs]


def with_ample_crew(problem):
    jobs = [replace(job, crews={**job.crews, "helpers": 1}) for job in problem.jobs]
    return replace(problem, jobs=jobs, crews=(*problem.crews, Crew("helpers", len(problem.machines))))


def with_part_along_a_link(problem):
    user = next(job for job in problem.jobs if job.after)
    return with_flows(problem, Material("bracket"), uses=[user.id], yields=user.after)


IDLE_RULES = {
    "a tank that no job uses": lambda plan: with_flows(plan, Material("tank", 3, capacity=5)),
    "a tank too large to fill": lambda plan: with_flows(
        plan, Material("tank", capacity=10**6), yields=ids(plan)
    ),
    "a lot that no job uses": lambda plan: with_flows(plan, Material("lot", supplies=[Supply(2, 5, 9)])),
    "a lot that is ample and outlasts the plan": lambda plan: with_flows(
        plan, Material("lot", 10**6, supplies=[Supply(2, 5, 9)]), uses=ids(plan)
    ),
    "a part along a link": with_part_along_a_link,
    "a crew for every machine": with_ample_crew,
}


def searched(problem):
    """By a fixed number of moves, so that the clock has no say."""
    context = bare(problem)
    searcher = search._Search(context.with_problem(simplified(context.free)))
    searcher.try_rules()
    searcher.improve(rounds=1)
    return context


@pytest.mark.parametrize("rule", IDLE_RULES)
def test_a_rule_that_binds_nothing_changes_no_step_of_the_search(rule):
    problem = families.factory(1, 15)
    assert searched(IDLE_RULES[rule](problem)).schedule == searched(problem).schedule is not None


def test_a_last_link_that_is_written_as_a_part_is_searched_as_the_link():
    problem = stocked_shops.without_last_waits(families.factory(1, 15))
    assert searched(stocked_shops.with_parts(problem)).schedule == searched(problem).schedule is not None


@pytest.mark.parametrize(
    "rewrite",
    [
        stocked_shops.with_tank,
        stocked_shops.with_lots,
        lambda problem: stocked_shops.with_parts(problem, kinds=10),
    ],
    ids=["tank", "lots", "shared parts"],
)
def test_stock_that_could_bind_but_does_not_costs_the_search_little(rewrite):
    problems = [stocked_shops.without_last_waits(families.factory(seed, 60)) for seed in range(3)]
    plain = sum(searched(problem).value for problem in problems)
    assert sum(searched(rewrite(problem)).value for problem in problems) <= 1.1 * plain


def with_random_part(rng, problem):
    """It may or may not amount to a link."""
    makers = rng.sample(ids(problem), rng.choice([1, 1, min(2, len(problem.jobs))]))
    users = [name for name in ids(problem) if name not in makers and rng.random() < 0.6]
    part = Material("part", rng.choice([0, 0, 0, 1]), rng.choice([None, None, 1, 2]))
    return with_flows(problem, part, users, makers)


def test_the_simplified_plan_has_the_same_schedules_and_the_same_optimum():
    seen = Counter()
    for seed in range(400):
        problem = without_held_jobs(well_stocked(random_shop(rng := Random(seed), 3)))
        if not problem.jobs:
            continue
        problem = with_random_part(rng, problem) if seed % 2 else problem
        free = Subproblem.of(problem, pins := random_pins(rng, problem))
        view = simplified(free).data.problem
        if view is free.data.problem:
            continue
        assert reference.optimum(view, pins) == reference.optimum(problem, pins), seed
        for _ in range(8):
            schedule = random_schedule(rng, problem, complete=1, last_start=min(14, free.last_start))
            is_feasible = not reference.first_troubles(problem, schedule)
            assert is_feasible == (not reference.first_troubles(view, schedule)), seed
            seen["feasible"] += is_feasible
        seen["linked"] += any(a.after != b.after for a, b in zip(view.jobs, problem.jobs, strict=True))
        seen["fewer materials"] += len(view.materials) < len(problem.materials)
        seen["fewer crews"] += len(view.crews) < len(problem.crews)
    assert len(seen) == 4 and min(seen.values()) >= 10, seen


def test_a_user_is_pegged_to_its_own_orders_maker_and_then_by_urgency():
    makers = [Job(f"make {order}", 1, order=order, yields={"part": 1}) for order in "ABC"]
    users = [
        Job(f"use {order}", 1, order=order, due=due, uses={"part": 1})
        for order, due in (("B", 9), ("X", 2), ("Y", 5), ("Z", 7))
    ]
    guide = pegged(Subproblem.of(Problem(makers + users, [Material("part", 1)]), ()))
    pegs = {job.id: list(job.after) for job in guide.data.problem.jobs if job.after}
    assert pegs == {"use B": ["make B"], "use Y": ["make A"], "use Z": ["make C"]}


def with_copies_for_counts(problem):
    copies = {job.id: [f"{job.id}#{unit}" for unit in range(job.count)] for job in problem.jobs}
    jobs = [
        replace(
            job,
            id=name,
            count=1,
            after={copy: wait for before, wait in job.after.items() for copy in copies[before]},
        )
        for job in problem.jobs
        for name in copies[job.id]
    ]
    return replace(problem, jobs=jobs)


def with_speeds_spelt_out(problem):
    def spelt_out(job):
        speeds = job.durations or dict.fromkeys(job.machines or problem.machines, job.duration)
        return replace(job, duration=0, machines=(), durations=speeds)

    return replace(problem, jobs=list(map(spelt_out, problem.jobs)))


def with_opening_stock_as_a_supply(problem):
    materials = [
        replace(row, initial=0, supplies=(Supply(0, row.initial), *row.supplies))
        if row.capacity is None
        else row
        for row in problem.materials
    ]
    return replace(problem, materials=materials)


def with_downtime_step_by_step(problem):
    steps = [
        Downtime(each.machine, at, at + 1) for each in problem.downtime for at in range(each.start, each.end)
    ]
    return replace(problem, downtime=steps)


def with_parts_for_links(problem):
    single = {job.id for job in problem.jobs if job.count == 1}
    links = [(name, job.id) for job in problem.jobs for name, wait in job.after.items() if not wait]
    for maker, user in links:
        if {maker, user} <= single:
            jobs = [
                replace(
                    job,
                    after={name: wait for name, wait in job.after.items() if (name, job.id) != (maker, user)},
                )
                for job in problem.jobs
            ]
            problem = with_flows(
                replace(problem, jobs=jobs), Material(f"{maker} for {user}"), [user], [maker]
            )
    return problem


def with_changeovers_that_take_no_time(problem):
    return replace(problem, changeovers=problem.changeovers or (ChangeoverTable(),))


@pytest.mark.parametrize(
    "rewrite",
    [
        with_copies_for_counts,
        with_speeds_spelt_out,
        with_opening_stock_as_a_supply,
        with_downtime_step_by_step,
        with_parts_for_links,
        with_changeovers_that_take_no_time,
        with_ample_crew,
    ],
)
def test_two_ways_of_writing_a_small_plan_have_one_optimum(rewrite):
    rewritten = 0
    for seed in range(200):
        problem = without_held_jobs(well_stocked(random_shop(Random(seed), 4)))
        if problem.jobs and (other := rewrite(problem)) != problem and rewritten < 15:
            assert_proved(solve(other, time_limit=60), reference.optimum(problem), seed)
            rewritten += 1
    assert rewritten == 15


@pytest.mark.parametrize("seed", range(4))
def test_the_rules_alone_plan_a_shop_with_every_rule_and_late_pins(seed):
    problem, hidden = stocked_shops.planted(seed, 500)
    assert check(problem, hidden).objective == 0
    search._Search(context := bare(problem, pins_of(hidden))).try_rules()
    assert context.schedule is not None and context.value <= 300


@pytest.mark.parametrize("objective", ["makespan", "total_completion"])
def test_a_guess_at_who_makes_whose_parts_proves_nothing(objective):
    """Each user is pegged to a maker, and the prices are worked out for that. Another maker may be sooner."""
    wrong_guesses = 0
    for seed in range(25):
        rng = Random(seed)
        jobs = [
            Job(f"{order}/{step}", rng.randint(1, 5), rng.choice([0, 6]), order=order, **{side: {"part": 1}})
            for order in "AB"
            for step, side in enumerate(("yields", "uses"))
        ]
        problem = Problem(jobs, [Material("part")], ["M1", "M2"], objective=objective)
        optimum = reference.optimum(problem)
        wrong_guesses += reference.optimum(pegged(Subproblem.of(problem)).data.problem) > optimum
        context = SolveContext.of(problem)
        context.offer([Entry(job.id, "M1", 20 + 5 * rank) for rank, job in enumerate(jobs)])
        context.raise_bound(0)
        search._Search(context).try_prices()
        assert not context.incumbent.faults and context.bound <= optimum, seed
    assert wrong_guesses >= 3
