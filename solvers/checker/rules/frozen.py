"""Only pinned entries start in frozen time."""

from collections.abc import Iterator

from solvers.checker.cause import Cause, Reason
from solvers.checker.move import Move, before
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
)


def _violations(placement: Placement, _machine: int, entries: Ints) -> Iterator[Violation]:
    until = placement.data.problem.frozen_until
    clock = placement.data.clock
    for entry in entries[(placement.start[entries] < until) & (placement.pinned[entries] == 0)]:
        start = placement.start[entry]
        message = (
            f"{placement.name(entry)} starts {clock.at(start)}, "
            f"but only pinned jobs may start before {clock.start(until)}"
        )
        yield placement.violation(Kind.FROZEN, start, message, entry)


def _closed_starts(move: Move) -> Iterator[Spans]:
    if len(offsets := move.offset[move.group.pinned == 0]):
        yield before(move.data.problem.frozen_until - offsets.min())


def _causes(tried: StepEarlier) -> Iterator[Cause]:
    until = tried.data.problem.frozen_until
    if until > max(0, tried.start) and not tried.placement.pinned[tried.entry]:
        message = f"{tried.name} waits as the plan is frozen until {tried.data.clock.start(until)}."
        yield Cause(Reason.FROZEN, tried.entry, until, message)


RULE = Rule(MACHINES, on_each_machine(_violations), _closed_starts, _causes)
