"""ERPNext, by its doctypes and by Frappe's exporter and report view, in version 15."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise

from nrgui.spreadsheets.formats.grid import Row
from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.cells import is_yes
from nrgui.spreadsheets.importing.systems.export import (
    NO_EXPORT,
    As,
    Export,
    Found,
    Nest,
    first,
    inherited,
    rank,
    table_of,
)
from nrgui.spreadsheets.importing.systems.system import Dates, Planned, System
from nrgui.spreadsheets.importing.vocabulary import key
from solvers.model.problem import Quantity
from solvers.support.wording import listed

# A child table goes by its label in an export, and by its doctype in a report.
_OPERATIONS = "Operations|Work Order Operation|BOM Operation"
_ITEMS = "Required Items|Items|Work Order Item|BOM Item|Purchase Order Item"
_HOURS = "Working Hours|Workstation Working Hour"
_HOLIDAYS = "Holidays|Holiday"
_OTHER_LISTS = "Scrap Items|Exploded Items|Time Logs|Purchase Taxes and Charges"
_LISTS = "|".join((_OPERATIONS, _ITEMS, _HOURS, _HOLIDAYS, _OTHER_LISTS)).split("|")

_TIME = "Time|Operation Time|Expected Time Required (In Mins)"
_WHERE = "Workstation|Workstation Type"
_ORDER = "parent ID|Work Order"
_STATES = {"Pending": "not started", "Open": "not started", "Submitted": "open", "Stock Reserved": "open"}
_CARD_STATES = _STATES | {"Submitted": "finished"}
_COMMON = r"^(id|sr|owner|idx|docstatus)$|rate|cost|amount|warehouse|name$|description|company|series|actual"
_STILL_NEEDED = "an item counts as still needed until it is consumed, wherever it has been transferred"


def _read(exports: Sequence[Export]) -> Iterator[Found]:
    nests = [each.nested(_split) for each in exports]
    records = [nest.records() for nest in nests]
    orders = first(records, "Item To Manufacture", "Qty To Manufacture", "ID")
    cards = first(records, "Work Order", "Operation", "Expected Time Required (In Mins)")
    has_times = cards is not NO_EXPORT or any(
        own is orders and nest.children(_OPERATIONS, "ID").rows
        for nest, own in zip(nests, records, strict=True)
    )
    is_ours = orders is not NO_EXPORT or cards is not NO_EXPORT
    for nest, own in zip(nests, records, strict=True):
        if own.has("Work Order", "Operation", "Expected Time Required (In Mins)"):
            yield _operations(_in_turn(own), _CARD_STATES)
        elif own.has("Item To Manufacture", "Qty To Manufacture", "ID"):
            yield _orders(own)
            if (steps := nest.children(_OPERATIONS, "ID")).has(_TIME) and cards is NO_EXPORT:
                yield _operations(steps, _STATES)
            if (parts := nest.children(_ITEMS, "ID")).has("Required Qty"):
                yield _components(parts)
        elif own.has("Item", "Quantity") and (bills := list(_bills(nest, orders, has_times))):
            yield from bills
        elif (lines := nest.children(_ITEMS, "ID|Status|Supplier|Required By")).has(
            "parent Supplier|Received Qty"
        ):
            yield _purchases(lines)
        elif own.has("Item Code", "Actual Qty|Actual Quantity") and (is_ours or own.has("Warehouse")):
            yield _stock(own)
        elif own.has("Workstation Name|ID", "Job Capacity|Production Capacity") or (
            is_ours and own.has("Workstation Name")
        ):
            yield from _workstations(nest)
        elif (days := nest.children(_HOLIDAYS, "")).has("Date"):
            yield table_of(days, kind=words.CLOSED, keep=".", day="Date", reason="Description")


def _split(heading: str) -> tuple[str, str]:
    parts = re.fullmatch(r"(.+?) ?\(([^()]+)\)", heading)
    return (parts[2], parts[1]) if parts and key(parts[2]) in map(key, _LISTS) else ("", heading)


def _orders(export: Export) -> Found:
    return table_of(
        export,
        kind=words.JOBS,
        keep=f"{_COMMON}|planned|transfer|uom|sales|multi|skip|lead time|project|process loss|batch|serial",
        statuses=_STATES,
        job="ID",
        product="Item To Manufacture",
        pieces="Qty To Manufacture",
        done="Manufactured Qty",
        due="Expected Delivery Date",
        bill="BOM No",
        status="Status",
    )


def _in_turn(cards: Export) -> Export:
    """They are exported with the newest first, and were made along the route."""
    names = "ID" if cards.has("ID") else "Expected Start Date"
    rows = sorted(
        cards.rows, key=lambda row: (len(cards.text(row, names)), cards.text(row, names), -row.number)
    )
    return cards.with_rows(rows)


def _operations(export: Export, states: dict[str, str]) -> Found:
    """They go by their rows. Sequence IDs are all 0 without a routing, and start again in each bill."""
    numbers = {
        order: [rank(export.text(row, "Sequence ID")) for row in rows]
        for order, rows in export.by(_ORDER).items()
    }
    numbered = {
        order for order, each in numbers.items() if all(one < two for one, two in pairwise([0, *each]))
    }
    steps = export.with_cells(
        "Sequence ID", lambda row: export.text(row, "Sequence ID") * (export.text(row, _ORDER) in numbered)
    )
    return table_of(
        _with_place(steps).with_distinct(_ORDER, "Operation"),
        kind=words.JOBS,
        keep=f"{_COMMON}|planned|expected|bom|batch|total time|transfer|item|posting|loss|workstation",
        statuses=states,
        job=_ORDER,
        sequence="Sequence ID",
        operation="Operation",
        machines="Runs on",
        duration=As("Total (min)", _TIME),
        pieces="Qty To Manufacture",
        done="Completed Qty|Total Completed Qty",
        status="Status",
    )


def _with_place(export: Export) -> Export:
    return (
        export.with_column("Runs on", lambda row: export.cell(row, _WHERE)) if export.has(_WHERE) else export
    )


def _components(export: Export) -> Found:
    return table_of(
        export,
        kind=words.USES,
        keep=f"{_COMMON}|transferred|available|returned|reserved|allow|include",
        job="parent ID",
        material="Item Code",
        quantity=As("Open quantity", "Required Qty"),
        done="Consumed Qty",
        operation="Operation",
        unit="Stock UOM",
        dialect={"readings": (_STILL_NEEDED,)},
    )


def _bills(nest: Nest, orders: Export, has_times: bool) -> Iterator[Found]:
    shared = "ID|Item|Quantity|Is Active|Is Default"
    named = orders.by("BOM No")
    if (lines := _usable(nest.children(_ITEMS, shared), named)).has("Item Code"):
        in_stock_units = lines.has("Stock Qty", "Stock UOM")
        yield table_of(
            lines,
            kind=words.RECIPES,
            keep=f"{_COMMON}|^parent|stock|qty|uom|factor|bom|per unit|allow|include|explode",
            product="parent Item",
            bill="parent ID",
            base="parent Quantity",
            material="Item Code",
            quantity=As("Open quantity", "Stock Qty" if in_stock_units else "Qty"),
            unit="Stock UOM" if in_stock_units else "UOM",
            factor="" if in_stock_units else "Conversion Factor",
            operation="Operation|Item operation",
            dialect={"readings": (_STILL_NEEDED,)},
        )
    if (steps := _usable(nest.children(_OPERATIONS, shared), named)).has(_TIME) and not has_times:
        yield from _routings(_with_place(steps).with_distinct("parent ID|parent Item", "Operation"), orders)


def _usable(export: Export, named: dict[str, list[Row]]) -> Export:
    """The default bills first."""

    def is_usable(row: Row) -> bool:
        is_active = is_yes(export.text(row, "parent Is Active")) or not export.has("parent Is Active")
        return is_active or bool(export.text(row, "parent ID") and export.text(row, "parent ID") in named)

    rows = filter(is_usable, export.rows)
    return export.with_rows(sorted(rows, key=lambda row: not is_yes(export.text(row, "parent Is Default"))))


def _routings(export: Export, orders: Export) -> Iterator[Found]:
    """A time is for the bill's quantity times the batch size, unless it is fixed."""

    def time(row: Row, is_fixed: bool) -> str:
        return export.text(row, _TIME) * (is_yes(export.text(row, "Fixed Time")) == is_fixed)

    def table(steps: Export, kind: words.Kind, **fields: str | As) -> Found:
        steps = steps.with_column("If fixed", partial(time, is_fixed=True))
        return table_of(
            steps.with_cells(_TIME, lambda row: time(row, is_fixed=False) or "0"),
            kind=kind,
            keep=f"{_COMMON}|^parent|sequence|fixed time|workstation",
            statuses=None,
            dialect=None,
            operation="Operation",
            machines="Runs on",
            run=As("Run (min)", _TIME),
            base="parent Quantity",
            divisor="Batch Size",
            **fields,
        )

    bill = partial(export.text, names="parent ID")
    usual = {item: bill(rows[0]) for item, rows in export.by("parent Item").items()}
    is_usual = [bill(row) == usual[export.text(row, "parent Item")] for row in export.rows]
    own = export.with_rows(row for row, each in zip(export.rows, is_usual, strict=True) if each)
    yield table(own, words.ROUTINGS, product="parent Item", fixed=As("Fixed (min)", "If fixed"))
    named = orders.by("BOM No")
    others = [row for row, each in zip(export.rows, is_usual, strict=True) if not each]
    if pairs := [(row, orders.cell(order, "ID")) for row in others for order in named.get(bill(row), ())]:
        steps = replace(export.with_rows_of("Work Order", pairs), part="Other operations")
        yield table(steps, words.JOBS, job="Work Order", setup=As("Setup (min)", "If fixed"))


