"""The bars as a list, for a screen reader. It takes no room on the screen, and is empty unless one runs."""

from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractListModel, Qt
from PySide6.QtGui import QAccessible
from PySide6.QtWidgets import QListView

from nrgui.core.document.document import Document
from nrgui.core.document.selection import Selection
from nrgui.ui.board.descriptions import entry_lines
from nrgui.ui.board.lanes import Lanes
from nrgui.ui.widgets.item_views import ROOT, Index, RowSelection


class _Model(QAbstractListModel):
    def __init__(self, document: Document, parent: QListView) -> None:
        super().__init__(parent)
        self._document = document
        self.entries: list[int] = []

    def show_entries(self, entries: list[int]) -> None:
        if entries != self.entries:
            self.beginResetModel()
            self.entries = entries
            self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return len(self.entries)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role != Qt.ItemDataRole.AccessibleTextRole:
            return None
        return ". ".join(entry_lines(self._document.verdict, self.entries[index.row()]))


class BarList(QListView):
    def __init__(self, lanes: Lanes) -> None:
        super().__init__(lanes)
        self._lanes = lanes
        self._document = lanes.document
        self._model = _Model(lanes.document, self)
        self.setAccessibleName("Bars, by machine and time")
        self.setModel(self._model)
        self.setUniformItemSizes(True)
        self.setFixedSize(1, 1)
        self.hide()
        self._rows = RowSelection(self, self._choose)
        lanes.document.changed.connect(self.refresh)

    def refresh(self) -> None:
        placement = self._document.verdict.placement
        is_wanted = QAccessible.isActive()
        with self._rows.undisturbed():
            self._model.show_entries(
                np.lexsort((placement.start, placement.machine)).tolist() if is_wanted else []
            )
        self.setVisible(is_wanted)

    def _choose(self, rows: list[int]) -> None:
        entries = [self._model.entries[row] for row in rows]
        self._document.select(Selection.of_entries(self._document.plan, entries))
        for entry in entries:
            self._lanes.go_to(entry)
