"""A job starts at or after its release."""

from collections.abc import Iterator

import numpy as np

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
    start = placement.start[entries]
    release = placement.data.release[placement.job[entries]]
    clock = placement.data.clock
    for row in np.flatnonzero(start < release):
        name = placement.name(entries[row])
        message = f"{name} starts {clock.at(start[row])}, before its release {clock.at(release[row])}"
        yield placement.violation(Kind.RELEASE, start[row], message, entries[row])


def _closed_starts(move: Move) -> Iterator[Spans]:
    yield before((move.data.release[move.group.job] - move.offset).max())


def _causes(tried: StepEarlier) -> Iterator[Cause]:
    release = int(tried.data.release[tried.job])
    if release > max(0, tried.start):
        message = f"{tried.name} is not released until {tried.data.clock.start(release)}."
        yield Cause(Reason.RELEASE, tried.entry, release, message)


RULE = Rule(MACHINES, on_each_machine(_violations), _closed_starts, _causes)
