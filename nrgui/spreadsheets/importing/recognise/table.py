"""A grid as a table: its headings, its kind, what each column means, and which rows the planner wants."""

from collections.abc import Callable, Container, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from itertools import zip_longest
from types import MappingProxyType
from typing import NamedTuple

from nrgui.spreadsheets.formats.grid import Cell, Grid, Row, cleaned, column_letters, is_blank
from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.cells import folded, name_of
from nrgui.spreadsheets.importing.recognise.heading import FLOW, UNITS, Heading
from nrgui.spreadsheets.importing.recognise.looks import Look
from nrgui.spreadsheets.importing.recognise.matching import Fields, fields_for
from nrgui.spreadsheets.importing.vocabulary import Field, Kind, key
from solvers.support.wording import shown

OTHERS = "*"  # in a column's rulings: every value that has none of its own
MOST_COLUMNS = 500

_ABOUT_WORK = (words.JOBS, words.ROUTINGS, words.PRODUCTS)
_NAMED_COLUMNS = {
    words.JOBS: (words.USE_COLUMN, words.YIELD_COLUMN, words.PART_COLUMN, words.MACHINE_COLUMN),
    words.ROUTINGS: (words.USE_COLUMN, words.PART_COLUMN, words.MACHINE_COLUMN),
    words.PRODUCTS: (words.USE_COLUMN, words.PART_COLUMN),
}


class Dialect(NamedTuple):
    """What is known of a table from the system that wrote it."""

    system: str
    is_certain: bool = False  # of its kind. A column then gets no field from a vague heading.
    meaning: Callable[[str, str], str] | None = None  # of a cell's text under a field, in our words
    glosses: Mapping[int, str] = MappingProxyType({})  # by column
    readings: tuple[str, ...] = ()
    faults: tuple[str, ...] = ()
    answers: Mapping[str, str] = MappingProxyType({})  # to doubts
    consulted: Container[str] = ()  # the headings of columns that went into others
    is_part: bool = False  # one of several lists that the file holds beside its main one


_PLAIN = Dialect("")


@dataclass(frozen=True)
class Known:
    """The names in the plan and in the tables, each under its `key`."""

    machines: Mapping[str, str] = field(default_factory=dict)
    materials: Mapping[str, str] = field(default_factory=dict)
    crews: Mapping[str, str] = field(default_factory=dict)
    products: Mapping[str, str] = field(default_factory=dict)  # that are ordered


