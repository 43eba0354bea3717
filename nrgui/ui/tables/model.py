"""A sheet as a Qt model. It holds only the order of its rows; every value comes from the document."""

import re
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QObject, Qt, Signal
from PySide6.QtGui import QColor

from nrgui.core.document.document import Document
from nrgui.spreadsheets.spelling.typed import write_value
from nrgui.ui.tables.sheet import Key, Sheet
from nrgui.ui.widgets.basic import tooltip
from nrgui.ui.widgets.item_views import ROOT, Index
from nrgui.ui.widgets.theme import colours
from solvers import InvalidPlan

_ROLE = Qt.ItemDataRole


class SheetModel(QAbstractTableModel):
    refused = Signal(str)
    row_moved = Signal(int)  # by an edit, to this place

    def __init__(self, document: Document, sheet: Sheet, parent: QObject) -> None:
        super().__init__(parent)
        self.document, self.sheet = document, sheet
        self.rows: list[Key] = []
        self._all_keys: Sequence[Key] = ()
        self._filter = ""
        self._sort_column, self._is_descending = -1, False

    def refresh(self) -> None:
        """As in a spreadsheet, a row that is edited stays in its place until rows come or go."""
        if self.sheet.keys(self.document.plan) != self._all_keys:
            self._arrange()
        elif self.rows:
            self._values_changed()

    def set_filter(self, text: str) -> None:
        self._filter = text.strip().casefold()
        self._arrange()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sort_column, self._is_descending = column, order == Qt.SortOrder.DescendingOrder
        self._arrange()

    def rowCount(self, parent: Index = ROOT) -> int:
        return len(self.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self.sheet.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        return flags | Qt.ItemFlag.ItemIsEditable if self.sheet.columns[index.column()].field else flags

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _ROLE.DisplayRole) -> Any:
        if orientation != Qt.Orientation.Horizontal:
            return None
        column = self.sheet.columns[section]
        if role == _ROLE.TextAlignmentRole:
            return self._alignment(section)
        if role == _ROLE.DisplayRole:
            return column.title + ("↓" if self._is_descending else "↑") * (section == self._sort_column)
        return column.help if role == _ROLE.ToolTipRole else None

    def data(self, index: Index, role: int = _ROLE.DisplayRole) -> Any:
        if role == _ROLE.TextAlignmentRole:
            return self._alignment(index.column())
        if role not in (_ROLE.DisplayRole, _ROLE.EditRole, _ROLE.ForegroundRole, _ROLE.ToolTipRole):
            return None
        column = self.sheet.columns[index.column()]
        value = column.read(self.document, self.rows[index.row()])
        text = column.text(self.document.plan.clock, value, to_edit=role == _ROLE.EditRole)
        if role == _ROLE.ForegroundRole:
            return None if text and column.field else QColor(colours().muted)
        if role == _ROLE.ToolTipRole:
            return tooltip(text) if len(text) > 16 else None
        return text if role == _ROLE.EditRole else text or column.if_empty

    def setData(self, index: Index, value: Any, role: int = _ROLE.EditRole) -> bool:
        column, document = self.sheet.columns[index.column()], self.document
        if not column.field or value == self.data(index, _ROLE.EditRole):
            return False
        before = set(self._all_keys)
        try:
            document.edit(
                f"Edit {self.sheet.noun}",
                self.sheet.write(document.plan, self.rows[index.row()], column, value),
            )
        except InvalidPlan as error:
            self.refused.emit(f"{column.title} was not changed: {error.errors[0]}")
            return False
        for row in (row for row, key in enumerate(self.rows) if key not in before):
            self.row_moved.emit(row)
        return True

    def _arrange(self) -> None:
        document, columns, clock = self.document, self.sheet.columns, self.document.plan.clock
        self._all_keys = self.sheet.keys(document.plan)
        rows = list(self._all_keys)
        if self._filter:
            rows = [
                key
                for key in rows
                if any(self._filter in c.text(clock, c.read(document, key)).casefold() for c in columns)
            ]
        if self._sort_column >= 0:
            read = columns[self._sort_column].read
            rows.sort(key=lambda key: _natural_order(read(document, key)), reverse=self._is_descending)
        if rows and len(rows) == len(self.rows):
            self.rows = rows
            self._values_changed()
        else:
            self.beginResetModel()
            self.rows = rows
            self.endResetModel()

    def _values_changed(self) -> None:
        self.dataChanged.emit(self.index(0, 0), self.index(len(self.rows) - 1, self.columnCount() - 1))

    def _alignment(self, column: int) -> Qt.AlignmentFlag:
        side = (
            Qt.AlignmentFlag.AlignRight
            if self.sheet.columns[column].is_figure(self.document.plan.clock)
            else Qt.AlignmentFlag.AlignLeft
        )
        return side | Qt.AlignmentFlag.AlignVCenter


def _natural_order(value: object) -> tuple[bool, object]:
    """Numbers by size, J2 before J10, and empty cells last."""
    if isinstance(value, int | Decimal):
        return False, value
    text = write_value(value).casefold()
    return not text, re.sub(r"[0-9]+", lambda digits: digits[0].zfill(20), text)
