"""The list of jobs that still have units to place. They are dragged from here onto the lanes."""

import re
from functools import lru_cache
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractListModel, QModelIndex, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter
from PySide6.QtWidgets import QListView, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from nrgui.core.document.document import Document
from nrgui.core.document.selection import Selection
from nrgui.core.explanations.standing import standing_of
from nrgui.core.finding import shown_jobs
from nrgui.ui.board.commands import BoardCommands
from nrgui.ui.board.descriptions import flows, job_dates, job_details, run_name
from nrgui.ui.board.drawing import draw_text, font, pen
from nrgui.ui.board.job_drag import JobDrag
from nrgui.ui.board.lane_gestures import DRAG_THRESHOLD, LaneGestures
from nrgui.ui.board.lanes import Lanes
from nrgui.ui.widgets.basic import tooltip
from nrgui.ui.widgets.item_views import ROOT, Index, RowSelection
from nrgui.ui.widgets.theme import colours
from solvers import Job
from solvers.methods.priorities import after_predecessors
from solvers.model.data import ProblemData
from solvers.support.arrays import FOREVER, Ints

_DETAILS = Qt.ItemDataRole.UserRole
_FLOWS = Qt.ItemDataRole.UserRole + 1
_DATES = {"due": "due", "release": "from"}
_DAY_AND_TIME = re.compile(r"[A-Z]\w\w (?=\d+ [A-Z])| \d{4}\b| \d\d:\d\d")  # for which a card has no room


@lru_cache(maxsize=1)
def _most_urgent_first(data: ProblemData) -> Ints:
    """An order's operations stay together, in the order of their route."""
    due = np.where(data.has_due, data.due, FOREVER)
    last = np.arange(len(due))
    for predecessor, successor, _ in reversed(data.links.in_order):
        if due[successor] <= due[predecessor]:
            due[predecessor] = due[successor]
            last[predecessor] = last[successor]
    return after_predecessors(data, np.lexsort((last, data.release[last], due)))


class _Model(QAbstractListModel):
    def __init__(self, document: Document, parent: QListView) -> None:
        super().__init__(parent)
        self._document = document
        self.jobs: list[int] = []

    def refresh(self) -> None:
        verdict = self._document.verdict
        jobs = []
        if verdict.placement.missing.any():
            order = _most_urgent_first(verdict.data)
            passing = shown_jobs(verdict, self._document.view)
            is_listed = (verdict.placement.missing > 0) & (True if passing is None else passing)
            jobs = order[is_listed[order]].tolist()
        if jobs != self.jobs:
            self.beginResetModel()
            self.jobs = jobs
            self.endResetModel()

    def job(self, row: int) -> Job:
        return self._document.plan.problem.jobs[self.jobs[row]]

    def rowCount(self, parent: Index = ROOT) -> int:
        return len(self.jobs)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == Qt.ItemDataRole.DisplayRole:
            return run_name(
                self.job(index.row()), self._document.verdict.placement.missing[self.jobs[index.row()]]
            )
        if role == _DETAILS:
            return self._details(self.jobs[index.row()])
        if role == _FLOWS:
            return (
                flows(self.job(index.row()), False) if len(self._document.plan.problem.materials) == 1 else ""
            )
        if role == Qt.ItemDataRole.ToolTipRole:
            job = self.job(index.row())
            return tooltip(
                *job_details(job, self._document.verdict.data),
                "Drag it onto a lane, or double-click it"
                + (" to plan it with its predecessors" if job.after else ""),
                title=job.id,
            )
        return None

    def _details(self, job: int) -> list[str]:
        """Ways to fill the card's second line, the fullest first."""
        verdict = self._document.verdict
        dates = job_dates(verdict.data.problem.jobs[job], verdict.data.problem)
        date = next((f"{word} {dates[name]}" for name, word in _DATES.items() if name in dates), "")
        date = _DAY_AND_TIME.sub("", date) if self._document.plan.clock else date
        parts = ["lacks material", date] if job in standing_of(verdict).lacks else [date, dates["duration"]]
        parts = list(filter(None, parts))
        return [" · ".join(parts), parts[0]]


