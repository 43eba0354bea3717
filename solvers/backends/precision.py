"""The solvers compute in floats, and the engine in whole numbers. This keeps the difference harmless."""

import math

import numpy as np

from solvers.model.features import Misfit
from solvers.support.arrays import Ints

MOST_FIGURE = 10_000_000  # HiGHS computes in floats, which must tell one unit from the next


def require_modest(figures: Ints, what: str) -> None:
    if len(figures) and (largest := int(np.abs(figures).max())) > MOST_FIGURE:
        raise Misfit(
            f"needs {what} with fewer digits: in their finest unit, {largest:,} is over {MOST_FIGURE:,}"
        )


def whole_bound(bound: float, error: float) -> int:
    """The least whole value that a bound allows, if rounding may have raised it by up to `error`."""
    return math.floor(bound) + math.ceil(bound % 1 - error)
