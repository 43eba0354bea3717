"""The plans that guess-and-check takes."""

import numpy as np

from solvers.methods.single_machine.recognisers.inventory import Inventory
from solvers.model.features import Misfit
from solvers.runtime.subproblem import Subproblem

MOST_ARCS = 400_000_000  # a byte each
MOST_VERTICES = 20_000_000  # sixteen bytes each


def recognise(free: Subproblem) -> Inventory:
    inventory = Inventory.of(free)
    times = int(inventory.duration.sum() // np.gcd.reduce(inventory.duration)) + 1
    levels = inventory.capacity + 1
    if times * levels > min(MOST_VERTICES, MOST_ARCS // len(inventory.job)):
        raise Misfit(
            f"needs coarser figures: {times:,} times by {levels:,} stock levels is too large a graph"
        )
    return inventory
