"""A bound on the makespan of jobs that fill or empty one store.

Take the jobs released from some date on, and the moment at which the first of them starts. The stock is
within its limits then, so the earlier jobs that are still to run must bring it to its final level. The
least work that does so is a small knapsack.
"""

from typing import Any

import numpy as np

from solvers.support.arrays import FOREVER

_MOST_WIDTH, _MOST_CELLS = 100_000, 200_000_000


def store_bound(inventory: Any) -> int:
    duration, change, release = inventory.duration, inventory.change, inventory.release
    lowest, width = int(change[change < 0].sum()), int(np.abs(change).sum()) + 1
    if width > _MOST_WIDTH or width * len(change) ** 2 > _MOST_CELLS:
        return 0
    totals = lowest + np.arange(width)
    least_work = np.where(totals == 0, 0, FOREVER)  # of earlier jobs, by their total change
    best = 0
    for first in range(len(change)):
        level = inventory.final - change[first:].sum() - totals
        possible = (level >= 0) & (level <= inventory.capacity) & (least_work < FOREVER)
        after = level[possible, None] + change[first:]
        start = np.where((after >= 0) & (after <= inventory.capacity), release[first:], FOREVER).min(axis=1)
        if (end := (start + least_work[possible]).min(initial=FOREVER)) < FOREVER:
            best = max(best, int(end + duration[first:].sum()))
        # No total wraps around: the table spans all that the jobs can add or take.
        least_work = np.minimum(least_work, np.roll(least_work, change[first]) + duration[first])
    return best
