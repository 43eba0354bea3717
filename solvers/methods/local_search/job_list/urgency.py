"""How a dispatch rule ranks the units that could start."""

import math
from typing import NamedTuple

from solvers.support.arrays import FOREVER
from solvers.support.kernels import Row, inlined


class Rule(NamedTuple):
    look_ahead: float = 0.0  # in steps. If there is one, the apparent cost takes the place of the keys.
    stock: float = 0.0  # the places in the list that it is worth to do the stock good
    # How many steps of its key a unit loses for each step of these:
    delay: float = 20.0
    changeover: float = 5.0
    slowness: float = 4.0  # which it would save on its fastest machine
    window: int = 0  # how many units it chooses among


@inlined
def apparent_cost(job: Row, work: int, now: int, rule: Rule) -> float:
    """The logarithm of the apparent tardiness cost of Vepsalainen and Morton (1987):

    weight / work · exp(−max(0, due − duration − now) / look_ahead)
    """
    slack = max(0, job.order_due - job.duration - now) if job.order_due < FOREVER else 0
    return float(math.log((job.order_weight + 1e-9) / work) - slack / rule.look_ahead)
