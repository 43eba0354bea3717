"""Simulated annealing on the list of batches."""

import math
from typing import NamedTuple

from solvers.methods.local_search.job_list.decoder import decode, move_batch, swap_batches
from solvers.methods.local_search.job_list.simulation import copy_rows
from solvers.methods.local_search.job_list.tables import Simulation
from solvers.support.arrays import NONE
from solvers.support.kernels import Row, Table, inlined, kernel, record
from solvers.support.randomness import allowance, below, uniform

# The counts are of the moves in this stage. A `share` is that of all moves.
WALK_STATE = record(
    "random uphill_tried uphill_taken feasible_moves best_size",
    "temperature delay_share machine_share best_value best_infeasibility",
)


class Walk(NamedTuple):
    state: Table
    scores: Table
    heap: Table
    current: Table
    trial: Table
    best: Table
    best_runs: Table


@kernel
def anneal(sim: Simulation, walk: Walk, moves: int) -> None:
    state = walk.state[0]
    score = walk.scores[0]
    cost = decode(sim, walk.current, walk.scores, walk.heap, math.inf)
    is_feasible = score.infeasibility == 0
    _keep_if_best(sim, walk)
    for _ in range(moves):
        copy_rows(walk.current, walk.trial)
        _change(sim, state, walk.trial)
        ceiling = cost + allowance(state)
        trial_cost = decode(sim, walk.trial, walk.scores, walk.heap, ceiling)
        state.uphill_tried += trial_cost > cost
        if trial_cost <= ceiling:
            state.uphill_taken += trial_cost > cost
            cost = trial_cost
            is_feasible = score.infeasibility == 0
            copy_rows(walk.trial, walk.current)
            _keep_if_best(sim, walk)
        state.feasible_moves += is_feasible


@inlined
def _keep_if_best(sim: Simulation, walk: Walk) -> None:
    state = walk.state[0]
    score = walk.scores[0]
    if (score.infeasibility, score.value) < (state.best_infeasibility, state.best_value):
        state.best_infeasibility = score.infeasibility
        state.best_value = score.value
        state.best_size = sim.state[0].runs
        copy_rows(walk.current, walk.best)
        copy_rows(sim.runs[: state.best_size], walk.best_runs)


@inlined
def _change(sim: Simulation, state: Row, batches: Table) -> None:
    size = len(batches)
    one = below(state, size)
    job = sim.jobs[batches[one].job]
    choice = uniform(state)
    if choice < state.delay_share:
        _change_delay(sim, state, batches[one], job)
        return
    if choice < state.delay_share + state.machine_share:
        option = job.first_option + below(state, job.end_option - job.first_option)
        batches[one].option = NONE if below(state, 3) == 0 else option
        return
    # Every scale of distance is as likely as any other.
    distance = int(math.exp(uniform(state) * math.log(size)))
    other = one + distance if below(state, 2) else one - distance
    other = other if 0 <= other < size else below(state, size)
    kind = below(state, 8)
    if other < one and job.first_link < job.end_link and kind % 2:
        _bring_route_forward(sim, batches, one, other)
    elif kind < 3:
        swap_batches(batches, one, other)
    elif kind < 6:
        move_batch(batches, one, other)
    else:
        for rank in range(min(2 + below(state, 3), size - max(one, other))):
            shift = rank if other < one else 0
            move_batch(batches, one + shift, other + shift)
    if below(state, 2):
        batches[other].not_before = batches[other].option = NONE


@inlined
def _bring_route_forward(sim: Simulation, batches: Table, position: int, target: int) -> None:
    """The batch and the operations before it, each by as many places."""
    distance = position - target
    while position >= 0:
        job = sim.jobs[batches[position].job]
        move_batch(batches, position, max(0, position - distance))
        if job.first_link == job.end_link:
            return
        predecessor = sim.shop.links[job.first_link].predecessor
        while position >= 0 and batches[position].job != predecessor:
            position -= 1


@inlined
def _change_delay(sim: Simulation, state: Row, batch: Row, job: Row) -> None:
    """Put a batch off until about when something happens, or let it go."""
    kind = below(state, 6)
    shift = int(math.exp(uniform(state) * math.log(2 * job.duration + 1)))
    if batch.not_before != NONE and kind < 2:
        batch.not_before = NONE
    elif batch.not_before != NONE and kind < 4:
        batch.not_before = max(0, batch.not_before + (shift if kind == 2 else -shift))
    elif kind == 4:
        batch.not_before = max(0, job.due - job.duration - shift * below(state, 2))
    else:
        if below(state, 2) and len(sim.events) > 1:
            step = sim.events[below(state, len(sim.events) - 1)].time
        else:
            step = sim.runs[below(state, sim.state[0].runs)].start
        # Either start then, or end just after it, when there is room.
        batch.not_before = max(0, step - (job.duration - 1) * below(state, 2))
