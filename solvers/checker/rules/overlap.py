"""A machine runs one unit at a time. A unit holds it from its start to its end, even while it pauses."""

from collections.abc import Iterator

import numpy as np

from solvers.checker.cause import Cause, Reason
from solvers.checker.move import Move
from solvers.checker.placement import Placement
from solvers.checker.rules.rule import (
    MACHINES,
    Rule,
    StepEarlier,
    on_each_machine,
)
from solvers.checker.violation import Kind, Violation
from solvers.support.arrays import (
    Ints,
    Spans,
    union,
)


def _violations(placement: Placement, machine: int, entries: Ints) -> Iterator[Violation]:
    start = placement.start[entries]
    busy_until = np.maximum.accumulate(placement.end[entries])
    clock = placement.data.clock
    for row in np.flatnonzero(start[1:] < busy_until[:-1]) + 1:
        running = entries[np.searchsorted(busy_until, busy_until[row - 1])]
        message = (
            f"{placement.name(entries[row])} starts {clock.at(start[row])}, but {placement.name(running)} "
            f"has {placement.data.problem.machines[machine]} until {clock.end(busy_until[row - 1])}"
        )
        yield placement.violation(Kind.OVERLAP, start[row], message, running, entries[row])


def _closed_starts(move: Move) -> Iterator[Spans]:
    rest = move.rest
    for machine, entries in move.lanes():
        others = rest.machine == machine
        yield from move.meeting(entries, union(rest.start[others], rest.end[others]))
        if len(entries) > 1:
            yield move.overlapping(entries)


def _causes(tried: StepEarlier) -> Iterator[Cause]:
    placement = tried.placement
    is_before = (placement.machine == tried.machine) & (placement.start < tried.present_start)
    for other in np.flatnonzero(is_before & (placement.end > tried.start)).tolist():
        end = int(placement.end[other])
        message = (
            f"{tried.name} follows {placement.name(other)}, "
            f"which has {placement.machine_name(other)} until {tried.data.clock.end(end)}."
        )
        yield Cause(Reason.JOB, tried.entry, end, message, by=other)


RULE = Rule(MACHINES, on_each_machine(_violations), _closed_starts, _causes)
