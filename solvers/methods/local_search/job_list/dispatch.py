"""First lists: whenever a machine is free, start the most urgent unit whose materials are in stock."""

import math

from solvers.methods.local_search.job_list.decoder import move_batch
from solvers.methods.local_search.job_list.simulation import (
    Readiness,
    advance,
    earliest_slot,
    next_change,
    readiness,
    reset,
    start_piece,
)
from solvers.methods.local_search.job_list.tables import NONE, Shop
from solvers.support.arrays import FOREVER
from solvers.support.kernels import Row, Table, inlined, kernel


@kernel
def dispatch(shop: Shop, batches: Table, window: int, look_ahead: float) -> None:
    """Reorder a list of single units, choosing each time among its next `window`.

    With no `look_ahead`, the list's own order is the urgency. With one, in steps, it is the apparent
    tardiness cost of Vepsalainen and Morton (1987).
    """
    reset(shop)
    clock = shop.clock[0]
    advance(shop, 0)
    first = 0
    while first < len(batches):
        position, next_chance = _most_urgent(
            shop, batches, first, min(len(batches), first + window), look_ahead
        )
        if position == NONE and next_chance < FOREVER:
            advance(shop, next_chance)
            continue
        move_batch(batches, max(position, first), first)
        job = shop.jobs[batches[first].job]
        machine, start = earliest_slot(shop, job, max(clock.now, job.release), NONE)
        advance(shop, start)
        start_piece(shop, batches[first].job, machine, 1)
        first += 1


@inlined
def _most_urgent(shop: Shop, batches: Table, first: int, end: int, look_ahead: float) -> tuple[int, int]:
    """The position of the unit to start now, or else NONE and the next step at which to look again."""
    now, free = shop.clock[0].now, FOREVER
    for machine in range(len(shop.machines)):
        free = min(free, shop.machines[machine].free)
    if free > now:
        return NONE, free
    best, best_urgency, next_chance = NONE, -math.inf, next_change(shop)
    for position in range(first, end):
        job = shop.jobs[batches[position].job]
        if readiness(shop, job, True) != Readiness.READY:
            continue
        urgency = _urgency(job, now, look_ahead) if look_ahead else 0.0
        if urgency <= best_urgency:
            continue
        start = job.release if job.release > now else earliest_slot(shop, job, now, NONE)[1]
        if start > now:
            next_chance = min(next_chance, start)
            continue
        best, best_urgency = position, urgency
        if not look_ahead:
            break
    return best, next_chance


@inlined
def _urgency(job: Row, now: int, look_ahead: float) -> float:
    slack = max(0, job.due - job.duration - now)
    return float(math.log((job.weight + 1e-9) / job.duration) - slack / look_ahead)