def _purchases(export: Export) -> Found:
    return table_of(
        export,
        kind=words.DELIVERIES,
        keep=f"{_COMMON}|^parent|stock qty|stock uom$|in stock|returned|billed|weight",
        statuses={"Draft": "cancelled", "Delivered": "finished"},
        material="Item Code",
        time=f"Required By|{inherited('Required By')}",
        confirmed="Expected Delivery Date",
        quantity="Quantity|Qty",
        done="Received Qty",
        unit="UOM",
        factor="UOM Conversion Factor",
        stock_unit="Stock UOM",
        status="parent Status",
    )


def _stock(export: Export) -> Found:
    """All warehouses count, other than those for what cannot be used."""
    warehouses = export.by("Warehouse")
    states = {
        name: "rejected" if re.search("scrap|reject|quarantine", name, re.I) else "ok" for name in warehouses
    }
    counted = listed([name for name, state in states.items() if name and state == "ok"], 12)
    return table_of(
        export,
        kind=words.STOCK,
        keep=f"{_COMMON}|planned|ordered|projected|reserved|requested|value",
        material="Item Code",
        initial="Actual Qty|Actual Quantity",
        status="Warehouse",
        statuses=states,
        dialect={"readings": (f"the stock is that of {counted}",) if len(warehouses) > 1 else ()},
        unit="UOM",
    )


