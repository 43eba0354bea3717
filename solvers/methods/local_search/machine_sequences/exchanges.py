"""Two chains of units trade places. One of them may be empty."""

from typing import NamedTuple

from solvers.methods.local_search.machine_sequences.retiming import (
    changeover,
    cost_of_ending,
    put_after,
    retime_after,
    set_start,
)
from solvers.methods.local_search.machine_sequences.tables import Sequences
from solvers.support.arrays import NONE
from solvers.support.kernels import Row, inlined


class Chain(NamedTuple):
    host: int  # the unit before it
    first: int  # of an empty chain, the unit after it, if any
    last: int  # of an empty chain, its host
    length: int
    free: int  # when the changeover before it begins


@inlined
def chain_after(sequences: Sequences, host: int, length: int, keeps_gap: bool) -> Chain:
    """It is shorter if the machine has no more."""
    units = sequences.units
    first = units[host].next
    last = host
    found = 0
    while found < length and units[last].next != NONE:
        last = units[last].next
        found += 1
    free = units[host].start + units[host].duration
    if keeps_gap and first != NONE:
        free = units[first].start - changeover(sequences, units[host].machine, units[host], units[first])
    return Chain(host, first, last, found, free)


@inlined
def try_exchange(sequences: Sequences, one: Chain, other: Chain, not_before: int, ceiling: float) -> bool:
    """True if it pays. The first chain is not empty, and starts `not_before` that step in its new place."""
    units = sequences.units
    state = sequences.state[0]
    is_one_machine = units[one.host].machine == units[other.host].machine
    is_later = _end(units[other.host]) > _end(units[one.host])
    early, late = (one, other) if is_later else (other, one)
    if is_one_machine and _end(units[early.last]) >= _end(units[late.host]):
        return False
    before = state.value + state.penalties
    change, shift = _estimate(sequences, late, early, 0)
    # On one machine, what happens at the earlier place moves the later one too.
    follower = units[early.last].next
    if not (is_one_machine and units[follower].spell == units[late.host].spell):
        shift = 0
    elif late.first != NONE and units[late.first].spell == units[late.host].spell:
        change -= shift * units[late.first].delay_cost
    estimate = state.value + change + _estimate(sequences, early, late, shift)[0]
    if estimate > ceiling:
        return False
    _start_chain(sequences, late, early, 0 if is_later else not_before, 0)
    _start_chain(sequences, early, late, not_before if is_later else 0, shift)
    if estimate + state.penalties > ceiling:
        return False
    _put_chain(sequences, one, other.host)
    _put_chain(sequences, other, one.host)
    for is_first in (True, False):
        retime_after(sequences, early.host if is_first else late.host, (late if is_first else early).length)
    # Left to drift, units that are on time creep up to their due dates, and then none can be pushed.
    passed = other.first if other.length or not is_later else other.host
    is_drift = is_one_machine and is_later != (units[one.first].due > units[passed].due)
    after = state.value + state.penalties
    return bool(after <= ceiling and not (is_drift and after == before))


@inlined
def _end(unit: Row) -> int:
    return int(unit.start + unit.duration)


@inlined
def _estimate(sequences: Sequences, chain: Chain, place: Chain, shift: int) -> tuple[float, int]:
    """The change in value if a chain takes the place of another, and how far that pushes the next unit."""
    units = sequences.units
    before = units[place.host]
    machine = before.machine
    free = place.free + shift
    index = chain.first
    change = 0.0
    for _ in range(chain.length):
        unit = units[index]
        duration = sequences.durations[unit.job, machine]
        if not duration:
            return float("inf"), 0
        free = max(free + changeover(sequences, machine, before, unit), unit.release) + duration
        change += cost_of_ending(unit, free) - cost_of_ending(unit, _end(unit))
        before = unit
        index = unit.next
    if units[place.last].next == NONE:
        return change, 0
    follower = units[units[place.last].next]
    push = free + changeover(sequences, machine, before, follower) - follower.start
    if follower.spell != units[place.last].spell or follower.delay_cost < 0:
        push = max(0, push)
    return change + push * follower.delay_cost, push


@inlined
def _start_chain(sequences: Sequences, chain: Chain, place: Chain, not_before: int, shift: int) -> None:
    before = sequences.units[place.host]
    machine = before.machine
    free = max(place.free + shift, not_before)
    index = chain.first
    for _ in range(chain.length):
        unit = sequences.units[index]
        start = max(free + changeover(sequences, machine, before, unit), unit.release)
        set_start(sequences, index, start, sequences.durations[unit.job, machine])
        free = _end(unit)
        before = unit
        index = unit.next


@inlined
def _put_chain(sequences: Sequences, chain: Chain, host: int) -> None:
    index = chain.first
    for _ in range(chain.length):
        follower = sequences.units[index].next
        put_after(sequences, index, host)
        host = index
        index = follower
