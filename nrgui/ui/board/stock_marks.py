"""What is drawn on and beside a stock curve: deliveries, waste, trouble and the material's name."""

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from nrgui.ui.board.drawing import draw_name, draw_text, pen
from nrgui.ui.board.stock_frame import StockFrame
from nrgui.ui.board.stock_tags import Tag, Tagger, draw_tags
from nrgui.ui.board.supply_marks import SupplyMarks
from nrgui.ui.board.timeline import GUTTER
from nrgui.ui.widgets.icons import icon
from nrgui.ui.widgets.theme import colours
from solvers.support.arrays import FOREVER, Flags, Ints

_MOST_TAGS = 30


class StockMarks:
    def __init__(self, painter: QPainter, frame: StockFrame, density: float) -> None:
        self._painter = painter
        self._frame = frame
        self._theme = colours()
        self._colour = self._theme.material(frame.material)
        self._tagger = Tagger(frame, density)
        self._tags: list[Tag] = []

    def draw(self, supplies: SupplyMarks, is_selected: bool) -> None:
        painter = self._painter
        frame = self._frame
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._tags += supplies.chosen_tags
        self._tag_trouble()
        painter.drawPixmap(0, 0, supplies.picture)
        self._tags += supplies.other_tags
        if (capacity := frame.store.capacity) is not None:
            edge = QPointF(GUTTER + frame.timeline.width, frame.y(capacity) - 8)
            self._tag(edge, f"capacity {frame.store.text(capacity)}", self._theme.muted)
        draw_tags(painter, self._tags)
        self._draw_gutter(is_selected)

    def _tag_trouble(self) -> None:
        stock = self._frame.stock
        store = self._frame.store
        theme = self._theme
        for row in self._beginnings(stock.level < 0):
            self._tag(
                self._point(row, stock.level, 3, -8), f"{store.text(-stock.level[row])} short", theme.trouble
            )
        for row in self._beginnings(stock.peak > (FOREVER * 4 if store.capacity is None else store.capacity)):
            excess = stock.peak[row] - (store.capacity or 0)
            self._tag(self._point(row, stock.peak, 3, -7), f"{store.text(excess)} over", theme.trouble)
        for row in self._in_view(stock.waste > 0):
            top, bottom = self._point(row, stock.level), self._point(row, stock.closing)
            self._painter.setPen(pen(theme.late, 4))
            self._painter.drawLine(QLineF(top, bottom))
            self._tag(
                (top + bottom) / 2 + QPointF(4, 0), f"{store.text(stock.waste[row])} wasted", theme.late
            )

    def _beginnings(self, troubled: Flags) -> list[int]:
        return self._in_view(troubled & ~np.append(False, troubled[:-1])) if troubled.any() else []

    def _in_view(self, rows: Flags) -> list[int]:
        time = self._frame.stock.time
        timeline = self._frame.timeline
        return list(
            np.flatnonzero(rows & (time >= timeline.left) & (time <= timeline.right))[:_MOST_TAGS].tolist()
        )

    def _point(self, row: int, amounts: Ints, right: float = 0, down: float = 0) -> QPointF:
        frame = self._frame
        return QPointF(
            frame.timeline.near_x(frame.stock.time[row]) + right, frame.y(float(amounts[row])) + down
        )

    def _tag(self, at: QPointF, text: str, colour: str) -> None:
        self._tags.append(self._tagger.tag(at, text, colour))

    def _draw_gutter(self, is_selected: bool) -> None:
        painter = self._painter
        frame = self._frame
        theme = self._theme
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.fillRect(0, 0, GUTTER, frame.height, QColor(theme.chosen if is_selected else theme.surface))
        painter.fillRect(0, 8, 3, frame.height - 17, QColor(self._colour))
        painter.setPen(pen(theme.border))
        painter.drawLine(GUTTER - 1, 0, GUTTER - 1, frame.height)
        painter.drawLine(0, frame.height - 1, GUTTER + frame.timeline.width, frame.height - 1)

        painter.setFont(self._tagger.font)
        line = painter.fontMetrics().height()
        middle = frame.height / 2
        for amount in (frame.high, 0) if frame.y(0) - frame.y(frame.high) > line else (0,):
            box = QRectF(12, frame.y(amount) - line / 2 - 4 * (amount > 0), GUTTER - 18, line)
            draw_text(painter, box, frame.store.text(round(amount)), theme.muted, Qt.AlignmentFlag.AlignRight)
        if state := self._state():
            name, text, colour = state
            icon(name, colour).paint(painter, 11, round(middle + 3), 13, 13)
            draw_text(painter, QRectF(27, middle + 2, GUTTER - 45, line), text, colour)
        box = QRectF(12, middle - (line + 4 if state else line / 2), GUTTER - 28, line)
        draw_name(painter, box, frame.store.name, theme.text)

    def _state(self) -> tuple[str, str, str] | None:
        """The worst that happens to the material: an icon, a few words and a colour."""
        stock = self._frame.stock
        store = self._frame.store
        theme = self._theme
        if stock.level.min() < 0:
            return "warning", f"{store.text(-stock.level.min())} short", theme.trouble
        if store.capacity is not None and stock.peak.max() > store.capacity:
            return "warning", f"{store.text(stock.peak.max() - store.capacity)} over", theme.trouble
        return (
            ("delete", f"{store.text(stock.waste.sum())} wasted", theme.late) if stock.waste.any() else None
        )
