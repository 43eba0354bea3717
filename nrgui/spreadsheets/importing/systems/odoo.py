"""Odoo, by the models of its mrp, stock, purchase and product modules and its exporter, in version 17.

A column has the field's label, or with "I want to update data" its technical name.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise

from nrgui.spreadsheets.formats.grid import Cell, Row
from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.cells import is_yes
from nrgui.spreadsheets.importing.systems.export import (
    NO_EXPORT,
    As,
    Export,
    Found,
    first,
    inherited,
    rank,
    table_of,
)
from nrgui.spreadsheets.importing.systems.system import Dates, Planned, System
from nrgui.spreadsheets.importing.vocabulary import key
from nrgui.spreadsheets.spelling.typed import write_names
from solvers import InvalidPlan
from solvers.model.problem import Quantity
from solvers.support.wording import counted

_ORDER = "Manufacturing Order|production_id|parent Reference|parent name"
_REFERENCE = "Reference|name"
_PRODUCT = "Product Variant|Product|product_id|product_tmpl_id"
_CENTRE = "Work Center|workcenter_id"
_CENTRE_NAME = "Work Center|name"
_EXPECTED = "Expected Duration|duration_expected"
_STATUS = "Status|State"
_UNIT = "Unit of Measure|Product Unit of Measure|UoM|Unit|product_uom|product_uom_id|uom_id"
_ID = "External ID"
_BILL = "Bill of Material|bom_id"
_BILL_REFERENCE = "parent Reference|parent code"
_BLOCKERS = "Blocked By|blocked_by_workorder_ids"
_ON_HAND = "Quantity On Hand|qty_available"
_CHILDREN = (
    "Components|move_raw_ids|Work Orders|workorder_ids|BoM Lines|bom_line_ids|Operations|operation_ids"
)
_CHILDREN += "|Order Lines|order_line|By-products|byproduct_ids|move_byproduct_ids"

_PRIORITIES = {"0": "Normal", "1": "Urgent"}
_WORK_STATES = {
    **dict.fromkeys(("pending", "waiting", "blocked"), "waiting"),
    **dict.fromkeys(("to_close", "To Close"), "finished"),
}
_PURCHASE_STATES = {
    **dict.fromkeys(("RFQ", "RFQ Sent", "To Approve", "draft", "sent"), "cancelled"),
    **dict.fromkeys(("Locked", "done"), "open"),
}
_MOVE_STATES = (
    "New",
    "draft",
    "Waiting Another Move",
    "Waiting Availability",
    "Partially Available",
    "assigned",
)
_ARRIVAL = "Expected Arrival|Delivery Date|date_planned"
_STILL_NEEDED = "components stay in stock until their order is done, so all of them are still needed"
_COMES_AFTER_ANOTHER = {"waitingforanotherwo", "pending", "blocked"}


def _read(exports: Sequence[Export]) -> Iterator[Found]:
    nests = {each: each.nested(_split) for each in exports}
    records = {export: nest.records() for export, nest in nests.items()}
    work = {export: nest.children("Work Orders|workorder_ids", _REFERENCE) for export, nest in nests.items()}
    has_times = any(each.has(_EXPECTED) for each in (*records.values(), *work.values()))
    centres = first((each for each in records.values() if _model(each) == "mrp.workcenter"), _CENTRE_NAME)
    orders = next((own for own in records.values() if _is_orders(own) and not has_times), NO_EXPORT)
    for export in exports:
        model = _model(export)
        own = _without_groups(records[export])
        nest = nests[export]
        if own.has(_ORDER, _CENTRE, _EXPECTED) and (model or own.has("Work Order|name")):
            yield _work_orders(own, centres, is_grouped=len(own.rows) < len(records[export].rows))
        elif _is_orders(own):
            yield _orders(own)
            if work[export].has(_EXPECTED):
                yield _work_orders(work[export], centres, is_grouped=False)
            if (parts := nest.children("Components|move_raw_ids", _REFERENCE)).has(_PRODUCT):
                yield _components(parts)
        elif model == "stock.move" and own.has("Production Order for components|raw_material_production_id"):
            yield _components(own)
        elif model == "mrp.bom" or export.has("BoM Lines/Component", _PRODUCT):
            shared = f"{_PRODUCT}|Quantity|product_qty|Reference|code|Active"
            if (lines := nest.children("BoM Lines|bom_line_ids", shared)).rows:
                yield _bills(lines)
            if (steps := nest.children("Operations|operation_ids", shared)).rows:
                yield from _routings(_active(steps), centres, orders)
        elif model == "mrp.routing.workcenter":
            steps = own.with_column("parent Product", partial(_product_of_bill, own))
            steps = steps.with_column("parent Reference", partial(_bill_reference, own))
            yield from _routings(steps, centres, orders)
        elif model == "stock.quant":
            yield _quants(own)
        elif model == "mrp.workcenter":
            yield _centres(own, has_times)
        elif own.has(_ON_HAND) and (model or own.has("Internal Reference|Display Name")):
            yield _stock(own, exports)
        elif (
            lines := nest.children(
                "Order Lines|order_line", f"{_STATUS}|Order Reference|name|Vendor|{_ARRIVAL}"
            )
        ).rows:
            yield from [_purchases(lines)] if model.startswith("purchase") or own.has("Vendor") else []
        elif model == "purchase.order.line" or own.has("Order Reference", "Expected Arrival", "Received Qty"):
            yield _purchases(own)


def _model(export: Export) -> str:
    """An export's file is named after it."""
    found = re.search(r"\(((?:mrp|stock|purchase|product)\.[a-z.]+)\)", export.grid.file)
    return found[1] if found else ""


