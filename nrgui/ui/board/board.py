"""Puts the parts of the board together, and keeps the right stretch of time in view."""

from collections.abc import Sequence
from functools import lru_cache

from PySide6.QtCore import QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QMenu, QScrollBar, QSplitter

from nrgui.core.document.document import Document
from nrgui.core.document.selection import Selection
from nrgui.core.orders import orders_of
from nrgui.ui.board import stock_panel
from nrgui.ui.board.bar_list import BarList
from nrgui.ui.board.commands import BoardCommands
from nrgui.ui.board.lane_gestures import LaneGestures
from nrgui.ui.board.lanes import Lanes
from nrgui.ui.board.ruler import Ruler
from nrgui.ui.board.stock_panel import StockPanel
from nrgui.ui.board.timeline import GUTTER, Timeline
from nrgui.ui.board.unplanned import UnplannedList
from nrgui.ui.widgets.basic import Pane, column, label
from solvers import Kind, Verdict, Violation
from solvers.model.data import ProblemData
from solvers.support.arrays import Flags

_MINUTE = 60_000  # milliseconds
_SCROLL_RANGE = 100_000  # a scroll bar counts in 32 bits, and time in pixels may not fit them


class Board(Pane):
    """The window places `side_list`, with the unplanned jobs, beside this."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._proposal: Verdict | None = None
        self._is_split_by_hand = False
        self.job_actions: Sequence[QAction] = ()
        self.commands = BoardCommands(document)
        self.timeline = Timeline(self)
        self.lanes = Lanes(document, self.timeline)
        self.stocks = StockPanel(document, self.timeline, self.commands)
        gestures = LaneGestures(self.lanes, self.commands, self._is_over_side_list)
        self.unplanned = UnplannedList(self.lanes, gestures, self.commands)

        self._heading = label("Unplanned", "heading")
        self._heading.setContentsMargins(12, 8, 4, 0)
        self.side_list = Pane()
        self.side_list.setLayout(column(self._heading, self.unplanned))
        self.side_list.setMinimumWidth(150)
        self._splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=2)
        self._splitter.addWidget(self.lanes)
        self._splitter.addWidget(self.stocks)
        self._scroll_bar = QScrollBar(Qt.Orientation.Horizontal)
        scrolling = column(self._scroll_bar, margins=(GUTTER, 0, 0, 0))
        ruler = Ruler(self.timeline)
        self.setLayout(column(ruler, self._splitter, scrolling, spacing=0))
        self.bar_list = BarList(self.lanes)
        minutes = QTimer(self, interval=_MINUTE)
        minutes.timeout.connect(self.timeline.follow_the_time)
        minutes.timeout.connect(self.bar_list.refresh)  # a screen reader may have started
        minutes.start()

        self.lanes.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.lanes.customContextMenuRequested.connect(self._show_job_menu)
        self.lanes.dates_changed.connect(ruler.show_flags)
        self.lanes.folds_changed.connect(self._share_height)
        self._splitter.splitterMoved.connect(self._keep_split)
        self._scroll_bar.actionTriggered.connect(self._scroll)
        self.timeline.changed.connect(self._update_scroll_bar)
        document.changed.connect(self._take_plan)
        document.opened.connect(self._start_afresh)
        self._take_plan()

    def show_proposal(self, proposal: Verdict | None, moving_jobs: Flags | None) -> None:
        if proposal is self._proposal:
            return
        self._proposal = proposal
        self.lanes.show_proposal(proposal, moving_jobs)
        self.stocks.show_proposal(proposal)
        if not self.lanes.drag:
            self._take_plan()

    def split_run(self) -> None:
        """Where the mouse is, if it is on the selected run."""
        pointer = self.lanes.pointer
        is_on_run = pointer is not None and self.lanes.entry_at(pointer) in self._document.selection.entries
        self.commands.split(self.timeline.step(pointer.x()) if pointer is not None and is_on_run else None)

    def toggle_folds(self) -> None:
        """Folds all the work centres, or else unfolds them."""
        layout = self.lanes.lane_layout
        self.lanes.fold(() if layout.folded else layout.centres)

    def go_to_violation(self, violation: Violation) -> None:
        document = self._document
        if violation.entries:
            document.select(Selection.of_entries(document.plan, violation.entries))
            self.lanes.reveal(
                int(
                    document.verdict.placement.machine[
                        violation.entries[-1 if violation.kind == Kind.PRECEDENCE else 0]
                    ]
                )
            )
        elif violation.material is not None:
            document.select(Selection(materials=frozenset([violation.material])))
        if violation.material is not None:
            self.stocks.reveal(document.verdict.data.material_index[violation.material])
        self.timeline.reveal(violation.time or 0)
        self.lanes.setFocus()

    def go_to_job(self, job: str, machine: str, start: int) -> None:
        self._document.select(Selection.of_jobs(self._document.plan, [job]))
        self.reveal(machine, start)

    def go_to_order(self, order: int) -> None:
        document = self._document
        data = document.verdict.data
        placement = document.verdict.placement
        jobs = orders_of(data).jobs[order]
        document.select(Selection.of_jobs(document.plan, (data.problem.jobs[job].id for job in jobs)))
        self.lanes.setFocus()
        if entries := sorted(document.selection.entries, key=lambda entry: placement.start[entry]):
            start, end = placement.start[entries], placement.end[entries]
            self.timeline.bring_near(start.min(), end.max(), float((end - start).mean()))
            self.lanes.go_to(entries[0])

    def reveal(self, machine: str, start: int) -> None:
        self.lanes.reveal(self._document.verdict.data.machine_index[machine])
        self.timeline.reveal(start)

    def highlight(self, linked: Sequence[int], marked: Sequence[int]) -> None:
        """Entries that wait for each other in turn, and others that have a part in that."""
        self.lanes.highlighted = linked, marked
        self.lanes.viewport().update()

    def go_to_unplanned(self) -> None:
        self.unplanned.selectAll()
        self.unplanned.setFocus()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._share_height()

    def _take_plan(self) -> None:
        unplanned = int((self._document.verdict.placement.missing > 0).sum())
        self._heading.setText(f"Unplanned ({unplanned:,})")
        self.side_list.setVisible(unplanned > 0)
        self.stocks.setVisible(self._plot_count() > 0)
        timeline = self.timeline
        clock = self._document.plan.clock
        has_other_clock = clock != timeline.clock
        timeline.clock = clock
        timeline.follow_the_time()
        timeline.extent = self._extent()
        if has_other_clock or (timeline.is_fitted and timeline.extent > timeline.right):
            timeline.fit()
        self._update_scroll_bar()
        self._share_height()

    def _start_afresh(self) -> None:
        self._proposal = None
        self._is_split_by_hand = False
        self.lanes.show_proposal(None, None)
        self.lanes.fold(())
        self.lanes.verticalScrollBar().setValue(0)
        self._take_plan()
        self.timeline.fit()

    def _extent(self) -> int:
        """Far enough for both schedules, every date, and the work that is still to be placed."""
        placement = self._document.verdict.placement
        data = self._document.verdict.data
        ends = [10, data.problem.frozen_until, _last_supply_date(data), placement.end.max(initial=0)]
        if self._proposal:
            ends.append(self._proposal.placement.end.max(initial=0))
        if placement.missing.any():
            ends += [(data.release + data.duration).max(), data.due.max()]
            ends.append(data.duration @ data.count // len(data.machine_index))
        return int(max(ends))

    def _share_height(self) -> None:
        """The lanes leave room for up to three plots, and for just one if they nearly all fit so."""
        if not self._is_split_by_hand:
            total = self._splitter.height()
            layout = self.lanes.lane_layout
            spare = (total - 4 - layout.least_height) // stock_panel.LEAST_HEIGHT
            most = 3 if layout.wanted_height < total else 1 if spare in (0, 1) else 2
            for_stocks = min(total // 2, min(self._plot_count(), most) * stock_panel.LEAST_HEIGHT + 2)
            for_lanes = min(layout.wanted_height, total - for_stocks)
            self._splitter.setSizes([for_lanes, total - for_lanes - self._splitter.handleWidth()])

    def _plot_count(self) -> int:
        problem = self._document.plan.problem
        return len(problem.crews) + len(problem.materials)

    def _keep_split(self) -> None:
        self._is_split_by_hand = True

    def _scrolled_steps(self) -> float:
        return max(self.timeline.extent, self.timeline.right)

    def _update_scroll_bar(self) -> None:
        bar = self._scroll_bar
        per_step = _SCROLL_RANGE / self._scrolled_steps()
        if not bar.isSliderDown():
            page = max(1, round(self.timeline.span * per_step))
            bar.setRange(0, max(0, _SCROLL_RANGE - page))
            bar.setPageStep(page)
            bar.setSingleStep(max(1, page // 10))
            bar.setValue(round(self.timeline.left * per_step))
            bar.setEnabled(bar.maximum() > 0)

    def _scroll(self) -> None:
        bar = self._scroll_bar
        timeline = self.timeline
        left = (
            bar.sliderPosition() / bar.pageStep() * timeline.span if bar.sliderPosition() else -timeline.span
        )
        timeline.pan((left - timeline.left) * timeline.scale)

    def _show_job_menu(self, point: QPoint) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for action in self.job_actions:
            menu.addAction(action)
        # The mouse leaves the lanes for the menu, but a split belongs where it was.
        menu.aboutToHide.connect(lambda: setattr(self.lanes, "pointer", QPointF(point)))
        menu.popup(self.lanes.viewport().mapToGlobal(point))

    def _is_over_side_list(self, point: QPoint) -> bool:
        return self.side_list.isVisible() and self.side_list.rect().contains(
            self.side_list.mapFromGlobal(point)
        )


@lru_cache(maxsize=1)
def _last_supply_date(data: ProblemData) -> int:
    supplies = (supply for material in data.problem.materials for supply in material.supplies)
    return max((supply.expires or supply.time for supply in supplies), default=0)
