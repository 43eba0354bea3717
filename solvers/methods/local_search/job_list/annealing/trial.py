"""Decodes a stretch of the list, and compares it with what came of the same batches before.

A move sends a *ripple* through the schedule. It is followed until it has died out, which is when every later
batch can stay where it is, or until it has done too much harm to be made up for. So the cost of a move does
not grow with the length of the list. A schedule is reported only from a decoding that ran to the end.
"""

from enum import IntEnum
from typing import NamedTuple

from solvers.methods.local_search.job_list.decoding.decoder import first_unblocked, move_batch, place_run
from solvers.methods.local_search.job_list.decoding.idle_time import delay_early_runs
from solvers.methods.local_search.job_list.decoding.stores import close_stores
from solvers.methods.local_search.job_list.decoding.tables import Batch, Goal, Simulation
from solvers.support.arrays import FOREVER, Ints
from solvers.support.kernel_steps import by_reference
from solvers.support.kernels import Table, inlined, subroutine

_GRACE = 20  # batches after the move, before it is given up on
_MOST_PASSES = 200_000_000  # over blocked batches, which is quadratic at worst


class Ripple:
    # Positions in the list.
    first: int
    last: int  # whose order has been changed
    end: int  # those before it have been placed again
    saved_end: int  # those before it are in `saved`
    # What differs from before.
    stamp: int  # the number of this trial
    machines: int  # how many have a changed run, and no unchanged one after it
    successors: int  # how many of the changed jobs' are still to be placed
    until: int  # a batch that started before this step may have to change; 0 if none has
    lots_hash: int
    delay: int  # the steps by which the batches end later, added up
    cost: float
    infeasibility: float
    # What happens after the last batch: in this trial, and in the schedule that it is compared with.
    new_closing: float
    new_closing_infeasibility: float
    closing: float
    closing_infeasibility: float


class Policy:
    keeps_machines: int  # a batch that is not moved stays on its machine
    never_dies: int  # batches do not show all that has changed, so each ripple runs to the end
    penalty: float  # the cost of an infeasibility of 1
    harm: float  # what a step of delay is feared to cost further on
    margin: float  # what later batches might still gain


class Mark:
    """On a machine: the last trial in which its runs changed, and the last end of those."""

    stamp: int
    until: int


class Outcome(IntEnum):
    GIVEN_UP = 0
    DIED_OUT = 1
    AT_END = 2


@by_reference
class Trial(NamedTuple):
    ripple: Table
    policy: Table
    prices: Table
    batches: Table
    saved: Table  # the rows as they were, and one to spare
    first_start: Ints  # by position: among it and the later batches, before the trial
    job_stamps: Ints  # the last trial in which a predecessor of each has changed
    marks: Table
    heap: Table  # for `idle_time`


@inlined
def begin(trial: Trial, first: int) -> None:
    ripple = trial.ripple[0]
    ripple.first = ripple.last = ripple.end = ripple.saved_end = first
    ripple.stamp += 1
    ripple.machines = ripple.successors = ripple.until = ripple.lots_hash = ripple.delay = 0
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
def accept(trial: Trial) -> None:
    for position in range(trial.ripple[0].end - 1, trial.ripple[0].first - 1, -1):
        trial.first_start[position] = min(trial.batches[position].start, trial.first_start[position + 1])


@inlined
def worsening(trial: Trial) -> float:
    return float(trial.ripple[0].cost + trial.policy[0].penalty * trial.ripple[0].infeasibility)


@subroutine
def follow(sim: Simulation, trial: Trial, allowance: float) -> Outcome:
    """From the ripple's `end` on."""
    ripple = trial.ripple[0]
    policy = trial.policy[0]
    batches = trial.batches
    passes = 0
    while ripple.end < len(batches):
        looked_to = len(batches) if passes < _MOST_PASSES else ripple.end + 1
        position = first_unblocked(sim, batches, ripple.end, looked_to)
        passes += position - ripple.end
        save_through(trial, position)
        ripple.last = max(ripple.last, position if position > ripple.end else 0)
        if not _place(sim, trial, batches[position]):
            continue
        if position > ripple.end:
            move_batch(batches, position, ripple.end, trial.saved[len(batches) :])
        ripple.end += 1
        if ripple.last < ripple.end < len(batches):
            is_calm = not (ripple.machines or ripple.successors or ripple.lots_hash)
            if is_calm and ripple.until <= trial.first_start[ripple.end]:
                return Outcome.DIED_OUT
            feared = worsening(trial) + policy.harm * ripple.delay
            if ripple.end > ripple.last + _GRACE and feared > allowance + policy.margin:
                return Outcome.GIVEN_UP
    _close(sim, trial)
    return Outcome.AT_END


