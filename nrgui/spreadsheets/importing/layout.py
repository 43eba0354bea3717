"""A grid as a table: its headings, its kind, and what each column means."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from nrgui.spreadsheets.formats.grid import Grid, Row, cleaned, column_letters, is_blank
from nrgui.spreadsheets.importing.vocabulary import (
    JOBS,
    USE_COLUMN,
    YIELD_COLUMN,
    Field,
    Kind,
    key,
)
from nrgui.spreadsheets.spelling.durations import TIME_UNITS
from solvers.support.wording import shown

_BRACKETED = re.compile(r"(.+?)\s*[(\[\uff08]\s*(?:in )?([^()\[\]]{1,12}?)\.?\s*[)\]\uff09]\W*", re.DOTALL)
_LAST_WORD = re.compile(
    r"(.+?)(?:[\s_,/-]+(?:in[\s_]+)?|(?<=[a-z])(?=[A-Z]))([^\W\d_]+[23²³]?)\.?", re.DOTALL
)
_MEASURES = {"kg", "g", "t", "l", "ml", "m2", "m3", "m²", "m³", "lb", "lbs", "pcs", "ea", "eur", "usd"}
_UNITS = {*TIME_UNITS, *_MEASURES}
FLOW = re.compile(r"(?:(uses?|usage|consumes|needs)|(yields?|produces|makes))[\s_:]+(.+)", re.IGNORECASE)


class Heading(NamedTuple):
    text: str
    name: str  # without its unit
    unit: str

    @classmethod
    def of(cls, cell: object) -> "Heading":
        text = " ".join(cleaned(str(cell))[:300].split())
        if parts := _BRACKETED.fullmatch(text):
            return cls(text, parts[1], parts[2])
        if (parts := _LAST_WORD.fullmatch(text)) and parts[2].lower() in _UNITS:
            return cls(text, parts[1], parts[2])
        return cls(text, text, text if text.lower() in TIME_UNITS else "")

    def rank_in(self, field: Field) -> int | None:
        if field.name == "weight" and self.unit.lower() in _MEASURES:
            return None  # that is a mass
        return field.ranks.get(key(self.text), field.ranks.get(key(self.name)))


@dataclass(frozen=True, eq=False)
class Table:
    grid: Grid
    header: int  # position among the grid's rows
    kind: Kind | None  # None leaves it out
    fields: tuple[Field | None, ...]  # for each column
    is_left_out: bool = False  # on purpose, rather than for want of a kind

    @cached_property
    def headings(self) -> list[Heading]:
        headings = list(map(Heading.of, self.grid.rows[self.header].cells)) if self.grid.rows else []
        if units := self._row_of_units:
            return [
                each._replace(unit=_bare(units.cell(at)) or each.unit) for at, each in enumerate(headings)
            ]
        return headings

    @cached_property
    def _row_of_units(self) -> Row | None:
        """Some exports put "h" or "[kg]" under the headings."""
        for row in self.grid.rows[self.header + 1 : self.header + 2]:
            texts = [cleaned(str(cell)) for cell in row.cells if not is_blank(cell)]
            are_units = all(
                _bare(text).lower() in {*_UNITS, ""} or text[0] + text[-1] in ("()", "[]") for text in texts
            )
            if are_units and (is_blank(row.cells[0]) or len(texts) > 1):
                return row
        return None

    @property
    def rows(self) -> Sequence[Row]:
        return self.grid.rows[self.header + 1 + bool(self._row_of_units) :]

    @cached_property
    def columns(self) -> dict[str, int]:
        return {field.name: column for column, field in enumerate(self.fields) if field}

    @property
    def choices(self) -> tuple[Field, ...]:
        return (*self.kind.fields, *(USE_COLUMN, YIELD_COLUMN) * (self.kind is JOBS)) if self.kind else ()

    @property
    def lacking(self) -> list[Field]:
        return [each for each in self.choices if each.is_required and each.name not in self.columns]

    @property
    def says_per_piece(self) -> bool:
        at = self.columns.get("quantity")
        return at is not None and bool(
            re.search(r"per(?![ _]?(order|job))|each", self.headings[at].text.lower())
        )

    def place(self, row: int | None = None, column: int | None = None) -> str:
        parts = [self.grid.name] + [f"row {row}"] * (row is not None)
        if column is not None:
            heading = self.headings[column].text if column < len(self.headings) else ""
            parts.append(f"column {shown(heading) if heading else column_letters(column)}")
        return ", ".join(parts)

    def material_of(self, column: int, known: Mapping[str, str]) -> Heading:
        """For a column that is named after one. `known` has each material under its `key`."""
        heading = self.headings[column]
        if key(heading.text) not in known and (flow := FLOW.fullmatch(heading.text)):
            heading = Heading.of(flow[3])
        if key(heading.text) in known:
            return Heading(heading.text, known[key(heading.text)], "")
        return heading._replace(name=known.get(key(heading.name), heading.name))

    def with_kind(self, kind: Kind | None) -> "Table":
        fields = fields_for(kind, self.headings) if kind else (None,) * len(self.headings)
        return replace(self, kind=kind, fields=fields, is_left_out=kind is None)

    def with_field(self, column: int, field: Field | None) -> "Table":
        """Another column that had this field loses it."""
        is_shared = field in (USE_COLUMN, YIELD_COLUMN)
        fields = (
            field if at == column else None if old is field and not is_shared else old
            for at, old in enumerate(self.fields)
        )
        return replace(self, fields=tuple(fields))

    def names_in(self, field: str) -> Iterator[str]:
        if (column := self.columns.get(field)) is not None:
            yield from (cleaned(str(row.cell(column))) for row in self.rows if not is_blank(row.cell(column)))


def fields_for(kind: Kind, headings: Sequence[Heading]) -> tuple[Field | None, ...]:
    taken: dict[int, Field] = {}
    for field in kind.fields:
        ranks = [(each.rank_in(field), at) for at, each in enumerate(headings) if at not in taken]
        if fitting := [(rank, at) for rank, at in ranks if rank is not None]:
            taken[min(fitting)[1]] = field
    names = {field.name for field in taken.values()}
    unwanted = {"priority"} if "weight" in names else set()
    if kind is JOBS and not {"material", "quantity"} <= names:
        for at, field in taken.items():  # alone, they are the product and the size of the order
            taken[at] = kind.field({"material": "product", "quantity": "pieces"}.get(field.name, field.name))
    return tuple(
        taken[at] if at in taken and taken[at].name not in unwanted else None for at in range(len(headings))
    )


def _bare(cell: object) -> str:
    return cleaned(str(cell)).strip("()[]-")
