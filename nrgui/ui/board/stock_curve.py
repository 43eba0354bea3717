"""The line that a stock plot draws, with no more corners than the screen can show. No Qt."""

import numpy as np

from solvers.checker.stock import Trace
from solvers.support.arrays import Floats, Ints


def stock_curve(stock: Trace, left: float, right: float, pixels: int) -> tuple[Floats, Floats]:
    """The corners from `left` to `right`. Within a step: up to the peak, down to the level, less waste."""
    first = max(0, int(np.searchsorted(stock.time, left)) - 1)
    rows = slice(first, max(first + 1, int(np.searchsorted(stock.time, right, side="right"))))
    time = stock.time[rows].clip(left - 1).astype(float)
    high = stock.peak[rows]
    closing = stock.closing[rows]
    low = closing
    if len(time) > pixels:
        # Steps that share a pixel become one stroke from their highest to their lowest.
        _, starts = np.unique(((time - left) * pixels / (right - left)).astype(int), return_index=True)
        high, low = np.maximum.reduceat(high, starts), np.minimum.reduceat(low, starts)
        time = time[starts]
        closing = closing[np.append(starts[1:], len(closing)) - 1]
    x = np.column_stack((time, time, time, np.append(time[1:], max(right, time[-1])))).ravel()
    y = np.column_stack((high, low, closing, closing)).ravel().astype(float)
    is_corner = np.append(True, (np.diff(x) != 0) | (np.diff(y) != 0))
    return x[is_corner], y[is_corner]


def crew_curve(time: Ints, numbers: Ints, left: float, right: float, pixels: int) -> tuple[Floats, Floats]:
    """Likewise for a number that holds from each of these steps on."""
    return stock_curve(Trace(time, numbers, numbers, np.zeros_like(numbers)), left, right, pixels)
