"""Seeded shops in which stock matters: other ways to write a factory, and shops with every rule at once."""

from collections import Counter, defaultdict
from dataclasses import replace
from itertools import accumulate
from random import Random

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

_DAY = 48  # steps


def with_tank(problem):
    """The first operation of every fifth order fills it, and the last empties it. It holds all but one."""
    routes = _routes(problem)[::5]
    yields = {route[0].id: {"tank": 5} for route in routes}
    uses = {route[-1].id: {"tank": 5} for route in routes}
    return _with_flows(problem, uses, yields, [Material("tank", capacity=5 * len(routes) - 5)])


def with_lots(problem):
    """Every fifth order draws on lots that overlap, of which each would do for all."""
    uses = {route[0].id: {"fresh": 1} for route in _routes(problem)[::5]}
    end = sum(job.longest_duration for job in problem.jobs)
    lots = [Supply(time, len(uses), time + 400) for time in range(0, end, 200)]
    return _with_flows(problem, uses, {}, [Material("fresh", supplies=lots)])


def with_sub_assembly(problem):
    """Every fifth order makes one early on and uses one at its end."""
    routes = _routes(problem)[::5]
    yields = {route[0].id: {"bracket": 1} for route in routes}
    uses = {route[-1].id: {"bracket": 1} for route in routes}
    return _with_flows(problem, uses, yields, [Material("bracket")])


def without_last_waits(problem):
    """A part cannot say that it must cool."""
    last = {route[-1].id for route in _routes(problem)}
    jobs = [
        replace(job, after=dict.fromkeys(job.after, 0)) if job.id in last else job for job in problem.jobs
    ]
    return replace(problem, jobs=jobs)


def with_parts(problem, kinds=None):
    """Each order's last link becomes a part: its own, or one of so many `kinds` that the orders share."""
    routes = _routes(problem)
    parts = [f"part {number % (kinds or len(routes)) + 1}" for number in range(len(routes))]
    yields = {route[-2].id: {part: 1} for route, part in zip(routes, parts, strict=True)}
    uses = {route[-1].id: {part: 1} for route, part in zip(routes, parts, strict=True)}
    unlinked = replace(
        problem, jobs=[replace(job, after={}) if job.id in uses else job for job in problem.jobs]
    )
    return _with_flows(unlinked, uses, yields, list(map(Material, dict.fromkeys(parts))))


def _routes(problem):
    routes = defaultdict(list)
    for job in problem.jobs:
        routes[job.order].append(job)
    return list(routes.values())


def _with_flows(problem, uses, yields, materials):
    jobs = [
        replace(job, uses={**job.uses, **uses.get(job.id, {})}, yields=yields.get(job.id, {}))
        for job in problem.jobs
    ]
    return replace(problem, jobs=jobs, materials=(*problem.materials, *materials))


def planted(seed, operations):
    """A shop with every rule, cut to fit a hidden schedule in which nothing is late.

    It also gives that schedule. One entry in twenty is pinned, anywhere along its route.
    """
    rng = Random(seed)
    floor = _Floor(rng, operations)
    jobs = []
    while len(jobs) < operations:
        jobs += floor.add_order(f"O{len(jobs) + 1}", arrival=round(len(jobs) * 18 / len(floor.machines)))
    rng.shuffle(jobs)
    problem = Problem(
        jobs,
        floor.materials(),
        floor.machines,
        floor.downtime,
        Objective.TOTAL_TARDINESS,
        changeovers=floor.changeovers,
        crews=[floor.crew],
        breaks=floor.breaks,
    )
    return problem, tuple(replace(entry, pinned=rng.random() < 0.05) for entry in floor.entries)


