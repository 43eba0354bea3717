"""The planner says how far an operation has got."""

from collections.abc import Mapping
from dataclasses import replace

from nrgui.core.document.plan import Plan
from nrgui.core.document.refitting import refitted
from nrgui.core.expansion.overriding import with_progress
from nrgui.core.shop import NOT_BEGUN, Progress, Run
from solvers import InvalidPlan
from solvers.model.decimals import figure
from solvers.model.problem import Quantity


def report_pieces(plan: Plan, done: Mapping[int, Quantity | None]) -> Plan:
    """By position of the job. With all its pieces it is finished, and with None it has not begun.

    Stock is not touched: the pieces that are left need their material, unless it has all been taken.
    """
    progress = {}
    for position, pieces in done.items():
        work = plan.expansion.origins[position].work
        task = work.task
        if work.pieces is None or task.count != 1:
            raise InvalidPlan([f"{task.id} has no quantity to count pieces of"])
        if pieces is not None and not 0 <= pieces <= work.pieces:
            raise InvalidPlan(
                [f"{task.id} makes {figure(work.pieces)} pieces, so {figure(pieces)} cannot be done"]
            )
        if pieces is None:
            progress[task.id] = NOT_BEGUN
        elif pieces == work.pieces:
            progress[task.id] = _finished(plan, task.progress)
        else:
            run = next(iter(task.progress.runs), Run())
            progress[task.id] = Progress(pieces, runs=(replace(run, worked=0),))
    return refitted(plan, with_progress(plan.shop, progress))


def _finished(plan: Plan, progress: Progress) -> Progress:
    """Just now, so that a wait after it is still to come in full."""
    began = plan.clock.begins(-1) if plan.clock else -1
    ran_on = {run.machine: began for run in progress.runs if run.machine}
    return Progress(is_finished=True, ended=plan.shop.start, ran_on=ran_on)
