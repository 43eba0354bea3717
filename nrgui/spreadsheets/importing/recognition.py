"""Finds the tables in each grid, and what kind each is."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from nrgui.core.document.plan import Plan
from nrgui.spreadsheets.formats.grid import Grid
from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.cells import folded, name_of
from nrgui.spreadsheets.importing.context import in_context
from nrgui.spreadsheets.importing.heading import Heading
from nrgui.spreadsheets.importing.layout import MOST_COLUMNS, Table
from nrgui.spreadsheets.importing.matching import fields_for
from nrgui.spreadsheets.importing.scoring import score
from nrgui.spreadsheets.progress import tracked

# Of the sheets that nrgui writes only to be read.
REPORT_TITLES = (
    "Work list",
    "Stock movements",
    "How to fill",
    "Late orders, worst",
    "Not planned, and",
    "Orders, as planned",
    "To buy for this",
)

_MOST_TITLE_ROWS = 30
_TIE = 0.5  # columns


def recognise(grids: Sequence[Grid], plan: Plan) -> list[Table]:
    """`plan` is the one that they may update."""
    parts = [part for grid in grids for part in _stacked_parts(grid)]
    return in_context([_recognised(part) for part in tracked(parts, "Recognising the tables")], plan)


def _stacked_parts(grid: Grid) -> list[Grid]:
    """Other headings after an empty row, or after that and a title, begin another table."""
    rows = grid.rows
    starts = []
    seen = set()
    for at, row in enumerate(rows):
        is_titled = at > 0 and len(rows[at - 1].cells) == 1
        top = at - is_titled
        is_apart = (
            top == 0 or rows[top].number > rows[top - 1].number + 1 or row.number > rows[at - 1].number + 1
        )
        if (
            is_apart
            and all(isinstance(cell, str) and not cell[:1].isdigit() for cell in row.cells)
            and tuple(row.cells) not in seen
        ):
            headings = list(map(Heading.of, row.cells[:MOST_COLUMNS]))
            if any(score(kind, headings, None, "") >= 2 for kind in words.KINDS):
                starts.append(top)
                seen.add(tuple(row.cells))
    if len(starts) < 2:
        return [grid]
    parts = [rows[begin:end] for begin, end in pairwise([0, *starts[1:], len(rows)])]
    return [
        replace(grid, rows=part, title=str(part[0].cells[0]) if len(part[0].cells) == 1 else "")
        for part in parts
    ]


def _recognised(grid: Grid) -> Table:
    first = grid.rows[0].cells if grid.rows else [""]
    if not grid.rows or (not grid.separator and len(first) == 1 and str(first[0]).startswith(REPORT_TITLES)):
        return Table(grid, 0, is_left_out=True)
    if (header := _matrix_header(grid)) is not None:
        return Table(grid, header, words.CHANGEOVER_MATRIX)
    top = [list(map(Heading.of, row.cells[:MOST_COLUMNS])) for row in grid.rows[:_MOST_TITLE_ROWS]]
    best = [max(score(kind, headings, None, grid.title) for kind in words.KINDS) for headings in top]
    if not any(best):
        return Table(grid, max(range(len(top)), key=lambda row: _likeness_to_headings(top[row])))
    table = Table(grid, best.index(max(best)))
    scores = {kind: score(kind, table.headings, table.looks, grid.title) for kind in words.KINDS}
    kind = max(scores, key=scores.__getitem__)
    if not scores[kind]:
        return table
    ties = (other for other in scores if other is not kind and scores[other] > max(0, scores[kind] - _TIE))
    return replace(table, kind=kind, other_kinds=tuple(ties))


def _matrix_header(grid: Grid) -> int | None:
    for at, row in enumerate(grid.rows[:5]):
        across = {folded(name_of(cell)) for cell in row.cells[1:]} - {""}
        down = {folded(name_of(each.cells[0])) for each in grid.rows[at + 1 : at + 2 * len(row.cells) + 1]}
        if 2 * len(across & down) > max(2, len(across), len(down)):
            return at
    return None


def _likeness_to_headings(headings: list[Heading]) -> tuple[bool, int]:
    kinds = (kind for kind in words.KINDS if not kind.is_strict)
    is_named = len(headings) > 1 and any(any(fields_for(kind, headings, None, {})) for kind in kinds)
    return is_named, sum(bool(each.text) for each in headings)
