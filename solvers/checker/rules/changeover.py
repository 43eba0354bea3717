"""Between two different jobs on a machine lies their changeover, in steps outside breaks and downtime."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from solvers.checker.cause import Cause, Reason
from solvers.checker.move import MOST_ENTRIES, Move, in_any_row
from solvers.checker.placement import Placement
from solvers.checker.rules.rule import (
    MACHINES,
    Rule,
    StepEarlier,
    on_each_machine,
)
from solvers.checker.sequence import MachineSequence
from solvers.checker.violation import Kind, Violation
from solvers.model import timing
from solvers.support.arrays import (
    ALL_STEPS,
    FOREVER,
    Flags,
    Ints,
    Spans,
    complement,
    joined,
)


def _violations(placement: Placement, machine: int, entries: Ints) -> Iterator[Violation]:
    data = placement.data
    if not data.changeovers.has_any[machine]:
        return
    sequence = MachineSequence(placement, machine)
    for row in np.flatnonzero(sequence.is_rushed).tolist():
        start = sequence.start[row]
        lack = data.stops.worked(machine, sequence.ready[row]) - data.stops.worked(machine, start)
        after = f" after {placement.name(entries[row - 1])}" if row else ""
        message = (
            f"{placement.name(entries[row])} starts {data.clock.length(lack)} too soon{after}: "
            f"changing {data.problem.machines[machine]} {sequence.change_text(row)} "
            f"takes {data.clock.length(sequence.changeover[row])}"
        )
        yield placement.violation(Kind.CHANGEOVER, start, message, *entries[max(0, row - 1) : row + 1])


def _closed_starts(move: Move) -> Iterator[Spans]:
    has_any = move.data.changeovers.has_any
    for machine, entries in move.lanes():
        if has_any[machine] and len(entries) > MOST_ENTRIES:
            yield ALL_STEPS
        elif has_any[machine]:
            yield from (_beside_the_rest(move, machine, entry) for entry in entries)
            if len(entries) > 1:
                yield _among_themselves(move, machine, entries)
    for machine, begin, end in move.once("gaps to fill", lambda: list(_gaps_to_fill(move))):
        offsets = move.offset[move.group.machine == machine]
        yield complement(np.column_stack((begin - offsets, end - offsets)))


def _beside_the_rest(move: Move, machine: int, entry: int) -> Spans:
    """In each gap of the machine's sequence: too soon after the run before, or too near the next."""
    data = move.data
    rest = MachineSequence(move.rest, machine)
    job = move.group.job[entry]
    gap_starts = np.append(0, rest.start)
    gap_ends = np.append(rest.start, FOREVER)

    steps_before = data.changeovers.between(machine, rest.job_before, job)
    ready = timing.after_changeover(data, machine, rest.end_before, steps_before)
    too_soon = np.column_stack((gap_starts, np.minimum(ready, gap_ends)))

    steps_after = data.changeovers.between(machine, job, rest.job)
    latest_end = timing.before_changeover(data, machine, rest.start, steps_after)
    first_too_late = move.first_ending_after(entry, latest_end) + move.offset[entry]
    too_late = np.column_stack((np.maximum(first_too_late, gap_starts[:-1]), rest.start))
    spans: Spans = joined(too_soon, too_late) - move.offset[entry]
    return spans


def _among_themselves(move: Move, machine: int, entries: Ints) -> Spans:
    data = move.data
    job = move.group.job

    def too_soon(starts: Ints) -> Flags:
        ready = [
            timing.after_changeover(
                data, machine, move.end(one, starts), data.changeovers.between(machine, job[one], job[other])
            )
            for one, other in pairwise(entries)
        ]
        return in_any_row(ready > starts + move.offset[entries[1:], None])

    return move.where(too_soon, is_rigid=not data.stops.has_any[machine])


def _gaps_to_fill(move: Move) -> Iterator[tuple[int, int, int]]:
    """A detour through the lifted job may be quicker than the changeover between its neighbours."""
    for machine in np.flatnonzero(move.data.changeovers.has_any).tolist():
        now = MachineSequence(move.before, machine)
        rest = MachineSequence(move.rest, machine)
        if len(rest.entry) < len(now.entry):
            is_new = rest.is_rushed & ~np.isin(rest.start, now.start[now.is_rushed])
            yield from ((machine, rest.end_before[row], rest.start[row]) for row in np.flatnonzero(is_new))


def _causes(tried: StepEarlier) -> Iterator[Cause]:
    data = tried.data
    if not data.changeovers.has_any[tried.machine]:
        return
    sequence = MachineSequence(tried.placement, tried.machine)
    row = int(np.argmax(sequence.entry == tried.entry))
    if sequence.changeover[row] and tried.start < (ready := int(sequence.ready[row])):
        previous = int(sequence.entry[row - 1]) if row else None
        after = "" if previous is None else f" after {tried.placement.name(previous)}"
        message = (
            f"{tried.name} waits for the changeover of {tried.placement.machine_name(tried.entry)} "
            f"{sequence.change_text(row)}{after}, which takes {data.clock.length(sequence.changeover[row])}."
        )
        yield Cause(Reason.CHANGEOVER, tried.entry, ready, message, by=previous)


RULE = Rule(MACHINES, on_each_machine(_violations), _closed_starts, _causes)
