"""Edits to jobs, whether plain or an order's, and to the links between them."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import Any

from nrgui.core.document import order_edits
from nrgui.core.document.plan import Plan
from nrgui.core.document.refitting import refitted
from nrgui.core.document.rows import Changes, Names, with_info
from nrgui.core.expansion.overriding import with_job_fields
from nrgui.core.expansion.remainders import Origin
from nrgui.core.shop import NOT_BEGUN, Task
from nrgui.core.shop.references import Links, renamed, with_jobs_renamed, with_links
from nrgui.core.shop.times import Length


def change_jobs(plan: Plan, changes: Changes[int]) -> Plan:
    origins = plan.expansion.origins
    fields = {at: with_info(origins[at].left.info, row) for at, row in changes.items()}
    shop = with_job_fields(plan.expansion, fields)
    names = {
        origins[at].work.task.id: row["id"]
        for at, row in changes.items()
        if row.get("id", origins[at].left.id) != origins[at].left.id
    }
    if not names and not any("count" in row for row in changes.values()):
        return plan.with_shop(shop)
    return refitted(plan, with_jobs_renamed(shop, names), names)


def usual_duration(plan: Plan) -> Length:
    """Of a new job."""
    return plan.clock.steps_in(60) * plan.clock.step if plan.clock else 1


def free_job_names(plan: Plan) -> Names:
    return Names([*plan.expansion.work, *plan.expansion.job_position, *plan.import_settings.rolled_off])


def add_jobs(plan: Plan, count: int) -> Plan:
    tasks = plan.shop.jobs
    names = free_job_names(plan)
    last = tasks[-1].id if tasks else "Job 0"
    return plan.with_shop(
        jobs=(*tasks, *(Task(names.after(last), usual_duration(plan)) for _ in range(count)))
    )


def add_operation(plan: Plan, position: int) -> Plan:
    """A new job of the same order, between this one and its successors. After the last, it takes the due
    date."""
    work = plan.expansion.origins[position].work
    if work.order:
        return order_edits.add_own_operation(plan, work.order.id, work.operation, usual_duration(plan))
    task = work.task
    name = free_job_names(plan).after(task.id)
    new = Task(name, usual_duration(plan), order=task.order or task.id, after={task.id: 0})
    changes: dict[str, Any] = {"order": new.order}
    if not any(task.id in each.task.after for each in plan.expansion.work.values()):
        new = replace(new, due=task.due, weight=task.weight)
        changes["due"] = None
    shop = with_links(
        with_job_fields(plan.expansion, {position: changes}), partial(renamed, names={task.id: name})
    )
    return plan.with_shop(shop, jobs=(*shop.jobs, new))


def duplicate_jobs(plan: Plan, positions: Iterable[int], called: str = "") -> Plan:
    """The copies have not begun, and are linked to each other as the originals are. Those of a whole order
    make a new order. Unless it is `called` something, its name counts on from the original's.

    An operation of a product's order brings a copy of that whole order.
    """
    chosen = [plan.expansion.origins[at] for at in positions]
    plan = order_edits.duplicate_orders(plan, _orders_of(chosen), called)
    tasks = plan.shop.jobs
    names = {each.work.task.id for each in chosen if each.work.order is None}
    left_out = {task.order for task in tasks if task.id not in names and not task.progress.is_finished}
    whole = {task.order for task in tasks if task.id in names} - left_out - {""}
    originals = [task for task in tasks if task.id in names or task.order in whole]
    order_names = Names([*(task.order for task in tasks), *plan.shop.order_named])
    orders = {order: order_names.like(called or order) for order in sorted(whole)}
    job_names = free_job_names(plan)
    new_names = {
        task.id: job_names.like(
            task.id.replace(task.order, orders[task.order], 1) if task.order in orders else called or task.id
        )
        for task in originals
    }
    copies = (
        replace(
            task,
            id=new_names[task.id],
            order=orders.get(task.order, task.order),
            after=renamed(task.after, new_names),
            progress=NOT_BEGUN,
        )
        for task in originals
    )
    return plan.with_shop(jobs=(*tasks, *copies))


def delete_jobs(plan: Plan, positions: Collection[int]) -> Plan:
    """A route stays whole: what came after a deleted job comes after that job's own predecessors."""
    origins = plan.expansion.origins
    chosen = [origins[at] for at in positions]
    parts = Counter(each.work.task.id for each in origins)
    parts.subtract(each.work.task.id for each in chosen)
    gone = {each.work.task.id: each.work for each in chosen if not parts[each.work.task.id]}

    def bridged(waits: Links) -> Links:
        kept: dict[str, Length] = {}
        seen = set()
        links = list(waits.items())
        for name, wait in links:
            if name not in gone:
                kept[name] = max(wait, kept.get(name, 0))
            elif name not in seen:
                seen.add(name)
                links += gone[name].task.after.items()
        return kept

    shop = plan.shop
    tasks = (_without_parts(task, chosen) for task in shop.jobs if task.id not in gone)
    shop = order_edits.without_operations(replace(shop, jobs=tuple(tasks)), gone.values())
    return refitted(plan, with_links(shop, bridged))


def link(plan: Plan, names: Sequence[str]) -> Plan:
    """Each of these jobs comes after the one before it. A link that is there keeps its wait."""
    pairs = ((_origin(plan, one).work.task.id, other) for one, other in pairwise(names))
    links = {job: {before: 0, **_origin(plan, job).left.after} for before, job in pairs}
    return _with_links(plan, links)


def unlink(plan: Plan, links: Collection[tuple[str, str]]) -> Plan:
    """Each is a predecessor and its successor."""
    kept: dict[str, Links] = {}
    for predecessor, successor in links:
        waits = kept.get(successor, _origin(plan, successor).left.after)
        kept[successor] = renamed(waits, {_origin(plan, predecessor).work.task.id: None})
    return _with_links(plan, kept)


def _origin(plan: Plan, name: str) -> Origin:
    return plan.expansion.origins[plan.expansion.job_position[name]]


def _with_links(plan: Plan, links: Mapping[str, Links]) -> Plan:
    return change_jobs(
        plan, {plan.expansion.job_position[name]: {"after": each} for name, each in links.items()}
    )


def _orders_of(origins: Iterable[Origin]) -> list[str]:
    return list(dict.fromkeys(each.work.order.id for each in origins if each.work.order))


def _without_parts(task: Task, chosen: Sequence[Origin]) -> Task:
    """Of a job with a count, the waiting units or a running one may go by themselves."""
    if not task.progress.runs or not (parts := {each.run: each for each in chosen if each.work.task is task}):
        return task
    runs = tuple(run for position, run in enumerate(task.progress.runs) if position not in parts)
    count = task.count - sum(each.left.count for each in parts.values())
    return replace(task, count=count, progress=replace(task.progress, runs=runs))
