"""The stretch of time in view, which the ruler, the lanes and the stock plots share."""

import math
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QInputDevice, QWheelEvent

from nrgui.core.clock.axis import Axis, axis
from nrgui.core.clock.clock import Clock
from nrgui.core.clock.now import present_position

GUTTER = 132  # pixels to the left of the time axis, for names

Steps = TypeVar("Steps", float, NDArray[np.float64])

_MARGIN = 14  # pixels before step 0
_MOST_PIXELS_A_STEP = 240
_LEGIBLE = 50  # pixels, of a bar


class Timeline(QObject):
    changed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.left = 0.0  # the step at the gutter's edge
        self.scale = 1.0  # pixels a step
        self.width = 600  # pixels, without the gutter
        self.extent = 20  # the last step with anything on it
        self.clock: Clock | None = None
        self.now: float | None = None
        self.is_fitted = True  # until the planner zooms or pans

    @property
    def span(self) -> float:
        return self.width / self.scale

    @property
    def right(self) -> float:
        return self.left + self.span

    @property
    def view(self) -> tuple[float, float, int]:
        """The first and last step in view, and the pixels between them."""
        return self.left, self.right, self.width

    def x(self, step: Steps) -> Steps:
        return GUTTER + (step - self.left) * self.scale

    def near_x(self, step: float) -> float:
        """`x`, held just outside the view: Qt draws nothing sensible millions of pixels away."""
        return min(max(self.x(float(step)), GUTTER - 50), GUTTER + self.width + 50)

    def step(self, x: float) -> float:
        return self.left + (x - GUTTER) / self.scale

    def axis(self) -> Axis:
        return axis(self.clock, *self.view)

    def resize(self, width: int) -> None:
        self.width = max(50, width)
        if self.is_fitted:
            self.fit()
        self.changed.emit()

    def fit(self) -> None:
        self.scale = self._fitting_scale()
        self._move_to(-math.inf)
        self.is_fitted = True

    def zoom(self, factor: float, x: float | None = None) -> None:
        """The step at `x` stays there, unless that would show time before 0."""
        x = GUTTER + self.width / 2 if x is None else x
        anchor = self.step(x)
        self.scale = min(
            max(self.scale * factor, min(self.scale, self._fitting_scale() / 4)), _MOST_PIXELS_A_STEP
        )
        self._move_to(anchor - (x - GUTTER) / self.scale)

    def pan(self, pixels: float) -> None:
        self._move_to(self.left + pixels / self.scale)

    def reveal(self, step: float) -> None:
        if not self.left <= step <= self.right - 0.05 * self.span:
            self._move_to(step - self.span / 3)

    def bring_near(self, start: float, end: float, shortest: float) -> None:
        """Shows these steps, and zooms in if a bar of the `shortest` length would have no room for a name."""
        if shortest * self.scale < _LEGIBLE:
            wanted = min(_LEGIBLE / shortest, 0.8 * self.width / (end - start), _MOST_PIXELS_A_STEP)
            self.scale = max(self.scale, wanted)
            self._move_to((start + end - self.span) / 2)
        elif start < self.left or end > self.right:
            self._move_to(min(start - self.span / 10, (start + end - self.span) / 2))

    def follow_the_time(self) -> None:
        if (now := present_position(self.clock)) != self.now:
            self.now = now
            self.changed.emit()

    def follow_wheel(self, event: QWheelEvent) -> bool:
        """A mouse wheel zooms and a sideways one pans. False where the event should scroll instead."""
        across = event.angleDelta().x()
        along = event.angleDelta().y()
        keys = event.modifiers()
        x = event.position().x()
        is_touchpad = (
            event.deviceType() == QInputDevice.DeviceType.TouchPad and not event.pixelDelta().isNull()
        )
        if keys & Qt.KeyboardModifier.ShiftModifier or abs(across) > abs(along):
            self.pan(-(across or along) * 0.7)
        elif keys & Qt.KeyboardModifier.ControlModifier or (x >= GUTTER and not is_touchpad):
            self.zoom(1.25 ** (along / 120), max(x, GUTTER))
        else:
            return False
        return True

    def _fitting_scale(self) -> float:
        return min((self.width - _MARGIN) / (self.extent * 1.04), _MOST_PIXELS_A_STEP)

    def _move_to(self, left: float) -> None:
        self.left = max(left, -_MARGIN / self.scale)
        self.is_fitted = False
        self.changed.emit()
