"""Draws the route of the selected order across the lanes, and the link that is being made."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath

from nrgui.ui.board.drawing import pen
from nrgui.ui.board.lane_layout import LaneLayout
from nrgui.ui.widgets.theme import colours, faded
from solvers.checker.placement import Placement
from solvers.model import timing
from solvers.support.arrays import NONE, Ints

HANDLE_RADIUS = 5

_MOST_SHOWN = 150  # entries, and arrows
_BEND = 22  # pixels for which an arrow runs level at its ends


def link_handle(bar: QRectF) -> QPointF:
    """From which a link is drawn. It sits on the corner, clear of the next bar."""
    return bar.bottomRight() - QPointF(1, 0)


class RoutePainter:
    def __init__(self, painter: QPainter, layout: LaneLayout, placement: Placement) -> None:
        self._painter = painter
        self._layout = layout
        self._placement = placement
        self._theme = colours()

    def draw_route(self, jobs: Ints) -> None:
        placement = self._placement
        links = placement.data.links
        rows = np.union1d(links.into(jobs)[1], links.out_of(jobs)[1])
        _, entries = placement.of_jobs(jobs)
        if (len(jobs) < 2 and not len(rows)) or max(len(entries), len(rows)) > _MOST_SHOWN:
            return
        self._painter.setPen(pen(self._theme.accent, 2))
        self._painter.setBrush(faded(self._theme.accent, 0.16))
        for entry in entries.tolist():
            self._painter.drawRoundedRect(
                self._layout.bar_of(placement, entry).adjusted(-0.5, -1, 0.5, 1), 4, 4
            )
        last = placement.last_of(links.predecessor[rows])
        first = placement.first_of(links.successor[rows])
        for before, after, wait in np.column_stack((last, first, links.wait[rows])).tolist():
            if NONE not in (before, after):
                is_kept = (
                    timing.after_wait(placement.data, placement.end[before], wait) <= placement.start[after]
                )
                source, target = (self._layout.bar_of(placement, entry) for entry in (before, after))
                self._draw_arrow(
                    QPointF(source.right(), source.center().y()),
                    QPointF(target.left(), target.center().y()),
                    self._theme.accent if is_kept else self._theme.trouble,
                )

    def draw_handle(self, entry: int) -> None:
        self._painter.setPen(pen(self._theme.accent, 1.5))
        self._painter.setBrush(QColor(self._theme.surface))
        self._painter.drawEllipse(link_handle(self._layout.bar_of(self._placement, entry)), 4, 4)

    def draw_new_link(self, entry: int, pointer: QPointF, target: int | None) -> None:
        if target is not None:
            self._painter.setPen(pen(self._theme.accent, 2, Qt.PenStyle.DashLine))
            self._painter.setBrush(Qt.BrushStyle.NoBrush)
            self._painter.drawRoundedRect(self._layout.bar_of(self._placement, target), 4, 4)
        self._draw_arrow(
            link_handle(self._layout.bar_of(self._placement, entry)), pointer, self._theme.accent
        )

    def _draw_arrow(self, tail: QPointF, tip: QPointF, colour: str) -> None:
        neck = tip - QPointF(6, 0)
        bend = QPointF(_BEND if tail.y() != tip.y() else 0, 0)
        path = QPainterPath(tail)
        path.cubicTo(tail + bend, neck - bend, neck)
        painter = self._painter
        painter.strokePath(path, pen(self._theme.surface, 4, opacity=0.7))  # so that it reads over any bar
        painter.strokePath(path, pen(colour, 1.8))
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(colour))
        painter.drawConvexPolygon([tip + QPointF(1, 0), tip + QPointF(-7, -4.5), tip + QPointF(-7, 4.5)])
