"""The table of orders, each with its operations beneath. Its cells are those of the table of jobs."""

from collections import Counter
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from nrgui.core.document import job_edits, order_edits
from nrgui.core.document.document import Document
from nrgui.core.document.own_columns import Owner
from nrgui.core.document.plan import Plan
from nrgui.core.document.progress_edits import report_pieces
from nrgui.core.document.rows import OWN, Changes, Names
from nrgui.core.document.selection import Selection
from nrgui.core.orders import operations_by_order, own_columns
from nrgui.core.shop import Order, Task
from nrgui.ui.tables.job_sheet import (
    JOBS,
    change_jobs,
    is_typed_over,
    passes_filter,
    selected_jobs,
    with_goal,
)
from nrgui.ui.tables.sheet import Column, Content, OwnColumns, Sheet
from solvers import InvalidPlan, Job, Problem
from solvers.model.problem import Quantity
from solvers.model.revision import revised_jobs
from solvers.support.wording import shown

_TITLES = (
    "Job Due Weight Start End Late After Duration Machines Durations Family Crews Uses Yields"
    " Count Release Hold"
)
# Which of an order's operations its own cell reads and changes.
_OF_THE_LAST = ("Due", "Weight", "End", "Late")
_ONLY_OF_ORDERS = ("product", "quantity", "bill")
_OF_THE_FIRST = ("Start", "Release", "Hold")


class RowKey(NamedTuple):
    order: str
    job: int | None = None  # None for the order's own row


class _Orders:
    """The operations by order, worked out once for each list of jobs."""

    def __init__(self) -> None:
        self._problem = Problem()
        self._orders: dict[str, list[int]] = {}
        self._keys: list[RowKey] = []

    def of(self, plan: Plan) -> dict[str, list[int]]:
        old, self._problem = self._problem, plan.problem
        if plan.problem.jobs is not old.jobs and revised_jobs(old, plan.problem) is None:
            self._orders = operations_by_order(plan.problem.jobs)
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


def jobs_of(plan: Plan, keys: Collection[RowKey]) -> list[int]:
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
    names = Counter(fields["id"] for key, fields in changes.items() if key.job is None and fields.get("id"))
    if twice := [shown(name) for name, times in names.items() if times > 1]:
        raise InvalidPlan(f"two orders cannot both be called {name}" for name in twice)
    by_job: dict[str, dict[str, Any]] = {}
    by_order: dict[str, dict[str, Any]] = {}
    for key, fields in changes.items():
        order = order_of(plan, key)
        for field, value in fields.items():
            if order and _is_the_orders(key, field):
                by_order.setdefault(order.id, {})[field] = value
            elif field in _ONLY_OF_ORDERS:
                if value:
                    raise InvalidPlan([f"only the row of an order for a product has a {field}"])
            else:
                for job, change in _for_jobs(plan, key, field, value):
                    by_job.setdefault(plan.problem.jobs[job].id, {}).update(change)
    done = {name: fields.pop("done") for name, fields in by_job.items() if "done" in fields}
    own = {plan.expansion.job_position[name]: row for name, row in by_job.items() if row}
    new = change_jobs(plan, own) if own else plan
    if pieces := {
        new.expansion.job_position[name]: each for name, each in done.items() if each != _done_of(plan, name)
    }:
        new = report_pieces(new, pieces)
    return with_goal(plan, order_edits.change_orders(new, by_order)) if by_order else new


def order_of(plan: Plan, key: RowKey) -> Order | None:
    """None for plain jobs."""
    return plan.expansion.origins[jobs_of(plan, [key])[0]].work.order


def _is_the_orders(key: RowKey, field: str) -> bool:
    """An order of one job has just one row."""
    is_own_row = key.job is None or not key.order
    return is_own_row and (
        field in (*_ONLY_OF_ORDERS, "id", "due", "weight", "release", "hold") or field.startswith(OWN)
    )


def _done_of(plan: Plan, job: str) -> Quantity | None:
    origin = plan.expansion.origins[plan.expansion.job_position[job]]
    return origin.work.task.progress.done if origin.run is not None and origin.work.pieces else None


def _of_order(field: str) -> Callable[[Document, RowKey], object]:
    def read(document: Document, key: RowKey) -> object:
        order = order_of(document.plan, key)
        if order and key.job is not None and key.order:
            return document.plan.expansion.origins[key.job].work.pieces if field == "quantity" else None
        return getattr(order, field, None)

    return read


def _done(document: Document, key: RowKey) -> object:
    return None if key.job is None else _done_of(document.plan, document.plan.problem.jobs[key.job].id)


