"""The linear program, in which part of a unit may wait. One model serves every branch.

Its columns are the share of each job that waits for each date, and the makespan. Time is counted in least
makespans and each material in its demand, so that HiGHS sees no large figure.
"""

import math
from typing import NamedTuple

import highspy
import numpy as np

from solvers.methods.single_machine.ptas.branch import Limits
from solvers.methods.single_machine.ptas.certificate import Prices
from solvers.methods.single_machine.ptas.rounded_plan import RoundedPlan
from solvers.model.features import Misfit
from solvers.runtime.context import SolveContext
from solvers.support.arrays import Floats, Ints

_MOST_TERMS = 1_000_000

_OPTIONS = {
    "output_flag": False,
    "solver": "simplex",  # the proof needs a vertex
    "presolve": "off",  # which cannot be interrupted
    "primal_feasibility_tolerance": 1e-9,
    "dual_feasibility_tolerance": 1e-9,
}


class Relaxed(NamedTuple):
    waiting: Floats
    prices: Prices


def require_modest_size(plan: RoundedPlan) -> None:
    terms_a_date = np.count_nonzero(plan.use) + 3 * len(plan.jobs)
    if terms_a_date * len(plan.dates) > _MOST_TERMS:
        raise Misfit(
            f"cannot take {len(plan.jobs):,} jobs over the {len(plan.dates) + 1:,} supply dates "
            "that this ε leaves; try a larger ε"
        )


class Relaxation:
    def __init__(self, context: SolveContext, plan: RoundedPlan) -> None:
        self._context = context
        self._plan = plan
        self._highs = highspy.Highs()
        for option, value in _OPTIONS.items():
            self._highs.setOptionValue(option, value)
        self._highs.cbSimplexInterrupt += lambda event: event.interrupt(context.is_over)

        self._shares = np.arange(len(plan.jobs) * len(plan.dates)).reshape(len(plan.jobs), len(plan.dates))
        self._makespan = self._shares.size
        self._highs.addVars(self._shares.size, np.zeros(self._shares.size), np.ones(self._shares.size))
        self._highs.addCol(1, -math.inf, math.inf, 0, [], [])
        self._add_work_rows()
        self._add_stock_rows()
        self._add_order_rows()

    def solve(self, limits: Limits) -> Relaxed | None:
        """None if HiGHS fails, which proves nothing."""
        count = self._plan.count[:, None]
        least_shares = (limits.fewest / count).ravel()
        most_shares = (limits.most / count).ravel()
        self._highs.changeColsBounds(self._shares.size, self._shares.ravel(), least_shares, most_shares)
        self._highs.run()
        self._context.go_on()
        if self._highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        solution = self._highs.getSolution()
        waiting = np.array(solution.col_value)[self._shares] * count
        return Relaxed(waiting.clip(*limits), self._prices(np.array(solution.row_dual)))

    def _prices(self, duals: Floats) -> Prices:
        """In the plan's own units."""
        plan = self._plan
        work, stock, order = np.split(duals, [len(plan.dates), len(plan.dates) + plan.lacking.size])
        return Prices(
            work / plan.least_makespan,
            stock.reshape(plan.lacking.shape) / plan.demand[:, None],
            order.reshape(len(plan.jobs), len(plan.dates) - 1) / plan.count[:, None],
        )

    def _add_work_rows(self) -> None:
        plan = self._plan
        columns = np.column_stack((self._shares.T, np.full(len(plan.dates), self._makespan)))
        work = plan.duration * plan.count / plan.least_makespan
        self._add_rows(columns, np.append(-work, 1), plan.dates / plan.least_makespan)

    def _add_stock_rows(self) -> None:
        plan = self._plan
        for use, demand, lacking in zip(plan.use, plan.demand, plan.lacking, strict=True):
            users = use > 0
            self._add_rows(self._shares[users].T, (use * plan.count)[users] / demand, lacking / demand)

    def _add_order_rows(self) -> None:
        columns = np.column_stack((self._shares[:, :-1].ravel(), self._shares[:, 1:].ravel()))
        self._add_rows(columns, np.array([1.0, -1.0]), np.zeros(len(columns)))

    def _add_rows(self, columns: Ints, factors: Floats, least: Floats) -> None:
        """Each line of `columns`, times the same `factors`, adds up to at least its `least`."""
        rows, width = columns.shape
        firsts = np.arange(rows) * width
        most = np.full(rows, math.inf)
        self._highs.addRows(rows, least, most, columns.size, firsts, columns.ravel(), np.tile(factors, rows))
