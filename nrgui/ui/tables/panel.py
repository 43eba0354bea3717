"""The tables under the board, with their tabs, buttons and filter."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QEvent, QSize, Qt, Signal
from PySide6.QtGui import QCursor
from PySide6.QtWidgets import QLineEdit, QMenu, QSplitter, QStackedWidget, QTabBar, QToolButton

from nrgui.core.document.document import Document
from nrgui.ui.tables import clipboard
from nrgui.ui.tables.job_sheet import JOBS
from nrgui.ui.tables.machine_sheets import DOWNTIME, MACHINES
from nrgui.ui.tables.material_sheets import MATERIALS, SUPPLIES
from nrgui.ui.tables.table import Table
from nrgui.ui.widgets.basic import Pane, column, label, row
from nrgui.ui.widgets.icons import icon

_TABS = {
    "Jobs": [JOBS],
    "Materials": [MATERIALS],
    "Supplies": [SUPPLIES],
    "Machines": [MACHINES, DOWNTIME],
}


class TablesPanel(Pane):
    headed_table_pasted = Signal(object)  # its `Grid`

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.buttons: dict[str, QToolButton] = {}
        self.tabs = QTabBar(drawBase=False, expanding=False, usesScrollButtons=False)
        self.filter = QLineEdit(placeholderText="Filter", clearButtonEnabled=True)
        self.filter.setMaximumWidth(200)
        self.error = label(role="error", wrap=True)
        self.error.hide()
        self._pages = QStackedWidget()
        self._tables = [[Table(document, sheet) for sheet in page] for page in _TABS.values()]
        self.table = self._tables[0][0]  # the one that the buttons act on
        for title, tables in zip(_TABS, self._tables, strict=True):
            self._add_page(title, tables)

        tools = [
            self._button("add", "", lambda: self._add(self._on_page()[0])),
            self._button("add-downtime", "Add downtime", lambda: self._add(self._on_page()[1])),
            self._button("duplicate", "Duplicate", lambda: self.table.duplicate_rows()),
            self._button("delete", "Delete", lambda: self.table.delete_rows()),
        ]
        head = row(self.tabs, None, *tools, self.filter, margins=(4, 2, 8, 2))
        self.setLayout(column(head, self.error, self._pages, spacing=0))
        self.tabs.currentChanged.connect(self._turn_to)
        self.filter.textChanged.connect(self._filter)
        document.changed.connect(self._clear_error)
        document.opened.connect(self.filter.clear)
        self._turn_to(0)

    def finish_typing(self) -> None:
        self.table.finish_typing()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.StyleChange):
            self._paint_icons()

    def _add_page(self, title: str, tables: list[Table]) -> None:
        page = QSplitter(childrenCollapsible=False, handleWidth=1)
        for table in tables:
            page.addWidget(table)
            table.refused.connect(self._show_error)
            table.headed_table_pasted.connect(self.headed_table_pasted)
            table.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            table.customContextMenuRequested.connect(self._show_menu)
            table.focused.connect(partial(self._act_on, table))
            table.selectionModel().selectionChanged.connect(self._enable_buttons)
        self.tabs.addTab(title)
        self._pages.addWidget(page)

    def _button(self, name: str, text: str, action: Callable[[], None]) -> QToolButton:
        self.buttons[name] = button = QToolButton()
        button.setText(text)
        button.setIconSize(QSize(16, 16))
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        button.clicked.connect(lambda: action())
        return button

    def _show_menu(self) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for button in filter(QToolButton.isVisible, self.buttons.values()):
            menu.addAction(button.icon(), button.text(), button.click).setEnabled(button.isEnabled())
        menu.addSeparator()
        menu.addAction("Copy\tCtrl+C", lambda: clipboard.copy(self.table))
        menu.addAction("Copy with headings", lambda: clipboard.copy(self.table, with_headings=True))
        menu.addAction("Paste\tCtrl+V", lambda: clipboard.paste(self.table))
        menu.addAction("Paste as new rows", lambda: clipboard.paste(self.table, as_new_rows=True))
        menu.popup(QCursor.pos())

    def _paint_icons(self) -> None:
        for name, button in self.buttons.items():
            button.setIcon(icon(name.partition("-")[0]))

    def _on_page(self) -> list[Table]:
        return self._tables[self._pages.currentIndex()]

    def _turn_to(self, page: int) -> None:
        self.finish_typing()
        self.filter.clear()
        self._pages.setCurrentIndex(page)
        self.buttons["add"].setText(f"Add {self._on_page()[0].sheet.noun}")
        self.buttons["add-downtime"].setVisible(len(self._on_page()) > 1)
        self._paint_icons()
        self._act_on(self._on_page()[0])
        self._clear_error()

    def _act_on(self, table: Table) -> None:
        self.table = table
        self._enable_buttons()

    def _enable_buttons(self) -> None:
        for name in ("duplicate", "delete"):
            self.buttons[name].setEnabled(self.table.selectionModel().hasSelection())

    def _add(self, table: Table) -> None:
        self.filter.clear()  # or it might hide the new row
        self._act_on(table)
        table.add_row()

    def _filter(self, text: str) -> None:
        for table in self._on_page():
            table.set_filter(text)

    def _show_error(self, message: str) -> None:
        self.error.setText(message)
        self.error.show()

    def _clear_error(self) -> None:
        self.error.hide()
        self._enable_buttons()
