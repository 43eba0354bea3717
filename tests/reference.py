"""The model, step by step and as naively as possible. It shares no code with the engine."""

from collections import Counter
from dataclasses import fields, is_dataclass
from functools import cache
from itertools import count, product
from math import inf

AMOUNTS = {"weight", "count", "uses", "yields", "initial", "capacity", "quantity"}


def units_of(problem, schedule):
    jobs = {job.id: job for job in problem.jobs}
    for entry in schedule:
        job = jobs[entry.job]
        for rank in range(entry.count):
            start = entry.start + rank * job.duration
            yield job, entry, start, start + job.duration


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
    units, shelf, history = list(units_of(problem, schedule)), ((), 0), []
    for step in range(steps):
        made = sum(job.yields.get(material.id, 0) for job, _, _, end in units if end == step)
        used = sum(job.uses.get(material.id, 0) for job, _, start, _ in units if start == step)
        shelf, *row = stock_step(material, shelf, step, made, used)
        history.append(tuple(row))
    return history


def first_troubles(problem, schedule):
    """The first step of each (kind, material) of violation."""
    found, busy = [], Counter()
    for job, entry, start, end in units_of(problem, schedule):
        busy.update((entry.machine, step) for step in range(start, end))
        rules = {
            "release": start < job.release,
            "frozen": start < problem.frozen_until and not entry.pinned,
            "machine": job.machines and entry.machine not in job.machines,
        }
        found += [(kind, None, start) for kind, broken in rules.items() if broken]
    found += [("overlap", None, step) for (_, step), units in busy.items() if units > 1]
    for stop in problem.downtime:
        found += [
            ("downtime", None, step) for step in range(stop.start, stop.end) if busy[stop.machine, step]
        ]
    for material in problem.materials:
        for step, (peak, level, _) in enumerate(stock_history(problem, schedule, material)):
            found += [("shortage", material.id, step)] * (level < 0)
            found += [("overflow", material.id, step)] * (
                material.capacity is not None and peak > material.capacity
            )
    if sum(entry.count for entry in schedule) < sum(job.count for job in problem.jobs):
        found.append(("unplanned", None, None))
    return {(kind, material): step for kind, material, step in sorted(found, key=lambda row: -(row[2] or 0))}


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
    if any(kind not in ("shortage", "overflow", "unplanned") for kind, _ in first_troubles(problem, pins)):
        return None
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
    """A state has the units left of each job, each machine's job with its steps to go, and the shelves."""

    def __init__(self, problem, pins):
        self.problem, self.pins, self.jobs = problem, pins, problem.jobs
        self.pinned = list(units_of(problem, pins))
        self.blocked = {(s.machine, step) for s in problem.downtime for step in range(s.start, s.end)}
        self.blocked |= {
            (pin.machine, step) for _, pin, start, end in self.pinned for step in range(start, end)
        }
        self.shelf_after = cache(lambda index, *rest: stock_step(problem.materials[index], *rest))
        self.may_start = cache(self.may_start)

    def first_state(self):
        left = tuple(
            job.count - sum(pin.count for pin in self.pins if pin.job == job.id) for job in self.jobs
        )
        return left, (None,) * len(self.problem.machines), (((), 0),) * len(self.problem.materials)

    def pinned_cost(self):
        objective = self.problem.objective
        nothing = -inf if objective in ("makespan", "max_lateness") else 0
        return combine(
            objective, [nothing, *(unit_cost(objective, job, end) for job, *_, end in self.pinned)]
        )

    def is_finished(self, state):
        left, running, _ = state
        return not any(left) and not any(running)

    def may_start(self, machine, step):
        return [
            index
            for index, job in enumerate(self.jobs)
            if machine in (job.machines or self.problem.machines)
            and step >= max(job.release, self.problem.frozen_until)
            and not any((machine, step + offset) in self.blocked for offset in range(job.duration))
        ]

    def steps_from(self, step, state):
        """Each state that can follow, with the costs of the units that start."""
        jobs, (left, running, shelves) = self.jobs, state
        ending = [jobs[run[0]] for run in running if run and not run[1]]
        ending += [job for job, _, _, end in self.pinned if end == step]
        pinned_starts = [job for job, _, start, _ in self.pinned if start == step]
        running = [(run[0], run[1] - 1) if run and run[1] else None for run in running]
        choices = [
            [None] if run else [None, *(index for index in self.may_start(machine, step) if left[index])]
            for machine, run in zip(self.problem.machines, running, strict=True)
        ]
        for picks in product(*choices):
            now_left = tuple(units - picks.count(index) for index, units in enumerate(left))
            if min(now_left, default=0) < 0:
                continue
            started = [jobs[pick] for pick in picks if pick is not None]
            if (now_shelves := self.next_shelves(step, shelves, ending, started + pinned_starts)) is None:
                continue
            now_running = tuple(
                run if pick is None else (pick, jobs[pick].duration - 1)
                for pick, run in zip(picks, running, strict=True)
            )
            costs = [unit_cost(self.problem.objective, job, step + job.duration) for job in started]
            yield (now_left, now_running, now_shelves), costs

    def next_shelves(self, step, shelves, ending, starting):
        result = []
        for index, (material, shelf) in enumerate(zip(self.problem.materials, shelves, strict=True)):
            made = sum(job.yields.get(material.id, 0) for job in ending)
            used = sum(job.uses.get(material.id, 0) for job in starting)
            shelf, peak, level, _ = self.shelf_after(index, shelf, step, made, used)
            if level < 0 or (material.capacity is not None and peak > material.capacity):
                return None
            result.append(shelf)
        return tuple(result)
