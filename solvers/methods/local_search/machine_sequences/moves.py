"""Simulated annealing on the sequences."""

import math

from solvers.methods.local_search.machine_sequences.exchanges import chain_after, try_exchange
from solvers.methods.local_search.machine_sequences.retiming import changeover, undo
from solvers.methods.local_search.machine_sequences.tables import Sequences
from solvers.support.arrays import FOREVER, NONE
from solvers.support.kernels import Row, inlined, kernel
from solvers.support.randomness import allowance, below, log_uniform, uniform

_LONGEST_CHAIN = 25
_MEASURING = 4000  # delay costs are measured after each move at 60 units, and after 1,000 moves at 2,000


@kernel
def anneal(sequences: Sequences, moves: int) -> None:
    state = sequences.state[0]
    size = len(sequences.units)
    reach = math.log(size)
    saved_at = -size
    unmeasured = FOREVER
    for number in range(moves):
        if unmeasured > size * size // _MEASURING:
            _measure_delay_costs(sequences)
            unmeasured = 0
        is_even = uniform(state) < state.even_share
        order = sequences.orders[int(is_even)]
        here = below(state, size)
        # Every scale of distance is as likely as any other.
        distance = int(math.exp(uniform(state) * reach * (0.6 if is_even else 1)))
        there = here + distance if below(state, 2) else here - distance
        if not 0 <= there < size or not sequences.units[order[here]].duration:
            continue
        value = state.value
        penalties = state.penalties
        if _try(sequences, order[here], order[there], is_even, value + penalties + allowance(state)):
            state.logged = 0
            unmeasured += 1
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
def _try(sequences: Sequences, one: int, other: int, is_even: bool, ceiling: float) -> bool:
    """A chain from `one` on goes before the `other`, after it, or in the place of a chain from there on."""
    units = sequences.units
    state = sequences.state[0]
    chance = 1.0 if is_even else uniform(state) * (1 - state.block_share / 2)
    length = 1 if is_even else _any_length(state, 0.25)
    is_swap = chance > 0.28 and units[other].duration > 0
    other_length = 0 if not is_swap else 1 if is_even else _any_length(state, 0.17)
    goes_after = not is_swap and (chance > 0.125 or not units[other].duration)
    waits_for_delivery = 0.25 < chance <= 0.28 and units[one].ceiling < FOREVER
    return try_exchange(
        sequences,
        chain_after(sequences, units[one].previous, 1 if waits_for_delivery else length, True),
        chain_after(sequences, other if goes_after else units[other].previous, other_length, not goes_after),
        units[one].ceiling if waits_for_delivery else 0,
        ceiling,
    )


@inlined
def _any_length(state: Row, pair_share: float) -> int:
    if uniform(state) < state.block_share:
        return log_uniform(state, _LONGEST_CHAIN)
    return 2 if uniform(state) < pair_share else 1


@inlined
def _measure_delay_costs(sequences: Sequences) -> None:
    units = sequences.units
    spell = 0
    for head in range(len(sequences.best), len(units)):
        index = head
        while units[index].next != NONE:
            index = units[index].next
        delay_cost = 0.0
        spell += 1
        while index != head:
            unit = units[index]
            delay_cost += unit.weight if unit.start + unit.duration > unit.due else -unit.early
            unit.delay_cost = delay_cost
            unit.spell = spell
            index = unit.previous
            before = units[index]
            if (
                before.start + before.duration + changeover(sequences, unit.machine, before, unit)
                < unit.start
            ):
                delay_cost = 0.0
                spell += 1
        units[head].spell = spell


@inlined
def _save(sequences: Sequences) -> None:
    sequences.state[0].best_value = sequences.state[0].value
    for index in range(len(sequences.best)):
        sequences.best[index, 0] = sequences.units[index].start
        sequences.best[index, 1] = sequences.units[index].machine
