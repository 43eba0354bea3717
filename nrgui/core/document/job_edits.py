"""Edits to jobs, and to the links between them."""

import math
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import partial
from typing import Any

from nrgui.core.clock.given import as_given, changed
from nrgui.core.document.plan import Plan
from nrgui.core.document.rows import Changes, Names, changed_row, renamed, without
from solvers import (
    Entry,
    Job,
)
from solvers.model.decimals import rounded
from solvers.model.problem import Quantity
from solvers.support.wording import shown


def change_jobs(plan: Plan, changes: Changes[int]) -> Plan:
    before = plan.problem.jobs
    jobs = list(before)
    for position, fields in changes.items():
        jobs[position] = changed_row(plan, f"job {shown(before[position].id)}", before[position], fields)
    now = {before[position].id: jobs[position] for position in changes}
    if names := {old: job.id for old, job in now.items() if old != job.id}:
        jobs = [
            _with_links(plan, job, partial(renamed, names=names)) if names.keys() & job.after else job
            for job in jobs
        ]
    running = frozenset(names.get(name, name) for name in plan.running)
    plan = replace(plan.with_schedules(partial(fitted, jobs=now)), running=running)
    return plan.with_problem(jobs=tuple(jobs))


def fitted(schedule: Sequence[Entry], jobs: Mapping[str, Job]) -> list[Entry]:
    """The entries of these jobs take their new names. With a lower count, the latest units leave."""
    entries = list(schedule)
    left = {name: job.count for name, job in jobs.items()}
    for _, at in sorted((entry.start, at) for at, entry in enumerate(entries) if entry.job in jobs):
        name = entries[at].job
        entries[at] = replace(
            entries[at], job=jobs[name].id, count=max(0, min(left[name], entries[at].count))
        )
        left[name] -= entries[at].count
    return [entry for entry in entries if entry.count]


def usual_duration(plan: Plan) -> int:
    """Of a new job, in steps."""
    return plan.clock.steps_in(60) if plan.clock else 1


def add_jobs(plan: Plan, count: int) -> Plan:
    jobs = plan.problem.jobs
    names = Names(job.id for job in jobs)
    last = jobs[-1].id if jobs else "Job 0"
    return plan.with_problem(
        jobs=(
            *jobs,
            *(changed(plan.clock, Job(names.after(last), usual_duration(plan))) for _ in range(count)),
        )
    )


def add_operation(plan: Plan, position: int) -> Plan:
    """A new job of the same order, between this one and its successors. After the last, it takes the due
    date."""
    jobs = plan.problem.jobs
    job = jobs[position]
    name = Names(each.id for each in jobs).after(job.id)
    successors = {at: each for at, each in enumerate(jobs) if job.id in each.after}
    changes: dict[int, Mapping[str, Any]] = {
        at: {"after": renamed(as_given(plan.clock, each)["after"], {job.id: name})}
        for at, each in successors.items()
    }
    new = changed(plan.clock, Job(name, usual_duration(plan), order=job.order or job.id), after={job.id: 0})
    changes[position] = {"order": new.order}
    if not successors:
        new = changed(plan.clock, new, due=as_given(plan.clock, job)["due"], weight=job.weight)
        changes[position] = {"order": new.order, "due": None}
    return change_jobs(plan.with_problem(jobs=(*jobs, new)), changes)


def duplicate_jobs(plan: Plan, positions: Iterable[int], called: str = "") -> Plan:
    """The copies are linked to each other as the originals are. Those of a whole order make a new order.

    Unless it is `called` something, its name counts on from the original's.
    """
    jobs = plan.problem.jobs
    originals = [jobs[at] for at in positions]
    sizes = Counter(job.order for job in jobs)
    order_names = Names(sizes)
    copied = Counter(job.order for job in originals if job.order)
    whole = (order for order, size in copied.items() if size == sizes[order])
    orders = {order: order_names.like(called or order) for order in whole}
    job_names = Names([*(job.id for job in jobs), *plan.recipe.finished])
    names = {
        job.id: job_names.like(
            job.id.replace(job.order, orders[job.order], 1) if job.order in orders else called or job.id
        )
        for job in originals
    }
    copies = (
        replace(
            _with_links(plan, job, partial(renamed, names=names)),
            id=names[job.id],
            order=orders.get(job.order, job.order),
        )
        for job in originals
    )
    return plan.with_problem(jobs=(*jobs, *copies))


def scaled_jobs(plan: Plan, positions: Iterable[int], factor: Decimal) -> Plan:
    """So many times as large: their times, uses and yields."""

    def scaled(value: Any) -> Any:
        if isinstance(value, Mapping):
            return {name: scaled(each) for name, each in value.items()}
        return rounded(value * factor)

    def steps(value: Any) -> Any:
        return (
            {name: steps(each) for name, each in value.items()}
            if isinstance(value, Mapping)
            else math.ceil(value)
        )

    def fields(job: Job) -> dict[str, Any]:
        given = as_given(plan.clock, job)
        times = scaled({name: given[name] for name in ("duration", "durations")})
        return {
            **(times if plan.clock else steps(times)),
            "uses": scaled(job.uses),
            "yields": scaled(job.yields),
        }

    return change_jobs(plan, {at: fields(plan.problem.jobs[at]) for at in positions})


def delete_jobs(plan: Plan, positions: Collection[int]) -> Plan:
    """A route stays whole: what came after a deleted job comes after that job's own predecessors."""
    gone = {job.id: job for job in (plan.problem.jobs[position] for position in positions)}

    def bridged(waits: Mapping[str, Quantity]) -> dict[str, Quantity]:
        kept: dict[str, Quantity] = {}
        seen = set()
        links = list(waits.items())
        for name, wait in links:
            if name not in gone:
                kept[name] = max(wait, kept.get(name, 0))
            elif name not in seen:
                seen.add(name)
                links += as_given(plan.clock, gone[name])["after"].items()
        return kept

    jobs = tuple(
        _with_links(plan, job, bridged) if gone.keys() & job.after else job
        for job in without(plan.problem.jobs, positions)
    )
    plan = plan.with_schedules(lambda entries: (entry for entry in entries if entry.job not in gone))
    return replace(plan, running=plan.running.difference(gone)).with_problem(jobs=jobs)


def link(plan: Plan, names: Sequence[str]) -> Plan:
    """Each of these jobs comes after the one before it. A link that is there keeps its wait."""
    following = dict(zip(names[1:], names, strict=False))
    jobs = (
        _with_links(plan, job, partial(_with_default, following[job.id])) if job.id in following else job
        for job in plan.problem.jobs
    )
    return plan.with_problem(jobs=tuple(jobs))


def unlink(plan: Plan, links: Collection[tuple[str, str]]) -> Plan:
    """Each is a predecessor and its successor."""
    cut: dict[str, dict[str, None]] = {}
    for predecessor, successor in links:
        cut.setdefault(successor, {})[predecessor] = None
    jobs = (
        _with_links(plan, job, partial(renamed, names=cut[job.id])) if job.id in cut else job
        for job in plan.problem.jobs
    )
    return plan.with_problem(jobs=tuple(jobs))


def _with_default(name: str, waits: Mapping[str, Quantity]) -> dict[str, Quantity]:
    return {**waits, name: waits.get(name, 0)}


def _with_links(
    plan: Plan, job: Job, change: Callable[[Mapping[str, Quantity]], Mapping[str, Quantity]]
) -> Job:
    return changed(plan.clock, job, after=change(as_given(plan.clock, job)["after"]))
