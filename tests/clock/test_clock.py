"""The clock, against a walk through the calendar five minutes at a time."""

import json
import time
from dataclasses import replace
from datetime import date, datetime, timedelta
from itertools import pairwise
from random import Random

import pytest

from nrgui.core.clock.axis import axis
from nrgui.core.clock.clock import Clock
from nrgui.core.document.calendar_edits import set_clock
from nrgui.files import read_plan, write_plan
from solvers import InvalidPlan, check, solve
from tests.random_plans import random_clock

TICK = timedelta(minutes=5)
WEEKDAYS = {day: [["06:00", "14:00"]] for day in ("mon", "tue", "wed", "thu", "fri")}
CLOCK = {"start": "2027-01-11T06:00", "step": 15, "week": WEEKDAYS, "closed": ["2027-01-18"]}


def is_open(clock, moment):
    minute = moment.hour * 60 + moment.minute
    if moment.date() in clock.closed or clock.week is None:
        return moment.date() not in clock.closed
    today, yesterday = clock.week[moment.weekday()], clock.week[moment.weekday() - 1]
    return any(opens <= minute and (minute < closes or closes <= opens) for opens, closes in today) or any(
        minute < closes <= opens for opens, closes in yesterday
    )


@pytest.fixture
def opened(tmp_path):
    def opened(notices=None, **content):
        path = tmp_path / "plan.nrplan"
        path.write_text(json.dumps({"format": "nrgui", "version": 1, "clock": CLOCK, "jobs": []} | content))
        return read_plan(path, None if notices is None else notices.append)

    return opened


