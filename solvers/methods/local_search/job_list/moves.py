"""Simulated annealing on the list of batches."""

import math
from typing import NamedTuple

from solvers.methods.local_search.job_list.decoder import decode, move_batch, swap_batches
from solvers.methods.local_search.job_list.tables import NONE, Shop
from solvers.support.kernels import Row, Table, inlined, kernel, record
from solvers.support.randomness import below, uniform

# The counts are of the moves in this stage. A `share` is that of all moves.
STATE = record(
    "random uphill_tried uphill_taken feasible_moves best_size",
    "temperature hold_share machine_share best_value best_breach",
)


class Walk(NamedTuple):
    state: Table
    scores: Table
    heap: Table
    current: Table
    trial: Table
    best: Table
    best_pieces: Table


@kernel
def anneal(shop: Shop, walk: Walk, moves: int) -> None:
    state, score = walk.state[0], walk.scores[0]
    cost = decode(shop, walk.current, walk.scores, walk.heap, math.inf)
    is_feasible = score.breach == 0
    _keep_if_best(shop, walk, walk.current)
    for _ in range(moves):
        _copy(walk.current, walk.trial)
        _change(shop, state, walk.trial)
        ceiling = cost - state.temperature * math.log(1 - uniform(state))
        trial_cost = decode(shop, walk.trial, walk.scores, walk.heap, ceiling)
        state.uphill_tried += trial_cost > cost
        if trial_cost <= ceiling:
            state.uphill_taken += trial_cost > cost
            cost, is_feasible = trial_cost, score.breach == 0
            _copy(walk.trial, walk.current)
            _keep_if_best(shop, walk, walk.current)
        state.feasible_moves += is_feasible


@inlined
def _keep_if_best(shop: Shop, walk: Walk, batches: Table) -> None:
    state, score = walk.state[0], walk.scores[0]
    if (score.breach, score.value) < (state.best_breach, state.best_value):
        state.best_breach, state.best_value = score.breach, score.value
        _copy(batches, walk.best)
        state.best_size = shop.clock[0].pieces
        _copy(shop.pieces[: state.best_size], walk.best_pieces)


@inlined
def _change(shop: Shop, state: Row, batches: Table) -> None:
    size = len(batches)
    one = below(state, size)
    job = shop.jobs[batches[one].job]
    choice = uniform(state)
    if choice < state.hold_share:
        _change_hold(shop, state, batches[one], job)
        return
    if choice < state.hold_share + state.machine_share:
        lane = job.first_lane + below(state, job.end_lane - job.first_lane)
        batches[one].machine = NONE if below(state, 3) == 0 else shop.lanes[lane]
        return
    # Every scale of distance is as likely as any other.
    distance = int(math.exp(uniform(state) * math.log(size)))
    other = one + distance if below(state, 2) else one - distance
    other = other if 0 <= other < size else below(state, size)
    kind = below(state, 8)
    if kind < 3:
        swap_batches(batches, one, other)
    elif kind < 6:
        move_batch(batches, one, other)
    else:
        for rank in range(min(2 + below(state, 3), size - max(one, other))):
            move_batch(batches, one + rank * (other < one), other + rank * (other < one))
    if below(state, 2):
        batches[other].hold = batches[other].machine = NONE


@inlined
def _change_hold(shop: Shop, state: Row, batch: Row, job: Row) -> None:
    """Hold a batch until about when something happens, or let it go."""
    kind = below(state, 6)
    shift = int(math.exp(uniform(state) * math.log(2 * job.duration + 1)))
    if batch.hold != NONE and kind < 2:
        batch.hold = NONE
    elif batch.hold != NONE and kind < 4:
        batch.hold = max(0, batch.hold + (shift if kind == 2 else -shift))
    elif kind == 4:
        batch.hold = max(0, job.due - job.duration - shift * below(state, 2))
    else:
        if below(state, 2) and len(shop.events) > 1:
            step = shop.events[below(state, len(shop.events) - 1)].time
        else:
            step = shop.pieces[below(state, shop.clock[0].pieces)].start
        # Either start then, or end just after it, when there is room.
        batch.hold = max(0, step - (job.duration - 1) * below(state, 2))


@inlined
def _copy(source: Table, target: Table) -> None:
    for row in range(len(source)):
        target[row] = source[row]
