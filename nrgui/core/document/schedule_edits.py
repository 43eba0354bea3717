"""Edits to the schedule. Each takes a plan and returns another; entries are named by position."""

from bisect import bisect_right
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from nrgui.core.clock.given import changed
from nrgui.core.document.plan import Plan
from solvers import Entry, Verdict
from solvers.checker.placement import Placement
from solvers.model.limits import MAX_STEP
from solvers.support.arrays import union


def put(plan: Plan, entries: Mapping[int, Entry]) -> Plan:
    """Positions past the end are new entries."""
    merged = dict(enumerate(plan.schedule)) | dict(sorted(entries.items()))
    return replace(plan, schedule=tuple(merged.values()))


def unplan(plan: Plan, positions: Collection[int]) -> Plan:
    return replace(plan, schedule=tuple(e for at, e in enumerate(plan.schedule) if at not in positions))


def pin(plan: Plan, positions: Collection[int], pinned: bool) -> Plan:
    return put(plan, {position: replace(plan.schedule[position], pinned=pinned) for position in positions})


def units_before(run: Entry, duration: int, step: int) -> int:
    """How many of a run's units start before this step."""
    return min(run.count, max(0, -((run.start - step) // duration)))


def rest_of(run: Entry, duration: int, units: int) -> Entry:
    """The run without its first `units`."""
    return replace(run, start=run.start + units * duration, count=run.count - units)


def freeze(plan: Plan, until: int) -> Plan:
    """Pins all that starts before this step. A run that goes on past it is split, and its rest stays free.
    A scenario gets the same pins where it agrees with the plan."""
    durations = {job.id: job.duration for job in plan.problem.jobs}

    def parts(entry: Entry) -> list[Entry]:
        units = units_before(entry, durations[entry.job], until)
        if entry.pinned or not units:
            return [entry]
        rest = rest_of(entry, durations[entry.job], units)
        return [replace(entry, count=units, pinned=True), *[rest] * bool(rest.count)]

    agreed = {parts(entry)[0] for entry in plan.schedule}

    def frozen(entries: Sequence[Entry]) -> Iterator[Entry]:
        for entry in entries:
            pieces = parts(entry)
            yield from pieces if pieces[0] in agreed else [entry]

    return replace(plan.with_schedules(frozen), problem=changed(plan.clock, plan.problem, frozen_until=until))


def split(plan: Plan, position: int, units: int) -> Plan:
    """The first `units` of a run stay where they are in the schedule, and the rest become its last entry."""
    run = plan.schedule[position]
    duration = next(job.duration for job in plan.problem.jobs if job.id == run.job)
    return put(plan, {position: replace(run, count=units), len(plan.schedule): rest_of(run, duration, units)})


def shifted(verdict: Verdict, group: Mapping[int, Entry], steps: int, lanes: int) -> dict[int, Entry]:
    """The group moved as one, and no further than the edges of the board let it."""
    placed, machines = Placement.of(verdict.data, list(group.values())), verdict.data.problem.machines
    steps = int(np.clip(steps, -placed.start.min(), MAX_STEP - (placed.end - placed.duration).max()))
    lanes = int(np.clip(lanes, -placed.machine.min(), len(machines) - 1 - placed.machine.max()))
    return {
        position: Entry(entry.job, machines[lane + lanes], entry.start + steps, entry.count, entry.pinned)
        for (position, entry), lane in zip(group.items(), placed.machine.tolist(), strict=True)
    }


def pushed_along(plan: Plan, verdict: Verdict, inserted: Mapping[int, Entry]) -> dict[int, Entry]:
    """Where other entries must go to make way. They keep their order, and jump over pins and downtime."""
    data, placement = verdict.data, verdict.placement
    new, pushed = Placement.of(data, list(inserted.values())), {}
    for machine in set(new.machine.tolist()):
        here, others = new.machine == machine, placement.on_machine(machine)
        others = others[~np.isin(others, list(inserted))]
        pins, stops = others[placement.pinned[others] == 1], data.downtime[machine]
        newcomers = union(new.start[here], new.end[here]).tolist()
        fixed = union(
            np.concatenate((new.start[here], placement.start[pins], stops[:, 0])),
            np.concatenate((new.end[here], placement.end[pins], stops[:, 1])),
        ).tolist()
        free_from = 0
        for position in others[placement.pinned[others] == 0].tolist():
            entry = plan.schedule[position]
            length = int(placement.end[position]) - entry.start
            if entry.start < free_from or _first_gap(newcomers, entry.start, length) > entry.start:
                start = min(_first_gap(fixed, max(entry.start, free_from), length), MAX_STEP - length)
                pushed[position], free_from = replace(entry, start=start), start + length
    return pushed


def _first_gap(spans: list[list[int]], start: int, length: int) -> int:
    row = bisect_right(spans, start, key=lambda span: span[1])
    while row < len(spans) and spans[row][0] < start + length:
        start, row = spans[row][1], row + 1
    return start
