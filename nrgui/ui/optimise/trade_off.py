"""A small plot of the value against the number of moves. A click sets the limit to that number."""

import math
from collections.abc import Sequence

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from nrgui.core.phrases import worth
from nrgui.ui.widgets.theme import colours
from solvers import Problem
from solvers.model.problem import Quantity
from solvers.support.wording import counted

Point = tuple[int, Quantity]


class TradeOffPlot(QWidget):
    moves_chosen = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.points: Sequence[Point] = ()
        self._problem = Problem()
        self.setMinimumSize(200, 90)
        self.setToolTip("The best value found with so many moves. Click a point to make that the limit.")
        self.setAccessibleName("Value against moves")

    def show_points(self, problem: Problem, points: Sequence[Point]) -> None:
        """By rising number of moves."""
        self._problem = problem
        self.points = points
        texts = (f"{counted(moves, 'move')}: {worth(problem, value)}" for moves, value in points)
        self.setAccessibleDescription("; ".join(texts))
        self.update()

    def place_of(self, point: Point) -> QPointF:
        """The first few moves matter most, so their axis is logarithmic."""
        box = self._box()
        values = [value for _, value in self.points]
        across = math.log1p(point[0]) / math.log1p(max(1, self.points[-1][0]))
        down = float(max(values) - point[1]) / float(max(values) - min(values) or 1)
        return QPointF(box.left() + across * box.width(), box.top() + down * box.height())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.points:
            nearest = min(
                self.points, key=lambda point: QLineF(self.place_of(point), event.position()).length()
            )
            self.moves_chosen.emit(nearest[0])

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self.points:
            return
        theme = colours()
        box = self._box()
        places = list(map(self.place_of, self.points))
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QColor(theme.border))
            painter.drawPolyline([box.topLeft(), box.bottomLeft(), box.bottomRight()])
            self._draw_labels(painter, box, places)
            painter.setPen(QPen(QColor(theme.proposal), 1.5))
            painter.drawPolyline(places)
            painter.setBrush(QColor(theme.surface))
            for place in places:
                painter.drawEllipse(place, 2.5, 2.5)

    def _draw_labels(self, painter: QPainter, box: QRectF, places: list[QPointF]) -> None:
        metrics = self.fontMetrics()
        line = metrics.height()
        painter.setPen(QColor(colours().muted))
        for text, y in dict(zip(self._extremes()[::-1], (box.bottom(), box.top()), strict=True)).items():
            painter.drawText(QRectF(0, y - line / 2, box.left() - 6, line), Qt.AlignmentFlag.AlignRight, text)
        painter.drawText(
            QRectF(0, box.bottom() + line / 2, box.left() - 6, line), Qt.AlignmentFlag.AlignRight, "moves"
        )
        free_until = math.inf
        for (moves, _), place in reversed(list(zip(self.points, places, strict=True))):
            half = metrics.horizontalAdvance(str(moves)) / 2
            if place.x() + half + 5 < free_until:
                painter.drawText(
                    QPointF(place.x() - half, box.bottom() + line / 2 + metrics.ascent()), str(moves)
                )
                free_until = place.x() - half

    def _extremes(self) -> list[str]:
        return [worth(self._problem, extreme(value for _, value in self.points)) for extreme in (max, min)]

    def _box(self) -> QRectF:
        metrics = self.fontMetrics()
        left = max(map(metrics.horizontalAdvance, ["moves", *self._extremes()])) + 10
        return QRectF(self.rect()).adjusted(left, metrics.height() / 2 + 2, -18, -1.5 * metrics.height() - 2)
