"""Where the stock and the deliveries of one material lie in their plot."""

from dataclasses import dataclass
from typing import TypeVar

import numpy as np
from PySide6.QtCore import QLineF, QPointF

from nrgui.ui.board.timeline import GUTTER, Timeline
from solvers.checker.stock import Trace
from solvers.model.stores import Store
from solvers.support.arrays import FOREVER, Floats, Ints
from solvers.support.time_words import TimeWords

Amounts = TypeVar("Amounts", float, Floats)

_TOP_PADDING = 15
_BOTTOM_PADDING = 9
_REACH = 8  # pixels around a handle that count as on it


@dataclass(frozen=True)
class StockFrame:
    """One material in one plot: its figures, and where they lie in pixels. Amounts are the engine's."""

    material: int
    store: Store
    stock: Trace
    timeline: Timeline
    low: float
    high: float
    height: int

    @property
    def clock(self) -> TimeWords:
        return self.timeline.clock or TimeWords()

    @property
    def amount_a_pixel(self) -> float:
        return (self.high - self.low) / max(1, self.height - _TOP_PADDING - _BOTTOM_PADDING)

    def y(self, amount: Amounts) -> Amounts:
        return _TOP_PADDING + (self.high - amount) / self.amount_a_pixel

    def head(self, supply: int) -> QPointF:
        """The handle for a delivery's time and quantity."""
        return QPointF(
            self.timeline.near_x(self.store.arrival[supply + 1]),
            self.y(float(self.store.quantity[supply + 1])),
        )

    def cross(self, supply: int) -> QPointF | None:
        """The handle for its expiry, kept clear of the head."""
        expires = self.store.expires[supply + 1]
        head = self.head(supply)
        return (
            None
            if expires == FOREVER
            else QPointF(max(self.timeline.near_x(expires), head.x() + 11), head.y())
        )

    def supplies_in_view(self) -> Ints:
        arrival = self.store.arrival[self.store.supplies]
        expires = self.store.expires[self.store.supplies]
        last = np.where(expires == FOREVER, arrival, expires)
        return np.flatnonzero((arrival <= self.timeline.right) & (last >= self.timeline.left))

    def is_crowded(self) -> bool:
        return len(self.supplies_in_view()) > self.timeline.width // 6

    def supply_at(self, point: QPointF) -> tuple[int, bool] | None:
        """The delivery under `point`, and whether that is on its expiry."""
        if point.x() < GUTTER or self.is_crowded():
            return None
        found = []
        for supply in self.supplies_in_view().tolist():
            head = self.head(supply)
            cross = self.cross(supply)
            found.append((QLineF(point, head).length(), supply, False))
            if cross is not None:
                found.append((QLineF(point, cross).length(), supply, True))
            if head.y() <= point.y() <= self.y(0) and abs(point.x() - head.x()) <= 4:
                found.append((_REACH, supply, False))
        distance, supply, on_expiry = min(found, default=(np.inf, 0, False))
        return (supply, on_expiry) if distance <= _REACH else None
