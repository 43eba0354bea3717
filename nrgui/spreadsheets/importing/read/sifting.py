"""Decides which of a table's rows count, before their cells are read. Each of the others gets its reason."""

import re
from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

from nrgui.spreadsheets.formats.grid import Row, is_blank
from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.cells import TOTALS, is_flagged, name_of
from nrgui.spreadsheets.importing.recognise.table import Table
from nrgui.spreadsheets.importing.report import Fault, Report
from nrgui.spreadsheets.importing.vocabulary import key
from nrgui.spreadsheets.importing.vocabulary.statuses import Verdict, verdict_on
from nrgui.spreadsheets.progress import tracked
from nrgui.spreadsheets.spelling.doubt import HIDDEN_ROWS, BadCell
from solvers.support.wording import counted, shown

_SUBTOTAL = re.compile(r"(?:(.{1,200}) )?(?:sub)?(?:total|ergebnis)", re.IGNORECASE)
_ABOUT_THE_ROW = {
    "material",
    "quantity",
    "operation",
    "sequence",
    "machines",
    "duration",
    "run",
    "setup",
    "unit",
}


class Sifted(NamedTuple):
    taken: list[Row]
    closed: list[Row]  # finished, cancelled or blocked
    unwanted: list[Row]  # by the planner


def sifted(table: Table, answers: Mapping[str, str], report: Report, exact: bool) -> Sifted:
    left_out = report.left_out[table]
    used = [at for at, field in enumerate(table.fields) if field and field.name in table.columns]
    rows = []
    for row in tracked(table.rows, f"Sifting {table.grid.name}"):
        if not exact and (reason := why_no_data(table, row)):
            left_out[row.number] = reason
        elif all(is_blank(row.cell(column)) for column in used):
            left_out[row.number] = "with nothing in the columns that are used"
        else:
            rows.append(row)
    if empty := list(left_out.values()).count("with nothing in the columns that are used"):
        report.warnings.add(f"{table.grid.name} has {counted(empty, 'row')} of which nothing can be used.")
    if table.rows and not rows:
        report.faults.append(Fault("none of its rows can be read", table))
    found = Sifted([], [], [])
    judge = _Judge(table, answers, report)
    for row in _continued(table, rows, report):
        if reason := judge.why_unwanted(row):
            found.unwanted.append(row)
        elif reason := judge.why_closed(row):
            found.closed.append(row)
        else:
            found.taken.append(row)
            _refuse_extra_cells(table, row, report)
            continue
        left_out[row.number] = reason
    return found


def why_no_data(table: Table, row: Row) -> str:
    header = table.grid.rows[table.header].cells
    first = next((name_of(cell) for cell in row.cells if not is_blank(cell)), "")
    if row.cells == header:
        return "with the headings again"
    if len(first) > 2 and first[0] in "-=_+`" and all(set(str(cell)) <= set("-=_+` ") for cell in row.cells):
        return "with only a line"
    if (row is table.grid.rows[-1] and key(first) in TOTALS) or first in ("*", "**", "***"):
        return "as a total"
    if (group := _SUBTOTAL.fullmatch(first)) and (group[1] in table.all_texts or key(first) == "subtotal"):
        return "as a total"
    is_remark = first.startswith("# ") and sum(not is_blank(cell) for cell in row.cells) == 1 < len(header)
    return "as a remark" if is_remark else ""


def _refuse_extra_cells(table: Table, row: Row, report: Report) -> None:
    if table.grid.separator and len(row.cells) > len(table.headings) > 1:
        text = f'the row has more cells than the headings; is there a "{table.grid.separator}" inside a cell?'
        report.faults.append(Fault(text, table, row.number, len(row.cells) - 1))


def _continued(table: Table, rows: list[Row], report: Report) -> list[Row]:
    """An order may stand on its first row only, with its columns empty on the further ones."""
    owner = table.columns.get("job", table.columns.get("product"))
    if owner is None or table.kind not in (words.JOBS, words.USES, words.RECIPES, words.ROUTINGS):
        return rows
    further = [row for row in rows if is_blank(row.cell(owner)) and not table.meant(owner, "")]
    if not further or further[0] is rows[0]:
        return rows
    shared = [
        at
        for at, field in enumerate(table.fields)
        if not (field and field.name in _ABOUT_THE_ROW)
        and not (field and field.name == "closed" and table.headings[at].words.isdisjoint({"job", "order"}))
        and table.looks[at].sample
        and all(is_blank(row.cell(at)) for row in further)
    ]
    has_detail = table.columns.keys() & {"material", "operation", "sequence"}
    if len(shared) < 2 or not has_detail:
        return rows
    report.readings.add(
        f"{table.grid.name}: a row with no {table.column_name(owner)} continues the one above."
    )
    report.continued.add(table)
    filled: list[Row] = []
    for row in rows:
        if is_blank(row.cell(owner)):
            width = max(len(row.cells), len(table.fields))
            row = Row(row.number, [(filled[-1] if at in shared else row).cell(at) for at in range(width)])
        filled.append(row)
    return filled


class _Judge:
    def __init__(self, table: Table, answers: Mapping[str, str], report: Report) -> None:
        self._table = table
        self._report = report
        self._statuses = table.columns_of("status")
        self._flags = table.columns_of("closed")
        self._meant = cache(table.meant)
        hidden = [row.number for row in table.rows if row.number in table.grid.hidden_rows]
        if hidden:
            report.ask(
                HIDDEN_ROWS, f"{table.grid.name} hides {counted(len(hidden), 'row')}, such as row {hidden[0]}"
            )
        self._hidden = set(hidden) if answers.get(HIDDEN_ROWS.name) == "skip" else set()

    def why_unwanted(self, row: Row) -> str:
        if row.number in self._table.bad_rows:
            return "for an error"
        if row.number in self._hidden:
            return "as hidden"
        for column in self._table.rulings:
            if self._table.ruling(column, text := name_of(row.cell(column))) is False:
                return f"by choice, with {shown(text)} under {self._table.column_name(column)}"
        return ""

    def why_closed(self, row: Row) -> str:
        table = self._table
        for column in self._statuses:
            status = name_of(row.cell(column))
            if verdict_on(self._meant(column, status), table.kind) == Verdict.CLOSED and not table.ruling(
                column, status
            ):
                return f"with the status {shown(status)}"
        for column in self._flags:
            try:
                text = name_of(row.cell(column))
                if is_flagged(self._meant(column, text)) and not table.ruling(column, text):
                    return f"marked under {table.column_name(column)}"
            except BadCell as fault:
                self._report.faults.append(Fault(str(fault), table, row.number, column))
        if (at := table.columns.get("element")) is not None:
            text = name_of(row.cell(at))
            if key(self._meant(at, text)) not in ("stock", "delivery") and not table.ruling(at, text):
                return f"of the element {shown(text)}, which is no firm purchase"
        return ""
