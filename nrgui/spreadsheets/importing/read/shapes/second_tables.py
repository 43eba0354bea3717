"""A table within another: a bill beside the work, or deliveries beside the stock."""

from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.cells import name_of
from nrgui.spreadsheets.importing.read.facts import material_heading
from nrgui.spreadsheets.importing.read.shapes.deriving import NOTHING, OF_A_BILL, derived, listed_amounts
from nrgui.spreadsheets.importing.read.sifting import why_no_data
from nrgui.spreadsheets.importing.recognise.table import Table
from nrgui.spreadsheets.importing.report import Report
from nrgui.spreadsheets.spelling.typed import read_amounts
from solvers import InvalidPlan

INCOMING = {"incoming", "time"}


def bill_in(report: Report, table: Table) -> Table | None:
    """From the columns that are named after materials, and from lists of them."""
    fields = bill_fields(table)
    if not fields:
        return None
    rows = []
    for row in (row for row in table.rows if not why_no_data(table, row)):
        for at in table.columns_of("use") if "use" in fields else ():
            if name_of(row.cell(at)) not in NOTHING:
                heading = material_heading(table, at)
                rows.append((row, [heading.name, row.cell(at), heading.unit]))
        for at in table.columns_of("one-each"):
            rows += [(row, [row.cell(at), 1, ""])] * (name_of(row.cell(at)) not in NOTHING)
        if {"material", "quantity"} <= fields and name_of(row.cell(table.columns["material"])) not in NOTHING:
            unit = table.heading_of("quantity").unit
            rows.append((row, [*(row.cell(table.columns[each]) for each in ("material", "quantity")), unit]))
        if "uses" in fields:
            rows += ((row, [*each, ""]) for each in listed_amounts(report, table, row, table.columns["uses"]))
    rows = [(row, [name, amount, str(unit).partition("/")[0]]) for row, (name, amount, unit) in rows]
    added = [("Material", "material"), ("Quantity each", "quantity"), ("Its unit", "unit")]
    kind = words.USES if table.kind is words.JOBS else words.RECIPES
    kept = {"job" if kind is words.USES else "product", "line", "sequence", "operation", "status", "closed"}
    return derived(table, added, rows, {each.name for each in table.choices} - kept, kind)


def bill_fields(table: Table) -> set[str]:
    """An order's own row keeps its amounts, unless they are listed in a way that may be for one piece."""
    if table.kind is not words.JOBS:
        return table.columns.keys() & OF_A_BILL if table.kind in (words.ROUTINGS, words.PRODUCTS) else set()
    if "one-each" in table.columns:
        return table.columns.keys() & {"one-each", "uses"}
    return {"uses"} if "uses" in table.columns and not _is_our_list(table, table.columns["uses"]) else set()


def _is_our_list(table: Table, column: int) -> bool:
    if table.headings[column].words & {"uses", "consumes"}:
        return True
    try:
        names = [name for text in set(table.texts(column)) for name in read_amounts(text)]
    except InvalidPlan:
        return False
    return "pieces" not in table.columns and not any(name.startswith("{") for name in names)


def deliveries_in(table: Table) -> Table | None:
    if table.kind is not words.STOCK or not table.columns.keys() >= INCOMING:
        return None
    at = table.columns["incoming"]
    rows = ((row, [row.cell(at)]) for row in table.rows if name_of(row.cell(at)) not in NOTHING)
    others = {each.name for each in table.choices} - {"material", "time", "unit"}
    return derived(table, [(table.headings[at].said, "quantity")], rows, others, words.DELIVERIES)
