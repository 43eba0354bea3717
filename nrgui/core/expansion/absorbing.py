"""The rows for a problem that a program or the engine has made or changed. What it left alone stays as the
planner gave it, and the rest is read off the clock."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from nrgui.core.clock.clock import clock_of
from nrgui.core.expansion import steps
from nrgui.core.expansion.expansion import Expansion, source_of
from nrgui.core.expansion.overriding import with_families, with_job_fields
from nrgui.core.shop import Item, Machine, Shop
from nrgui.core.shop.changing import moment_of
from solvers import InvalidPlan, Job, Material, Problem


def absorbed(problem: Problem) -> Expansion:
    """For a valid problem. It gives the same rules, though perhaps with the jobs in another order."""
    source = source_of(problem)
    if source and source.gives(problem):
        return source
    if source is None or source.shop.clock != clock_of(problem):
        source = Expansion(Shop(clock_of(problem)), None)
    shop = _with_plant(source, _with_jobs(source, problem.jobs), problem)
    try:
        result = _set_up(Expansion(shop, source), problem)
    except InvalidPlan:  # it has taken away something that a product or an order needs
        return absorbed(replace(problem, source=None))
    wanted = {job.id: steps.read_job(None, job) for job in problem.jobs}
    if {job.id: steps.read_job(None, job) for job in result.rows["jobs"]} == wanted:
        return result
    return _set_up(Expansion(_dissolved(result, problem.jobs), result), problem)


def _with_jobs(source: Expansion, jobs: Sequence[Job]) -> Shop:
    clock = source.shop.clock
    old: Sequence[Job] = source.rows["jobs"]
    changes: dict[int, dict[str, Any]] = {
        position: {
            name: steps.task_field(clock, name, getattr(job, name))
            for name in Job.__match_args__
            if getattr(job, name) != getattr(old[position], name)
        }
        for job in jobs
        if (position := source.job_position.get(job.id)) is not None and job != old[position]
    }
    shop = source.shop
    with suppress(InvalidPlan):  # those jobs are dissolved afterwards
        shop = with_job_fields(source, changes)
    rank = {job.id: position for position, job in enumerate(jobs)}
    kept = (task for task in shop.jobs if task.id in rank or task.progress.has_begun)
    new = (steps.read_job(clock, job) for job in jobs if job.id not in source.job_position)
    return replace(shop, jobs=tuple(sorted((*kept, *new), key=lambda task: rank.get(task.id, -1))))


def _dissolved(source: Expansion, jobs: Sequence[Job]) -> Shop:
    """Each order or job that does not give what is wanted makes way for plain jobs that do."""
    shop = source.shop
    wanted = {job.id: job for job in jobs}
    owners = {origin.left.id: origin.work.order or origin.work.task for origin in source.origins}
    wrong = {id(owners[job.id]) for job in source.rows["jobs"] if wanted.get(job.id) != job}
    plain = [
        steps.read_job(shop.clock, job) for job in jobs if job.id not in owners or id(owners[job.id]) in wrong
    ]
    names = {task.id for task in plain}
    return replace(
        shop,
        orders=tuple(order for order in shop.orders if id(order) not in wrong),
        jobs=(*(task for task in shop.jobs if id(task) not in wrong and task.id not in names), *plain),
    )


def _with_plant(source: Expansion, shop: Shop, problem: Problem) -> Shop:
    clock = shop.clock
    old = source.rows
    machines = {machine.id: machine for machine in shop.machines}
    stops = (*shop.downtime, *source.changing_over)
    downtime = _rows(clock, problem.downtime, old["downtime"], stops, steps.read_time_off)
    is_as_frozen = problem.frozen_until == old["frozen_until"]
    return replace(
        shop,
        objective=problem.objective,
        frozen_until=shop.frozen_until
        if is_as_frozen
        else moment_of(clock, "frozen_until", problem.frozen_until),
        machines=tuple(machines.get(name) or Machine(name) for name in problem.machines),
        downtime=tuple(stop for stop in downtime if stop not in source.changing_over),
        breaks=_rows(clock, problem.breaks, old["breaks"], shop.breaks, steps.read_time_off),
        changeovers=_rows(
            clock, problem.changeovers, old["changeovers"], shop.changeovers, steps.read_changeover_table
        ),
        crews=_rows(clock, problem.crews, old["crews"], shop.crews, steps.read_crew),
        materials=tuple(_item(source, material) for material in problem.materials),
    )


def _item(source: Expansion, material: Material) -> Item:
    clock = source.shop.clock
    position = source.material_position.get(material.id)
    if position is None:
        return steps.read_material(clock, material)
    item = source.shop.materials[position]
    old = source.rows["materials"][position]
    if material == old:
        return item
    read = steps.read_material(clock, material)
    return replace(
        read,
        supplies=_rows(clock, material.supplies, old.supplies, item.supplies, steps.read_supply),
        lead_time=item.lead_time if material.lead_time == old.lead_time else read.lead_time,
        factors=item.factors,
    )


def _rows(
    clock: Any, new: Sequence[Any], old: Sequence[Any], given: Sequence[Any], read: Callable[[Any, Any], Any]
) -> tuple[Any, ...]:
    """`given` are the planner's rows for the `old` ones."""
    known = defaultdict(list)
    for row, source in zip(reversed(old), reversed(given), strict=True):
        known[repr(row)].append(source)
    return tuple(rows.pop() if (rows := known.get(repr(row))) else read(clock, row) for row in new)


def _set_up(source: Expansion, problem: Problem) -> Expansion:
    old = source.rows["set_up_for"]
    new = problem.set_up_for
    families = {name: new.get(name) for name in problem.machines if new.get(name) != old.get(name)}
    if not families:
        return source
    return Expansion(replace(source.shop, machines=with_families(source, families)), source)
