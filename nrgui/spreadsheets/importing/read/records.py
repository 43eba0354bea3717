"""Turns tables into records: rows of values that know their place. Times are not yet fitted to a clock."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import partial
from typing import Any, NamedTuple

from nrgui.spreadsheets.formats.grid import Cell, Row, cleaned, is_blank
from nrgui.spreadsheets.importing import cells
from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.read.columns import UNREAD, ColumnReader
from nrgui.spreadsheets.importing.read.facts import Facts
from nrgui.spreadsheets.importing.read.sifting import sifted
from nrgui.spreadsheets.importing.recognise.table import Table
from nrgui.spreadsheets.importing.report import Fault, Report
from nrgui.spreadsheets.importing.vocabulary import Field, Holds, Kind, key
from nrgui.spreadsheets.spelling.dates import date_readings, has_zone
from nrgui.spreadsheets.spelling.doubt import DATE_ORDER, DECIMAL_MARK
from nrgui.spreadsheets.spelling.durations import duration_readings
from nrgui.spreadsheets.spelling.numbers import Number, number_readings
from solvers.model.decimals import plain, rounded
from solvers.model.limits import (
    MAX_DECIMAL_PLACES,
    MAX_JOBS,
    MAX_MACHINES,
    MAX_SUPPLIES,
    MAX_TOTAL,
)
from solvers.model.problem import Quantity
from solvers.support.wording import listed, shown

_MOST_ROWS = {
    words.JOBS: MAX_JOBS,
    words.DELIVERIES: MAX_SUPPLIES,
    words.STOCK: MAX_SUPPLIES,
    words.MACHINES: MAX_MACHINES,
}
_BARE_NUMBER = re.compile(r"\s*[-−]?\d+([.,]\d+|([, ]\d{3})+)?\s*")
_NAMING = ("job", "line", "sequence", "operation", "material", "product", "status")


@dataclass(eq=False, slots=True)
class Record:
    """A field that is missing from `values` has no column. One whose cell is empty is None. A shared field
    has a value for each of its columns that is filled."""

    table: Table
    source: Row
    report: Report
    facts: Facts
    values: dict[str, Any]
    is_left_out: bool = False

    @property
    def row(self) -> int:
        return self.source.number

    @property
    def position(self) -> int:
        """A system's rows may have been put in another order than the file's."""
        return self.facts.positions[self.row]

    def info_under(self, titles: Mapping[int, str]) -> dict[str, str]:
        return {title: cells.name_of(self.source.cell(at)) for at, title in titles.items()}

    @property
    def info(self) -> dict[str, str]:
        """The planner's own columns, the empty ones too."""
        titles = self.table.own_columns
        info = self.info_under(titles)
        if self.has("pieces") and (title := titles.get(self.table.columns.get("pieces", -1))):
            info[title] = (
                f"{plain(self['pieces'].value)} {self['pieces'].unit}".strip()
            )  # however it was spelled
        return info

    def fault(self, name: str | int, text: str) -> None:
        column = name if isinstance(name, int) else self.table.columns.get(name)
        self.report.faults.append(Fault(text, self.table, self.row, column))

    def leave_out(self, reason: str) -> None:
        self.is_left_out = True
        self.report.left_out[self.table].setdefault(self.row, reason)

    def place(self, name: str) -> str:
        return self.table.place(self.row, self.table.columns.get(name))

    def has(self, name: str, *others: str) -> bool:
        value = self.values.get(name)
        return value is not None and value is not UNREAD and (not others or self.has(*others))

    def each(self, name: str) -> dict[int, Any]:
        """Of a shared field, by column."""
        values = self.values.get(name)
        return {at: value for at, value in values.items() if value is not UNREAD} if values else {}

    def __getitem__(self, name: str) -> Any:
        return self.values.get(name)


Records = dict[Kind, list[Record]]


class Reading(NamedTuple):
    """Of the rows that do not count, only the names are read."""

    records: Records
    closed: Records
    unwanted: Records


