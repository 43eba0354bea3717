"""Finds the tables in each grid, and what kind each is."""

from dataclasses import replace
from itertools import pairwise

from nrgui.spreadsheets.formats.grid import Grid, filled_rows
from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.cells import TOTALS, folded, name_of
from nrgui.spreadsheets.importing.recognise.heading import MONEY, Heading
from nrgui.spreadsheets.importing.recognise.matching import fields_for
from nrgui.spreadsheets.importing.recognise.scoring import score
from nrgui.spreadsheets.importing.recognise.table import MOST_COLUMNS, Table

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
_MACHINE_NAMES = ("machines", "tool")  # the fields that Press and Mould would get
_NO_MACHINE = {*TOTALS, *MONEY, "no", "quantity", "week", "year", "customer"}
_TIE = 0.5  # columns


def tables_in(grid: Grid) -> list[Table]:
    return list(map(_recognised, _stacked_parts(grid)))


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
        if (unfolded := _as_machine_grid(Table(grid, 0))) is not None:
            return unfolded
        return Table(grid, max(range(len(top)), key=lambda row: _likeness_to_headings(top[row])))
    return with_best_kind(Table(grid, best.index(max(best))))


def with_best_kind(table: Table) -> Table:
    scores = {kind: score(kind, table.headings, table.looks, table.grid.title) for kind in words.KINDS}
    kind = max(scores, key=scores.__getitem__)
    if not scores[kind]:
        return table
    ties = (other for other in scores if other is not kind and scores[other] > max(0, scores[kind] - _TIE))
    return replace(table, kind=kind, other_kinds=tuple(ties))


def turned(table: Table) -> Table:
    """For a table that runs sideways, with its headings down the first column. Twice is not at all."""
    if table.turned_from:
        return _recognised(table.turned_from)
    grid = table.grid
    rows = [row for row in grid.rows[:MOST_COLUMNS] if len(row.cells) > 1]
    width = max((len(row.cells) for row in rows), default=0)
    columns = filled_rows((at + 1, [row.cell(at) for row in rows]) for at in range(width))
    return replace(_recognised(replace(grid, name=f"{grid.name} (turned)", rows=columns)), turned_from=grid)


def as_grid(table: Table) -> Table:
    """Orders down the side, machines across the top, and times between."""
    orders = table.with_kind(table.kind if table.kind is words.ROUTINGS else words.JOBS)
    assert orders.kind
    unused = [at for at, field in enumerate(orders.fields) if field is None or field.name in _MACHINE_NAMES]
    times = {
        at: words.MACHINE_COLUMN
        for at in unused
        if at and table.looks[at].is_lengths and table.headings[at].words.isdisjoint(_NO_MACHINE)
    }
    side = {0: orders.lacking[0]} if orders.lacking and 0 in unused else {}
    return replace(orders, settled={**orders.settled, **side, **times})


def _as_machine_grid(table: Table) -> Table | None:
    """An empty corner is the sign of one."""
    corner, *across = table.headings
    is_grid = not corner.text and len(across) > 1 and all(look.is_lengths for look in table.looks[1:])
    return as_grid(table) if is_grid and all(each.text for each in across) else None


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
