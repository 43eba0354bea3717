"""One table as it stands in its file. Each heading says what its column is taken for, and a click
changes that."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QPoint, Qt, Signal
from PySide6.QtGui import QColor, QFont
from PySide6.QtWidgets import QInputDialog, QMenu, QTableView

from nrgui.spreadsheets.formats.grid import Row, column_letters
from nrgui.spreadsheets.importing.cells import name_of
from nrgui.spreadsheets.importing.questions.table_questions import with_numbers
from nrgui.spreadsheets.importing.recognise.table import OTHERS, Table
from nrgui.spreadsheets.importing.vocabulary import IGNORE, JOBS, KEEP, Holds
from nrgui.spreadsheets.importing.vocabulary.statuses import Verdict, verdict_on
from nrgui.ui.widgets.basic import menu_text, tooltip
from nrgui.ui.widgets.item_views import ROOT, Index
from nrgui.ui.widgets.theme import colours

Faults = Mapping[tuple[int | None, int | None], str]  # by row number and column

_ROLE = Qt.ItemDataRole
_MOST_FITTED = 60  # columns
_MOST_FIELDS = 20  # in one menu
_GROUPS = {
    **dict.fromkeys((Holds.NAME, Holds.TEXT), "A name"),
    **dict.fromkeys((Holds.DURATION, Holds.TIME_UNIT), "A length of time"),
    **dict.fromkeys((Holds.NUMBER, Holds.SHARE, Holds.PRIORITY), "A number"),
    **dict.fromkeys((Holds.YES_NO, Holds.FLAG), "Yes or no"),
    Holds.MOMENT: "A date",
}
_MOST_VALUES = 30  # to offer in a filter


class _Model(QAbstractTableModel):
    def __init__(self, table: Table, faults: Faults, left_out: Mapping[int, str], parent: QTableView) -> None:
        super().__init__(parent)
        self.table = table
        self._faults = faults
        self._left_out = left_out
        self.rows: list[Row] = list(table.rows)

    def rowCount(self, parent: Index = ROOT) -> int:
        return len(self.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self.table.fields)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _ROLE.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return self.rows[section].number if role == _ROLE.DisplayRole else None
        heading = self.table.headings[section].text[:40]
        if role == _ROLE.DisplayRole:
            return f"{heading or column_letters(section)}\n{self._meaning(section)} ▾"
        return Qt.AlignmentFlag.AlignLeft if role == _ROLE.TextAlignmentRole else None

    def data(self, index: Index, role: int = _ROLE.DisplayRole) -> Any:
        row = self.rows[index.row()]
        column = index.column()
        fault = self._faults.get((row.number, column))
        reason = self._left_out.get(row.number)
        match role:
            case _ROLE.DisplayRole:
                text = name_of(row.cell(column))[:200]
                return f"⚠ {text}" if fault else text
            case _ROLE.ForegroundRole if fault:
                return QColor(colours().trouble)
            case _ROLE.ForegroundRole if reason or not self._is_used(column):
                return QColor(colours().faint)
            case _ROLE.FontRole if reason:
                struck = QFont()
                struck.setStrikeOut(True)
                return struck
            case _ROLE.ToolTipRole if fault or reason:
                return tooltip(fault or f"Left out: a row {reason}")
        return None

    def _is_used(self, column: int) -> bool:
        return self.table.fields[column] not in (None, KEEP, IGNORE)

    def _meaning(self, column: int) -> str:
        field = self.table.fields[column]
        unused = "my own column" if column in self.table.own_columns else "ignored"
        meaning = f"→ {field.title}" if field and self._is_used(column) else unused
        return f"{meaning}, filtered" if column in self.table.rulings else meaning


class Preview(QTableView):
    remapped = Signal(object)  # the `Table` as it now is

    def __init__(self) -> None:
        super().__init__()
        self._model: _Model | None = None
        self.setAccessibleName("Preview of the table")
        self.setWordWrap(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        self.horizontalHeader().setResizeContentsPrecision(30)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setCursor(Qt.CursorShape.PointingHandCursor)
        self.horizontalHeader().sectionClicked.connect(self._offer_fields)

    def show_table(self, table: Table, faults: Faults, left_out: Mapping[int, str]) -> None:
        old = self._model
        scroll = [bar.value() for bar in (self.horizontalScrollBar(), self.verticalScrollBar())]
        self._model = _Model(table, faults, left_out, self)
        self.setModel(self._model)
        for column in range(min(_MOST_FITTED, len(table.fields))):
            self.resizeColumnToContents(column)
            self.setColumnWidth(column, min(280, self.columnWidth(column) + 8))
        if old:
            if old.table.grid is table.grid:
                self.horizontalScrollBar().setValue(scroll[0])
                self.verticalScrollBar().setValue(scroll[1])
            old.deleteLater()

    def reveal(self, number: int | None, column: int | None) -> None:
        if self._model and number is not None:
            row = next((at for at, row in enumerate(self._model.rows) if row.number == number), 0)
            self.setCurrentIndex(self._model.index(row, min(column or 0, self._model.columnCount() - 1)))

    def _offer_fields(self, column: int) -> None:
        if not self._model or not (table := self._model.table).kind:
            return
        menu = QMenu(self)
        header = self.horizontalHeader()
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._offer_filter(menu.addMenu("Take the rows with"), table, column)
        self._offer_meanings(menu.addMenu("Say what a word means"), table, column)
        menu.addAction("Give it a unit…", partial(self._ask_for_unit, table, column))
        split = menu.addAction("Make a row of each item in a cell")
        split.setCheckable(True)
        split.setChecked(column in table.lists)
        split.triggered.connect(partial(self._choose, replace(table, lists=table.lists ^ {column})))
        if table.fields[column] is JOBS.field("job"):
            menu.addAction("Number the rows instead", partial(self._choose, with_numbers(table)))
        menu.addSeparator()
        groups: dict[str, QMenu] = {}
        for field in table.choices:
            title = _GROUPS.get(field.holds, "") if len(table.choices) > _MOST_FIELDS else ""
            if title and title not in groups:
                groups[title] = menu.addMenu(title)
            action = groups.get(title, menu).addAction(field.title)
            action.setCheckable(True)
            action.setChecked(field is (table.fields[column] or KEEP))
            action.triggered.connect(partial(self._choose, table.with_field(column, field)))
        menu.popup(
            header.mapToGlobal(QPoint(max(0, header.sectionViewportPosition(column)), header.height()))
        )

    def _offer_filter(self, menu: QMenu, table: Table, column: int) -> None:
        """The commonest values. A click on one takes its rows, or leaves them out."""
        menu.addAction("No filter", partial(self._choose, table.with_rulings(column, {})))
        menu.addSeparator()
        only = QMenu("Only", menu)
        for value, rows in Counter(table.texts(column)).most_common(_MOST_VALUES):
            is_taken = table.ruling(column, value)
            if is_taken is None:
                is_taken = (
                    column not in table.columns_of("status")
                    or verdict_on(table.meant(column, value), table.kind) != Verdict.CLOSED
                )
            text = menu_text(f"{value[:40] or '(empty)'} ({rows:,})")
            action = menu.addAction(
                text, partial(self._choose, table.with_rulings(column, {value: not is_taken}))
            )
            action.setCheckable(True)
            action.setChecked(is_taken)
            alone = table.with_rulings(column, {}).with_rulings(column, {value: True, OTHERS: False})
            only.addAction(text, partial(self._choose, alone))
        menu.insertMenu(menu.actions()[1], only)

    def _offer_meanings(self, menu: QMenu, table: Table, column: int) -> None:
        for word, _ in Counter(table.texts(column)).most_common(_MOST_VALUES):
            meaning = table.meant(column, word)
            text = f"{word[:40] or '(empty)'}{f' → {meaning[:40]}' if meaning != word else ''}"
            menu.addAction(menu_text(text), partial(self._ask_for_meaning, table, column, word))

    def _ask_for_meaning(self, table: Table, column: int, word: str) -> None:
        question = "Read it as a number, a name, or a word such as high, finished or yes:"
        text, is_given = QInputDialog.getText(self, word[:60], question, text=table.meant(column, word))
        if is_given:
            self._choose(table.with_meaning(column, word, text))

    def _ask_for_unit(self, table: Table, column: int) -> None:
        units = ("", "min", "h", "s", "d", "min/pc", "s/pc", "min/100", "pcs/h", "kg", "g", "l", "m")
        unit, is_given = QInputDialog.getItem(self, "Unit", "Choose one, or type it:", units)
        if is_given and (unit := unit.strip("()[] ")[:20]):
            self._choose(table.with_unit(column, unit))

    def _choose(self, table: Table, _checked: bool = False) -> None:
        self.remapped.emit(table)