def _workstations(nest: Nest) -> Iterator[Found]:
    name = "ID|Workstation Name"
    yield table_of(
        nest.records(),
        kind=words.MACHINES,
        keep=f"{_COMMON}|status|holiday|total working|floor",
        machine=name,
        centre="Workstation Type",
        places="Job Capacity|Production Capacity",
    )
    if (hours := nest.children(_HOURS, name)).has("Start Time", "End Time"):
        rows = (row for row in hours.rows if is_yes(hours.text(row, "Enabled")) or not hours.has("Enabled"))
        yield table_of(
            hours.with_rows(rows).with_column("Days", lambda _: "Mon-Sun"),
            kind=words.SHIFTS,
            keep=".",
            weekday="Days",
            opens="Start Time",
            closes="End Time",
            machine=inherited(name),
            dialect={"readings": ("working hours hold on every day that is not in a holiday list",)},
        )


def _write(operations: Sequence[Planned]) -> Dates:
    """For a Data Import that updates Work Orders. The times of their operations cannot be imported."""
    orders: dict[str, list[Planned]] = {}
    for each in (each for each in operations if each.is_order_ahead):
        orders.setdefault(each.order, []).append(each)
    rows: list[Sequence[str | Quantity]] = [
        (order, str(min(each.start for each in own)), str(max(each.end for each in own)))
        for order, own in orders.items()
    ]
    return ("ID", "Planned Start Date", "Planned End Date"), rows


SYSTEM = System("ERPNext", _read, _write)