def _split(heading: str) -> tuple[str, str]:
    heading = re.sub(
        r"/(Display Name|Name|Reference|Work Center)$", lambda end: _own_end(heading, end[0]), heading
    )
    child, _, name = heading.partition("/")
    return (child, name) if name and _is_child(child) else ("", heading)


def _is_child(name: str) -> bool:
    return key(name) in map(key, _CHILDREN.split("|"))


def _own_end(heading: str, end: str) -> str:
    """The name of a related record stands for that record."""
    return end if _is_child(heading.removesuffix(end)) else ""


def _without_groups(export: Export) -> Export:
    """A grouped list has a row such as "Drill 1 (2)" above each group, with nothing else but sums."""

    def is_group(row: Row) -> bool:
        name, *sums = row.cells or [""]
        is_counted = str(name).endswith(")") and bool(re.fullmatch(r".* \(\d+\)", str(name)))
        return is_counted and not any(isinstance(cell, str) and cell.strip() for cell in sums)

    return export.with_rows(row for row in export.rows if not is_group(row))


def _product_of_bill(export: Export, row: Row) -> str:
    return export.text(row, _BILL).split(": ")[-1]


def _is_orders(export: Export) -> bool:
    return _model(export) == "mrp.production" or export.has("Reference", "Product", "Quantity To Produce")


def _orders(export: Export) -> Found:
    priority = partial(export.text, names="Priority")
    export = export.with_cells("Priority", lambda row: _PRIORITIES.get(priority(row), priority(row)))
    return table_of(
        export.with_column("Its bill", partial(_bill_reference, export)) if export.has(_BILL) else export,
        kind=words.JOBS,
        keep=r"^(start|end|date_|scheduled|planned|source|origin|bill|bom|component|material|reserv|json|activit)"
        r"|duration|producing|responsible|^id$|unit|uom|total|type",
        statuses=_WORK_STATES,
        job=_REFERENCE,
        product=_PRODUCT,
        pieces="Quantity To Produce|Quantity|product_qty",
        pieces_unit=_UNIT,
        bill="Its bill",
        due="Deadline|date_deadline",
        priority="Priority",
        status=_STATUS,
    )


