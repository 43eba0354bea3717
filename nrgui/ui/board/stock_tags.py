"""The labels on a stock plot: where they go, and their pictures."""

from dataclasses import dataclass
from functools import lru_cache

from PySide6.QtCore import QPointF, QRect, QRectF
from PySide6.QtGui import QFont, QFontMetrics, QPainter, QPixmap

from nrgui.ui.board.drawing import blank_pixmap, draw_tag, font
from nrgui.ui.board.stock_frame import StockFrame
from nrgui.ui.board.timeline import GUTTER
from nrgui.ui.widgets.theme import colours


@dataclass(frozen=True)
class Tag:
    box: QRect
    picture: QPixmap


class Tagger:
    def __init__(self, frame: StockFrame, density: float) -> None:
        self.font = font(0.82)
        self._frame = frame
        self._style = (colours().surface, self.font.toString(), density)

    def tag(self, at: QPointF, text: str, colour: str) -> Tag:
        """It begins at `at`, or as near to there as keeps it within the plot."""
        picture = _picture(text, colour, *self._style)
        frame = self._frame
        size = picture.deviceIndependentSize().toSize()
        left = min(round(at.x()), GUTTER + frame.timeline.width - size.width())
        top = min(max(round(at.y() - size.height() / 2), 0), frame.height - size.height() - 1)
        return Tag(QRect(left, top, size.width(), size.height()), picture)


def draw_tags(painter: QPainter, tags: list[Tag]) -> None:
    """They come in order of importance, and are left out where they would collide."""
    taken: list[QRect] = []
    for tag in tags:
        if not any(map(tag.box.intersects, taken)):
            taken.append(tag.box)
            painter.drawPixmap(tag.box.topLeft(), tag.picture)


@lru_cache(maxsize=1024)
def _picture(text: str, colour: str, _surface: str, font_name: str, density: float) -> QPixmap:
    """The theme's surface is an argument so that each theme gets its own pictures."""
    lettering = QFont()
    lettering.fromString(font_name)
    metrics = QFontMetrics(lettering)
    box = QRectF(0, 0, metrics.horizontalAdvance(text) + 8, metrics.height())
    picture = blank_pixmap(box.width(), box.height(), density)
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setFont(lettering)
        draw_tag(painter, box, text, colour)
    return picture
