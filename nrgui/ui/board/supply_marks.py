"""The deliveries on a stock plot. The drag of a job leaves them as they are, so they are drawn once."""

from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QColor, QPainter

from nrgui.ui.board.drawing import blank_pixmap, pen
from nrgui.ui.board.stock_frame import StockFrame
from nrgui.ui.board.stock_tags import Tag, Tagger
from nrgui.ui.board.timeline import GUTTER
from nrgui.ui.widgets.theme import colours


class SupplyMarks:
    def __init__(self, frame: StockFrame, chosen: set[int], density: float) -> None:
        self._frame = frame
        self._theme = colours()
        self._tagger = Tagger(frame, density)
        self._colour = self._theme.material(frame.material)
        supplies = frame.supplies_in_view().tolist() if not frame.is_crowded() else []
        self.chosen_tags = [
            tag for each in supplies if each in chosen for tag in self._tags(each, in_full=True)
        ]
        self.other_tags = [
            tag for each in supplies if each not in chosen for tag in self._tags(each, in_full=False)
        ]
        self.picture = blank_pixmap(GUTTER + frame.timeline.width, frame.height, density)
        with QPainter(self.picture) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for supply in supplies:
                self._draw(painter, supply, supply in chosen)

    def _draw(self, painter: QPainter, supply: int, is_chosen: bool) -> None:
        head = self._frame.head(supply)
        cross = self._frame.cross(supply)
        foreground = self._theme.text if is_chosen else self._colour
        painter.setPen(pen(foreground, 1, Qt.PenStyle.DotLine))
        painter.drawLine(QLineF(head, QPointF(head.x(), self._frame.y(0))))
        if cross is not None:
            painter.drawLine(QLineF(head, cross))
            painter.setPen(pen(foreground, 2))
            for slant in (QPointF(4, 4), QPointF(4, -4)):
                painter.drawLine(QLineF(cross - slant, cross + slant))
        painter.setPen(pen(foreground, 2))
        painter.setBrush(QColor(foreground if is_chosen else self._theme.surface))
        painter.drawEllipse(head, 4.5, 4.5)

    def _tags(self, supply: int, in_full: bool) -> list[Tag]:
        store = self._frame.store
        head = self._frame.head(supply)
        cross = self._frame.cross(supply)
        tags = []
        clock = self._frame.clock
        foreground = self._theme.text if in_full else self._colour
        if head.x() >= GUTTER:
            text = (
                f"+{store.text(store.quantity[supply + 1])}"
                + f" {clock.at(store.arrival[supply + 1])}" * in_full
            )
            tags.append(self._tagger.tag(head + QPointF(6, -8), text, foreground))
        if in_full and cross is not None:
            tags.append(
                self._tagger.tag(
                    cross + QPointF(6, 8),
                    f"good through {clock.start(store.expires[supply + 1])}",
                    foreground,
                )
            )
        return tags
