"""The tables under the board, with their tabs and buttons."""

from collections.abc import Callable
from functools import partial
from itertools import zip_longest

from PySide6.QtCore import QEvent, QModelIndex, QPoint, QSize, Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import (
    QMenu,
    QSizePolicy,
    QSplitter,
    QStackedWidget,
    QTabBar,
    QToolButton,
    QWidget,
)

from nrgui.core.document.document import Document
from nrgui.core.document.view import Show
from nrgui.ui.tables.changeover_matrix import CHANGEOVERS, ChangeoverMatrix
from nrgui.ui.tables.crew_sheets import CREWS, SIZES
from nrgui.ui.tables.job_sheet import JOBS
from nrgui.ui.tables.load_table import LoadTable
from nrgui.ui.tables.machine_sheets import BREAKS, DOWNTIME, MACHINES
from nrgui.ui.tables.material_sheets import MATERIALS, SUPPLIES
from nrgui.ui.tables.order_sheet import ORDERS
from nrgui.ui.tables.order_tools import OrderTools
from nrgui.ui.tables.own_column_menu import OwnColumnMenu
from nrgui.ui.tables.product_page import ProductPage
from nrgui.ui.tables.purchase_table import PurchaseTable
from nrgui.ui.tables.sheet import Sheet
from nrgui.ui.tables.table import Table
from nrgui.ui.widgets.basic import Pane, column, label, row
from nrgui.ui.widgets.icons import icon
from nrgui.ui.widgets.keys import native_keys

_TABS: dict[str, list[Sheet]] = {
    "Orders": [ORDERS],
    "Jobs": [JOBS],
    "Products": [],
    "Materials": [MATERIALS],
    "Supplies": [SUPPLIES],
    "To buy": [],
    "Load": [],
    "Machines": [MACHINES, DOWNTIME, BREAKS],
    "Crews": [CREWS, SIZES],
    "Changeovers": [CHANGEOVERS],
}
_ADD_BUTTONS = ("add", "add-second", "add-third")


