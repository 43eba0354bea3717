"""Seeded plans close to those on which CP-SAT has given false proofs."""

from dataclasses import replace

from solvers import Break, ChangeoverTable, Crew, Downtime, Entry, Job, Material, Objective, Problem, Supply


def close_to_two_speeds(rng):
    """A problem and its pins, with lengths that depend on the machine. Most figures stay the original's."""

    def near(figure, least=0):
        return figure if rng.random() < 0.7 else max(least, figure + rng.randint(-3, 3))

    def seldom():
        return rng.random() < 0.15

    first = Job("A", durations={"M1": near(4, 1), "M2": near(2, 1)}, due=near(12))
    second = Job(
        "B",
        durations={"M1": near(3, 1), "M2": near(4, 1)},
        due=near(16),
        count=rng.choice([1, 2, 2, 2, 2, 3]),
        after={} if seldom() else {"A": near(0)},
        family="x",
    )
    pause = near(5)
    breaks = [Break(machine, pause, pause + near(2, 1)) for machine in ("M1", "M2")[: rng.randint(1, 2)]]
    problem = Problem(
        (),
        machines=("M1", "M2"),
        objective=rng.choice([Objective.MAKESPAN] * 4 + list(Objective)),
        changeovers=() if seldom() else (ChangeoverTable(("M1", "M2"), near(6)),),
        breaks=() if seldom() else tuple(breaks),
        downtime=(Downtime("M2", stop := near(15), stop + 1),) if seldom() else (),
    )
    if rng.random() < 0.5:
        first = replace(first, release=near(10))
    else:
        first = replace(first, uses={"R": 2})
        resin = Material("R", supplies=(Supply(near(9), 1), Supply(near(10), 1)))
        problem = replace(problem, materials=(resin,))
    if seldom():
        second = replace(second, crews={"fitters": 1})
        problem = replace(problem, crews=(Crew("fitters", rng.randint(1, 2)),))
    jobs = rng.sample([first, second], 2)
    if rng.random() < 0.4:
        return replace(problem, jobs=tuple(jobs)), ()
    last = Job("Z", 1, machines=("M3",), after={"B": 0})
    problem = replace(problem, jobs=(*jobs, last), machines=("M1", "M2", "M3"))
    return problem, (Entry("Z", "M3", near(18), pinned=True),)


def close_to_a_full_tank(rng):
    """A problem and no pins. Jobs fill and empty tanks with little room, so that often not all can run."""
    tanks = [
        Material(
            name,
            rng.randint(0, 2),
            rng.randint(4, 7),
            tuple(Supply(rng.randint(0, 5), rng.randint(1, 3)) for _ in range(rng.randint(0, 3))),
        )
        for name in "AB"[: rng.choice([1, 1, 2])]
    ]

    def amounts():
        return {tank.id: rng.randint(1, 4) for tank in tanks if rng.random() < 0.6}

    jobs = [
        Job(f"J{n}", rng.randint(1, 4), count=rng.choice([1, 1, 1, 2]), uses=amounts(), yields=amounts())
        for n in range(rng.randint(2, 3))
    ]
    machines = ("M1", "M2")[: rng.randint(1, 2)]
    return Problem(tuple(jobs), tuple(tanks), machines, frozen_until=rng.choice([0, 2])), ()
