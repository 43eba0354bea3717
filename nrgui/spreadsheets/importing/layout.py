"""A grid as a table: its headings, its kind, what each column means, and which rows the planner wants."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

from nrgui.spreadsheets.formats.grid import Grid, Row, cleaned, column_letters, is_blank
from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.cells import folded, name_of
from nrgui.spreadsheets.importing.heading import FLOW, UNITS, Heading
from nrgui.spreadsheets.importing.looks import Look
from nrgui.spreadsheets.importing.matching import Fields, fields_for, named_field
from nrgui.spreadsheets.importing.vocabulary import Field, Kind, key
from solvers.support.wording import shown

OTHERS = "*"  # in a column's rulings: every value that has none of its own
MOST_COLUMNS = 500


@dataclass(frozen=True, eq=False)
class Table:
    grid: Grid
    header: int  # position among the grid's rows
    kind: Kind | None = None  # None leaves it out
    is_left_out: bool = False  # on purpose, rather than for want of a kind
    other_kinds: tuple[Kind, ...] = ()  # that fit about as well
    known: Mapping[str, Field] = field(default_factory=dict)  # what a column named after a thing is, by `key`
    inferred: Mapping[int, Field] = field(default_factory=dict)  # from the other tables
    settled: Mapping[int, Field] = field(default_factory=dict)  # by the planner
    rulings: Mapping[int, Mapping[str, bool]] = field(default_factory=dict)  # is a row with this value taken?
    bad_rows: frozenset[int] = frozenset()  # that are left out

    @property
    def headings(self) -> list[Heading]:
        return _body(self.grid, self.header).headings

    @property
    def rows(self) -> Sequence[Row]:
        return _body(self.grid, self.header).rows

    @property
    def looks(self) -> list[Look]:
        return _body(self.grid, self.header).looks

    @cached_property
    def fields(self) -> Fields:
        if self.kind is None:
            return (None,) * len(self.headings)
        if self.kind is words.CHANGEOVER_MATRIX:
            source, lengths = self.kind.fields
            return tuple(self.settled.get(at, lengths if at else source) for at in range(len(self.headings)))
        seats = {each.seat for each in self.settled.values()}
        inferred = {at: each for at, each in self.inferred.items() if each.seat not in seats}
        fields = fields_for(self.kind, self.headings, self.looks, {**inferred, **self.settled})
        if self.kind is not words.JOBS:
            return fields
        pairs = zip(fields, self.headings, strict=True)
        return tuple(each or named_field(heading, self.known) for each, heading in pairs)

    @cached_property
    def columns(self) -> dict[str, int]:
        """Of the fields that are in use. A shared one has its last."""
        unused = (None, words.KEEP, words.IGNORE)
        return {each.name: column for column, each in enumerate(self.fields) if each and each not in unused}

    def columns_of(self, name: str) -> list[int]:
        return [column for column, each in enumerate(self.fields) if each and each.name == name]

    @cached_property
    def own_columns(self) -> dict[int, str]:
        """Those that go into the plan as the planner's own, each with its heading there."""
        titles: dict[int, str] = {}
        for at, each in enumerate(self.fields if self.kind and self.kind.keeps_columns else ()):
            if (each is None or each is words.KEEP or each.is_shown) and self.looks[at].sample:
                text = self.headings[at].text
                titles[at] = (
                    text if text and text not in titles.values() else f"{text} {column_letters(at)}".strip()
                )
        return titles

    @property
    def choices(self) -> tuple[Field, ...]:
        if self.kind is None:
            return ()
        flows = (words.USE_COLUMN, words.YIELD_COLUMN) if self.kind is words.JOBS else ()
        return words.KEEP, words.IGNORE, *self.kind.fields, *flows

    @property
    def lacking(self) -> list[Field]:
        return [each for each in self.choices if each.is_required and each.name not in self.columns]

    @property
    def is_timed(self) -> bool:
        """It says how long its rows take."""
        names = self.columns.keys()
        return bool(names & {"duration", "run", "rate", "load_time", "fixed"}) or (
            self.kind is words.JOBS and "end" in self.by_hand
        )

    @cached_property
    def by_hand(self) -> set[str]:
        """The fields that no heading gave."""
        return {each.name for each in (*self.inferred.values(), *self.settled.values())} & self.columns.keys()

    @property
    def says_per_piece(self) -> bool:
        at = self.columns.get("quantity")
        return at is not None and bool(
            re.search(r"per(?![ _]?(order|job))|each", self.headings[at].text.lower())
        )

    def heading_of(self, name: str) -> Heading:
        return self.headings[self.columns[name]]

    def place(self, row: int | None = None, column: int | None = None) -> str:
        parts = [self.grid.name]
        if row is not None:
            parts.append(f"row {row}")
        if column is not None:
            parts.append(f"column {self.column_name(column)}")
        return ", ".join(parts)

    def column_name(self, column: int) -> str:
        heading = self.headings[column].text if column < len(self.headings) else ""
        return shown(heading) if heading else column_letters(column)

    def material_of(self, column: int, known: Mapping[str, str]) -> Heading:
        """For a column that is named after one. `known` has each material under its `key`."""
        heading = self.headings[column]
        if key(heading.text) not in known and (flow := FLOW.fullmatch(heading.text)):
            heading = Heading.of(flow[3])
        if key(heading.text) in known:
            return Heading(heading.text, known[key(heading.text)], "")
        return heading._replace(name=known.get(key(heading.name), heading.name))

    def with_kind(self, kind: Kind | None) -> "Table":
        if kind is self.kind and kind:
            return replace(self, other_kinds=())
        return replace(self, kind=kind, is_left_out=kind is None, other_kinds=(), inferred={}, settled={})

    def with_field(self, column: int, new: Field) -> "Table":
        """Another column that had this field becomes the planner's own."""
        ousted = [
            at for at, old in enumerate(self.fields) if old and old.seat == new.seat and not new.is_shared
        ]
        return replace(self, settled={**self.settled, **dict.fromkeys(ousted, words.KEEP), column: new})

    def with_rulings(self, column: int, rulings: Mapping[str, bool]) -> "Table":
        """On top of those that it has. None at all take them away."""
        new = {folded(value): is_taken for value, is_taken in rulings.items()}
        merged = {**self.rulings.get(column, {}), **new} if new else {}
        return replace(
            self, rulings={at: each for at, each in {**self.rulings, column: merged}.items() if each}
        )

    def ruling(self, column: int, text: str) -> bool | None:
        rulings = self.rulings.get(column, {})
        return rulings.get(folded(text), rulings.get(OTHERS))

    def texts(self, column: int) -> list[str]:
        return [name_of(row.cell(column)) for row in self.rows]

    def names_in(self, name: str) -> set[str]:
        """As `folded` has them."""
        column = self.columns.get(name)
        return set() if column is None else set(map(folded, set(self.texts(column)))) - {""}


