"""Joins a table of products to their orders."""

from nrgui.spreadsheets.formats.grid import Cell, Row
from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.cells import folded, name_of
from nrgui.spreadsheets.importing.read.shapes.deriving import OF_A_BILL, derived, refuse
from nrgui.spreadsheets.importing.recognise.table import Table
from nrgui.spreadsheets.importing.report import Report
from nrgui.spreadsheets.spelling.lists import split_list
from solvers.support.wording import listed, shown


def joined(report: Report, orders: Table, products: Table) -> Table:
    if (at := orders.columns.get("product", orders.columns.get("job"))) is None:
        return orders
    its_key = products.columns["product"]
    taken = {each.seat for each in orders.fields if each and not each.is_shared}
    columns = {
        column: field or words.KEEP
        for column, field in enumerate(products.fields)
        if field is None or (field is not words.IGNORE and field.seat not in {*taken, "product", *OF_A_BILL})
    }
    by_key = _rows_by_key(report, products)
    if "product" not in orders.columns and by_key.keys().isdisjoint(map(folded, orders.texts(at))):
        return orders
    if missing := sorted({text for text in orders.texts(at) if text and folded(text) not in by_key}):
        report.warnings.add(f"{products.grid.name} does not list {listed(missing)}.")
    report.readings.add(f"{products.place(column=its_key)} joins its columns to the orders.")

    def cells(row: Row) -> list[Cell]:
        own = by_key.get(folded(name_of(row.cell(at))), Row(0, ()))
        return [_meant(products, column, own) for column in columns]

    added = [(products.headings[column].said, field.name) for column, field in columns.items()]
    return derived(orders, added, ((row, cells(row)) for row in orders.rows))


def _rows_by_key(report: Report, products: Table) -> dict[str, Row]:
    at = products.columns["product"]
    rows: dict[str, Row] = {}
    for row, text in zip(products.rows, products.texts(at), strict=True):
        for name in split_list(text) if at in products.lists else [text]:
            if (first := rows.setdefault(folded(name), row)) is not row and name:
                refuse(
                    report, products, row, at, f"{shown(name)} is repeated; it is also in row {first.number}"
                )
    return rows


def _meant(table: Table, column: int, row: Row) -> Cell:
    text = name_of(cell := row.cell(column))
    return cell if (meaning := table.meant(column, text)) == text else meaning
