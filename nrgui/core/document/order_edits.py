"""Edits to the orders for products. Orders are named by their ids."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from decimal import Decimal
from typing import Any

from nrgui.core.document.plan import Plan
from nrgui.core.document.refitting import refitted
from nrgui.core.document.rows import Changes, Names, changed_row
from nrgui.core.expansion.routes import Work
from nrgui.core.shop import NOT_BEGUN, Operation, Order, Shop
from nrgui.core.shop.references import renamed, with_jobs_renamed, with_links
from nrgui.core.shop.times import Length
from nrgui.core.shop.upkeep import operation_names
from solvers import InvalidPlan
from solvers.model.decimals import figure, rounded
from solvers.model.problem import Quantity
from solvers.support.wording import did_you_mean, shown


def change_orders(plan: Plan, changes: Changes[str]) -> Plan:
    shop = plan.shop
    new = {name: _changed(plan, shop.order_named[name], fields) for name, fields in changes.items()}
    names = {
        shop.order_named[name].job_name(operation): order.job_name(operation)
        for name, order in new.items()
        if order.id != name
        for operation in operation_names(shop, order)
    }
    shop = replace(shop, orders=tuple(new.get(order.id, order) for order in shop.orders))
    if any(fields.keys() & {"id", "product", "routing"} for fields in changes.values()):
        return refitted(plan, with_jobs_renamed(shop, names), names)
    return plan.with_shop(shop)


def free_order_names(plan: Plan) -> Names:
    return Names(
        [*plan.shop.order_named, *(name for task in plan.shop.jobs for name in (task.id, task.order))]
    )


def add_order(plan: Plan, order: Order) -> Plan:
    """Its product may be named in any letter case."""
    return plan.with_shop(
        orders=(*plan.shop.orders, replace(order, product=product_called(plan, order.product)))
    )


def add_orders(plan: Plan, count: int) -> Plan:
    """Each for the product and the quantity of the last one, to be typed over."""
    shop = plan.shop
    if not (products := [product.id for product in shop.products if product.routing]):
        raise InvalidPlan(["an order needs a product with a routing; give one an operation under Products"])
    last = shop.orders[-1] if shop.orders else Order("Order 0")
    product, quantity = (last.product, last.quantity or 1) if last.product in products else (products[0], 1)
    names = free_order_names(plan)
    return plan.with_shop(
        orders=(*shop.orders, *(Order(names.after(last.id), product, quantity) for _ in range(count)))
    )


def product_called(plan: Plan, text: str) -> str:
    products = plan.shop.product_named
    if text in products:
        return text
    if found := [name for name in products if name.casefold() == text.strip().casefold()]:
        return found[0]
    raise InvalidPlan([f"there is no product {shown(text)}{did_you_mean(text, products)}"])


def duplicate_orders(plan: Plan, names: Iterable[str], called: str = "") -> Plan:
    """The copies have not begun."""
    free = free_order_names(plan)
    copies = tuple(_copy(plan.shop, plan.shop.order_named[name], free.like(called or name)) for name in names)
    return plan.with_shop(orders=(*plan.shop.orders, *copies)) if copies else plan


def split_order(plan: Plan, name: str, quantity: Quantity) -> Plan:
    """So much of it becomes a new order, which has not begun. What waited for the one waits for both."""
    shop = plan.shop
    order = shop.order_named[name]
    if order.quantity is None:
        raise InvalidPlan([f"{name} has no quantity to split"])
    if not 0 < quantity < order.quantity:
        raise InvalidPlan(
            [f"the part must be more than 0 and less than the {figure(order.quantity)} ordered"]
        )
    if any(each.is_finished for each in order.progress.values()):
        return _split_under_way(plan, order, quantity)
    return _with_part(plan, order, _part(plan, order, quantity))


def reset_typed(plan: Plan, jobs: Iterable[int], fields: Collection[str] | None = None) -> Plan:
    """These operations follow their routing again: in these fields, or in all."""
    orders: dict[str, dict[str, Mapping[str, Any]]] = {}
    if fields and not {"duration", "durations", "machines"}.isdisjoint(fields):
        fields = {*fields, "duration", "durations", "machines"}
    for work in (plan.expansion.origins[job].work for job in jobs):
        if work.order and (old := work.order.typed.get(work.operation)):
            kept = {name: value for name, value in old.items() if fields and name not in fields}
            orders.setdefault(work.order.id, dict(work.order.typed))[work.operation] = kept
    changes = {
        name: {"typed": {n: each for n, each in typed.items() if each}} for name, typed in orders.items()
    }
    return change_orders(plan, changes)


def add_own_operation(plan: Plan, name: str, after: str, duration: Length) -> Plan:
    """The order departs from its product's routing."""
    shop = plan.shop
    order = shop.order_named[name]
    if not after:
        raise InvalidPlan([f"{name} is a single job; give its product a routing under Products"])
    rows = list(order.routing_with(shop.product_named.get(order.product)))
    new = Operation(Names(row.name for row in rows).after(after), run=duration, per=None)
    rows = [replace(row, after=renamed(row.after, {after: new.name})) if row.after else row for row in rows]
    rows.insert(max(at for at, row in enumerate(rows) if row.name == after) + 1, new)
    return change_orders(plan, {name: {"routing": tuple(rows)}})


