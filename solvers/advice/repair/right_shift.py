"""Right-shift rescheduling: each unit goes later by the least that its machine, links and dates allow.

It ignores stock and crews, where there is a choice of who waits. So it is a bound: no schedule in the same
order, with no unit earlier than now, has any unit earlier than this one. It needs no solver.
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
from solvers.support.arrays import NONE, Flags, Ints, first_fit, is_clear
from solvers.support.wording import listed


class OrderBlocked(Exception):
    """Why the order cannot be kept, in a planner's words."""


def right_shifted(old: Placement) -> list[list[Entry]]:
    """What becomes of each entry: a run is cut where it meets downtime. Raises `OrderBlocked`."""
    data = old.data
    entries = old.entries()
    pieces: list[list[Entry]] = [[] for _ in entries]
    job_end: dict[str, int] = defaultdict(int)
    machine_end = [0] * len(data.machine_index)
    changeover = _changeovers(old).tolist()
    is_undisturbed = _clear_of_stops(old).tolist()
    for position in _in_order(old):
        entry = entries[position]
        job = int(old.job[position])
        machine = int(old.machine[position])
        if not data.may_run[job, machine]:
            raise OrderBlocked(f"{entry.job} may not run on {entry.machine}")
        ready = machine_end[machine]
        if changeover[position]:
            ready = timing.after_changeover(data, machine, ready, changeover[position])
        for name, wait in data.problem.jobs[job].after.items():
            if name in job_end:
                ready = max(ready, timing.after_wait(data, job_end[name], wait))
        ready = max(ready, entry.start, data.release[job], 0 if entry.pinned else data.problem.frozen_until)
        if ready == entry.start and is_undisturbed[position]:
            pieces[position] = [entry]
            end = int(old.end[position])
        elif entry.pinned:
            raise OrderBlocked(f"{entry.job} is pinned, and would have to start later")
        else:
            pieces[position] = list(_around_downtime(old, position, entry, int(ready)))
            last = pieces[position][-1]
            end = int(timing.end_of(data, job, machine, last.start, last.count))
        if end > min(MAX_STEP, data.last_end):
            raise OrderBlocked(f"{entry.job} would run past the last step that a plan can have")
        machine_end[machine] = end
        job_end[entry.job] = max(end, job_end[entry.job])
    return pieces


def _changeovers(old: Placement) -> Ints:
    """For each entry, the steps that its machine needs after the one before it."""
    before = np.full(len(old), NONE)
    for machine in old.data.machine_index.values():
        entries = old.on_machine(machine)
        before[entries[1:]] = old.job[entries[:-1]]
    steps: Ints = old.data.changeovers.between(old.machine, before, old.job)
    return steps


def _clear_of_stops(old: Placement) -> Flags:
    """For each entry: none of its units starts in a break or runs in downtime."""
    clear: Flags = ~old.data.breaks.covers(old.machine, old.start)
    for machine, stops in enumerate(old.data.downtime):
        entries = old.on_machine(machine)
        clear[entries] &= is_clear(stops, old.start[entries], old.end[entries])
    return clear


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
