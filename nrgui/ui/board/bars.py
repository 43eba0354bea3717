"""The bars of one schedule, with all that decides how each of them looks."""

from collections.abc import Collection

import numpy as np

from nrgui.core.colouring import colouring
from nrgui.core.document.view import View
from nrgui.ui.board.lane_layout import LaneLayout
from solvers import Verdict
from solvers.checker.sequence import changeover_starts
from solvers.support.arrays import Flags, Ints

_SLIVER = 5  # pixels; narrower bars are drawn together, without details
_MOST_DETAILED = 400  # in one lane


class Bars:
    """One flag an entry. `shown_jobs` and `moving_jobs`, which is for a proposal, have one a job."""

    def __init__(
        self,
        layout: LaneLayout,
        verdict: Verdict,
        chosen: Collection[int],
        view: View,
        shown_jobs: Flags | None,
        moving_jobs: Flags | None = None,
    ) -> None:
        self.label = view.label
        self.placement = placement = verdict.placement
        self.is_chosen = self._flags(chosen)
        self.is_troubled = self._flags([entry for found in verdict.conflicts for entry in found.entries])
        self.is_moving = self._flags(()) if moving_jobs is None else moving_jobs[placement.job]
        self.shade = colouring(verdict, view.colour).shade[placement.job]
        self.is_dimmed = (
            self._flags(()) if shown_jobs is None else ~(shown_jobs[placement.job] | self.is_chosen)
        )
        self.changeover_start = changeover_starts(placement)
        timeline = layout.timeline
        lanes = layout.visible
        self.is_in_view = (
            (placement.machine >= lanes.start)
            & (placement.machine < lanes.stop)
            & (placement.end > timeline.left)
            & (self.changeover_start < timeline.right)
        )
        self.is_detailed = self.is_in_view & ((placement.end - placement.start) * timeline.scale >= _SLIVER)
        if layout.folded:
            self.is_detailed &= ~np.isin(placement.machine, list(layout.folded_machines))
        for machine in np.flatnonzero(np.bincount(placement.machine[self.is_detailed]) > _MOST_DETAILED):
            crowd = self.piled(np.flatnonzero(self.is_detailed & (placement.machine == machine)))
            self.is_detailed[crowd[:-_MOST_DETAILED]] = False

    def piled(self, entries: Ints) -> Ints:
        """From the bottom of the pile to its top: the chosen lie on the others, and the short on the long."""
        length = self.placement.end[entries] - self.placement.start[entries]
        return entries[np.lexsort((-length, self.is_chosen[entries]))]

    def unlike(self, other: "Bars") -> Ints:
        """The entries in view that look different in `other`, or are missing there."""
        shared = min(len(self.placement), len(other.placement))
        differs = np.arange(len(self.placement)) >= shared
        for mine, theirs in zip(self._looks(), other._looks(), strict=True):
            differs[:shared] |= mine[:shared] != theirs[:shared]
        return np.flatnonzero(differs & self.is_in_view)

    def _looks(self) -> tuple[Ints | Flags, ...]:
        return (
            *self.placement.table,
            self.changeover_start,
            self.is_chosen,
            self.is_troubled,
            self.is_moving,
            self.shade,
            self.is_dimmed,
            self.is_detailed,
        )

    def _flags(self, entries: Collection[int]) -> Flags:
        flags = np.zeros(len(self.placement), bool)
        flags[list(entries)] = True
        return flags
