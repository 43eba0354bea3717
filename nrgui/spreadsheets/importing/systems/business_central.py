"""Business Central, by the pages and tables of its base application."""

import re
from collections.abc import Iterator, Sequence
from functools import partial

from nrgui.spreadsheets.formats.grid import Cell, Row
from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.systems.export import NO_EXPORT, Export, Found, first, table_of
from nrgui.spreadsheets.importing.systems.system import System

_ORDER = "Prod. Order No."
_UNIT = "Unit of Measure Code"
_TIMES = ("Setup", "Run", "Wait", "Move")
_TIME_UNITS = "|".join(f"{each} Time Unit of Meas. Code" for each in _TIMES)
_STATES = {"Simulated": "cancelled", "Pending Approval": "cancelled", "Pending Prepayment": "open"}
_COMMON = r"description|cost|amount|price|starting|ending|location|bin code|variant|dimension|scrap|reserv"
_PROGRESS = {"status": "Status|Routing Status", "pieces": "Input Quantity", "done": "Posted Output Quantity"}
_NO_DELIVERY = (
    "G/L Account",
    "Resource",
    "Fixed Asset",
    "Charge (Item)",
    "Quote",
    "Blanket Order",
    "Return Order",
)
_DAYS = {"D": 1, "W": 7, "M": 30}


def _read(exports: Sequence[Export]) -> Iterator[Found]:
    items = first(exports, "No.", "Base Unit of Measure", "Inventory|Routing No.|Production BOM No.")
    lines = first(exports, _ORDER, "Item No.", "Quantity", "Due Date|Finished Quantity")
    headers = first(exports, "No.", "Source No.", "Quantity")
    units = first(exports, "Item No.", "Code", "Qty. per Unit of Measure")
    routes = first(exports, _ORDER, "Operation No.", "Run Time")
    centres = [each for each in exports if _is_centres(each)]
    for export in exports:
        if export.has("Operation No.", "Run Time", _ORDER) and export.has("No.|Work Center No."):
            yield _routing(export, words.JOBS, centres, job=_ORDER, line="Routing Reference No.", **_PROGRESS)
        elif export.has("Operation No.", "Run Time", "Routing No.", "No.|Work Center No."):
            routing = _by_item(export, "Routing No.", items, lines, headers)
            yield _routing(routing, words.ROUTINGS, centres, product="For item")
        elif export.has(_ORDER, "Item No.", "Expected Quantity|Quantity per"):
            yield _components(_with_factors(export, "Item No.", units), routes)
        elif export.has("Production BOM No.", "No.", "Quantity per"):
            yield _bills(_with_factors(_by_item(export, "Production BOM No.", items, lines), "No.", units))
        elif export.has(_ORDER, "Item No.", "Quantity"):
            yield _orders(export, job=_ORDER, line="Line No.", product="Item No.")
        elif export is headers:
            yield (
                _orders(export, job="No.", product="Source No.") if lines is NO_EXPORT else _left_out(export)
            )
        elif export.has("No.", "Quantity|Outstanding Quantity", "Expected Receipt Date", "Document No."):
            yield _purchases(_with_factors(export, "No.", units))
        elif export is items:
            yield _stock(export)
        elif export is units:
            yield _left_out(export)
        elif export in centres:
            yield table_of(
                export,
                kind=words.MACHINES,
                keep=".",
                machine="No.",
                places="Capacity",
                efficiency="Efficiency",
            )


def _is_centres(export: Export) -> bool:
    return export.has(
        "No.", "Name", "Work Center Group Code|Work Center No.|Shop Calendar Code|Alternate Work Center"
    )


def _left_out(export: Export) -> Found:
    """What it says has gone into other tables."""
    return table_of(export, kind=None)


def _by_item(export: Export, number: str, *lists: Export) -> Export:
    """Several items may share a routing or a bill. With no list of them, it has the number of its item."""
    users: dict[str, dict[str, None]] = {}
    for each in lists:
        for row in each.rows:
            users.setdefault(each.text(row, number), {})[each.text(row, "Item No.|Source No.|No.")] = None
    numbers = ((row, export.text(row, number)) for row in export.rows)
    pairs = ((row, item) for row, own in numbers for item in users.get(own) or [own])
    return export.with_rows_of("For item", pairs)


def _with_factors(export: Export, item: str, units: Export) -> Export:
    factor = "Qty. per Unit of Measure"
    if export.has(factor) or not units.rows:
        return export
    factors = {
        (units.text(row, "Item No."), units.text(row, "Code")): units.cell(row, factor) for row in units.rows
    }
    return export.with_column(
        factor, lambda row: factors.get((export.text(row, item), export.text(row, _UNIT)), "")
    )


def _orders(export: Export, **names: str) -> Found:
    return table_of(
        export,
        kind=words.JOBS,
        keep=f"{_COMMON}|routing|bom|source|unit of|assigned|search|planning|^finished date|base",
        statuses=_STATES,
        dialect=None,
        pieces="Quantity",
        done="Finished Quantity",
        open="Remaining Quantity",
        due="Due Date",
        status="Status",
        **names,
    )


