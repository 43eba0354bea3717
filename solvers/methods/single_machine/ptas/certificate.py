"""A bound from the linear program's prices, in exact arithmetic.

Any prices that are not negative give a true bound (weak duality), so an error in them only weakens it.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.methods.single_machine.ptas.branch import Limits
from solvers.methods.single_machine.ptas.rounded_plan import RoundedPlan
from solvers.support.arrays import Floats

_SCALE = 2.0**120  # leaves a float's digits to the price of one unit in 2**62


class Prices(NamedTuple):
    work: Floats  # by date: of a step of the work that waits
    stock: Floats  # by material and date: of one unit that is lacking
    order: Floats  # by job and date but the last: of "no more units wait for the next date than for this"


def certified_bound(plan: RoundedPlan, limits: Limits, prices: Prices) -> int:
    """Add up the rows, each times its price, and give each job what makes that sum least."""
    work, stock, order = map(_whole, prices)
    if not (total_weight := work.sum()):
        return 0
    cost = np.outer(plan.duration, work) - plan.use.T @ stock
    cost[:, :-1] -= order
    cost[:, 1:] += order
    cheapest = np.where(cost > 0, limits.fewest, limits.most)
    total = work @ plan.dates + (stock * plan.lacking).sum() + (cost * cheapest).sum()
    return int(-(-total // total_weight))


def _whole(prices: Floats) -> NDArray[Any]:
    """As Python's integers, which do not overflow."""
    scaled = prices * _SCALE
    is_usable = np.isfinite(scaled) & (scaled > 0)
    whole = np.zeros(prices.shape, object)
    whole[is_usable] = [int(price) for price in scaled[is_usable].tolist()]
    return whole
