"""Copy and paste between a table and a spreadsheet program."""

from datetime import date
from decimal import Decimal
from typing import NamedTuple

from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QApplication, QMessageBox, QWidget

from nrgui.core.document.document import Document
from nrgui.spreadsheets.exporting.page import Value
from nrgui.spreadsheets.exporting.text import delimited
from nrgui.spreadsheets.formats.grid import Grid, filled_rows
from nrgui.spreadsheets.importing.recognition import recognise
from nrgui.spreadsheets.spelling.doubt import Question
from nrgui.ui.tables.model import SheetModel
from nrgui.ui.tables.pasting import CLIPBOARD, OpenQuestion, Paste, clipboard_rows
from nrgui.ui.tables.sheet import Column, Content, Key
from nrgui.ui.widgets.basic import message_box
from solvers import InvalidPlan

_MOST_ERRORS = 4


class Target(NamedTuple):
    """What is selected in a table."""

    model: SheetModel
    keys: list[Key]
    column: int


def copy(target: Target, with_headings: bool = False) -> None:
    """One cell, or the selected rows, as Delete chooses between them. With headings, all rows if none
    is selected."""
    keys = target.keys
    columns = target.model.sheet.columns
    if with_headings:
        keys = keys if len(keys) > 1 else target.model.rows
    if not with_headings and len(keys) == 1 and target.column > 0:
        columns = [columns[target.column]]
    else:
        columns = columns[
            : 1 + max(at for at, column in enumerate(columns) if column.is_in(target.model.document.plan))
        ]
    rows: list[list[Value]] = [[column.title for column in columns]] if with_headings else []
    rows += ([_value(target.model.document, column, key) for column in columns] for key in keys)
    if rows:
        QApplication.clipboard().setText(delimited(rows, "\t", QLocale().decimalPoint() == ","))


def paste(target: Target, parent: QWidget) -> Grid | None:
    """Cells go in from the current one on, or with no row selected into new rows. A table with headings is
    returned instead, for the import. Raises `InvalidPlan`."""
    model = target.model
    document = model.document
    if not any(rows := clipboard_rows(QApplication.clipboard().text())):
        raise InvalidPlan(["the clipboard holds no cells"])
    grid = Grid(CLIPBOARD, model.sheet.noun, filled_rows(enumerate(map(list, rows), 1)), "\t")
    if len(rows) > 1 and recognise([grid], document.plan)[0].kind:
        return grid
    is_whole_row = max(map(len, rows)) >= sum(column.is_in(document.plan) for column in model.sheet.columns)
    first_column = max(0, target.column) if target.keys and not is_whole_row else 0
    keys = target.keys
    if len(rows) == 1 < len(keys):
        rows *= len(keys)
    if keys and len(keys) != len(rows):
        keys = model.rows[model.rows.index(keys[0]) :]
    answers: dict[str, str] = {}
    while True:
        pasted = Paste(document.plan, model.sheet, rows, first_column, answers)
        try:
            document.edit("Paste", pasted.onto(keys, document.selection))
        except OpenQuestion as doubt:
            if not (answer := _ask(parent, doubt.question)):
                return None
            answers[doubt.question.doubt.name] = answer
        else:
            document.tell(*pasted.report.readings, *pasted.report.notes)
            return None


def refusal_text(refusal: InvalidPlan) -> str:
    first, *others = refusal.errors
    lines = [f"Nothing was pasted. {first[0].upper()}{first[1:]}", *others[: _MOST_ERRORS - 1]]
    if (more := len(refusal.errors) - _MOST_ERRORS) > 0:
        lines.append(f"and {more:,} more")
    return "\n".join(lines)


def _value(document: Document, column: Column, key: Key) -> Value:
    value = column.read(document, key)
    clock = document.plan.clock
    if (
        isinstance(value, int | Decimal | date)
        and not isinstance(value, bool)
        and not (clock and column.content in (Content.DURATION, Content.LATENESS))
    ):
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
