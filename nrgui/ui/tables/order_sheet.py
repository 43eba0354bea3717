"""The table of orders, each with its operations beneath. Its cells are those of the table of jobs."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from nrgui.core.clock.given import changed
from nrgui.core.document import job_edits
from nrgui.core.document.document import Document
from nrgui.core.document.own_columns import Owner
from nrgui.core.document.plan import Plan
from nrgui.core.document.rows import OWN, Changes, Names
from nrgui.core.document.selection import Selection
from nrgui.core.orders import operations_by_order, own_columns
from nrgui.ui.tables.job_sheet import JOBS, change_jobs, passes_filter
from nrgui.ui.tables.sheet import Column, OwnColumns, Sheet
from solvers import InvalidPlan, Job
from solvers.support.wording import shown

_TITLES = (
    "Job Due Weight Start End Late After Duration Machines Durations Family Crews Uses Yields"
    " Count Release Hold"
)
# Which of an order's operations its own cell reads and changes.
_OF_THE_LAST = ("Due", "Weight", "End", "Late")
_OF_THE_FIRST = ("Start", "Release", "Hold")


class RowKey(NamedTuple):
    order: str
    job: int | None = None  # None for the order's own row


class _Orders:
    """The operations by order, worked out once for each list of jobs."""

    def __init__(self) -> None:
        self._jobs: Sequence[Job] | None = None
        self._orders: dict[str, list[int]] = {}
        self._keys: list[RowKey] = []

    def of(self, plan: Plan) -> dict[str, list[int]]:
        if plan.problem.jobs is not self._jobs:
            self._jobs = plan.problem.jobs
            self._orders = operations_by_order(self._jobs)
            self._keys = [
                RowKey(order, job)
                for order, jobs in self._orders.items()
                for job in ([None, *jobs] if order else jobs)
            ]
        return self._orders

    def keys(self, plan: Plan) -> list[RowKey]:
        self.of(plan)
        return self._keys


_ORDERS = _Orders()


def _jobs(plan: Plan, keys: Collection[RowKey]) -> list[int]:
    jobs = (job for key in keys for job in (_ORDERS.of(plan)[key.order] if key.job is None else [key.job]))
    return list(dict.fromkeys(jobs))


def _standing_in(plan: Plan, order: str, title: str) -> int | None:
    operations = _ORDERS.of(plan)[order]
    return operations[-1] if title in _OF_THE_LAST else operations[0] if title in _OF_THE_FIRST else None


def _column(title: str) -> Column:
    column = next(each for each in JOBS.columns if each.title == title)

    def read(document: Document, key: RowKey) -> object:
        if key.job is None and title == "Job":
            return key.order
        job = _standing_in(document.plan, key.order, title) if key.job is None else key.job
        return None if job is None else column.read(document, job)

    return replace(column, title="Order and job" if title == "Job" else title, read=read, is_shown=None)


def _change(plan: Plan, changes: Changes[RowKey]) -> Plan:
    by_job: dict[int, dict[str, Any]] = {}
    for key, fields in changes.items():
        for field, value in fields.items():
            for job, change in _for_jobs(plan, key, field, value):
                by_job.setdefault(job, {}).update(change)
    return change_jobs(plan, by_job)


def _for_jobs(plan: Plan, key: RowKey, field: str, value: Any) -> list[tuple[int, dict[str, Any]]]:
    if key.job is not None:
        return [(key.job, {field: value})]
    orders = _ORDERS.of(plan)
    if field == "id":
        if value != key.order and value in orders:
            raise InvalidPlan([f"there is an order {shown(value)} already"])
        return [(job, {"order": value}) for job in orders[key.order]]
    if field == "hold" or field.startswith(OWN):
        return [(job, {field: value}) for job in orders[key.order]]
    title = next(column.title for column in JOBS.columns if column.field == field)
    if (job := _standing_in(plan, key.order, title)) is not None:
        return [(job, {field: value})]
    if value:
        raise InvalidPlan([f"an order has no {title.lower()} of its own; give that to its operations"])
    return []


def _add_orders(plan: Plan, _selection: Selection, count: int) -> Plan:
    jobs = plan.problem.jobs
    orders = [order for order in _ORDERS.of(plan) if order]
    order_names = Names(orders)
    job_names = Names(job.id for job in jobs)
    labels = [order_names.after(orders[-1] if orders else "Order 0") for _ in range(count)]
    new = (
        changed(plan.clock, Job(job_names.like(f"{order}/1"), job_edits.usual_duration(plan), order=order))
        for order in labels
    )
    return plan.with_problem(jobs=(*jobs, *new))


def _add_operation(plan: Plan, selection: Selection, _count: int) -> Plan:
    """After the last selected one."""
    chosen = [
        key.job
        for key in _ORDERS.keys(plan)
        if key.job is not None and plan.problem.jobs[key.job].id in selection.jobs
    ]
    if not chosen:
        raise InvalidPlan(["select the order, or the operation that the new one is to follow"])
    return job_edits.add_operation(plan, chosen[-1])


def _is_selected(document: Document, key: RowKey) -> bool:
    jobs = document.plan.problem.jobs
    return all(jobs[job].id in document.selection.jobs for job in _jobs(document.plan, [key]))


def _own_texts(document: Document, key: RowKey) -> Mapping[str, str]:
    if key.job is None:
        return own_columns(document.verdict.data, _ORDERS.of(document.plan)[key.order][0])
    return document.plan.problem.jobs[key.job].info


def _on_jobs(edit: Callable[[Plan, list[int]], Plan]) -> Callable[[Plan, Collection[RowKey]], Plan]:
    return lambda plan, keys: edit(plan, _jobs(plan, keys))


ORDERS = Sheet(
    "order",
    tuple(map(_column, _TITLES.split())),
    keys=_ORDERS.keys,
    change=_change,
    add=_add_orders,
    duplicate=_on_jobs(job_edits.duplicate_jobs),
    delete=_on_jobs(job_edits.delete_jobs),
    select=lambda plan, keys: Selection.of_jobs(
        plan, (plan.problem.jobs[job].id for job in _jobs(plan, keys))
    ),
    is_selected=_is_selected,
    parent=lambda key: RowKey(key.order) if key.order and key.job is not None else None,
    child_noun="operation",
    add_child=_add_operation,
    passes=lambda document, key: passes_filter(document, _jobs(document.plan, [key])[0]),
    own=OwnColumns(Owner.JOB, 1, _own_texts),
)
