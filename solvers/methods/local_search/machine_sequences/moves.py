"""Simulated annealing on the sequences."""

import math
from enum import IntEnum
from typing import NamedTuple

from solvers.methods.local_search.machine_sequences.retiming import (
    cost_at,
    put_after,
    retime_after,
    set_start,
    undo,
)
from solvers.methods.local_search.machine_sequences.tables import Sequences
from solvers.support.arrays import FOREVER, NONE
from solvers.support.kernels import Row, inlined, kernel
from solvers.support.randomness import allowance, below, uniform


class Place(IntEnum):
    """Where a unit goes, as seen from the other."""

    BEFORE = 0
    AFTER = 1
    AFTER_DELIVERY = 2  # after it, and no earlier than the next delivery of what it uses
    INSTEAD = 3  # the two swap


class Move(NamedTuple):
    place: Place
    length: int  # of the chain that goes
    other_length: int  # of the chain that comes back


@kernel
def anneal(sequences: Sequences, moves: int) -> None:
    state = sequences.state[0]
    size = len(sequences.units)
    reach = math.log(size)
    saved_at = -size
    for number in range(moves):
        if number % (8 * size) == 0:
            _measure_delay_costs(sequences)
        is_even = uniform(state) < state.even_share
        order = sequences.orders[int(is_even)]
        here = below(state, size)
        # Every scale of distance is as likely as any other.
        distance = int(math.exp(uniform(state) * reach * (0.6 if is_even else 1)))
        there = here + distance if below(state, 2) else here - distance
        if not 0 <= there < size or not sequences.units[order[here]].duration:
            continue
        move = Move(Place.INSTEAD, 1, 1) if is_even else _any_move(state)
        value = state.value
        penalties = state.penalties
        ceiling = value + penalties + allowance(state)
        if _try(sequences, order[here], order[there], move, ceiling):
            state.logged = 0
            # Saving takes as long as many moves.
            if not state.short and state.value < state.best_value and number - saved_at > size // 8:
                _save(sequences)
                saved_at = number
        else:
            undo(sequences)
            state.value = value
            state.penalties = penalties
    if not state.short and state.value < state.best_value:
        _save(sequences)


@inlined
def _any_move(state: Row) -> Move:
    length = 2 if below(state, 4) == 0 else 1
    chance = uniform(state)
    if chance < 0.125:
        return Move(Place.BEFORE, length, 0)
    if chance < 0.25:
        return Move(Place.AFTER, length, 0)
    if chance < 0.28:
        return Move(Place.AFTER_DELIVERY, 1, 0)
    return Move(Place.INSTEAD, length, 1 if chance < 0.875 else 2)


@inlined
def _try(sequences: Sequences, one: int, other: int, move: Move, ceiling: float) -> bool:
    """One or two units from `one` on go to where `other` is, and up to two come back. True if it pays."""
    units = sequences.units
    state = sequences.state[0]
    length = move.length
    other_length = move.other_length
    if not units[other].duration:  # the head of a machine's chain
        other_length = 0
        host = other
        start = 0
    elif move.place == Place.AFTER or move.place == Place.AFTER_DELIVERY:
        host = other
        start = units[other].start + units[other].duration
    else:
        host = units[other].previous
        start = units[other].start
    last = one if length == 1 else units[one].next
    other_last = host if not other_length else other if other_length == 1 else units[other].next
    home = units[one].previous
    own_start = units[one].start
    if NONE in (last, other_last) or last in (other, host) or one in (host, other_last):
        return False
    if other_length and other_last == home:
        return False
    machine = units[one].machine
    other_machine = units[other].machine
    if not (
        _may_go(sequences, one, length, other_machine) and _may_go(sequences, other, other_length, machine)
    ):
        return False

    before = state.value + state.penalties
    estimate = state.value + _estimate(sequences, one, length, start, other_last)
    estimate += _estimate(sequences, other, other_length, own_start, last)
    if machine == other_machine:  # each chain also shifts the other, which the estimate does not see
        weight = units[one].weight + units[last].weight + units[other].weight + units[other_last].weight
        estimate -= weight * max(
            units[one].duration, units[last].duration, units[other].duration, units[other_last].duration
        )
    if estimate > ceiling:
        return False
    not_before = 0
    if move.place == Place.AFTER_DELIVERY:
        not_before = units[one].ceiling if units[one].ceiling < FOREVER else own_start
    _start_chain(sequences, one, length, max(start, not_before))
    _start_chain(sequences, other, other_length, own_start)
    if estimate + state.penalties > ceiling:
        return False
    _put_chain(sequences, one, length, host)
    _put_chain(sequences, other, other_length, home)
    # On one machine, the earlier place must be timed first.
    for is_host in (start < own_start, start >= own_start):
        retime_after(sequences, host if is_host else home, length if is_host else other_length)
    # Left to drift, units that are on time creep up to their due dates, and then none can be pushed.
    is_drift = machine == other_machine and (start > own_start) != (units[one].due > units[other].due)
    after = state.value + state.penalties
    return bool(after <= ceiling and not (is_drift and after == before))


@inlined
def _may_go(sequences: Sequences, index: int, length: int, machine: int) -> bool:
    for _ in range(length):
        if not sequences.may_run[sequences.units[index].job, machine]:
            return False
        index = sequences.units[index].next
    return True


@inlined
def _estimate(sequences: Sequences, index: int, length: int, start: int, replaced: int) -> float:
    """The change in value if a chain starts at `start` and ends in the place of `replaced`."""
    change = 0.0
    for _ in range(length):
        unit = sequences.units[index]
        start = max(start, unit.release)
        change += cost_at(unit, start) - cost_at(unit, unit.start)
        start = start + unit.duration
        index = unit.next
    return change + _knock_on(sequences, sequences.units[replaced], start)


@inlined
def _knock_on(sequences: Sequences, unit: Row, new_end: int) -> float:
    if unit.next == NONE:
        return 0.0
    follower = sequences.units[unit.next]
    if follower.start > unit.start + unit.duration or follower.delay_cost < 0:
        new_end = max(new_end, follower.start)
    return float((new_end - follower.start) * follower.delay_cost)


@inlined
def _start_chain(sequences: Sequences, index: int, length: int, start: int) -> None:
    for _ in range(length):
        unit = sequences.units[index]
        set_start(sequences, index, max(start, unit.release))
        start = unit.start + unit.duration
        index = unit.next


@inlined
def _put_chain(sequences: Sequences, index: int, length: int, host: int) -> None:
    for _ in range(length):
        follower = sequences.units[index].next
        put_after(sequences, index, host)
        host = index
        index = follower


@inlined
def _measure_delay_costs(sequences: Sequences) -> None:
    for head in range(len(sequences.best), len(sequences.units)):
        index = head
        while sequences.units[index].next != NONE:
            index = sequences.units[index].next
        delay_cost = 0.0
        next_start = 0
        while index != head:
            unit = sequences.units[index]
            end = unit.start + unit.duration
            delay_cost = delay_cost * (end == next_start) + (unit.weight if end > unit.due else -unit.early)
            unit.delay_cost = delay_cost
            next_start = unit.start
            index = unit.previous


@inlined
def _save(sequences: Sequences) -> None:
    sequences.state[0].best_value = sequences.state[0].value
    for index in range(len(sequences.best)):
        sequences.best[index, 0], sequences.best[index, 1] = (
            sequences.units[index].start,
            sequences.units[index].machine,
        )
