"""Own hours and waits, held against a naive reading of the calendar: minute by minute, on the wall."""

from dataclasses import replace
from datetime import date, datetime, timedelta
from random import Random

import numpy as np
import pytest

from nrgui.core.clock.clock import Clock
from nrgui.core.clock.hours import Hours, named_hours
from nrgui.core.expansion.expansion import expand
from nrgui.core.shop import ChangeoverTimes, Item, Machine, Shop, Staffing, Task
from solvers import Crew, Entry, Job, Problem, check, solve
from solvers.model.problem import Objective

MONDAY = datetime(2027, 1, 11, 6)
TICK = timedelta(minutes=10)  # every time below is a multiple of it


def weekdays(opens, closes):
    return (((opens * 60, closes * 60),),) * 5 + ((), ())


DAYS, LATES, NIGHTS = weekdays(6, 14), weekdays(14, 22), weekdays(22, 6)
ODD = (((510, 960),), (), ((420, 700), (760, 1000)), ((510, 960),), (), ((480, 720),), ())


def is_open(clock, own, moment):
    hours = own or Hours()
    week = hours.week or clock.week
    if moment.date() in (*clock.closed, *hours.closed):
        return False
    minute, day = moment.hour * 60 + moment.minute, moment.weekday()
    today = any(opens <= minute and (minute < closes or closes <= opens) for opens, closes in week[day])
    return today or any(closes <= opens and minute < closes for opens, closes in week[day - 1])


