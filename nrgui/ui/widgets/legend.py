"""What the bars' colours mean, on the screen and on paper."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from nrgui.ui.widgets.theme import Colours

_SWATCH = 11
_GAP = 12


def draw_legend(painter: QPainter, box: QRectF, legend: Sequence[tuple[str, int]], theme: Colours) -> None:
    """As many as fit in one line, and then how many more there are."""
    metrics = painter.fontMetrics()
    left = box.left()
    for rank, (name, shade) in enumerate(legend):
        text = metrics.elidedText(" ".join(name.split()), Qt.TextElideMode.ElideRight, 130)
        width = _SWATCH + 4 + metrics.horizontalAdvance(text)
        rest = f"+{len(legend) - rank:,}"
        painter.setPen(QColor(theme.muted))
        if left + width + (rank + 1 < len(legend)) * (_GAP + metrics.horizontalAdvance(rest)) > box.right():
            painter.drawText(box.adjusted(left - box.left(), 0, 0, 0), Qt.AlignmentFlag.AlignVCenter, rest)
            return
        painter.drawText(
            box.adjusted(left - box.left() + _SWATCH + 4, 0, 0, 0), Qt.AlignmentFlag.AlignVCenter, text
        )
        painter.setPen(QColor(theme.shade(shade)))
        painter.setBrush(theme.fill(shade))
        painter.drawRect(QRectF(left, box.center().y() - _SWATCH / 2, _SWATCH, _SWATCH))
        left += width + _GAP
