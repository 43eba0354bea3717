"""The Gantt lanes: what they show. `lane_gestures` turns the mouse and keys into edits."""

from collections.abc import Iterable, Sequence

import numpy as np
from PySide6.QtCore import QEvent, QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QAccessible,
    QAccessibleAnnouncementEvent,
    QHelpEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QAbstractScrollArea, QToolTip

from nrgui.core.document.document import Document
from nrgui.core.finding import shown_jobs
from nrgui.core.orders import route_of
from nrgui.core.work_centres import WorkCentre, machine_use, work_centres
from nrgui.ui.board.bars import Bars
from nrgui.ui.board.descriptions import entry_lines, entry_tooltip, machine_tooltip
from nrgui.ui.board.drawing import draw_now
from nrgui.ui.board.job_drag import JobDrag
from nrgui.ui.board.lane_layout import USUAL_HEIGHT, LaneLayout
from nrgui.ui.board.lane_painter import LanePainter
from nrgui.ui.board.lane_picture import LanePicture, Scene
from nrgui.ui.board.route_painter import HANDLE_RADIUS, RoutePainter, link_handle
from nrgui.ui.board.ruler import break_tooltip, date_flags
from nrgui.ui.board.timeline import GUTTER, Timeline
from nrgui.ui.widgets.basic import tooltip
from solvers import Job, Verdict
from solvers.support.arrays import Flags

_MOST_ROUTES = 20  # selected jobs, whose routes are shown


