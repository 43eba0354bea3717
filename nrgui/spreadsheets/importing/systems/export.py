"""A sheet that a system may have written, and the steps by which it becomes tables.

A column is named by its headings, with | between those of different versions.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

from nrgui.spreadsheets.formats.grid import Cell, Grid, Row, is_blank
from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.cells import name_of
from nrgui.spreadsheets.importing.recognise.heading import Heading
from nrgui.spreadsheets.importing.recognise.table import MOST_COLUMNS, Dialect, Table
from nrgui.spreadsheets.importing.vocabulary import Kind, key

_MOST_TITLE_ROWS = 10
_NAMING = {"id", "reference", "name", "orderreference", "product", "productid", "producttmplid", "item"}


class As(NamedTuple):
    """Columns that are read as if they had this heading, which gives their unit."""

    gloss: str
    names: str


class Found(NamedTuple):
    grid: Grid  # that it came from
    table: Table


@dataclass(frozen=True, eq=False)
class Export:
    grid: Grid
    header: int  # the number of its row
    headings: Sequence[str]
    rows: Sequence[Row]
    system: str = ""  # as whose it is being read
    part: str = ""  # the name of one of its lists of child rows
    names: Sequence[str] = ()  # by which its columns go, if not by their headings
    consulted: set[str] = field(default_factory=set)  # headings. All that is made from it shares these.

    @classmethod
    def of(cls, grid: Grid) -> "Export":
        top = grid.rows[:_MOST_TITLE_ROWS]
        at = max(range(len(top)), key=lambda at: len(top[at].cells))
        headings = [Heading.of(cell).text for cell in top[at].cells[:MOST_COLUMNS]]
        return cls(grid, top[at].number, headings, grid.rows[at + 1 :])

    @cached_property
    def _keys(self) -> list[str]:
        return list(map(key, self.names or self.headings))

    @cached_property
    def _found(self) -> dict[str, list[int]]:
        return {}

    def columns(self, names: str) -> list[int]:
        """In the order of the names."""
        if names not in self._found:
            wanted = dict.fromkeys(map(key, names.split("|")))
            self._found[names] = [
                at for name in wanted for at, each in enumerate(self._keys) if each == name != ""
            ]
        return self._found[names]

    def has(self, *names: str) -> bool:
        return all(map(self.columns, names))

    def cell(self, row: Row | None, names: str) -> Cell:
        """The first that is filled."""
        columns = self.columns(names)
        self.consulted.update(self.headings[at] for at in columns)
        cells = (row.cell(at) for at in columns) if row else iter(())
        return next((cell for cell in cells if not is_blank(cell)), "")

    def text(self, row: Row | None, names: str) -> str:
        return name_of(self.cell(row, names))

    def by(self, names: str) -> dict[str, list[Row]]:
        groups: dict[str, list[Row]] = {}
        for row in self.rows:
            groups.setdefault(self.text(row, names), []).append(row)
        return groups

    def lookup(self, names: str, wanted: str) -> Callable[[str], Cell]:
        """The wanted cell of the first row that has a text under these names."""
        cells = {text: self.cell(rows[0], wanted) for text, rows in self.by(names).items() if text}
        return lambda text: cells.get(text, "")

    def with_rows(self, rows: Iterable[Row]) -> "Export":
        return replace(self, rows=list(rows))

    def with_column(self, heading: str, cell: Callable[[Row], Cell]) -> "Export":
        return self.with_rows_of(heading, ((row, cell(row)) for row in self.rows))

    def with_rows_of(self, heading: str, rows: Iterable[tuple[Row, Cell]]) -> "Export":
        """With a further column. A row may come several times."""
        width = len(self.headings)
        return replace(
            self,
            headings=[*self.headings, heading],
            names=[*(self.names or self.headings), heading],
            rows=[
                Row(row.number, [*map(row.cell, range(width)), cell, *row.cells[width:]])
                for row, cell in rows
            ],
        )

    def with_cells(self, names: str, cell: Callable[[Row], Cell]) -> "Export":
        """In the first such column."""
        if not self.has(names):
            return self
        at = self.columns(names)[0]
        return self.with_rows(
            Row(row.number, [*map(row.cell, range(at)), cell(row), *row.cells[at + 1 :]]) for row in self.rows
        )

    def with_distinct(self, owner: str, names: str) -> "Export":
        """The second Cut of an order is Cut 2."""
        times = Counter[tuple[str, str]]()

        def name(row: Row) -> str:
            times[pair := (self.text(row, owner), self.text(row, names))] += 1
            return pair[1] if times[pair] == 1 else f"{pair[1]} {times[pair]}"

        return self.with_cells(names, name)

    def nested(self, split: Callable[[str], tuple[str, str]]) -> "Nest":
        """`split` takes a heading to the name of its list of child rows, or none, and to its own name."""
        return Nest(self, [split(heading) for heading in self.headings])


def table_of(
    export: Export,
    /,
    kind: Kind | None,
    keep: str = "",
    statuses: Mapping[str, str] | None = None,
    dialect: Mapping[str, Any] | None = None,
    **fields: str | As,
) -> Found:
    """`keep` is a pattern for the headings of the system's other columns, which change no schedule."""
    names = export.names or export.headings
    inferred = {at: words.KEEP for at, name in enumerate(names) if keep and re.search(keep, name, re.I)}
    glosses = {at: name for at, name in enumerate(names) if name != export.headings[at]}
    for name, said in fields.items():
        given = words.UNPLANNED if name == "unplanned" else (kind or words.JOBS).field(name)
        columns = export.columns(said.names if isinstance(said, As) else said)
        inferred |= dict.fromkeys(columns, given if given.is_shared else words.KEEP)
        inferred |= dict.fromkeys(columns[:1], given)
        glosses |= dict.fromkeys(columns, said.gloss) if isinstance(said, As) else {}
    meanings = {key(status): meaning for status, meaning in (statuses or {}).items()}

    def meaning(name: str, text: str) -> str:
        return meanings.get(key(text), text) if name == "status" else text

    grid = replace(export.grid, rows=[Row(export.header, export.headings), *export.rows])
    if export.part:
        grid = replace(grid, name=f"{grid.name} ({export.part})", title=f"{grid.title} {export.part}")
    known = Dialect(
        export.system, True, meaning, glosses, is_part=bool(export.part), consulted=export.consulted
    )._replace(**(dialect or {}))
    return Found(
        export.grid, Table(grid, 0, kind, is_left_out=kind is None, dialect=known, inferred=inferred)
    )