def test_every_rounding_agrees_with_a_walk_through_the_calendar():
    for seed in range(60):
        rng = Random(seed)
        clock = replace(random_clock(rng), step=rng.choice([15, 50, 60]))
        ticks = [moment for n in range(12_000) if is_open(clock, moment := clock.origin + n * TICK)]
        begins, ends = (
            ticks[:: clock.step // 5],
            [t + TICK for t in ticks[clock.step // 5 - 1 :: clock.step // 5]],
        )
        for step in rng.sample(range(len(ends)), 5):
            assert (clock.begins(step), clock.ends(step + 1)) == (begins[step], ends[step]), seed
            assert clock.step_from(clock.start_moment(step)) == step == clock.steps_by(clock.end_moment(step))
        for _ in range(30):
            moment = clock.origin + rng.randrange(4000) * TICK + timedelta(minutes=rng.choice([0, 0, 2]))
            midnight = datetime(moment.year, moment.month, moment.day) + timedelta(days=1)
            assert clock.step_from(moment) == sum(each < moment for each in begins), seed
            assert clock.steps_by(moment) == sum(each <= moment for each in ends), seed
            assert clock.last_step_by(moment) == sum(each <= moment for each in begins) - 1, seed
            assert clock.steps_by(moment.date()) == sum(each <= midnight for each in ends), seed
            assert clock.last_step_by(moment.date()) == sum(each < midnight for each in begins) - 1, seed


def test_the_axis_marks_each_break_and_nothing_else():
    for seed in range(40):
        clock = replace(random_clock(Random(seed)), step=60)
        ticks = [moment for n in range(30_000) if is_open(clock, moment := clock.origin + n * TICK)][
            : 12 * 40
        ]
        gaps = [(a + TICK, b) for a, b in pairwise(ticks) if b - a > TICK]
        assert [(each.closes, each.opens) for each in axis(clock, 0, 39.95, 1000).breaks] == gaps, seed
        for right in (1, 500, 10**5, 10**9):
            assert sum(map(len, axis(clock, -1, right, 1000))) < 400, seed


def test_a_dated_file_rounds_to_the_safe_side_and_is_saved_as_given(opened, tmp_path):
    jobs = [
        {"id": "A", "duration": 91, "release": "2027-01-11T08:01", "due": "2027-01-11T10:14"},
        {"id": "B", "duration": 15, "release": "2027-01-02", "due": "2027-01-08T13:00"},
        {"id": "C", "duration": 15, "release": "2027-01-12", "due": "2027-01-12"},
    ]
    lot = {"time": "2027-01-15T13:50", "quantity": 1, "expires": "2027-01-19"}
    lots = [lot, {"time": "2027-01-11", "quantity": 1, "expires": "2027-01-16"}]
    plan = opened(jobs=jobs, materials=[{"id": "m", "unit": "kg", "supplies": lots}])
    assert [(j.duration, j.release, j.due) for j in plan.problem.jobs] == [
        (7, 9, 16),
        (1, 0, -4),
        (1, 32, 64),
    ]
    assert [(s.time, s.expires) for s in plan.problem.materials[0].supplies] == [(160, 191), (0, 159)]
    write_plan(plan, tmp_path / "again.nrplan")
    saved = json.loads((tmp_path / "again.nrplan").read_text())
    assert (saved["clock"], saved["jobs"], saved["materials"][0]["supplies"]) == (CLOCK, jobs, lots)


def test_what_closed_time_does_to_entries_lots_and_downtime_is_told_and_harmless(opened):
    weekend, notices = {"time": "2027-01-16", "quantity": 5, "expires": "2027-01-17"}, []
    plan = opened(
        notices,
        jobs=[{"id": "A", "duration": 60, "uses": {"m": 1}}],
        materials=[{"id": "m", "unit": "kg", "supplies": [weekend]}],
        downtime=[{"start": "2027-01-16", "end": "2027-01-16"}],
        schedule=[{"job": "A", "start": "2027-01-18T07:00"}],
    )
    assert notices[0] == "Moved to the next working step: A to Tue 19 Jan 06:00."
    assert "m of Sat 16 Jan" in notices[1]
    (violation,) = check(plan.problem, plan.schedule).violations
    assert violation.message.startswith("A starts on Tue 19 Jan 06:00, but m is 1 kg short")
    assert solve(plan.problem).status == "infeasible"
    always_open = set_clock(plan, replace(plan.clock, week=None)).plan.problem
    assert always_open.materials[0].supplies[0].quantity == 5
    assert always_open.downtime[0].end - always_open.downtime[0].start == 96


def test_changing_the_calendar_moves_no_date(opened):
    jobs = [{"id": "A", "duration": 100, "release": "2027-01-16T09:07", "due": "2027-01-25"}]
    supplies = [{"time": "2027-01-12T23:30", "quantity": 1, "expires": "2027-01-17"}]
    plan = first = opened(jobs=jobs, materials=[{"id": "m", "supplies": supplies}])
    for seed in range(30):
        plan = set_clock(plan, random_clock(Random(seed))).plan
        assert plan.shop.jobs[0].due == date(2027, 1, 25)
    assert set_clock(plan, first.clock).plan == first


@pytest.mark.skipif(not hasattr(time, "tzset"), reason="needs a settable time zone")
def test_summer_time_shifts_nothing(monkeypatch):
    with monkeypatch.context() as zone:
        zone.setenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3")
        time.tzset()
        clock = Clock(datetime(2027, 3, 27, 6), 60)
        found = clock.step_from(datetime(2027, 3, 29, 6)), clock.start(20)
    time.tzset()
    assert found == (48, "Sun 28 Mar 02:00")


def test_all_errors_of_a_dated_file_come_at_once(opened):
    with pytest.raises(InvalidPlan) as refusal:
        opened(
            clock={
                "start": "2027-01-11T06:00+01:00",
                "step": 0,
                "week": {"mon": [["6:00", "25:00"]]},
                "closd": [],
            },
            jobs=[{"id": "A", "duration": 0, "due": "2027-02-30"}, {"id": "B", "duration": 5, "release": 3}],
            materials=[
                {"id": "m", "supplies": [{"time": "2027-01-12", "quantity": 1, "expires": "2027-01-11"}]}
            ],
        )
    for part in (
        'did you mean "closed"',
        "with no time zone",
        "step must be a whole number of minutes",
        '"25:00" is not a time of day',
        'job "A": due is "2027-02-30", and there is no such date',
        'job "A": duration must be more than 0 minutes',
        'job "B": release must be like "2027-01-25"',
        "before it arrives",
    ):
        assert part in str(refusal.value)
