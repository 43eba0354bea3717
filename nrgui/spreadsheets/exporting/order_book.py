"""The late orders, those that are not planned, and the purchase list."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from nrgui.core.clock.clock import clock_of
from nrgui.core.expansion.origins import origin_of, task_of
from nrgui.core.explanations.buying import purchase_list
from nrgui.core.explanations.late_cause import late_cause
from nrgui.core.explanations.standing import standing_of
from nrgui.core.orders import job_ends, orders_of, own_columns
from nrgui.core.shop.pairing import in_seconds
from nrgui.core.shop.times import When
from nrgui.spreadsheets.exporting.page import Page, Value
from solvers import Verdict
from solvers.model.problem import Quantity
from solvers.support.arrays import FOREVER
from solvers.support.wording import listed

MOST_CAUSES = 1000  # of the worst orders; each takes about a millisecond

_MOST_ORDERS = 200  # in one cell


class OrderRow(NamedTuple):
    order: str
    product: str
    quantity: Quantity | None
    due: When | None
    start: When | None
    end: When | None  # None until all of it is planned


def order_rows(verdict: Verdict) -> list[OrderRow]:
    """A plain job with no order is one."""
    problem = verdict.data.problem
    clock = clock_of(problem)
    placement = verdict.placement
    orders = orders_of(verdict.data)
    starts = np.full(len(orders.names), FOREVER)
    np.minimum.at(starts, orders.of_job[placement.job], placement.start)
    ends = job_ends(placement)
    rows = []
    for name, jobs, start in zip(orders.names, orders.jobs, starts.tolist(), strict=True):
        origins = [origin_of(problem, problem.jobs[job]) for job in jobs]
        order = origins[0].work.order
        due = max(
            (each.left.due for each in origins if each.left.due is not None), key=in_seconds, default=None
        )
        end = int(ends[jobs].max()) if ends[jobs].all() and not placement.missing[jobs].any() else None
        rows.append(
            OrderRow(
                name,
                order.product if order else "",
                order.quantity if order else None,
                due,
                None if start == FOREVER else clock.begins(start) if clock else start,
                clock.ends(end) if clock and end else end,
            )
        )
    return rows


def order_page(rows: list[OrderRow]) -> Page:
    return Page("Orders", ("Order", "Product", "Quantity", "Due", "Start", "End"), rows, "Orders, as planned")


def late_list(verdict: Verdict) -> Page:
    problem = verdict.data.problem
    clock = clock_of(problem)
    late = standing_of(verdict).late_orders
    headings, own = own_cells(verdict, [order.job for order in late])
    rows = [
        (
            order.name,
            *texts,
            task_of(problem, problem.jobs[order.job]).due,
            clock.end_moment(order.end) if clock else order.end,
            order.lateness.text if clock else order.lateness.length,
            late_cause(verdict, order.job) if rank < MOST_CAUSES else "",
        )
        for rank, (order, texts) in enumerate(zip(late, own, strict=True))
    ]
    return Page(
        "Late orders", ("Order", *headings, "Due", "Ends", "Late by", "Why"), rows, "Late orders, worst first"
    )


def waiting_list(verdict: Verdict) -> Page:
    data = verdict.data
    standing = standing_of(verdict)
    orders = orders_of(data)
    waiting = np.flatnonzero(standing.is_unplanned | standing.is_held).tolist()
    headings, own = own_cells(verdict, [orders.jobs[order][-1] for order in waiting])

    def due(order: int) -> Value:
        jobs = (data.problem.jobs[job] for job in orders.jobs[order] if data.has_due[job])
        return next((task_of(data.problem, job).due for job in jobs), None)

    rows = [
        (orders.names[at], *texts, due(at), "is on hold" if standing.is_held[at] else standing.lack_text(at))
        for at, texts in zip(waiting, own, strict=True)
    ]
    return Page("Not planned", ("Order", *headings, "Due", "Why"), rows, "Not planned, and why")


def purchase_page(verdict: Verdict) -> Page:
    problem = verdict.data.problem
    clock = clock_of(problem)
    lines = purchase_list(verdict)
    materials = [problem.materials[line.material] for line in lines]
    headings = list(dict.fromkeys(heading for material in materials for heading in material.info))
    rows = [
        (
            material.id,
            line.quantity,
            material.unit,
            line.order_by_moment,
            clock.start_moment(line.time) if clock else line.time,
            *(material.info.get(heading, "") for heading in headings),
            listed(line.orders, _MOST_ORDERS),
        )
        for line, material in zip(lines, materials, strict=True)
    ]
    return Page(
        "To buy",
        ("Material", "Quantity", "Unit", "Order by", "Needed", *headings, "For"),
        rows,
        "To buy for this schedule",
    )


def own_cells(verdict: Verdict, jobs: Iterable[int]) -> tuple[list[str], list[list[str]]]:
    """The headings of the planner's own columns that these jobs have, and each job's texts."""
    infos = [own_columns(verdict.data, job) for job in jobs]
    headings = list(dict.fromkeys(heading for info in infos for heading in info))
    return headings, [[info.get(heading, "") for heading in headings] for info in infos]
