"""Copy and paste between a table and a spreadsheet program."""

from datetime import date
from decimal import Decimal
from typing import TYPE_CHECKING

from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QApplication, QMessageBox, QWidget

from nrgui.spreadsheets.exporting.page import Value
from nrgui.spreadsheets.exporting.text import delimited
from nrgui.spreadsheets.formats.grid import Grid, filled_rows
from nrgui.spreadsheets.importing.recognition import recognise
from nrgui.spreadsheets.spelling.doubt import Question
from nrgui.ui.tables.pasting import CLIPBOARD, OpenQuestion, Paste, clipboard_rows
from nrgui.ui.tables.sheet import Column, Content, Key
from nrgui.ui.widgets.basic import message_box
from solvers import InvalidPlan

if TYPE_CHECKING:
    from nrgui.ui.tables.table import Table

_MOST_ERRORS = 4


def copy(table: "Table", with_headings: bool = False) -> None:
    """One cell, or the selected rows, as Delete chooses between them. With headings, all rows if none
    is selected."""
    keys, columns = table.selected_keys, table.sheet.columns
    if with_headings:
        keys = keys if len(keys) > 1 else table.sheet_model.rows
    elif len(keys) == 1 and table.currentIndex().column() > 0:
        columns = [columns[table.currentIndex().column()]]
    rows: list[list[Value]] = [[column.title for column in columns]] if with_headings else []
    rows += ([_value(table, column, key) for column in columns] for key in keys)
    if rows:
        QApplication.clipboard().setText(delimited(rows, "\t", QLocale().decimalPoint() == ","))


def paste(table: "Table", as_new_rows: bool = False) -> None:
    """Cells go in from the current one on. A table with headings goes to the import instead."""
    document, answers = table.sheet_model.document, dict[str, str]()
    selected = [] if as_new_rows else table.selected_keys
    shown, first_column = table.sheet_model.rows, max(0, table.currentIndex().column()) if selected else 0
    try:
        if not (rows := clipboard_rows(QApplication.clipboard().text())) or rows == [[]]:
            raise InvalidPlan(["the clipboard holds no cells"])
        grid = Grid(CLIPBOARD, table.sheet.noun, filled_rows(enumerate(map(list, rows), 1)), "\t")
        if len(rows) > 1 and recognise([grid], document.verdict.data.material_index)[0].kind:
            table.headed_table_pasted.emit(grid)
            return
        if max(map(len, rows)) == len(table.sheet.columns):
            first_column = 0
        if len(rows) == 1 < len(selected):
            rows *= len(selected)
        keys = (
            selected if len(selected) == len(rows) else shown[shown.index(selected[0]) :] if selected else []
        )
        while True:
            pasted = Paste(document.plan, table.sheet, rows, first_column, answers)
            try:
                document.edit("Paste", pasted.onto(keys, document.selection))
                break
            except OpenQuestion as doubt:
                if not (answer := _ask(table, doubt.question)):
                    return
                answers[doubt.question.doubt.name] = answer
        document.tell(*pasted.report.notes)
    except InvalidPlan as refusal:
        errors = list(refusal.errors)
        more = [f"and {len(errors) - _MOST_ERRORS:,} more"] * (len(errors) > _MOST_ERRORS)
        table.refused.emit(
            "\n".join(
                [f"Nothing was pasted. {errors[0][0].upper()}{errors[0][1:]}", *errors[1:_MOST_ERRORS], *more]
            )
        )


def _value(table: "Table", column: Column, key: Key) -> Value:
    document = table.sheet_model.document
    value, clock = column.read(document, key), document.plan.clock
    if isinstance(value, int | Decimal | date) and not (clock and column.content == Content.DURATION):
        return value
    return column.text(clock, value)


def _ask(parent: QWidget, question: Question) -> str | None:
    box = message_box(parent, QMessageBox.Icon.Question, question.doubt.question, f"{question.evidence}.")
    chosen: list[str] = []
    for answer, meaning in question.doubt.answers.items():
        button = box.addButton(meaning[0].upper() + meaning[1:], QMessageBox.ButtonRole.ActionRole)
        button.clicked.connect(lambda _=False, answer=answer: chosen.append(answer))
    box.addButton(QMessageBox.StandardButton.Cancel)
    box.exec()
    return next(iter(chosen), None)
