from dataclasses import replace
from random import Random

import pytest

from nrgui.core.document import scenario_edits
from nrgui.core.document.calendar_edits import set_clock
from nrgui.core.document.rolling import roll_forward
from nrgui.core.document.rolling.review import Review
from nrgui.files import Plan, read_plan, write_plan
from solvers import ChangeoverTable, Entry, InvalidPlan, Job, Material, Problem, Supply, check, solve
from tests import reference
from tests.random_plans import random_clock, random_problem, random_schedule, random_shop
from tests.week import WEEK


def test_the_stock_from_then_on_is_as_it_would_have_been(tmp_path):
    rolled_plans = 0
    for seed in range(400):
        rng = Random(seed)
        problem, now = random_problem(rng, units=6), rng.randint(1, 10)
        plan = Plan(problem, random_schedule(rng, problem))
        plan = scenario_edits.keep(plan, "other", random_schedule(rng, problem))
        plan = set_clock(plan, random_clock(rng)).plan if seed % 2 else plan
        try:
            rolled = roll_forward(plan, now).plan
        except InvalidPlan as refusal:
            assert "short by then" in str(refusal) and not check(problem, plan.schedule).feasible, seed
            continue
        for old, new in zip(plan.problem.materials, rolled.problem.materials, strict=True):
            before = reference.stock_history(plan.problem, plan.schedule, old)
            after = reference.stock_history(rolled.problem, rolled.schedule, new)
            assert after[:40] == before[now : now + 40], seed
        ends = [sorted(end for *_, end in reference.units_of(p.problem, p.schedule)) for p in (plan, rolled)]
        assert ends[1] == [end - now for end in ends[0] if end > now], seed
        write_plan(rolled, tmp_path / "plan.nrplan")
        assert read_plan(tmp_path / "plan.nrplan") == rolled, seed
        rolled_plans += 1
    assert rolled_plans > 250


def test_a_running_unit_stays_pinned_for_its_rest_with_its_uses_taken():
    jobs = (
        Job("done", 2, uses={"m": 1}),
        Job("run", 4, due=9, count=3, uses={"m": 2}),
        Job("on", 9, yields={"n": 1}),
    )
    materials = (Material("m", supplies=(Supply(0, 10, 20), Supply(8, 1))), Material("n"))
    schedule = (Entry("done", "M1", 0), Entry("run", "M1", 2, 3), Entry("on", "M2", 0))
    rolled = roll_forward(Plan(Problem(jobs, materials, ("M1", "M2")), schedule), 7).plan
    assert rolled.problem.jobs == (
        Job("run", 4, due=2, uses={"m": 2}),
        Job("run (running)", 3, due=2),
        Job("on", 2, yields={"n": 1}),
    )
    assert rolled.schedule == (
        Entry("run (running)", "M1", 0, 1, True),
        Entry("run", "M1", 3),
        Entry("on", "M2", 0, 1, True),
    )
    assert rolled.problem.materials[0].supplies == (Supply(0, 5, 13), Supply(1, 1))


def test_dates_stay_and_the_start_moves():
    clock = replace(random_clock(Random(0)), step=60, week=None, closed=())
    plan = set_clock(Plan(Problem((Job("A", 2, due=1),))), clock).plan
    rolled = roll_forward(plan, 5).plan
    assert (rolled.clock.origin, rolled.problem.jobs[0].due) == (clock.begins(5), -4)
    assert rolled.shop.jobs == plan.shop.jobs
    with pytest.raises(InvalidPlan, match="later moment"):
        roll_forward(plan, 0)


def has_time_within_a_family(problem):
    return any(row.get(family) for table in problem.changeovers for family, row in table.times.items())


def test_a_shop_that_went_to_plan_is_still_on_plan(tmp_path):
    for seed in range(300):
        rng = Random(seed)
        problem = random_shop(rng, units=6)
        problem = replace(problem, materials=[replace(each, lead_time=None) for each in problem.materials])
        if not (schedule := solve(problem, method="rule").schedule):
            continue
        now = rng.randint(1, 10)
        rolled = roll_forward(Plan(problem, schedule), now).plan
        # A running unit becomes a job of its own, so a time within its family then applies after it.
        is_split = any(name.endswith("(running)") for name in rolled.running)
        excused = {("changeover", None)} if is_split and has_time_within_a_family(problem) else set()
        assert reference.first_troubles(rolled.problem, rolled.schedule).keys() <= excused, seed
        ends = sorted(end - now for *_, end in reference.units_of(problem, schedule) if end > now)
        assert sorted(end for *_, end in reference.units_of(rolled.problem, rolled.schedule)) == ends, seed
        write_plan(rolled, tmp_path / "plan.nrplan")
        assert read_plan(tmp_path / "plan.nrplan").schedule == rolled.schedule, seed


def test_the_set_up_and_the_rest_of_a_wait_are_kept():
    jobs = (Job("weld", 2, family="steel"), Job("paint", 1, after={"weld": 10}, family="white"))
    problem = Problem(jobs, changeovers=(ChangeoverTable(default=3),))
    rolled = roll_forward(Plan(problem, (Entry("weld", "M1", 0), Entry("paint", "M1", 12))), 5).plan
    assert (rolled.problem.jobs[0].release, rolled.problem.set_up_for) == (7, {"M1": "steel"})


def test_work_that_is_behind_pushes_the_rest_and_a_late_delivery_is_still_awaited():
    review = Review(WEEK, 10)
    assert review.work == {0: 0, 1: 6, 2: None, 3: None}
    review.report_work(0, 3)
    assert review.work[1] is None  # the lathe runs one job at a time
    rolled, notices = review.rolled()
    assert {entry.job: entry.start for entry in rolled.schedule} == {
        "WO-1": 0,
        "WO-2": 3,
        "WO-3": 22,
        "WO-4": 14,
    }
    assert (rolled.problem.jobs[0].duration, rolled.problem.materials[0].initial) == (3, 0)
    assert notices[-1] == "That leaves 1 problem to repair."  # the brass has still not been ordered

    review = Review(WEEK, 34)
    review.report_delivery((0, 0), False)
    with pytest.raises(InvalidPlan, match="steel is 5 short by then, so WO-3 cannot have started"):
        review.rolled()
    review.report_work(2, None)
    rolled = review.rolled().plan
    assert (rolled.schedule, rolled.problem.materials[0].supplies[0].time) == (
        (Entry("WO-3", "Lathe", 0),),
        6,
    )


def test_whatever_is_reported_no_work_or_stock_is_lost():
    rolled_plans = 0
    for seed in range(150):
        rng = Random(seed)
        jobs = [Job(f"J{n}", rng.randint(1, 5), count=rng.randint(1, 2), uses={"m": 1}) for n in range(5)]
        problem = Problem(jobs, [Material("m", 20)], ["M1", "M2"])
        review = Review(Plan(problem, solve(problem, method="rule").schedule), rng.randint(1, 8))
        for position in rng.sample(list(review.work), 2):
            review.report_work(position, rng.choice([None, 0, 1, 7]))
        rolled = review.rolled().plan
        assert check(rolled.problem, rolled.schedule).feasible, seed
        still_to_use = sum(job.count for job in rolled.problem.jobs if job.uses)
        assert rolled.problem.materials[0].initial - still_to_use == 20 - sum(job.count for job in jobs), seed
        rolled_plans += review.work != Review(review.plan, review.now).work
    assert rolled_plans > 100
