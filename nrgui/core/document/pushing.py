"""Makes way for dragged entries: those in their way go later, and so does whatever must follow them."""

import heapq
from bisect import bisect_right
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from nrgui.core.document.plan import Plan
from solvers import Entry, Verdict
from solvers.checker.placement import Placement
from solvers.model import timing
from solvers.model.limits import MAX_STEP
from solvers.model.time_off import Steps
from solvers.support.arrays import Ints, Spans, first_fit, ints, joined


class _Run(NamedTuple):
    start: int
    end: int
    job: int


class _Lane(NamedTuple):
    movable: list[int]  # positions, by start
    rank: dict[int, int]  # of each among those
    fixed: list[_Run]  # the pinned and the dragged, by start
    blocked: Spans  # by those, and by downtime


def pushed_along(plan: Plan, verdict: Verdict, dragged: Mapping[int, Entry]) -> dict[int, Entry]:
    """Where other entries must go. They keep their machines and their order, and jump over pins and
    downtime."""
    starts = _Push(verdict.placement, dragged).starts()
    return {position: replace(plan.schedule[position], start=start) for position, start in starts.items()}


class _Push:
    """Entries are visited in the order of their old starts, which keeps both their links and their
    sequences."""

    def __init__(self, placement: Placement, dragged: Mapping[int, Entry]) -> None:
        self._old = placement
        self._data = placement.data
        self._dragged = Placement.of(placement.data, list(dragged.values()))
        self._stays = ~np.isin(np.arange(len(placement)), list(dragged))
        self._lanes: dict[int, _Lane] = {}
        self._not_before: dict[int, int] = {}  # for each entry that is to be visited, once
        self._queue: list[tuple[int, int]] = []

    def starts(self) -> dict[int, int]:
        dragged = self._dragged
        for machine, start, end, job in np.column_stack(
            (dragged.machine, dragged.start, dragged.end, dragged.job)
        ).tolist():
            for position in self._in_the_way(machine, _Run(start, end, job)):
                self._visit_later(position, 0)
            self._push_successors(job, end)
        starts: dict[int, int] = {}
        while self._queue:
            old_start, position = heapq.heappop(self._queue)
            run = self._first_fit(position, max(self._not_before[position], old_start))
            if run.start > old_start:
                starts[position] = run.start
                self._push_next(position, run)
                self._push_successors(run.job, run.end)
        return starts

    def _visit_later(self, position: int, not_before: int) -> None:
        if position not in self._not_before:
            heapq.heappush(self._queue, (int(self._old.start[position]), position))
        self._not_before[position] = max(not_before, self._not_before.get(position, 0))

    def _in_the_way(self, machine: int, run: _Run) -> list[int]:
        old = self._old
        others = ints(self._lane(machine).movable)
        is_before = self._ready(machine, old.end[others], old.job[others], run.job) <= run.start
        is_after = self._ready(machine, run.end, run.job, old.job[others]) <= old.start[others]
        return list(others[~(is_before | is_after)].tolist())

    def _push_next(self, position: int, run: _Run) -> None:
        machine = int(self._old.machine[position])
        lane = self._lane(machine)
        for following in lane.movable[lane.rank[position] + 1 : lane.rank[position] + 2]:
            ready = int(self._ready(machine, run.end, run.job, self._old.job[following]))
            if ready > self._old.start[following]:
                self._visit_later(following, ready)

    def _push_successors(self, job: int, end: int) -> None:
        links = self._data.links
        if not len(links):
            return
        _, rows = links.out_of(ints([job]))
        ready = timing.after_wait(self._data, end, links.wait[rows])
        link, positions = self._old.of_jobs(links.successor[rows])
        for position, step in zip(positions.tolist(), ready[link].tolist(), strict=True):
            if self._stays[position] and not self._old.pinned[position] and step > self._old.start[position]:
                self._visit_later(position, step)

    def _first_fit(self, position: int, start: int) -> _Run:
        job, machine, work = (
            int(row[position]) for row in (self._old.job, self._old.machine, self._old.work)
        )
        lane = self._lane(machine)
        while True:
            tried = int(timing.after_work(self._data, machine, start, 1)) - 1
            end = int(timing.after_work(self._data, machine, tried, work))
            start = int(first_fit(lane.blocked, tried, end - tried))
            if start == tried and self._data.changeovers.has_any[machine]:
                start = self._clear_of_changeovers(machine, _Run(tried, end, job))
            if start == tried or start > MAX_STEP:
                return _Run(min(tried, MAX_STEP - work), end, job)

    def _clear_of_changeovers(self, machine: int, run: _Run) -> int:
        fixed = self._lane(machine).fixed
        row = bisect_right(fixed, run)
        if (
            row
            and (ready := self._ready(machine, fixed[row - 1].end, fixed[row - 1].job, run.job)) > run.start
        ):
            return int(ready)
        if row < len(fixed) and self._ready(machine, run.end, run.job, fixed[row].job) > fixed[row].start:
            return fixed[row].end
        return run.start

    def _ready(self, machine: int, end: Steps, before: Steps, after: Steps) -> Steps:
        if not self._data.changeovers.has_any[machine]:
            return end
        return timing.after_changeover(
            self._data, machine, end, self._data.changeovers.between(machine, before, after)
        )

    def _lane(self, machine: int) -> _Lane:
        if machine not in self._lanes:
            entries = self._old.on_machine(machine)
            entries = entries[self._stays[entries]]
            is_pinned = self._old.pinned[entries] == 1
            fixed = np.vstack(
                (
                    _runs(self._old, entries[is_pinned]),
                    _runs(self._dragged, self._dragged.on_machine(machine)),
                )
            )
            movable = entries[~is_pinned].tolist()
            self._lanes[machine] = _Lane(
                movable,
                {position: rank for rank, position in enumerate(movable)},
                sorted(map(_Run._make, fixed.tolist())),
                joined(fixed[:, :2], self._data.downtime[machine]),
            )
        return self._lanes[machine]


def _runs(placement: Placement, entries: Ints) -> Ints:
    return np.column_stack((placement.start[entries], placement.end[entries], placement.job[entries]))