class _Floor:
    """Plants one order after another, each unit at the end of a machine."""

    def __init__(self, rng, operations):
        self.rng = rng
        self.centres = [[f"W{at + 1}{letter}" for letter in "abc"[: rng.choice([2, 3])]] for at in range(7)]
        self.machines = [machine for centre in self.centres for machine in centre]
        days = range(0, 4 * operations + 10 * _DAY, _DAY)
        self.breaks = [Break(machine, day + 16, day + 18) for machine in self.machines for day in days]
        stops = [(rng.choice(self.machines), rng.randrange(operations)) for _ in range(3)]
        self.downtime = [Downtime(machine, start, start + rng.randint(4, 12)) for machine, start in stops]
        self.changeovers = [
            ChangeoverTable(
                centre, times={a: {b: rng.randint(0, 6) for b in "RGBYK" if a != b} for a in "RGBYK"}
            )
            for centre in rng.sample(self.centres, 3)
        ]
        size = round(0.6 * len(self.machines))
        shifts = [
            CrewChange(day + hour, n) for day in days for hour, n in ((32, size * 2 // 3), (_DAY, size))
        ]
        self.crew = Crew("operators", size, shifts)
        self.entries = []
        self._free = dict.fromkeys(self.machines, 0)
        self._family = {}
        self._busy = Counter()
        self._flows = defaultdict(Counter)  # by material, and by half step: what comes in, then what goes out

    def add_order(self, order, arrival):
        rng = self.rng
        count = rng.choice([1, 1, 1, 1, 1, 2, 3])
        family = rng.choice("RGBYK")
        centres = sorted(rng.sample(self.centres, rng.randint(2, 4)))
        uses = [{} for _ in centres]
        yields = [{} for _ in centres]
        for at, kind, kinds, share in ((0, "steel", 3, 0.5), (0, "fresh", 2, 0.5), (-1, "bought", 2, 0.5)):
            if rng.random() < share:
                uses[at][f"{kind} {rng.randint(1, kinds)}"] = rng.randint(2, 10)
        if rng.random() < 0.5:
            yields[-2] = {f"tank {rng.randint(1, 3)}": rng.randint(3, 10)}
            uses[-1] |= yields[-2]
        route = []
        end = arrival
        for at, centre in enumerate(centres):
            work = rng.randint(3, 13)
            job = Job(
                f"{order}/{at + 1}",
                release=max(0, arrival - rng.randint(0, 30)) * (not route and rng.random() < 0.35),
                count=count,
                uses=uses[at],
                yields=yields[at],
                after={route[-1].id: rng.choice([0, 0, 0, 1, 4, 8])} if route else {},
                order=order,
                durations={machine: round(work * rng.choice([1, 1, 1.25, 1.5])) for machine in centre},
                family=family,
                crews={"operators": 1} if rng.random() < 0.7 else {},
            )
            ready = end + sum(job.after.values())
            end = max(self._plant(job, ready) for _ in range(count))
            route.append(job)
        return [*route[:-1], replace(route[-1], due=end + rng.randint(0, 8), weight=rng.randint(1, 4))]

    def materials(self):
        return [self._material(name, flows) for name, flows in sorted(self._flows.items())]

    def _plant(self, job, ready):
        end, start, machine = min((*self._slot(job, machine, ready), machine) for machine in job.durations)
        self.entries.append(Entry(job.id, machine, start))
        self._free[machine] = end
        self._family[machine] = job.family
        self._busy.update(filter(_is_open, range(start, end)) if job.crews else ())
        for name, quantity in job.uses.items():
            self._flows[name][2 * start + 1] -= quantity
        for name, quantity in job.yields.items():
            self._flows[name][2 * end] += quantity
        return end

    def _slot(self, job, machine, ready):
        """Its end and start."""
        down = {
            step for each in self.downtime if each.machine == machine for step in range(each.start, each.end)
        }
        times = next((table.times for table in self.changeovers if machine in table.machines), {})
        changeover = times.get(self._family.get(machine), {}).get(job.family, 0)
        start = max(ready, _after(self._free[machine], changeover, down))
        while True:
            steps = range(start, _after(start, job.durations[machine]))
            is_staffed = not job.crews or all(self._busy[step] < self._size_at(step) for step in steps)
            if _is_open(start) and is_staffed and down.isdisjoint(steps):
                return steps.stop, start
            start += 1

    def _size_at(self, step):
        return self.crew.size if step % _DAY < 32 else self.crew.changes[0].size

    def _material(self, name, flows):
        def used(first, end):
            return -sum(quantity for time, quantity in flows.items() if first <= time // 2 < end)

        last = max(flows) // 2 + 1
        if name.startswith("tank"):
            return Material(name, capacity=max(accumulate(flows[time] for time in sorted(flows))))
        if name.startswith("steel"):
            return Material(name, supplies=[Supply(at, used(at, at + 160)) for at in range(0, last, 160)])
        if name.startswith("bought"):
            return Material(name, used(0, last // 3), lead_time=last // 3)
        lots = [Supply(at, round(1.2 * used(at, at + _DAY)), at + 2 * _DAY) for at in range(0, last, _DAY)]
        return Material(name, supplies=lots)


def _is_open(step):
    return step % _DAY not in (16, 17)


def _after(step, work, down=()):
    while work:
        work -= _is_open(step) and step not in down
        step += 1
    return step
