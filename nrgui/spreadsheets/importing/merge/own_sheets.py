"""Reads the sheets of products, orders and progress that nrgui has written."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date
from typing import Any, get_type_hints

from nrgui.core.clock.moments import iso
from nrgui.core.shop import Item, Machine, Progress, Shop
from nrgui.files import json_text, typed_rows
from nrgui.spreadsheets import own_sheets
from nrgui.spreadsheets.importing.cells import YES_NO, name_of
from nrgui.spreadsheets.importing.choices import Choices
from nrgui.spreadsheets.importing.read.records import Record, Records
from nrgui.spreadsheets.importing.vocabulary.exported import OWN_KINDS
from nrgui.spreadsheets.own_sheets import OwnSheet
from solvers.model.problem import Quantity


def with_own_sheets(shop: Shop, records: Records, choices: Choices) -> tuple[Shop, dict[str, Progress]]:
    """Also gives the progress, by job. Such a sheet replaces all that it is about."""
    sheets = _Sheets(records, shop.clock is not None)
    routings, bills = sheets.by_owner(own_sheets.ROUTINGS), sheets.by_owner(own_sheets.BILLS)
    products = [
        replace(row, routing=tuple(routings[row.id, ""]), components=tuple(bills[row.id, ""]))
        for _, row in sheets.rows(own_sheets.PRODUCTS)
    ]
    orders = [
        replace(
            row,
            bill=None if record.has("has_no_bill") else row.bill,
            routing=tuple(routings["", row.id]) or None,
            components=tuple(bills["", row.id]),
        )
        for record, row in sheets.rows(own_sheets.ORDERS)
    ]
    details = {row.id: row for _, row in sheets.rows(own_sheets.MACHINES)}
    items = {_text(each["material"]): each for each in records[OWN_KINDS[own_sheets.MATERIALS.name]]}

    def machine(row: Machine) -> Machine:
        return replace(details[row.id], family=row.family) if row.id in details else row

    def table(old: tuple[Any, ...], new: list[Any]) -> tuple[Any, ...]:
        kept = () if new and choices.removes_missing else old
        return (*(row for row in kept if row.id not in {each.id for each in new}), *new) if new else old

    shop = replace(
        shop,
        products=table(shop.products, products),
        orders=table(shop.orders, orders),
        machines=tuple(map(machine, shop.machines)),
        materials=tuple(
            sheets.item(each, items[each.id]) if each.id in items else each for each in shop.materials
        ),
    )
    return shop, {_text(record["job"]): row for record, row in sheets.rows(own_sheets.PROGRESS)}


class _Sheets:
    def __init__(self, records: Records, has_clock: bool) -> None:
        self._records = records
        self._has_clock = has_clock

    def rows(self, sheet: OwnSheet) -> Iterator[tuple[Record, Any]]:
        kinds = get_type_hints(sheet.kind, include_extras=True)
        for record in self._records[OWN_KINDS[sheet.name]]:
            fields = {name: _value(kinds[name], record[name]) for name in sheet.columns if record.has(name)}
            if sheet is own_sheets.ROUTINGS:
                fields = {"name": "", "per": False} | fields
            if (row := self._read(record, sheet.kind, fields)) is not None:
                yield record, row

    def by_owner(self, sheet: OwnSheet) -> Mapping[tuple[str, str], list[Any]]:
        found = defaultdict(list)
        for record, row in self.rows(sheet):
            found[_text(record["of_product"]), _text(record["of_order"])].append(row)
        return found

    def item(self, row: Item, record: Record) -> Item:
        factors = self._read(record, Mapping[str, Quantity], _value(Mapping, record["factors"] or "{}"))
        lots = self._read(record, tuple[int, ...], _value(tuple, record["lots"] or "[]")) or ()
        supplies = tuple(replace(each, is_on_hand=at in lots) for at, each in enumerate(row.supplies, 1))
        return replace(row, factors=factors or {}, supplies=supplies)

    def _read(self, record: Record, kind: Any, value: object) -> Any:
        try:
            return typed_rows.read(kind, value, self._has_clock)
        except typed_rows.Unreadable as fault:
            record.fault(fault.path[-1] if fault.path else "", fault.text)
            return None


def _text(cell: object) -> str:
    return cell if isinstance(cell, str) else "" if cell is None else name_of(cell)  # type: ignore[arg-type]


def _value(kind: Any, cell: Any) -> object:
    """As the plan file would hold it. What is no such value stays text, and so gets its error."""
    if kind in (str, str | None):
        return _text(cell)
    if kind is bool:
        return YES_NO.get(_text(cell).lower(), cell)
    if isinstance(cell, date):
        return iso(cell)
    try:
        return json_text.loads(_text(cell))
    except (ValueError, RecursionError):
        return _text(cell)
