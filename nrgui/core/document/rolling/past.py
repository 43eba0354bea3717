"""What a plan's schedule has begun before some step."""

from dataclasses import replace

from nrgui.core.document.plan import Plan
from nrgui.core.document.schedule_edits import units_before
from solvers.checker.placement import Placement
from solvers.model.data import ProblemData


class Past:
    def __init__(self, plan: Plan, now: int) -> None:
        self.plan = plan
        self.now = now
        self.clock = plan.clock
        self.data = data = ProblemData(plan.problem)
        self.planned = Placement.of(data, plan.schedule)
        self.entries = [
            replace(e, count=units) for e in plan.schedule if (units := units_before(data, e, now))
        ]
        self.begun = Placement.of(data, self.entries)
