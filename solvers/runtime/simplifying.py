"""The same problem in fewer rules, so that a rule that binds nothing cannot change what a search does.

Each change keeps the set of schedules as it is, up to the horizon, by which some best one has ended.
"""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from solvers.model import horizon
from solvers.model.data import ProblemData
from solvers.model.links import with_links
from solvers.model.problem import Job, Material, Problem
from solvers.model.rosters import Roster
from solvers.model.stores import Store
from solvers.runtime.subproblem import Subproblem


def simplified(free: Subproblem) -> Subproblem:
    """`free` itself, if there is nothing to drop."""
    if not horizon.SCOPE.covers(free.features):
        return free
    data = free.data
    problem = with_links(data.problem, [pair for store in data.stores for pair in _links_for(data, store)])
    materials = [
        material
        for row, store in zip(problem.materials, data.stores, strict=True)
        if (material := _what_binds(free, problem, row, store))
    ]
    crews = [
        row for row, roster in zip(problem.crews, data.rosters, strict=True) if _may_be_short(data, roster)
    ]
    changeovers = problem.changeovers if data.changeovers.has_any.any() else ()
    if (materials, crews, len(changeovers)) == (
        list(problem.materials),
        list(problem.crews),
        len(problem.changeovers),
    ):
        return free
    names = {row.id for row in materials}, {row.id for row in crews}
    jobs = tuple(_with_only(job, *names) for job in problem.jobs)
    problem = replace(problem, jobs=jobs, materials=materials, crews=crews, changeovers=changeovers)
    return Subproblem(ProblemData(problem), free.pins)


def _links_for(data: ProblemData, store: Store) -> list[tuple[str, str]]:
    """For a part that one job makes, and without all of which no user can start: from it to each user."""
    if len(store.yields.job) != 1 or not len(store.uses.job) or _may_overflow(data, store):
        return []
    maker = int(store.yields.job[0])
    made = int(store.yields.quantity[0] * data.count[maker])
    all_but_its_last = store.quantity.sum() + made - store.yields.quantity[0]
    if all_but_its_last >= store.uses.quantity.min() or _used(data, store) > made:
        return []
    jobs = data.problem.jobs
    return [(jobs[maker].id, jobs[user].id) for user in store.uses.job.tolist()]


def _what_binds(free: Subproblem, linked: Problem, row: Material, store: Store) -> Material | None:
    data = free.data
    if _may_overflow(data, store):
        return row
    if not _may_run_out(free, linked, store):
        return None
    # Were a lot to keep, less would be bought.
    if store.perishes and row.lead_time is None and store.expires.min() >= free.last_start:
        return replace(row, supplies=tuple(replace(each, expires=None) for each in row.supplies))
    return replace(row, capacity=None) if row.capacity is not None else row


def _may_overflow(data: ProblemData, store: Store) -> bool:
    all_that_comes = store.quantity.sum() + store.yields.quantity @ data.count[store.yields.job]
    return store.capacity is not None and bool(all_that_comes > store.capacity)


def _may_run_out(free: Subproblem, linked: Problem, store: Store) -> bool:
    """Not if what the users' own predecessors do not make is there throughout."""
    data = free.data
    if not len(store.uses.job):
        return False
    unclaimed = dict(
        zip(
            store.yields.job.tolist(),
            (store.yields.quantity * data.count[store.yields.job]).tolist(),
            strict=True,
        )
    )
    lacking = _used(data, store)
    for user, quantity in zip(store.uses.job.tolist(), store.uses.quantity.tolist(), strict=True):
        need = quantity * int(data.count[user])
        for name in linked.jobs[user].after if unclaimed else ():
            if claimed := min(need, unclaimed.get(data.job_index[name], 0)):
                unclaimed[data.job_index[name]] -= claimed
                need -= claimed
                lacking -= claimed
    is_always_good = store.arrival <= data.release[store.uses.job].min()
    if store.perishes:
        is_always_good &= store.expires >= free.last_start
    return bool(lacking > store.quantity[is_always_good].sum())


def _used(data: ProblemData, store: Store) -> int:
    return int(store.uses.quantity @ data.count[store.uses.job])


def _may_be_short(data: ProblemData, roster: Roster) -> bool:
    """Not if it can man all the machines at once, or all the units."""
    needing = np.flatnonzero(roster.need)
    by_machines = (roster.need[needing, None] * data.may_run[needing]).max(axis=0, initial=0).sum()
    return bool(min(by_machines, roster.need @ data.count) > roster.size.min())


def _with_only(job: Job, materials: Collection[str], crews: Collection[str]) -> Job:
    if all(name in materials for name in (*job.uses, *job.yields)) and all(
        name in crews for name in job.crews
    ):
        return job
    return replace(
        job,
        uses={name: quantity for name, quantity in job.uses.items() if name in materials},
        yields={name: quantity for name, quantity in job.yields.items() if name in materials},
        crews={name: number for name, number in job.crews.items() if name in crews},
    )
