"""The promise of 1 + ε, in exact arithmetic."""

from fractions import Fraction

from solvers.runtime.context import SolveContext


def epsilon_of(context: SolveContext) -> Fraction:
    return Fraction(str(context.options.epsilon))


def is_within_ratio(context: SolveContext) -> bool:
    if context.value is None or context.bound is None:
        return False
    return context.value <= context.bound * (1 + epsilon_of(context))