def _routing(export: Export, kind: words.Kind, centres: Sequence[Export], **names: str) -> Found:
    """A run time is for the lot size, and is shared among the concurrent capacities."""
    if not export.has("Previous Operation No.") and export.has("Next Operation No."):
        export = _with_previous(export)
    if not export.has(_TIME_UNITS) and (units := first(centres, _UNIT)).rows:
        unit = units.lookup("No.", _UNIT)
        where = partial(export.text, names="Work Center No.|No.")
        export = export.with_column("Time unit", lambda row: unit(where(row)))
    return table_of(
        export,
        kind=kind,
        keep=f"{_COMMON}|type|routing|next|flushing|expected|need|posted|group|version|schedule|process time",
        statuses=_STATES,
        dialect=None,
        sequence="Operation No.",
        after="Previous Operation No.",
        machines="No.|Work Center No.",
        setup="Setup Time",
        run="Run Time",
        wait="Wait Time|Move Time",
        time_unit=f"{_TIME_UNITS}|Time unit",
        base="Lot Size",
        divisor="Concurrent Capacities",
        unplanned="Send-Ahead Quantity",
        **names,
    )


def _with_previous(export: Export) -> Export:
    def route(row: Row) -> tuple[str, ...]:
        return tuple(export.text(row, each) for each in (f"{_ORDER}|For item", "Routing Reference No."))

    previous: dict[tuple[str, ...], list[str]] = {}
    for row in export.rows:
        for name in export.text(row, "Next Operation No.").split("|"):
            previous.setdefault((*route(row), name), []).append(export.text(row, "Operation No."))
    return export.with_column(
        "Previous Operation No.",
        lambda row: "|".join(previous.get((*route(row), export.text(row, "Operation No.")), ())),
    )


def _components(export: Export, routes: Export) -> Found:
    """A component with a routing link code is taken by the operation with that code."""
    link = "Routing Link Code"
    linked = {
        (routes.text(row, _ORDER), routes.text(row, link)): routes.cell(row, "Operation No.")
        for row in routes.rows
    }

    def operation(row: Row) -> Cell:
        return export.text(row, link) and linked.get((export.text(row, _ORDER), export.text(row, link)), "")

    is_whole = export.has("Expected Quantity|Remaining Quantity")
    return table_of(
        export.with_column("Operation No.", operation),
        kind=words.USES,
        keep=f"{_COMMON}|line no|due|flushing|link|quantity per|picked|substitut|calculation|position|base",
        statuses=_STATES,
        job=_ORDER,
        line="Prod. Order Line No.",
        sequence="Operation No.",
        material="Item No.",
        quantity="Expected Quantity|Remaining Quantity" if is_whole else "Quantity per",
        open="Remaining Quantity" if export.has("Expected Quantity") else "",
        unit=_UNIT,
        factor="Qty. per Unit of Measure",
        status="Status",
        dialect={"answers": {} if is_whole else {"bill": "piece"}},
    )


def _bills(export: Export) -> Found:
    return table_of(
        export.with_rows(row for row in export.rows if export.text(row, "No.")),  # the rest are comments
        kind=words.RECIPES,
        keep=f"{_COMMON}|bom no|line no|type|link|position|calculation|^quantity$",
        product="For item",
        material="No.",
        quantity="Quantity per",
        unit=_UNIT,
        factor="Qty. per Unit of Measure",
        scrap="Scrap %",
    )


def _purchases(export: Export) -> Found:
    return table_of(
        export,
        kind=words.DELIVERIES,
        keep=f"{_COMMON}|document|vendor|line no|date|to receive|invoice|base",
        statuses={**_STATES, **dict.fromkeys(_NO_DELIVERY, "cancelled"), "Order": "open"},
        material="No.",
        time="Expected Receipt Date",
        confirmed="Promised Receipt Date",
        quantity="Quantity|Outstanding Quantity",
        open="Outstanding Quantity" if export.has("Quantity") else "",
        done="Quantity Received",
        unit=_UNIT,
        factor="Qty. per Unit of Measure",
        status="Type|Document Type|Status",
    )


def _stock(export: Export) -> Found:
    def days(row: Row) -> str:
        """From a date formula such as 2W."""
        parts = re.fullmatch(r"(\d{1,4})([DWM])", text := export.text(row, "Lead Time Calculation"))
        return f"{int(parts[1]) * _DAYS[parts[2]]} d" if parts else text

    return table_of(
        export.with_cells("Lead Time Calculation", days),
        kind=words.STOCK,
        keep=f"{_COMMON}|type|routing|bom|qty\\. on|vendor|replenish|exist|blocked|categ|unit of",
        material="No.",
        initial="Inventory",
        unit="Base Unit of Measure",
        lead_time="Lead Time Calculation",
    )


SYSTEM = System("Business Central", _read)
