"""Seeded generators of plans. All draws are uniform and whole."""

from dataclasses import replace
from itertools import accumulate, pairwise
from random import Random

from solvers import Break, ChangeoverTable, Crew, CrewChange, Entry, Job, Material, Objective, Problem, Supply

FIRST_SEED = 100  # lower seeds were used for tuning


def deliveries(seed, jobs, machines, materials, used_by_each, dates, objective=Objective.TOTAL_TARDINESS):
    """Each material's demand is split exactly over `dates` deliveries, the first at 0."""
    rng = Random(seed)
    durations = [rng.randint(1, 50) for _ in range(jobs)]
    span = sum(durations) // machines
    names = [f"R{number + 1}" for number in range(materials)]
    rows = [
        Job(
            f"J{number + 1}",
            duration,
            due=rng.randint(duration, span),
            weight=rng.randint(1, 10),
            uses={name: rng.randint(1, 20) for name in rng.sample(names, used_by_each)},
        )
        for number, duration in enumerate(durations)
    ]
    times = [0, *sorted(rng.sample(range(1, span), dates - 1))]
    stores = []
    for name in names:
        demand = sum(job.uses.get(name, 0) for job in rows)
        stores.append(Material(name, supplies=_split(rng, demand, times)))
    lanes = tuple(f"M{number + 1}" for number in range(machines))
    return Problem(tuple(rows), tuple(stores), lanes, objective=objective)


