"""After a merge, brings back whatever a row still refers to: the planner may have deleted what the tables now
use, or the other way round."""

from collections.abc import Iterable, Iterator
from typing import Any

from nrgui.core.shop import NOT_BEGUN, Shop
from nrgui.core.shop.references import with_links, with_machines
from nrgui.core.shop.upkeep import task_names


def mended(shop: Shop, *versions: Shop) -> Shop:
    shop = _with_rows(shop, "products", {order.product for order in shop.orders}, versions)
    rows = [*_fields(shop)]
    bills = (row.material for each in shop.routed for row in each.components)
    shop = _with_rows(shop, "materials", {*bills, *_names(rows, "uses", "yields")}, versions)
    shop = _with_rows(shop, "crews", _names(rows, "crews"), versions)
    machines = _names(rows, "machines", "durations") - {machine.centre for machine in shop.machines}
    members = {each.id for version in versions for each in version.machines if each.centre in machines}
    shop = _with_rows(shop, "machines", machines | members, versions)
    gone = {name for version in versions for name in version.machine_names} - set(shop.machine_names)
    shop = with_machines(
        shop, shop.machines, dict.fromkeys(gone - {each.centre for each in shop.machines}, ())
    )
    known = {*task_names(shop), *(row.name for row in shop.operations)}
    if known >= _names(rows, "after"):
        return shop
    return with_links(shop, lambda links: {name: wait for name, wait in links.items() if name in known})


def _fields(shop: Shop) -> Iterator[Any]:
    """The rows that refer to others, and what is typed over."""
    yield from (task for task in shop.jobs if task.progress is NOT_BEGUN or not task.progress.is_finished)
    yield from shop.operations
    yield from shop.orders
    yield from (fields for order in shop.orders for fields in order.typed.values())


def _names(rows: Iterable[Any], *fields: str) -> set[str]:
    values = (
        row.get(name) if isinstance(row, dict) else getattr(row, name, None)
        for row in rows
        for name in fields
    )
    return {name for each in values if each for name in each}


def _with_rows(shop: Shop, table: str, needed: set[str], versions: Iterable[Shop]) -> Shop:
    lacking = needed - {row.id for row in getattr(shop, table)}
    found = {row.id: row for version in versions for row in getattr(version, table) if row.id in lacking}
    return shop.with_tables({table: (*getattr(shop, table), *found.values())}) if found else shop
