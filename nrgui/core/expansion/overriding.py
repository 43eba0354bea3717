"""Takes a change to one of the engine's jobs back to the row that the job comes from."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from nrgui.core.expansion.expansion import Expansion
from nrgui.core.expansion.remainders import Origin, with_time_left
from nrgui.core.expansion.routes import PRODUCT, QUANTITY, Work
from nrgui.core.shop import NOT_BEGUN, REST, Machine, Order, Progress, SetUp, Shop, Task
from nrgui.core.shop.changing import changed
from solvers import InvalidPlan
from solvers.support.wording import shown

Fields = Mapping[str, Any]
_LENGTHS = frozenset({"duration", "durations"})


def with_job_fields(source: Expansion, changes: Mapping[int, Fields]) -> Shop:
    """By position of the job. A plain job takes them as its own. An operation gives its dates, weight and
    own columns to its order, and has the others typed over. Raises `InvalidPlan`."""
    shop = source.shop
    tasks: dict[int, Task] = {}
    orders: dict[int, Order] = {}
    for position, fields in changes.items():
        origin = source.origins[position]
        work = origin.work
        try:
            fields = _of_the_whole(origin, fields)
            task = changed(shop.clock, tasks.get(id(work.task), work.task), **fields)
            if work.order is None:
                tasks[id(work.task)] = task
            else:
                new = {name: getattr(task, name) for name in fields}
                orders[id(work.order)] = _typed_over(
                    source, orders.get(id(work.order), work.order), work, new
                )
        except InvalidPlan as refusal:
            raise InvalidPlan(f"job {shown(origin.left.id)}: {error}" for error in refusal.errors) from None
    return replace(
        shop,
        jobs=tuple(tasks.get(id(task), task) for task in shop.jobs) if tasks else shop.jobs,
        orders=tuple(orders.get(id(order), order) for order in shop.orders) if orders else shop.orders,
    )


def with_progress(shop: Shop, progress: Mapping[str, Progress]) -> Shop:
    """By the name of each whole task."""

    def order(row: Order) -> Order:
        names = {each.name for each in row.routing_with(shop.product_named.get(row.product))}
        new = {name: progress[row.job_name(name)] for name in names if row.job_name(name) in progress}
        return _with_progress(row, new) if new else row

    jobs = (replace(each, progress=progress[each.id]) if each.id in progress else each for each in shop.jobs)
    return replace(shop, jobs=tuple(jobs), orders=tuple(map(order, shop.orders))) if progress else shop


def with_families(source: Expansion, families: Mapping[str, str | None]) -> tuple[Machine, ...]:
    """The machines, set up for these. None says that its next job needs no changeover."""

    def machine(row: Machine) -> Machine:
        if last := source.last_jobs.get(row.id):
            return replace(row, set_up=SetUp(last.id, families[row.id]))
        return replace(row, family=families[row.id], set_up=None)

    return tuple(machine(row) if row.id in families else row for row in source.shop.machines)


def _with_progress(order: Order, new: Mapping[str, Progress]) -> Order:
    progress = {**order.progress, **new}
    return replace(order, progress={name: each for name, each in progress.items() if each != NOT_BEGUN})


def _of_the_whole(origin: Origin, fields: Fields) -> Fields:
    """From the fields of what is left of a task."""
    work = origin.work
    progress = work.task.progress
    if not progress.has_begun or (progress == REST and not work.paces):
        return fields
    whole = {name: value for name, value in fields.items() if value != getattr(origin.left, name)}
    if origin.run is None:
        if type(whole.get("count")) is int:
            whole["count"] += progress.units + len(progress.runs)
        return whole
    if fixed := whole.keys() & {"count", "uses"}:
        raise InvalidPlan([f"it has begun, so its {min(fixed)} cannot be changed"])
    if whole.keys() & _LENGTHS:
        left = replace(origin.left, **fields)
        run = progress.runs[origin.run]
        time = left.durations.get(run.machine, left.longest_duration)
        if not time > 0:
            raise InvalidPlan(["what is left of it must take some time; or say that it is finished"])
        done, run = with_time_left(work, run, time)
        runs = (*progress.runs[: origin.run], run, *progress.runs[origin.run + 1 :])
        whole = {name: value for name, value in whole.items() if name not in {*_LENGTHS, "machines"}}
        whole["progress"] = replace(progress, done=done, runs=runs, is_assumed=False)
    return whole


def _typed_over(source: Expansion, order: Order, work: Work, fields: Fields) -> Order:
    typed = dict(order.typed.get(work.operation, {}))
    for name, value in fields.items():
        if value == getattr(work.task, name):
            continue
        if name in ("id", "order"):
            raise InvalidPlan(["it is named after its order and its operation; rename one of those"])
        if name == "progress":
            order = _with_progress(order, {work.operation: value})
        elif name == "info":
            order = _with_info(order, work.task.info, value)
        elif name not in typed and _is_the_orders(source, work, name):
            order = replace(order, **{name: value})
        else:
            typed[name] = value
    if typed.keys() & _LENGTHS:  # these three only make sense together
        typed = {**{name: getattr(work.task, name) for name in (*_LENGTHS, "machines")}, **typed}
    return replace(order, typed={**order.typed, work.operation: typed}) if typed else order


def _with_info(order: Order, old: Mapping[str, str], new: Mapping[str, str]) -> Order:
    if fixed := [name for name in (PRODUCT, QUANTITY) if name in old and new.get(name) != old[name]]:
        raise InvalidPlan([f"its {fixed[0].lower()} is its order's; change it there"])
    info = {heading: text for heading, text in order.info.items() if heading in new}
    return replace(order, info=info | {name: text for name, text in new.items() if old.get(name) != text})


def _is_the_orders(source: Expansion, work: Work, field: str) -> bool:
    """An order is released and held at its first operation, and due at its last."""
    assert work.order
    order = work.order
    names = {
        order.job_name(row.name) for row in order.routing_with(source.shop.product_named.get(order.product))
    }
    if field in ("due", "weight"):
        return not any(work.task.id in source.work[name].task.after for name in names)
    if field == "hold" and order.hold:
        return True
    before = (source.work[name].task for name in names.intersection(work.task.after))
    return field in ("release", "hold") and all(task.progress.is_finished for task in before)
