"""Small seeded problems that mix every feature of the model."""

from dataclasses import replace
from datetime import date, datetime
from decimal import Decimal
from random import Random

from nrgui.core.clock.clock import Clock
from solvers import (
    Break,
    ChangeoverTable,
    Crew,
    CrewChange,
    Downtime,
    Entry,
    Job,
    Material,
    Objective,
    Problem,
    Supply,
)
from solvers.model.links import without_held_jobs


def random_problem(rng, units=4):
    machines = ("M1", "M2", "M3")[: rng.choice([1, 1, 2, 2, 3])]
    portion = rng.choice([1, 1, Decimal("0.1"), Decimal("0.25")])
    materials = [_material(rng, name, portion) for name in "AB"[: rng.choice([0, 1, 1, 1, 2, 2])]]
    keeping = [material for material in materials if all(s.expires is None for s in material.supplies)]
    jobs = []
    while units:
        count = min(units, rng.choice([1, 1, 1, 2, 3]))
        units -= count
        jobs.append(
            Job(
                f"J{len(jobs)}",
                rng.randint(1, 4),
                release=rng.choice([0, 0, rng.randint(0, 6)]),
                due=rng.choice([None, *[rng.randint(-2, 12)] * 5]),
                weight=rng.choice([0, 1, 1, 2, 3, Decimal("1.5")]),
                count=count,
                machines=tuple(rng.sample(machines, rng.randint(1, len(machines)))) * (rng.random() < 0.3),
                uses={m.id: rng.randint(0, 4) * portion for m in materials if rng.random() < 0.7},
                yields={m.id: rng.randint(0, 4) * portion for m in keeping if rng.random() < 0.3},
            )
        )
    stops = [(rng.choice(machines), rng.randint(0, 8)) for _ in range(rng.choice([0, 0, 1, 2]))]
    return Problem(
        tuple(jobs),
        tuple(materials),
        machines,
        tuple(Downtime(machine, start, start + rng.randint(1, 3)) for machine, start in stops),
        rng.choice(list(Objective)),
        frozen_until=rng.choice([0, 0, 0, 2]),
    )


def random_shop(rng, units=4):
    """With routings, speeds, changeovers, crews and breaks as well, in any mixture."""
    problem = random_problem(rng, units)
    machines, names = problem.machines, [job.id for job in problem.jobs]
    has = {rule: rng.random() < 0.6 for rule in ("after", "durations", "changeovers", "crews", "breaks")}
    times = rng.sample(range(10), rng.randint(0, 2))
    crew = Crew(
        "fitters", rng.randint(1, 2), tuple(CrewChange(time, rng.choice([0, 1, 2, 2])) for time in times)
    )
    rng.shuffle(names)

    def routed(job):
        earlier = names[: names.index(job.id)] if has["after"] else []
        speeds = {name: rng.randint(1, 4) for name in job.machines or machines}
        if has["durations"] and rng.random() < 0.7:
            job = replace(job, duration=0, machines=(), durations=speeds)
        return replace(
            job,
            after={name: rng.choice([0, 0, 1, 3]) for name in earlier if rng.random() < 0.45},
            family=rng.choice(["", "a", "a", "b", "c"]) if has["changeovers"] else "",
            crews={"fitters": rng.randint(0, crew.size)} if has["crews"] and rng.random() < 0.8 else {},
            hold=rng.random() < 0.03,
        )

    def stocked(material):
        is_bought = material.capacity is None and rng.random() < 0.3
        return replace(material, lead_time=rng.randint(0, 9)) if is_bought else material

    pairs = {a: {b: rng.choice([0, 1, 2, 4]) for b in "abc" if rng.random() < 0.5} for a in "abc"}
    table = ChangeoverTable(rng.choice([(), machines[:1]]), rng.randint(0, 2), pairs)
    pauses = [(rng.choice(machines), rng.randint(0, 10)) for _ in range(rng.randint(1, 3) * has["breaks"])]
    return replace(
        problem,
        jobs=tuple(map(routed, problem.jobs)),
        materials=tuple(map(stocked, problem.materials)),
        crews=(crew,) * has["crews"],
        changeovers=(table,) * has["changeovers"],
        set_up_for={
            name: rng.choice("abc") for name in machines if has["changeovers"] and rng.random() < 0.5
        },
        breaks=tuple(Break(machine, start, start + rng.randint(1, 3)) for machine, start in pauses),
    )


def _material(rng, name, portion):
    kind = rng.choice(["plain", "tank", "expiring"])
    supplies = []
    for _ in range(rng.randint(0 if kind == "tank" else 1, 3)):
        time = rng.randint(0, 9)
        expires = time + rng.randint(0, 6) if kind == "expiring" and rng.random() < 0.8 else None
        supplies.append(Supply(time, rng.randint(0, 4 if kind == "tank" else 8) * portion, expires))
    capacity = rng.randint(4, 9) * portion if kind == "tank" else None
    return Material(name, rng.randint(0, 5) * portion, capacity, tuple(supplies))


def random_schedule(rng, problem, complete=0.8, last_start=14):
    """Usually broken in several ways."""
    entries = []
    for job in without_held_jobs(problem).jobs:
        left = job.count
        while left and rng.random() < complete:
            count = rng.randint(1, left)
            left -= count
            start = rng.randint(0, last_start)
            entries.append(Entry(job.id, rng.choice(problem.machines), start, count, rng.random() < 0.2))
    rng.shuffle(entries)
    return tuple(entries)


def random_pins(rng, problem):
    chosen = random_schedule(rng, problem, complete=0.15, last_start=8)
    return tuple(Entry(entry.job, entry.machine, entry.start, entry.count, True) for entry in chosen)


def random_clock(rng):
    """Shifts may overlap, run through the night, and be no multiple of the step."""
    times = [0, 6 * 60, 8 * 60 + 30, 14 * 60, 22 * 60, 24 * 60]
    days = [
        tuple((rng.choice(times[:-1]), rng.choice(times)) for _ in range(rng.randint(0, 2))) for _ in range(7)
    ]
    week = rng.choice([None, (((480, 960),),) * 5 + ((), ()), *[tuple(days) if any(days) else None] * 3])
    closed = tuple(sorted({date(2027, 1, rng.randint(9, 20)) for _ in range(rng.randint(0, 3))}))
    start = datetime(2027, 1, rng.randint(10, 16), rng.choice([0, 6, 7, 23]), rng.choice([0, 0, 20]))
    return Clock(start, rng.choice([15, 50, 60, 480, 1440]), week, closed)


def hard_problem():
    """Quick to improve, and far too hard to prove."""
    rng = Random(1)
    jobs = [
        Job(f"J{n}", rng.randint(5, 90), due=rng.randint(0, 1500), weight=rng.randint(1, 9))
        for n in range(90)
    ]
    return Problem(jobs, machines=["M1", "M2"], objective=Objective.TOTAL_TARDINESS)
