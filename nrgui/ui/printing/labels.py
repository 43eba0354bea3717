"""Finds room for the names of bars that are too short to hold them. No Qt."""

from collections.abc import Iterator, Sequence

import numpy as np

from solvers.checker.placement import Placement


def spread(centres: Sequence[float], widths: Sequence[float], left: float, right: float) -> list[float]:
    """Centres near the wanted ones, which are in order, so that no two overlap. There must be room for
    all."""
    blocks: list[tuple[float, int, float]] = []  # the sum of wanted left edges, the labels and their width

    def edge(block: tuple[float, int, float]) -> float:
        return min(max(block[0] / block[1], left), right - block[2])

    for centre, width in zip(centres, widths, strict=True):
        block = centre - width / 2, 1, width
        while blocks and edge(blocks[-1]) + blocks[-1][2] > edge(block):
            wanted, count, taken = blocks.pop()
            block = wanted + block[0] - block[1] * taken, count + block[1], taken + block[2]
        blocks.append(block)
    placed: list[float] = []
    for block in blocks:
        x = edge(block)
        for width in widths[len(placed) : len(placed) + block[1]]:
            placed.append(x + width / 2)
            x += width
    return placed


def stretches(placement: Placement, steps: range, most: int) -> Iterator[tuple[int, int]]:
    """Cuts time into equal stretches, or shorter ones where more than `most` bars would begin in a lane."""
    lanes = [placement.start[placement.on_machine(lane)] for lane in np.unique(placement.machine).tolist()]
    span = -(-len(steps) // max(1, -(-max(map(len, lanes), default=0) * 5 // (most * 4))))
    left = steps.start
    while left < steps.stop:
        cuts = [
            int(starts[at]) for starts in lanes if (at := np.searchsorted(starts, left) + most) < len(starts)
        ]
        right = max(left + 1, min(left + span, *cuts, steps.stop))
        yield left, right
        left = right
