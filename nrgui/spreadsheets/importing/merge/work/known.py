"""The plan as the tables left it, onto which they are merged anew."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from nrgui.core.orders import along_route
from nrgui.core.shop import Shop
from nrgui.core.shop.shop import NAMED_TABLES
from nrgui.core.shop.upkeep import operation_names


def as_said(ours: Shop, said: Shop | None) -> Shop:
    """Without the planner's edits. The rows that the planner has added are there, so that a table may name
    them. With nothing said yet, all counts as the tables'."""
    if said is None:
        return ours
    ours = replace(ours, materials=tuple(replace(item, supplies=()) for item in ours.materials))
    tables = {name: _overlaid(getattr(ours, name), getattr(said, name)) for name in NAMED_TABLES}
    return replace(
        said.with_tables(tables), clock=ours.clock, changeovers=said.changeovers or ours.changeovers
    )


def _overlaid(ours: Sequence[Any], said: Sequence[Any]) -> tuple[Any, ...]:
    return tuple({row.id: row for row in (*ours, *said)}.values())


def known_routes(shop: Shop) -> dict[str, list[str]]:
    """For each order its jobs along the route, and for each job itself."""
    routes = {order.id: list(map(order.job_name, operation_names(shop, order))) for order in shop.orders}
    plain = defaultdict(list)
    for task in shop.jobs:
        plain[task.order].append(task)
    for order, tasks in plain.items():
        if order:
            routes[order] = [tasks[at].id for at in along_route(tasks, list(range(len(tasks))))]
    names = [*(name for route in routes.values() for name in route), *(task.id for task in shop.jobs)]
    return {name: [name] for name in names} | routes
