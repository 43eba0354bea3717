"""Edits to products, their routings and their bills. Their orders follow, unless they have begun."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from nrgui.core.document.crew_edits import with_crews_named
from nrgui.core.document.machine_edits import with_machines_named
from nrgui.core.document.material_edits import with_materials_named
from nrgui.core.document.plan import Plan
from nrgui.core.document.refitting import refitted
from nrgui.core.document.rows import Changes, Names, without
from nrgui.core.shop import Component, Operation, Order, Product
from nrgui.core.shop.references import renamed, with_jobs_renamed
from nrgui.core.shop.upkeep import following_products
from solvers import InvalidPlan
from solvers.support.wording import counted, listed

LineKey = tuple[int, int]  # the position of the product, and of the row in its routing or its bill


def change_products(plan: Plan, changes: Changes[int]) -> Plan:
    before = plan.shop.products
    after = tuple(replace(row, **changes[at]) if at in changes else row for at, row in enumerate(before))
    names = {before[at].id: after[at].id for at in changes if before[at].id != after[at].id}
    orders = (
        replace(each, product=names[each.product]) if each.product in names else each
        for each in plan.shop.orders
    )
    return plan.with_shop(products=after, orders=tuple(orders))


def add_products(plan: Plan, count: int) -> Plan:
    products = plan.shop.products
    names = Names(plan.shop.product_named)
    new = (Product(names.after(f"Product {len(products)}")) for _ in range(count))
    return plan.with_shop(products=(*products, *new))


def duplicate_products(plan: Plan, positions: Iterable[int]) -> Plan:
    products = plan.shop.products
    names = Names(plan.shop.product_named)
    copies = (replace(products[at], id=names.after(products[at].id)) for at in positions)
    return plan.with_shop(products=(*products, *copies))


def delete_products(plan: Plan, positions: Collection[int]) -> Plan:
    shop = plan.shop
    gone = {shop.products[at].id for at in positions}
    if users := [
        each.work.order.id
        for each in plan.expansion.origins
        if each.work.order and each.work.order.product in gone
    ]:
        orders = list(dict.fromkeys(users))
        raise InvalidPlan([f"it is still made by {counted(len(orders), 'order')}: {listed(orders)}"])
    finished = tuple(order for order in shop.orders if order.product not in gone)
    return refitted(plan, replace(shop, products=without(shop.products, positions), orders=finished))


def change_operations(plan: Plan, changes: Changes[LineKey]) -> Plan:
    """A machine or a crew that the plan lacks is added."""
    plan = with_machines_named(plan, (name for row in changes.values() for name in row.get("machines", ())))
    plan = with_crews_named(
        plan, {n: need for row in changes.values() for n, need in row.get("crews", {}).items()}
    )
    for (product, position), fields in changes.items():
        if "name" in fields:
            plan = _renamed_operation(plan, product, position, fields["name"])
    return _changed_lines(plan, "routing", changes)


def change_components(plan: Plan, changes: Changes[LineKey]) -> Plan:
    """A material that the plan lacks is added, and one that has no unit takes the row's."""
    plan = with_materials_named(plan, (row["material"] for row in changes.values() if row.get("material")))
    rows = (
        replace(plan.shop.products[key[0]].components[key[1]], **fields) for key, fields in changes.items()
    )
    units = {row.material: row.unit for row in rows if row.unit}
    items = (
        replace(each, unit=units[each.id]) if each.id in units and not each.unit else each
        for each in plan.shop.materials
    )
    return _changed_lines(plan.with_shop(materials=tuple(items)), "components", changes)


def add_operations(plan: Plan, product: int, count: int) -> Plan:
    """Numbered in tens."""
    names = [row.name for row in plan.shop.products[product].routing]
    last = max((int(name) for name in names if name.isdecimal() and len(name) < 10), default=10 * len(names))
    rows = [Operation(str(last + 10 * rank), run=1) for rank in range(1, count + 1)]
    return add_lines(plan, "routing", product, rows)


