"""What an engineer would write instead: the textbook CP-SAT model, and dispatch rules.

Neither shares code with the methods. Both take plans in whole numbers with no counts, and their
schedules go through the checker.
"""

import heapq
import math
import time

import numpy as np
from ortools.sat.python import cp_model as sat

from solvers import Entry, Result, Status, check

_STATUS = {sat.OPTIMAL: Status.OPTIMAL, sat.FEASIBLE: Status.FEASIBLE, sat.INFEASIBLE: Status.INFEASIBLE}


def textbook(problem, pins=(), time_limit=10):
    """Intervals, a no-overlap a machine and a reservoir a material, on two workers.

    Building the model does not count against its time.
    """
    model = sat.CpModel()
    jobs = problem.jobs
    dates = [supply.expires or supply.time for row in problem.materials for supply in row.supplies]
    dates += [max(job.release, job.due or 0) for job in jobs] + [pin.start for pin in pins]
    horizon = max(dates) + sum(job.duration for job in jobs)
    start = {job.id: model.new_int_var(job.release, horizon, "") for job in jobs}
    runs_on = {
        job.id: {name: model.new_bool_var("") for name in job.machines or problem.machines} for job in jobs
    }
    lanes = {name: [] for name in problem.machines}
    for job in jobs:
        model.add_exactly_one(runs_on[job.id].values())
        for name, chosen in runs_on[job.id].items():
            lanes[name].append(
                model.new_optional_fixed_size_interval_var(start[job.id], job.duration, chosen, "")
            )
    for lane in lanes.values():
        model.add_no_overlap(lane)
    for pin in pins:
        model.add(start[pin.job] == pin.start)
        model.add(runs_on[pin.job][pin.machine] == 1)
    limit_stock(model, problem, start)
    model.minimize(_objective(model, problem, start, horizon))

    solver = sat.CpSolver()
    solver.parameters.num_workers = 2
    solver.parameters.max_time_in_seconds = time_limit
    began = time.monotonic()
    status = _STATUS.get(solver.solve(model), Status.UNKNOWN)
    seconds = time.monotonic() - began
    if status in (Status.INFEASIBLE, Status.UNKNOWN):
        return Result(status, seconds=seconds)
    schedule = tuple(
        Entry(job, name, solver.value(start[job]))
        for job, choices in runs_on.items()
        for name, chosen in choices.items()
        if solver.value(chosen)
    )
    bound = round(solver.best_objective_bound)
    return Result(status, _checked(problem, schedule), bound, schedule, seconds=seconds)


def limit_stock(model, problem, start):
    """`start` has each job's variable. A job that yields takes the same time on every machine."""
    for material in problem.materials:
        perishes = any(supply.expires is not None for supply in material.supplies)
        (_share_lots if perishes else _reservoir)(model, problem.jobs, start, material)


def _reservoir(model, jobs, start, material):
    """With a capacity, each step is cut in two, so that stock comes in before it goes out."""
    name = material.id
    ticks = 1 if material.capacity is None else 2
    events = [(0, material.initial), *((ticks * row.time, row.quantity) for row in material.supplies)]
    events += [(ticks * (start[j.id] + j.duration), j.yields[name]) for j in jobs if name in j.yields]
    events += [(ticks * start[j.id] + ticks - 1, -j.uses[name]) for j in jobs if name in j.uses]
    most = sum(change for _, change in events if change > 0)
    model.add_reservoir_constraint(*zip(*events, strict=True), 0, material.capacity or most)


def _share_lots(model, jobs, start, material):
    """No reservoir has expiry: a job draws on the lots that are good at its start."""
    drawn = [[] for _ in material.supplies]
    for job in (job for job in jobs if material.id in job.uses):
        for lot, shares in zip(material.supplies, drawn, strict=True):
            shares.append(model.new_int_var(0, job.uses[material.id], ""))
            is_good = model.new_bool_var("")
            model.add_linear_constraint(start[job.id], lot.time, lot.expires).only_enforce_if(is_good)
            model.add(shares[-1] == 0).only_enforce_if(~is_good)
        model.add(sum(shares[-1] for shares in drawn) == job.uses[material.id])
    for lot, shares in zip(material.supplies, drawn, strict=True):
        model.add(sum(shares) <= lot.quantity)


def _objective(model, problem, start, horizon):
    def highest(terms):
        most = model.new_int_var(-2 * horizon, 2 * horizon + 10**6, "")
        model.add_max_equality(most, terms)
        return most

    def is_positive(term):
        flag = model.new_bool_var("")
        model.add(term <= 0).only_enforce_if(~flag)
        return flag

    dues = problem.objective.needs_due
    lateness = [start[job.id] + job.duration - (job.due if dues else 0) for job in problem.jobs]
    if not problem.objective.is_weighted_sum:
        return highest(lateness)
    cost = {
        "total_completion": lambda end: end,
        "total_tardiness": lambda late: highest([late, 0]),
        "tardy_jobs": is_positive,
        "earliness_tardiness": lambda late: highest([late, -late]),
    }[problem.objective]
    return sum(job.weight * cost(late) for job, late in zip(problem.jobs, lateness, strict=True))


def best_dispatch(problem):
    """The least value of six rules: due date, weight over duration, and apparent tardiness cost with
    look-aheads of 1, 3, 10 and 30 mean durations. For alike machines and plain deliveries."""
    duration, weight, due = np.array([(job.duration, job.weight, job.due) for job in problem.jobs]).T
    rules = [lambda _: -due, lambda _: weight / duration]
    rules += [
        lambda now, reach=reach: np.log(weight / duration) - np.maximum(0, due - duration - now) / reach
        for reach in duration.mean() * np.array([1, 3, 10, 30])
    ]
    return min(_checked(problem, _dispatched(problem, urgency)) for urgency in rules)


def _dispatched(problem, urgency):
    """Whenever a machine is free, start the most urgent job whose materials are in stock."""
    jobs = problem.jobs
    materials = problem.materials
    uses = np.array([[job.uses.get(row.id, 0) for row in materials] for job in jobs])
    stock = np.array([row.initial for row in materials])
    coming = sorted((lot.time, at, lot.quantity) for at, row in enumerate(materials) for lot in row.supplies)
    free = [(0, name) for name in problem.machines]
    waiting = np.ones(len(jobs), bool)
    schedule = []
    while waiting.any():
        now, machine = free[0]
        while coming and coming[0][0] <= now:
            _, material, quantity = coming.pop(0)
            stock[material] += quantity
        if not (ready := waiting & (uses <= stock).all(axis=1)).any():
            heapq.heapreplace(free, (coming[0][0], machine))
            continue
        chosen = np.where(ready, urgency(now), -math.inf).argmax()
        stock -= uses[chosen]
        waiting[chosen] = False
        schedule.append(Entry(jobs[chosen].id, machine, now))
        heapq.heapreplace(free, (now + jobs[chosen].duration, machine))
    return schedule


def _checked(problem, schedule):
    verdict = check(problem, schedule)
    assert verdict.feasible, verdict.violations[0]
    return verdict.objective
