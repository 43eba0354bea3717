"""Every unit of a job starts at least the wait after the last unit of each predecessor has ended."""

from collections.abc import Collection, Iterator

import numpy as np

from solvers.checker.cause import Cause, Reason
from solvers.checker.move import MOST_ENTRIES, Move, before, from_step, in_any_row
from solvers.checker.placement import Placement
from solvers.checker.rules.rule import (
    LINKED_JOBS,
    Findings,
    Rule,
    StepEarlier,
)
from solvers.checker.violation import Kind
from solvers.model import timing
from solvers.support.arrays import (
    ALL_STEPS,
    NONE,
    Flags,
    Ints,
    Spans,
    ints,
)


def _violations(placement: Placement, jobs: Collection[int]) -> Findings:
    """One for each link. A predecessor counts with the units that are placed."""
    data = placement.data
    _, links = data.links.into(ints(jobs))
    last = placement.last_of(data.links.predecessor[links])
    first = placement.first_of(data.links.successor[links])
    are_placed = (last != NONE) & (first != NONE)
    links = links[are_placed]
    last = last[are_placed]
    first = first[are_placed]
    ready = timing.after_wait(data, placement.end[last], data.links.wait[links])
    for row in np.flatnonzero(placement.start[first] < ready):
        message = _too_soon(placement, last[row], first[row], ready[row])
        violation = placement.violation(
            Kind.PRECEDENCE, placement.start[first[row]], message, last[row], first[row]
        )
        yield int(placement.job[first[row]]), violation


def _too_soon(placement: Placement, predecessor: int, successor: int, ready: int) -> str:
    clock = placement.data.clock
    start = placement.start[successor]
    end = placement.end[predecessor]
    early = f"{placement.name(successor)} starts {clock.length(ready - start)}"
    if ready == end:
        return f"{early} before {placement.name(predecessor)} ends {clock.at_end(end)}"
    return f"{early} before its wait after {placement.name(predecessor)} is over {clock.at(ready)}"


def _closed_starts(move: Move) -> Iterator[Spans]:
    data = move.data
    links = data.links
    rest = move.rest
    if not len(links):
        return
    entry, link = links.into(move.group.job)
    last = rest.last_of(links.predecessor[link])
    if (is_placed := last != NONE).any():
        ready = timing.after_wait(data, rest.end[last[is_placed]], links.wait[link[is_placed]])
        yield before((ready - move.offset[entry[is_placed]]).max())
    yield from _among_themselves(move, entry, link)

    entry, link = links.out_of(move.group.job)
    first = rest.first_of(links.successor[link])
    if (is_placed := first != NONE).any():
        latest_end = timing.before_wait(data, rest.start[first[is_placed]], links.wait[link[is_placed]])
        yield from_step(move.first_ending_after(entry[is_placed], latest_end).min())


def _among_themselves(move: Move, successors: Ints, links: Ints) -> Iterator[Spans]:
    data = move.data
    row, predecessors = move.group.of_jobs(data.links.predecessor[links])
    pairs = np.column_stack((predecessors, successors[row], data.links.wait[links[row]])).tolist()
    is_rigid = (
        data.closed_seconds.is_empty and not data.breaks.has_any[move.group.machine[predecessors]].any()
    )

    def too_soon(starts: Ints) -> Flags:
        gaps = [
            starts + move.offset[successor] - timing.after_wait(data, move.end(predecessor, starts), wait)
            for predecessor, successor, wait in pairs
        ]
        return in_any_row(np.less(gaps, 0))

    if pairs:
        yield move.where(too_soon, is_rigid) if is_rigid or len(pairs) <= MOST_ENTRIES else ALL_STEPS


def _causes(tried: StepEarlier) -> Iterator[Cause]:
    """The predecessor that lets it go last comes first."""
    data = tried.data
    placement = tried.placement
    _, links = data.links.into(ints([tried.job]))
    last = placement.last_of(data.links.predecessor[links])
    waits = data.links.wait[links][last != NONE]
    last = last[last != NONE]
    ready = timing.after_wait(data, placement.end[last], waits)
    for row in np.argsort(-ready, kind="stable"):
        if ready[row] > tried.start:
            ends = f"{placement.name(last[row])}, which ends {data.clock.at_end(placement.end[last[row]])}"
            wait = f", and must then wait until {data.clock.start(ready[row])}" if waits[row] else ""
            message = f"{tried.name} comes after {ends}{wait}."
            yield Cause(Reason.PREDECESSOR, tried.entry, int(ready[row]), message, by=int(last[row]))


RULE = Rule(LINKED_JOBS, _violations, _closed_starts, _causes)
