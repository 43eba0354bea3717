"""A parallel generation scheme: whenever a machine is free, start the most urgent unit that is ready."""

import math

from solvers.methods.local_search.job_list.construction.urgency import (
    Rule,
    apparent_cost,
    good_for_stock,
    slot_from,
)
from solvers.methods.local_search.job_list.decoding.decoder import first_unblocked, move_batch
from solvers.methods.local_search.job_list.decoding.deliveries import delivered_from
from solvers.methods.local_search.job_list.decoding.links import after_predecessors, has_open_predecessor
from solvers.methods.local_search.job_list.decoding.placing import start_run
from solvers.methods.local_search.job_list.decoding.stores import is_blocked
from solvers.methods.local_search.job_list.decoding.tables import Ignores, Job, Simulation
from solvers.model.limits import MAX_STEP
from solvers.support.arrays import FOREVER, NONE
from solvers.support.kernels import Table, inlined, kernel


@kernel
def dispatch_in_time(sim: Simulation, batches: Table, spare: Table, urgencies: Table, rule: Rule) -> None:
    """Reorder a list of single units. Those that find no place stay at its end."""
    first = now = 0
    while first < len(batches):
        now = max(now, _first_free(sim))
        position, next_chance = _most_urgent(sim, batches[: first + rule.window], urgencies, first, now, rule)
        if position == NONE and next_chance < FOREVER:
            now = next_chance
            continue
        if position == NONE:
            position = first_unblocked(sim, batches, first, len(batches))
        move_batch(batches, position, first, spare)
        job = batches[first].job
        slot = slot_from(sim, job, max(now, _ready_from(sim, sim.jobs[job])), NONE)
        if slot.start == FOREVER:
            return
        start_run(sim, job, slot, 1)
        first += 1


@inlined
def _first_free(sim: Simulation) -> int:
    free = FOREVER
    for machine in range(len(sim.machines)):
        free = min(free, sim.runs[sim.machines[machine].last_run].end)
    return free


@inlined
def _ready_from(sim: Simulation, job: Job) -> int:
    return max(after_predecessors(sim, job), delivered_from(sim, job))


@inlined
def _most_urgent(
    sim: Simulation, batches: Table, urgencies: Table, first: int, now: int, rule: Rule
) -> tuple[int, int]:
    """The position of the unit to start now, or else NONE and the next step at which to look again."""
    minds_stock = rule.tanks > 0 or rule.lots > 0
    best = NONE
    best_urgency = -math.inf
    next_chance = FOREVER
    for position in range(first, len(batches)):
        index = batches[position].job
        job = sim.jobs[index]
        if has_open_predecessor(sim, job) or is_blocked(sim, job, Ignores.NOTHING.value, MAX_STEP):
            continue
        start = _ready_from(sim, job)
        if start <= now:
            urgency = float(first - position)
            if rule.look_ahead:
                urgency = apparent_cost(urgencies[index], job.duration, now, rule)
            if minds_stock:
                urgency += good_for_stock(sim, job, now, rule)
            if urgency <= best_urgency:
                continue
            start = slot_from(sim, index, now, NONE).start
        if start > now:
            next_chance = min(next_chance, start)
            continue
        best = position
        best_urgency = urgency
        if not (rule.look_ahead or minds_stock):
            break
    return best, next_chance
