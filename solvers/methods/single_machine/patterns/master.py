"""The linear program that chooses patterns: each unit once, and each other row at most once."""

import math

import highspy
import numpy as np

from solvers.backends.highs_status import run
from solvers.methods.single_machine.patterns.pool import Pool
from solvers.support.arrays import Flags, Floats, Ints


class Master:
    """Its first columns leave out one unit each, for a `fine`, so that it always has an answer."""

    def __init__(self, units: int, rows: int, fine: float) -> None:
        self._units = units
        self._highs = highspy.Highs()
        self._highs.setOptionValue("output_flag", False)
        self._highs.setOptionValue("presolve", "off")
        least = np.append(np.ones(units), np.full(rows - units, -math.inf))
        self._highs.addRows(rows, least, np.ones(rows), 0, [], [], [])
        self._add_columns(np.full(units, fine), np.arange(units), np.arange(units))

    def add(self, pool: Pool) -> None:
        self._add_columns(pool.cost, *np.nonzero(pool.holds.T))

    def allow(self, allowed: Flags) -> None:
        size = len(allowed)
        self._highs.changeColsBounds(
            size, self._units + np.arange(size), np.zeros(size), np.where(allowed, math.inf, 0)
        )

    def relax(self) -> tuple[Floats, Floats]:
        """Where patterns may be taken in part: the price of each row, and the share of each pattern."""
        run(self._highs, may_break_down=True)  # the bounds hold at any prices
        solution = self._highs.getSolution()
        prices = np.array(solution.row_dual)
        prices[self._units :] = np.minimum(0, prices[self._units :])
        return prices, np.array(solution.col_value)[self._units :]

    def _add_columns(self, cost: Floats | Ints, column: Ints, row: Ints) -> None:
        size = len(cost)
        limits = (np.zeros(size), np.full(size, math.inf))
        firsts = np.searchsorted(column, np.arange(size))
        self._highs.addCols(size, cost.astype(float), *limits, len(row), firsts, row, np.ones(len(row)))
