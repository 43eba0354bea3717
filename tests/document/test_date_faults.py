"""Dates that a plan's steps cannot tell apart."""

import threading
from dataclasses import asdict, replace
from datetime import date, datetime
from pathlib import Path

import openpyxl

from nrgui.cli.main import main
from nrgui.core.document.calendar_edits import set_clock
from nrgui.core.document.rolling import roll_forward
from nrgui.core.explanations.questions import Question, Topic
from nrgui.core.shop import Task
from nrgui.files import read_plan
from solvers import Entry, check

FAULTS = Path(__file__).parents[1] / "faults"


def lots(plan):
    given = map(asdict, plan.shop.materials[0].supplies)
    return sorted((each["quantity"], each["expires"]) for each in given)


def test_lots_that_expire_in_one_step_each_keep_their_date():
    plan = read_plan(FAULTS / "two-expiries.nrplan")
    assert lots(roll_forward(plan, 8).plan) == [(1, date(2027, 1, 17)), (9, date(2027, 1, 15))]
    used = replace(
        plan.with_shop(jobs=(Task("A", 60, uses={"resin": 4}),)),
        schedule=(Entry("A", "M1", 0),),
    )
    assert lots(roll_forward(used, 8).plan) == [(1, date(2027, 1, 17)), (5, date(2027, 1, 15))]


def test_a_delivery_of_today_is_awaited_all_day_unless_a_job_has_needed_it():
    plan = read_plan(FAULTS / "delivery-today.nrplan")
    for now, awaited in ((8, 1), (9, 1), (15, 1), (16, 0)):
        [steel] = roll_forward(plan, now).plan.problem.materials
        assert (steel.initial, len(steel.supplies)) == (5 - 5 * awaited, awaited), now
    [steel] = roll_forward(replace(plan, schedule=(Entry("A", "M1", 8),)), 9).plan.problem.materials
    assert (steel.initial, steel.supplies) == (0, ())


def test_a_day_that_begins_at_ten_keeps_its_hour():
    plan = read_plan(FAULTS / "day-steps.nrplan")
    assert plan.clock.start_moment(plan.schedule[0].start) == datetime(2027, 1, 12, 10)
    finer = set_clock(plan, replace(plan.clock, step=60)).plan
    assert finer.clock.begins(finer.schedule[0].start) == datetime(2027, 1, 12, 10)
    assert check(finer.problem, finer.schedule).feasible


def test_a_lot_that_comes_and_goes_over_a_weekend_is_worth_chasing():
    plan = read_plan(FAULTS / "weekend-lot.nrplan")
    _, chases = Question(Topic.EXPEDITE, 8).answer(plan, 60, threading.Event(), lambda _: None)
    assert [(chase.supply, chase.gain) for chase in chases] == [(0, 48), (1, 8)]


def test_a_sheets_name_is_cut_as_excel_counts(tmp_path):
    target = tmp_path / "plan.xlsx"
    assert main(["export", str(FAULTS / "emoji-machine.nrplan"), str(target)]) == 0
    names = openpyxl.load_workbook(target).sheetnames
    assert any("🔧" in name for name in names)
    assert max(len(name.encode("utf-16-le")) for name in names) <= 2 * 31
