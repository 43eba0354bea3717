"""Reads the cells of each column. The order of day and month, and the decimal mark, are settled once a
column: by its own cells, else by the planner's answer, else by the other columns and files."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from nrgui.core.clock.moments import MONTHS
from nrgui.spreadsheets.formats.grid import Cell, cleaned, is_blank
from nrgui.spreadsheets.importing.layout import Table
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
    readings: dict[int, tuple[Cell, Readings]] = field(default_factory=dict)  # by row number
    values: dict[int, Any] = field(default_factory=dict)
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
        cells: Mapping[int, Cell],
        doubt: Doubt,
        parse: Callable[[Cell], Readings],
    ) -> dict[int, Any]:
        """The values by row number, which `settle` fills in."""
        self._columns.append(pending := _Column(table, column, doubt))
        seen: dict[Cell, Readings] = {}
        for row, cell in tracked(cells.items(), f"Reading {table.place(column=column)}"):
            if cell not in seen and is_blank(cell):
                continue
            try:
                readings = seen.get(cell) or seen.setdefault(cell, parse(cell))
            except BadCell as fault:
                self._report.faults.append(Fault(str(fault), table, row, column))
                pending.values[row] = UNREAD
            else:
                pending.readings[row] = cell, readings
                if len(readings) == 1:
                    pending.votes.update(readings.keys())
        return pending.values

    def settle(self) -> None:
        for column in self._columns:
            doubtful = [row for row, (_, readings) in column.readings.items() if _differ(readings)]
            answer = self._own_answer(column) or (
                self._borrowed_answer(column, doubtful[0]) if doubtful else None
            )
            for row, (cell, readings) in column.readings.items():
                if answer is None:
                    column.values[row] = UNREAD if _differ(readings) else next(iter(readings.values()))
                elif answer in readings:
                    column.values[row] = readings[answer]
                else:
                    meanings = column.doubt.answers
                    text = (
                        f"{shown(cleaned(str(cell)))} has {meanings[next(iter(readings))]}, "
                        f"but the rest of the column has {meanings[answer]}"
                    )
                    self._report.faults.append(Fault(text, column.table, row, column.column))
                    column.values[row] = UNREAD

    def _own_answer(self, column: _Column) -> str | None:
        given = self._answers.get(column.doubt.name)
        if given and given in column.votes:
            return given
        own = column.votes.most_common(1)[0][0] if column.votes else None
        if own and given:
            place = column.table.place(column=column.column)
            self._report.readings.add(f"{place} can only be read with {column.doubt.answers[own]}, and was.")
        return own

    def _borrowed_answer(self, column: _Column, row: int) -> str | None:
        doubt = column.doubt
        table = column.table
        cell, readings = column.readings[row]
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
