"""The model, step by step and as naively as possible. It shares only its rows with the engine."""

from collections import Counter
from dataclasses import fields, is_dataclass, replace
from functools import cache
from itertools import count, product
from math import inf

from solvers import Supply

AMOUNTS = {"weight", "count", "uses", "yields", "initial", "capacity", "quantity", "size"}


def in_effect(problem):
    """Without its held jobs, and with what is bought as a last supply."""
    held = {job.id for job in problem.jobs if job.hold}
    for _ in problem.jobs:
        held |= {job.id for job in problem.jobs if held & set(job.after)}
    jobs = [job for job in problem.jobs if job.id not in held]
    materials = []
    for material in problem.materials:
        lack = sum(
            job.count * (job.uses.get(material.id, 0) - job.yields.get(material.id, 0)) for job in jobs
        )
        lack -= material.initial + sum(each.quantity for each in material.supplies if each.expires is None)
        bought = [Supply(material.lead_time, lack)] if material.lead_time is not None and lack > 0 else []
        materials.append(replace(material, supplies=[*material.supplies, *bought], lead_time=None))
    return replace(problem, jobs=jobs, materials=materials)


def is_in(rows, machine, step):
    return any(row.machine == machine and row.start <= step < row.end for row in rows)


def end_of(problem, job, machine, start):
    left = job.durations.get(machine, max(job.durations.values())) if job.durations else job.duration
    while left:
        left -= not is_in(problem.breaks, machine, start)
        start += 1
    return start


def units_of(problem, schedule):
    jobs = {job.id: job for job in in_effect(problem).jobs}
    for entry in (entry for entry in schedule if entry.job in jobs):
        start = entry.start
        for _ in range(entry.count):
            end = end_of(problem, jobs[entry.job], entry.machine, start)
            yield jobs[entry.job], entry, start, end
            start = next(step for step in count(end) if not is_in(problem.breaks, entry.machine, step))


def changeover(problem, machine, before, after):
    """`before` is a job, or None at the start."""
    family = before.family if before else problem.set_up_for.get(machine)
    for table in problem.changeovers:
        if machine in (table.machines or problem.machines) and family is not None and before is not after:
            return table.times.get(family, {}).get(after.family, table.default * (family != after.family))
    return 0


def crew_size(crew, step):
    return max([(-1, crew.size), *((each.time, each.size) for each in crew.changes if each.time <= step)])[1]


def unit_cost(objective, job, end):
    """None for a unit that the objective skips."""
    if objective == "makespan":
        return end
    if objective == "total_completion":
        return job.weight * end
    if job.due is None:
        return None
    return {
        "max_lateness": end - job.due,
        "total_tardiness": job.weight * max(0, end - job.due),
        "tardy_jobs": job.weight * (end > job.due),
        "earliness_tardiness": job.weight * abs(end - job.due),
    }[objective]


def combine(objective, costs):
    costs = [cost for cost in costs if cost is not None]
    if not costs:
        return None
    return max(costs) if objective in ("makespan", "max_lateness") else sum(costs)


def value(problem, schedule):
    costs = (unit_cost(problem.objective, job, end) for job, _, _, end in units_of(problem, schedule))
    return combine(problem.objective, costs) or 0


def stock_step(material, shelf, step, made, used):
    """`shelf` is (lots, debt). Returns the next shelf, the peak, the level and the waste."""
    lots, debt = Counter(dict(shelf[0])), shelf[1]
    lots[inf] += made + (material.initial if step == 0 else 0)
    for supply in material.supplies:
        if supply.time == step:
            lots[inf if supply.expires is None else supply.expires] += supply.quantity
    peak = sum(lots.values()) - debt
    debt += used
    for expires in sorted(lots):
        taken = min(lots[expires], debt)
        lots[expires] -= taken
        debt -= taken
    level, waste = sum(lots.values()) - debt, lots.pop(step, 0)
    return (tuple(sorted((+lots).items())), debt), peak, level, waste


def stock_history(problem, schedule, material, steps=60):
    """What is bought must be among the material's supplies."""
    units, shelf, history = list(units_of(problem, schedule)), ((), 0), []
    for step in range(steps):
        made = sum(job.yields.get(material.id, 0) for job, _, _, end in units if end == step)
        used = sum(job.uses.get(material.id, 0) for job, _, start, _ in units if start == step)
        shelf, *row = stock_step(material, shelf, step, made, used)
        history.append(tuple(row))
    return history


