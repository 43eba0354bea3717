"""Cells from a spreadsheet, pasted over a table's cells and on into new rows. No Qt."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

from nrgui.core.document.plan import Plan
from nrgui.core.document.selection import Selection
from nrgui.spreadsheets.formats.grid import Cell, Grid, Row, cleaned, refuse_too_many
from nrgui.spreadsheets.formats.text import split
from nrgui.spreadsheets.importing.read.columns import UNREAD, ColumnReader
from nrgui.spreadsheets.importing.recognise.table import Table
from nrgui.spreadsheets.importing.report import Fault, Report
from nrgui.spreadsheets.spelling.dates import date_readings
from nrgui.spreadsheets.spelling.doubt import DATE_ORDER, DECIMAL_MARK, DURATION_UNIT, Question
from nrgui.spreadsheets.spelling.durations import duration_readings, in_minutes
from nrgui.spreadsheets.spelling.numbers import Number, number_readings
from nrgui.ui.tables.sheet import Column, Content, Key, Sheet
from solvers import InvalidPlan
from solvers.model.decimals import rounded
from solvers.model.limits import MAX_SUPPLIES

CLIPBOARD = "The clipboard"


class OpenQuestion(Exception):
    def __init__(self, question: Question) -> None:
        self.question = question


def clipboard_rows(text: str) -> list[list[Cell]]:
    """Empty rows in the middle count, as they keep the others in line."""
    refuse_too_many(text.count("\t") + text.count("\n"))
    rows = [cells for _, cells in split(text.rstrip("\r\n").replace("\0", ""), "\t")]
    if len(rows) > MAX_SUPPLIES:
        raise InvalidPlan([f"the clipboard has {len(rows):,} rows; the limit is {MAX_SUPPLIES:,}"])
    return rows


class Paste:
    """Each column is read as in an import. Cells over a column that cannot be edited are passed over."""

    def __init__(
        self, plan: Plan, sheet: Sheet, rows: list[list[Cell]], first_column: int, answers: Mapping[str, str]
    ) -> None:
        width = max(map(len, rows), default=0)
        self._columns = sheet.columns[first_column : first_column + width]
        if len(self._columns) < width:
            raise InvalidPlan(
                [
                    f"the clipboard has {width} columns, and there is room for "
                    f"{len(self._columns)}; copy the headings too"
                ]
            )
        self._plan = plan
        self._sheet = sheet
        self._rows = rows
        self._answers = answers
        self._table = Table(Grid(CLIPBOARD, "", [Row(0, [c.title for c in self._columns])], "\t"), 0)
        self.report = Report()

    def onto(self, keys: Sequence[Key], selection: Selection) -> Plan:
        """Raises `InvalidPlan` with all the faults, or `OpenQuestion`."""
        values = self._values()
        plan = self._plan
        sheet = self._sheet
        if self.report.faults:
            self.report.faults.sort(key=lambda fault: (fault.row, fault.column))
            raise InvalidPlan(fault.message for fault in self.report.faults)
        for doubt, question in self.report.questions.items():
            if doubt.name not in self._answers:
                raise OpenQuestion(question)
        keys = list(keys[: len(values)])
        if lacking := len(values) - len(keys):
            before = set(sheet.keys(plan))
            plan = sheet.add(plan, selection, lacking)
            keys += (key for key in sheet.keys(plan) if key not in before and sheet.parent(key) is None)
        return sheet.change(plan, {key: row for key, row in zip(keys, values, strict=True) if row})

    def _values(self) -> list[dict[str, Any]]:
        reader = ColumnReader(self._answers, self.report)
        read = {at: self._read(reader, at, column) for at, column in enumerate(self._columns) if column.field}
        reader.settle()
        return [
            {
                self._columns[at].field: self._value(number, at, found.get(self._cell(number, at)))
                for at, found in read.items()
            }
            for number in range(1, len(self._rows) + 1)
        ]

    def _cell(self, number: int, at: int) -> str:
        row = self._rows[number - 1]
        return cleaned(str(row[at])) if at < len(row) else ""

    def _read(self, reader: ColumnReader, at: int, column: Column) -> dict[Cell, Any]:
        cells: dict[Cell, list[int]] = {}
        for number in range(1, len(self._rows) + 1):
            cells.setdefault(self._cell(number, at), []).append(number)
        cells.pop("", None)
        read = partial(reader.read, self._table, at, cells)
        clock = self._plan.clock
        if column.content == Content.MOMENT and clock:
            return read(DATE_ORDER, partial(date_readings, usual_year=clock.origin.year))
        if column.content == Content.DURATION and clock:
            return read(DECIMAL_MARK, duration_readings)
        return read(DECIMAL_MARK, number_readings) if column.is_figure(clock) else {}

    def _value(self, number: int, at: int, value: Any) -> Any:
        column = self._columns[at]
        clock = self._plan.clock
        if value is None:
            try:
                return column.parse(clock, self._cell(number, at))
            except InvalidPlan as refusal:
                self.report.faults.append(Fault(refusal.errors[0], self._table, number, at))
                return UNREAD
        if not isinstance(value, Number):
            return value
        if column.content == Content.DURATION and clock:
            if not value.unit:
                self.report.ask(
                    DURATION_UNIT, f"{self._table.place(number, at)}: {self._cell(number, at)} has no unit"
                )
            unit = value.unit or self._answers.get(DURATION_UNIT.name)
            return in_minutes(value._replace(unit=unit), clock) if unit else UNREAD
        if value.unit and column.content != Content.NUMBER:
            self.report.faults.append(
                Fault("this plan has no dates, and counts in bare steps", self._table, number, at)
            )
        if rounded(value.value) != value.value:
            self.report.notes.add(f"{column.title} was rounded to six decimal places.")
        return rounded(value.value)
