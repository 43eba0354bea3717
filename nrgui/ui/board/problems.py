"""The schedule's problems, one sentence each. A click goes to the place on the board."""

from functools import partial

from PySide6.QtCore import QEvent, Signal
from PySide6.QtWidgets import QSizePolicy

from nrgui.core.document.document import Document
from nrgui.core.explanations.standing import standing_of
from nrgui.core.orders import orders_of
from nrgui.ui.board.board import Board
from nrgui.ui.widgets.basic import Pane, button, column, label, row
from nrgui.ui.widgets.icons import icon
from nrgui.ui.widgets.sentences import MOST_SENTENCES, Sentence, SentenceList
from nrgui.ui.widgets.theme import colours
from solvers.support.wording import counted

_BRIEF = 84  # pixels for a sentence
_UNLIMITED = 10_000


class ProblemsPanel(Pane):
    repair_wanted = Signal()

    def __init__(self, document: Document, board: Board) -> None:
        super().__init__()
        self._document = document
        self._board = board
        self._room = 0  # for so many sentences
        self.heading = label(role="heading")
        self.list = SentenceList("Problems")
        self.heading.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self.heading.setContentsMargins(6, 0, 0, 0)
        self.repair = button("Repair", self.repair_wanted.emit, "link")
        keeps_its_room = self.repair.sizePolicy()
        keeps_its_room.setRetainSizeWhenHidden(True)
        self.repair.setSizePolicy(keeps_its_room)
        self.repair.setToolTip("Offers three ways to make the schedule keep every rule")
        self.setLayout(column(row(self.heading, None, self.repair), self.list, margins=(6, 8, 4, 4)))
        document.shown_changed.connect(self._refresh)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.StyleChange:
            self._refresh()

    def _refresh(self) -> None:
        verdict = self._document.shown
        theme = colours()
        conflicts = verdict.conflicts
        # An order that lacks material has no place to go to, and is in the list of orders.
        is_waiting = standing_of(self._document.verdict).waits_for_material[orders_of(verdict.data).of_job]
        unplanned = int(((verdict.placement.missing > 0) & ~is_waiting).sum())
        warning = icon("warning", theme.trouble)
        sentences = [
            Sentence(violation.message, partial(self._board.go_to_violation, violation), warning)
            for violation in conflicts[:MOST_SENTENCES]
        ]
        if unplanned:
            text = f"{counted(unplanned, 'job')} {'is' if unplanned == 1 else 'are'} still to be planned"
            sentences.insert(0, Sentence(text, self._board.go_to_unplanned, icon("waiting", theme.late)))
        rule = "planned rule" if self._document.plan.shop.not_planned else "rule"
        count = len(conflicts) + (unplanned > 0)
        self.heading.setText(f"Problems ({count:,})" if count else f"No {rule} is broken")
        self.heading.setEnabled(count > 0)
        self.repair.setVisible(bool(count and len(verdict.placement)))
        is_dragging = verdict is not self._document.verdict
        self._make_room(max(count, self._room) if is_dragging else count)
        self.list.show_sentences(sentences, len(conflicts) - MOST_SENTENCES)

    def _make_room(self, count: int) -> None:
        """With little to tell, it leaves the room to the other lists. They must not jump about in a drag."""
        self._room = count
        self.list.setVisible(count > 0)
        self.list.setMaximumHeight(_BRIEF * count if count <= 2 else _UNLIMITED)
        growth = QSizePolicy.Policy.Expanding if count > 2 else QSizePolicy.Policy.Maximum
        self.setSizePolicy(QSizePolicy.Policy.Preferred, growth)
