"""Applies the chosen rule, and turns its promise into a bound."""

import math
from fractions import Fraction

from solvers.checker.placement import Placement
from solvers.checker.value import whole_value
from solvers.methods.single_machine.recognisers.deliveries import Shortfall
from solvers.methods.single_machine.rule.choice import best_rule
from solvers.runtime.context import SolveContext


def optimise(context: SolveContext) -> None:
    rule = best_rule(context.free)
    assert rule is not None
    context.remark(rule.promise)
    try:
        schedule = rule.view.line.entries(rule.steps())
    except Shortfall:
        # Only Algorithm A meets yields, and no order needs less stock than its own.
        context.prove_infeasible(f"In no order do the jobs find enough {rule.view.line.stores[0].name}.")
        return
    if context.offer_within_limit(schedule):
        context.raise_bound(
            math.ceil(whole_value(Placement.of(context.data, schedule)) / Fraction(rule.ratio))
        )
