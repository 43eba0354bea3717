"""The entry of `fptas` in the registry."""

from fractions import Fraction

from solvers.methods.single_machine.dp import method
from solvers.runtime.context import SolveContext


def optimise(context: SolveContext) -> None:
    method.optimise(context, "fptas", Fraction(str(context.options.epsilon)))
