"""A result, set against the plan as it is now. No Qt."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from nrgui.core.document.plan import Plan
from nrgui.ui.optimise.proposal import Proposal
from nrgui.worker.messages import Finding
from solvers import Problem, Result, Verdict
from solvers.advice.repair.resequencing_report import ResequencingReport
from solvers.checker.placement import Placement
from solvers.checker.verdict import judge_placement
from solvers.model.data import ProblemData
from solvers.model.problem import Quantity
from solvers.model.schedule import pins_of


@dataclass(frozen=True)
class Comparison:
    finding: Finding
    origin: Plan  # what was optimised
    is_current: bool  # the result's proofs still hold; moving jobs that are not pinned leaves them true
    _proposal: Callable[[], Proposal | None]
    supposed: Problem | None = None  # a change to the origin's problem, which the schedule takes for granted

    @classmethod
    def of(
        cls, finding: Finding, origin: Plan, plan: Plan, own: Verdict, supposed: Problem | None = None
    ) -> "Comparison":
        is_current = asks_the_same(origin, plan)
        if supposed and is_current and (table := finding.table) is not None:
            return cls(
                finding,
                origin,
                True,
                cache(
                    lambda: Proposal(own, judge_placement(Placement(ProblemData(supposed), table)), finding)
                ),
                supposed,
            )
        return cls(finding, origin, is_current, _on_demand(finding, origin, own), supposed)

    def updated(self, finding: Finding, own: Verdict) -> "Comparison":
        """With another finding for the same origin. A better bound alone costs nothing."""
        proposal = (
            self._proposal if finding.table is self.finding.table else _on_demand(finding, self.origin, own)
        )
        return replace(self, finding=finding, _proposal=proposal)

    @property
    def result(self) -> Result:
        return self.finding.result

    @property
    def proposal(self) -> Proposal | None:
        return self._proposal()

    @property
    def has_schedule(self) -> bool:
        return self.finding.table is not None

    @property
    def bound(self) -> Quantity | None:
        """Not one that holds only for so many moves."""
        is_general = self.is_current and not isinstance(self.finding.advice, ResequencingReport)
        return self.result.bound if is_general else None

    def bound_for(self, verdict: Verdict) -> Quantity | None:
        """It holds for the schedules of the same jobs."""
        placement = verdict.placement
        if self.bound is None or not self.finding.is_partial or self.finding.table is None:
            return None if placement.missing.any() else self.bound
        solved = Placement(placement.data, self.finding.table)
        return self.bound if np.array_equal(placement.missing, solved.missing) else None

    @property
    def obstacle(self) -> str | None:
        """Why the proposal cannot be accepted."""
        return self.proposal.obstacle if self.proposal else "its jobs or machines are no longer the same"


def asks_the_same(one: Plan, other: Plan) -> bool:
    return one is other or (
        one.problem == other.problem and Counter(pins_of(one.schedule)) == Counter(pins_of(other.schedule))
    )


def _on_demand(finding: Finding, origin: Plan, own: Verdict) -> Callable[[], Proposal | None]:
    """A dismissed proposal must not be checked again after every edit."""
    return cache(lambda: Proposal.of(finding, origin.problem, own))
