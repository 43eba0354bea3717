"""Runs CP-SAT on the model, and passes on its schedules, bounds and proofs."""

from ortools.sat.python import cp_model as sat

from solvers.backends.cp_sat import Solution, minimise
from solvers.methods.cp.model import Freedom, TooLarge, TooManyDigits
from solvers.methods.cp.objective import objective
from solvers.methods.cp.whole import whole_model
from solvers.runtime.context import SolveContext
from solvers.support.cores import usable_cores


def optimise_beside_search(context: SolveContext) -> None:
    """Only with a second worker does it also search around its best schedule."""
    optimise(context, cores=max(2, usable_cores() - 1))


def optimise(context: SolveContext, cores: int | None = None) -> None:
    value_to_match = context.value
    freedom = Freedom() if value_to_match is None else Freedom(context.free.latest_end(value_to_match))
    try:
        model = whole_model(context.free, freedom, context.go_on)
        value = objective(model)
    except TooManyDigits:
        context.remark("The plan's numbers are too large for the constraint solver.")
        return
    except TooLarge:
        context.remark("The plan is too large for the constraint solver.")
        return
    if context.bound is not None:
        model.sat.add(value >= context.bound)
    if (schedule := context.schedule) is not None:
        model.hint(schedule)
    if context.value is not None:
        model.sat.add(value <= context.value)

    def offer(solution: Solution) -> None:
        if context.value is None or solution.value(value) < context.value:
            context.offer(model.schedule(solution))

    status = minimise(context, model.sat, value, offer, context.raise_bound, cores or usable_cores())
    if status == sat.INFEASIBLE:
        context.prove_none_exists()
