"""Where the lanes and their bars lie, in pixels."""

import math
from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from nrgui.ui.board.timeline import GUTTER, Timeline
from solvers.checker.placement import Placement

USUAL_HEIGHT, LEAST_HEIGHT, MOST_HEIGHT = 56, 38, 76
PROPOSAL_HEIGHT, MOST_PROPOSAL_HEIGHT = 24, 40  # what a lane grows by to show the proposal

_REACH = 2  # pixels beside a bar that still count as on it


@dataclass(frozen=True)
class LaneLayout:
    timeline: Timeline
    machines: int
    view_height: int
    scroll: int
    has_proposal: bool

    @cached_property
    def lane_height(self) -> int:
        least = LEAST_HEIGHT + PROPOSAL_HEIGHT * self.has_proposal
        most = MOST_HEIGHT + MOST_PROPOSAL_HEIGHT * self.has_proposal
        return min(max(self.view_height // self.machines, least), most)

    @property
    def wanted_height(self) -> int:
        """For all lanes. A lone one is taller, so that short bars can show their names upright."""
        if self.machines == 1:
            return MOST_HEIGHT + MOST_PROPOSAL_HEIGHT * self.has_proposal
        return self.machines * (USUAL_HEIGHT + PROPOSAL_HEIGHT * self.has_proposal)

    @property
    def bottom(self) -> int:
        return self.machines * self.lane_height - self.scroll

    @property
    def visible(self) -> range:
        return range(self.lane_at(0), self.lane_at(self.view_height) + 1)

    def lane_at(self, y: float) -> int:
        """The nearest lane."""
        return min(max(math.floor((y + self.scroll) / self.lane_height), 0), self.machines - 1)

    def lane(self, machine: int, start: float = -math.inf, end: float = math.inf) -> QRectF:
        left, right = self.timeline.near_x(start), self.timeline.near_x(end)
        return QRectF(left, machine * self.lane_height - self.scroll, right - left, self.lane_height)

    def bar(self, machine: int, start: float, end: float, proposed: bool = False) -> QRectF:
        left, right = self.timeline.near_x(start), self.timeline.near_x(end)
        top, height = self._rows[proposed]
        return QRectF(left, machine * self.lane_height - self.scroll + top, right - left, height)

    def strip(self, machine: int, start: float, end: float, proposed: bool) -> QRectF:
        """The part of a lane that the planner's bars, or the proposal's, have to themselves."""
        box = self.lane(machine, start, end)
        if self.has_proposal:
            border = box.top() + self._rows[True][0] - 1
            (box.setTop if proposed else box.setBottom)(border)
        return box

    @cached_property
    def _rows(self) -> dict[bool, tuple[int, int]]:
        """The top within a lane, and the height, of bars that are proposed and that are not."""
        proposal_height = max(PROPOSAL_HEIGHT, self.lane_height - MOST_HEIGHT) * self.has_proposal
        own_height = self.lane_height - proposal_height
        padding = max(4, (own_height - 44) // 2)
        return {
            False: (padding, own_height - 2 * padding),
            True: (own_height - padding + 4, proposal_height - 4),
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
