"""Applies the chosen rule, and turns its promise into a bound."""

import math
from contextlib import suppress
from fractions import Fraction

import numpy as np

from solvers.checker.placement import Placement
from solvers.checker.value import whole_value
from solvers.methods.single_machine.recognisers.deliveries import Deliveries, Shortfall
from solvers.methods.single_machine.rule.choice import best_rule
from solvers.runtime.context import SolveContext


def optimise(context: SolveContext) -> None:
    rule = best_rule(context.free)
    assert rule is not None
    try:
        schedule = rule.view.line.entries(rule.steps())
    except Shortfall:
        # Only Algorithm A meets yields, and no order needs less stock than its own.
        context.prove_infeasible(f"In no order do the jobs find enough {rule.view.line.stores[0].name}.")
        return
    if not context.offer_within_limit(schedule):
        _offer_shortest_first(context, rule.view)
        return
    context.remark(rule.promise)
    value = whole_value(Placement.of(context.data, schedule))
    context.raise_bound(math.ceil(value / Fraction(rule.ratio)))


def _offer_shortest_first(context: SolveContext, view: Deliveries) -> None:
    """The limit is on starts, and the last start tends to be earliest with the longest job at the end."""
    order = np.argsort(view.line.duration, kind="stable").tolist()
    with suppress(Shortfall):
        context.offer_within_limit(view.line.entries(view.in_order(order)))