class _Column(NamedTuple):
    position: int
    field: Field
    cells: list[Cell]  # one for each row
    parts: list[dict[Cell, Any]]  # the values of those that are filled


def read_records(tables: Sequence[Table], answers: Mapping[str, str], report: Report, exact: bool) -> Reading:
    reading = Reading(defaultdict(list), defaultdict(list), defaultdict(list))
    reader = ColumnReader(answers, report)
    read = []
    for table in tables:
        facts = Facts(table)
        if table.kind and _is_usable(table, report) and table.kind is not words.PRODUCTS:
            rows, closed, unwanted = sifted(table, answers, report, exact)
            if not _is_within_limit(table, table.kind, rows, report):
                continue
            reading.closed[table.kind] += (_names_only(table, facts, row, report) for row in closed)
            reading.unwanted[table.kind] += (_names_only(table, facts, row, report) for row in unwanted)
            columns = [
                _read_column(reader, report, table, column, rows, exact)
                for column, each in enumerate(table.fields)
                if each and each.name in table.columns and each.holds != Holds.FLAG
            ]
            read.append((table, table.kind, facts, rows, columns))
    reader.settle()
    for table, kind, facts, rows, columns in read:
        records = [Record(table, row, report, facts, {}) for row in rows]
        for column in columns:
            _fill(records, column)
        reading.records[kind] += records
    return reading


def with_info(old: Mapping[str, str], new: Mapping[str, str]) -> dict[str, str]:
    """An empty cell takes its heading away."""
    return {
        **{name: text for name, text in old.items() if name not in new},
        **{n: t for n, t in new.items() if t},
    }


def _is_usable(table: Table, report: Report) -> bool:
    faults = [
        Fault(f"no column is recognised as {shown(each.title)}; its heading could be {_example(each)}", table)
        for each in table.lacking
    ]
    texts = [key(heading.text) for heading in table.headings]
    faults += (
        Fault("two columns have this heading", table, table.grid.rows[table.header].number, column)
        for column, each in enumerate(table.fields)
        if each
        and not each.is_shared
        and column not in table.settled
        and column not in table.inferred
        and texts.count(texts[column] or "?") > 1
    )
    report.faults += faults
    return not faults


def _is_within_limit(table: Table, kind: Kind, rows: list[Row], report: Report) -> bool:
    is_by_material = kind is words.JOBS and "material" in table.columns
    most = MAX_SUPPLIES if is_by_material else _MOST_ROWS.get(kind, len(rows))
    if len(rows) > most:
        report.faults.append(Fault(f"it has {len(rows):,} rows that count; the limit is {most:,}", table))
    return len(rows) <= most


def _example(each: Field) -> str:
    headings = (each.headings or each.vague or each.title).split(",")[:3]
    return listed([shown(heading.strip()) for heading in headings], joiner="or")


def _names_only(table: Table, facts: Facts, row: Row, report: Report) -> Record:
    names = {
        name: cells.name_of(row.cell(table.columns[name])) or None
        for name in _NAMING
        if name in table.columns
    }
    if "status" in table.columns:
        names["status"] = table.meant(table.columns["status"], names["status"] or "")
    return Record(table, row, report, facts, names)


def _read_column(
    reader: ColumnReader, report: Report, table: Table, column: int, rows: list[Row], exact: bool
) -> _Column:
    each = table.fields[column]
    assert each
    own = [row.cell(column) for row in rows]
    if column in table.meanings or table.dialect.meaning:
        meant = {cell: table.meant(column, cells.name_of(cell)) for cell in set(own)}
        own = [cell if meant[cell] == cells.name_of(cell) else meant[cell] for cell in own]
    places = defaultdict(list)
    for row, cell in zip(rows, own, strict=True):
        places[cell].append(row.number)
    filled = {cell: numbers for cell, numbers in places.items() if not is_blank(cell)}
    if not each.is_required and each.name != "duration" and not exact:
        for cell in [cell for cell in filled if _stands_for_nothing(cell, each)]:
            report.notes.add(f"{table.place(column=column)}: {shown(cell)} was read as empty.")
            del filled[cell]
    return _Column(column, each, own, _values(reader, report, table, column, each, filled, exact))


