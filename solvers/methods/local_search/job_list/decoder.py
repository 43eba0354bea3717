"""Turns a list of batches into a schedule, and prices it."""

from solvers.methods.local_search.job_list.deliveries import delivered_from
from solvers.methods.local_search.job_list.idle_time import delay_early_runs, late_units, sum_of_last_ends
from solvers.methods.local_search.job_list.links import after_predecessors, has_open_predecessor
from solvers.methods.local_search.job_list.machines import earliest_slot
from solvers.methods.local_search.job_list.simulation import (
    finish,
    note_progress,
    readiness,
    reset,
    start_run,
)
from solvers.methods.local_search.job_list.stock import Readiness, advance, next_change
from solvers.methods.local_search.job_list.tables import Goal, Simulation
from solvers.support.arrays import FOREVER, NONE
from solvers.support.kernels import Row, Table, inlined, kernel, record

# cost = value + surrogate_weight · surrogate + penalty · infeasibility
# `value` is the objective. The `surrogate` tells schedules of equal value apart, where the objective is flat.
SCORE = record("target", "value surrogate infeasibility surrogate_weight penalty")

# Passing over blocked batches is quadratic at worst; this keeps one decoding to about a second.
_MOST_PASSES = 200_000_000


@kernel
def decode(sim: Simulation, batches: Table, scores: Table, heap: Table, ceiling: float) -> float:
    """Fill `sim.runs` and `scores[0]`, and return the cost. Gives up once that must pass `ceiling`.

    A batch that only another can unblock lets that one go first, and the list is reordered to match.
    """
    score = scores[0]
    state = sim.state[0]
    reset(sim)
    score.value = -float(FOREVER) if sim.goal == Goal.MAX_LATENESS else 0.0
    score.surrogate = 0.0
    for position in range(len(batches)):
        batches[position].left = batches[position].count
    first = passes = 0
    while first < len(batches):
        end = len(batches) if passes < _MOST_PASSES else first + 1
        position, ready = _first_unblocked(sim, batches, first, end)
        passes += position - first if ready != Readiness.BLOCKED else end - first
        batch = batches[position]
        job = sim.jobs[batch.job]
        step = max(after_predecessors(sim.shop, job), batch.not_before, _in_stock_from(sim, job, ready))
        # A batch that is put off counts on others to make room, or a quicker changeover, before it is too
        # late.
        is_careful = batch.not_before == NONE
        slot = earliest_slot(sim, batch.job, min(step, FOREVER // 2), batch.option, is_careful)
        if slot.start >= FOREVER // 2:
            state.infeasibility += batch.left
            note_progress(sim, batch.job, batch.left, 0)
            batch.left = 0
        else:
            if sim.is_chronological:
                is_settled = next_change(sim) > slot.start
                advance(sim, slot.start)
                if not (is_settled or readiness(sim, job, is_careful) == Readiness.READY):
                    continue
            run = start_run(sim, batch.job, slot, batch.left)
            _charge(sim, score, job, run)
            batch.left -= run.count
        if _cost(score, state.infeasibility) > ceiling:
            return float("inf")
        if not batch.left:
            move_batch(batches, position, first)
            first += 1
    finish(sim)
    score.infeasibility = state.infeasibility
    if sim.goal == Goal.EARLINESS_TARDINESS and _cost(score, score.infeasibility) <= ceiling:
        score.value = delay_early_runs(sim, heap)
    return _cost(score, score.infeasibility)


@inlined
def move_batch(batches: Table, source: int, target: int) -> None:
    direction = 1 if target > source else -1
    for position in range(source, target, direction):
        swap_batches(batches, position, position + direction)


@inlined
def swap_batches(batches: Table, one: int, other: int) -> None:
    a = batches[one]
    b = batches[other]
    a.job, b.job = b.job, a.job
    a.count, b.count = b.count, a.count
    a.left, b.left = b.left, a.left
    a.not_before, b.not_before = b.not_before, a.not_before
    a.option, b.option = b.option, a.option


@inlined
def first_without_predecessor(sim: Simulation, batches: Table, first: int) -> int:
    """Links have no loop, so there is one."""
    while has_open_predecessor(sim.shop, sim.jobs[batches[first].job]):
        first += 1
    return first


@inlined
def _first_unblocked(sim: Simulation, batches: Table, first: int, end: int) -> tuple[int, Readiness]:
    for position in range(first, end):
        batch = batches[position]
        ready = readiness(sim, sim.jobs[batch.job], batch.not_before == NONE)
        if ready != Readiness.BLOCKED:
            return position, ready
    return first_without_predecessor(sim, batches, first), Readiness.BLOCKED


@inlined
def _in_stock_from(sim: Simulation, job: Row, ready: Readiness) -> int:
    if not sim.is_chronological:
        return delivered_from(sim, job)
    return next_change(sim) if ready == Readiness.WAITING else int(sim.state[0].now)


@inlined
def _cost(score: Row, infeasibility: float) -> float:
    return float(score.value + score.surrogate * score.surrogate_weight + infeasibility * score.penalty)


@inlined
def _charge(sim: Simulation, score: Row, job: Row, run: Row) -> None:
    """Add a run to the score. Earliness is left to `idle_time`, so that the score never falls."""
    end = run.start + run.length
    if sim.goal == Goal.MAKESPAN:
        score.value = max(score.value, end)
        # Grows with idle time and uneven machines, but not with the order of busy ones.
        score.surrogate += float(run.length) * end
    elif sim.goal == Goal.MAX_LATENESS:
        if job.judged:
            score.value = max(score.value, end - job.due)
            score.surrogate += max(0, end - job.due - score.target)
    elif sim.goal == Goal.TOTAL_COMPLETION:
        score.value += job.weight * sum_of_last_ends(run, end, run.count)
    elif sim.goal == Goal.TARDY_JOBS:
        late = late_units(job, run)
        score.value += job.weight * late
        if score.target:  # a near miss counts for less
            score.surrogate += job.weight * late * min(1.0, (end - job.due) / score.target)
        else:  # short jobs on time leave room for more
            score.surrogate += run.duration * (run.count - late)
    elif end > job.due:
        score.value += job.weight * sum_of_last_ends(run, end - job.due, late_units(job, run))
