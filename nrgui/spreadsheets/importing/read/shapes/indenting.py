"""Indented bills."""

import re
from collections.abc import Mapping, Sequence

from nrgui.spreadsheets.formats.grid import Cell, Row
from nrgui.spreadsheets.importing.cells import folded, name_of
from nrgui.spreadsheets.importing.read.shapes.deriving import derived, refuse
from nrgui.spreadsheets.importing.read.sifting import why_no_data
from nrgui.spreadsheets.importing.recognise.table import Table
from nrgui.spreadsheets.importing.report import Report
from nrgui.spreadsheets.importing.vocabulary import key
from nrgui.spreadsheets.spelling.doubt import LEVELS
from solvers.support.wording import shown


def with_parents(report: Report, answers: Mapping[str, str], table: Table) -> Table:
    """In an indented bill, a row is a part of the nearest one above it on a higher level."""
    level, part, quantity = (table.columns[name] for name in ("level", "material", "quantity"))
    data = [row for row in table.rows if not why_no_data(table, row)]
    depths = _depths([name_of(row.cell(level)) for row in data])
    top = _product_above(table) if 0 not in depths else None
    above: list[tuple[int, str, Row | None]] = [(-1, top, None)] if top else []
    first_rows: dict[str, Row | None] = {}  # under which each product's bill is listed
    rows = []
    for row, depth in zip(data, depths, strict=True):
        if depth is None:
            refuse(
                report, table, row, level, f"{shown(name_of(row.cell(level)))} is no level such as 2 or ..2"
            )
            continue
        above = [each for each in above if each[0] < depth]
        if above and first_rows.setdefault(folded(above[-1][1]), above[-1][2]) is above[-1][2]:
            _, parent, its_row = above[-1]
            rows.append(
                (row, [parent, _base(report, answers, table, its_row, quantity, is_top=len(above) == 1)])
            )
        above.append((depth, name_of(row.cell(part)), row))
    report.readings.add(f"{table.grid.name}: each row is a part of the one that it is indented under.")
    return derived(table, [("Part of", "product"), ("For so many", "base")], rows, without={"level"})


def _base(
    report: Report, answers: Mapping[str, str], table: Table, parent: Row | None, column: int, is_top: bool
) -> Cell:
    """The pieces of the parent that its parts are for."""
    pieces = parent.cell(column) if parent else ""
    if is_top or parent is None or re.fullmatch(r"1([.,]0*)?|", name_of(pieces)):
        return pieces
    if not table.dialect.system:
        report.ask(LEVELS, f"{table.place(parent.number, column)} is {name_of(pieces)}")
    is_multiplied = table.dialect.system or answers.get(LEVELS.name) == "top"
    return pieces if is_multiplied else ""


def _depths(levels: Sequence[str]) -> list[int | None]:
    """Of levels such as 2 and ..2, or of an outline such as 1.3."""
    if any(re.fullmatch(r"\d+(\.\d+)*\.[1-9]\d*", text) for text in levels):
        return [len(text.strip(".").split(".")) if text != "0" else 0 for text in levels]
    found = (re.fullmatch(r"[.*+_ -]*(\d{1,2})(?:\.0)?\.*|([.*+_-]*)", text) for text in levels)
    return [None if parts is None else int(parts[1]) if parts[1] else len(parts[2]) for parts in found]


def _product_above(table: Table) -> str | None:
    """Where no row is for the product itself, the title may name it."""
    cells = [table.grid.title, *(cell for row in table.grid.rows[: table.header] for cell in row.cells)]
    listed_parts = set(map(key, table.texts(table.columns["material"])))
    titles = [key(name_of(cell)) for cell in cells]
    named = (
        each for each in table.known.products if each not in listed_parts and any(each in t for t in titles)
    )
    return table.known.products.get(max(named, key=len, default=""))
