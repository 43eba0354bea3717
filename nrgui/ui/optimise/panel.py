"""The planner's value, the proposal's and the bound, side by side."""

from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QLabel, QProgressBar, QSizePolicy, QWidget

from nrgui.core.document.document import Document
from nrgui.core.explanations.standing import standing_of
from nrgui.core.orders import orders_of
from nrgui.core.phrases import goal_text, not_planned_text, signed, worth
from nrgui.ui.optimise import summary
from nrgui.ui.optimise.optimiser import Optimiser, Phase
from nrgui.ui.optimise.proposal import Proposal
from nrgui.ui.widgets.basic import Pane, button, column, label, row
from nrgui.ui.widgets.sentences import MOST_SENTENCES, Sentence, SentenceList
from solvers import Status


class _Figure(QWidget):
    def __init__(self, title: str, role: str) -> None:
        super().__init__()
        self.value = label(role=role)
        self.note = label(role="muted")
        self.value.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.setLayout(column(row(label(title, "heading"), None, self.value), self.note, spacing=0))

    def show_figure(self, value: str, note: str, counts: bool = True, change: str = "") -> None:
        """A value that does not count, as of half a schedule, is greyed so as not to look like a winner."""
        self.value.setEnabled(counts)
        self.value.setText(f"{value} ({change})" if change else value)
        self.note.setText(note)