def first_troubles(problem, schedule):
    """The first step of each (kind, material) of violation."""
    problem, busy = in_effect(problem), Counter()
    units = list(units_of(problem, schedule))
    found = [*shop_troubles(problem, units)]
    for job, entry, start, end in units:
        busy.update((entry.machine, step) for step in range(start, end))
        rules = {
            "release": start < job.release,
            "frozen": start < problem.frozen_until and not entry.pinned,
            "machine": entry.machine not in (job.durations or job.machines or problem.machines),
            "break": is_in(problem.breaks, entry.machine, start),
        }
        found += [(kind, None, start) for kind, broken in rules.items() if broken]
    found += [("overlap", None, step) for (_, step), units in busy.items() if units > 1]
    for stop in problem.downtime:
        found += [
            ("downtime", None, step) for step in range(stop.start, stop.end) if busy[stop.machine, step]
        ]
    for material in problem.materials:
        for step, (peak, level, _) in enumerate(stock_history(problem, schedule, material, 90)):
            found += [("shortage", material.id, step)] * (level < 0)
            found += [("overflow", material.id, step)] * (
                material.capacity is not None and peak > material.capacity
            )
    if len(units) < sum(job.count for job in problem.jobs):
        found.append(("unplanned", None, None))
    return {(kind, material): step for kind, material, step in sorted(found, key=lambda row: -(row[2] or 0))}


def shop_troubles(problem, units):
    for job, _, start, _ in units:
        for other, _, _, end in units:
            if other.id in job.after and start < end + job.after[other.id]:
                yield "precedence", None, start
    for machine in problem.machines:
        before, free = None, 0
        here = [unit for unit in units if unit[1].machine == machine]
        for job, _, start, end in sorted(here, key=lambda unit: unit[2]):
            steps = sum(
                not is_in([*problem.breaks, *problem.downtime], machine, t) for t in range(free, start)
            )
            if free <= start and steps < changeover(problem, machine, before, job):
                yield "changeover", None, start
            before, free = job, end
    for crew in problem.crews:
        needed = Counter()
        for job, entry, start, end in units:
            working = (step for step in range(start, end) if not is_in(problem.breaks, entry.machine, step))
            needed.update(dict.fromkeys(working, job.crews.get(crew.id, 0)))
        yield from (("crew", None, step) for step in needed if needed[step] > crew_size(crew, step))


def last_date(rows):
    """The largest whole number in these rows, in any field but the amounts. So a new field counts."""
    if isinstance(rows, dict):
        return last_date(list(rows.values()))
    if isinstance(rows, list | tuple):
        return max(map(last_date, rows), default=0)
    if is_dataclass(rows):
        return last_date([getattr(rows, each.name) for each in fields(rows) if each.name not in AMOUNTS])
    return rows if isinstance(rows, int) else 0


def optimum(problem, pins=()):
    """The least value of any schedule, or None: at each step, every machine tries every job, and idling.

    It takes no horizon. Past the last date each step is like the next, and no cost falls with time. So a
    state that was reached earlier, at no more cost, need not be followed again, and the states run out.
    """
    curable = ("shortage", "overflow", "unplanned", "changeover")
    if any(kind not in curable for kind, _ in first_troubles(problem, pins)):
        return None
    problem = in_effect(problem)
    pins = [pin for pin in pins if pin.job in {job.id for job in problem.jobs}]
    shop = Shop(problem, pins)
    uneventful_from = 1 + max([last_date(problem), *(end for *_, end in shop.pinned)])
    states, seen, finished = {shop.first_state(): shop.pinned_cost()}, {}, []
    for step in count():
        if step >= uneventful_from:
            states = {state: cost for state, cost in states.items() if cost < seen.get(state, inf)}
            seen |= states
            finished += [cost for state, cost in states.items() if shop.is_finished(state)]
        if not states:
            break
        following = {}
        for state, cost in states.items():
            for next_state, costs in shop.steps_from(step, state):
                next_cost = combine(problem.objective, [cost, *costs])
                following[next_state] = min(next_cost, following.get(next_state, inf))
        states = following
    if not finished:
        return None
    return 0 if min(finished) == -inf else min(finished)


