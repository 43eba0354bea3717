"""How many of one crew are at work over time, against its size."""

import numpy as np
from pyqtgraph.functions import create_qpolygonf, ndarray_from_qpolygonf
from PySide6.QtCore import QEvent, QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QHelpEvent, QPainter, QPaintEvent, QPolygonF
from PySide6.QtWidgets import QToolTip, QWidget

from nrgui.ui.board.drawing import draw_grid, draw_name, draw_now, draw_text, font, hatch, pen
from nrgui.ui.board.stock_curve import crew_curve
from nrgui.ui.board.timeline import GUTTER, Timeline
from nrgui.ui.widgets.basic import tooltip
from nrgui.ui.widgets.theme import colours, faded
from solvers import Verdict
from solvers.checker.crew_load import CrewLoad
from solvers.model.rosters import Roster
from solvers.support.arrays import Floats, Ints
from solvers.support.time_words import TimeWords

_TOP_PADDING = 10
_BOTTOM_PADDING = 9


class CrewPlot(QWidget):
    def __init__(self, timeline: Timeline, parent: QWidget) -> None:
        super().__init__(parent)
        self.roster: Roster | None = None
        self.load: CrewLoad | None = None
        self._proposed: CrewLoad | None = None
        self._timeline = timeline
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        timeline.changed.connect(self.update)

    def show_crew(self, shown: Verdict, crew: int, proposal: Verdict | None) -> None:
        """A drag of other jobs leaves it alone."""
        load = shown.placement.crew_load(crew)
        proposed = proposal.placement.crew_load(crew) if proposal else None
        if load is not self.load or proposed is not self._proposed:
            self.roster = shown.data.rosters[crew]
            self.load = load
            self._proposed = proposed
            self.setAccessibleName(f"Use of the {self.roster.name}")
            self.update()

    def details_at(self, point: QPointF) -> str:
        step = int(self._timeline.step(point.x()))
        if not (self.load and self.roster) or point.x() < GUTTER or step < 0:
            return tooltip(self.roster.name) if self.roster else ""
        row = np.searchsorted(self.load.time, step, "right") - 1
        when = (self._timeline.clock or TimeWords()).at(step)
        return tooltip(
            f"{self.load.needed[row]:,} of {self.load.size[row]:,} at work {when}", title=self.roster.name
        )

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            QToolTip.showText(event.globalPos(), self.details_at(QPointF(event.pos())), self)
            return True
        return super().event(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = colours()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.surface))
            if self.load and self.roster:
                most = max(1, int(self.load.size.max()), int(self.load.needed.max()))
                self._draw_gutter(painter, self.roster.name, most)
                painter.setClipRect(GUTTER, 0, self.width(), self.height() - 1)
                draw_grid(painter, self._timeline, self.height())
                self._draw_curves(painter, self.load, most)
                draw_now(painter, self._timeline, self.height())

    def _draw_gutter(self, painter: QPainter, name: str, most: int) -> None:
        theme = colours()
        draw_name(painter, QRectF(12, self.height() / 2 - 18, GUTTER - 42, 22), name, theme.text)
        painter.setFont(font(0.82))
        draw_text(painter, QRectF(12, self.height() / 2 + 4, GUTTER - 42, 14), "at work", theme.muted)
        for number in (0, most):
            box = QRectF(0, float(self._y(np.array(number), most)) - 7, GUTTER - 6, 14)
            draw_text(painter, box, f"{number:,}", theme.muted, Qt.AlignmentFlag.AlignRight)
        painter.setPen(pen(theme.border))
        painter.drawLine(QLineF(GUTTER - 1, 0, GUTTER - 1, self.height()))
        painter.drawLine(QLineF(0, self.height() - 1, self.width(), self.height() - 1))

    def _draw_curves(self, painter: QPainter, load: CrewLoad, most: int) -> None:
        theme = colours()
        floor = float(self._y(np.array(0), most))

        def curve(of: CrewLoad, numbers: Ints, is_area: bool = False) -> QPolygonF:
            steps, values = crew_curve(of.time, numbers, *self._timeline.view)
            points = np.column_stack((self._timeline.x(steps), self._y(values, most)))
            if is_area:
                points = np.vstack(([points[0, 0], floor], points, [points[-1, 0], floor]))
            polygon: QPolygonF = create_qpolygonf(len(points))
            ndarray_from_qpolygonf(polygon)[:] = points
            return polygon

        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(faded(theme.accent, 0.28))
        painter.drawPolygon(curve(load, load.needed, is_area=True))
        if (load.spare < 0).any():
            painter.setPen(pen(theme.trouble))
            for brush in (faded(theme.trouble, 0.35), hatch(theme.trouble, 0.9)):
                painter.setBrush(brush)
                painter.drawPolygon(curve(load, load.needed * (load.spare < 0), is_area=True))
        painter.setPen(pen(theme.text))
        painter.drawPolyline(curve(load, load.size))
        if self._proposed:
            painter.setPen(pen(theme.proposal, 1, Qt.PenStyle.DashLine))
            painter.drawPolyline(curve(self._proposed, self._proposed.needed))

    def _y(self, numbers: Floats, most: int) -> Floats:
        return _TOP_PADDING + (1 - numbers / most) * (self.height() - _TOP_PADDING - _BOTTOM_PADDING)
