"""How long some pieces take on one machine."""

import math
from decimal import Decimal
from typing import NamedTuple

from solvers.model.decimals import rounded
from solvers.model.problem import Quantity

_NOISE = Decimal("0.0001")  # minutes; a third of an hour in six places is this near to 20


class Pace(NamedTuple):
    setup: Decimal
    run: Decimal
    per: Quantity  # the pieces that `run` is for
    is_load: bool = False

    def run_time(self, pieces: Quantity) -> Decimal:
        return (
            self.run * math.ceil(Decimal(pieces) / self.per) if self.is_load else self.run * pieces / self.per
        )

    def pieces_left(self, pieces: Quantity, time_left: Quantity) -> Quantity:
        """Those of `pieces` that are not done, with so much of the work left."""
        if not self.run:
            return pieces
        lots = max(Decimal(0), (self.run_time(pieces) - time_left + _NOISE) / self.run)
        done = math.floor(lots) * self.per if self.is_load else math.floor(lots * self.per)
        return pieces - done if done < pieces else min(pieces, self.per if self.is_load else 1)


def tidy(minutes: Decimal) -> Quantity:
    """Without the noise of a division."""
    whole = round(minutes)
    is_noise = abs(minutes - whole) < _NOISE if whole else not minutes
    return whole if is_noise else rounded(minutes)
