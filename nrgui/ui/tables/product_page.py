"""The products, and beside them the routing and the bill of the current one."""

from functools import partial

from PySide6.QtCore import QModelIndex
from PySide6.QtWidgets import QMenu, QSizePolicy, QWidget

from nrgui.core.document import product_edits
from nrgui.core.document.document import Document
from nrgui.core.document.plan import Plan
from nrgui.ui.tables.product_sheets import PRODUCTS, bill_sheet, routing_sheet
from nrgui.ui.tables.table import Table
from nrgui.ui.widgets.basic import column, label, row


class ProductPage:
    def __init__(self, document: Document) -> None:
        self._document = document
        self._position = 0
        # These two come first, so that they never show the rows of a product that has just gone.
        self.routing = Table(document, routing_sheet(self._chosen))
        self.bill = Table(document, bill_sheet(self._chosen))
        self.products = Table(document, PRODUCTS)
        self.tables = [self.products, self.routing, self.bill]
        self._titles = {table: label(role="muted") for table in self.tables}
        self.products.selectionModel().currentRowChanged.connect(self._choose)
        document.changed.connect(self._show_titles)
        self._show_titles()

    def framed(self, table: Table) -> QWidget:
        frame = QWidget()
        title = self._titles[table]
        title.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        frame.setLayout(column(row(title, margins=(8, 2, 4, 2)), table, spacing=0))
        return frame

    def fill(self, menu: QMenu, table: Table) -> None:
        if table is self.routing and len(keys := table.selected_keys) == 1:
            for text, places in (("Move up", -1), ("Move down", 1)):
                move = partial(product_edits.move_operation, key=keys[0], places=places)
                menu.addAction(text, partial(table.edit_plan, "Move", move))

    def _chosen(self, plan: Plan) -> int | None:
        return min(self._position, len(plan.shop.products) - 1) if plan.shop.products else None

    def _choose(self, current: QModelIndex, _before: QModelIndex) -> None:
        if current.isValid():
            for table in (self.routing, self.bill):
                table.finish_typing()
            self._position = self.products.sheet_model.rows[current.row()]
            for table in (self.routing, self.bill):
                table.show_other_rows()
            self._show_titles()

    def _show_titles(self) -> None:
        plan = self._document.plan
        position = self._chosen(plan)
        of = "" if position is None else f" of {plan.shop.products[position].id}"
        first = "Products" if of else "Add a product, then its operations and components"
        for table, title in zip(self.tables, (first, f"Routing{of}", f"Bill{of}"), strict=True):
            self._titles[table].setText(title)
