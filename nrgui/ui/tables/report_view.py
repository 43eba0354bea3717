"""A table that is worked out from the schedule, and only while it is in sight."""

from PySide6.QtGui import QShowEvent, QStandardItemModel
from PySide6.QtWidgets import QTableView

from nrgui.core.document.document import Document
from nrgui.ui.widgets.basic import Pane


class ReportView(Pane):
    def __init__(self, document: Document, name: str) -> None:
        super().__init__()
        self.document = document
        self.model = QStandardItemModel(self)
        self.table = table = QTableView()
        table.setAccessibleName(name)
        table.setModel(self.model)
        table.setWordWrap(False)
        table.setTabKeyNavigation(False)
        table.setEditTriggers(QTableView.EditTrigger.NoEditTriggers)
        table.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        table.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        table.horizontalHeader().setHighlightSections(False)
        table.verticalHeader().setHighlightSections(False)
        table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 9)
        document.changed.connect(self.refresh)
        document.view_changed.connect(self.refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def refresh(self) -> None:
        if self.isVisible():
            current = self.table.currentIndex()
            row, column = current.row(), current.column()
            scroll = self.table.verticalScrollBar().value()
            self.model.clear()
            self.fill()
            self.table.resizeColumnsToContents()
            self.table.setCurrentIndex(self.model.index(min(row, self.model.rowCount() - 1), column))
            self.table.verticalScrollBar().setValue(scroll)

    def fill(self) -> None:
        raise NotImplementedError
