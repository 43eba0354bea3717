"""Adds, renames and deletes the planner's own columns of a table."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QInputDialog, QMenu

from nrgui.core.document.document import Document
from nrgui.core.document.own_columns import add_column, rename_column
from nrgui.core.document.plan import Plan
from nrgui.core.document.rows import OWN
from nrgui.ui.tables.table import Table
from nrgui.ui.widgets.basic import menu_text
from solvers import InvalidPlan


class OwnColumnMenu:
    def __init__(self, document: Document, table: Table) -> None:
        assert table.sheet.own
        self._document = document
        self._table = table
        self._owner = table.sheet.own.owner
        header = table.horizontalHeader()
        header.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        header.customContextMenuRequested.connect(self._show)

    def add(self) -> None:
        if heading := self._ask("Add a column", ""):
            self._edit("Add column", lambda plan: add_column(plan, self._owner, heading))
            fields = [column.field for column in self._table.sheet.columns]
            if OWN + heading in fields:
                self._table.setCurrentIndex(self._table.model().index(0, fields.index(OWN + heading)))
                self._table.setFocus()

    def fill(self, menu: QMenu, section: int) -> None:
        menu.addAction("Add a column of your own…", self.add)
        if section >= 0 and (column := self._table.sheet.columns[section]).field.startswith(OWN):
            name = menu_text(column.title[:30])
            menu.addAction(f"Rename {name}…", partial(self._rename, column.title))
            menu.addAction(f"Delete {name}", partial(self._replace, "Delete column", column.title, None))

    def _show(self, point: QPoint) -> None:
        header = self._table.horizontalHeader()
        menu = QMenu(self._table)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.fill(menu, header.logicalIndexAt(point))
        menu.popup(header.mapToGlobal(point))

    def _rename(self, old: str) -> None:
        if (new := self._ask("Rename the column", old)) and new != old:
            self._replace("Rename column", old, new)

    def _replace(self, label: str, old: str, new: str | None) -> None:
        self._edit(label, lambda plan: rename_column(plan, self._owner, old, new))

    def _ask(self, title: str, heading: str) -> str:
        text, is_given = QInputDialog.getText(
            self._table, title, "Its heading, such as Customer", text=heading
        )
        return text.strip() if is_given else ""

    def _edit(self, label: str, change: Callable[[Plan], Plan]) -> None:
        try:
            self._document.edit(label, change(self._document.plan))
        except InvalidPlan as refusal:
            self._table.refused.emit(f"Nothing was changed: {refusal.errors[0]}")
