"""What can be done to the selected orders beyond their cells: split one, or reset what was typed over."""

from collections.abc import Callable

from PySide6.QtWidgets import QInputDialog, QMenu, QToolButton

from nrgui.core.document import order_edits
from nrgui.core.document.document import Document
from nrgui.core.document.plan import Plan
from nrgui.core.expansion.routes import Work
from nrgui.core.shop import Order
from nrgui.spreadsheets.spelling.typed import read_number
from nrgui.ui.tables.table import Table
from solvers.model.decimals import figure, plain


class OrderTools:
    """Each button shows only while it has something to act on."""

    def __init__(self, document: Document, current_table: Callable[[], Table]) -> None:
        self._document = document
        self._table = current_table
        self.split = _button("Split…", "Make a part of this order's quantity an order of its own")
        self.reset = _button("Reset", "Let what you typed over follow the product again")
        self.buttons = (self.split, self.reset)
        self.split.clicked.connect(self._split)
        self.reset.clicked.connect(self._reset)
        self.offer(False)

    def offer(self, has_table: bool) -> None:
        work = self._selected().values() if has_table and self._table().sheet.noun in ("order", "job") else ()
        self.split.setVisible(bool(work) and self._order() is not None)
        self.reset.setVisible(any(each.order and each.operation in each.order.typed for each in work))

    def fill(self, menu: QMenu) -> None:
        for button in (each for each in self.buttons if each.isVisible()):
            menu.addAction(button.text(), button.click)

    def _selected(self) -> dict[int, Work]:
        """By position of the job."""
        source = self._document.plan.expansion
        names = self._document.selection.jobs if source.shop.orders else ()
        positions = (source.job_position[name] for name in names if name in source.job_position)
        return {position: source.origins[position].work for position in positions}

    def _order(self) -> Order | None:
        """If just one is selected, and it has a quantity."""
        orders = {id(work.order): work.order for work in self._selected().values()}
        order = orders.popitem()[1] if len(orders) == 1 else None
        return order if order and order.quantity else None

    def _split(self) -> None:
        if (order := self._order()) is None or order.quantity is None:
            return
        half = order.quantity // 2 or order.quantity
        question = f"How many of the {figure(order.quantity)} go into the new order?"
        text, is_given = QInputDialog.getText(self._table(), "Split the order", question, text=plain(half))

        def split(plan: Plan) -> Plan:
            return order_edits.split_order(plan, order.id, read_number(text))

        if is_given:
            self._table().edit_plan("Split", split)

    def _reset(self) -> None:
        self._table().edit_plan("Reset", lambda plan: order_edits.reset_typed(plan, self._selected()))


def _button(text: str, tip: str) -> QToolButton:
    button = QToolButton()
    button.setText(text)
    button.setToolTip(tip)
    return button
