"""Runs a dynamic program: exactly for `dp`, and with rounding for `fptas`."""

import math
from fractions import Fraction

from solvers.methods.single_machine.dp.completion import CompletionProgram
from solvers.methods.single_machine.dp.fit import recognise
from solvers.methods.single_machine.dp.makespan import MakespanProgram
from solvers.methods.single_machine.dp.prices import prices
from solvers.methods.single_machine.dp.sweep import TooManyStates, cutoff_for, sweep
from solvers.methods.single_machine.recognisers.equal_uses import EqualUses
from solvers.methods.single_machine.recognisers.periods import Periods
from solvers.runtime.context import GIVEN, SolveContext
from solvers.support.deadline import Stopped


def optimise(context: SolveContext, name: str = "dp", epsilon: Fraction = Fraction(0)) -> None:
    view = recognise(context.free, approximate=name != "dp")
    program: CompletionProgram | MakespanProgram
    if isinstance(view, EqualUses):
        if context.schedule is not None and context.found_by != GIVEN:
            in_few_runs = view.line.entries(view.steps(view.shares_of(context.schedule)))
            if context.is_within_limit(in_few_runs):
                context.restyle(in_few_runs)
        priced = prices(view, context.seconds_left / 2)
        context.raise_bound(priced.least)
        program = CompletionProgram(view, priced, epsilon)
    else:
        program = MakespanProgram(view, epsilon, context.bound or 0)
    if context.value is None or context.bound is None or context.value > context.bound * (1 + epsilon):
        finish(context, name, view, program, epsilon)


def finish(
    context: SolveContext,
    name: str,
    view: EqualUses | Periods,
    program: CompletionProgram | MakespanProgram,
    epsilon: Fraction,
) -> None:
    """Either the best path survives up to rounding, or its bound shows the known schedule to be enough."""
    try:
        path = sweep(program, cutoff_for(context.value, program.pruning_ratio), lambda: context.is_over)
    except Stopped:
        return
    except TooManyStates:
        cure = "a larger ε" if epsilon else "fptas or auto"
        context.remark(f"{name} stopped before its states filled the memory; try {cure}.")
        return
    if path is not None and not context.offer_within_limit(view.line.entries(program.steps(path))):
        return
    if context.value is not None:
        context.raise_bound(math.ceil(context.value / (1 + epsilon)))