class TablesPanel(Pane):
    headed_table_pasted = Signal(object)  # its `Grid`
    why_wanted = Signal()
    needs_room = Signal(bool)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.buttons: dict[str, QToolButton] = {}
        self.tabs = QTabBar(drawBase=False, expanding=False, usesScrollButtons=False)
        self.purchases = PurchaseTable(document)
        self.load = LoadTable(document)
        self._reports: dict[str, PurchaseTable | LoadTable] = {"To buy": self.purchases, "Load": self.load}
        self.error = label(role="error", wrap=True)
        self.error.hide()
        self._refused_cell: object = None  # its message stays until it is put right
        self.matrix = ChangeoverMatrix(document)
        self._pages = QStackedWidget()
        self._tables = [[Table(document, sheet) for sheet in page] for page in _TABS.values()]
        self.products = ProductPage(document)
        self._tables[list(_TABS).index("Products")] = self.products.tables
        self.table = self._tables[0][0]  # the one that the buttons act on
        self._own_columns = {
            table: OwnColumnMenu(document, table)
            for page in self._tables
            for table in page
            if table.sheet.own
        }
        for title, tables in zip(_TABS, self._tables, strict=True):
            self._add_page(title, tables)

        tools = [
            *(self._button(name, "", partial(self._add, rank)) for rank, name in enumerate(_ADD_BUTTONS)),
            self._button("add-column", "Column", lambda: self._own_columns[self.table].add()),
            self._button("duplicate", "Duplicate", lambda: self.table.duplicate_rows()),
            self._button("delete", "Delete", lambda: self.table.delete_rows()),
        ]
        self.order_tools = OrderTools(document, lambda: self.table)
        self._head = QWidget()
        self.buttons["add-column"].setToolTip("Add a column of your own, such as Customer")
        report_tools = (*self.purchases.tools, *self.load.tools)
        self._head.setLayout(
            row(
                self.tabs,
                None,
                *self.order_tools.buttons,
                *tools,
                *report_tools,
                spacing=2,
                margins=(4, 2, 8, 2),
            )
        )
        self._head.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setLayout(column(self._head, self.error, self._pages, spacing=0))
        self.tabs.currentChanged.connect(self._turn_to)
        self.matrix.refused.connect(self._show_error)
        document.changed.connect(self._note_edit)
        document.opened.connect(self._start_afresh)
        self.tabs.setCurrentIndex(list(_TABS).index("Jobs"))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._label_buttons()

    def go_to(self, title: str) -> None:
        self.tabs.setCurrentIndex(list(_TABS).index(title))
        self.take_focus()

    def take_focus(self) -> None:
        report = self._reports.get(self.tabs.tabText(self.tabs.currentIndex()))
        (report.table if report else self.table).setFocus()

    def turn(self, tabs: int) -> None:
        self.go_to(list(_TABS)[(self.tabs.currentIndex() + tabs) % len(_TABS)])

    def finish_typing(self) -> None:
        self.table.finish_typing()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.StyleChange):
            self._paint_icons()

    def _add_page(self, title: str, tables: list[Table]) -> None:
        page = QSplitter(childrenCollapsible=False, handleWidth=1)
        if title in self._reports:
            page.addWidget(self._reports[title])
        for table in tables:
            page.addWidget(self.products.framed(table) if title == "Products" else table)
            table.refused.connect(self._show_error)
            table.sheet_model.cell_refused.connect(self._show_error)
            table.sheet_model.accepted.connect(self._note_accepted)
            table.why_wanted.connect(self.why_wanted)
            table.headed_table_pasted.connect(self.headed_table_pasted)
            table.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            table.customContextMenuRequested.connect(partial(self._show_menu, table))
            table.focused.connect(partial(self._act_on, table))
            table.selectionModel().selectionChanged.connect(self._enable_buttons)
        if title == "Machines":
            page.setSizes([235, 380, 365])
        if title == "Products":
            page.setSizes([220, 490, 290])
        if title == "Changeovers":
            page.addWidget(self.matrix)
            page.setSizes([380, 620])
            tables[0].selectionModel().currentRowChanged.connect(partial(self._show_matrix, tables[0]))
        self.tabs.addTab(title)
        self._pages.addWidget(page)

    def _show_matrix(self, table: Table, current: QModelIndex, _before: QModelIndex) -> None:
        if current.isValid():
            self.matrix.show_table(table.sheet_model.rows[current.row()])

    def _button(self, name: str, text: str, action: Callable[[], None]) -> QToolButton:
        self.buttons[name] = button = QToolButton()
        button.setText(text)
        button.setToolTip(text)
        button.setIconSize(QSize(16, 16))
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        button.clicked.connect(lambda: action())
        return button

    def _show_menu(self, table: Table, point: QPoint) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for button in (
            each for name, each in self.buttons.items() if each.isVisible() and name != "add-column"
        ):
            menu.addAction(button.icon(), button.text(), button.click).setEnabled(button.isEnabled())
        self.order_tools.fill(menu)
        self.products.fill(menu, table)
        menu.addSeparator()
        menu.addAction(native_keys("Copy\tCtrl+C"), lambda: self.table.copy())
        menu.addAction("Copy with headings", lambda: self.table.copy(with_headings=True))
        menu.addAction(native_keys("Paste\tCtrl+V"), lambda: self.table.paste())
        menu.addAction("Paste as new rows", lambda: self.table.paste(as_new_rows=True))
        if self.table.sheet.add_child:
            menu.addSeparator()
            menu.addAction("Fold or unfold all", lambda: self.table.toggle_fold())
        if self.table in self._own_columns:
            menu.addSeparator()
            self._own_columns[self.table].fill(menu, self.table.currentIndex().column())
        menu.popup(table.viewport().mapToGlobal(point))

    def _paint_icons(self) -> None:
        for name, button in self.buttons.items():
            button.setIcon(icon(name.partition("-")[0]))

    def _on_page(self) -> list[Table]:
        return self._tables[self._pages.currentIndex()]

    def _additions(self) -> list[tuple[str, Table, bool]]:
        """What can be added on this page: its noun, its table, and whether it lies beneath another row."""
        tables = self._on_page()
        children = [(table.sheet.child_noun, table, True) for table in tables if table.sheet.add_child]
        return [*((table.sheet.noun, table, False) for table in tables), *children]

    def _label_buttons(self) -> None:
        """Where room is short, they lose words: first those whose icons say it all."""
        for is_brief, is_terse in ((False, False), (True, False), (True, True)):
            nouns = [noun for noun, *_ in self._additions()]
            for name, noun in zip_longest(_ADD_BUTTONS, nouns):
                self.buttons[name].setVisible(noun is not None)
                self.buttons[name].setText(str(noun).split()[0].capitalize() if is_terse else f"Add {noun}")
            style = (
                Qt.ToolButtonStyle.ToolButtonIconOnly
                if is_brief
                else Qt.ToolButtonStyle.ToolButtonTextBesideIcon
            )
            for name in ("duplicate", "delete"):
                self.buttons[name].setToolButtonStyle(style)
            if self._head.minimumSizeHint().width() <= self.width():
                return

    def _start_afresh(self) -> None:
        """A plan with orders opens on them."""
        self._clear_error()
        if self.tabs.tabText(self.tabs.currentIndex()) in ("Orders", "Jobs"):
            plan = self._document.plan
            has_orders = plan.shop.products or plan.shop.orders or any(job.order for job in plan.problem.jobs)
            self.tabs.setCurrentIndex(list(_TABS).index("Orders" if has_orders else "Jobs"))

    def _turn_to(self, page: int) -> None:
        self.finish_typing()
        self._pages.setCurrentIndex(page)
        self.needs_room.emit(self.tabs.tabText(page) == "Products")
        tables = self._on_page()
        for title, report in self._reports.items():
            for tool in report.tools:
                tool.setVisible(title == self.tabs.tabText(page))
        for name in ("duplicate", "delete"):
            self.buttons[name].setVisible(bool(tables))
        self.buttons["add-column"].setVisible(any(table.sheet.own for table in tables))
        self._label_buttons()
        self._paint_icons()
        if tables:
            self._act_on(tables[0])
        self._clear_error()

    def _act_on(self, table: Table) -> None:
        self.table = table
        self._enable_buttons()

    def _enable_buttons(self) -> None:
        self.order_tools.offer(bool(self._on_page()))
        for name in ("duplicate", "delete"):
            self.buttons[name].setEnabled(self.table.selectionModel().hasSelection())

    def _add(self, rank: int) -> None:
        _, table, is_child = self._additions()[rank]
        self._document.look(text="", show=Show.ALL)  # or the filter might hide the new row
        self._act_on(table)
        table.add_row(is_child)

    def _show_error(self, message: str, cell: object = None) -> None:
        self._refused_cell = cell
        self.error.setText(message)
        self.error.show()

    def _note_accepted(self, cell: object) -> None:
        if cell == self._refused_cell:
            self._clear_error()

    def _note_edit(self) -> None:
        self.error.setVisible(self._refused_cell is not None)
        self._enable_buttons()

    def _clear_error(self) -> None:
        self._refused_cell = None
        self.error.hide()
        self._enable_buttons()