def _work_orders(export: Export, centres: Export, is_grouped: bool) -> Found:
    export = _with_alternatives(_with_blockers(export), centres)
    routes = [_along_route(export, rows) for rows in export.by(_ORDER).values()]
    is_unclear = is_grouped and not export.has(_BLOCKERS)
    is_unclear &= any(
        _turn(export, one) == _turn(export, two) for rows in routes for one, two in pairwise(rows)
    )
    unclear = "a grouped list does not say in which order the work orders come; export it with no grouping"
    export = export.with_rows(row for rows in routes for row in rows).with_distinct(_ORDER, "Work Order|name")
    if export.has("id") and not export.has(_ID):
        export = export.with_column(_ID, lambda row: export.cell(row, "id"))
    return table_of(
        export,
        kind=words.JOBS,
        keep=r"^(start|end|date_|planned|scheduled|real|duration|product|sequence|popover|operation|blocks|needed)"
        r"|quantity|qty_|id$|stock|progress|unit",
        statuses=_WORK_STATES,
        job=_ORDER,
        operation="Work Order|name",
        machines=_CENTRE,
        duration=As("Total (min)", _EXPECTED),
        pieces="Original Production Quantity|qty_production",
        done="Quantity|Quantity Done|Quantity Produced|qty_produced",
        product="Product|product_id",
        due="Manufacturing Order/Deadline|production_id/date_deadline",
        after=_BLOCKERS,
        status=_STATUS,
        dialect={"faults": (unclear,) * is_unclear},
    )


def _with_blockers(export: Export) -> Export:
    """Each is written "WH/MO/00001 - Drilling". Further ones follow on rows of their own, or after commas."""
    if not export.has(_BLOCKERS):
        return export
    blockers: dict[int, list[str]] = {}
    rows: list[Row] = []
    for row in export.rows:
        if not rows or export.text(row, "Work Order|name"):
            rows.append(row)
        order = re.escape(export.text(rows[-1], _ORDER))
        names = re.split(rf"(?:^|,) ?{order} - ", export.text(row, _BLOCKERS))
        blockers.setdefault(rows[-1].number, []).extend(filter(None, names))
    return export.with_rows(rows).with_cells(_BLOCKERS, lambda row: "; ".join(blockers[row.number]))


def _with_alternatives(export: Export, centres: Export) -> Export:
    """Work may also go to the alternatives of its work centre."""
    known = centres.by(_CENTRE_NAME)
    others: dict[str, list[str]] = {}
    name = ""
    for row in centres.rows:
        name = centres.text(row, _CENTRE_NAME) or name
        text = centres.text(row, "Alternative Workcenters|alternative_workcenter_ids")
        others.setdefault(name, []).extend(filter(None, [text] if text in known else text.split(",")))

    def machines(row: Row) -> str:
        own = export.text(row, _CENTRE)
        return write_names([own, *others[own]]) if others.get(own) else own

    return export.with_cells(_CENTRE, machines)


def _along_route(export: Export, rows: list[Row]) -> list[Row]:
    return sorted(rows, key=partial(_turn, export))


def _turn(export: Export, row: Row) -> tuple[int, float, float]:
    """By its state, its sequence, and the number that it got when it was made."""
    status = key(export.text(row, _STATUS))
    state = 0 if status in ("finished", "done") else 2 if status in _COMES_AFTER_ANOTHER else 1
    number = re.search(r"mrp_workorder_(\d+)_|^(\d+)$", export.text(row, f"{_ID}|id"))
    return state, rank(export.text(row, "Sequence")), rank(number[1] or number[2]) if number else 0


