"""Keeps orders whole when their product changes, and forgets finished work of which nothing follows."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from nrgui.core.shop.orders import Order
from nrgui.core.shop.products import by_name
from nrgui.core.shop.progress import Progress
from nrgui.core.shop.references import with_links
from nrgui.core.shop.shop import Shop


def following_products(old: Shop, new: Shop) -> Shop:
    """An order that has begun keeps the routing and the bill that it began with. Any other follows its
    product, and loses what was typed over an operation that is gone."""

    def order(row: Order) -> Order:
        before, product = old.product_named.get(row.product), new.product_named.get(row.product)
        if before and product and before is not product and row.has_begun and row.id in old.order_named:
            if row.routing is None and before.routing not in ((), product.routing):
                row = replace(row, routing=before.routing)
            if row.bill is not None and before.bill(row.bill) not in ((), product.bill(row.bill)):
                row = replace(row, bill=None, components=row.components_with(before))
        if not row.typed and not row.progress:
            return row
        names = by_name(row.routing_with(product))
        if names.keys() >= {*row.typed, *row.progress}:
            return row
        typed = {name: each for name, each in row.typed.items() if name in names}
        return replace(row, typed=typed, progress={n: each for n, each in row.progress.items() if n in names})

    return replace(new, orders=tuple(map(order, new.orders)))


def operation_names(shop: Shop, order: Order) -> list[str]:
    return list(by_name(order.routing_with(shop.product_named.get(order.product))))


def task_names(shop: Shop) -> Iterator[str]:
    """Of all operations and plain jobs, the finished too."""
    yield from (order.job_name(name) for order in shop.orders for name in operation_names(shop, order))
    yield from (task.id for task in shop.jobs)


def all_progress(shop: Shop) -> dict[str, Progress]:
    """By the name of each task that has begun."""
    found = {order.job_name(name): each for order in shop.orders for name, each in order.progress.items()}
    return found | {task.id: task.progress for task in shop.jobs if task.progress.has_begun}


def without_finished(shop: Shop, needed: Collection[str]) -> Shop:
    """An order goes as a whole, once all of it is finished. `needed` names the tasks that must stay."""
    open_orders = {task.order for task in shop.jobs if not task.progress.is_finished} - {""}
    gone = {
        task.id
        for task in shop.jobs
        if task.progress.is_finished and task.id not in needed and task.order not in open_orders
    }
    orders = []
    for order in shop.orders:
        finished = {order.job_name(name) for name, each in order.progress.items() if each.is_finished}
        if finished and len(finished) == len(operation_names(shop, order)) and finished.isdisjoint(needed):
            gone |= finished
        else:
            orders.append(order)
    if not gone:
        return shop
    shop = replace(shop, jobs=tuple(task for task in shop.jobs if task.id not in gone), orders=tuple(orders))
    return with_links(shop, lambda links: {name: wait for name, wait in links.items() if name not in gone})
