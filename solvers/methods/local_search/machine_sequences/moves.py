"""Simulated annealing on the lanes."""

import math

from solvers.methods.local_search.machine_sequences.retiming import (
    cost_at,
    put_after,
    retime_after,
    set_start,
    take_back,
)
from solvers.methods.local_search.machine_sequences.tables import NONE, Lanes
from solvers.support.arrays import FOREVER
from solvers.support.kernels import Row, inlined, kernel
from solvers.support.randomness import below, uniform

# The 32 kinds of move. Every fourth takes two units along. Those below `_AFTER` go before the other unit,
# and those from `_SWAP` on take its place. A unit that is to `_WAIT` draws no stock that is not there.
_AFTER, _WAIT, _SWAP, _TWO_BACK = 4, 7, 9, 28


@kernel
def anneal(lanes: Lanes, moves: int) -> None:
    state, size = lanes.state[0], len(lanes.units)
    reach, saved_at = math.log(size), -size
    for move in range(moves):
        if move % (8 * size) == 0:
            _measure_drag(lanes)
        here = below(state, size)
        is_even = uniform(state) < state.even_share
        # Every scale of distance is as likely as any other.
        distance = int(math.exp(uniform(state) * reach * (0.6 if is_even else 1)))
        kind, order = below(state, 64), lanes.orders[int(is_even)]
        there = here + distance if kind & 1 else here - distance
        if not 0 <= there < size or not lanes.units[order[here]].duration:
            continue
        value, fines = state.value, state.fines
        ceiling = value + fines - state.temperature * math.log(1 - uniform(state))
        if _try(lanes, order[here], order[there], _SWAP if is_even else kind >> 1, ceiling):
            state.memos = 0
            # Saving takes as long as many moves.
            if not state.short and state.value < state.best_value and move - saved_at > size // 8:
                _save(lanes)
                saved_at = move
        else:
            take_back(lanes)
            state.value, state.fines = value, fines
    if not state.short and state.value < state.best_value:
        _save(lanes)


@inlined
def _try(lanes: Lanes, one: int, other: int, kind: int, ceiling: float) -> bool:
    """One or two units from `one` on go to where `other` is, and up to two come back. True if it pays."""
    units, state = lanes.units, lanes.state[0]
    length, other_length = 1 + int(kind % 4 == 0), 0 if kind < _SWAP else 1 + int(kind >= _TWO_BACK)
    if not units[other].duration:
        other_length, host, start = 0, other, 0
    elif _AFTER <= kind < _SWAP:
        host, start = other, units[other].start + units[other].duration
    else:
        host, start = units[other].previous, units[other].start
    last = one if length == 1 else units[one].next
    other_last = host if not other_length else other if other_length == 1 else units[other].next
    home, own_start = units[one].previous, units[one].start
    if NONE in (last, other_last) or last in (other, host) or one in (host, other_last):
        return False
    if other_length and other_last == home:
        return False
    machine, other_machine = units[one].machine, units[other].machine
    if not (_may_go(lanes, one, length, other_machine) and _may_go(lanes, other, other_length, machine)):
        return False

    before = state.value + state.fines
    estimate = state.value + _estimate(lanes, one, length, start, other_last)
    estimate += _estimate(lanes, other, other_length, own_start, last)
    if machine == other_machine:  # each chain also shifts the other, which the estimate does not see
        a, b, c, d = units[one], units[last], units[other], units[other_last]
        estimate -= (a.weight + b.weight + c.weight + d.weight) * max(
            a.duration, b.duration, c.duration, d.duration
        )
    if estimate > ceiling:
        return False
    waits = kind == _WAIT and units[one].ceiling < FOREVER
    _start_chain(lanes, one, length, max(start, units[one].ceiling if waits else own_start * (kind == _WAIT)))
    _start_chain(lanes, other, other_length, own_start)
    if estimate + state.fines > ceiling:
        return False
    _put_chain(lanes, one, length, host)
    _put_chain(lanes, other, other_length, home)
    # On one machine, the earlier place must be timed first.
    for is_host in (start < own_start, start >= own_start):
        retime_after(lanes, host if is_host else home, length if is_host else other_length)
    # Left to drift, units that are on time creep up to their due dates, and then none can be pushed.
    is_drift = machine == other_machine and (start > own_start) != (units[one].due > units[other].due)
    after = state.value + state.fines
    return bool(after <= ceiling and not (is_drift and after == before))


@inlined
def _may_go(lanes: Lanes, index: int, length: int, machine: int) -> bool:
    for _ in range(length):
        if not lanes.may_run[lanes.units[index].job, machine]:
            return False
        index = lanes.units[index].next
    return True


@inlined
def _estimate(lanes: Lanes, index: int, length: int, start: int, replaced: int) -> float:
    """The change in value if a chain starts at `start` and ends in the place of `replaced`."""
    change = 0.0
    for _ in range(length):
        unit = lanes.units[index]
        start = max(start, unit.release)
        change += cost_at(unit, start) - cost_at(unit, unit.start)
        start, index = start + unit.duration, unit.next
    return change + _knock_on(lanes, lanes.units[replaced], start)


@inlined
def _knock_on(lanes: Lanes, unit: Row, new_end: int) -> float:
    if unit.next == NONE:
        return 0.0
    follower = lanes.units[unit.next]
    if follower.start > unit.start + unit.duration or follower.drag < 0:
        new_end = max(new_end, follower.start)
    return float((new_end - follower.start) * follower.drag)


@inlined
def _start_chain(lanes: Lanes, index: int, length: int, start: int) -> None:
    for _ in range(length):
        unit = lanes.units[index]
        set_start(lanes, index, max(start, unit.release))
        start, index = unit.start + unit.duration, unit.next


@inlined
def _put_chain(lanes: Lanes, index: int, length: int, host: int) -> None:
    for _ in range(length):
        follower = lanes.units[index].next
        put_after(lanes, index, host)
        host, index = index, follower


@inlined
def _measure_drag(lanes: Lanes) -> None:
    for head in range(len(lanes.best), len(lanes.units)):
        index = head
        while lanes.units[index].next != NONE:
            index = lanes.units[index].next
        drag, next_start = 0.0, 0
        while index != head:
            unit = lanes.units[index]
            end = unit.start + unit.duration
            drag = drag * (end == next_start) + (unit.weight if end > unit.due else -unit.early)
            unit.drag, next_start, index = drag, unit.start, unit.previous


@inlined
def _save(lanes: Lanes) -> None:
    lanes.state[0].best_value = lanes.state[0].value
    for index in range(len(lanes.best)):
        lanes.best[index, 0], lanes.best[index, 1] = lanes.units[index].start, lanes.units[index].machine