def _values(
    reader: ColumnReader,
    report: Report,
    table: Table,
    column: int,
    each: Field,
    filled: dict[Cell, list[int]],
    exact: bool,
) -> list[dict[Cell, Any]]:
    read = partial(reader.read, table, column)
    lengths = partial(
        duration_readings, column_unit=table.headings[0 if each.name == "lengths" else column].time_unit
    )
    match each.holds:
        case Holds.ANYTHING:
            return [{cell: cell for cell in filled}]
        case Holds.NAME | Holds.TEXT | Holds.TIME_UNIT:
            return [read(filled, DECIMAL_MARK, partial(cells.name_readings, exact=exact))]
        case Holds.YES_NO:
            return [read(filled, DECIMAL_MARK, cells.yes_or_no)]
        case Holds.DURATION:
            return [read(filled, DECIMAL_MARK, lengths)]
        case Holds.PRIORITY:
            return [read(filled, DECIMAL_MARK, cells.priority_readings)]
        case Holds.SHARE:
            return [read(filled, DECIMAL_MARK, cells.share_readings)]
        case Holds.NUMBER:
            return [read(filled, DECIMAL_MARK, number_readings)]
    if any(map(has_zone, filled)):
        report.readings.add(
            f"{table.place(column=column)}: times were taken as written, without their time zone."
        )
    bare = {cell for cell in filled if not isinstance(cell, date) and _BARE_NUMBER.fullmatch(str(cell))}
    numbers = {cell: rows for cell, rows in filled.items() if cell in bare}
    dates = {cell: rows for cell, rows in filled.items() if cell not in bare}
    return [read(numbers, DECIMAL_MARK, lengths), read(dates, DATE_ORDER, date_readings)]


def _stands_for_nothing(cell: object, each: Field) -> bool:
    if not isinstance(cell, str):
        return False
    text = cleaned(cell)
    is_no_date = text == "NA" or (len(text) > 7 and not text.strip("0./- :"))
    return text in ("-", "–", "—", "NULL") or (each.holds == Holds.MOMENT and is_no_date)


def _fill(records: list[Record], read: _Column) -> None:
    column, each = read.position, read.field
    values = {cell: value for part in read.parts for cell, value in part.items()}
    for record, value in zip(records, map(values.get, read.cells), strict=True):
        if each.is_shared:
            by_column = record.values.setdefault(each.name, {})
            if value is not None:
                by_column[column] = value
            continue
        record.values[each.name] = value
        if value is None and each.is_required and not _has_stand_in(record, each):
            record.fault(column, f"the {each.title.lower()} is missing")


def _has_stand_in(record: Record, each: Field) -> bool:
    columns = record.table.columns
    if each.name == "quantity":
        return "yielded" in columns
    if each.name == "time" and "confirmed" in columns:
        return not is_blank(record.source.cell(columns["confirmed"]))
    return record.table.kind is words.CHANGEOVER_LIST and each.name == "source"


def exact(record: Record, column: int, number: Number, may_be_negative: bool = False) -> Quantity | None:
    """None if the record gets a fault."""
    if abs(number.value) > MAX_TOTAL:
        record.fault(column, f"{number.value:.3e} could overflow 64 bits; the limit is {MAX_TOTAL:,}")
    elif number.value < 0 and not may_be_negative:
        record.fault(column, f"it cannot be negative, but is {plain(number.value)}")
    else:
        if (value := rounded(number.value)) != number.value:
            place = record.table.place(column=column)
            record.report.notes.add(f"{place}: numbers were rounded to {MAX_DECIMAL_PLACES} decimal places.")
        return value
    return None
