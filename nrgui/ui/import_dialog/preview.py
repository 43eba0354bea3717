"""One table as it stands in its file. Each heading says what its column is taken for, and a click
changes that."""

from bisect import bisect_left
from collections.abc import Mapping
from functools import partial
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QPoint, Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QMenu, QTableView

from nrgui.spreadsheets.formats.grid import Row, column_letters
from nrgui.spreadsheets.importing.layout import Table
from nrgui.spreadsheets.importing.records import name_of
from nrgui.ui.widgets.basic import tooltip
from nrgui.ui.widgets.item_views import ROOT, Index
from nrgui.ui.widgets.theme import colours

Faults = Mapping[tuple[int | None, int | None], str]  # by row number and column

_ROLE = Qt.ItemDataRole
_MOST_FITTED = 60  # columns


class _Model(QAbstractTableModel):
    def __init__(self, table: Table, faults: Faults, parent: QTableView) -> None:
        super().__init__(parent)
        self.table = table
        self._faults = faults
        self.rows: list[Row] = list(table.rows)

    def rowCount(self, parent: Index = ROOT) -> int:
        return len(self.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self.table.fields)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _ROLE.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return self.rows[section].number if role == _ROLE.DisplayRole else None
        field = self.table.fields[section]
        heading = self.table.headings[section].text[:40]
        if role == _ROLE.DisplayRole:
            return f"{heading or column_letters(section)}\n{'→ ' + field.title if field else 'ignored'} ▾"
        return Qt.AlignmentFlag.AlignLeft if role == _ROLE.TextAlignmentRole else None

    def data(self, index: Index, role: int = _ROLE.DisplayRole) -> Any:
        row = self.rows[index.row()]
        column = index.column()
        fault = self._faults.get((row.number, column))
        match role:
            case _ROLE.DisplayRole:
                return "⚠ " * bool(fault) + name_of(row.cell(column))[:200]
            case _ROLE.ForegroundRole:
                return QColor(
                    colours().trouble
                    if fault
                    else colours().text
                    if self.table.fields[column]
                    else colours().faint
                )
            case _ROLE.ToolTipRole if fault:
                return tooltip(fault)
        return None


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

    def show_table(self, table: Table, faults: Faults) -> None:
        old = self._model
        scroll = [bar.value() for bar in (self.horizontalScrollBar(), self.verticalScrollBar())]
        self._model = _Model(table, faults, self)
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
            row = bisect_left(self._model.rows, number, key=lambda row: row.number)
            self.setCurrentIndex(self._model.index(row, column or 0))

    def _offer_fields(self, column: int) -> None:
        if not self._model or not (table := self._model.table).kind:
            return
        menu = QMenu(self)
        header = self.horizontalHeader()
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for field in (None, *table.choices):
            action = menu.addAction(field.title if field else "Ignore this column")
            action.setCheckable(True)
            action.setChecked(field is table.fields[column])
            action.triggered.connect(partial(self._choose, table.with_field(column, field)))
        menu.popup(
            header.mapToGlobal(QPoint(max(0, header.sectionViewportPosition(column)), header.height()))
        )

    def _choose(self, table: Table, _checked: bool = False) -> None:
        self.remapped.emit(table)