def ticks(start, end):
    return [start + TICK * count for count in range((end - start) // TICK)]


def random_dated_shop(rng):
    machines = ("M1", "M2")

    def hours():
        closed = tuple(date(2027, 1, day) for day in rng.sample(range(11, 16), rng.randint(0, 1)))
        return Hours(rng.choice([None, DAYS, LATES, NIGHTS, ODD]), closed)

    own = named_hours({name: hours() for name in machines})
    crew_hours = named_hours({"fitters": Hours(rng.choice([None, weekdays(0, 24), weekdays(2, 23)]))})
    clock = Clock(MONDAY, rng.choice([30, 60, 50]), rng.choice([DAYS, weekdays(6, 22)]), (), own, crew_hours)
    clock = clock.for_machines(machines)
    minutes = {}
    jobs = []
    for name in "ABC":
        after = {job.id: rng.choice([0, 90, 600, 1500]) for job in jobs if rng.random() < 0.5}
        minutes[name] = rng.choice([30, 100, 240]), after
        crews = {"fitters": rng.randint(0, 1)}
        jobs.append(Task(name, minutes[name][0], after=after, family=rng.choice("ab"), crews=crews))
    problem = expand(
        Shop(
            clock,
            machines=tuple(map(Machine, machines)),
            changeovers=(ChangeoverTimes(default=40),),
            crews=(Staffing("fitters", 1),),
            jobs=tuple(jobs),
        )
    )
    return problem, minutes


def assert_it_can_be_run(problem, minutes, schedule, seed):
    clock = problem.clock
    placed = check(problem, schedule).placement
    spans = {
        entry.job: (entry.machine, clock.begins(entry.start), clock.ends(int(end)))
        for entry, end in zip(schedule, placed.end, strict=True)
    }

    def open_ticks(machine, start, end):
        return [each for each in ticks(start, end) if is_open(clock, dict(clock.machines).get(machine), each)]

    for job in problem.jobs:
        machine, start, end = spans[job.id]
        duration, waits = minutes[job.id]
        working = open_ticks(machine, start, end)
        assert working[0] == start, seed
        if job.crews["fitters"] and (crew_hours := dict(clock.crews).get("fitters")):
            working = [each for each in working if is_open(clock, crew_hours, each)]
        assert len(working) * TICK >= timedelta(minutes=duration), seed
        for name, wait in waits.items():
            assert start >= spans[name][2] + timedelta(minutes=wait), seed
        for other in problem.jobs:
            other_machine, other_start, other_end = spans[other.id]
            if other is not job and other_machine == machine and other_start <= start:
                between = len(open_ticks(machine, other_end, start)) * TICK
                assert other_end <= start, seed
                assert between >= timedelta(minutes=40 * (other.family != job.family)), seed


def test_every_schedule_that_is_found_or_accepted_can_be_run_on_the_wall():
    accepted = 0
    for seed in range(24):
        rng = Random(seed)
        problem, minutes = random_dated_shop(rng)
        results = [solve(problem, method=method, time_limit=20) for method in ("cp", "auto", "rule")]
        assert [(each.status, each.objective) for each in results[:2]] == [
            ("optimal", results[0].objective)
        ] * 2
        for result in results:
            assert not result.faults, (seed, result.message)
            assert_it_can_be_run(problem, minutes, result.schedule, seed)
        for _ in range(30):
            moved = list(results[0].schedule)
            at = rng.randrange(len(moved))
            start = max(0, moved[at].start + rng.randint(-8, 8))
            moved[at] = replace(moved[at], machine=rng.choice(problem.machines), start=start)
            if (verdict := check(problem, moved)).feasible:
                assert verdict.objective >= results[0].objective, seed
                assert_it_can_be_run(problem, minutes, moved, seed)
                accepted += 1
    assert accepted > 60


@pytest.mark.parametrize(
    ("hours", "may_start"),
    [(1, datetime(2027, 1, 12, 6)), (16, datetime(2027, 1, 12, 6)), (17, datetime(2027, 1, 12, 7))],
)
def test_paint_dries_at_night_too(hours, may_start):
    clock = Clock(MONDAY, 60, DAYS)
    jobs = (Task("paint", 8 * 60), Task("pack", 60, after={"paint": 60 * hours}))
    for method in ("cp", "mip", "rule"):
        schedule = solve(expand(Shop(clock, jobs=jobs)), method=method).schedule
        assert [clock.begins(entry.start) for entry in schedule if entry.job == "pack"] == [may_start]


def test_a_job_pauses_while_its_own_machine_is_closed():
    clock = Clock(MONDAY, 60, weekdays(6, 22), machines=named_hours({"Saw": Hours(DAYS)}))
    job = Job("cut", 10, due=clock.steps_by(datetime(2027, 1, 12, 7)))
    problem = Problem((job,), machines=("Saw", "Booth"), objective=Objective.TOTAL_TARDINESS, clock=clock)
    assert [check(problem, [Entry("cut", name, 0)]).objective for name in problem.machines] == [1, 0]
    assert [each.kind for each in check(problem, [Entry("cut", "Saw", 9)]).violations] == ["break"]


def test_a_lead_time_is_days_on_the_wall():
    clock = Clock(MONDAY, 60, DAYS)
    steel = Item("steel", lead_time=5)
    problem = expand(Shop(clock, materials=(steel,), jobs=(Task("cut", 60, uses={"steel": 1}),)))
    assert clock.begins(solve(problem).schedule[0].start) == datetime(2027, 1, 18, 6)


def test_the_calendar_repeats_as_the_horizon_assumes():
    for seed in range(40):
        clock = random_dated_shop(Random(seed))[0].clock
        start, steps = clock.cycle
        first = np.arange(start, start + steps)
        for spans in (clock.breaks_of("M1"), clock.breaks_of("M2"), clock.time_off_of("fitters")):
            is_off = [np.searchsorted(spans.ravel(), each, "right") % 2 for each in (first, first + steps)]
            assert np.array_equal(*is_off), seed
        assert (clock.begins(start + steps) - clock.begins(start)) % timedelta(weeks=1) == timedelta(), seed


def test_a_crew_that_is_never_there_while_its_machine_is_open_is_proved_to_leave_no_schedule():
    own = {"machines": named_hours({"Saw": Hours(DAYS)}), "crews": named_hours({"sawyers": Hours(LATES)})}
    clock = Clock(MONDAY, 60, weekdays(6, 22), **own)
    job = Job("cut", 1, machines=("Saw",), crews={"sawyers": 1})
    crews = (Crew("sawyers", 1),)
    problem = Problem((job,), machines=("Saw", "Booth"), crews=crews, clock=clock)
    assert [solve(problem, method=name).status for name in ("auto", "cp", "mip")] == ["infeasible"] * 3
