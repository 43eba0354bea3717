"""Depth-first search from one end of the sequence, which remembers the sets that lead nowhere."""

import math

import numpy as np

from solvers.bounds.inventory import idle_needed
from solvers.methods.single_machine.both_ends.state import WORD, End
from solvers.support.arrays import FOREVER, Ints
from solvers.support.kernels import inlined, kernel
from solvers.support.randomness import uniform

UNDECIDED = -1


@kernel
def descend(end: End, allowed: int, visits: int) -> int:
    """Go on looking for an order with at most `allowed` idle time.

    Returns `allowed` if there is one, which `end.steps` then holds in the order of placing. Returns more,
    the least that any order may need, if there is none. After `visits` sets, it is UNDECIDED.
    """
    state = end.state[0]
    while state.depth < len(end.units):
        step = end.steps[state.depth]
        if step.next_choice == UNDECIDED:
            if not visits:
                return UNDECIDED
            visits -= 1
            _open(end, allowed)
        if step.next_choice < step.choices:
            step.unit = end.choices[state.depth, step.next_choice]
            step.next_choice += 1
            _flip(end, step.unit)
            end.steps[state.depth].next_choice = UNDECIDED
            continue
        _remember(end, step.needs)
        if state.depth == state.first_depth:
            return int(step.needs)
        parent = end.steps[state.depth - 1]
        parent.needs = min(parent.needs, step.needs)
        _flip(end, parent.unit)
    return allowed


@kernel
def bound(end: End, allowed: int) -> int:
    """On the idle time that the open units need."""
    state = end.state[0]
    if state.is_forward:
        return idle_needed(end.open_units, state.work, state.level, allowed)
    return idle_needed(end.open_units, 0, state.initial, allowed)


@kernel
def rewind(end: End, placed: Ints) -> None:
    """The search then begins with these units placed, in whatever order."""
    while end.state[0].depth:
        _flip(end, end.steps[end.state[0].depth - 1].unit)
    for depth in range(len(placed)):
        end.steps[depth].unit = placed[depth]
        _flip(end, placed[depth])
    end.state[0].first_depth = len(placed)
    end.steps[len(placed)].next_choice = UNDECIDED


@inlined
def _open(end: End, allowed: int) -> None:
    """List the units that may be placed next, those released nearest to this end first."""
    state = end.state[0]
    step = end.steps[state.depth]
    choices = end.choices[state.depth]
    step.next_choice = step.choices = 0
    step.needs = _recall(end)
    if step.needs <= allowed:
        step.needs = bound(end, allowed)
    if step.needs > allowed:
        return
    step.needs = FOREVER
    for unit in range(len(end.units) - 1, -1, -1):
        row = end.units[unit]
        level = state.level + row.change if state.is_forward else state.level - row.change
        if row.is_placed or not 0 <= level <= state.capacity:
            continue
        idle = row.release - (state.work if state.is_forward else state.work - row.duration)
        if idle > allowed:
            step.needs = min(step.needs, idle)
            continue
        if _has_longer_twin(end, unit, allowed) if state.is_forward else _has_rival(end, unit):
            continue
        nearness = -row.release if state.is_forward else row.release
        key = nearness - state.noise * math.log(1 - uniform(state))
        hole = step.choices
        while hole and end.keys[hole - 1] < key:
            end.keys[hole] = end.keys[hole - 1]
            choices[hole] = choices[hole - 1]
            hole -= 1
        end.keys[hole] = key
        choices[hole] = unit
        step.choices += 1


@inlined
def _has_longer_twin(end: End, unit: int, allowed: int) -> bool:
    """Of the released units with one change, the longest may go first: that starts no other earlier."""
    row = end.units[unit]
    for other in range(len(end.units)):
        twin = end.units[other]
        if twin.release > end.state[0].work + allowed:
            break
        if twin.change == row.change and not twin.is_placed and (twin.duration, other) > (row.duration, unit):
            return True
    return False


@inlined
def _has_rival(end: End, unit: int) -> bool:
    open_rivals = 0
    for word in range(len(end.placed)):
        open_rivals |= end.rivals[unit, word] & ~end.placed[word]
    return open_rivals != 0


@inlined
def _flip(end: End, unit: int) -> None:
    """Place an open unit, or take back a placed one."""
    state = end.state[0]
    row = end.units[unit]
    sign = 1 - 2 * row.is_placed
    row.is_placed += sign
    state.depth += sign
    direction = sign if state.is_forward else -sign
    state.work += direction * row.duration
    state.level += direction * row.change
    end.placed[unit // WORD] ^= 1 << unit % WORD


@inlined
def _slot(end: End) -> int:
    mixed = np.uint64(0)
    for word in end.placed:
        mixed = (mixed ^ np.uint64(word)) * np.uint64(0x9E3779B97F4A7C15)
        mixed ^= mixed >> np.uint64(32)
    return int(np.int64(mixed * np.uint64(0xBF58476D1CE4E5B9) >> np.uint64(32))) % len(end.memory)


@inlined
def _recall(end: End) -> int:
    slot = end.memory[_slot(end)]
    for word in range(len(end.placed)):
        if slot[word] != end.placed[word]:
            return 0
    return int(slot[-1])


@inlined
def _remember(end: End, needs: int) -> None:
    slot = end.memory[_slot(end)]
    for word in range(len(end.placed)):
        slot[word] = end.placed[word]
    slot[-1] = needs
