"""The schedule's problems, one sentence each. A click goes to the place on the board."""

from functools import partial

from PySide6.QtCore import QEvent, Signal
from PySide6.QtWidgets import QSizePolicy

from nrgui.core.document.document import Document
from nrgui.ui.board.board import Board
from nrgui.ui.widgets.basic import Pane, button, column, label, row
from nrgui.ui.widgets.icons import icon
from nrgui.ui.widgets.sentences import MOST_SENTENCES, Sentence, SentenceList
from nrgui.ui.widgets.theme import colours
from solvers.support.wording import counted


class ProblemsPanel(Pane):
    repair_wanted = Signal()

    def __init__(self, document: Document, board: Board) -> None:
        super().__init__()
        self._document = document
        self._board = board
        self.heading = label(role="heading")
        self.list = SentenceList("Problems")
        self.heading.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self.heading.setContentsMargins(6, 0, 0, 0)
        self.repair = button("Repair", self.repair_wanted.emit, "link")
        self.repair.setToolTip("Make the schedule keep every rule, moving as few jobs as possible")
        self.setLayout(column(row(self.heading, None, self.repair), self.list, margins=(6, 8, 4, 4)))
        document.shown_changed.connect(self._refresh)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.StyleChange:
            self._refresh()

    def _refresh(self) -> None:
        verdict = self._document.shown
        theme = colours()
        conflicts = verdict.conflicts
        unplanned = int((verdict.placement.missing > 0).sum())
        warning = icon("warning", theme.trouble)
        sentences = [
            Sentence(violation.message, partial(self._board.go_to_violation, violation), warning)
            for violation in conflicts[:MOST_SENTENCES]
        ]
        if unplanned:
            text = f"{counted(unplanned, 'job')} {'is' if unplanned == 1 else 'are'} still to be planned"
            sentences.insert(0, Sentence(text, self._board.go_to_unplanned, icon("waiting", theme.late)))
        count = len(conflicts) + (unplanned > 0)
        self.heading.setText(f"Problems ({count:,})" if count else "Problems")
        self.repair.setEnabled(bool(count and len(verdict.placement)))
        # With little to tell, it leaves the room to the proposal's list of moves.
        growth = QSizePolicy.Policy.Expanding if len(conflicts) > 2 else QSizePolicy.Policy.Preferred
        self.list.setSizePolicy(QSizePolicy.Policy.Expanding, growth)
        all_well = [Sentence("None", icon=icon("good", theme.good))]
        self.list.show_sentences(sentences or all_well, len(conflicts) - MOST_SENTENCES)
