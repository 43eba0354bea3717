"""A proposed schedule, set against the plan as it is now. No Qt."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from nrgui.core.explanations.standing import standing_of
from nrgui.ui.optimise.moves import Moves
from nrgui.worker.messages import Finding
from solvers import Problem, Verdict
from solvers.advice.repair.sequence_changes import resequenced_jobs
from solvers.checker.placement import Placement
from solvers.checker.verdict import judge_placement
from solvers.model.limits import MAX_STEP
from solvers.support.arrays import ints


@dataclass(frozen=True, eq=False)
class Proposal:
    own: Verdict
    verdict: Verdict
    finding: Finding

    @classmethod
    def of(cls, finding: Finding, solved: Problem, own: Verdict) -> "Proposal | None":
        """The finding places the jobs of `solved`. None if it has no schedule that makes sense today."""
        data = own.data
        if (table := finding.table) is None:
            return None
        if solved == data.problem and not finding.is_offered:
            # The checker has passed it in the solver process, as it must every result.
            return cls(own, Verdict(Placement(data, table)), finding)
        placement = Placement(data, table.copy())
        placement.job[:] = ints(data.job_index.get(job.id, -1) for job in solved.jobs)[placement.job]
        placement.machine[:] = ints(data.machine_index.get(name, -1) for name in solved.machines)[
            placement.machine
        ]
        if (placement.job < 0).any() or (placement.machine < 0).any():
            return None
        if (placement.missing < 0).any() or (placement.last_start > MAX_STEP).any():
            return None
        return cls(own, judge_placement(placement), finding)

    @cached_property
    def moves(self) -> Moves:
        return Moves(self.own.placement, self.verdict.placement)

    @cached_property
    def reordered(self) -> set[int]:
        """The jobs that change machine or leave their order. The others that move only slide in time."""
        planned = self.verdict.placement.missing < self.verdict.data.count
        return {job for job in resequenced_jobs(self.own.placement, self.verdict.placement) if planned[job]}

    @property
    def dropped(self) -> int:
        """The number of jobs that it takes off the board, wholly or in part."""
        return int((self.verdict.placement.missing > self.own.placement.missing).sum())

    @property
    def is_supposed(self) -> bool:
        """It is for a changed problem, such as one with a delivery earlier."""
        return self.verdict.data is not self.own.data

    @property
    def differs(self) -> bool:
        """From the planner's schedule, or in its problem."""
        return (
            self.is_supposed
            or bool(self.moves)
            or not np.array_equal(self.own.placement.missing, self.verdict.placement.missing)
        )

    @cached_property
    def fewer_late(self) -> int:
        """Orders."""
        return int(standing_of(self.own).is_late.sum() - standing_of(self.verdict).is_late.sum())

    @cached_property
    def obstacle(self) -> str | None:
        """Why it cannot be accepted."""
        if self.finding.is_offered:
            return None
        if self.verdict.conflicts or not (self.verdict.feasible or self.finding.is_partial):
            return self.verdict.violations[0].message
        if _pins(self.verdict.placement) != _pins(self.own.placement):
            return "the pins are no longer the same"
        return None


def _pins(placement: Placement) -> bytes:
    pins = placement.table[:, placement.pinned == 1]
    return bytes(pins[:, np.lexsort(pins)].tobytes())
