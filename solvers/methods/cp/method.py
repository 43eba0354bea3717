"""Runs CP-SAT on the model, and passes on its schedules, bounds and proofs."""

import os

from ortools.sat.python import cp_model as sat

from solvers.backends.cp_sat import Solution, minimise
from solvers.methods.cp.model import Model
from solvers.methods.cp.stock import limit_stock, stock_size
from solvers.runtime.context import SolveContext
from solvers.runtime.subproblem import Subproblem

_MOST_TERMS = 150_000


def optimise_beside_search(context: SolveContext) -> None:
    """Only with a second worker does it also search around its best schedule."""
    optimise(context, cores=max(2, (os.cpu_count() or 2) - 1))


def optimise(context: SolveContext, cores: int | None = None) -> None:
    free = context.free
    if is_too_large(free):
        context.remark("The plan is too large for the constraint solver.")
        return
    model = Model(free)
    for store in context.data.stores:
        if context.is_over:
            return
        limit_stock(model, store)
    if context.bound is not None:
        model.sat.add(model.objective >= context.bound)
    if (schedule := context.schedule) is not None:
        model.hint(schedule)
    if (value := context.value) is not None:
        model.sat.add(model.objective <= value)

    def offer(solution: Solution) -> None:
        if context.value is None or solution.value(model.objective) < context.value:
            context.offer(model.schedule(solution))

    status = minimise(
        context, model.sat, model.objective, offer, context.raise_bound, cores or os.cpu_count() or 1
    )
    if status == sat.INFEASIBLE:
        context.prove_none_exists()
    elif status == sat.MODEL_INVALID:
        context.remark("The plan's numbers are too large for the constraint solver.")


def is_too_large(free: Subproblem) -> bool:
    choices = 1 if free.machines_are_alike else free.data.may_run.sum(axis=1)
    machines = int((free.count * (choices + 30)).sum()) + sum(map(len, free.blocked))
    return machines + sum(stock_size(free, store) for store in free.data.stores) > _MOST_TERMS