class _Body:
    """What depends on the grid alone, and so is worked out once however the table is mapped."""

    def __init__(self, grid: Grid, header: int) -> None:
        rows = grid.rows
        self.headings = list(map(Heading.of, rows[header].cells)) if rows else []
        self.rows = rows[header + 1 :]
        if self.rows and _holds_units(units := self.rows[0]):
            self.rows = self.rows[1:]
            self.headings = [
                each._replace(unit=_bare(units.cell(at)) or each.unit)
                for at, each in enumerate(self.headings)
            ]
        if not grid.separator:  # in text, a longer row is a fault
            width = max((len(row.cells) for row in self.rows), default=0)
            self.headings += [Heading("", "", "")] * (min(width, MOST_COLUMNS) - len(self.headings))

    @cached_property
    def looks(self) -> list[Look]:
        return [Look(row.cell(at) for row in self.rows) for at in range(len(self.headings))]


_body = lru_cache(maxsize=64)(_Body)


def _holds_units(row: Row) -> bool:
    """Some exports put "h" or "[kg]" under the headings."""
    texts = [cleaned(str(cell)) for cell in row.cells if not is_blank(cell)]
    are_units = all(
        _bare(text).lower() in {*UNITS, ""} or text[0] + text[-1] in ("()", "[]") for text in texts
    )
    return are_units and (is_blank(row.cells[0]) or len(texts) > 1)


def _bare(cell: object) -> str:
    return cleaned(str(cell)).strip("()[]-")