class Shop:
    """A state has the units left of each job, each machine's job with its steps to go, the shelves, each
    machine's last job with the steps that it has had to change over, and the steps since each predecessor
    ended."""

    def __init__(self, problem, pins):
        self.problem, self.pins, self.jobs = problem, pins, problem.jobs
        self.index = {job.id: index for index, job in enumerate(self.jobs)}
        self.pinned = [
            (self.index[job.id], pin.machine, *span) for job, pin, *span in units_of(problem, pins)
        ]
        self.blocked = {(s.machine, step) for s in problem.downtime for step in range(s.start, s.end)}
        self.blocked |= {
            (machine, step) for _, machine, start, end in self.pinned for step in range(start, end)
        }
        self.longest_wait = [
            max([0, *(each.after.get(job.id, 0) for each in self.jobs)]) for job in self.jobs
        ]
        self.longest_changeover = {
            machine: max(changeover(problem, machine, a, b) for a in (None, *self.jobs) for b in self.jobs)
            for machine in problem.machines
            if self.jobs
        }
        self.shelf_after = cache(lambda index, *rest: stock_step(problem.materials[index], *rest))
        for name in ("may_start", "has_crews", "next_set_up", "next_shelves", "changeover", "cost"):
            setattr(self, name, cache(getattr(self, name)))
        self.is_in = cache(lambda kind, machine, step: is_in(getattr(problem, kind), machine, step))

    def first_state(self):
        left = tuple(
            job.count - sum(pin.count for pin in self.pins if pin.job == job.id) for job in self.jobs
        )
        machines = len(self.problem.machines)
        shelves = (((), 0),) * len(self.problem.materials)
        return left, (None,) * machines, shelves, ((None, 0),) * machines, (0,) * len(self.jobs)

    def pinned_cost(self):
        objective = self.problem.objective
        nothing = -inf if objective in ("makespan", "max_lateness") else 0
        return combine(
            objective, [nothing, *(unit_cost(objective, self.jobs[job], end) for job, *_, end in self.pinned)]
        )

    def is_finished(self, state):
        return not any(state[0]) and not any(state[1])

    def may_start(self, machine, step):
        """Each job that may, with its end."""
        ends = {index: end_of(self.problem, job, machine, step) for index, job in enumerate(self.jobs)}
        return {
            index: ends[index]
            for index, job in enumerate(self.jobs)
            if machine in (job.durations or job.machines or self.problem.machines)
            and step >= max(job.release, self.problem.frozen_until)
            and not self.is_in("breaks", machine, step)
            and not any((machine, each) in self.blocked for each in range(step, ends[index]))
        }

    def changeover(self, machine, last, job):
        return changeover(self.problem, machine, None if last is None else self.jobs[last], self.jobs[job])

    def cost(self, job, end):
        return unit_cost(self.problem.objective, self.jobs[job], end)

    def steps_from(self, step, state):
        """Each state that can follow, with the costs of the units that start."""
        jobs, machines = self.jobs, self.problem.machines
        left, running, shelves, set_ups, ages = state
        ending = [run[0] for run in running if run and not run[1]]
        ending += [job for job, _, _, end in self.pinned if end == step]
        running = [(run[0], run[1] - 1) if run and run[1] else None for run in running]
        pinned = {machine: (job, start) for job, machine, start, end in self.pinned if start <= step < end}
        unfinished = {job for job, units in enumerate(left) if units} | {run[0] for run in running if run}
        unfinished |= {job for job, _, _, end in self.pinned if end > step}

        def is_ready(job, machine, set_up):
            last, steps = set_up
            return steps >= self.changeover(machine, last, job) and all(
                self.index[name] not in unfinished and ages[self.index[name]] >= wait
                for name, wait in jobs[job].after.items()
            )

        pinned_starts, choices = [], []
        for machine, run, set_up in zip(machines, running, set_ups, strict=True):
            if machine in pinned and pinned[machine][1] == step:
                if not is_ready(pinned[machine][0], machine, set_up):
                    return
                pinned_starts.append(pinned[machine][0])
            possible = () if run else self.may_start(machine, step)
            choices.append([None, *(job for job in possible if left[job] and is_ready(job, machine, set_up))])
        now_ages = tuple(
            0 if job in unfinished else min(age + 1, self.longest_wait[job]) for job, age in enumerate(ages)
        )
        for picks in product(*choices):
            now_left = tuple(units - picks.count(index) for index, units in enumerate(left))
            if min(now_left, default=0) < 0:
                continue
            started = [
                (pick, self.may_start(m, step)[pick])
                for m, pick in zip(machines, picks, strict=True)
                if pick is not None
            ]
            starting = (*(job for job, _ in started), *pinned_starts)
            if (now_shelves := self.next_shelves(step, shelves, tuple(ending), starting)) is None:
                continue
            now_running = tuple(
                run if pick is None else (pick, self.may_start(machine, step)[pick] - step - 1)
                for machine, pick, run in zip(machines, picks, running, strict=True)
            )
            holders = [
                (run or pinned.get(m, [None]))[0] for m, run in zip(machines, now_running, strict=True)
            ]
            if self.has_crews(step, tuple(holders)):
                now_set_ups = tuple(map(self.next_set_up, [step] * len(machines), machines, holders, set_ups))
                costs = [self.cost(job, end) for job, end in started]
                yield (now_left, now_running, now_shelves, now_set_ups, now_ages), costs

    def has_crews(self, step, holders):
        pairs = zip(self.problem.machines, holders, strict=True)
        working = [
            self.jobs[job] for m, job in pairs if job is not None and not self.is_in("breaks", m, step)
        ]
        return all(
            sum(job.crews.get(crew.id, 0) for job in working) <= crew_size(crew, step)
            for crew in self.problem.crews
        )

    def next_set_up(self, step, machine, holder, set_up):
        if not self.longest_changeover.get(machine):
            return set_up
        if holder is not None:
            return holder, 0
        is_stopped = self.is_in("breaks", machine, step) or self.is_in("downtime", machine, step)
        return set_up[0], min(set_up[1] + (not is_stopped), self.longest_changeover[machine])

    def next_shelves(self, step, shelves, ending, starting):
        result = []
        for index, (material, shelf) in enumerate(zip(self.problem.materials, shelves, strict=True)):
            made = sum(self.jobs[job].yields.get(material.id, 0) for job in ending)
            used = sum(self.jobs[job].uses.get(material.id, 0) for job in starting)
            shelf, peak, level, _ = self.shelf_after(index, shelf, step, made, used)
            if level < 0 or (material.capacity is not None and peak > material.capacity):
                return None
            result.append(shelf)
        return tuple(result)