@dataclass(frozen=True, eq=False)
class Table:
    grid: Grid
    header: int  # position among the grid's rows
    kind: Kind | None = None  # None leaves it out
    is_left_out: bool = False  # on purpose, rather than for want of a kind
    other_kinds: tuple[Kind, ...] = ()  # that fit about as well
    dialect: Dialect = _PLAIN
    known: Known = Known()
    inferred: Mapping[int, Field] = field(default_factory=dict)  # from its system, or the other tables
    source: "Table | None" = None  # the one that it was unfolded from
    bad_rows: frozenset[int] = frozenset()  # that are left out
    # What the planner has said, by column.
    settled: Mapping[int, Field] = field(default_factory=dict)
    rulings: Mapping[int, Mapping[str, bool]] = field(default_factory=dict)  # is a row with this value taken?
    meanings: Mapping[int, Mapping[str, str]] = field(default_factory=dict)  # of words
    units: Mapping[int, str] = field(default_factory=dict)
    lists: frozenset[int] = frozenset()  # each item of such a cell is a row
    turned_from: Grid | None = None  # in which each of its rows is a column
    numbers_rows: bool = False  # no column names its orders

    @cached_property
    def headings(self) -> list[Heading]:
        headings = list(_body(self.grid, self.header).headings)
        for at, gloss in self.dialect.glosses.items():
            headings[at] = headings[at].read_as(gloss)
        for at, unit in self.units.items():
            headings[at] = headings[at].read_as(f"{headings[at].name or 'Column'} ({unit})")
        return headings

    @property
    def rows(self) -> Sequence[Row]:
        return _body(self.grid, self.header).rows

    @property
    def looks(self) -> list[Look]:
        return _body(self.grid, self.header).looks

    @property
    def original(self) -> "Table":
        return self.source or self

    @cached_property
    def fields(self) -> Fields:
        if self.kind is None:
            return (None,) * len(self.headings)
        if self.kind is words.CHANGEOVER_MATRIX:
            source, lengths = self.kind.fields
            return tuple(self.settled.get(at, lengths if at else source) for at in range(len(self.headings)))
        seats = {each.seat for each in self.settled.values() if not each.is_shared}
        given = {at: each for at, each in self.inferred.items() if each.seat not in seats} | dict(
            self.settled
        )
        if self.source:
            return tuple(map(given.get, range(len(self.headings))))
        taken = {-1: words.JOBS.field("job")} if self.numbers_rows else {}
        fields = fields_for(self.kind, self.headings, self.looks, given | taken, self.dialect.is_certain)
        return tuple(each or self._named_field(at) for at, each in enumerate(fields))

    def _named_field(self, column: int) -> Field | None:
        """A column may be named after a material or a crew."""
        heading = self.headings[column]
        names = {key(heading.text), key(heading.name)}
        if self.kind is words.JOBS and not names.isdisjoint(self.known.crews):
            return words.JOBS.field("need")
        flow = FLOW.fullmatch(heading.text)
        if self.kind not in _ABOUT_WORK or not (flow or not names.isdisjoint(self.known.materials)):
            return None
        is_yield = flow and flow[2] and names.isdisjoint(self.known.materials)
        return (words.YIELD_COLUMN if self.kind is words.JOBS else None) if is_yield else words.USE_COLUMN

    @cached_property
    def columns(self) -> dict[str, int]:
        """Of the fields that are in use. A shared one has its last."""
        return {each.name: at for at, each in enumerate(self.fields) if each and each not in words.UNUSED}

    def columns_of(self, name: str) -> list[int]:
        return [column for column, each in enumerate(self.fields) if each and each.name == name]

    @cached_property
    def own_columns(self) -> dict[int, str]:
        """Those that go into the plan as the planner's own, each with its heading there."""
        titles: dict[int, str] = {}
        for at, each in enumerate(self.fields if self.kind and self.kind.keeps_columns else ()):
            if (each is None or each in (words.KEEP, words.UNPLANNED) or each.is_shown) and self.looks[
                at
            ].sample:
                text = self.headings[at].text
                titles[at] = (
                    text if text and text not in titles.values() else f"{text} {column_letters(at)}".strip()
                )
        return titles

    @property
    def choices(self) -> tuple[Field, ...]:
        if self.kind is None:
            return ()
        return *words.UNUSED, *self.kind.fields, *_NAMED_COLUMNS.get(self.kind, ())

    @property
    def lacking(self) -> list[Field]:
        return self.kind.lacking(self.columns) if self.kind else []

    @property
    def is_timed(self) -> bool:
        """It says how long its rows take."""
        names = self.columns.keys()
        return bool(names & {"duration", "run", "rate", "load_time", "fixed", "route", "time-on"}) or (
            self.kind is words.JOBS and "end" in self.by_hand
        )

    @cached_property
    def by_hand(self) -> set[str]:
        """The fields that no heading gave."""
        if self.source:
            return self.source.by_hand & self.columns.keys()
        return {each.name for each in (*self.inferred.values(), *self.settled.values())} & self.columns.keys()

    @property
    def explained(self) -> dict[str, Field]:
        """The columns that have a field, by their headings. A rule counts only where a cell states one."""
        return {
            self.headings[at].text or column_letters(at): words.KEEP if self.looks[at].says_nothing else each
            for at, each in enumerate(self.fields)
            if each
        }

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

    def handle(self, column: int) -> str:
        """By which an option names the column."""
        text = self.headings[column].text
        is_its_own = key(text) and [key(each.text) for each in self.headings].count(key(text)) == 1
        return text if is_its_own else column_letters(column)

    def with_kind(self, kind: Kind | None) -> "Table":
        if kind is self.kind and kind:
            return replace(self, other_kinds=())
        dialect = self.dialect._replace(is_certain=False, faults=())
        return replace(
            self,
            kind=kind,
            is_left_out=kind is None,
            other_kinds=(),
            dialect=dialect,
            inferred={},
            settled={},
        )

    def with_field(self, column: int, new: Field) -> "Table":
        """Another column that had this field becomes the planner's own."""
        ousted = [
            at for at, old in enumerate(self.fields) if old and old.seat == new.seat and not new.is_shared
        ]
        settled = {**self.settled, **dict.fromkeys(ousted, words.KEEP), column: new}
        return replace(self, settled=settled, numbers_rows=self.numbers_rows and new.name != "job")

    def with_rulings(self, column: int, rulings: Mapping[str, bool]) -> "Table":
        """On top of those that it has. None at all take them away."""
        new = {folded(value): is_taken for value, is_taken in rulings.items()}
        merged = {**self.rulings.get(column, {}), **new} if new else {}
        return replace(
            self, rulings={at: each for at, each in {**self.rulings, column: merged}.items() if each}
        )

    def with_meaning(self, column: int, word: str, meaning: str) -> "Table":
        words_here = {**self.meanings.get(column, {}), folded(word): meaning}
        return replace(self, meanings={**self.meanings, column: words_here})

    def with_unit(self, column: int, unit: str) -> "Table":
        """A unit such as min/pc or pcs/h also says which kind of time a column holds."""
        table = replace(self, units={**self.units, column: unit})
        pace = table.headings[column].pace
        old = self.fields[column]
        if self.kind and pace and self.kind.has("run") and (old is None or old.role == "time"):
            return table.with_field(column, self.kind.field("rate" if pace.is_rate else "run"))
        return table.with_field(column, old) if old else table

    def meant(self, column: int, text: str) -> str:
        """A cell's text, as the planner or its system has explained it."""
        if (meaning := self.meanings.get(column, {}).get(folded(text))) is not None:
            return meaning
        field = self.fields[column]
        return self.dialect.meaning(field.name, text) if self.dialect.meaning and field else text

    def ruling(self, column: int, text: str) -> bool | None:
        rulings = self.rulings.get(column, {})
        return rulings.get(folded(text), rulings.get(OTHERS))

    def texts(self, column: int) -> list[str]:
        return _body(self.grid, self.header).texts(column)

    @cached_property
    def all_texts(self) -> set[str]:
        return {text for column in range(len(self.headings)) for text in self.texts(column)}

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
        self._texts: dict[int, list[str]] = {}
        if self.rows and _holds_units(units := self.rows[0]):
            self.rows = self.rows[1:]
            self.headings = [
                each._replace(unit=_bare(units.cell(at)) or each.unit)
                for at, each in enumerate(self.headings)
            ]
        if not grid.separator:  # in text, a longer row is a fault
            width = max((len(row.cells) for row in self.rows), default=0)
            self.headings += [Heading("", "", "")] * (min(width, MOST_COLUMNS) - len(self.headings))

    def texts(self, column: int) -> list[str]:
        if column not in self._texts:
            names = {cell: name_of(cell) for cell in set(self.columns[column])}
            self._texts[column] = list(map(names.__getitem__, self.columns[column]))
        return self._texts[column]

    @cached_property
    def looks(self) -> list[Look]:
        return list(map(Look, self.columns))

    @cached_property
    def columns(self) -> list[tuple[Cell, ...]]:
        width = len(self.headings)
        filled = list(zip_longest(*(row.cells[:width] for row in self.rows), fillvalue=""))
        return filled + [("",) * len(self.rows)] * (width - len(filled))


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
