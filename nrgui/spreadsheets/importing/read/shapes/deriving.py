"""Makes one table from another."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from nrgui.spreadsheets.formats.grid import Cell, Row, is_blank
from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.cells import name_of
from nrgui.spreadsheets.importing.recognise.table import Table
from nrgui.spreadsheets.importing.report import Fault, Report
from nrgui.spreadsheets.importing.vocabulary import Field, Kind
from nrgui.spreadsheets.spelling.doubt import BadCell
from nrgui.spreadsheets.spelling.lists import amounts_in

Added = Sequence[tuple[str, str]]  # the heading and the field of each new column
Rows = Iterable[tuple[Row, Sequence[Cell]]]  # each with its cells in the new columns

NOTHING = ("", "-", "–", "—", "0")
OF_A_BILL = {"use", "uses", "one-each", "material", "quantity"}


def derived(
    table: Table, added: Added, rows: Rows, without: Iterable[str] = (), kind: Kind | None = None
) -> Table:
    """The old columns keep their places, so that a fault is shown where it is."""
    width = len(table.headings)

    def widened(row: Row, cells: Sequence[Cell]) -> Row:
        own = [*row.cells, *[""] * (width - len(row.cells))]
        return Row(row.number, [*own[:width], *cells, *(each for each in own[width:] if not is_blank(each))])

    header = Row(table.grid.rows[table.header].number, [each.text for each in table.headings])
    grid = replace(
        table.grid, rows=[widened(header, [text for text, _ in added]), *(widened(*each) for each in rows)]
    )
    new = replace(table, grid=grid, header=0, kind=kind or table.kind, source=table.original, settled={})
    offered: dict[str, Field] = {each.name: each for each in new.choices}
    gone = {*without, *(name for _, name in added if not offered[name].is_shared)}
    fields = {
        at: words.IGNORE if each.name in gone else offered.get(each.name, words.IGNORE)
        for at, each in enumerate(table.fields)
        if each
    }
    fields |= {width + at: offered[name] for at, (_, name) in enumerate(added)}
    units = {at: each.unit for at, each in enumerate(table.headings) if each.unit not in each.said}
    return replace(new, inferred=fields, units={**units, **table.units})


def listed_amounts(report: Report, table: Table, row: Row, column: int) -> list[tuple[str, str]]:
    try:
        return amounts_in(text) if (text := name_of(row.cell(column))) not in NOTHING else []
    except BadCell as fault:
        refuse(report, table, row, column, str(fault))
        return []


def refuse(report: Report, table: Table, row: Row, column: int, text: str) -> None:
    if row.number not in table.bad_rows:
        report.faults.append(Fault(text, table, row.number, column))
