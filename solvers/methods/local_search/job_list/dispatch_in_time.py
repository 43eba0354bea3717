"""First lists where time runs forward: whenever a machine is free, start the most urgent unit that is
ready."""

import math

from solvers.methods.local_search.job_list.decoder import first_without_predecessor, move_batch
from solvers.methods.local_search.job_list.simulation import readiness, slot_from, start_run
from solvers.methods.local_search.job_list.stock import Readiness, advance, next_change
from solvers.methods.local_search.job_list.tables import NO_CAPACITY, Simulation
from solvers.methods.local_search.job_list.urgency import Rule, apparent_cost
from solvers.support.arrays import FOREVER, NONE
from solvers.support.kernels import Row, Table, inlined, kernel


@kernel
def dispatch_in_time(sim: Simulation, batches: Table, spare: Table, rule: Rule) -> None:
    """Reorder a list of single units."""
    first = step = 0
    while first < len(batches):
        advance(sim, step)
        position, next_chance = _most_urgent_now(sim, batches[: first + rule.window], first, rule)
        if position == NONE and next_chance < FOREVER:
            step = next_chance
            continue
        move_batch(batches, first_without_predecessor(sim, batches, max(position, first)), first, spare)
        slot = slot_from(sim, batches[first].job, step, NONE)
        if slot.start == FOREVER:
            return
        if slot.start > step:
            step = slot.start
            continue
        start_run(sim, batches[first].job, slot, 1)
        first += 1


@inlined
def _most_urgent_now(sim: Simulation, batches: Table, first: int, rule: Rule) -> tuple[int, int]:
    """The position of the unit to start now, or else NONE and the next step at which to look again."""
    now = sim.state[0].now
    free = FOREVER
    for machine in range(len(sim.machines)):
        free = min(free, sim.machines[machine].free)
    if free > now:
        return NONE, free
    best = NONE
    best_urgency = -math.inf
    next_chance = next_change(sim)
    for position in range(first, len(batches)):
        job = sim.jobs[batches[position].job]
        if readiness(sim, job, True) != Readiness.READY:
            continue
        urgency = apparent_cost(job, job.duration, now, rule) if rule.look_ahead else float(first - position)
        if rule.stock:
            urgency += rule.stock * _good_for_stock(sim, job)
        if urgency <= best_urgency:
            continue
        start = job.release if job.release > now else slot_from(sim, batches[position].job, now, NONE).start
        if start > now:
            next_chance = min(next_chance, start)
            continue
        best = position
        best_urgency = urgency
        if not (rule.look_ahead or rule.stock):
            break
    return best, next_chance


@inlined
def _good_for_stock(sim: Simulation, job: Row) -> float:
    """It is good to keep each store half full, which pairs what fills it with what empties it, and to use a
    lot that would otherwise expire."""
    good = 0.0
    for row in range(job.first_use, job.end_flow):
        flow = sim.flows[row]
        stock = sim.stocks[flow.material]
        portions = flow.quantity / stock.portion
        if stock.capacity < NO_CAPACITY:
            fullness = (stock.level + stock.coming) / max(1, stock.capacity) - 0.5
            good += portions * (fullness if row < job.first_yield else -fullness)
        if stock.first_lot < stock.end_lot:
            lot = sim.lots[stock.first_lot]
            chances = (lot.expires + 1 - sim.state[0].now) / job.duration
            good += portions * min(1.0, lot.left / stock.portion / max(1, chances))
    return good
