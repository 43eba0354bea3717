"""The ways to repair, side by side, and what more moves would gain. A click shows one on the board."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QPushButton, QSizePolicy

from nrgui.core.document.document import Document
from nrgui.core.explanations.questions import Topic
from nrgui.core.explanations.standing import standing_of
from nrgui.core.phrases import worth
from nrgui.ui.optimise import summary
from nrgui.ui.optimise.optimiser import Optimiser, Trial
from nrgui.ui.optimise.proposal import Proposal
from nrgui.ui.optimise.trade_off import Point, TradeOffPlot
from nrgui.ui.widgets.basic import Pane, column, label, row, tooltip
from solvers.advice.repair.resequencing_report import ResequencingReport
from solvers.support.wording import counted

_MOST_OFFERS = 3
_TURNS: dict[int, int] = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}


class _Card(QPushButton):
    def __init__(self) -> None:
        super().__init__()
        self.setCheckable(True)
        self.setProperty("role", "card")
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Expanding)
        self.title = label(role="heading")
        self.value = label(role="proposal")
        self.story = label(role="muted", wrap=True)
        self.story.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.story.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        layout = column(self.title, self.value, self.story, spacing=1, margins=(10, 8, 8, 4))
        layout.setStretch(2, 1)
        self.setLayout(layout)
        self.proposal: Proposal | None = None

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _TURNS:
            event.ignore()  # it is for the panel
        else:
            super().keyPressEvent(event)

    def tell(self, title: str, value: str, story: str) -> None:
        self.title.setText(title)
        self.value.setText(value)
        self.value.setVisible(bool(value))
        self.story.setText(story)
        self.setAccessibleName(f"{title}: {value}. {story}")


class OfferPanel(Pane):
    def __init__(self, document: Document, optimiser: Optimiser) -> None:
        super().__init__()
        self._document = document
        self._optimiser = optimiser
        self.cards = [_Card() for _ in range(_MOST_OFFERS)]
        self.plot = TradeOffPlot()
        layout = row(*self.cards, self.plot, spacing=8, margins=(8, 8, 8, 8))
        for rank, card in enumerate(self.cards):
            card.clicked.connect(partial(self.choose, rank))
            layout.setStretch(rank, 4)
        layout.setStretch(_MOST_OFFERS, 5)
        self.setLayout(layout)
        optimiser.changed.connect(self._refresh)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        focused = [rank for rank, card in enumerate(self.cards) if card.hasFocus()]
        if focused and event.key() in _TURNS:
            self.choose(focused[0] + _TURNS[event.key()])
        else:
            super().keyPressEvent(event)

    def choose(self, rank: int) -> None:
        if 0 <= rank < len(offers := self._optimiser.offers):
            self.cards[rank].setFocus()
            self._optimiser.show(offers[rank])

    def _refresh(self) -> None:
        offers = self._optimiser.offers
        for rank, card in enumerate(self.cards):
            card.setVisible(rank < len(offers))
            if rank < len(offers):
                self._show_offer(card, offers[rank])
            else:
                card.proposal = None
        self.plot.show_points(self._document.plan.problem, self._points())

    def _show_offer(self, card: _Card, trial: Trial) -> None:
        own = self._document.verdict
        finding = trial.finding
        known = card.proposal
        if not (finding and known and known.finding.table is finding.table and known.own is own):
            card.proposal = Proposal.of(finding, trial.request.plan.problem, own) if finding else None
        card.setChecked(trial is self._optimiser.on_show)
        card.setToolTip(tooltip(finding.result.message) if finding and finding.result.message else "")
        is_running = trial is self._optimiser.running
        title = _title(trial) + "…" * is_running
        if proposal := card.proposal:
            late = int(standing_of(proposal.verdict).is_late.sum())
            story = [f"{counted(late, 'order')} late"] if own.data.has_due.any() else []
            story += summary.changes(proposal) or ["Nothing moves"]
            card.tell(title, worth(own.data.problem, proposal.verdict.objective), "\n".join(story))
        elif finding and not is_running:
            card.tell(title, "", finding.result.message)
        else:
            card.tell(
                title, "", "Searching" if is_running else "Next" if self._optimiser.running else "Not run"
            )

    def _points(self) -> list[Point]:
        """Each gains on all those with fewer moves. An offer that plans less than another has none."""
        offers = [
            (trial.finding, card.proposal)
            for trial, card in zip(self._optimiser.offers, self.cards, strict=False)
        ]
        most = max((finding.planned_units for finding, _ in offers if finding), default=0)
        points: list[Point] = []
        for finding, proposal in offers:
            if finding and proposal and finding.planned_units == most:
                points.append((len(proposal.reordered), proposal.verdict.objective))
                if isinstance(finding.advice, ResequencingReport):
                    points += finding.advice.trade_off
        gaining: list[Point] = []
        for point in sorted(points):
            if not gaining or point[1] < gaining[-1][1]:
                gaining.append(point)
        return gaining


def _title(trial: Trial) -> str:
    question = trial.request.question
    if question and question.topic == Topic.FEW_MOVES:
        return f"Up to {counted(question.moves, 'move')}"
    return "The best found" if question and question.topic == Topic.OPTIMISE else trial.request.title