def without_operations(shop: Shop, work: Iterable[Work]) -> Shop:
    """An order goes with its last open one."""
    gone: dict[str, set[str]] = {}
    for each in work:
        if each.order:
            gone.setdefault(each.order.id, set()).add(each.operation)

    def left(order: Order) -> Order | None:
        names = dict.fromkeys(gone[order.id])
        if all(
            name in names or order.progress.get(name, NOT_BEGUN).is_finished
            for name in operation_names(shop, order)
        ):
            return None
        rows = order.routing_with(shop.product_named.get(order.product))
        routing = tuple(
            replace(row, after=renamed(row.after, names) or None) if row.after else row
            for row in rows
            if row.name not in names
        )
        return replace(
            order, routing=routing, typed=renamed(order.typed, names), progress=renamed(order.progress, names)
        )

    orders = (left(order) if order.id in gone else order for order in shop.orders)
    return replace(shop, orders=tuple(filter(None, orders))) if gone else shop


def _changed(plan: Plan, order: Order, fields: Mapping[str, Any]) -> Order:
    place = f"order {shown(order.id)}"
    if "quantity" in fields and fields["quantity"] is None and order.quantity is not None:
        raise InvalidPlan([f"{place}: it needs a quantity"])
    if (
        fields.get("product", order.product) != order.product
        and (product := product_called(plan, fields["product"])) != order.product
    ):
        if order.has_begun:
            raise InvalidPlan([f"{place}: it has begun, so its product cannot be changed"])
        order = replace(order, product=product, bill="", routing=None, components=(), typed={})
    order = changed_row(
        plan, place, order, {name: each for name, each in fields.items() if name != "product"}
    )
    if order.quantity is not None and (old := plan.shop.order_named.get(order.id)) and old.quantity is None:
        return _sized(order, order.quantity)
    return order


def _sized(order: Order, quantity: Quantity) -> Order:
    """Its own bill, which was for an order of no quantity, is for this first one."""
    components = tuple(replace(row, per=row.per * quantity) for row in order.components)
    return replace(order, components=components) if quantity > 0 else order


def _copy(shop: Shop, order: Order, name: str) -> Order:
    """A copy of one that has begun takes its product's routing, where its own lacks what is finished."""
    product = shop.product_named.get(order.product)
    copy = replace(order, id=name, progress={})
    if order.has_begun and product and product.routing:
        copy = replace(copy, routing=None, typed={})
        return replace(copy, bill="", components=()) if order.bill is None else copy
    jobs = {order.job_name(each): copy.job_name(each) for each in operation_names(shop, order)}
    return with_jobs_renamed(Shop(orders=(copy,)), jobs).orders[0]


def _part(plan: Plan, order: Order, quantity: Quantity) -> Order:
    name = free_order_names(plan).like(f"{order.id}-2")
    part = replace(order, id=name, quantity=quantity, progress={}, typed=_shared(order, quantity))
    jobs = {order.job_name(each): part.job_name(each) for each in operation_names(plan.shop, order)}
    return with_jobs_renamed(Shop(orders=(part,)), jobs).orders[0]


def _split_under_way(plan: Plan, order: Order, quantity: Quantity) -> Plan:
    """Both parts have passed the operations that are finished."""
    passed = {name: replace(each, ran_on={}) for name, each in order.progress.items() if each.is_finished}
    return _with_part(plan, order, replace(_part(plan, order, quantity), progress=passed))


def _with_part(plan: Plan, order: Order, part: Order) -> Plan:
    assert order.quantity is not None and part.quantity is not None
    left = order.quantity - part.quantity
    rest = replace(order, quantity=left, typed=_shared(order, left))
    twins = {order.job_name(name): part.job_name(name) for name in operation_names(plan.shop, order)}
    others = with_links(
        replace(plan.shop, orders=tuple(each for each in plan.shop.orders if each is not order)),
        lambda links: {**links, **{twins[name]: wait for name, wait in links.items() if name in twins}},
    )
    position = plan.shop.orders.index(order)
    return plan.with_shop(others, orders=(*others.orders[:position], rest, part, *others.orders[position:]))


def _shared(order: Order, quantity: Quantity) -> dict[str, dict[str, Any]]:
    """What was typed over. The amounts of material in it are shared out by quantity."""
    share = Decimal(quantity) / (order.quantity or 1)
    return {
        operation: {
            name: {each: rounded(amount * share) for each, amount in value.items()}
            if name in ("uses", "yields")
            else value
            for name, value in fields.items()
        }
        for operation, fields in order.typed.items()
    }
