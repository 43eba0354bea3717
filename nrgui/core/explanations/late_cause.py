"""The main reason why an order is late, in a few words. "Why not earlier" has the whole chain."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from nrgui.core.explanations.wording import own_text
from solvers import Verdict
from solvers.checker.cause import Reason
from solvers.checker.openings import Openings
from solvers.checker.why import causes, earlier_opening
from solvers.model import timing
from solvers.support.arrays import NONE, first_of, ints
from solvers.support.wording import counted

_LONGEST_ROUTE = 60


class _Operation(NamedTuple):
    entry: int
    ready: int  # when its release and its predecessors let it start
    tail: int  # the work from its start to the order's end
    slowness: int  # the work that its fastest machine would save


def late_cause(verdict: Verdict, job: int) -> str:
    """First what no queue accounts for: its material, and then its dates. Otherwise its longest wait."""
    data = verdict.data
    placement = verdict.placement
    due = int(data.due[job])
    route = _critical_route(verdict, job)
    first = route[-1]
    release = int(data.release[placement.job[first.entry]])
    waits = [
        (time + each.tail, material, time)
        for each in route
        for material in data.materials_of(int(placement.job[each.entry]))
        if (time := _in_stock_from(verdict, each.entry, material))
    ]
    if waits and max(waits)[0] > max(due, release + first.tail):
        return _material_text(verdict, *max(waits)[1:])
    if release + first.tail > due >= release + first.tail - sum(each.slowness for each in route):
        return _speed_text(verdict, route, due)
    if first.tail > due:
        return "was overdue when the plan began" if due <= 0 else "takes longer than there is until it is due"
    if release + first.tail > due:
        return f"is not released until {data.clock.start(release)}"
    longest = max(route, key=lambda each: placement.start[each.entry] - each.ready)
    return _wait_text(verdict, longest)


def _critical_route(verdict: Verdict, job: int) -> list[_Operation]:
    """From the last operation back, each time to the predecessor that lets it go last."""
    data = verdict.data
    placement = verdict.placement
    route: list[_Operation] = []
    entry = int(placement.last_of(ints([job]))[0])
    tail = 0
    while entry != NONE and len(route) < _LONGEST_ROUTE:
        row = data.problem.jobs[int(placement.job[entry])]
        before = placement.last_of(ints(data.job_index[name] for name in row.after)).tolist()
        ends = [
            (int(timing.after_wait(data, placement.end[other], wait)), other)
            for other, wait in zip(before, row.after.values(), strict=True)
            if other != NONE
        ]
        ready, previous = max(ends, default=(0, NONE))
        tail += int(placement.work[entry])
        slowness = int(placement.work[entry] - row.shortest_duration * placement.count[entry])
        route.append(_Operation(entry, max(ready, row.release), tail, slowness))
        entry = previous
    return route


def _in_stock_from(verdict: Verdict, entry: int, material: int) -> int:
    """Since when the other jobs have left enough for it."""
    placement = verdict.placement
    store = verdict.data.stores[material]
    stock = verdict.stock(material)
    need = store.uses.quantity[store.uses.job == placement.job[entry]].sum()
    short = np.flatnonzero((stock.time < placement.start[entry]) & (stock.closing < need))
    return int(stock.time[short[-1] + 1]) if need and len(short) else 0


def _material_text(verdict: Verdict, material: int, time: int) -> str:
    store = verdict.data.stores[material]
    row = verdict.data.problem.materials[material]
    text = f"waits for {store.name} until {verdict.data.clock.start(time)}"
    if (supply := first_of(np.flatnonzero(store.arrival[store.supplies] == time))) is not None:
        return text + own_text(row, row.supplies[supply])
    return f"{text}, once it is bought" if store.has_purchase and time == store.arrival[-1] else text


def _speed_text(verdict: Verdict, route: list[_Operation], due: int) -> str:
    """For an order that has the time only on faster machines."""
    data = verdict.data
    placement = verdict.placement
    slowest = max(route, key=lambda each: each.slowness)
    job = int(placement.job[slowest.entry])
    durations = data.problem.jobs[job].durations
    fast = min(durations, key=durations.__getitem__)
    if slowest is route[0] and _ends_by(verdict, slowest.entry, fast, due):
        return f"would be on time on {fast}"
    slow = placement.machine_name(slowest.entry)
    return f"takes {data.clock.length(slowest.slowness)} longer on {slow} than on {fast}"


def _ends_by(verdict: Verdict, entry: int, machine: str, due: int) -> bool:
    """On that machine, with nothing else moved."""
    placement = verdict.placement
    (run,) = placement.entries(ints([entry]))
    lane = verdict.data.machine_index[machine]
    starts = Openings(verdict, {entry: replace(run, pinned=False)}, entry).on(lane)
    if not len(starts):
        return False
    return bool(timing.end_of(verdict.data, placement.job[entry], lane, starts[0, 0], run.count) <= due)


def _wait_text(verdict: Verdict, operation: _Operation) -> str:
    placement = verdict.placement
    cause = causes(verdict, operation.entry)[0]
    machine = int(placement.machine[operation.entry])
    name = placement.machine_name(operation.entry)
    if cause.kind in (Reason.JOB, Reason.CHANGEOVER, Reason.BREAK):
        others = placement.on_machine(machine)
        ahead = (placement.end[others] > operation.ready) & (
            placement.start[others] < placement.start[operation.entry]
        )
        count = int(ahead.sum())
        if count:
            return f"queues for {name}, behind {counted(count, 'job')}"
    if cause.kind == Reason.NONE:
        return f"could start earlier on {name}"
    # A stop or a busy crew just before it does not show that it had to wait that long.
    if cause.kind in (Reason.BREAK, Reason.DOWNTIME, Reason.CREW) and (
        opening := earlier_opening(verdict, int(placement.job[operation.entry]), operation.entry)
    ):
        return f"could start earlier on {opening.machine}"
    text = cause.message.removeprefix(f"{placement.name(operation.entry)} ").rstrip(".")
    return text.rpartition(": there ")[0] if cause.kind == Reason.CREW else text
