"""No unit holds a machine while that is down."""

from collections.abc import Iterator

import numpy as np

from solvers.checker.cause import Cause, Reason
from solvers.checker.move import Move
from solvers.checker.placement import Placement
from solvers.checker.rules.rule import MACHINES, Rule, StepEarlier, on_each_machine
from solvers.checker.violation import Kind, Violation
from solvers.model import timing
from solvers.support.arrays import (
    Ints,
    Spans,
    first_of,
    is_clear,
)


def _violations(placement: Placement, machine: int, entries: Ints) -> Iterator[Violation]:
    stops = placement.data.downtime[machine]
    clock = placement.data.clock
    if not len(stops):
        return
    for entry in entries[~is_clear(stops, placement.start[entries], placement.end[entries])]:
        if hit := _first_hit(placement, entry, stops):
            time, down, up = hit
            message = (
                f"{placement.name(entry)} runs while {placement.machine_name(entry)} "
                f"is down, from {clock.start(down)} to {clock.end(up)}"
            )
            yield placement.violation(Kind.DOWNTIME, time, message, entry)


def _first_hit(placement: Placement, entry: int, stops: Spans) -> tuple[int, int, int] | None:
    """The step, and the stop's start and end. A run misses a stop that lies in a break between two units."""
    start = placement.start[entry]
    stops = stops[
        np.searchsorted(stops[:, 1], start, "right") : np.searchsorted(stops[:, 0], placement.end[entry])
    ]
    run = placement.data, placement.job[entry], placement.machine[entry], start
    next_start = timing.start_of(*run, timing.units_ended_by(*run, stops[:, 0]))
    if (row := first_of(np.flatnonzero(next_start < stops[:, 1]))) is None:
        return None
    down, up = stops[row].tolist()
    return max(down, int(next_start[row])), down, up


def _closed_starts(move: Move) -> Iterator[Spans]:
    for machine, entries in move.lanes():
        yield from move.meeting(entries, move.data.downtime[machine])


def _causes(tried: StepEarlier) -> Iterator[Cause]:
    stops = tried.data.downtime[tried.machine]
    if tried.start < 0 or not len(stops):
        return
    if hit := _first_hit(tried.changed, tried.entry, stops):
        _, down, up = hit
        machine = tried.placement.machine_name(tried.entry)
        message = f"{tried.name} waits for {machine}, which is down until {tried.data.clock.end(up)}."
        if down < tried.present_start:
            yield Cause(Reason.DOWNTIME, tried.entry, up, message)


RULE = Rule(MACHINES, on_each_machine(_violations), _closed_starts, _causes)
