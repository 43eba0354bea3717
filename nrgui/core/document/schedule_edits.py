"""Edits to the schedule. Each takes a plan and returns another; entries are named by position."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from nrgui.core.document.plan import Plan
from nrgui.core.shop.changing import changed
from solvers import Entry, Verdict
from solvers.checker.placement import Placement
from solvers.model import timing
from solvers.model.data import ProblemData
from solvers.model.limits import MAX_STEP


def put(plan: Plan, entries: Mapping[int, Entry]) -> Plan:
    """Positions past the end are new entries."""
    merged = dict(enumerate(plan.schedule)) | dict(sorted(entries.items()))
    return replace(plan, schedule=tuple(merged.values()))


def unplan(plan: Plan, positions: Collection[int]) -> Plan:
    return replace(plan, schedule=tuple(e for at, e in enumerate(plan.schedule) if at not in positions))


def pin(plan: Plan, positions: Collection[int], pinned: bool) -> Plan:
    return put(plan, {position: replace(plan.schedule[position], pinned=pinned) for position in positions})


def units_before(data: ProblemData, run: Entry, step: int) -> int:
    """How many of a run's units start before this step."""
    if run.count == 1:
        return int(run.start < step)
    job = data.job_index[run.job]
    machine = data.machine_index[run.machine]
    return min(run.count, int(timing.units_begun_before(data, job, machine, run.start, step)))


def rest_of(data: ProblemData, run: Entry, units: int) -> Entry:
    """The run without its first `units`."""
    start = timing.start_of(data, data.job_index[run.job], data.machine_index[run.machine], run.start, units)
    return replace(run, start=int(start), count=run.count - units)


def freeze(plan: Plan, until: int) -> Plan:
    """Pins all that starts before this step. A run that goes on past it is split, and its rest stays free.
    A scenario gets the same pins where it agrees with the plan."""
    data = ProblemData(plan.problem)

    def parts(entry: Entry) -> list[Entry]:
        units = units_before(data, entry, until)
        if entry.pinned or not units:
            return [entry]
        pinned = replace(entry, count=units, pinned=True)
        return [pinned, rest_of(data, entry, units)] if units < entry.count else [pinned]

    agreed = {parts(entry)[0] for entry in plan.schedule}

    def frozen(entries: Sequence[Entry]) -> Iterator[Entry]:
        for entry in entries:
            pieces = parts(entry)
            yield from pieces if pieces[0] in agreed else [entry]

    return plan.with_schedules(frozen).with_shop(changed(plan.clock, plan.shop, frozen_until=until))


def split(plan: Plan, position: int, units: int) -> Plan:
    """The first `units` of a run stay where they are in the schedule, and the rest become its last entry."""
    run = plan.schedule[position]
    rest = rest_of(ProblemData(plan.problem), run, units)
    return put(plan, {position: replace(run, count=units), len(plan.schedule): rest})


def shifted(verdict: Verdict, group: Mapping[int, Entry], steps: int, lanes: int) -> dict[int, Entry]:
    """The group moved as one, and no further than the edges of the board let it."""
    placed = Placement.of(verdict.data, list(group.values()))
    machines = verdict.data.problem.machines
    steps = int(np.clip(steps, -placed.start.min(), MAX_STEP - placed.last_start.max()))
    lanes = int(np.clip(lanes, -placed.machine.min(), len(machines) - 1 - placed.machine.max()))
    return {
        position: Entry(entry.job, machines[lane + lanes], entry.start + steps, entry.count, entry.pinned)
        for (position, entry), lane in zip(group.items(), placed.machine.tolist(), strict=True)
    }