def _components(export: Export) -> Found:
    return table_of(
        export,
        kind=words.USES,
        keep=r"quantity|reserved|consumed|picked|forecast|date|location|^from|^to$|^id$|factor|reference",
        statuses={"done": "finished", **dict.fromkeys(_MOVE_STATES, "open")},
        job=f"Production Order for components|raw_material_production_id|{inherited(_REFERENCE)}",
        material=_PRODUCT,
        quantity=As("Open quantity", "Demand|To Consume|product_uom_qty"),
        unit=_UNIT,
        operation="Operation To Consume|Consumed in Operation|operation_id",
        status=_STATUS,
        dialect={"readings": (_STILL_NEEDED,)},
    )


def _active(export: Export) -> Export:
    has_flag = export.has("parent Active")
    return export.with_rows(
        row for row in export.rows if not has_flag or is_yes(export.text(row, "parent Active"))
    )


def _bill_reference(export: Export, row: Row) -> str:
    """A bill is written "Reference: Product"."""
    reference, has_one, _ = export.text(row, _BILL).partition(": ")
    return reference if has_one else ""


def _routings(export: Export, centres: Export, orders: Export) -> Iterator[Found]:
    """A product has the operations of its first bill. An order that names another has those as its own."""
    owner = inherited(_PRODUCT)

    def bill(row: Row) -> tuple[str, str]:
        return export.text(row, owner), export.text(row, _BILL_REFERENCE)

    firsts = {bill(rows[0]) for rows in export.by(owner).values()}
    usual = export.with_rows(row for row in export.rows if bill(row) in firsts)
    yield _operations(usual, centres, words.ROUTINGS, product=owner)
    naming: dict[tuple[str, str], list[str]] = {}
    for order in orders.rows:
        named = orders.text(order, _PRODUCT), _bill_reference(orders, order)
        naming.setdefault(named, []).append(orders.text(order, _REFERENCE))
    others = (row for row in export.rows if bill(row) not in firsts)
    if pairs := [(row, order) for row in others for order in naming.get(bill(row), ())]:
        own = replace(export.with_rows_of("Order", pairs), part="Other operations")
        yield _operations(own, centres, words.JOBS, job="Order")


def _bills(export: Export) -> Found:
    return table_of(
        _active(export),
        kind=words.RECIPES,
        keep=r"^parent|sequence|^id$|manual",
        product=inherited(_PRODUCT),
        bill=_BILL_REFERENCE,
        base=inherited("Quantity|product_qty"),
        material="Component|product_id",
        quantity=As("Open quantity", "Quantity|product_qty"),
        unit=_UNIT,
        operation="Consumed in Operation|operation_id",
        unplanned="Apply on Variants|bom_product_template_attribute_value_ids",
        dialect={"readings": (_STILL_NEEDED,)},
    )


def _operations(export: Export, centres: Export, kind: words.Kind, **owner: str) -> Found:
    """A time is for one cycle, of as many pieces as the work centre's capacity."""

    def of_centre(names: str, otherwise: Cell) -> Callable[[Row], Cell]:
        found = centres.lookup(_CENTRE_NAME, names)
        return lambda row: found(export.text(row, _CENTRE)) or otherwise

    steps = export.with_rows(sorted(export.rows, key=lambda row: rank(export.text(row, "Sequence"))))
    steps = steps.with_column("Pieces in a cycle", of_centre("Capacity|default_capacity", 1))
    steps = steps.with_column("Its set-up", of_centre("Setup Time|time_start", 0))
    steps = steps.with_column("Its cleanup", of_centre("Cleanup Time|time_stop", 0))
    return table_of(
        _with_alternatives(steps, centres).with_distinct("|".join(owner.values()), "Operation|name"),
        kind=kind,
        keep=r"^parent|sequence|^id$|computation|time_mode|based on|bill|bom",
        statuses=None,
        dialect=None,
        operation="Operation|name",
        machines=_CENTRE,
        load_time=As("Cycle (min)", "Duration|time_cycle|Manual Duration|Default Duration|time_cycle_manual"),
        load="Pieces in a cycle",
        setup=As("Setup (min)", "Its set-up|Its cleanup"),
        **owner,
    )


