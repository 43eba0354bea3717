"""The peer: PyJobShop on CP-SAT, with two workers. Building its model does not count against its time.

It has no deliveries, yields or expiry, so those are added to its model as in `baselines`. Its schedules go
through the checker. It lets a changeover run during a break, which is easier than our rule and is let pass.
"""

import math
import multiprocessing
from collections import Counter
from itertools import pairwise, permutations

import pyjobshop
from pyjobshop.solvers.ortools.CPModel import CPModel

from benchmarks.baselines import limit_stock
from solvers import Entry, Objective, Result, Status, check

_STATUS = {"Optimal": Status.OPTIMAL, "Feasible": Status.FEASIBLE, "Infeasible": Status.INFEASIBLE}
_PATIENCE = 20  # seconds beyond the limit, for building the model


def peer(problem, time_limit=10):
    """In a process of its own, since a large model can take minutes and gigabytes to build."""
    with multiprocessing.get_context("fork").Pool(1) as pool:
        try:
            return pool.apply_async(_solve, (problem, time_limit)).get(time_limit + _PATIENCE)
        except (multiprocessing.TimeoutError, MemoryError):
            return Result(Status.UNKNOWN)


def _solve(problem, time_limit):
    model = pyjobshop.Model()
    machines = _machines(model, problem)
    tasks = _tasks(model, problem, machines)
    _changeovers(model, problem, machines, tasks)
    if problem.objective == Objective.MAKESPAN:
        model.set_objective(weight_makespan=1)
    else:
        model.set_objective(weight_total_tardiness=1)
    built = CPModel(model.data())
    starts = {job.id: task.start for job, task in zip(problem.jobs, built.variables.task_vars, strict=False)}
    limit_stock(built.model, problem, starts)
    found = built.solve(time_limit, num_workers=2)
    status = _STATUS.get(found.status.value, Status.UNKNOWN)
    if status in (Status.INFEASIBLE, Status.UNKNOWN):
        return Result(status, seconds=found.runtime)
    names = list(machines)
    schedule = tuple(
        Entry(
            job.id,
            next((names[at] for at in task.resources if at < len(names)), None) or job.machines[0],
            task.start,
        )
        for job, task in zip(problem.jobs, found.best.tasks, strict=False)
    )
    verdict = check(problem, schedule)
    assert {violation.kind for violation in verdict.violations} <= (
        {"changeover"} if problem.breaks else set()
    )
    return Result(
        status, verdict.objective, math.ceil(found.lower_bound - 1e-6), schedule, seconds=found.runtime
    )


def _machines(model, problem):
    """A project's task has a machine to itself, which the peer can do without."""
    own = Counter(job.machines[0] for job in problem.jobs if len(job.machines) == 1 and job.crews)
    return {
        name: model.add_machine([(each.start, each.end) for each in problem.breaks if each.machine == name])
        for name in problem.machines
        if own[name] != 1
    }


def _tasks(model, problem, machines):
    crews = {crew.id: model.add_renewable(crew.size) for crew in problem.crews}
    pausing = {each.machine for each in problem.breaks}
    tasks = {}
    for job in problem.jobs:
        owner = None if job.due is None else model.add_job(weight=job.weight, due_date=job.due)
        allowed = job.allowed_machines or problem.machines
        tasks[job.id] = task = model.add_task(owner, job.release, allow_breaks=bool(pausing & set(allowed)))
        for name in allowed:
            needs = [(machines[name], 0)] if name in machines else []
            needs += [(crews[crew], number) for crew, number in job.crews.items()]
            resources, demands = map(list, zip(*needs, strict=True))
            model.add_mode(task, resources, job.durations.get(name, job.duration), demands)
    for job in problem.jobs:
        for name, wait in job.after.items():
            model.add_end_before_start(tasks[name], tasks[job.id], wait)
    for crew in problem.crews:
        for change, following in pairwise(crew.changes):
            if change.size < crew.size:
                absence = model.add_task(earliest_start=change.time, latest_start=change.time)
                model.add_mode(absence, crews[crew.id], following.time - change.time, crew.size - change.size)
    return tasks


def _changeovers(model, problem, machines, tasks):
    for table in problem.changeovers:
        for name in table.machines or problem.machines:
            here = [
                (job.family, tasks[job.id])
                for job in problem.jobs
                if name in (job.allowed_machines or [name])
            ]
            if name in problem.set_up_for:
                set_up = model.add_task(latest_start=0)
                model.add_mode(set_up, machines[name], 0)
                here.append((problem.set_up_for[name], set_up))
            for (source, one), (target, other) in permutations(here, 2):
                if steps := table.times.get(source, {}).get(target, table.default * (source != target)):
                    model.add_setup_time(machines[name], one, other, steps)