@inlined
def _place(sim: Simulation, trial: Trial, batch: Batch) -> bool:
    """Its next run. Returns whether that was its last."""
    ripple = trial.ripple[0]
    state = sim.state[0]
    if not batch.left:
        ripple.cost -= batch.cost
        ripple.infeasibility -= batch.infeasibility
        ripple.lots_hash -= batch.lots_hash
        batch.cost = batch.infeasibility = 0.0
        batch.lots_hash = 0
        batch.left = batch.count
    old_machine, old_start, old_end = batch.machine, batch.start, batch.end
    old_infeasibility, old_hash = state.infeasibility, state.lots_hash
    cost = place_run(sim, trial.prices[0], batch, trial.policy[0].keeps_machines)
    batch.cost += cost
    ripple.cost += cost
    batch.infeasibility += state.infeasibility - old_infeasibility
    ripple.infeasibility += state.infeasibility - old_infeasibility
    batch.lots_hash += state.lots_hash - old_hash
    ripple.lots_hash += state.lots_hash - old_hash
    ripple.delay += batch.end - old_end
    if batch.is_moved or (batch.count == 1 and (batch.start != old_start or batch.machine != old_machine)):
        _note_change(sim, trial, batch, old_machine, old_end)
    else:
        _note_no_change(trial, batch)
    if trial.job_stamps[batch.job] == ripple.stamp and not sim.progress[batch.job].left:
        ripple.successors -= 1
    return not batch.left


@inlined
def _note_change(sim: Simulation, trial: Trial, batch: Batch, old_machine: int, old_end: int) -> None:
    ripple = trial.ripple[0]
    batch.is_moved = 0
    ripple.until = FOREVER if trial.policy[0].never_dies else max(ripple.until, old_end, batch.end)
    _mark(ripple, trial.marks[old_machine], old_end)
    _mark(ripple, trial.marks[batch.machine], batch.end)
    job = sim.jobs[batch.job]
    for row in range(job.first_link_out, job.end_link_out):
        successor = sim.links[row].job
        ripple.successors += trial.job_stamps[successor] != ripple.stamp and sim.progress[successor].left > 0
        trial.job_stamps[successor] = ripple.stamp


@inlined
def _note_no_change(trial: Trial, batch: Batch) -> None:
    """It shields the later runs of its machine from the changed ones."""
    ripple = trial.ripple[0]
    mark = trial.marks[batch.machine]
    if mark.stamp == ripple.stamp and batch.start >= mark.until:
        mark.stamp = 0
        ripple.machines -= 1
        ripple.until = max(ripple.until, batch.start)


@inlined
def _mark(ripple: Ripple, mark: Mark, end: int) -> None:
    if mark.stamp != ripple.stamp:
        mark.stamp = ripple.stamp
        mark.until = 0
        ripple.machines += 1
    mark.until = max(mark.until, end)


@inlined
def _close(sim: Simulation, trial: Trial) -> None:
    ripple = trial.ripple[0]
    state = sim.state[0]
    infeasibility = state.infeasibility
    close_stores(sim)
    ripple.new_closing_infeasibility = state.infeasibility - infeasibility
    if sim.settings[0].goal == Goal.EARLINESS_TARDINESS:
        state.value = delay_early_runs(sim, trial.heap)
        ripple.new_closing = trial.prices[0].goal * state.value
    ripple.cost += ripple.new_closing - ripple.closing
    ripple.infeasibility += ripple.new_closing_infeasibility - ripple.closing_infeasibility