def _for_jobs(plan: Plan, key: RowKey, field: str, value: Any) -> list[tuple[int, dict[str, Any]]]:
    if key.job is not None:
        return [(key.job, {field: value})]
    orders = _ORDERS.of(plan)
    if field == "id":
        if value != key.order and value in orders:
            raise InvalidPlan([f"there is an order {shown(value)} already"])
        return [(job, _in_order(plan.problem.jobs[job], value)) for job in orders[key.order]]
    if field == "hold" or field.startswith(OWN):
        return [(job, {field: value}) for job in orders[key.order]]
    title = next((column.title for column in JOBS.columns if column.field == field), "Count of pieces done")
    if (job := _standing_in(plan, key.order, title)) is not None:
        return [(job, {field: value})]
    if not value:
        return []
    if len(orders[key.order]) > 1:
        raise InvalidPlan([f"an order has no {title.lower()} of its own; give that to its operations"])
    return [(orders[key.order][0], {field: value})]


def _in_order(job: Job, order: str) -> dict[str, Any]:
    """An operation that is named after its order, as A/10 is, follows the new name."""
    if order and job.id.startswith(f"{job.order}/"):
        return {"order": order, "id": order + job.id.removeprefix(job.order)}
    return {"order": order}


def _add_orders(plan: Plan, _selection: Selection, count: int) -> Plan:
    """With no products, each is a plain job, to which operations can be added."""
    if plan.shop.products:
        return order_edits.add_orders(plan, count)
    orders = [order for order in _ORDERS.of(plan) if order]
    order_names = Names(orders)
    job_names = job_edits.free_job_names(plan)
    labels = [order_names.after(orders[-1] if orders else "Order 0") for _ in range(count)]
    new = (
        Task(job_names.like(f"{order}/1"), job_edits.usual_duration(plan), order=order) for order in labels
    )
    return plan.with_shop(jobs=(*plan.shop.jobs, *new))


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


def _selected(document: Document) -> set[RowKey]:
    """An order's own row is selected with all of its jobs."""
    jobs = selected_jobs(document)
    keys = {RowKey(document.plan.problem.jobs[job].order, job) for job in jobs}
    orders = {key.order for key in keys} - {""}
    return keys | {RowKey(order) for order in orders if jobs.issuperset(_ORDERS.of(document.plan)[order])}


def _own_texts(document: Document, key: RowKey) -> Mapping[str, str]:
    if key.job is None:
        return own_columns(document.verdict.data, _ORDERS.of(document.plan)[key.order][0])
    return document.plan.problem.jobs[key.job].info


def _on_jobs(edit: Callable[[Plan, list[int]], Plan]) -> Callable[[Plan, Collection[RowKey]], Plan]:
    return lambda plan, keys: edit(plan, jobs_of(plan, keys))


ORDERS: Sheet = Sheet(
    "order",
    tuple(map(_column, _TITLES.split())),
    keys=_ORDERS.keys,
    change=_change,
    add=_add_orders,
    duplicate=_on_jobs(job_edits.duplicate_jobs),
    delete=_on_jobs(job_edits.delete_jobs),
    select=lambda plan, keys: Selection.of_jobs(
        plan, (plan.problem.jobs[job].id for job in jobs_of(plan, keys))
    ),
    selected=_selected,
    parent=lambda key: RowKey(key.order) if key.order and key.job is not None else None,
    child_noun="operation",
    add_child=_add_operation,
    passes=lambda document, key: passes_filter(document, jobs_of(document.plan, [key])[0]),
    own=OwnColumns(Owner.JOB, 1, _own_texts),
    variant=lambda plan: _WITH_PRODUCTS if plan.shop.products or plan.shop.orders else None,
    is_typed_over=lambda plan, key, column: key.job is not None and is_typed_over(plan, key.job, column),
)
_WITH_PRODUCTS: Sheet = replace(
    ORDERS,
    columns=(
        ORDERS.columns[0],
        Column(
            "Product",
            "What it makes. Its operations and its material follow from that.",
            Content.NAME,
            _of_order("product"),
            "product",
            choices=lambda plan: [product.id for product in plan.shop.products if product.routing],
        ),
        Column(
            "Quantity",
            "How many it makes. For an operation, how many go in.",
            Content.NUMBER,
            _of_order("quantity"),
            "quantity",
            empty=None,
        ),
        ORDERS.columns[1],
        Column("Done", "The pieces that an operation has made so far", Content.NUMBER, _done, "done", None),
        *ORDERS.columns[2:],
        Column(
            "Bill",
            "Which of its product's bills it takes. With none, the first.",
            Content.NAME,
            _of_order("bill"),
            "bill",
            is_shown=lambda plan: any(row.bill for each in plan.shop.products for row in each.components),
        ),
    ),
    own=OwnColumns(Owner.JOB, 4, _own_texts),
)
