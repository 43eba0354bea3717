"""Writes the sheets of products, orders and progress."""

from collections.abc import Iterable, Iterator
from typing import Any

from nrgui.core.shop import REST, Machine, Product, Shop
from nrgui.core.shop.upkeep import all_progress
from nrgui.files.json_text import dumps
from nrgui.files.typed_rows import written
from nrgui.spreadsheets import own_sheets
from nrgui.spreadsheets.exporting.page import Page, Value
from nrgui.spreadsheets.own_sheets import OwnSheet

_LENGTHS = ("setup", "run", "wait", "queue")


def own_pages(shop: Shop) -> Iterator[Page]:
    def page(sheet: OwnSheet, rows: Iterable[tuple[Any, ...]]) -> Page:
        """Each row is its owners, and then the row itself."""
        unit = " (min)" if shop.clock else " (steps)"
        headings = [text + unit * (name in _LENGTHS) for name, text in sheet.headings.items()]
        cells = [
            [*map(_cell, owners), *(_cell(getattr(row, name)) for name in sheet.columns)]
            for *owners, row in rows
        ]
        return Page(sheet.name, headings, cells)

    owners = [
        (each.id, "", each) if isinstance(each, Product) else ("", each.id, each) for each in shop.routed
    ]
    plain = {task.id for task in shop.jobs}
    yield page(own_sheets.PRODUCTS, ((each,) for each in shop.products))
    yield page(
        own_sheets.ROUTINGS,
        ((product, order, row) for product, order, each in owners for row in each.routing or ()),
    )
    yield page(
        own_sheets.BILLS,
        ((product, order, row) for product, order, each in owners for row in each.components),
    )
    yield page(own_sheets.ORDERS, ((each.bill is None, each) for each in shop.orders))
    yield page(
        own_sheets.PROGRESS,
        (each for each in all_progress(shop).items() if each[1] != REST or each[0] not in plain),
    )
    yield page(
        own_sheets.MACHINES,
        ((each,) for each in shop.machines if each != Machine(each.id, family=each.family)),
    )
    lots = {
        item.id: tuple(at for at, each in enumerate(item.supplies, 1) if each.is_on_hand)
        for item in shop.materials
    }
    yield page(
        own_sheets.MATERIALS,
        (
            (item.id, item.factors, lots[item.id], None)
            for item in shop.materials
            if item.factors or lots[item.id]
        ),
    )


def _cell(value: Any) -> Value:
    if isinstance(value, bool):
        return "yes" * value
    fields = written(value)
    cell: Value = dumps(fields) if isinstance(fields, dict | list) else fields
    return cell
