"""Fits a plan's schedules to a shop in which jobs have come, gone or changed their names."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

from nrgui.core.document.plan import Plan
from nrgui.core.expansion.remainders import Origin
from nrgui.core.shop import Shop
from nrgui.core.shop.references import with_jobs_renamed
from solvers import Entry, Job


def refitted(plan: Plan, shop: Shop, names: Mapping[str, str] | None = None) -> Plan:
    """`names` has the new name of each task that is renamed. A link to a task that is gone goes with it."""
    new = plan.with_shop(shop)
    old_names, new_names = plan.expansion.job_position, new.expansion.job_position
    if not names and old_names == new_names and _counts(plan) == _counts(new):
        return new
    if gone := plan.expansion.work.keys() - new.expansion.work.keys() - set(names or ()):
        new = new.with_shop(with_jobs_renamed(shop, dict.fromkeys(gone)))
    positions = {_key(origin, {}): at for at, origin in enumerate(new.expansion.origins)}
    jobs = {
        origin.left.id: None if at is None else new.problem.jobs[at]
        for origin in plan.expansion.origins
        for at in [positions.get(_key(origin, names or {}))]
        if at is None
        or (new.problem.jobs[at].id, new.problem.jobs[at].count) != (origin.left.id, origin.left.count)
    }
    return new.with_schedules(partial(fitted, jobs=jobs)) if jobs else new


def fitted(schedule: Sequence[Entry], jobs: Mapping[str, Job | None]) -> list[Entry]:
    """The entries of these jobs take their new names, or go with None. With a lower count, the latest units
    leave."""
    entries: list[Entry | None] = list(schedule)
    left = {name: job.count if job else 0 for name, job in jobs.items()}
    for _, at in sorted((entry.start, at) for at, entry in enumerate(schedule) if entry.job in jobs):
        entry = schedule[at]
        job = jobs[entry.job]
        count = min(left[entry.job], entry.count) if type(left[entry.job]) is int else entry.count
        left[entry.job] -= count
        if job is None or count <= 0:
            entries[at] = None
        elif (job.id, count) != (entry.job, entry.count):
            entries[at] = replace(entry, job=job.id, count=count)
    return [entry for entry in entries if entry]


def _counts(plan: Plan) -> list[int]:
    return [job.count for job in plan.problem.jobs]


def _key(origin: Origin, names: Mapping[str, str]) -> tuple[str, str | None]:
    """Of a job with a count, each running unit is known by its machine."""
    task = origin.work.task
    is_part = origin.run is not None and task.count != 1
    return names.get(task.id, task.id), task.progress.runs[origin.run or 0].machine if is_part else None
