"""Decodes a stretch of the list, and compares it with what came of the same batches before.

A move sends a ripple through the schedule. It is followed only until it has died out, which is when no
machine, successor, crew or stock can tell the difference, or until it has done too much harm to be made up
for. So the cost of a move does not grow with the length of the list. Both tests only steer the search: a
schedule is reported only from a decoding that ran to the end.
"""

from enum import IntEnum
from typing import NamedTuple

from solvers.methods.local_search.job_list.decoder import first_unblocked, move_batch, place_run
from solvers.methods.local_search.job_list.idle_time import delay_early_runs
from solvers.methods.local_search.job_list.simulation import finish
from solvers.methods.local_search.job_list.tables import Goal, Simulation
from solvers.support.arrays import FOREVER, Ints
from solvers.support.kernel_steps import by_reference
from solvers.support.kernels import Row, Table, inlined, record, subroutine

# The stretch begins at `first`, and the move has changed the order up to `last`. Rows up to `saved_end` are
# in `saved`. So many `machines` and `links` differ, and crews and stock may up to the step `until`.
# `delay` adds up how much later the batches end. `harm` is what a step of that is feared to cost.
# `closing` is the cost of what happens after the last batch.
RIPPLE = record(
    "first last end saved_end stamp machines links until delay keeps_machines",
    "cost infeasibility penalty harm margin closing closing_infeasibility new_closing new_infeasibility",
)

_GRACE = 20  # batches after the move, before it is given up on
_MOST_PASSES = 200_000_000  # over blocked batches, which is quadratic at worst


class Outcome(IntEnum):
    GIVEN_UP = 0
    DIED_OUT = 1
    AT_END = 2


@by_reference
class Trial(NamedTuple):
    ripple: Table
    prices: Table
    batches: Table
    saved: Table  # the rows as they were, and one to spare
    job_stamps: Ints  # the last trial in which each has differed
    machine_stamps: Ints
    heap: Table


@inlined
def begin(trial: Trial, first: int) -> None:
    ripple = trial.ripple[0]
    ripple.first = ripple.last = ripple.end = ripple.saved_end = first
    ripple.stamp += 1
    ripple.machines = ripple.links = ripple.until = ripple.delay = 0
    ripple.cost = ripple.infeasibility = 0.0


@inlined
def save_through(trial: Trial, position: int) -> None:
    ripple = trial.ripple[0]
    while ripple.saved_end <= position:
        trial.saved[ripple.saved_end] = trial.batches[ripple.saved_end]
        ripple.saved_end += 1


@inlined
def take_back(trial: Trial) -> None:
    for position in range(trial.ripple[0].first, trial.ripple[0].saved_end):
        trial.batches[position] = trial.saved[position]


@inlined
def change(ripple: Row) -> float:
    return float(ripple.cost + ripple.penalty * ripple.infeasibility)


@subroutine
def follow(sim: Simulation, trial: Trial, end: int, allowance: float) -> Outcome:
    """From the ripple's `end` on, and at most to `end`."""
    ripple = trial.ripple[0]
    batches = trial.batches
    state = sim.state[0]
    passes = 0
    while ripple.end < end:
        looked_to = len(batches) if passes < _MOST_PASSES else ripple.end + 1
        position, ready = first_unblocked(sim, batches, ripple.end, looked_to)
        passes += position - ripple.end
        save_through(trial, position)
        batch = batches[position]
        if position > ripple.end:
            ripple.last = max(ripple.last, position)
            batch.is_moved = 1
        if not batch.left:
            _forget(ripple, batch)
        machine, start, old_end = batch.machine, batch.start, batch.end
        infeasibility = state.infeasibility
        cost = place_run(sim, trial.prices[0], batch, ready, ripple.keeps_machines)
        batch.cost += cost
        batch.infeasibility += state.infeasibility - infeasibility
        ripple.cost += cost
        ripple.infeasibility += state.infeasibility - infeasibility
        ripple.delay += batch.end - old_end
        if batch.left:
            continue
        _note(sim, trial, batch, machine, start, old_end)
        if position > ripple.end:
            move_batch(batches, position, ripple.end, trial.saved[len(batches) :])
        ripple.end += 1
        if ripple.last < ripple.end < len(batches):
            if not (ripple.machines or ripple.links or ripple.until):
                return Outcome.DIED_OUT
            feared = change(ripple) + ripple.harm * ripple.delay
            if ripple.end > ripple.last + _GRACE and feared > allowance + ripple.margin:
                return Outcome.GIVEN_UP
    if ripple.end < len(batches):
        return Outcome.GIVEN_UP
    _close(sim, trial)
    return Outcome.AT_END


@inlined
def _forget(ripple: Row, batch: Row) -> None:
    ripple.cost -= batch.cost
    ripple.infeasibility -= batch.infeasibility
    batch.cost = batch.infeasibility = 0.0
    batch.left = batch.count


@inlined
def _note(sim: Simulation, trial: Trial, batch: Row, machine: int, start: int, end: int) -> None:
    """Where the ripple is now. The last three are as they were for this batch."""
    ripple = trial.ripple[0]
    job = sim.jobs[batch.job]
    for row in range(job.first_link, job.end_link if ripple.links else 0):
        ripple.links -= trial.job_stamps[sim.shop.links[row].job] == ripple.stamp
    shares_time = sim.is_chronological or job.crews
    lots_drawn = batch.lots_drawn
    batch.lots_drawn = sim.state[0].lots_drawn
    if batch.count > 1 or (job.count > 1 and len(sim.shop.links)) or sim.goal == Goal.EARLINESS_TARDINESS:
        ripple.until = FOREVER
    if batch.is_moved or batch.start != start or batch.machine != machine:
        batch.is_moved = 0
        _stir(trial, machine)
        _stir(trial, batch.machine)
        ripple.links += job.end_link_out - job.first_link_out
        trial.job_stamps[batch.job] = ripple.stamp
        if shares_time:
            ripple.until = max(ripple.until, end, batch.end)
    elif ripple.end > ripple.last:
        ripple.machines -= trial.machine_stamps[machine] == ripple.stamp
        trial.machine_stamps[machine] = 0
        if shares_time and start >= ripple.until and lots_drawn == batch.lots_drawn:
            ripple.until = 0


@inlined
def _stir(trial: Trial, machine: int) -> None:
    ripple = trial.ripple[0]
    ripple.machines += trial.machine_stamps[machine] != ripple.stamp
    trial.machine_stamps[machine] = ripple.stamp


@inlined
def _close(sim: Simulation, trial: Trial) -> None:
    ripple = trial.ripple[0]
    state = sim.state[0]
    infeasibility = state.infeasibility
    finish(sim)
    ripple.new_infeasibility = state.infeasibility - infeasibility
    if sim.goal == Goal.EARLINESS_TARDINESS:
        state.value = delay_early_runs(sim, trial.heap)
        ripple.new_closing = trial.prices[0].goal * state.value
    ripple.cost += ripple.new_closing - ripple.closing
    ripple.infeasibility += ripple.new_infeasibility - ripple.closing_infeasibility