NO_EXPORT = Export(Grid("", "", []), 0, [], [])


def first(exports: Iterable[Export], *names: str) -> Export:
    """That has these columns."""
    return next((each for each in exports if each.has(*names)), NO_EXPORT)


class Nest:
    """Records with lists of child rows. A record's own cells stand on its first row, or on each."""

    def __init__(self, export: Export, columns: Sequence[tuple[str, str]]) -> None:
        self._export = export
        self._columns = columns
        self._own = [at for at, (child, _) in enumerate(columns) if not child]
        self._parents: list[Row] = []  # of each row
        self._is_repeated = False
        self._is_flat = len(self._own) == len(columns)
        counted = [at for at in self._own if key(columns[at][1]) != "sr"]  # a report numbers its rows
        naming = [at for at in counted if key(columns[at][1]) in _NAMING]  # a user's own column may be full
        for row in () if self._is_flat else export.rows:
            cells = [row.cell(at) for at in counted]
            is_same = bool(self._parents) and cells == [self._parents[-1].cell(at) for at in counted]
            self._is_repeated |= is_same
            continues = self._parents and (is_same or all(is_blank(row.cell(at)) for at in naming or counted))
            self._parents.append(self._parents[-1] if continues else row)

    def records(self) -> Export:
        if self._is_flat:
            return replace(self._export, names=[name for _, name in self._columns])
        rows = [row for row, parent in zip(self._export.rows, self._parents, strict=True) if row is parent]
        return self._part("", self._own, [], [(row, row) for row in rows])

    def children(self, lists: str, inherited: str) -> Export:
        """With these of the parent's columns, which then go by names such as "parent Status"."""
        wanted = list(map(key, lists.split("|")))
        own = [at for at, (child, _) in enumerate(self._columns) if key(child) in wanted]
        if not own:
            return NO_EXPORT
        shared = [self._own[at] for at in self.records().columns(inherited)]
        pairs = zip(self._export.rows, self._parents, strict=True)
        rows = [(row, parent) for row, parent in pairs if not all(is_blank(row.cell(at)) for at in own)]
        if self._is_repeated and len({child for child, _ in self._columns}) > 2:  # each row with each other
            rows = list({(pair[1].number, *map(pair[0].cell, own)): pair for pair in rows}.values())
        return self._part(self._columns[own[0]][0], own, shared, rows)

    def _part(self, name: str, own: list[int], shared: list[int], rows: list[tuple[Row, Row]]) -> Export:
        export = self._export
        width = len(export.headings)
        return replace(
            export,
            part=name,
            headings=[export.headings[at] for at in (*shared, *own)],
            names=[
                *(f"parent {self._columns[at][1]}" for at in shared),
                *(self._columns[at][1] for at in own),
            ],
            rows=[
                Row(row.number, [*map(parent.cell, shared), *map(row.cell, own), *row.cells[width:]])
                for row, parent in rows
            ],
        )


def inherited(names: str) -> str:
    return "|".join(f"parent {name}" for name in names.split("|"))


def rank(text: str) -> float:
    """Of a sequence number or a priority. With none, 0."""
    return float(text.replace(",", ".")) if re.fullmatch(r"-?\d{1,12}([.,]\d+)?", text) else 0