class ComparisonPanel(Pane):
    cause_wanted = Signal()

    def __init__(
        self, document: Document, optimiser: Optimiser, go_to_job: Callable[[str, str, int], None]
    ) -> None:
        super().__init__()
        self._document = document
        self._optimiser = optimiser
        self._go_to_job = go_to_job
        self._listed: Proposal | None = None
        self._tells_why = False
        self._goal = label(role="muted", wrap=True)
        self.own = _Figure("Your plan", "value")
        self.proposal = _Figure("Proposal", "proposal")
        self.bound = _Figure("Bound", "value")
        self.not_planned = label(role="notice", wrap=True)
        self.status = label(wrap=True)
        self.warning = label(role="error", wrap=True)
        self.notice = label(role="notice", wrap=True)
        self.differences = label(role="heading", wrap=True)
        self.accept = button("Accept", optimiser.accept, "primary")
        self.dismiss = button("Dismiss", optimiser.dismiss)
        self.cause = button("Why is there no schedule?", self.cause_wanted.emit, "link")
        self.moves = SentenceList("What moves")
        self._bar = QProgressBar(textVisible=False)
        figures = (
            self._goal,
            self.own,
            self.proposal,
            self.bound,
            self.not_planned,
            self._bar,
            self.status,
            self.warning,
            self.notice,
            self.cause,
        )
        buttons = row(self.accept, self.dismiss)
        head = column(*figures, buttons, self.differences, spacing=6, margins=(5, 0, 7, 0))
        self.setLayout(column(head, self.moves, spacing=2, margins=(7, 8, 5, 8)))

        self._clock = QTimer(self, interval=100)
        self._clock.timeout.connect(self._show_status)
        optimiser.changed.connect(self._refresh)
        document.changed.connect(self._refresh)
        document.shown_changed.connect(self._show_own)
        self._refresh()

    def _refresh(self) -> None:
        optimiser = self._optimiser
        comparison = self._optimiser.comparison
        proposed = optimiser.overlay
        bound = comparison.bound if comparison else None
        self._goal.setText(goal_text(self._document.plan.problem))
        _show_text(self.not_planned, not_planned_text(self._document.plan.shop.not_planned))
        self._show_own()
        problem = self._document.plan.problem
        self.proposal.setVisible(proposed is not None)
        if proposed:
            self.proposal.show_figure(worth(problem, proposed.objective), summary.standing(proposed, bound))
        self.bound.setVisible(bound is not None)
        if bound is not None:
            is_partial = comparison is not None and comparison.finding.is_partial
            self.bound.show_figure(
                worth(problem, bound),
                "For these jobs, none can do better" if is_partial else "No schedule can do better",
            )

        on_show = comparison if optimiser.is_proposing else None
        staleness = summary.staleness(on_show) if on_show else ""
        is_blocked = bool(on_show and on_show.obstacle)
        _show_text(self.warning, staleness * is_blocked)
        _show_text(self.notice, staleness * (not is_blocked))
        _show_text(self.differences, summary.differences(on_show) if on_show else "")
        self.cause.setVisible(
            bool(on_show and on_show.is_current and on_show.result.status == Status.INFEASIBLE)
        )
        self.accept.setVisible(proposed is not None)
        self.accept.setEnabled(optimiser.can_accept)
        self.dismiss.setVisible(on_show is not None)
        lists_moves = proposed is not None and not optimiser.inquiry  # whose answer needs the room
        # Why there is no schedule can be a long story, so it goes where it can scroll.
        self._tells_why = bool(on_show and not on_show.has_schedule and optimiser.phase == Phase.IDLE)
        if self._tells_why and on_show:
            self._listed = None
            self.moves.show_sentences([Sentence(summary.outcome(on_show), is_plain=True)])
        self.moves.setVisible(lists_moves or self._tells_why)
        growth = (
            QSizePolicy.Policy.Expanding if lists_moves or self._tells_why else QSizePolicy.Policy.Maximum
        )
        self.setSizePolicy(QSizePolicy.Policy.Preferred, growth)
        if optimiser.proposal and optimiser.proposal is not self._listed:
            self._list_moves(optimiser.proposal)
        self._show_status()

    def _show_own(self) -> None:
        shown = self._document.shown
        settled = self._document.verdict
        comparison = self._optimiser.comparison
        # A bound is for the problem as it was solved, not for one with a delivery in mid-air.
        bound = comparison.bound_for(shown) if comparison and shown.data is settled.data else None
        problem = shown.data.problem
        gain = shown.objective - settled.objective
        note = summary.standing(shown, bound) if shown.data.problem.jobs else "No jobs yet"
        standing = standing_of(settled)
        counts = not shown.conflicts and not (standing.is_unplanned & ~standing.waits_for_material).any()
        self.own.show_figure(
            worth(problem, shown.objective), note, counts, signed(problem, gain) * bool(gain)
        )

    def _show_status(self) -> None:
        optimiser = self._optimiser
        phase = self._optimiser.phase
        seconds, limit = optimiser.progress
        self._bar.setVisible(phase != Phase.IDLE)
        self._bar.setRange(0, 1000 if limit else 0)
        self._bar.setValue(min(1000, int(1000 * seconds / limit)) if limit else 0)
        if phase == Phase.IDLE:
            self._clock.stop()
            comparison = optimiser.comparison if optimiser.is_proposing and not self._tells_why else None
            _show_text(self.status, summary.outcome(comparison) if comparison else "")
            return
        if not self._clock.isActive():
            self._clock.start()
        doing = optimiser.running.request.title if optimiser.running else ""
        loading = "Getting the optimiser ready. The first time takes a little while."
        _show_text(
            self.status, loading if phase == Phase.LOADING else f"{doing}: {seconds:.1f} of {limit:g} s"
        )

    def _list_moves(self, proposal: Proposal) -> None:
        self._listed = proposal
        standing = standing_of(proposal.verdict)
        names = orders_of(proposal.verdict.data).names
        waiting = np.flatnonzero(standing.is_unplanned).tolist()
        left_out = [
            Sentence(f"{names[order]} is left out\n{standing.lack_text(order)}", is_plain=True)
            for order in waiting[:MOST_SENTENCES]
        ]
        if len(waiting) > MOST_SENTENCES:
            left_out.append(Sentence(f"and {len(waiting) - MOST_SENTENCES:,} more"))
        sentences = [
            Sentence(
                summary.move_text(move, self._document.plan.problem),
                partial(self._go_to_job, move.job, move.after.machine, move.after.start),
            )
            for move in proposal.moves.earliest(MOST_SENTENCES, proposal.reordered)
        ]
        # Those that were left out before are no news.
        is_news = not np.array_equal(proposal.own.placement.missing, proposal.verdict.placement.missing)
        self.moves.show_sentences(
            [*left_out, *sentences] if is_news else sentences, len(proposal.moves) - len(sentences)
        )


def _show_text(widget: QLabel, text: str) -> None:
    widget.setText(text)
    widget.setVisible(bool(text))
