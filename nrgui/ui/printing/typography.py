"""Fonts and text for drawings that do not depend on the screen."""

import re

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter

from nrgui.ui.widgets.theme import LIGHT

SIZE = 11  # a little over 8 points; nothing is smaller
LINE = 14

WRAPPED = Qt.TextFlag.TextWordWrap.value | Qt.AlignmentFlag.AlignTop.value


def font(size: int = SIZE, bold: bool = False) -> QFont:
    result = QFont()
    result.setPixelSize(size)
    result.setBold(bold)
    result.setHintingPreference(QFont.HintingPreference.PreferNoHinting)  # so that it scales evenly
    return result


def width_of(text: str, bold: bool = False) -> float:
    return QFontMetricsF(font(bold=bold)).horizontalAdvance(text)


def one_line(text: str) -> str:
    """Also without the control characters that SVG cannot hold."""
    return " ".join(re.sub("[\x00-\x1f\ufffe\uffff]", " ", text).split())


def write(
    painter: QPainter,
    box: QRectF,
    text: str,
    colour: str = LIGHT.text,
    align: Qt.AlignmentFlag = Qt.AlignmentFlag.AlignLeft,
    style: QFont | None = None,
) -> None:
    """On one line, which loses its middle if it must."""
    painter.setFont(style := style or font())
    painter.setPen(QColor(colour))
    fitting = QFontMetricsF(style).elidedText(one_line(text), Qt.TextElideMode.ElideMiddle, box.width() + 1)
    painter.drawText(
        box, align.value | Qt.AlignmentFlag.AlignVCenter.value | Qt.TextFlag.TextDontClip.value, fitting
    )


def wrapping(text: str, width: float, bold: bool = False) -> tuple[int, float]:
    """The flags that keep `text` within `width`, and the height that it then takes."""
    metrics = QFontMetricsF(font(bold=bold))
    flags = WRAPPED
    if "\n" not in text and metrics.horizontalAdvance(text) <= width:
        return flags, LINE
    if metrics.boundingRect(QRectF(0, 0, width, 1), flags, text).width() > width + 1:
        flags = Qt.TextFlag.TextWrapAnywhere.value
    return flags, max(LINE, metrics.boundingRect(QRectF(0, 0, width, 1), flags, text).height())