def _centres(export: Export, has_times: bool) -> Found:
    """A work order's expected duration has the efficiency in it already."""
    return table_of(
        export.with_rows(row for row in export.rows if export.text(row, _CENTRE_NAME)),
        kind=words.MACHINES,
        keep=r".",
        machine=_CENTRE_NAME,
        efficiency="" if has_times else As("Efficiency %", "Time Efficiency|time_efficiency"),
    )


def _stock(export: Export, others: Sequence[Export]) -> Found:
    """Everywhere else, a product is written "[CODE] Name"."""
    texts = {cell for each in others for row in each.rows for cell in row.cells if isinstance(cell, str)}
    by_code = {found[1]: text for text in sorted(texts) if (found := re.match(r"\[(.+?)\] ", text))}

    def name(row: Row) -> str:
        code, plain = export.text(row, "Internal Reference|default_code"), export.text(row, "Name")
        return by_code.get(code, f"[{code}] {plain}".strip()) if code else plain

    return table_of(
        export if export.has("Display Name|Product") else export.with_column("Display Name", name),
        kind=words.STOCK,
        keep=r"name|reference|code|forecast|virtual|free|incoming|outgoing|type|favorite|priority|categ|^id$",
        material="Display Name|Product",
        initial=_ON_HAND,
        unit=_UNIT,
    )


def _quants(export: Export) -> Found:
    """What is reserved is for the very orders that are planned."""
    outside = ("Virtual Locations", "Partner")
    return table_of(
        export.with_rows(
            row for row in export.rows if not export.text(row, "Location|location_id").startswith(outside)
        ),
        kind=words.STOCK,
        keep=r"reserved|available|counted|difference|location|lot|package|scheduled|incoming|^id$",
        material=_PRODUCT,
        initial="Quantity|On Hand Quantity|Inventoried Quantity",
        expires="Expiration Date",
        unit=_UNIT,
    )


def _purchases(export: Export) -> Found:
    if export.has(inherited(_ARRIVAL)) and export.has(_ARRIVAL):
        export = export.with_cells(
            _ARRIVAL, lambda row: export.cell(row, f"{_ARRIVAL}|{inherited(_ARRIVAL)}")
        )
    return table_of(
        export.with_rows(row for row in export.rows if export.text(row, _PRODUCT)),  # the rest are notes
        kind=words.DELIVERIES,
        keep=r"^parent|total|billed|invoiced|date|deadline|description|^name$|^id$|packag|product_uom_qty",
        statuses=_PURCHASE_STATES,
        material=_PRODUCT,
        time=f"{_ARRIVAL}|{inherited(_ARRIVAL)}",
        quantity="Quantity|product_qty",
        done="Received Qty|Received|qty_received",
        unit=_UNIT,
        status=f"{_STATUS}|{inherited(_STATUS)}",
    )


def _write(operations: Sequence[Planned]) -> Dates:
    """For the import of work orders. Without a duration, Odoo would work the end out anew."""
    waiting = [each for each in operations if not each.has_begun]
    known = [each for each in waiting if "." in each.info.get(_ID, "")]
    if waiting and not known:
        raise InvalidPlan(
            [
                f"none of the plan's {counted(len(waiting), 'operation')} has its external ID. "
                'Export the work orders with "I want to update data" ticked, and refresh.'
            ]
        )
    rows: list[Sequence[str | Quantity]] = [
        (
            each.info[_ID],
            f"{each.start:%Y-%m-%d %H:%M:%S}",
            f"{each.end:%Y-%m-%d %H:%M:%S}",
            each.minutes,
            each.machine,
        )
        for each in known
    ]
    return ("id", "date_start", "date_finished", "duration_expected", "workcenter_id"), rows


SYSTEM = System("Odoo", _read, _write)
