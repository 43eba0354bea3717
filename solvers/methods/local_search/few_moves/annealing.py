"""Simulated annealing on a lineup, in which each job that has left its home costs a price."""

from enum import IntEnum

from solvers.methods.local_search.few_moves.moves import (
    follow_old_starts,
    follow_starts,
    let_all_advance,
    make_move,
)
from solvers.methods.local_search.few_moves.tables import Walk
from solvers.methods.local_search.few_moves.timing import decode
from solvers.methods.local_search.job_list.decoding.checkpoints import copy_rows
from solvers.methods.local_search.job_list.decoding.tables import Simulation
from solvers.support.kernels import inlined, kernel
from solvers.support.randomness import allowance


class Change(IntEnum):
    """What a try does to the lineup. Each of the first four sets all the keys."""

    OLD_STARTS = 0
    OLD_STARTS_AND_ENDS = 1
    NEW_STARTS = 2
    NEW_STARTS_AND_ENDS = 3
    LET_ALL_ADVANCE = 4
    AT_RANDOM = 5


@kernel
def anneal_lineup(sim: Simulation, walk: Walk, change: int, tries: int) -> int:
    """Returns the tries that it has made. It stops at a new record, whose schedule is then in `sim`."""
    control = walk.control[0]
    now = walk.score[0]
    new = walk.trial_score[0]
    for done in range(tries):
        copy_rows(walk.items, walk.trial)
        _apply(sim, walk, change)
        limit = now.cost + control.price * now.moves + allowance(control)
        if not decode(sim, walk, limit):
            continue
        is_allowed = new.moves <= max(control.allowed_moves, now.moves) or not now.is_feasible
        if is_allowed and new.cost + control.price * new.moves <= limit:
            copy_rows(walk.trial, walk.items)
            walk.score[0] = new
        if new.is_feasible and new.value < walk.records[new.moves]:
            return done + 1
    return tries


@inlined
def _apply(sim: Simulation, walk: Walk, change: int) -> None:
    if change <= Change.OLD_STARTS_AND_ENDS:
        follow_old_starts(walk, change == Change.OLD_STARTS_AND_ENDS, 0)
    elif change <= Change.NEW_STARTS_AND_ENDS:
        follow_starts(walk, change == Change.NEW_STARTS_AND_ENDS)
    elif change == Change.LET_ALL_ADVANCE:
        let_all_advance(walk)
    else:
        make_move(sim, walk)
