"""How the orders stand: a headline, and the list of those that wait, are late or are on hold."""

from functools import partial

import numpy as np
from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSizePolicy

from nrgui.core.document.document import Document
from nrgui.core.expansion.routes import PRODUCT, QUANTITY
from nrgui.core.explanations.buying import purchase_list
from nrgui.core.explanations.late_cause import late_cause
from nrgui.core.explanations.standing import standing_of
from nrgui.core.finding import shown_jobs
from nrgui.core.loads import bottleneck
from nrgui.core.orders import caption, orders_of, own_columns
from nrgui.ui.board.board import Board
from nrgui.ui.widgets.basic import Pane, button, column, label, menu_text, row
from nrgui.ui.widgets.sentences import Sentence, SentenceList
from solvers.support.wording import counted

_AT_FIRST = 15  # orders of each kind; finding a cause takes a few milliseconds
_PAUSE = 150  # milliseconds from an edit to the work that it causes here, so that a drop is not held up


class Headline(Pane):
    table_wanted = Signal(str)  # its title

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.late = label(role="headline", wrap=True)
        self.others = label(wrap=True)
        self.to_buy = button("", partial(self.table_wanted.emit, "To buy"), "link")
        self.bottleneck = button("", partial(self.table_wanted.emit, "Load"), "link")
        self.bottleneck.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        counts = column(self.late, self.others, spacing=2, margins=(5, 0, 0, 0))
        self.setLayout(
            column(counts, row(self.to_buy, None), self.bottleneck, spacing=0, margins=(7, 8, 8, 4))
        )
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE)
        self._pause.timeout.connect(self._show_the_rest)
        document.changed.connect(self._refresh)
        self._refresh()
        self._show_the_rest()

    def _refresh(self) -> None:
        standing = standing_of(self._document.verdict)
        self.late.setText(standing.headline())
        self.others.setText(", ".join(standing.other_counts()))
        self.others.setVisible(bool(self.others.text()))
        self._pause.start()

    def _show_the_rest(self) -> None:
        verdict = self._document.verdict
        lines = purchase_list(verdict)
        overdue = sum(line.is_overdue(self._document.now) for line in lines)
        self.to_buy.setText(
            f"{counted(len(lines), 'material')} to buy" + f", {overdue:,} overdue" * bool(overdue)
        )
        self.to_buy.setVisible(bool(lines))
        busiest = bottleneck(verdict.placement)
        self.bottleneck.setVisible(busiest is not None)
        if busiest:
            self.bottleneck.setText(menu_text(f"Bottleneck: {busiest[0].name[:18]}, {busiest[1]:.0%} busy"))


class OrderList(Pane):
    def __init__(self, document: Document, board: Board) -> None:
        super().__init__()
        self._document = document
        self._board = board
        self._most = _AT_FIRST
        self.list = SentenceList("Orders that wait, are late or are on hold")
        self.setLayout(column(self.list, margins=(6, 0, 4, 4)))
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE)
        self._pause.timeout.connect(self._refresh)
        document.changed.connect(self._pause.start)
        document.view_changed.connect(self._pause.start)
        document.opened.connect(self._start_afresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        document = self._document
        if document.shown is not document.verdict:  # not during a drag
            self._pause.start()
        elif self.isVisible():
            self.list.show_sentences(self._sentences())

    def _sentences(self) -> list[Sentence]:
        verdict = self._document.verdict
        standing = standing_of(verdict)
        orders = orders_of(verdict.data)
        passing = shown_jobs(verdict, self._document.view)
        is_shown = (
            np.ones_like(standing.is_late)
            if passing is None
            else standing.orders_with(np.flatnonzero(passing))
        )
        late = [each for each in standing.late_orders if is_shown[orders.of_job[each.job]]]
        waiting, held = (
            np.flatnonzero(flags & is_shown).tolist()
            for flags in (standing.waits_for_material, standing.is_held)
        )

        def sentence(order: int, state: str, why: str) -> Sentence:
            job = orders.jobs[order][-1]
            own = own_columns(verdict.data, job)
            made = caption(verdict.data, job, "")
            others = (text for heading, text in own.items() if not made or heading not in (PRODUCT, QUANTITY))
            who = own.get(self._document.view.label) or next(others, "")
            head = " · ".join(filter(None, [orders.names[order], made[:30], who[:30], state]))
            return Sentence(f"{head}\n{why}" if why else head, partial(self._go_to, orders.names[order]))

        unit = "" if self._document.plan.clock else " late"
        groups = {
            ("Late, worst first", len(late)): (
                sentence(
                    int(orders.of_job[each.job]), each.lateness.text + unit, late_cause(verdict, each.job)
                )
                for each in late[: self._most]
            ),
            ("Waiting for material", len(waiting)): (
                sentence(order, "", standing.lack_text(order)) for order in waiting[: self._most]
            ),
            ("On hold", len(held)): (sentence(order, "", "") for order in held[: self._most]),
        }
        sentences = []
        for (title, count), rows in groups.items():
            if count:
                sentences += [Sentence(f"{title} ({count:,})", is_heading=True), *rows]
            if count > self._most:
                sentences.append(Sentence(f"Show more of the {count:,}…", self._show_more))
        return sentences

    def _show_more(self) -> None:
        self._most *= 4
        self._refresh()

    def _start_afresh(self) -> None:
        self._most = _AT_FIRST

    def _go_to(self, name: str) -> None:
        """By name, since the list may be a moment behind the plan."""
        names = orders_of(self._document.verdict.data).names
        if name in names:
            self._board.go_to_order(names.index(name))
