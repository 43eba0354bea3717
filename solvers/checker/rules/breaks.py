"""No unit starts in a break of its machine. That it pauses over one is a matter of `timing`."""

from collections.abc import Iterator

import numpy as np

from solvers.checker.cause import Cause, Reason
from solvers.checker.move import MOST_ENTRIES, Move, from_step
from solvers.checker.placement import Placement
from solvers.checker.rules.rule import (
    MACHINES,
    Rule,
    StepEarlier,
    on_each_machine,
)
from solvers.checker.violation import Kind, Violation
from solvers.model import timing
from solvers.support.arrays import (
    ALL_STEPS,
    FOREVER,
    Ints,
    Spans,
)


def _violations(placement: Placement, machine: int, entries: Ints) -> Iterator[Violation]:
    data = placement.data
    name = data.problem.machines[machine]
    if data.breaks.has_any[machine]:
        for entry in entries[data.breaks.covers(machine, placement.start[entries])]:
            start = placement.start[entry]
            back = data.clock.start(timing.after_work(data, machine, start, 1) - 1)
            message = f"{placement.name(entry)} starts {data.clock.at(start)}, but {name} is off until {back}"
            yield placement.violation(Kind.BREAK, start, message, entry)
    if data.last_end < FOREVER:
        for entry in entries[placement.end[entries] > data.last_end]:
            message = (
                f"{placement.name(entry)} runs past {data.clock.end(data.last_end)}, "
                "which is as far as the shifts are worked out"
            )
            yield placement.violation(Kind.BREAK, placement.start[entry], message, entry)


def _closed_starts(move: Move) -> Iterator[Spans]:
    data = move.data
    for machine, entries in move.lanes():
        if data.breaks.has_any[machine] and len(entries) > MOST_ENTRIES:
            yield ALL_STEPS
        elif data.breaks.has_any[machine]:
            yield from (data.breaks.spans[machine] - offset for offset in move.offset[entries])
    if data.last_end < FOREVER:
        yield from_step(move.first_ending_after(np.arange(len(move.group)), data.last_end).min())


def _causes(tried: StepEarlier) -> Iterator[Cause]:
    data = tried.data
    if data.breaks.covers(tried.machine, tried.present_start - 1):
        back = int(timing.after_work(data, tried.machine, tried.present_start - 1, 1) - 1)
        machine = tried.placement.machine_name(tried.entry)
        message = f"{tried.name} waits for the next shift of {machine}, which begins {data.clock.at(back)}."
        yield Cause(Reason.BREAK, tried.entry, back, message)


RULE = Rule(MACHINES, on_each_machine(_violations), _closed_starts, _causes)