def expiring_lots(seed, jobs=60, hard=False):
    """One machine, equal durations and lots that do not overlap."""
    rng = Random(seed)
    duration = rng.randint(2, 4)
    time = rng.randint(0, 10)
    lots = []
    for _ in range(jobs // 3):
        lots.append(Supply(time, rng.randint(10, 100), time + rng.randint(10, 20)))
        time = lots[-1].expires + (
            rng.randint(1, duration - 1) if hard else rng.randint(duration, duration + 6)
        )
    draws = [rng.randint(1, 50) for _ in range(jobs)]
    factor = (0.9 if hard else 0.7) * sum(lot.quantity for lot in lots) / sum(draws)
    span = lots[-1].expires
    dues = (span // 4, 3 * span // 4) if hard else (0, span)
    rows = [
        Job(f"J{number + 1}", duration, due=rng.randint(*dues), uses={"R": max(1, round(draw * factor))})
        for number, draw in enumerate(draws)
    ]
    return Problem(
        tuple(rows), (Material("R", supplies=tuple(lots)),), objective=Objective.EARLINESS_TARDINESS
    )


def mixed(seed, jobs, objective):
    """Deliveries, with a tank that some jobs fill and others empty, and lots that expire."""
    problem = deliveries(seed, jobs, 3, 3, 1, 5, objective)
    rng = Random(seed)
    rows = list(problem.jobs)
    span = sum(job.duration for job in problem.jobs) // 3
    for first in range(0, jobs - 2, 3):
        filler, emptier, third = rows[first : first + 3]
        amount = rng.randint(2, 9)
        rows[first] = replace(filler, yields={"tank": amount})
        rows[first + 1] = replace(emptier, uses={**emptier.uses, "tank": amount})
        rows[first + 2] = replace(third, uses={**third.uses, "fresh": amount}, machines=("M1", "M2"))
    lot = sum(job.uses.get("fresh", 0) for job in rows) // 4
    lots = tuple(Supply(span * part // 5, lot, span * (part + 2) // 5) for part in range(6))
    extra = (Material("tank", 3, 15), Material("fresh", supplies=lots))
    return replace(problem, jobs=tuple(rows), materials=(*problem.materials, *extra))


def pins(problem):
    """For a `mixed` plan: every tenth pair that fills and empties the tank, spread along machine 3."""
    pairs = [problem.jobs[first : first + 2] for first in range(0, len(problem.jobs) - 2, 30)]
    span = sum(job.duration for job in problem.jobs) // 3
    entries = []
    for number, (filler, emptier) in enumerate(pairs):
        start = span * (number + 1) // (len(pairs) + 1)
        entries.append(Entry(filler.id, "M3", start, pinned=True))
        entries.append(Entry(emptier.id, "M3", start + filler.duration, pinned=True))
    return tuple(entries)


def inventory(seed, jobs):
    """As Davari et al. draw theirs, with the smallest stores."""
    rng = Random(seed)
    durations = [rng.randint(1, rng.choice([10, 100])) for _ in range(jobs)]
    capacity = rng.randint(10, 20)
    last_release = int(rng.choice([0.5, 1, 1.5, 2]) * sum(durations))
    while abs(sum(changes := [rng.choice([-1, 1]) * rng.randint(1, 10) for _ in durations])) > capacity:
        pass
    rows = [
        Job(
            f"J{n + 1}",
            duration,
            rng.randint(0, last_release),
            **{"uses" if change < 0 else "yields": {"R": abs(change)}},
        )
        for n, (duration, change) in enumerate(zip(durations, changes, strict=True))
    ]
    initial = rng.randint(max(0, -sum(changes)), min(capacity, capacity - sum(changes)))
    return Problem(tuple(rows), (Material("R", initial, capacity),))


def equal_uses(seed, jobs, dates, count=1):
    """Weighted completion time. Each unit uses 1, and the dates lie anywhere in the span."""
    problem = deliveries(seed, jobs, 1, 0, 0, 1, Objective.TOTAL_COMPLETION)
    rng = Random(seed)
    rows = tuple(replace(job, count=count, uses={"R": 1}) for job in problem.jobs)
    times = [0, *sorted(rng.sample(range(1, count * sum(job.duration for job in rows)), dates - 1))]
    return replace(problem, jobs=rows, materials=(Material("R", supplies=_split(rng, jobs * count, times)),))


def _split(rng, demand, times):
    shares = list(accumulate((rng.uniform(0.5, 1.5) for _ in times), initial=0))
    amounts = [b - a for a, b in pairwise(round(demand * share / shares[-1]) for share in shares)]
    return tuple(map(Supply, times, amounts))


def factory(seed, orders):
    """Orders of 2 to 6 operations, with speeds, waits, changeovers, a crew, one-shift machines and
    deliveries."""
    rng = Random(seed)
    centres = [
        [f"W{number + 1}{letter}" for letter in "abc"[: rng.randint(1, 3)]]
        for number in range(max(6, round(0.7 * orders**0.5)))
    ]
    machines = [machine for centre in centres for machine in centre]
    slowness = {machine: rng.choice([1, 1, 1.2, 1.5]) for machine in machines}
    changing, manned = (rng.sample(centres, len(centres) // 3) for _ in range(2))
    names = [f"R{number + 1}" for number in range(max(2, orders // 8))]
    families = [f"F{number + 1}" for number in range(8)]
    routes = []
    for order in (f"O{number + 1}" for number in range(orders)):
        family = rng.choice(families)
        route = []
        for centre in sorted(rng.sample(centres, rng.randint(2, 6)), key=centres.index):
            work = rng.randint(2, 12) * len(centre)
            route.append(
                Job(
                    f"{order}/{10 * len(route) + 10}",
                    order=order,
                    durations={machine: round(work * slowness[machine]) for machine in centre},
                    after={route[-1].id: rng.choice([0, 0, 0, 4, 16])} if route else {},
                    family=family if centre in changing else "",
                    crews={"operators": 1} if centre in manned else {},
                    uses={
                        name: rng.randint(1, 20)
                        for name in rng.sample(names, rng.randint(0, 1 + (not route)))
                    },
                )
            )
        routes.append(route)
    span = round(1.1 * sum(job.shortest_duration for route in routes for job in route) / len(machines))
    for route in routes:
        due = sum(job.shortest_duration for job in route) + rng.randint(0, span)
        route[-1] = replace(route[-1], due=due, weight=rng.randint(1, 10))
    jobs = [job for route in routes for job in route]
    stores = []
    for name in names:
        times = [0, *sorted(rng.sample(range(1, 4 + 3 * span // 4), 3))]
        stores.append(Material(name, supplies=_split(rng, sum(job.uses.get(name, 0) for job in jobs), times)))
    nights = range(32, 4 * span, 64)
    size = max(2, round(0.8 * sum(map(len, manned))))
    shifts = [
        CrewChange(night + day, size if day else -(-2 * size // 3)) for night in nights for day in (0, 32)
    ]
    return Problem(
        jobs,
        stores,
        machines,
        objective=Objective.TOTAL_TARDINESS,
        changeovers=[
            ChangeoverTable(
                centre, times={a: {b: rng.randint(1, 8) for b in families if a != b} for a in families}
            )
            for centre in changing
        ],
        crews=[Crew("operators", size, shifts)],
        breaks=[Break(centre[2], night, night + 32) for centre in centres if centre[2:] for night in nights],
    )


def dairy(seed, jobs):
    """Tanks and expiring lots, cut to fit a hidden schedule with no idle time. Also gives its length."""
    rng = Random(seed)
    machines = [f"M{number + 1}" for number in range(6)]
    span = 11 * jobs // len(machines)
    places = []
    for machine in machines:
        start = 0
        while start < span:
            places.append((start, duration := min(rng.randint(2, 20), span - start), machine))
            start += duration
    inflows = {f"tank {number + 1}": [] for number in range(4)}
    outflows = {tank: [] for tank in inflows}
    drawn = {f"fresh {number + 1}": [0] * (span // 100 + 1) for number in range(4)}
    rows = []
    for start, duration, machine in sorted(places):
        tank, fresh, amount = rng.choice(list(inflows)), rng.choice(list(drawn)), rng.randint(5, 20)
        level = _total_by(inflows[tank], start) - _total_by(outflows[tank], start)
        if level >= amount and rng.random() < level / 30:
            outflows[tank].append((start, amount))
            flows = {"uses": {tank: amount}}
        else:
            inflows[tank].append((start + duration, amount))
            drawn[fresh][start // 100] += amount
            flows = {"uses": {fresh: amount}, "yields": {tank: amount}}
        rows.append(Job("", duration, machines=sorted({machine, *rng.sample(machines, 2)}), **flows))
    rng.shuffle(rows)
    tanks = [
        Material(tank, 0, max(_total_by(flows, end) - _total_by(outflows[tank], end - 1) for end, _ in flows))
        for tank, flows in inflows.items()
    ]
    lots = [
        Material(
            name,
            supplies=[Supply(100 * at, round(1.15 * use), 100 * at + 200) for at, use in enumerate(uses)],
        )
        for name, uses in drawn.items()
    ]
    return Problem(
        [replace(job, id=f"J{at + 1}") for at, job in enumerate(rows)], tanks + lots, machines
    ), span


def _total_by(flows, step):
    return sum(amount for time, amount in flows if time <= step)
