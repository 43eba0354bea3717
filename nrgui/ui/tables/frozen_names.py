"""Keeps a table's first column in sight while the rest is scrolled sideways."""

from PySide6.QtCore import QEvent, QModelIndex, QObject, Qt
from PySide6.QtWidgets import QHeaderView, QTableView


class FrozenNames(QTableView):
    """A second view of the same rows, which lies over the table's left edge."""

    def __init__(self, table: QTableView) -> None:
        super().__init__(table)
        self._table = table
        self.setModel(table.model())
        self.setSelectionModel(table.selectionModel())
        self.setSelectionBehavior(table.selectionBehavior())
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setEditTriggers(QTableView.EditTrigger.NoEditTriggers)
        self.setWordWrap(False)
        self.setAutoScroll(False)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(table.verticalHeader().defaultSectionSize())
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.horizontalHeader().setHighlightSections(False)
        self.hide()
        table.viewport().installEventFilter(self)
        table.horizontalScrollBar().valueChanged.connect(self._follow)
        table.verticalScrollBar().valueChanged.connect(self._follow)
        self.verticalScrollBar().valueChanged.connect(self._lead)
        table.selectionModel().currentChanged.connect(self._uncover)
        self.pressed.connect(lambda: table.setFocus())

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize and watched is not self.viewport():
            self._follow()
        return super().eventFilter(watched, event)

    def _follow(self) -> None:
        table = self._table
        width = table.columnWidth(0)
        self.setVisible(table.horizontalScrollBar().value() > 0 and width < table.width() / 2)
        if self.isVisible():
            self.setColumnWidth(0, width)
            self.setGeometry(0, 0, width, table.viewport().height() + table.horizontalHeader().height())
            self.updateGeometries()
            self.verticalScrollBar().setValue(table.verticalScrollBar().value())

    def _lead(self, row: int) -> None:
        if self.underMouse():
            self._table.verticalScrollBar().setValue(row)

    def _uncover(self, current: QModelIndex) -> None:
        table = self._table
        covered = self.width() - table.columnViewportPosition(current.column())
        if self.isVisible() and current.column() > 0 and covered > 0:
            table.horizontalScrollBar().setValue(table.horizontalScrollBar().value() - covered)
