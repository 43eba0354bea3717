"""Reads the cells of each column. The order of day and month, and the decimal mark, are settled once a
column: by its own cells, else by the planner's answer, else by the other columns and files."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from nrgui.core.clock.moments import MONTHS
from nrgui.spreadsheets.formats.grid import Cell, cleaned
from nrgui.spreadsheets.importing.recognise.table import Table
from nrgui.spreadsheets.importing.report import Fault, Report
from nrgui.spreadsheets.progress import tracked
from nrgui.spreadsheets.spelling.doubt import DECIMAL_MARK, BadCell, Doubt, Readings
from solvers.model.decimals import plain
from solvers.support.wording import shown

UNREAD: Any = object()  # in the place of a cell that has a fault, or waits for an answer


@dataclass(eq=False)
class _Column:
    table: Table
    column: int
    doubt: Doubt
    rows: Mapping[Cell, list[int]]  # the numbers of those that hold each cell
    readings: dict[Cell, Readings] = field(default_factory=dict)
    values: dict[Cell, Any] = field(default_factory=dict)
    votes: Counter[str] = field(default_factory=Counter)


class ColumnReader:
    def __init__(self, answers: Mapping[str, str], report: Report) -> None:
        self._answers = answers
        self._report = report
        self._columns: list[_Column] = []

    def read(
        self,
        table: Table,
        column: int,
        rows: Mapping[Cell, list[int]],
        doubt: Doubt,
        parse: Callable[[Cell], Readings],
    ) -> dict[Cell, Any]:
        """The value of each different cell, which `settle` fills in."""
        self._columns.append(pending := _Column(table, column, doubt, rows))
        for cell in tracked(rows, f"Reading {table.place(column=column)}"):
            try:
                readings = pending.readings[cell] = parse(cell)
            except BadCell as fault:
                self._refuse(pending, cell, str(fault))
            else:
                if len(readings) == 1:
                    pending.votes[next(iter(readings))] += len(rows[cell])
        return pending.values

    def settle(self) -> None:
        for column in self._columns:
            doubtful = next((cell for cell, readings in column.readings.items() if _differ(readings)), None)
            answer = self._own_answer(column)
            if answer is None and doubtful is not None:
                answer = self._borrowed_answer(column, doubtful)
            for cell, readings in column.readings.items():
                if answer is None:
                    column.values[cell] = UNREAD if _differ(readings) else next(iter(readings.values()))
                elif answer in readings:
                    column.values[cell] = readings[answer]
                else:
                    own, usual = (column.doubt.answers[each] for each in (next(iter(readings)), answer))
                    text = f"{shown(cleaned(str(cell)))} has {own}, but the rest of the column has {usual}"
                    self._refuse(column, cell, text)

    def _refuse(self, column: _Column, cell: Cell, text: str) -> None:
        self._report.faults += (Fault(text, column.table, row, column.column) for row in column.rows[cell])
        column.values[cell] = UNREAD

    def _own_answer(self, column: _Column) -> str | None:
        given = self._answers.get(column.doubt.name)
        if given and given in column.votes:
            return given
        own = column.votes.most_common(1)[0][0] if column.votes else None
        if own and given:
            place = column.table.place(column=column.column)
            self._report.readings.add(f"{place} can only be read with {column.doubt.answers[own]}, and was.")
        return own

    def _borrowed_answer(self, column: _Column, cell: Cell) -> str | None:
        doubt = column.doubt
        table = column.table
        row, readings = column.rows[cell][0], column.readings[cell]
        meanings = " or ".join(_meaning(value) for value in readings.values())
        evidence = f"{table.place(row, column.column)}: {shown(cleaned(str(cell)))} may be {meanings}"
        others = [each for each in self._columns if each.doubt is doubt]
        neighbours = [each for each in others if each.table is table]
        saved_alike = [each for each in others if each.table.grid.separator == table.grid.separator]
        if doubt.name not in self._answers and (answer := _agreed(neighbours)):
            return answer
        # A computer that writes decimal commas does not separate with commas.
        implied = "point" if doubt is DECIMAL_MARK and table.grid.separator == "," else None
        votes = {vote for each in saved_alike for vote in each.votes}
        if doubt.name not in self._answers and (answer := _agreed(saved_alike) if votes else implied):
            why = "like the other tables" if votes else "as is usual where commas separate the cells"
            self._report.notes.add(f"{table.grid.name} was read with {doubt.answers[answer]}, {why}.")
            return answer
        self._report.ask(doubt, evidence)
        return self._answers.get(doubt.name)


def _agreed(columns: Sequence[_Column]) -> str | None:
    votes = {vote for column in columns for vote in column.votes}
    return votes.pop() if len(votes) == 1 else None


def _differ(readings: Readings) -> bool:
    return len(readings) > 1 and len(set(readings.values())) > 1


def _meaning(value: Any) -> str:
    return f"{value.day} {MONTHS[value.month - 1]}" if isinstance(value, date) else plain(value.value)
