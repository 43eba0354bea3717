"""The deliveries on a stock plot. The drag of a job leaves them as they are, so they are drawn once."""

from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QColor, QPainter

from nrgui.core.explanations.buying import Line, buy_text
from nrgui.ui.board.drawing import blank_pixmap, pen
from nrgui.ui.board.stock_frame import StockFrame
from nrgui.ui.board.stock_tags import Tag, Tagger
from nrgui.ui.board.timeline import GUTTER
from nrgui.ui.widgets.theme import colours


class SupplyMarks:
    def __init__(self, frame: StockFrame, chosen: set[int], purchase: Line | None, density: float) -> None:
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
            if purchase:
                self._mark_purchase(painter, purchase)

    def _mark_purchase(self, painter: QPainter, line: Line) -> None:
        """A diamond where it is first needed, on a line from the last moment to order it."""
        frame = self._frame
        colour = self._theme.late
        y = frame.y(frame.high / 2)
        ordered, needed = (QPointF(frame.timeline.near_x(step), y) for step in (line.order_by, line.time))
        painter.setPen(pen(colour, 1.5, Qt.PenStyle.DashLine))
        painter.drawLine(QLineF(ordered, needed))
        painter.setPen(pen(colour, 2))
        painter.drawLine(QLineF(ordered - QPointF(0, 5), ordered + QPointF(0, 5)))
        painter.setBrush(QColor(colour))
        painter.drawConvexPolygon(
            [needed + QPointF(*corner) for corner in ((-5, 0), (0, -5), (5, 0), (0, 5))]
        )
        if line.order_by <= frame.timeline.right and line.time >= frame.timeline.left:
            text = buy_text(frame.store, frame.timeline.clock, line)
            self.chosen_tags.append(self._tagger.tag(needed + QPointF(8, 0), text, colour))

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
