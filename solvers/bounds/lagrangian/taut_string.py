"""The shortest path through a corridor."""

import math

from solvers.support.arrays import Floats
from solvers.support.kernels import inlined, number_kernel


@number_kernel
def pull_taut(floors: Floats, ceilings: Floats, slopes: Floats) -> None:
    """For each row, the slopes of a string from 0 that passes between each floor and its ceiling."""
    for row in range(len(slopes)):
        cell = 0
        height = 0.0
        while cell < slopes.shape[1]:
            knot, next_height = _next_knot(floors[row], ceilings[row], cell, height)
            for between in range(cell, knot + 1):
                slopes[row, between] = (next_height - height) / (knot + 1 - cell)
            cell = knot + 1
            height = next_height


@inlined
def _next_knot(floor: Floats, ceiling: Floats, first: int, height: float) -> tuple[int, float]:
    lowest = -math.inf
    highest = math.inf
    on_floor = first
    on_ceiling = first
    for cell in range(first, len(floor)):
        low, high = (floor[cell] - height) / (cell + 1 - first), (ceiling[cell] - height) / (cell + 1 - first)
        if low > highest:
            return on_ceiling, ceiling[on_ceiling]
        if high < lowest:
            break
        if low >= lowest:
            lowest = low
            on_floor = cell
        if high <= highest:
            highest = high
            on_ceiling = cell
    return on_floor, floor[on_floor]
