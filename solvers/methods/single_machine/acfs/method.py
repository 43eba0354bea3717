"""Assigns, times and improves."""

from dataclasses import replace
from functools import cache
from itertools import combinations_with_replacement

import numpy as np
from pulp import lpSum

from solvers.backends.highs import Program
from solvers.methods.single_machine.acfs.chains import Assignment, fix
from solvers.methods.single_machine.acfs.fit import recognise, sample
from solvers.methods.single_machine.recognisers.lots import Lots
from solvers.runtime.context import SolveContext

_ASSIGNING_SECONDS = 0.3  # after which any assignment will do


@cache
def prepare() -> None:
    fix(Assignment.of(recognise(sample().free)))


def optimise(context: SolveContext) -> None:
    lots = recognise(context.free)
    if not context.options.plain:
        context.raise_bound(int(lots.weight[0]) * _cost_without_lots(lots))
    assign(context, lots, Assignment.of(lots))


def assign(context: SolveContext, lots: Lots, plan: Assignment) -> bool:
    """The paper's P(2), again and again until its answer can be timed. Every exclusion holds for all
    schedules, so the program's bound is a true one, and so is its finding that there is no answer."""
    start = [] if context.schedule is None else lots.lot_of(context.schedule).tolist()
    program = Program(context)
    distance = lots.distance()
    units = range(len(lots.job))
    rows = range(len(lots.opens))
    chosen = [[program.binary() for _ in rows] for _ in units]
    for unit in units:
        program.require(lpSum(chosen[unit]) == 1)
    for lot in rows:
        program.require(
            lpSum(int(lots.use[unit]) * chosen[unit][lot] for unit in units) <= int(lots.quantity[lot])
        )
    program.minimise(
        lpSum(int(distance[u, k]) * chosen[u][k] for u in units for k in rows), int(lots.weight[0])
    )

    crowded = [(lot, lot) for lot in rows]
    hints = [(chosen[unit][lot], 1) for unit, lot in enumerate(start)]
    while crowded:
        for first, last in crowded:
            within = (chosen[unit][lot] for unit in units for lot in range(first, last + 1))
            program.require(lpSum(within) <= _starts_in(lots, first, last))
        solution = program.solve(hints, good_enough_after=_ASSIGNING_SECONDS * max(1, len(units) / 60))
        if solution is None:
            return False
        plan.lot[:] = solution.of(chosen).argmax(axis=1)
        before = np.append(0, np.cumsum(np.bincount(plan.lot, minlength=len(rows))))
        spans = combinations_with_replacement(np.unique(plan.lot).tolist(), 2)
        crowded = [(a, b) for a, b in spans if before[b + 1] - before[a] > _starts_in(lots, a, b)]
    if (starts := plan.starts(plan.lot)) is not None:
        context.offer(lots.entries(starts))
    return True


def _starts_in(lots: Lots, first: int, last: int) -> int:
    return int((lots.closes[last] - lots.opens[first]) // lots.duration[0] + 1)


def _cost_without_lots(lots: Lots) -> int:
    """A second bound, which sees jobs crowd each other: that of one lot as long as all together."""
    plan = Assignment.of(
        replace(lots, opens=lots.opens[:1], closes=lots.closes[-1:], quantity=lots.quantity[:1])
    )
    fix(plan)
    return 0 if plan.state["overrun"][0] else int(plan.state["cost"][0])