class Lanes(QAbstractScrollArea):
    folds_changed = Signal()
    dates_changed = Signal(object)  # the flags of the job in focus

    def __init__(self, document: Document, timeline: Timeline) -> None:
        super().__init__()
        self.document = document
        self.timeline = timeline
        self.drag: JobDrag | None = None
        self.band: QRectF | None = None
        self.linking: int | None = None  # the entry from which a link is being drawn
        self._folded: set[str] = set()  # work centres, each by the name of its first machine
        self.pointer: QPointF | None = None
        self.highlighted: tuple[Sequence[int], Sequence[int]] = (), ()
        self._proposal: Verdict | None = None
        self._moving_jobs: Flags | None = None
        self._picture = LanePicture()
        self._flagged: Job | None = None
        self.stays_tall = False
        self.setAccessibleName("Machine lanes")
        self.setAccessibleDescription("Alt and an arrow key select a bar. The arrow keys alone move it.")
        self.setFrameShape(QAbstractScrollArea.Shape.NoFrame)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumSize(GUTTER + 160, USUAL_HEIGHT)
        self.viewport().setMouseTracking(True)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        timeline.changed.connect(self.viewport().update)
        document.changed.connect(self._fit_scroll_bar)
        document.shown_changed.connect(self.viewport().update)
        document.selection_changed.connect(self.viewport().update)
        document.view_changed.connect(self.viewport().update)

    @property
    def lane_layout(self) -> LaneLayout:
        names = self.document.plan.problem.machines
        centres = work_centres(self.document.verdict.data)
        return LaneLayout(
            self.timeline,
            len(names),
            self.viewport().height(),
            self.verticalScrollBar().value(),
            self._proposal is not None,
            centres,
            frozenset(centre for centre in centres if names[centre.machines[0]] in self._folded),
            self.stays_tall,
        )

    def fold(self, centres: Iterable[WorkCentre]) -> None:
        """Just these."""
        self._folded = {self.document.plan.problem.machines[centre.machines[0]] for centre in centres}
        self._fit_scroll_bar()
        self.viewport().update()
        self.folds_changed.emit()

    def toggle_tall(self) -> None:
        self.stays_tall = not self.stays_tall
        self.fold(self.lane_layout.folded)

    def link_handle_at(self, point: QPointF) -> int | None:
        """The entry whose handle is there."""
        if (entry := self._entry_with_handle()) is None:
            return None
        handle = link_handle(self.lane_layout.bar_of(self.document.verdict.placement, entry))
        return entry if QLineF(handle, point).length() <= HANDLE_RADIUS else None

    def entry_at(self, point: QPointF | None) -> int | None:
        placement = self.document.verdict.placement
        chosen = self.document.selection.entries
        return None if point is None else self.lane_layout.entry_at(placement, point, chosen=chosen)

    def proposed_job_at(self, point: QPointF) -> str | None:
        placement = self._proposal.placement if self._proposal else None
        entry = None if placement is None else self.lane_layout.entry_at(placement, point, proposed=True)
        return None if placement is None or entry is None else placement.name(entry)

    def show_proposal(self, proposal: Verdict | None, moving_jobs: Flags | None) -> None:
        self._proposal = proposal
        self._moving_jobs = moving_jobs
        self._fit_scroll_bar()
        self.viewport().update()

    def reveal(self, machine: int) -> None:
        lane = self.lane_layout.lane(machine)
        bar = self.verticalScrollBar()
        bar.setValue(bar.value() + int(min(lane.top(), max(0, lane.bottom() - self.viewport().height()))))

    def go_to(self, entry: int) -> None:
        """Also tells a screen reader of it."""
        placement = self.document.verdict.placement
        self.reveal(int(placement.machine[entry]))
        if placement.end[entry] < self.timeline.left or placement.start[entry] > self.timeline.right:
            self.timeline.reveal(placement.start[entry])
        if QAccessible.isActive() and self.hasFocus():
            text = ". ".join(entry_lines(self.document.verdict, entry))
            QAccessible.updateAccessibility(QAccessibleAnnouncementEvent(self, text))

    def paintEvent(self, event: QPaintEvent) -> None:
        layout = self.lane_layout
        shown = self.document.shown
        drag = self.drag
        with QPainter(self.viewport()) as painter:
            self._picture.draw(painter, self._scene(layout))
            painter.setClipRect(layout.beside_names)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            lanes = LanePainter(painter, layout)
            lanes.draw_frozen_edge(shown.data.problem)
            self._draw_links(RoutePainter(painter, layout, shown.placement))
            draw_now(painter, self.timeline, layout.bottom)
            self._draw_dates(lanes, layout)
            if not drag:
                lanes.draw_highlights(self.document.verdict.placement, *self.highlighted)
            if self.band:
                lanes.draw_band(self.band)
            if drag and not drag.changes and self.pointer is not None:
                lanes.draw_banner("Drop on a lane to plan" if drag.is_new else "Drop on the list to unplan")
            if not (len(shown.placement) or drag or self._proposal):
                has_jobs = bool(shown.data.problem.jobs)
                lanes.draw_hint(
                    "Drag jobs here, or click Optimise"
                    if has_jobs
                    else "Import your tables from the File menu, or type or paste below"
                )

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.timeline.resize(self.viewport().width() - GUTTER)
        self._fit_scroll_bar()

    def wheelEvent(self, event: QWheelEvent) -> None:
        if not self.timeline.follow_wheel(event):
            super().wheelEvent(event)

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            QToolTip.showText(event.globalPos(), self.details_at(QPointF(event.pos())), self.viewport())
            return True
        return super().viewportEvent(event)

    def details_at(self, point: QPointF) -> str:
        layout = self.lane_layout
        if centre := layout.fold_at(point):
            use = machine_use(self.document.verdict.placement, centre.machines)
            action = "Click to unfold" if centre in layout.folded else "Click to fold"
            return tooltip(f"{len(centre.machines)} machines, {use:.0%} busy", action, title=centre.name)
        if self.link_handle_at(point) is not None:
            return tooltip("Drag to the job that is to come after this one", "Do so again to remove the link")
        if point.x() < GUTTER and point.y() < layout.bottom:
            return tooltip(self.document.plan.problem.machines[layout.lane_at(point.y())])
        if (entry := self.entry_at(point)) is not None:
            return entry_tooltip(self.document.verdict, entry, proposed=False)
        if self._proposal and (entry := layout.entry_at(self._proposal.placement, point, True)) is not None:
            return entry_tooltip(self._proposal, entry, proposed=True)
        return machine_tooltip(
            self.document.verdict, layout.lane_at(point.y()), self.timeline.step(point.x())
        ) or break_tooltip(self.timeline, point.x())

    def _scene(self, layout: LaneLayout) -> Scene:
        shown = self.document.shown
        selection = self.document.selection
        view = self.document.view
        passing = shown_jobs(self.document.verdict, view)
        proposed = None
        in_hand = self.drag.group if self.drag and self.drag.changes else selection.entries
        if self._proposal:
            jobs = [shown.data.job_index[name] for name in selection.jobs]
            if (entry := self._entry_in_focus()) is not None:
                jobs.append(int(shown.placement.job[entry]))
            twins = np.flatnonzero(np.isin(self._proposal.placement.job, jobs)).tolist()
            proposed = Bars(layout, self._proposal, twins, view, passing, self._moving_jobs)
        own = Bars(layout, shown, in_hand, view, passing)
        settled = self.document.verdict.placement
        loads = tuple(
            round(machine_use(settled, each.machines), 2) if each in layout.folded else 0
            for each in layout.centres
        )
        return Scene(layout, own, proposed, self.drag, selection.machines, loads, self.devicePixelRatioF())

    def _draw_dates(self, lanes: LanePainter, layout: LaneLayout) -> None:
        """Of the bar in focus, or else of the only one that is selected."""
        placement = self.document.shown.placement
        problem = placement.data.problem
        entry = self._entry_in_focus()
        entry = self._entry_with_handle() if entry is None else entry
        job = None if entry is None else problem.jobs[int(placement.job[entry])]
        if job is not self._flagged:
            self._flagged = job
            self.dates_changed.emit(date_flags(job, problem) if job else [])
        if job and entry is not None:
            lanes.draw_dates(job)
            if self.drag:
                lanes.draw_start(layout.bar_of(placement, entry), problem.clock.start(placement.start[entry]))

    def _draw_links(self, routes: RoutePainter) -> None:
        document = self.document
        jobs = (
            frozenset(entry.job for entry in self.drag.group.values())
            if self.drag
            else document.selection.jobs
        )
        if 0 < len(jobs) <= _MOST_ROUTES and not any(self.highlighted):
            routes.draw_route(route_of(document.verdict.data, jobs))
        if self.linking is not None and self.pointer is not None:
            routes.draw_new_link(self.linking, self.pointer, self.entry_at(self.pointer))
        if (entry := self._entry_with_handle()) is not None:
            routes.draw_handle(entry)

    def _entry_with_handle(self) -> int | None:
        entries = self.document.selection.entries
        if len(entries) != 1 or self.drag or self.band:
            return None
        (entry,) = entries
        is_folded = self.document.verdict.placement.machine[entry] in self.lane_layout.folded_machines
        return None if is_folded else entry

    def _entry_in_focus(self) -> int | None:
        """The one that is dragged, or else under the mouse."""
        if self.drag:
            return self.drag.lead if self.drag.changes else None
        return None if self.band else self.entry_at(self.pointer)

    def _fit_scroll_bar(self) -> None:
        layout = self.lane_layout
        bar = self.verticalScrollBar()
        bar.setRange(0, max(0, layout.total_height - layout.view_height))
        bar.setPageStep(layout.view_height)
        bar.setSingleStep(layout.lane_height // 3)
        bar.setEnabled(bar.maximum() > 0)
