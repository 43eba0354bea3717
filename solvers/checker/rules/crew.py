"""The units that are working never need more of a crew than its size. A paused unit needs nobody."""

from collections.abc import Iterator

import numpy as np

from solvers.checker.cause import Cause, Reason
from solvers.checker.crew_load import CrewLoad
from solvers.checker.move import MOST_ENTRIES, Move
from solvers.checker.placement import Placement
from solvers.checker.rules.rule import CREWS, Rule, StepEarlier, for_each
from solvers.checker.violation import Kind, Violation
from solvers.support.arrays import (
    ALL_STEPS,
    Spans,
    first_of,
    intersection,
    ints,
    joined,
    ranges,
)
from solvers.support.wording import listed


def _violations(placement: Placement, crew: int) -> Iterator[Violation]:
    """One for each spell in which the crew is too small."""
    load = placement.crew_load(crew)
    clock = placement.data.clock
    spells = load.spans_where(load.spare < 0)
    if not len(spells):
        return
    for (begin, end), entries in zip(spells.tolist(), _working_in(load, spells), strict=True):
        row = np.searchsorted(load.time, begin)
        at_first = [placement.name(entry) for entry in entries if placement.start[entry] <= begin]
        names = list(dict.fromkeys(at_first))
        message = (
            f"{listed(names)} {'needs' if len(names) == 1 else 'need'} {load.needed[row]:,} of the "
            f"{placement.data.rosters[crew].name} {clock.at(begin)}, but {_size_text(load.size[row])}; "
            f"they are short until {clock.end(end)}"
        )
        yield placement.violation(Kind.CREW, begin, message, *entries)


def _working_in(load: CrewLoad, spells: Spans) -> list[list[int]]:
    """For each spell, its entries in the order in which they set to work."""
    stretches = load.stretches
    order = np.argsort(stretches.start, kind="stable")
    firsts = np.searchsorted(spells[:, 1], stretches.start[order], "right")
    row, spell = ranges(firsts, np.searchsorted(spells[:, 0], stretches.end[order]))
    working: list[dict[int, None]] = [{} for _ in spells]
    for each, entry in zip(spell.tolist(), stretches.entry[order[row]].tolist(), strict=True):
        working[each][entry] = None
    return list(map(list, working))


def _size_text(size: int) -> str:
    return {0: "there are none", 1: "there is 1"}.get(size, f"there are {size:,}")


def _closed_starts(move: Move) -> Iterator[Spans]:
    for crew in move.group.crews:
        needs = move.data.rosters[crew].need[move.group.job]
        entries = np.flatnonzero(needs)
        if len(entries) > MOST_ENTRIES:
            yield ALL_STEPS
            return
        for entry in entries.tolist():
            yield _lacking(move, crew, entry, needs[entry])
        if len(entries) > 1:
            # Where some of them work at once, each is taken to need as many as all together.
            crowded = joined(*(_lacking(move, crew, entry, needs.sum()) for entry in entries.tolist()))
            yield intersection(crowded, move.overlapping(entries))


def _lacking(move: Move, crew: int, entry: int, need: int) -> Spans:
    """The starts at which the entry works in a step in which the others leave less than `need`."""
    load = move.rest.crew_load(crew)
    machine = int(move.group.machine[entry])
    tight = load.spans_where(load.spare < need)
    _, starts, ends = move.data.breaks.stretches(np.full(len(tight), machine), tight[:, 0], tight[:, 1])
    return joined(*move.meeting(ints([entry]), np.column_stack((starts, ends))))


def _causes(tried: StepEarlier) -> Iterator[Cause]:
    if tried.start < 0:
        return
    placement = tried.placement
    clock = tried.data.clock
    for crew in tried.data.crews_of(tried.job):
        load = tried.changed.crew_load(crew)
        if load.spare_at(ints([tried.start]))[0] >= 0:
            continue
        stretches = load.stretches
        are_busy = (
            (stretches.start <= tried.start)
            & (tried.start < stretches.end)
            & (stretches.entry != tried.entry)
        )
        busy = stretches.entry[are_busy][np.argsort(stretches.end[are_busy], kind="stable")]
        roster = tried.data.rosters[crew]
        size = _size_text(roster.size_at(tried.start))
        message = f"{tried.name} waits for the {roster.name}: {size} {clock.at(tried.start)}"
        if len(busy):
            message += (
                f", and {listed(list(map(placement.name, busy)))} {'is' if len(busy) == 1 else 'are'} at work"
            )
        # It waits for the run that ends meanwhile, if there is one, and else for more people.
        leaving = first_of(busy[placement.end[busy] <= tried.present_start])
        yield Cause(Reason.CREW, tried.entry, tried.present_start, f"{message}.", by=leaving)


RULE = Rule(CREWS, for_each(_violations), _closed_starts, _causes)
