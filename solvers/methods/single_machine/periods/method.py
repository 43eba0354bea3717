"""Solves the relaxation, and then the whole model."""

from ortools.sat.python import cp_model as sat

from solvers.backends.cp_sat import Solution, minimise
from solvers.bounds.simple import lower_bound
from solvers.methods.single_machine.periods.fit import recognise
from solvers.methods.single_machine.periods.model import Model
from solvers.methods.single_machine.recognisers.deliveries import Deliveries
from solvers.runtime.context import SolveContext
from solvers.support.deadline import Stopped


def optimise(context: SolveContext) -> None:
    view = recognise(context.free)
    with context.for_at_most(context.seconds_left / 2):
        solve_model(context, view, is_relaxed=True)
    solve_model(context, view, is_relaxed=False)


def solve_model(context: SolveContext, view: Deliveries, is_relaxed: bool) -> None:
    value = context.value
    least = lower_bound(context.free) if context.bound is None else context.bound
    if context.is_over:
        return
    latest = int(view.dates[-1] + view.line.duration @ view.line.count - min(0, context.data.due.min()))
    most = max(least, latest if value is None else value - 1)
    try:
        model = Model(view, least, most, context.go_on)
        if not is_relaxed:
            model.forbid_interruptions()
    except Stopped:
        return

    def offer(solution: Solution) -> None:
        if context.is_within_limit(schedule := model.schedule(solution)):
            context.offer(schedule)

    def pass_on(bound: int) -> None:
        context.raise_bound(min(bound, most + 1))

    if minimise(context, model.sat, model.objective, offer, pass_on, presolve=False) == sat.INFEASIBLE:
        if value is None:
            context.prove_none_exists()
        else:
            context.raise_bound(value)
