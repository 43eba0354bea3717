"""Strokes that the lanes and the stock plots share."""

import math
import re
from functools import cache

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFont, QFontMetrics, QPainter, QPen, QPixmap
from PySide6.QtWidgets import QApplication

from nrgui.ui.board.timeline import Timeline
from nrgui.ui.widgets.theme import colours, faded

_ONE_LINE = Qt.AlignmentFlag.AlignVCenter.value | Qt.TextFlag.TextDontClip.value


@cache
def pen(
    colour: str, width: float = 1, style: Qt.PenStyle = Qt.PenStyle.SolidLine, opacity: float = 1
) -> QPen:
    """Shared, so not to be changed."""
    return QPen(QBrush(faded(colour, opacity)), width, style, Qt.PenCapStyle.FlatCap)


def hatch(colour: str, opacity: float = 0.5) -> QBrush:
    return QBrush(faded(colour, opacity), Qt.BrushStyle.BDiagPattern)


def font(size: float = 1.0, bold: bool = False) -> QFont:
    result = QApplication.font()
    result.setPointSizeF(result.pointSizeF() * size)
    result.setWeight(QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
    return result


def blank_pixmap(width: float, height: float, density: float, colour: str = "transparent") -> QPixmap:
    """`density` is the screen's pixels to one of Qt's."""
    pixmap = QPixmap(max(1, math.ceil(width * density)), max(1, math.ceil(height * density)))
    pixmap.setDevicePixelRatio(density)
    pixmap.fill(QColor(colour))
    return pixmap


def draw_name(painter: QPainter, box: QRectF, name: str, colour: str, is_low: bool = False) -> None:
    """A name in the gutter, which takes a smaller font and a second line where it needs them."""
    painter.setFont(font(bold=True))
    if painter.fontMetrics().horizontalAdvance(name) <= box.width() and not is_low:
        draw_text(painter, box, name, colour)
        return
    painter.setFont(font(0.86))
    metrics = painter.fontMetrics()
    words = name.split()
    fit = sum(
        metrics.horizontalAdvance(" ".join(words[: n + 1])) <= box.width() for n in range(min(9, len(words)))
    )
    has_two = 0 < fit < len(words) and not is_low
    lines = [" ".join(words[:fit]), " ".join(words[fit:])] if has_two else [name]
    for rank, line in enumerate(lines):
        draw_text(painter, box.translated(0, (rank - (len(lines) - 1) / 2) * metrics.height()), line, colour)


def draw_grid(painter: QPainter, timeline: Timeline, height: float) -> None:
    """Closed time takes no room on the axis. A seam marks it, doubled for a day or more."""
    axis = timeline.axis()
    theme = colours()

    def lines(steps: list[float], offset: int = 0) -> list[QLineF]:
        return [QLineF(x + offset, 0, x + offset, height) for x in (round(timeline.near_x(s)) for s in steps)]

    painter.setPen(pen(theme.grid))
    painter.drawLines(lines([tick.step for tick in axis.ticks]))
    painter.setPen(pen(theme.border))
    painter.drawLines(lines([tick.step for tick in axis.periods]))
    long = [each.step for each in axis.breaks if each.is_long]
    painter.setPen(pen(theme.faint))
    painter.drawLines(
        lines([each.step for each in axis.breaks if not each.is_long]) + lines(long, -2) + lines(long, 2)
    )


def draw_now(painter: QPainter, timeline: Timeline, height: float) -> None:
    if timeline.now is not None:
        x = round(timeline.near_x(timeline.now))
        painter.fillRect(QRectF(x - 1, 0, 2, height), QColor(colours().text))


def draw_text(
    painter: QPainter,
    box: QRectF,
    text: str,
    colour: str,
    align: Qt.AlignmentFlag = Qt.AlignmentFlag.AlignLeft,
) -> None:
    """On one line. A long text loses its middle, since names tend to differ at their ends."""
    fitting = _shortened(painter.fontMetrics(), " ".join(text.split()), int(box.width()))
    if fitting != "…":
        painter.setPen(pen(colour))
        painter.drawText(box, align.value | _ONE_LINE, fitting)


def _shortened(metrics: QFontMetrics, text: str, width: int) -> str:
    """A long number, such as an order's, is what tells one name from the next."""
    if metrics.horizontalAdvance(text) <= width:
        return text
    if number := re.search(r"\S*\d{3}\S*", text):
        if metrics.horizontalAdvance(number[0] + "…") > width:
            return metrics.elidedText(number[0], Qt.TextElideMode.ElideLeft, width)
        return metrics.elidedText(text[number.start() :], Qt.TextElideMode.ElideRight, width)
    return metrics.elidedText(text, Qt.TextElideMode.ElideMiddle, width)


def tag_box(painter: QPainter, x: float, y: float, text: str, to_the_left: bool = False) -> QRectF:
    """The room for a tag that begins, or ends, at `x` and is centred on `y`."""
    metrics = painter.fontMetrics()
    width = metrics.horizontalAdvance(text) + 8
    return QRectF(x - width * to_the_left, y - metrics.height() / 2, width, metrics.height())


def draw_tag(painter: QPainter, box: QRectF, text: str, colour: str) -> None:
    """A short label that stays readable over whatever lies under it."""
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(faded(colours().surface, 0.88))
    painter.drawRoundedRect(box, 3, 3)
    draw_text(painter, box, text, colour, Qt.AlignmentFlag.AlignHCenter)
