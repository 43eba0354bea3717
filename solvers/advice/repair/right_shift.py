"""Pushes each unit later by the least that its machine's order, its links and its dates allow.

It is blind to stock and crews, where there is a choice of who waits. So no schedule in the same order, with
no unit earlier than now, has any unit earlier than this one. It needs no solver.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

import numpy as np

from solvers.checker.placement import Placement
from solvers.model import timing
from solvers.model.limits import MAX_STEP
from solvers.model.schedule import Entry
from solvers.support.arrays import NONE, first_fit
from solvers.support.wording import listed


class OrderBlocked(Exception):
    """Why the order cannot be kept, in a planner's words."""


def right_shifted(old: Placement) -> list[list[Entry]]:
    """What becomes of each entry: a run is cut where it meets downtime. Raises `OrderBlocked`."""
    data = old.data
    entries = old.entries()
    pieces: list[list[Entry]] = [[] for _ in entries]
    job_end: dict[str, int] = defaultdict(int)
    last_on: dict[int, tuple[int, int]] = defaultdict(lambda: (NONE, 0))  # the job, and its end
    for position in _in_order(old):
        entry = entries[position]
        job = int(old.job[position])
        machine = int(old.machine[position])
        if not data.may_run[job, machine]:
            raise OrderBlocked(f"{entry.job} may not run on {entry.machine}")
        before, ready = last_on[machine]
        if data.changeovers.has_any[machine]:
            ready = timing.after_changeover(
                data, machine, ready, data.changeovers.between(machine, before, job)
            )
        for name, wait in data.problem.jobs[job].after.items():
            if name in job_end:
                ready = max(ready, timing.after_wait(data, job_end[name], wait))
        ready = max(ready, entry.start, data.release[job], 0 if entry.pinned else data.problem.frozen_until)
        pieces[position] = list(_around_downtime(old, position, entry, int(ready)))
        last = pieces[position][-1]
        end = int(timing.end_of(data, job, machine, last.start, last.count))
        if entry.pinned:
            if (pieces[position][0].start, end) != (entry.start, old.end[position]):
                raise OrderBlocked(f"{entry.job} is pinned, and would have to start later")
            pieces[position] = [entry]
        if end > min(MAX_STEP, data.last_end):
            raise OrderBlocked(f"{entry.job} would run past the last step that a plan can have")
        last_on[machine] = job, end
        job_end[entry.job] = max(end, job_end[entry.job])
    return pieces


def _in_order(old: Placement) -> list[int]:
    """Each entry after the one before it on its machine, and after those of its predecessors."""
    links = old.data.links
    sorter = TopologicalSorter[int](dict.fromkeys(range(len(old)), ()))
    for machine in old.data.machine_index.values():
        for before, after in pairwise(old.on_machine(machine).tolist()):
            sorter.add(after, before)
    link, predecessors = old.of_jobs(links.predecessor)
    row, successors = old.of_jobs(links.successor[link])
    for before, after in zip(predecessors[row].tolist(), successors.tolist(), strict=True):
        sorter.add(after, before)
    try:
        return list(sorter.static_order())
    except CycleError as error:
        names = list(dict.fromkeys(map(old.name, error.args[1])))
        raise OrderBlocked(f"{listed(names, 5)} would each wait for the other") from None


def _around_downtime(old: Placement, position: int, entry: Entry, start: int) -> Iterator[Entry]:
    data = old.data
    job = old.job[position]
    machine = old.machine[position]
    stops = data.downtime[machine]
    left = entry.count
    while left:
        start = int(timing.after_work(data, machine, start, 1)) - 1
        length = int(timing.end_of(data, job, machine, start)) - start
        if first_fit(stops, start, length) > start:
            start = int(stops[np.searchsorted(stops[:, 1], start, "right"), 1])
            continue
        units = left
        if (next_stop := np.searchsorted(stops[:, 0], start)) < len(stops):
            units = min(left, int(timing.units_ended_by(data, job, machine, start, stops[next_stop, 0])))
        yield replace(entry, start=start, count=units)
        start = int(timing.end_of(data, job, machine, start, units))
        left -= units
