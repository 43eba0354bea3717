"""Finds the tables in each grid, and what kind each is."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import pairwise

from nrgui.spreadsheets.formats.grid import Grid
from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.layout import FLOW, Heading, Table, fields_for
from nrgui.spreadsheets.importing.vocabulary import (
    JOBS,
    KINDS,
    USE_COLUMN,
    YIELD_COLUMN,
    Field,
    Holds,
    Kind,
    key,
)
from nrgui.spreadsheets.spelling.durations import TIME_UNITS

REPORT_TITLES = ("Work list", "Stock movements", "How to fill")  # of sheets that nrgui writes only to be read

_MOST_TITLE_ROWS = 30
_CERTAIN = 100  # a score
# In columns. "Order" stands in the titles of many other tables too.
_HINT_WORTH = {JOBS: 0, words.DELIVERIES: 1.3, words.STOCK: 1.2, words.YIELDS: 0.8}


def recognise(grids: Sequence[Grid], materials: Collection[str] = ()) -> list[Table]:
    """`materials` are those that the plan has already."""
    tables = [_recognised(part) for grid in grids for part in _stacked_parts(grid)]
    products = {name for table in tables if table.kind is JOBS for name in table.names_in("product")}
    others = [kind for kind in KINDS if kind is not words.RECIPES]
    tables = [
        _recognised(table.grid, others)
        if table.kind is words.RECIPES and products.isdisjoint(table.names_in("product"))
        else table
        for table in tables
    ]
    jobs = {name for table in tables if table.kind is JOBS for name in table.names_in("job")}
    tables = [_told_from_purchases(table, jobs) for table in tables]
    known = {key(name) for name in {*materials, *(n for table in tables for n in table.names_in("material"))}}
    return [_with_material_columns(_without_idle_columns(table, tables), known) for table in tables]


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
            headings = list(map(Heading.of, row.cells[:500]))
            if any(_score(kind, headings, "") >= 2 for kind in KINDS):
                starts.append(top)
                seen.add(tuple(row.cells))
    if len(starts) < 2:
        return [grid]
    parts = [rows[begin:end] for begin, end in pairwise([0, *starts[1:], len(rows)])]
    return [
        replace(grid, rows=part, title=str(part[0].cells[0]) * (len(part[0].cells) == 1)) for part in parts
    ]


def _without_idle_columns(table: Table, tables: Sequence[Table]) -> Table:
    """An order's product and quantity matter only to a bill of material that is by the piece."""
    if table.kind is not JOBS:
        return table
    has_recipes = any(other.kind is words.RECIPES for other in tables)
    matters = {
        "product": has_recipes,
        "pieces": has_recipes or any(other.kind is words.USES and other.says_per_piece for other in tables),
        "time_unit": all(unit.lower() in TIME_UNITS for unit in table.names_in("time_unit")),
    }
    return replace(
        table, fields=tuple(each if each and matters.get(each.name, True) else None for each in table.fields)
    )


def _recognised(grid: Grid, kinds: Sequence[Kind] = KINDS) -> Table:
    first = str(grid.rows[0].cells[0]) if grid.rows else ""
    if not grid.rows or (
        not grid.separator and first.startswith(REPORT_TITLES) and len(grid.rows[0].cells) == 1
    ):
        return Table(grid, 0, None, ()).with_kind(None)
    top = [list(map(Heading.of, row.cells[:500])) for row in grid.rows[:_MOST_TITLE_ROWS]]
    scores = {
        (row, kind): _score(kind, headings, grid.title) for row, headings in enumerate(top) for kind in kinds
    }
    header, kind = max(scores, key=scores.__getitem__)
    if scores[header, kind] > 0:
        return Table(grid, header, None, ()).with_kind(kind)
    header = max(
        range(len(top)), key=lambda row: (_is_named(top[row]), sum(bool(each.text) for each in top[row]))
    )
    return replace(Table(grid, header, None, ()).with_kind(None), is_left_out=False)


def _is_named(headings: list[Heading]) -> bool:
    return len(headings) > 1 and any(any(fields_for(kind, headings)) for kind in KINDS if not kind.is_strict)


def _score(kind: Kind, headings: list[Heading], title: str) -> float:
    """The columns that it explains. The title decides between two kinds that explain about as many."""
    minor = ("product", "pieces", "time_unit") if kind is JOBS else ()
    fields = fields_for(kind, headings)
    found = [field for field in fields if field and field.name not in minor]
    if kind.is_strict:
        return _CERTAIN if len(found) == len(kind.fields) == len(headings) else 0
    is_hinted = any(hint in key(title) for hint in kind.hints.split())
    lacks = [field for field in kind.fields if field.is_required and field not in found]
    # Deliveries whose date goes unrecognised must not pass for stock.
    if lacks and not (kind is words.DELIVERIES and is_hinted and len(lacks) == 1):
        return 0
    if len(found) < kind.least_columns or (len(found) == 1 and len(headings) > 1 and not is_hinted):
        return 0
    if kind is words.DELIVERIES and any(key(each.text).startswith("customer") for each in headings):
        return 0  # those go out
    is_title = len(headings) == 1 and key(headings[0].text).endswith("s")  # "Machines" above "Machine"
    lengths = (
        h for h, field in zip(headings, fields, strict=True) if field and field.holds == Holds.DURATION
    )
    has_duration = any(key(heading.text) not in ("time", "length", "days") for heading in lengths)
    return len(found) + _HINT_WORTH.get(kind, 0.6) * is_hinted + 3 * has_duration - 0.1 * is_title


def _told_from_purchases(table: Table, jobs: set[str]) -> Table:
    """Order, material, quantity and date may be a bill of material, or purchase orders."""
    if table.kind is words.USES and jobs and jobs.isdisjoint(table.names_in("job")):
        deliveries = table.with_kind(words.DELIVERIES)
        return deliveries if "time" in deliveries.columns else table
    return table


def _with_material_columns(table: Table, known: set[str]) -> Table:
    if table.kind is None and not table.is_left_out and "job" in (jobs := table.with_kind(JOBS)).columns:
        wider = _with_material_columns(jobs, known)
        return wider if wider.columns.keys() & {"use", "yield"} else table
    if table.kind is not JOBS:
        return table

    def field_of(heading: Heading) -> Field | None:
        if known & {key(heading.text), key(heading.name)} - {""}:
            return USE_COLUMN
        return None if not (flow := FLOW.fullmatch(heading.text)) else USE_COLUMN if flow[1] else YIELD_COLUMN

    pairs = zip(table.fields, table.headings, strict=True)
    return replace(table, fields=tuple(field or field_of(heading) for field, heading in pairs))
