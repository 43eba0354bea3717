"""Edits to the planner's own columns. A column exists as long as some row has its heading."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from enum import Enum, auto
from typing import Any

from nrgui.core.document.plan import Plan
from nrgui.core.expansion.routes import PRODUCT, QUANTITY
from nrgui.core.shop import Delivery, Item, Operation, Order, Task
from nrgui.core.shop.references import renamed, with_operations
from solvers import InvalidPlan
from solvers.support.wording import shown

Info = Mapping[str, str]


class Owner(Enum):
    JOB = auto()
    MATERIAL = auto()
    SUPPLY = auto()


def headings(plan: Plan, owner: Owner) -> list[str]:
    return list(dict.fromkeys(heading for row in _rows(plan, owner) for heading in row.info))


def add_column(plan: Plan, owner: Owner, heading: str) -> Plan:
    _refuse_taken(plan, owner, heading)
    if not any(_rows(plan, owner)):
        raise InvalidPlan(["a column needs a row; add one first"])
    return _with_info(plan, owner, lambda info: {**info, heading: ""})


def rename_column(plan: Plan, owner: Owner, old: str, new: str | None) -> Plan:
    """None deletes it."""
    if new is not None:
        _refuse_taken(plan, owner, new)
    return _with_info(plan, owner, lambda info: renamed(info, {old: new}))


def _refuse_taken(plan: Plan, owner: Owner, heading: str) -> None:
    of_orders = (PRODUCT, QUANTITY) if owner == Owner.JOB and plan.shop.orders else ()
    if heading in (*headings(plan, owner), *of_orders):
        raise InvalidPlan([f"there is a column {shown(heading)} already"])


def _rows(plan: Plan, owner: Owner) -> Iterator[Task | Order | Operation | Item | Delivery]:
    shop = plan.shop
    if owner == Owner.JOB:
        yield from shop.work
        yield from shop.operations
    else:
        for item in shop.materials:
            yield from [item] if owner == Owner.MATERIAL else item.supplies


def _with_info(plan: Plan, owner: Owner, change: Callable[[Info], Info]) -> Plan:
    shop = plan.shop

    def each_of(rows: Iterable[Any]) -> tuple[Any, ...]:
        return tuple(replace(row, info=change(row.info)) for row in rows)

    if owner == Owner.JOB:
        shop = with_operations(shop, lambda row: replace(row, info=change(row.info)) if row.info else row)
        return plan.with_shop(shop, jobs=each_of(shop.jobs), orders=each_of(shop.orders))
    if owner == Owner.MATERIAL:
        return plan.with_shop(materials=each_of(shop.materials))
    return plan.with_shop(
        materials=tuple(replace(each, supplies=each_of(each.supplies)) for each in shop.materials)
    )
