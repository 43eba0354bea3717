"""Where the lanes and their bars lie, in pixels."""

import math
from bisect import bisect_right
from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

import numpy as np
from PySide6.QtCore import QPointF, QRect, QRectF

from nrgui.core.work_centres import WorkCentre
from nrgui.ui.board.timeline import GUTTER, Timeline
from solvers.checker.placement import Placement

USUAL_HEIGHT = 56
LEAST_HEIGHT = 38  # of a tall lane
COMPACT_HEIGHT = 20
MOST_HEIGHT = 76
PROPOSAL_HEIGHT = 24  # what a lane grows by to show the proposal
COMPACT_PROPOSAL_HEIGHT = 16
MOST_PROPOSAL_HEIGHT = 40
FOLD_WIDTH = 20  # of a work centre's handle

_FOLDED_HEIGHT = 30  # of a work centre, whose machines share it
_THINNEST = 6
_REACH = 2  # pixels beside a bar that still count as on it


@dataclass(frozen=True)
class LaneLayout:
    timeline: Timeline
    machines: int
    view_height: int
    scroll: int
    has_proposal: bool
    centres: tuple[WorkCentre, ...] = ()
    folded: frozenset[WorkCentre] = frozenset()
    stays_tall: bool = False  # and scrolls, where the lanes do not all fit

    @cached_property
    def lane_height(self) -> int:
        """Of those that are not folded."""
        most = MOST_HEIGHT + MOST_PROPOSAL_HEIGHT * self.has_proposal
        room = self.view_height - sum(self._thin.values())
        return min(max(room // max(1, self.machines - len(self._thin)), self._least), most)

    @property
    def is_compact(self) -> bool:
        return self.lane_height < LEAST_HEIGHT + PROPOSAL_HEIGHT * self.has_proposal

    @property
    def least_height(self) -> int:
        """With which all lanes are in view."""
        return (self.machines - len(self._thin)) * self._least + sum(self._thin.values())

    @property
    def _least(self) -> int:
        if self.stays_tall:
            return LEAST_HEIGHT + PROPOSAL_HEIGHT * self.has_proposal
        return COMPACT_HEIGHT + COMPACT_PROPOSAL_HEIGHT * self.has_proposal

    @property
    def wanted_height(self) -> int:
        """For all lanes. A lone one is taller, so that short bars can show their names upright."""
        if self.machines == 1:
            return MOST_HEIGHT + MOST_PROPOSAL_HEIGHT * self.has_proposal
        usual = USUAL_HEIGHT + PROPOSAL_HEIGHT * self.has_proposal
        return (self.machines - len(self._thin)) * usual + sum(self._thin.values())

    @property
    def total_height(self) -> int:
        return self._tops[-1]

    @property
    def bottom(self) -> int:
        return self.total_height - self.scroll

    @property
    def visible(self) -> range:
        return range(self.lane_at(0), self.lane_at(self.view_height) + 1)

    @property
    def beside_names(self) -> QRect:
        return QRect(GUTTER, 0, self.timeline.width, self.view_height)

    @property
    def folded_machines(self) -> Collection[int]:
        return self._thin.keys()

    def lane_at(self, y: float) -> int:
        """The nearest lane."""
        return min(max(bisect_right(self._tops, y + self.scroll) - 1, 0), self.machines - 1)

    def lane(self, machine: int, start: float = -math.inf, end: float = math.inf) -> QRectF:
        left, right = self.timeline.near_x(start), self.timeline.near_x(end)
        top, bottom = self._tops[machine : machine + 2]
        return QRectF(left, top - self.scroll, right - left, bottom - top)

    def name_box(self, machines: range) -> QRectF:
        top, bottom = self._tops[machines.start], self._tops[machines.stop]
        return QRectF(0, top - self.scroll, GUTTER, bottom - top)

    def fold_at(self, point: QPointF) -> WorkCentre | None:
        """The work centre whose handle is there. A folded one's whole name is its handle."""
        for centre in self.centres:
            if self.name_box(centre.machines).contains(point) and (
                point.x() < FOLD_WIDTH or centre in self.folded
            ):
                return centre
        return None

    def bar(self, machine: int, start: float, end: float, proposed: bool = False) -> QRectF:
        left, right = self.timeline.near_x(start), self.timeline.near_x(end)
        top, height = self._row(machine, proposed)
        return QRectF(left, self._tops[machine] - self.scroll + top, right - left, height)

    def strip(self, machine: int, start: float, end: float, proposed: bool) -> QRectF:
        """The part of a lane that the planner's bars, or the proposal's, have to themselves."""
        box = self.lane(machine, start, end)
        if self.has_proposal:
            border = box.top() + self._row(machine, True)[0] - 1
            (box.setTop if proposed else box.setBottom)(border)
        return box

    @cached_property
    def _thin(self) -> dict[int, int]:
        """The height of each folded machine's lane."""
        return {
            machine: max(_THINNEST * (1 + self.has_proposal), _FOLDED_HEIGHT // len(centre.machines))
            for centre in self.folded
            for machine in centre.machines
        }

    @cached_property
    def _tops(self) -> list[int]:
        """Of each lane, and then the last one's bottom."""
        heights = (self._thin.get(machine, self.lane_height) for machine in range(self.machines))
        return list(accumulate(heights, initial=0))

    def _row(self, machine: int, proposed: bool) -> tuple[int, int]:
        """The top within its lane, and the height, of a bar."""
        if thin := self._thin.get(machine):
            share = (thin - 1) // (1 + self.has_proposal)
            return 1 + share * proposed, share - 1
        return self._rows[proposed]

    @cached_property
    def _rows(self) -> dict[bool, tuple[int, int]]:
        usual = COMPACT_PROPOSAL_HEIGHT if self.is_compact else PROPOSAL_HEIGHT
        proposal_height = max(usual, self.lane_height - MOST_HEIGHT) * self.has_proposal
        own_height = self.lane_height - proposal_height
        gap = 2 if self.is_compact else 4
        padding = max(gap, (own_height - 44) // 2)
        return {
            False: (padding, own_height - 2 * padding),
            True: (own_height - padding + gap, proposal_height - gap),
        }

    def bar_of(self, placement: Placement, entry: int, proposed: bool = False) -> QRectF:
        return self.bar(int(placement.machine[entry]), placement.start[entry], placement.end[entry], proposed)

    def entry_at(
        self, placement: Placement, point: QPointF, proposed: bool = False, chosen: Collection[int] = ()
    ) -> int | None:
        """Of bars that overlap, the one that is drawn on top: a chosen one, or else the shortest."""
        machine = self.lane_at(point.y())
        row = self.bar(machine, 0, 0, proposed)
        if point.x() < GUTTER or not row.top() - 1 <= point.y() <= row.bottom() + 1:
            return None
        step = self.timeline.step(point.x())
        for reach in (0, _REACH / self.timeline.scale):
            hits = (
                (placement.machine == machine)
                & (placement.start <= step + reach)
                & (step - reach < placement.end)
            )
            if len(entries := np.flatnonzero(hits)[::-1]):
                length = placement.end - placement.start
                return int(min(entries.tolist(), key=lambda entry: (entry not in chosen, length[entry])))
        return None

    def entries_in(self, placement: Placement, box: QRectF) -> list[int]:
        lanes = [
            machine
            for machine in range(self.lane_at(box.top()), self.lane_at(box.bottom()) + 1)
            if (row := self.bar(machine, 0, 0)).top() <= box.bottom() and box.top() <= row.bottom()
        ]
        begin, end = self.timeline.step(box.left()), self.timeline.step(box.right())
        hits = np.isin(placement.machine, lanes) & (placement.start < end) & (placement.end > begin)
        return list(np.flatnonzero(hits).tolist())
