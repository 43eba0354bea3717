"""Puts a proposal on show without a solver."""

from nrgui.ui.optimise.optimiser import Trial
from nrgui.worker.messages import Finding, Request
from solvers import Result, Status
from solvers.checker.placement import Placement
from solvers.runtime.options import Options


def propose(planner, schedule):
    document = planner.document
    finding = Finding(Result(Status.FEASIBLE), Placement.of(document.verdict.data, schedule).table)
    planner.window.optimiser.show(Trial(Request(document.plan, "auto", 1, Options()), finding=finding))