def add_components(plan: Plan, product: int, count: int) -> Plan:
    """Of the first material that its bill lacks, to be typed over."""
    row = plan.shop.products[product]
    taken = {row.id, *(each.material for each in row.components), *plan.shop.product_named}
    name = next((each.id for each in plan.shop.materials if each.id not in taken), None)
    if name is None:
        name = Names(each.id for each in plan.shop.materials).after(f"Material {len(plan.shop.materials)}")
        plan = with_materials_named(plan, [name])
    bill = row.components[-1].bill if row.components else ""
    return add_lines(plan, "components", product, [Component(name, bill=bill)] * count)


def add_lines(plan: Plan, field: str, product: int, rows: Sequence[Any]) -> Plan:
    """Here and below, `field` is "routing" or "components"."""
    return _with_lines(plan, field, {product: (*getattr(plan.shop.products[product], field), *rows)})


def duplicate_lines(plan: Plan, field: str, keys: Iterable[LineKey]) -> Plan:
    for product, position in keys:
        rows = getattr(plan.shop.products[product], field)
        row = rows[position]
        if isinstance(row, Operation):
            row = replace(row, name=Names(each.name for each in rows).after(row.name))
        plan = add_lines(plan, field, product, [row])
    return plan


def delete_lines(plan: Plan, field: str, keys: Collection[LineKey]) -> Plan:
    lines = {}
    for product in {product for product, _ in keys}:
        rows = getattr(plan.shop.products[product], field)
        kept = without(rows, [position for owner, position in keys if owner == product])
        if field == "routing":
            gone = dict.fromkeys({row.name for row in rows} - {row.name for row in kept})
            kept = tuple(
                replace(row, after=renamed(row.after, gone) or None) if row.after else row for row in kept
            )
        lines[product] = kept
    return _with_lines(plan, field, lines)


def move_operation(plan: Plan, key: LineKey, places: int) -> Plan:
    product, position = key
    rows = list(plan.shop.products[product].routing)
    rows.insert(max(0, position + places), rows.pop(position))
    return _with_lines(plan, "routing", {product: rows})


def _changed_lines(plan: Plan, field: str, changes: Changes[LineKey]) -> Plan:
    lines = {product: list(getattr(plan.shop.products[product], field)) for product, _ in changes}
    for (product, position), fields in changes.items():
        lines[product][position] = replace(lines[product][position], **fields)
    return _with_lines(plan, field, lines)


def _with_lines(plan: Plan, field: str, lines: Mapping[int, Sequence[Any]]) -> Plan:
    shop = plan.shop
    changes: dict[int, Any] = {at: {field: tuple(rows)} for at, rows in lines.items()}
    products = (replace(row, **changes[at]) if at in lines else row for at, row in enumerate(shop.products))
    return refitted(plan, following_products(shop, replace(shop, products=tuple(products))))


def _renamed_operation(plan: Plan, position: int, row: int, new: str) -> Plan:
    """Its jobs keep their places. With a name that is taken, the row becomes a choice of machine instead."""
    shop = plan.shop
    product = shop.products[position]
    old = product.routing[row].name
    if [each.name for each in product.routing].count(old) > 1 or any(
        each.name == new for each in product.routing
    ):
        return plan
    names = {old: new}

    def bill(rows: Iterable[Component]) -> tuple[Component, ...]:
        return tuple(replace(each, operation=new) if each.operation == old else each for each in rows)

    def order(each: Order) -> Order:
        typed, progress = renamed(each.typed, names), renamed(each.progress, names)
        return replace(each, components=bill(each.components), typed=typed, progress=progress)

    routing = tuple(
        replace(each, name=names.get(each.name, each.name), after=each.after and renamed(each.after, names))
        for each in product.routing
    )
    followers = {
        each.id: order(each) for each in shop.orders if each.product == product.id and each.routing is None
    }
    jobs = {each.job_name(old): each.job_name(new) for each in followers.values()}
    shop = replace(
        shop,
        products=tuple(
            replace(each, routing=routing, components=bill(each.components)) if each is product else each
            for each in shop.products
        ),
        orders=tuple(followers.get(each.id, each) for each in shop.orders),
    )
    return refitted(plan, with_jobs_renamed(shop, jobs), jobs)
