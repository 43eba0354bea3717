"""A sheet as a Qt model. It holds only the order of its rows; every value comes from the document."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QObject, Qt, Signal
from PySide6.QtGui import QColor, QFont

from nrgui.core.document.document import Document
from nrgui.core.document.view import Show
from nrgui.spreadsheets.spelling.typed import write_value
from nrgui.ui.tables.sheet import Content, Key, Sheet
from nrgui.ui.widgets.basic import tooltip
from nrgui.ui.widgets.item_views import ROOT, Index
from nrgui.ui.widgets.theme import colours
from solvers import InvalidPlan

_ROLE = Qt.ItemDataRole


class SheetModel(QAbstractTableModel):
    accepted = Signal(object)  # the row's key and the column
    cell_refused = Signal(str, object)  # likewise
    row_moved = Signal(int)  # by an edit, to this place

    def __init__(self, document: Document, sheet: Sheet, parent: QObject) -> None:
        super().__init__(parent)
        self.document = document
        self.sheet = sheet
        self.rows: list[Key] = []
        self._all_keys: Sequence[Key] = ()
        self._children: dict[Key, list[Key]] = {}  # of each row that is beneath no other
        self._folded: set[Key] = set()
        self._sort_column = -1
        self._is_descending = False
        self._is_writing = False

    def refresh(self) -> None:
        """As in a spreadsheet, a row that is edited stays in its place until rows come or go."""
        follows_the_schedule = self.sheet.passes and self.document.view.show != Show.ALL
        if (follows_the_schedule and not self._is_writing) or self.sheet.keys(
            self.document.plan
        ) != self._all_keys:
            self._arrange()
        elif self.rows:
            self._values_changed()

    def apply_filter(self) -> None:
        self._arrange()

    def set_sheet(self, sheet: Sheet) -> None:
        """The same rows under other columns."""
        self.beginResetModel()
        self.sheet = sheet
        self.rows = []
        self._sort_column = -1
        self.endResetModel()
        self._arrange()

    def has_children(self, row: int) -> bool:
        return bool(self._children.get(self.rows[row]))

    def toggle_fold(self, row: int | None = None) -> None:
        """Of one row, or of all."""
        if row is not None:
            self._folded ^= {self.rows[row]}
        else:
            self._folded = set() if self._folded else {key for key, below in self._children.items() if below}
        self._arrange()

    def unfold(self, keys: Iterable[Key]) -> None:
        """So that these rows show."""
        if hiding := self._folded.intersection(map(self.sheet.parent, keys)):
            self._folded -= hiding
            self._arrange()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sort_column = column
        self._is_descending = order == Qt.SortOrder.DescendingOrder
        self._arrange()

    def rowCount(self, parent: Index = ROOT) -> int:
        return len(self.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self.sheet.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        return flags | Qt.ItemFlag.ItemIsEditable if self.sheet.columns[index.column()].field else flags

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _ROLE.DisplayRole) -> Any:
        # While columns go, Qt may still ask about one of them, and an error here would end the process.
        if orientation != Qt.Orientation.Horizontal or section >= len(self.sheet.columns):
            return None
        column = self.sheet.columns[section]
        if role == _ROLE.TextAlignmentRole:
            return self._alignment(section)
        if role == _ROLE.DisplayRole:
            return column.title + (
                ("↓" if self._is_descending else "↑") if section == self._sort_column else ""
            )
        return column.help if role == _ROLE.ToolTipRole else None

    def data(self, index: Index, role: int = _ROLE.DisplayRole) -> Any:
        if role == _ROLE.TextAlignmentRole:
            return self._alignment(index.column())
        if role == _ROLE.FontRole and self.has_children(index.row()):
            return _bold()
        if role in (_ROLE.FontRole, _ROLE.ForegroundRole, _ROLE.ToolTipRole) and self._is_typed_over(index):
            marks: dict[int, object] = {
                _ROLE.FontRole: _italic(),
                _ROLE.ForegroundRole: QColor(colours().accent),
            }
            return marks.get(role, "Typed over. It no longer follows the product, until you click Reset.")
        if role == _ROLE.BackgroundRole and self.has_children(index.row()):
            return QColor(colours().window)
        if role not in (_ROLE.DisplayRole, _ROLE.EditRole, _ROLE.ForegroundRole, _ROLE.ToolTipRole):
            return None
        column = self.sheet.columns[index.column()]
        value = column.read(self.document, self.rows[index.row()])
        text = column.text(self.document.plan.clock, value, to_edit=role == _ROLE.EditRole)
        if role == _ROLE.ForegroundRole:
            if column.content == Content.LATENESS or (
                not column.field and isinstance(value, int | Decimal) and value < 0
            ):
                return QColor(colours().late)
            return None if text and column.field else QColor(colours().muted)
        if role == _ROLE.ToolTipRole:
            return tooltip(text) if len(text) > 16 else None
        if role == _ROLE.EditRole:
            return text
        if not index.column():
            return self._indent(index.row()) + (text or column.if_empty)
        return text or ("" if self.has_children(index.row()) else column.if_empty)

    def setData(self, index: Index, value: Any, role: int = _ROLE.EditRole) -> bool:
        column = self.sheet.columns[index.column()]
        document = self.document
        if not column.field or value == self.data(index, _ROLE.EditRole):
            return False
        before = self._all_keys
        cell = self.rows[index.row()], column
        self._is_writing = True
        try:
            document.edit(
                f"Edit {self.sheet.noun}",
                self.sheet.write(document.plan, self.rows[index.row()], column, value),
            )
        except InvalidPlan as error:
            self.cell_refused.emit(f"{column.title} was not changed: {error.errors[0]}", cell)
            return False
        finally:
            self._is_writing = False
        self.accepted.emit(cell)
        if self._all_keys is not before:
            known = set(before)
            if renamed := [row for row, key in enumerate(self.rows) if key not in known]:
                self.row_moved.emit(renamed[0])  # the rest are its operations
        return True

    def clear(self, rows: Iterable[int], column_index: int) -> None:
        """Empties these cells in one edit. Raises `InvalidPlan`."""
        column = self.sheet.columns[column_index]
        plan = self.document.plan
        if column.field:
            changes = {self.rows[row]: {column.field: column.parse(plan.clock, "")} for row in rows}
            self.document.edit(f"Empty {column.title}", self.sheet.change(plan, changes))

    def _arrange(self) -> None:
        document = self.document
        columns = self.sheet.columns
        self._all_keys = self.sheet.keys(document.plan)
        self._children = children = {
            key: list[Key]() for key in self._all_keys if self.sheet.parent(key) is None
        }
        for key in self._all_keys if len(children) < len(self._all_keys) else ():
            if (parent := self.sheet.parent(key)) is not None:
                children[parent].append(key)
        passes = self.sheet.passes if document.view.is_filtered else None
        tops = [key for key in children if passes is None or passes(document, key)]
        if self._sort_column >= 0:
            read = columns[self._sort_column].read
            order = {key: _natural_order(read(document, key)) for key in tops}
            tops.sort(key=order.__getitem__, reverse=self._is_descending)
            tops.sort(key=lambda key: order[key][0])  # empty cells come last either way
        rows = [row for key in tops for row in (key, *(() if key in self._folded else children[key]))]
        if rows and len(rows) == len(self.rows):
            self.rows = rows
            self._values_changed()
        else:
            self.beginResetModel()
            self.rows = rows
            self.endResetModel()

    def _is_typed_over(self, index: Index) -> bool:
        return self.sheet.is_typed_over(
            self.document.plan, self.rows[index.row()], self.sheet.columns[index.column()]
        )

    def _indent(self, row: int) -> str:
        if self.has_children(row):
            return "▸ " if self.rows[row] in self._folded else "▾ "
        return "" if self.rows[row] in self._children else "      "

    def _values_changed(self) -> None:
        self.dataChanged.emit(self.index(0, 0), self.index(len(self.rows) - 1, self.columnCount() - 1))

    def _alignment(self, column: int) -> Qt.AlignmentFlag:
        side = (
            Qt.AlignmentFlag.AlignRight
            if self.sheet.columns[column].is_figure(self.document.plan.clock)
            else Qt.AlignmentFlag.AlignLeft
        )
        return side | Qt.AlignmentFlag.AlignVCenter


def _bold() -> QFont:
    font = QFont()
    font.setWeight(QFont.Weight.DemiBold)
    return font


def _italic() -> QFont:
    font = QFont()
    font.setItalic(True)
    return font


def _natural_order(value: object) -> tuple[bool, object]:
    """Numbers by size, J2 before J10, and empty cells last."""
    if isinstance(value, int | Decimal):
        return False, value
    text = write_value(value).casefold()
    return not text, re.sub(r"[0-9]+", lambda digits: digits[0].zfill(20), text)
