"""frePPLe, by the models of its input app and the lists that it exports."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

from nrgui.spreadsheets.formats.grid import Cell, Row
from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.systems.export import NO_EXPORT, As, Export, Found, first, rank, table_of
from nrgui.spreadsheets.importing.systems.system import System
from nrgui.spreadsheets.importing.vocabulary import key

_PER_PIECE = "duration per unit|duration_per"
_WAIT = "post-op time|posttime"
_NET = "Net Duration"
_COMMON = (
    r"location|modified|source|description|category|cost|batch|identifier|^id$|delay|critical|color|colour"
)
_FIXED = "fixed quantity|quantity_fixed"
_DEMAND = ("name", "item", "quantity", "due")
_FURTHER = "Further resources"


class _Operations:
    """Its table of operations, with the resources of each."""

    def __init__(self, export: Export, resources: Export) -> None:
        self.export = export
        self._resources = resources
        self._needs = resources.by("operation")
        self._rows = {name: rows[0] for name, rows in export.by("name").items()}
        self._children = export.by("owner")

    def text(self, name: str, names: str) -> str:
        return self.export.text(self._rows.get(name), names)

    def item_of(self, name: str) -> str:
        """The nearest that it or an owner names."""
        for _ in range(3):
            if item := self.text(name, "item"):
                return item
            name = self.text(name, "owner")
        return ""

    def steps(self) -> list[Row]:
        """Those that make each item in its preferred way, along the routing."""
        tops = [row for row in self._children.get("", ()) if self.item_of(self.export.text(row, "name"))]
        preferred = {self.export.text(row, "item"): row for row in reversed(self._by_priority(tops))}
        return [step for row in preferred.values() for step in self._steps_of(row, 2)]

    def machines(self, name: str) -> str:
        return "; ".join(self._resources_of(name)[0])

    def further(self, name: str) -> str:
        return "; ".join(self._resources_of(name)[1])

    def per_piece(self, name: str) -> str:
        is_paced = self.text(name, "type") != "fixed_time"
        return _in_hours(self.text(name, _PER_PIECE) if is_paced else "") or "0"

    def _resources_of(self, operation: str) -> tuple[list[str], list[str]]:
        """It needs all of them at once, but only one of those that share a name."""
        table = self._resources
        rows = self._needs.get(operation, [])
        group = table.text(rows[0], "name") if rows else ""
        choice = [row for row in rows if table.text(row, "name") == group] if group else rows[:1]
        others = (row for row in rows if row not in choice)
        return [table.text(row, "resource") for row in choice], [
            table.text(row, "resource") for row in others
        ]

    def _steps_of(self, row: Row, depth: int) -> list[Row]:
        children = self._by_priority(self._children.get(self.export.text(row, "name"), []))
        if not children or not depth:
            return [row]
        chosen = children if self.export.text(row, "type") == "routing" else children[:1]
        return [step for each in chosen for step in self._steps_of(each, depth - 1)]

    def _by_priority(self, rows: list[Row]) -> list[Row]:
        """A priority of 0 is for what is not to be planned."""
        return sorted(rows, key=lambda row: rank(self.export.text(row, "priority")) or float("inf"))


def _read(exports: Sequence[Export]) -> Iterator[Found]:
    needs = first((each for each in exports if not each.has("reference|order")), "operation", "resource")
    operations = _Operations(
        first(exports, "name", "location", f"type|{_PER_PIECE}", f"duration|{_PER_PIECE}"), needs
    )
    orders = first(exports, "reference", "operation", "quantity", "start date|end date")
    if operations.export is NO_EXPORT and orders is NO_EXPORT:
        return
    for export in exports:
        if export is operations.export:
            yield _routings(operations)
        elif export is orders:
            yield from _orders(export, operations)
        elif export is needs and operations.export.rows:
            yield table_of(export, kind=None)
        elif export.has("operation", "item", "quantity") and operations.export.rows:
            yield from _bills(export, operations, orders if orders.rows else first(exports, *_DEMAND))
        elif export.has("reference", "item", "supplier", "quantity"):
            yield table_of(
                export,
                kind=words.DELIVERIES,
                keep=f"{_COMMON}|date|demand|status",
                status="status",
                time="receipt date|end date",
                material="item",
                quantity="quantity",
            )
        elif export.has("item", "onhand"):
            yield table_of(
                export, kind=words.STOCK, keep=f"{_COMMON}|type|minimum", material="item", initial="onhand"
            )
        elif export.has(*_DEMAND):
            yield _demand(export) if orders is NO_EXPORT else table_of(export, kind=None)
        elif export.has("name", "maximum|owner") and key(export.grid.title).startswith("resource"):
            yield _resources(export, is_net=orders.has(_NET))


def _in_hours(text: str) -> str:
    """Its days have 24 hours."""
    parts = re.fullmatch(r"(\d{1,5}) ?(?:d|days?)?,? (\d\d?):(\d\d:\d\d)|(\d{1,5}) ?(?:d|days?)", text)
    if parts is None:
        return text
    return f"{24 * int(parts[1] or parts[4]) + int(parts[2] or 0)}:{parts[3] or '00:00'}"


def _with_work(export: Export, name: str, operations: _Operations) -> Export:
    """With the times and the resources of the operation that each row names."""
    columns = {
        "Fixed": lambda each: _in_hours(operations.text(each, "duration")),
        "For each piece": operations.per_piece,
        "Afterwards": lambda each: _in_hours(operations.text(each, _WAIT)),
        "Runs on": operations.machines,
        _FURTHER: operations.further,
    }
    for heading, cell in columns.items():
        export = export.with_rows_of(heading, [(row, cell(export.text(row, name))) for row in export.rows])
    return export


_WORK: dict[str, str | As] = {
    "run": As("Run (s)", "For each piece"),
    "wait": As("Wait (s)", "Afterwards"),
    "machines": As("Machines", "Runs on"),
    "unplanned": _FURTHER,
}


def _routings(operations: _Operations) -> Found:
    export = operations.export
    steps = _with_work(export.with_rows(operations.steps()), "name", operations)
    return table_of(
        steps.with_column("Makes", lambda row: operations.item_of(export.text(row, "name"))),
        kind=words.ROUTINGS,
        keep=".",
        statuses=None,
        product="Makes",
        operation="name",
        fixed=As("Fixed (s)", "Fixed"),
        dialect={"readings": ("of several ways to make an item, the one with the first priority counts",)},
        **_WORK,
    )


def _bills(export: Export, operations: _Operations, orders: Export) -> Iterator[Found]:
    """What is consumed is negative."""
    steps = {operations.export.text(row, "name") for row in operations.steps()}
    steps |= {operations.text(name, "owner") for name in steps}
    rows = [row for row in export.rows if export.text(row, "operation") in steps]

    def made(row: Row) -> str:
        return operations.item_of(export.text(row, "operation"))

    used = export.with_rows(
        row for row in rows if "-" in export.text(row, "quantity") + export.text(row, _FIXED)
    )
    used = used.with_cells("quantity", lambda row: export.text(row, "quantity").lstrip("-") or "0")
    yield table_of(
        used.with_column("Makes", made),
        kind=words.RECIPES,
        keep=f"{_COMMON}|type|effective|priority|search|fixed",
        product="Makes",
        operation="operation",
        material="item",
        quantity="quantity",
        unplanned="name|offset|transfer batch quantity|transferbatch",
    )
    ordered: dict[str, list[str]] = {}
    for order in (row for row in orders.rows if not orders.text(row, "owner")):
        item = orders.text(order, "item") or operations.item_of(orders.text(order, "operation"))
        ordered.setdefault(item, []).append(orders.text(order, "reference|name"))
    fixed = (row for row in rows if rank(export.text(row, _FIXED)) < 0)
    if pairs := [(row, order) for row in fixed for order in ordered.get(made(row), ())]:
        once = replace(export.with_rows_of("Order", pairs), part="Fixed quantities")
        yield table_of(
            once.with_cells(_FIXED, lambda row: export.text(row, _FIXED).lstrip("-")),
            kind=words.USES,
            keep=".",
            job="Order",
            operation="operation",
            material="item",
            quantity=_FIXED,
        )


def _orders(export: Export, operations: _Operations) -> Iterator[Found]:
    """The order for a routing owns one for each step."""
    owners = export.by("owner").keys() & export.by("reference").keys() - {""}
    if not export.has("item") and operations.export.rows:
        export = export.with_column("item", partial(_item_of, export, operations))
    heads = export.with_rows(row for row in export.rows if not export.text(row, "owner"))
    steps = export.with_rows(row for row in export.rows if export.text(row, "owner"))
    steps = steps.with_rows(
        sorted(steps.rows, key=lambda row: rank(operations.text(steps.text(row, "operation"), "priority")))
    )
    own = {"job": "reference", "product": "item", "due": "end date"}
    if owners:
        whole = heads.with_rows(row for row in heads.rows if heads.text(row, "reference") in owners)
        heads = heads.with_rows(row for row in heads.rows if heads.text(row, "reference") not in owners)
        yield _work(replace(whole, part="Routings"), own)
    if steps.rows:
        yield _timed(replace(steps, part="Steps"), operations, {"job": "owner", "operation": "operation"})
    if heads.rows or not export.rows:
        follows_routing = operations.export.rows and not heads.has(_NET)
        yield _work(heads, own) if follows_routing else _timed(heads, operations, own)


def _item_of(export: Export, operations: _Operations, row: Row) -> Cell:
    return operations.item_of(export.text(row, "operation"))


def _timed(export: Export, operations: _Operations, fields: dict[str, str]) -> Found:
    """Its duration has closed time in it, and the net duration has not."""
    if operations.export.rows and not export.has(_NET):
        work = {**_WORK, "setup": As("Setup (s)", "Fixed")}
        return _work(_with_work(export, "operation", operations), {**fields, **work})

    def resources(row: Row) -> list[str]:
        """Each is followed by a quantity and a reference."""
        return export.text(row, "resources|resource").split("|")[::3]

    timed = export.with_cells(_NET, lambda row: _in_hours(export.text(row, _NET)))
    if export.has("resources|resource"):
        timed = timed.with_column("Runs on", lambda row: resources(row)[0])
        timed = timed.with_column(_FURTHER, lambda row: "; ".join(resources(row)[1:]))
    times: dict[str, str | As] = {"duration": As("Total (s)", _NET)}
    if not export.has(_NET):
        fields, times = {**fields, "due": ""}, {"start": "start date", "end": "end date"}
    return _work(timed, {**fields, **times, "machines": "Runs on", "unplanned": _FURTHER})


def _work(export: Export, fields: Mapping[str, str | As]) -> Found:
    return table_of(
        export,
        kind=words.JOBS,
        keep=f"{_COMMON}|date|duration|resource|operation|owner|reference|item|demand|material|setup|inventory",
        statuses=None,
        dialect=None,
        pieces="quantity",
        done="completed quantity|quantity completed",
        status="status",
        **fields,
    )


def _demand(export: Export) -> Found:
    return table_of(
        export,
        kind=words.JOBS,
        keep=f"{_COMMON}|customer|planned|delivery|lateness|shipment|owner|policy|operation",
        statuses={"inquiry": "cancelled"},
        job="name",
        product="item",
        pieces="quantity",
        due="due",
        priority="priority",
        status="status",
        dialect={
            "answers": {"priority": "lowest"},
            "readings": ("each sales order is made as a whole, whatever is in stock",),
        },
    )


def _resources(export: Export, is_net: bool) -> Found:
    """An owner stands for its members. A net duration has the efficiency in it already."""
    owners = export.by("owner")
    return table_of(
        export.with_rows(row for row in export.rows if export.text(row, "name") not in owners),
        kind=words.MACHINES,
        keep=f"{_COMMON}|type|early|constrained|efficiency",
        machine="name",
        centre="owner",
        places="maximum",
        efficiency="" if is_net else As("Efficiency %", "efficiency %"),
        unplanned="available|maximum calendar|setup matrix",
    )


SYSTEM = System("frePPLe", _read)
