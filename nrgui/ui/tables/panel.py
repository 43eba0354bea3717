"""The tables under the board, with their tabs, buttons and filter."""

from collections.abc import Callable
from functools import partial
from itertools import zip_longest

from PySide6.QtCore import QEvent, QModelIndex, QSize, Qt, Signal
from PySide6.QtGui import QCursor, QResizeEvent
from PySide6.QtWidgets import (
    QLineEdit,
    QMenu,
    QSizePolicy,
    QSplitter,
    QStackedWidget,
    QTabBar,
    QToolButton,
    QWidget,
)

from nrgui.core.document.document import Document
from nrgui.ui.tables.changeover_matrix import CHANGEOVERS, ChangeoverMatrix
from nrgui.ui.tables.crew_sheets import CREWS, SIZES
from nrgui.ui.tables.job_sheet import JOBS
from nrgui.ui.tables.machine_sheets import BREAKS, DOWNTIME, MACHINES
from nrgui.ui.tables.material_sheets import MATERIALS, SUPPLIES
from nrgui.ui.tables.order_sheet import ORDERS
from nrgui.ui.tables.table import Table
from nrgui.ui.widgets.basic import Pane, column, label, row
from nrgui.ui.widgets.icons import icon

_TABS = {
    "Orders": [ORDERS],
    "Jobs": [JOBS],
    "Materials": [MATERIALS],
    "Supplies": [SUPPLIES],
    "Machines": [MACHINES, DOWNTIME, BREAKS],
    "Crews": [CREWS, SIZES],
    "Changeovers": [CHANGEOVERS],
}
_ADD_BUTTONS = ("add", "add-second", "add-third")


class TablesPanel(Pane):
    headed_table_pasted = Signal(object)  # its `Grid`
    why_wanted = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.buttons: dict[str, QToolButton] = {}
        self.tabs = QTabBar(drawBase=False, expanding=False, usesScrollButtons=False)
        self.filter = QLineEdit(placeholderText="Filter", clearButtonEnabled=True)
        self.filter.setMaximumWidth(200)
        self.filter.setMinimumWidth(70)
        self.error = label(role="error", wrap=True)
        self.error.hide()
        self._refused_cell: object = None  # its message stays until it is put right
        self.matrix = ChangeoverMatrix(document)
        self._pages = QStackedWidget()
        self._tables = [[Table(document, sheet) for sheet in page] for page in _TABS.values()]
        self.table = self._tables[0][0]  # the one that the buttons act on
        for title, tables in zip(_TABS, self._tables, strict=True):
            self._add_page(title, tables)

        tools = [
            *(self._button(name, "", partial(self._add, rank)) for rank, name in enumerate(_ADD_BUTTONS)),
            self._button("duplicate", "Duplicate", lambda: self.table.duplicate_rows()),
            self._button("delete", "Delete", lambda: self.table.delete_rows()),
        ]
        self._head = QWidget()
        self._head.setLayout(row(self.tabs, None, *tools, self.filter, spacing=2, margins=(4, 2, 8, 2)))
        self._head.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setLayout(column(self._head, self.error, self._pages, spacing=0))
        self.tabs.currentChanged.connect(self._turn_to)
        self.filter.textChanged.connect(self._filter)
        self.matrix.refused.connect(self._show_error)
        document.changed.connect(self._note_edit)
        document.opened.connect(self._start_afresh)
        self.tabs.setCurrentIndex(list(_TABS).index("Jobs"))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._label_buttons()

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
            table.sheet_model.cell_refused.connect(self._show_error)
            table.sheet_model.accepted.connect(self._note_accepted)
            table.why_wanted.connect(self.why_wanted)
            table.headed_table_pasted.connect(self.headed_table_pasted)
            table.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            table.customContextMenuRequested.connect(self._show_menu)
            table.focused.connect(partial(self._act_on, table))
            table.selectionModel().selectionChanged.connect(self._enable_buttons)
        if tables[0].sheet is CHANGEOVERS:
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

    def _show_menu(self) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for button in filter(QToolButton.isVisible, self.buttons.values()):
            menu.addAction(button.icon(), button.text(), button.click).setEnabled(button.isEnabled())
        menu.addSeparator()
        menu.addAction("Copy\tCtrl+C", lambda: self.table.copy())
        menu.addAction("Copy with headings", lambda: self.table.copy(with_headings=True))
        menu.addAction("Paste\tCtrl+V", lambda: self.table.paste())
        menu.addAction("Paste as new rows", lambda: self.table.paste(as_new_rows=True))
        if self.table.sheet.add_child:
            menu.addSeparator()
            menu.addAction("Fold or unfold all", lambda: self.table.toggle_fold())
        menu.popup(QCursor.pos())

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
        self.filter.clear()
        if self.tabs.tabText(self.tabs.currentIndex()) in ("Orders", "Jobs"):
            has_orders = any(job.order for job in self._document.plan.problem.jobs)
            self.tabs.setCurrentIndex(list(_TABS).index("Orders" if has_orders else "Jobs"))

    def _turn_to(self, page: int) -> None:
        self.finish_typing()
        self.filter.clear()
        self._pages.setCurrentIndex(page)
        self._label_buttons()
        self._paint_icons()
        self._act_on(self._on_page()[0])
        self._clear_error()

    def _act_on(self, table: Table) -> None:
        self.table = table
        self._enable_buttons()

    def _enable_buttons(self) -> None:
        for name in ("duplicate", "delete"):
            self.buttons[name].setEnabled(self.table.selectionModel().hasSelection())

    def _add(self, rank: int) -> None:
        _, table, is_child = self._additions()[rank]
        self.filter.clear()  # or it might hide the new row
        self._act_on(table)
        table.add_row(is_child)

    def _filter(self, text: str) -> None:
        for table in self._on_page():
            table.set_filter(text)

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
