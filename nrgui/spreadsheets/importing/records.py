"""Turns tables into records: rows of values that know their place. Times are not yet fitted to a clock."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import partial
from typing import Any

from nrgui.core.clock.moments import iso
from nrgui.spreadsheets.formats.grid import NOT_COMPUTED, Cell, Row, cleaned, is_blank
from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.columns import UNREAD, ColumnReader
from nrgui.spreadsheets.importing.layout import Heading, Table
from nrgui.spreadsheets.importing.report import Fault, Report
from nrgui.spreadsheets.importing.vocabulary import Field, Holds, Kind, key
from nrgui.spreadsheets.spelling.dates import date_readings, has_zone
from nrgui.spreadsheets.spelling.doubt import DATE_ORDER, DECIMAL_MARK, BadCell, Readings
from nrgui.spreadsheets.spelling.durations import TIME_UNITS, duration_readings
from nrgui.spreadsheets.spelling.numbers import Number, not_a, number_readings
from solvers.model.decimals import plain
from solvers.model.limits import MAX_JOBS, MAX_MACHINES, MAX_SUPPLIES
from solvers.support.wording import listed, shown

_MOST_ROWS = {
    words.JOBS: MAX_JOBS,
    words.DELIVERIES: MAX_SUPPLIES,
    words.STOCK: MAX_SUPPLIES,
    words.MACHINES: MAX_MACHINES,
}
_TOTALS = {"total", "totals", "grandtotal", "sum", "summe", "gesamt", "gesamtsumme"}
_YES_NO = dict.fromkeys(("yes", "y", "true", "x", "1", "ja", "wahr", "oui"), True)
_YES_NO |= dict.fromkeys(("no", "n", "false", "0", "nein", "falsch", "non"), False)
_IMPORTANCE = {
    "low": 1,
    "medium": 2,
    "normal": 2,
    "high": 3,
    "urgent": 4,
    "critical": 4,
    "c": 1,
    "b": 2,
    "a": 3,
}
_BARE_NUMBER = re.compile(r"\s*[-−]?\d+([.,]\d+|([, ]\d{3})+)?\s*")
_SHORTENED = re.compile(r"\d[.,]\d+E\+\d\d")
_SPREADSHEET_ERROR = re.compile(r"#(N/A|REF!|VALUE!|NAME\?|DIV/0!|NULL!|NUM!|NV|WERT!|BEZUG!)")


@dataclass(eq=False)
class Record:
    """A field that is missing from `values` has no column. One whose cell is empty is None."""

    table: Table
    row: int
    report: Report
    values: dict[str, Any] = field(default_factory=dict)
    amounts: dict[int, Number] = field(default_factory=dict)  # in the columns that are named after a material

    def fault(self, name: str | int, text: str) -> None:
        column = name if isinstance(name, int) else self.table.columns.get(name)
        self.report.faults.append(Fault(text, self.table, self.row, column))

    def has(self, *names: str) -> bool:
        return all(self.values.get(name) not in (None, UNREAD) for name in names)

    def __getitem__(self, name: str) -> Any:
        return self.values.get(name)


Records = Mapping[Kind, list[Record]]


def read_records(
    tables: Sequence[Table], answers: Mapping[str, str], report: Report, exact_names: bool
) -> Records:
    reader = ColumnReader(answers, report)
    read = []
    for table in tables:
        if table.kind and _is_usable(table, table.kind, report):
            rows = _data_rows(table, report, exact_names)
            columns = [
                (column, each, _read_column(reader, report, table, column, each, rows, exact_names))
                for column, each in enumerate(table.fields)
                if each
            ]
            read.append((table, table.kind, rows, columns))
    reader.settle()

    records: dict[Kind, list[Record]] = defaultdict(list)
    for table, kind, rows, columns in read:
        by_row = {row.number: Record(table, row.number, report) for row in rows}
        for column, each, parts in columns:
            values = {row: value for part in parts for row, value in part.items()}
            _fill(by_row, column, each, values)
        records[kind] += by_row.values()
    return records


def name_of(cell: Cell) -> str:
    if isinstance(cell, float):
        return plain(Decimal(f"{cell:.15g}"))
    return iso(cell, " ") if isinstance(cell, date) else cleaned(str(cell))


def is_plain_name(name: str) -> bool:
    """An import takes it as it stands."""
    is_special = key(name) in {*_TOTALS, "machine", "any", "all", ""} or name.startswith("#")
    return name == cleaned(name) and not is_special and not _SHORTENED.fullmatch(name)


def _is_usable(table: Table, kind: Kind, report: Report) -> bool:
    faults = [
        Fault(f"no column is recognised as {shown(each.title)}; its heading could be {_example(each)}", table)
        for each in table.lacking
    ]
    texts = [key(heading.text) for heading in table.headings]
    faults += (
        Fault("two columns have this heading", table, table.grid.rows[table.header].number, column)
        for column, each in enumerate(table.fields)
        if each and texts[column] and texts.count(texts[column]) > 1 and each.name not in ("use", "yield")
    )
    if len(table.rows) > (most := _MOST_ROWS.get(kind, len(table.rows))) + 100:  # some may be no data
        faults.append(Fault(f"it has {len(table.rows):,} rows; the limit is {most:,}", table))
    report.faults += faults
    return not faults


def _example(each: Field) -> str:
    return listed([shown(heading.strip()) for heading in each.headings.split(",")[:3]], joiner="or")


def _data_rows(table: Table, report: Report, exact: bool) -> list[Row]:
    """Without repeated headings, rules, and totals or a remark at the foot."""
    header = table.grid.rows[table.header].cells
    rows = []
    skipped = []
    used = [column for column, each in enumerate(table.fields) if each]
    for row in table.rows:
        filled = [cell for cell in row.cells if not is_blank(cell)]
        first = name_of(filled[0])
        is_total = row is table.grid.rows[-1] and key(first) in _TOTALS
        is_remark = first.startswith("# ") and len(filled) == 1 < len(header)
        is_rule = len(first) > 2 and all(set(str(cell)) <= set("-=_+` ") for cell in filled)
        if not exact and (is_rule or list(row.cells) == list(header)):
            continue
        if not exact and (is_total or is_remark):
            skipped.append(str(row.number))
        elif table.grid.separator and len(row.cells) > len(header) and len(header) > 1:
            text = (
                f'the row has more cells than the headings; is there a "{table.grid.separator}" '
                "inside a cell?"
            )
            report.faults.append(Fault(text, table, row.number, len(row.cells) - 1))
            rows.append(row)
        elif any(not is_blank(row.cell(column)) for column in used):
            rows.append(row)
    if skipped:
        report.note(f"{table.grid.name}: left out row {listed(skipped)}, as a total or a remark.")
    return rows


def _read_column(
    reader: ColumnReader, report: Report, table: Table, column: int, each: Field, rows: list[Row], exact: bool
) -> list[dict[int, Any]]:
    cells = {row.number: cell for row in rows if not is_blank(cell := row.cell(column))}
    if not each.is_required and each.holds not in (Holds.NAME, Holds.DURATION) and not exact:
        dashes = [row for row, cell in cells.items() if isinstance(cell, str) and cleaned(cell) in "-–—"]
        for row in dashes:
            del cells[row]
        if dashes:
            report.note(f"{table.place(column=column)}: a dash was read as an empty cell.")
    read = partial(reader.read, table, column)
    heading = table.headings[column]
    match each.holds:
        case Holds.ANYTHING:
            return [dict(cells)]
        case Holds.NAME | Holds.TEXT:
            return [read(cells, DECIMAL_MARK, partial(_name_readings, exact=exact))]
        case Holds.YES_NO:
            return [read(cells, DECIMAL_MARK, _yes_or_no)]
        case Holds.DURATION:
            return [read(cells, DECIMAL_MARK, partial(duration_readings, column_unit=_time_unit(heading)))]
        case Holds.PRIORITY:
            return [read(cells, DECIMAL_MARK, _priority_readings)]
        case Holds.NUMBER:
            return [read(cells, DECIMAL_MARK, number_readings)]
    if any(map(has_zone, cells.values())):
        report.note(f"{table.place(column=column)}: times were taken as written, without their time zone.")
    numbers = {
        row: cell
        for row, cell in cells.items()
        if not isinstance(cell, date) and _BARE_NUMBER.fullmatch(str(cell))
    }
    dates = {row: cell for row, cell in cells.items() if row not in numbers}
    offsets = partial(duration_readings, column_unit=_time_unit(heading))
    return [read(numbers, DECIMAL_MARK, offsets), read(dates, DATE_ORDER, date_readings)]


def _fill(records: Mapping[int, Record], column: int, each: Field, values: Mapping[int, Any]) -> None:
    if each in (words.USE_COLUMN, words.YIELD_COLUMN):
        for row, value in values.items():
            if value is not UNREAD:
                records[row].amounts[column] = value
        return
    for row, record in records.items():
        record.values[each.name] = values.get(row)
        is_covered = each.name == "quantity" and "yielded" in record.table.columns
        if row not in values and (each.is_required or each.holds == Holds.DURATION) and not is_covered:
            record.fault(column, f"the {each.title.lower()} is missing")


def _time_unit(heading: Heading) -> str:
    return TIME_UNITS.get(heading.unit.lower(), "")


def _name_readings(cell: Cell, exact: bool) -> Readings:
    if isinstance(cell, str) and _SHORTENED.fullmatch(cell) and not exact:
        raise BadCell(
            f"{shown(cell)} is a long number that a spreadsheet has shortened; export it again as text"
        )
    if cell == NOT_COMPUTED or (_SPREADSHEET_ERROR.fullmatch(str(cell)) and not exact):
        raise BadCell(not_a(cell, "a name"))
    return dict.fromkeys(DECIMAL_MARK.answers, cell if exact and isinstance(cell, str) else name_of(cell))


def _yes_or_no(cell: Cell) -> Readings:
    if (answer := _YES_NO.get(name_of(cell).lower())) is None:
        raise BadCell(not_a(cell, "yes or no"))
    return dict.fromkeys(DECIMAL_MARK.answers, answer)


def _priority_readings(cell: Cell) -> Readings:
    """A word says by itself which way is up, and comes as a plain weight."""
    if (weight := _IMPORTANCE.get(name_of(cell).lower())) is not None:
        return dict.fromkeys(DECIMAL_MARK.answers, weight)
    return number_readings(cell)