class _Card(QStyledItemDelegate):
    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(60, 2 * option.fontMetrics.height() + 12)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        theme = colours()
        is_chosen = bool(option.state & QStyle.StateFlag.State_Selected)
        card = QRectF(option.rect).adjusted(8.5, 2.5, -4.5, -2.5)
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(pen(theme.text, 1.5) if is_chosen else pen(theme.border))
        painter.setBrush(QColor(theme.chosen if is_chosen else theme.window))
        painter.drawRoundedRect(card, 5, 5)
        line = QRectF(card.left() + 8, card.top() + 3, card.width() - 12, card.height() / 2 - 3)
        painter.setFont(font(bold=True))
        draw_text(painter, line, index.data(), theme.text)
        spare = line.width() - painter.fontMetrics().horizontalAdvance(index.data()) - 8
        painter.setFont(font(0.86))
        if painter.fontMetrics().horizontalAdvance(index.data(_FLOWS)) <= spare:
            draw_text(painter, line, index.data(_FLOWS), theme.muted, Qt.AlignmentFlag.AlignRight)
        details = index.data(_DETAILS)
        fitting = (each for each in details if painter.fontMetrics().horizontalAdvance(each) <= line.width())
        draw_text(painter, line.translated(0, line.height()), next(fitting, details[-1]), theme.muted)
        painter.restore()


class UnplannedList(QListView):
    """Follows the mouse itself, not through Qt's drag and drop, so that the lanes show the real bar."""

    def __init__(self, lanes: Lanes, gestures: LaneGestures, commands: BoardCommands) -> None:
        super().__init__()
        self._document = lanes.document
        self._lanes = lanes
        self._gestures = gestures
        self._commands = commands
        self._model = _Model(self._document, self)
        self._pressed_at: QPointF | None = None
        self._is_dragging = False
        self.setAccessibleName("Unplanned jobs")
        self.setModel(self._model)
        self.setItemDelegate(_Card(self))
        self.setUniformItemSizes(True)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.setSelectionMode(QListView.SelectionMode.ExtendedSelection)
        self.setVerticalScrollMode(QListView.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._rows = RowSelection(self, self._select_in_document)
        self.doubleClicked.connect(self._place)
        self._document.changed.connect(self._refresh)
        self._document.view_changed.connect(self._refresh)
        self._document.selection_changed.connect(self._show_selection)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        is_on_job = (
            event.button() == Qt.MouseButton.LeftButton and self.indexAt(event.position().toPoint()).isValid()
        )
        self._pressed_at = event.position() if is_on_job else None

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed_at is None:
            return
        if (
            not self._is_dragging
            and (event.position() - self._pressed_at).manhattanLength() >= DRAG_THRESHOLD
        ):
            if not (rows := self._rows.selected()):
                return
            self._is_dragging = True
            self.viewport().setCursor(Qt.CursorShape.ClosedHandCursor)
            self._gestures.begin(
                JobDrag.of_unplanned(self._document, [self._model.jobs[row] for row in rows])
            )
        if self._lanes.drag:
            self._gestures.move(
                self._lanes.viewport().mapFromGlobal(event.globalPosition()), event.modifiers()
            )

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        was_dragging = self._is_dragging
        self._is_dragging = False
        self._pressed_at = None
        self.viewport().unsetCursor()
        if not was_dragging:
            super().mouseReleaseEvent(event)
        elif event.button() == Qt.MouseButton.LeftButton:
            self._gestures.drop()
        else:
            self._gestures.cancel()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.currentIndex().isValid():
            self._place(self.currentIndex())
        else:
            super().keyPressEvent(event)

    def _place(self, index: QModelIndex) -> None:
        row = index.row()
        self._commands.place(self._model.jobs[row])
        self._rows.make_current(min(row, len(self._model.jobs) - 1))
        if entries := self._document.selection.entries:
            self._lanes.timeline.reveal(self._document.plan.schedule[min(entries)].start)

    def _refresh(self) -> None:
        with self._rows.undisturbed():
            self._model.refresh()
        self.viewport().update()

    def _select_in_document(self, rows: list[int]) -> None:
        self._document.select(
            Selection.of_jobs(self._document.plan, (self._model.job(row).id for row in rows))
        )

    def _show_selection(self) -> None:
        chosen = self._document.selection.jobs
        self._rows.show([row for row in range(len(self._model.jobs)) if self._model.job(row).id in chosen])
