"""Draws the labels of a time axis, on the screen and on paper."""

import math
from collections.abc import Callable
from itertools import zip_longest

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPen

from nrgui.core.clock.axis import Axis
from nrgui.ui.widgets.theme import Colours


def draw_axis(
    painter: QPainter, box: QRectF, axis: Axis, x_of: Callable[[float], float], theme: Colours
) -> None:
    """Periods above, ticks below, and a notch where the plant is closed. No label runs into another."""
    line = painter.fontMetrics().height()
    metrics = painter.fontMetrics()
    painter.save()
    painter.setClipRect(
        box, Qt.ClipOperation.IntersectClip if painter.hasClipping() else Qt.ClipOperation.ReplaceClip
    )
    painter.setPen(QPen(QColor(theme.muted), 0))
    free_from = -math.inf
    seams = axis.seams
    for tick in axis.ticks:
        x = round(x_of(tick.step))
        width = metrics.horizontalAdvance(tick.text)
        # A label that is centred on a seam would seem to belong to both sides.
        left = (
            x + 3
            if axis.periods and (tick.step in seams or ":" not in tick.text or not tick.step)
            else x - width / 2
        )
        if tick.step not in seams:
            painter.drawLine(QLineF(x, box.bottom() - 4, x, box.bottom()))
        if max(free_from, box.left()) <= left <= box.right() - width:
            painter.drawText(QPointF(left, box.bottom() - 7 - metrics.descent()), tick.text)
            free_from = left + width + line / 2
    _draw_periods(painter, box, axis, x_of, theme)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(theme.muted))
    for each in axis.breaks:
        tip = QPointF(round(x_of(each.step)) + 0.5, box.bottom())
        size = line * (0.4 if each.is_long else 0.25)
        painter.drawConvexPolygon([tip, tip + QPointF(-size, -size * 1.1), tip + QPointF(size, -size * 1.1)])
    painter.restore()


def _draw_periods(
    painter: QPainter, box: QRectF, axis: Axis, x_of: Callable[[float], float], theme: Colours
) -> None:
    font = painter.font()
    font.setWeight(QFont.Weight.DemiBold)
    painter.setFont(font)
    metrics = painter.fontMetrics()
    for period, following in zip_longest(axis.periods, axis.periods[1:]):
        x = round(x_of(period.step))
        end = min(box.right(), x_of(following.step)) if following else box.right()
        painter.setPen(QPen(QColor(theme.border), 0))
        painter.drawLine(QLineF(x, box.top(), x, box.bottom()))
        left = max(x, box.left()) + 4
        forms = (period.text, " ".join(period.text.split()[:2]), period.text.split()[0])
        if text := next((form for form in forms if left + metrics.horizontalAdvance(form) <= end - 2), None):
            painter.setPen(QColor(theme.text))
            painter.drawText(QPointF(left, box.top() + 3 + metrics.ascent()), text)
