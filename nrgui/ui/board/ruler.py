"""The time axis above the lanes. Dragging it pans."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QHelpEvent, QMouseEvent, QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import QToolTip, QWidget

from nrgui.ui.board.descriptions import job_dates
from nrgui.ui.board.drawing import draw_text, font, tag_box
from nrgui.ui.board.timeline import GUTTER, Timeline
from nrgui.ui.widgets.axis import draw_axis
from nrgui.ui.widgets.basic import tooltip
from nrgui.ui.widgets.theme import colours
from solvers import Job, Problem

_REACH = 6  # pixels beside a seam that still count as on it


class Flag(NamedTuple):
    step: float
    text: str
    colour: str


def date_flags(job: Job, problem: Problem) -> list[Flag]:
    dates = job_dates(job, problem)
    marks = (("release", job.release, colours().accent), ("due", job.due or 0, colours().late))
    return [Flag(step, f"{word} {dates[word]}", colour) for word, step, colour in marks if word in dates]


def break_tooltip(timeline: Timeline, x: float) -> str:
    near = [each for each in timeline.axis().breaks if abs(timeline.x(each.step) - x) <= _REACH]
    if not near or not (clock := timeline.clock):
        return ""
    return tooltip(f"From {clock.text(near[0].closes)} to {clock.text(near[0].opens)}", title="Closed")


class Ruler(QWidget):
    def __init__(self, timeline: Timeline) -> None:
        super().__init__()
        self._timeline = timeline
        self._held_at = 0.0
        self._flags: Sequence[Flag] = ()
        self.setCursor(Qt.CursorShape.OpenHandCursor)
        timeline.changed.connect(self._follow)
        self._follow()

    def show_flags(self, flags: Sequence[Flag]) -> None:
        self._flags = flags
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = colours()
        bottom = self.height() - 1
        timeline = self._timeline
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.surface))
            painter.setPen(QColor(theme.border))
            painter.drawLine(0, bottom, self.width(), bottom)
            painter.drawLine(GUTTER - 1, 0, GUTTER - 1, bottom)
            painter.setPen(QColor(theme.muted))
            clock = timeline.clock
            legend = "Step" if not clock else "Working time" if clock.week or clock.closed else "Time"
            painter.drawText(QRectF(12, 0, GUTTER, bottom), Qt.AlignmentFlag.AlignVCenter, legend)
            box = QRectF(GUTTER, 0, self.width() - GUTTER, bottom)
            draw_axis(painter, box, timeline.axis(), timeline.near_x, theme)
            self._draw_flags(painter)

    def _draw_flags(self, painter: QPainter) -> None:
        """One that lies outside the view keeps its label at the edge."""
        timeline = self._timeline
        flags = list(self._flags)
        if timeline.now is not None and timeline.left <= timeline.now <= timeline.right:
            flags.insert(0, Flag(timeline.now, "now", colours().text))
        painter.setFont(font(0.82, bold=True))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        taken = QRectF()
        for step, text, colour in flags:
            box = tag_box(painter, 0, 0, text)
            box.setHeight(self.fontMetrics().height() + 6)  # or half of each label beneath would show
            box.moveCenter(QPointF(timeline.near_x(step), self.height() - box.height() / 2 - 1))
            box.moveLeft(min(max(box.left(), GUTTER), self.width() - box.width()))
            if box.intersects(taken):
                box.moveLeft(taken.right() + 1)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(colour))
            painter.drawRoundedRect(taken := box, 3, 3)
            draw_text(painter, box, text, colours().surface, Qt.AlignmentFlag.AlignHCenter)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            QToolTip.showText(event.globalPos(), break_tooltip(self._timeline, event.pos().x()), self)
            return True
        return super().event(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._held_at = event.position().x()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._timeline.pan(self._held_at - event.position().x())
        self._held_at = event.position().x()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._timeline.follow_wheel(event)

    def _follow(self) -> None:
        line = self.fontMetrics().height()
        self.setFixedHeight(2 * line + 12 if self._timeline.clock else line + 14)
        self.update()
