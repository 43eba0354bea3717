"""Turns a list of batches into a schedule, and prices it."""

from solvers.methods.local_search.job_list.simulation import (
    Readiness,
    advance,
    earliest_slot,
    next_change,
    readiness,
    reset,
    start_piece,
)
from solvers.methods.local_search.job_list.tables import NONE, Goal, Shop
from solvers.methods.local_search.job_list.timing import delay_early_pieces, late_units, sum_of_last_ends
from solvers.support.arrays import FOREVER
from solvers.support.kernels import Row, Table, inlined, kernel, record

# `value` is the objective. `guide` tells schedules of equal value apart, where the objective is flat.
# A `price` turns each of `guide` and `breach` into the objective's terms.
SCORE = record("target", "value guide breach guide_price breach_price")

# Passing over blocked batches is quadratic at worst; this keeps one decoding to about a second.
_MOST_PASSES = 200_000_000


@kernel
def decode(shop: Shop, batches: Table, scores: Table, heap: Table, ceiling: float) -> float:
    """Fill `shop.pieces` and `scores[0]`, and return the cost. Gives up once that must pass `ceiling`.

    A batch that only another can unblock lets that one go first, and the list is reordered to match.
    """
    score, clock = scores[0], shop.clock[0]
    reset(shop)
    score.value, score.guide = -float(FOREVER) if shop.goal == Goal.MAX_LATENESS else 0.0, 0.0
    for position in range(len(batches)):
        batches[position].left = batches[position].count
    first = passes = 0
    while first < len(batches):
        end = len(batches) if passes < _MOST_PASSES else first + 1
        position, state = _first_unblocked(shop, batches, first, end)
        passes += position - first if state != Readiness.BLOCKED else end - first
        batch = batches[position]
        job = shop.jobs[batch.job]
        step = next_change(shop) if state == Readiness.WAITING else clock.now
        machine, start = earliest_slot(shop, job, max(step, job.release, batch.hold), batch.machine)
        is_settled = next_change(shop) > start
        advance(shop, start)
        if not is_settled and readiness(shop, job, batch.hold == NONE) != Readiness.READY:
            continue
        piece = start_piece(shop, batch.job, machine, batch.left)
        _charge(shop, score, job, piece)
        if _cost(score, clock.breach) > ceiling:
            return float("inf")
        batch.left -= piece.count
        if not batch.left:
            move_batch(batches, position, first)
            first += 1
    advance(shop, FOREVER - 1)
    score.breach = clock.breach
    if shop.goal == Goal.EARLINESS_TARDINESS and _cost(score, score.breach) <= ceiling:
        score.value = delay_early_pieces(shop, heap)
    return _cost(score, score.breach)


@inlined
def move_batch(batches: Table, source: int, target: int) -> None:
    direction = 1 if target > source else -1
    for position in range(source, target, direction):
        swap_batches(batches, position, position + direction)


@inlined
def swap_batches(batches: Table, one: int, other: int) -> None:
    a, b = batches[one], batches[other]
    a.job, a.count, a.left, b.job, b.count, b.left = b.job, b.count, b.left, a.job, a.count, a.left
    a.hold, a.machine, b.hold, b.machine = b.hold, b.machine, a.hold, a.machine


@inlined
def _first_unblocked(shop: Shop, batches: Table, first: int, end: int) -> tuple[int, Readiness]:
    for position in range(first, end):
        batch = batches[position]
        # A batch with a hold counts on others to make room before it ends.
        state = readiness(shop, shop.jobs[batch.job], batch.hold == NONE)
        if state != Readiness.BLOCKED:
            return position, state
    return first, Readiness.BLOCKED


@inlined
def _cost(score: Row, breach: float) -> float:
    return float(score.value + score.guide * score.guide_price + breach * score.breach_price)


@inlined
def _charge(shop: Shop, score: Row, job: Row, piece: Row) -> None:
    """Add a piece to the score. Earliness is left to the timing, so that the score never falls."""
    end = piece.start + piece.length
    if shop.goal == Goal.MAKESPAN:
        score.value = max(score.value, end)
        # Grows with idle time and uneven machines, but not with the order of busy ones.
        score.guide += float(piece.length) * end
    elif shop.goal == Goal.MAX_LATENESS:
        if job.judged:
            score.value = max(score.value, end - job.due)
            score.guide += max(0, end - job.due - score.target)
    elif shop.goal == Goal.TOTAL_COMPLETION:
        score.value += job.weight * sum_of_last_ends(job, end, piece.count)
    elif shop.goal == Goal.TARDY_JOBS:
        late = late_units(job, piece)
        score.value += job.weight * late
        if score.target:  # a near miss counts for less
            score.guide += job.weight * late * min(1.0, (end - job.due) / score.target)
        else:  # short jobs on time leave room for more
            score.guide += job.duration * (piece.count - late)
    elif end > job.due:
        score.value += job.weight * sum_of_last_ends(job, end - job.due, late_units(job, piece))
