"""Simulated annealing that sweeps along the list.

The batches before the *cursor* are placed, and stay so while moves are tried on the rest. Then the cursor
moves on. At the end of the list the schedule is complete, and the next sweep begins.
"""

import math
from typing import NamedTuple

from solvers.methods.local_search.job_list.decoder import move_batch
from solvers.methods.local_search.job_list.mirror import turn_round
from solvers.methods.local_search.job_list.moves import make_move
from solvers.methods.local_search.job_list.snapshots import copy_all, copy_changes, copy_rows
from solvers.methods.local_search.job_list.tables import Simulation, Snapshot
from solvers.methods.local_search.job_list.trial import (
    Outcome,
    Trial,
    begin,
    change,
    follow,
    save_through,
    take_back,
)
from solvers.support.kernel_steps import by_reference
from solvers.support.kernels import Row, Table, inlined, kernel, record, subroutine
from solvers.support.randomness import allowance, uniform

# `feasible_moves` are those of this stage. `tries` is the mean number of moves at each place of the cursor.
SWEEP = record(
    "random cursor favours_end has_mirror feasible_moves best_size best_idling",
    "temperature tries infeasibility best_value best_infeasibility",
)


@by_reference
class Walk(NamedTuple):
    state: Table
    mix: Table
    trial: Trial
    live: Snapshot
    opening: Snapshot
    at_cursor: Snapshot
    best: Table
    best_runs: Table


@subroutine
def _decode(sim: Simulation, walk: Walk) -> None:
    """The whole list. The cursor is then at its end."""
    size = len(walk.trial.batches)
    copy_all(walk.opening, walk.live)
    begin(walk.trial, 0)
    walk.trial.ripple[0].last = size
    follow(sim, walk.trial, size, math.inf)
    walk.state[0].cursor = size


@kernel
def anneal(sim: Simulation, walk: Walk, moves: int) -> None:
    """With no moves, it decodes the list, and justifies it if the plan has a mirror image."""
    state = walk.state[0]
    if not moves:
        _decode(sim, walk)
        for _ in range(2 * state.has_mirror):
            turn_round(sim, walk.trial)
            _sort_by_start(walk.trial)
            _decode(sim, walk)
        _keep(sim, walk)
    size = len(walk.trial.batches)
    while moves:
        if state.cursor == size:
            _begin_sweep(sim, walk)
        elif uniform(state) * (_tries_here(state, size) + 1) < 1:
            _advance(sim, walk)
        else:
            _try_move(sim, walk)
            state.feasible_moves += state.infeasibility < 1e-6
            moves -= 1


@inlined
def _tries_here(state: Row, size: int) -> float:
    return float(state.tries * size / (size - state.cursor) / 3 if state.favours_end else state.tries)


@inlined
def _begin_sweep(sim: Simulation, walk: Walk) -> None:
    if not sim.is_chronological:
        _sort_by_start(walk.trial)
    _decode(sim, walk)
    _keep(sim, walk)
    copy_all(walk.opening, walk.live)
    copy_all(walk.opening, walk.at_cursor)
    walk.state[0].cursor = 0


@inlined
def _advance(sim: Simulation, walk: Walk) -> None:
    """By one batch, or by all that have begun meanwhile, since none may be left half placed."""
    trial = walk.trial
    ripple = trial.ripple[0]
    begin(trial, walk.state[0].cursor)
    ripple.last = len(trial.batches)
    save_through(trial, ripple.first)
    while ripple.end < ripple.saved_end:
        follow(sim, trial, ripple.saved_end, math.inf)
    placed = trial.batches[ripple.first : ripple.end]
    copy_changes(sim, placed, walk.at_cursor.state[0].runs, walk.live, walk.at_cursor)
    walk.state[0].cursor = ripple.end


@inlined
def _try_move(sim: Simulation, walk: Walk) -> None:
    state = walk.state[0]
    trial = walk.trial
    ripple = trial.ripple[0]
    begin(trial, state.cursor)
    if not make_move(sim, trial, walk.mix):
        take_back(trial)
        return
    allowed = allowance(state)
    outcome = follow(sim, trial, len(trial.batches), allowed)
    is_taken = outcome != Outcome.GIVEN_UP and change(ripple) <= allowed
    if is_taken and outcome == Outcome.AT_END:
        _keep(sim, walk)
    elif is_taken:
        state.infeasibility += ripple.infeasibility
    else:
        take_back(trial)
    placed = trial.batches[ripple.first : ripple.saved_end]
    copy_changes(sim, placed, walk.at_cursor.state[0].runs, walk.at_cursor, walk.live)


@inlined
def _keep(sim: Simulation, walk: Walk) -> None:
    """Take the complete schedule as the current one, and as the best if it is."""
    state = walk.state[0]
    ripple = walk.trial.ripple[0]
    found = sim.state[0]
    ripple.closing = ripple.new_closing
    ripple.closing_infeasibility = ripple.new_infeasibility
    state.infeasibility = found.infeasibility
    best = (state.best_infeasibility, state.best_value, state.best_idling)
    if (found.infeasibility, found.value, found.idling) < best:
        state.best_infeasibility = found.infeasibility
        state.best_value = found.value
        state.best_idling = found.idling
        state.best_size = found.runs
        copy_rows(walk.trial.batches, walk.best)
        copy_rows(sim.runs[: found.runs], walk.best_runs)


@inlined
def _sort_by_start(trial: Trial) -> None:
    """So that rivals lie near each other. A sweep leaves the list nearly sorted."""
    batches = trial.batches
    for position in range(1, len(batches)):
        target = position
        while target and batches[target - 1].start > batches[position].start:
            target -= 1
        move_batch(batches, position, target, trial.saved[len(batches) :])
