"""The row above the board: Find, the filter that the board and the tables share, and the bars' colours."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QComboBox, QLineEdit, QListView, QSizePolicy, QWidget

from nrgui.core.colouring import colouring
from nrgui.core.document.document import Document
from nrgui.core.document.own_columns import Owner, headings
from nrgui.core.document.view import ColourBy, Show
from nrgui.core.explanations.standing import standing_of
from nrgui.core.finding import found_orders, shown_jobs
from nrgui.core.orders import orders_of
from nrgui.ui.board.board import Board
from nrgui.ui.board.drawing import font
from nrgui.ui.widgets.basic import Pane, button, label, row, tooltip
from nrgui.ui.widgets.legend import draw_legend
from nrgui.ui.widgets.theme import colours
from solvers import Problem
from solvers.support.wording import shown

_MOST_IN_TOOLTIP = 40


class _Legend(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.items: list[tuple[str, int]] = []
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)

    def show_items(self, items: list[tuple[str, int]]) -> None:
        if items != self.items:
            self.items = items
            names = [name for name, _ in items[:_MOST_IN_TOOLTIP]]
            self.setToolTip(tooltip(*names, title="Colours") if names else "")
            self.setAccessibleName(f"Legend: {', '.join(names)}")
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setFont(font(0.86))
            draw_legend(painter, QRectF(self.rect()).adjusted(4, 0, 0, 0), self.items, colours())


class ViewBar(Pane):
    def __init__(self, document: Document, board: Board) -> None:
        super().__init__()
        self._document = document
        self._board = board
        self._problem: Problem | None = None
        self._colours: list[ColourBy | str] = []
        self._turn = 0  # among the orders that are found
        self.setObjectName("viewbar")
        self.search = QLineEdit(placeholderText="Find an order", clearButtonEnabled=True)
        self.filter = QLineEdit(placeholderText="Filter", clearButtonEnabled=True)
        self.filter.setToolTip("By name, customer, material, family, machine or due date")
        self.state = QComboBox()
        self.state.addItems([each.value for each in Show])
        self.colour = QComboBox()
        self.count = button("", self.show_all, "link")
        self.legend = _Legend()
        self._lay_out()
        self.search.returnPressed.connect(self._find_first)
        self.filter.textChanged.connect(lambda text: document.look(text=text.strip()))
        self.filter.returnPressed.connect(board.lanes.setFocus)
        self.state.activated.connect(lambda at: document.look(show=list(Show)[at]))
        self.colour.activated.connect(lambda at: document.look(colour=self._colours[at]))
        document.changed.connect(self._refresh)
        document.view_changed.connect(self._refresh)
        self._refresh()

    def start_finding(self) -> None:
        self.search.setFocus()
        self.search.selectAll()

    def start_filtering(self) -> None:
        self.filter.setFocus()
        self.filter.selectAll()

    def find_next(self) -> None:
        document = self._document
        text = self.search.text()
        if not (found := found_orders(document.verdict.data, text)):
            document.mention(f"No order has {shown(text)}.")
            return
        order = found[self._turn % len(found)]
        standing = standing_of(document.verdict)
        news = orders_of(document.verdict.data).names[order]
        if standing.is_held[order] or standing.is_unplanned[order]:
            news += f" {'is on hold' if standing.is_held[order] else standing.lack_text(order)}"
        more = f" It is {self._turn % len(found) + 1} of {len(found):,}; F3 finds the next." * (
            len(found) > 1
        )
        self._turn += 1
        self._board.go_to_order(order)
        document.mention(f"{news}.{more}")

    def show_all(self) -> None:
        self._document.look(text="", show=Show.ALL)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._board.lanes.setFocus()
        else:
            super().keyPressEvent(event)

    def _lay_out(self) -> None:
        fields = {"Find": self.search, "Filter": self.filter, "Show": self.state, "Colour": self.colour}
        for name, field in fields.items():
            field.setAccessibleName(name)
            field.setFixedWidth(self.fontMetrics().horizontalAdvance("Lack material") + 42)
        for box in (self.state, self.colour):
            box.setView(QListView())
        parts = (
            self.search,
            self.filter,
            label(" Show", "muted"),
            self.state,
            self.count,
            label(" Colour", "muted"),
        )
        self.setLayout(row(*parts, self.colour, self.legend, spacing=5, margins=(8, 3, 8, 3)))

    def _find_first(self) -> None:
        self._turn = 0
        self.find_next()

    def _refresh(self) -> None:
        document = self._document
        verdict = document.verdict
        if document.plan.problem is not self._problem:
            self._problem = document.plan.problem
            self._take_headings()
        view = document.view
        if self.filter.text().strip() != view.text:
            self.filter.setText(view.text)
        self.state.setCurrentIndex(list(Show).index(view.show))
        self.colour.setCurrentIndex(self._colours.index(view.colour))
        self.legend.show_items(colouring(verdict, view.colour).legend)
        passing = shown_jobs(verdict, view)
        self.count.setVisible(passing is not None)
        if passing is not None:
            orders = orders_of(verdict.data)
            self.count.setText(f"{len(set(orders.of_job[passing].tolist())):,} of {len(orders.names):,}  ×")
            self.count.setToolTip("So many orders pass the filter. Click to show all again.")

    def _take_headings(self) -> None:
        own = headings(self._document.plan, Owner.JOB)
        if (choices := [*ColourBy, *own]) != self._colours:
            self._colours = choices
            self.colour.clear()
            self.colour.addItems([each.value if isinstance(each, ColourBy) else each for each in choices])
        if self._document.view.colour not in choices:
            self._document.look(colour=ColourBy.MATERIAL)
