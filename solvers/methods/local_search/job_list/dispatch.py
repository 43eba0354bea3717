"""First lists: whenever a machine is free, start the most urgent unit that is ready for it.

With no `look_ahead`, the list's own order is the urgency. With one, in steps, it is the logarithm of the
apparent tardiness cost of Vepsalainen and Morton (1987), with a changeover counted as work:

    weight / duration · exp(−max(0, due − duration − now) / look_ahead)
"""

import math

from solvers.methods.local_search.job_list.decoder import first_without_predecessor, move_batch
from solvers.methods.local_search.job_list.deliveries import delivered_from
from solvers.methods.local_search.job_list.links import after_predecessors, has_open_predecessor
from solvers.methods.local_search.job_list.machines import Slot, changeover, earliest_slot
from solvers.methods.local_search.job_list.simulation import readiness, reset, start_run
from solvers.methods.local_search.job_list.stock import Readiness, advance, next_change
from solvers.methods.local_search.job_list.tables import Simulation
from solvers.model.limits import MAX_STEP
from solvers.support.arrays import FOREVER, NONE
from solvers.support.kernels import Row, Table, inlined, kernel

_DELAY_AVERSION = (
    4.0  # how much less urgent a unit is, for each mean duration that it leaves its machine idle
)


@kernel
def dispatch_in_time(sim: Simulation, batches: Table, window: int, look_ahead: float) -> None:
    """Reorder a list of single units, choosing each time among its next `window`."""
    reset(sim)
    advance(sim, 0)
    first = 0
    while first < len(batches):
        position, next_chance = _most_urgent_now(
            sim, batches, first, min(len(batches), first + window), look_ahead
        )
        if position == NONE and next_chance < FOREVER:
            advance(sim, next_chance)
            continue
        move_batch(batches, first_without_predecessor(sim, batches, max(position, first)), first)
        slot = _slot(sim, batches[first].job, sim.state[0].now)
        if slot.start == FOREVER:
            return
        advance(sim, slot.start)
        start_run(sim, batches[first].job, slot, 1)
        first += 1


@kernel
def dispatch_by_machine(
    sim: Simulation, batches: Table, window: int, look_ahead: float, usual: float
) -> None:
    """Likewise where the stock only comes in, after Giffler and Thompson (1960): the unit that could end
    first names the machine, and the most urgent of those that could start there before that end takes it.

    `window` counts only units whose predecessors have started, and `usual` is the mean duration.
    """
    reset(sim)
    for first in range(len(batches)):
        soonest = Slot(NONE, FOREVER, FOREVER)
        end = first
        seen = 0
        while end < len(batches) and seen < window:
            if not has_open_predecessor(sim.shop, sim.jobs[batches[end].job]):
                slot = _delivered_slot(sim, batches[end].job)
                soonest = slot if slot.end < soonest.end else soonest
                seen += 1
            end += 1
        if soonest.start > MAX_STEP:
            return
        move_batch(batches, _most_urgent_rival(sim, batches[:end], first, soonest, look_ahead, usual), first)
        start_run(sim, batches[first].job, _delivered_slot(sim, batches[first].job), 1)


@kernel
def _slot(sim: Simulation, job: int, step: int) -> Slot:
    return earliest_slot(sim, job, max(step, after_predecessors(sim.shop, sim.jobs[job])), NONE, True)


@inlined
def _delivered_slot(sim: Simulation, job: int) -> Slot:
    return _slot(sim, job, min(delivered_from(sim, sim.jobs[job]), MAX_STEP + 1))


@inlined
def _most_urgent_now(
    sim: Simulation, batches: Table, first: int, end: int, look_ahead: float
) -> tuple[int, int]:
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
    for position in range(first, end):
        job = sim.jobs[batches[position].job]
        if readiness(sim, job, True) != Readiness.READY:
            continue
        urgency = _urgency(job, job.duration, now, look_ahead) if look_ahead else 0.0
        if urgency <= best_urgency:
            continue
        start = job.release if job.release > now else _slot(sim, batches[position].job, now).start
        if start > now:
            next_chance = min(next_chance, start)
            continue
        best = position
        best_urgency = urgency
        if not look_ahead:
            break
    return best, next_chance


@inlined
def _most_urgent_rival(
    sim: Simulation, batches: Table, first: int, soonest: Slot, look_ahead: float, usual: float
) -> int:
    machine_index = sim.options[soonest.option].machine
    machine = sim.machines[machine_index]
    best = NONE
    best_urgency = -math.inf
    for position in range(first, len(batches)):
        index = batches[position].job
        if has_open_predecessor(sim.shop, sim.jobs[index]):
            continue
        slot = _delivered_slot(sim, index)
        if slot.start >= soonest.end or sim.options[slot.option].machine != machine_index:
            continue
        if not look_ahead:
            return position
        steps = changeover(sim, machine, machine.last_job, machine.family, index)
        urgency = _urgency(sim.jobs[index], sim.options[slot.option].duration + steps, slot.start, look_ahead)
        urgency -= _DELAY_AVERSION * (slot.start - soonest.start) / usual
        if best == NONE or urgency > best_urgency:
            best = position
            best_urgency = urgency
    return best


@inlined
def _urgency(job: Row, work: int, now: int, look_ahead: float) -> float:
    slack = max(0, job.order_due - job.duration - now) if job.order_due < FOREVER else 0
    return float(math.log((job.order_weight + 1e-9) / work) - slack / look_ahead)
