"""A bound on weighted completion time from prices for machine time and for material.

Let units be interrupted and be charged at their mean busy time, with time cut into buckets. The duals
of that linear program are good prices. Any prices at all give a true bound, so it is computed here from
the prices alone, and owes nothing to the accuracy of the solver.
"""

from dataclasses import dataclass

import highspy
import numpy as np

from solvers.backends.highs_status import Status, run
from solvers.methods.single_machine.recognisers.equal_uses import EqualUses
from solvers.support.arrays import Floats, Ints

_MOST_COLUMNS = 20_000
_MOST_BUCKETS = 200


@dataclass(frozen=True)
class Prices:
    """No schedule beats `least` plus the `regret` of each unit for the period that it is given."""

    least: int
    regret: Ints  # by row and period


def prices(view: EqualUses, seconds: float) -> Prices:
    work = int(view.duration @ view.count)
    buckets = min(_MOST_BUCKETS, max(10, _MOST_COLUMNS // len(view.job)))
    end = view.dates[-1] + work
    edges = np.union1d(view.dates, np.linspace(view.dates[0], end, buckets + 1).astype(np.int64))
    period = np.searchsorted(view.dates, edges[:-1], side="right") - 1
    # On average, work within one step is done no earlier than its middle.
    begin = edges[:-1].astype(float) + 0.5
    length = np.diff(edges)
    time_price, unit_price = _duals(view, begin, length, period, seconds)

    in_bucket = np.outer(view.weight, begin) + np.outer(view.duration, time_price)
    from_bucket = np.minimum.accumulate(in_bucket[:, ::-1], axis=1)[:, ::-1]
    price_from = np.append(np.cumsum(unit_price[::-1])[::-1], 0)
    cost = (
        from_bucket[:, np.searchsorted(edges, view.dates)]
        + price_from
        + (view.weight * (view.duration / 2))[:, None]
    )
    charged = cost.min(axis=1) @ view.count
    refund = time_price @ length + unit_price @ view.served[:-1]
    regret = np.floor((cost - cost.min(axis=1, keepdims=True)) * (1 - 1e-9)).clip(
        0, 2**61 // view.count.sum()
    )
    return Prices(int(np.ceil(charged - refund - 1e-9 * (charged + refund))), regret.astype(np.int64))


def _duals(
    view: EqualUses, begin: Floats, length: Ints, period: Ints, seconds: float
) -> tuple[Floats, Floats]:
    """One column for the share of each row's units in each bucket. Rows and costs are scaled to about 1."""
    rows = len(view.job)
    buckets = len(begin)
    limits = len(view.dates) - 1
    row, bucket = np.divmod(np.arange(rows * buckets), buckets)
    cost = (view.weight * view.count.astype(float))[row] * begin[bucket]
    scale = max(1.0, cost.mean())
    units = view.count.sum()
    highs = highspy.Highs()
    unbounded = highspy.kHighsInf
    highs.silent()
    highs.setOptionValue("time_limit", max(seconds, 0.001))
    highs.addVars(len(cost), np.zeros(len(cost)), np.full(len(cost), unbounded))
    highs.changeColsCost(len(cost), np.arange(len(cost), dtype=np.int32), cost / scale)

    def add_row(columns: Ints, factors: Floats, least: float, most: float) -> None:
        highs.addRow(least, most, len(columns), columns.astype(np.int32), factors[columns])

    grid = np.arange(rows * buckets).reshape(rows, buckets)
    load = (view.duration * view.count)[row] / length[bucket]
    ones = np.ones(len(cost))
    for at in range(buckets):
        add_row(grid[:, at], load, -unbounded, 1)
    for at in range(limits):
        add_row(grid[:, period <= at].ravel(), view.count[row] / units, -unbounded, view.served[at] / units)
    for at in range(rows):
        add_row(grid[at], ones, 1, 1)
    duals = np.zeros(buckets + limits)
    if run(highs, may_break_down=True) == Status.kOptimal:
        duals = -scale * np.array(highs.getSolution().row_dual[: buckets + limits]).clip(max=0)
    return duals[:buckets] / length, duals[buckets:] / units
