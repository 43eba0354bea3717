"""Where entries can go without causing a new problem, while the rest of the schedule stays put.

A start is open if the moved entries break no rule of their machines, and no stock is further out of
its limits than it is both now and with those entries taken off the board. For very long runs some
open starts may be left out; a start that is given is always safe.
"""

from collections.abc import Mapping

import numpy as np

from solvers.checker.placement import Movements, Placement
from solvers.checker.stock import Trace, trace
from solvers.checker.verdict import Verdict
from solvers.model.schedule import Entry
from solvers.support.arrays import FOREVER, Ints, Spans, complement, ints, sum_by, union

_MOST_COMPARISONS = 2_000_000
_MOST_LOT_VISITS = 60_000


class Openings:
    """The open starts of the `lead` entry, with the others of `group` keeping their distance to it.

    `group` maps positions in the schedule to entries. A position past its end is a new entry.
    """

    def __init__(self, verdict: Verdict, group: Mapping[int, Entry], lead: int) -> None:
        self._verdict = verdict
        self._data = data = verdict.data
        stays = ~np.isin(np.arange(len(verdict.placement)), list(group))
        self._rest = Placement(data, verdict.placement.table[:, stays])
        self._group = Placement.of(data, list(group.values()))
        self._lead_start = group[lead].start
        self._lead_machine = data.machine_index[group[lead].machine]
        materials = {m for job in set(self._group.job.tolist()) for m in data.materials_of(job)}
        self._closed_everywhere = [self._too_early(), *map(self._closed_by_stock, materials)]
        self._by_machine: dict[int, Spans] = {}

    def on(self, machine: int) -> Spans:
        """The open starts with the lead entry on `machine`, and the others as many lanes away as now."""
        if machine not in self._by_machine:
            self._by_machine[machine] = self._open_starts(machine)
        return self._by_machine[machine]

    def _open_starts(self, machine: int) -> Spans:
        group, data = self._group, self._data
        lanes = group.machine + machine - self._lead_machine
        exist = (lanes >= 0).all() and (lanes < len(data.machine_index)).all()
        if not exist or not data.may_run[group.job, lanes].all():
            return np.empty((0, 2), np.int64)
        closed = list(self._closed_everywhere)
        for lane in set(lanes.tolist()):
            others = self._rest.machine == lane
            busy = union(
                np.append(self._rest.start[others], data.downtime[lane][:, 0]),
                np.append(self._rest.end[others], data.downtime[lane][:, 1]),
            )
            moved = union(group.start[lanes == lane], group.end[lanes == lane]) - self._lead_start
            closed += (_meeting(busy, begin, end) for begin, end in moved.tolist())
        return complement(np.concatenate(closed))

    def _too_early(self) -> Spans:
        group = self._group
        frozen = np.where(group.pinned, 0, self._data.problem.frozen_until)
        earliest = np.maximum(self._data.release[group.job], frozen) - group.start + self._lead_start
        return np.array([[-FOREVER, earliest.max()]])

    def _closed_by_stock(self, material: int) -> Spans:
        store = self._data.stores[material]
        without = trace(store, self._rest.uses(material), self._rest.yields(material))
        uses, yields = self._group.uses(material), self._group.yields(material)
        use_at, yield_at = uses.time - self._lead_start, yields.time - self._lead_start
        if store.perishes:
            return self._closed_by_lots(material, without, use_at, uses.quantity)

        now = self._verdict.stock(material)
        steps = np.column_stack((now.time, now.time + 1)).ravel()
        steps = steps[np.append(True, np.diff(steps) > 0)]
        level = without.level_at(steps)
        floor = np.minimum(0, np.maximum(level, now.level_at(steps)))
        taken = np.append(uses.quantity, -yields.quantity)
        closed = _beyond_slack(steps, level - floor, np.append(use_at, yield_at), taken)
        if store.capacity is None:
            return closed
        # What goes out at a step makes room only from the next one.
        peak = without.peak_at(steps)
        ceiling = np.maximum(store.capacity, np.minimum(peak, now.peak_at(steps)))
        return np.concatenate(
            (closed, _beyond_slack(steps, ceiling - peak, np.append(use_at + 1, yield_at), -taken))
        )

    def _closed_by_lots(self, material: int, without: Trace, offsets: Ints, quantities: Ints) -> Spans:
        """Which lots a unit may draw on changes only where one comes or goes, so try each such start."""
        store = self._data.stores[material]
        changes = np.unique(np.append(store.arrival, store.expires[store.is_perishing] + 1))
        if len(changes) ** 2 * len(offsets) > _MOST_LOT_VISITS * 10:
            return np.array([[-FOREVER, FOREVER]])
        starts = np.unique((changes[:, None] - offsets).clip(-offsets.min(initial=0)))
        rest, no_yields = self._rest.uses(material), self._rest.yields(material)
        closed = np.ones(len(starts), bool)
        for row, start in enumerate(starts[: _MOST_LOT_VISITS // (len(changes) + 20)]):
            time = np.append(rest.time, start + offsets)
            tried = trace(store, Movements(ints([]), time, np.append(rest.quantity, quantities)), no_yields)
            closed[row] = (tried.level < np.minimum(0, without.level_at(tried.time))).any()
        return union(starts[closed], np.append(starts[1:], FOREVER)[closed])


def _meeting(spans: Spans, begin: int, end: int) -> Spans:
    """The starts at which the offsets from `begin` to just before `end` fall on one of `spans`."""
    return np.subtract(spans, [end - 1, begin], dtype=np.int64)


def _beyond_slack(steps: Ints, slack: Ints, offsets: Ints, changes: Ints) -> Spans:
    """The starts at which the running total of `changes`, made at `offsets`, ever exceeds `slack`."""
    begins, row = np.unique(np.append(-FOREVER, offsets), return_inverse=True)
    load = np.cumsum(sum_by(row[1:], changes, len(begins)))
    # A long run is cut into stretches, each as demanding as its worst moment.
    stride = -(-len(begins) // min(500, max(8, _MOST_COMPARISONS // len(steps))))
    firsts = np.unique([0, *range(1, len(begins), stride), len(begins) - 1])
    begins, load = begins[firsts], np.maximum.reduceat(load, firsts)
    step_ends, closed = np.append(steps[1:], 2 * FOREVER), []
    for begin, end, amount in zip(begins, np.append(begins[1:], FOREVER), load, strict=True):
        tight = slack < amount
        closed.append(_meeting(union(steps[tight], step_ends[tight]), begin, end))
    return np.concatenate(closed)
