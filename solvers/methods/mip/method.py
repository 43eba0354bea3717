"""Picks a formulation and runs it."""

from solvers.methods.mip import fit, ordering_lateness, ordering_lots, positional, time_indexed
from solvers.methods.single_machine.recognisers.lots import Lots
from solvers.runtime.context import SolveContext


def optimise(context: SolveContext) -> None:
    solve_formulation(context, fit.choose(context.free, context.options.formulation))


def solve_formulation(context: SolveContext, formulation: str) -> None:
    if formulation == "positional":
        positional.solve(context, fit.positional(context.free))
    elif formulation == "time-indexed":
        time_indexed.solve(context)
    elif isinstance(recognised := fit.ordering(context.free), Lots):
        ordering_lots.solve(context, recognised)
    else:
        ordering_lateness.solve(context, recognised)
