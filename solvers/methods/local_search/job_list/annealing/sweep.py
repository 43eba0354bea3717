"""Simulated annealing that sweeps along the list.

The batches before the *cursor* are placed, and stay so while moves are tried on the rest. Then the cursor
moves on. At the end of the list the schedule is complete, and the next sweep begins.
"""

import math
from typing import NamedTuple

from solvers.methods.local_search.job_list.annealing.mirror import turn_round
from solvers.methods.local_search.job_list.annealing.moves import Neighbourhood, make_move
from solvers.methods.local_search.job_list.annealing.trial import (
    Outcome,
    Trial,
    accept,
    begin,
    follow,
    take_back,
    worsening,
)
from solvers.methods.local_search.job_list.decoding.checkpoints import (
    Checkpoint,
    commit,
    copy_all,
    copy_rows,
    roll_back,
    start_over,
)
from solvers.methods.local_search.job_list.decoding.decoder import move_batch
from solvers.methods.local_search.job_list.decoding.tables import Simulation
from solvers.support.kernel_steps import by_reference
from solvers.support.kernels import Table, inlined, kernel, subroutine
from solvers.support.randomness import allowance, uniform

# So many batches before one that breaks a rule, there are so many times as many tries.
_BREACH_REACH = 30
_BREACH_BOOST = 15


class Sweep:
    random: int
    cursor: int
    retried_at: int  # the cursor at which the list last had to be brought up to date
    tries: float  # the mean number of moves at each place of the cursor
    favours_end: int  # there are more tries near the end of the list
    has_mirror: int
    temperature: float
    infeasibility: float  # of the current list
    feasible_moves: int  # those of this stage after which it was 0
    next_breach: int  # the position of the next batch that breaks a rule, when the cursor last looked
    # The best schedule, judged in this order.
    best_infeasibility: float
    best_value: float
    best_idling: int
    best_runs: int  # how many it has


@by_reference
class Walk(NamedTuple):
    state: Table
    neighbourhood: Neighbourhood
    trial: Trial
    live: Checkpoint
    opening: Checkpoint
    at_cursor: Checkpoint
    unsorted: Table  # the list, in case sorting it does harm
    best: Table
    best_runs: Table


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
        elif uniform(state) * (_tries_here(state, walk.trial.batches) + 1) < 1:
            _advance(sim, walk)
        else:
            _try_move(sim, walk)
            state.feasible_moves += state.infeasibility <= 0
            moves -= 1


@subroutine
def _decode(sim: Simulation, walk: Walk) -> None:
    """The whole list. The cursor is then at its end."""
    size = len(walk.trial.batches)
    start_over(sim, walk.live, walk.opening)
    begin(walk.trial, 0)
    walk.trial.ripple[0].last = size
    follow(sim, walk.trial, math.inf)
    accept(walk.trial)
    walk.state[0].cursor = size


@inlined
def _tries_here(state: Sweep, batches: Table) -> float:
    size = len(batches)
    if state.infeasibility > 0:
        state.next_breach = max(state.next_breach, state.cursor)
        while state.next_breach < size and batches[state.next_breach].infeasibility <= 0:
            state.next_breach += 1
        if state.next_breach - state.cursor < _BREACH_REACH:
            return _BREACH_BOOST * state.tries
    return state.tries * size / (size - state.cursor) / 3 if state.favours_end else state.tries


@inlined
def _begin_sweep(sim: Simulation, walk: Walk) -> None:
    """In order of their starts, rivals lie near each other."""
    state = walk.state[0]
    copy_rows(walk.trial.batches, walk.unsorted)
    _sort_by_start(walk.trial)
    _decode(sim, walk)
    if worsening(walk.trial) > allowance(state):
        copy_rows(walk.unsorted, walk.trial.batches)
        _decode(sim, walk)
    _keep(sim, walk)
    start_over(sim, walk.live, walk.opening)
    copy_all(walk.opening, walk.at_cursor)
    state.cursor = state.next_breach = 0
    state.retried_at = -1


@inlined
def _advance(sim: Simulation, walk: Walk) -> None:
    """A batch may find an earlier slot that a ripple left behind. The rest then follows suit."""
    state = walk.state[0]
    ripple = walk.trial.ripple[0]
    begin(walk.trial, state.cursor)
    _take(sim, walk, follow(sim, walk.trial, math.inf))
    if ripple.end > state.cursor + 1 and state.retried_at != state.cursor:
        state.retried_at = state.cursor
        roll_back(sim, walk.live, walk.at_cursor)
    else:
        state.cursor = ripple.end
        commit(sim, walk.live, walk.at_cursor)


@inlined
def _try_move(sim: Simulation, walk: Walk) -> None:
    state = walk.state[0]
    trial = walk.trial
    begin(trial, state.cursor)
    if not make_move(sim, trial, walk.neighbourhood):
        take_back(trial)
        return
    allowed = allowance(state)
    outcome = follow(sim, trial, allowed)
    if outcome != Outcome.GIVEN_UP and worsening(trial) <= allowed:
        _take(sim, walk, outcome)
    else:
        take_back(trial)
    roll_back(sim, walk.live, walk.at_cursor)


@subroutine
def _take(sim: Simulation, walk: Walk, outcome: Outcome) -> None:
    accept(walk.trial)
    if outcome == Outcome.AT_END:
        _keep(sim, walk)
    else:
        walk.state[0].infeasibility += walk.trial.ripple[0].infeasibility


@subroutine
def _keep(sim: Simulation, walk: Walk) -> None:
    """Take the complete schedule as the current one, and as the best if it is."""
    state = walk.state[0]
    ripple = walk.trial.ripple[0]
    found = sim.state[0]
    ripple.closing = ripple.new_closing
    ripple.closing_infeasibility = ripple.new_closing_infeasibility
    state.infeasibility = found.infeasibility
    best = (state.best_infeasibility, state.best_value, state.best_idling)
    if (found.infeasibility, found.value, found.idling) < best:
        state.best_infeasibility = found.infeasibility
        state.best_value = found.value
        state.best_idling = found.idling
        state.best_runs = found.end_run - found.first_run
        copy_rows(walk.trial.batches, walk.best)
        copy_rows(sim.runs[found.first_run : found.end_run], walk.best_runs)


@subroutine
def _sort_by_start(trial: Trial) -> None:
    """A sweep leaves the list nearly sorted."""
    batches = trial.batches
    for position in range(1, len(batches)):
        target = position
        while target and batches[target - 1].start > batches[position].start:
            target -= 1
        move_batch(batches, position, target, trial.saved[len(batches) :])
