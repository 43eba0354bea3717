"""Names for orders that have none."""

from collections import Counter

from nrgui.spreadsheets.formats.grid import Row
from nrgui.spreadsheets.importing.cells import name_of
from nrgui.spreadsheets.importing.read.shapes.deriving import derived
from nrgui.spreadsheets.importing.read.sifting import why_no_data
from nrgui.spreadsheets.importing.recognise.table import Table
from nrgui.spreadsheets.importing.report import Report
from solvers.support.wording import shown


def unnamed_columns(table: Table) -> list[int]:
    """Of a table of orders that has no column for their numbers: those that could be it."""
    unused = (at for at, field in enumerate(table.fields) if field is None and not table.numbers_rows)
    return [at for at in unused if table.looks[at].sample and not table.looks[at].is_dates]


def numbered(report: Report, table: Table) -> Table:
    if "job" in table.columns or unnamed_columns(table):
        return table
    at = table.columns.get("product")
    times = Counter[str]()

    def name(row: Row) -> str:
        stem = (at is not None and name_of(row.cell(at))) or "Job"
        times[stem] += 1
        return f"{stem} {times[stem]}"

    rows = [(row, [name(row)]) for row in table.rows if not why_no_data(table, row)]
    if rows:
        report.readings.add(
            f"{table.grid.name} has no order numbers, so its rows are counted, from "
            f"{shown(rows[0][1][0])} on. If they change places, a refresh takes them for other orders."
        )
    return derived(table, [("Its number", "job")], rows)
