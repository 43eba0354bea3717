"""First lists for a shop. Each machine has a queue, and names its best next unit.

A unit ranks by its key, by when it could start, by the changeover and by the machine's speed. The best of all
machines starts, and its successors join their queues.
"""

import math
from typing import NamedTuple

from solvers.methods.local_search.job_list.construction.urgency import (
    Rule,
    apparent_cost,
    good_for_stock,
    slot_from,
)
from solvers.methods.local_search.job_list.decoding.links import after_predecessors, has_open_predecessor
from solvers.methods.local_search.job_list.decoding.machines import changeover_after
from solvers.methods.local_search.job_list.decoding.placing import start_run
from solvers.methods.local_search.job_list.decoding.stores import is_blocked
from solvers.methods.local_search.job_list.decoding.tables import Ignores, Simulation
from solvers.model.limits import MAX_STEP
from solvers.support.arrays import FOREVER, NONE, Floats, Ints
from solvers.support.kernel_steps import by_reference
from solvers.support.kernels import Table, inlined, kernel, subroutine


class Queue:
    first_waiting: int
    end_waiting: int
    best: int  # of those rows, when the machine last looked
    rank: float  # of that one; the lowest goes first
    awaits_store: int  # one of them might be the best once a store has changed


class Waiting:
    position: int  # in the list
    option: int


@by_reference
class Queues(NamedTuple):
    queues: Table  # by machine
    waiting: Table
    urgencies: Table  # by job
    keys: Floats  # by position, in steps
    haste: Floats  # by job: the steps that are taken off its rank
    ready: Ints  # by position: from when it has its deliveries. Its predecessors are added as it joins.
    first_position: Ints  # by job: its units lie together


@kernel
def dispatch_by_machine(sim: Simulation, batches: Table, floor: Queues, rule: Rule) -> None:
    """Give each single unit a `start`, an `end` and an `option`. The list is in order of the keys."""
    for position in range(len(batches)):
        batches[position].start = FOREVER
    seen = queued = 0
    while True:
        while seen < len(batches) and queued < rule.window:
            queued += _join(sim, batches, floor, rule, seen)
            seen += 1
        machine = _most_urgent(sim, batches, floor, rule)
        if machine == NONE and seen == len(batches):
            return
        if machine == NONE:  # all that wait are blocked, and must not keep others out
            queued = 0
            continue
        job = _start_best(sim, batches, floor, floor.queues[machine])
        queued -= 1
        for row in range(sim.jobs[job].first_link_out, sim.jobs[job].end_link_out):
            successor = sim.links[row].job
            first = floor.first_position[successor]
            for position in range(first, min(seen, first + sim.jobs[successor].count)):
                queued += _join(sim, batches, floor, rule, position)


@inlined
def _start_best(sim: Simulation, batches: Table, floor: Queues, queue: Queue) -> int:
    """Returns its job."""
    chosen = floor.waiting[queue.best]
    batch = batches[chosen.position]
    slot = slot_from(sim, batch.job, floor.ready[chosen.position], chosen.option)
    start_run(sim, batch.job, slot, 1)
    batch.start = slot.start
    batch.end = slot.end
    batch.option = slot.option
    queue.rank = -math.inf  # so that it looks again
    if sim.jobs[batch.job].first_use < sim.jobs[batch.job].end_flow:
        for machine in range(len(floor.queues)):
            if floor.queues[machine].awaits_store:
                floor.queues[machine].rank = -math.inf
    return int(batch.job)


@subroutine
def _join(sim: Simulation, batches: Table, floor: Queues, rule: Rule, position: int) -> bool:
    job = sim.jobs[batches[position].job]
    if has_open_predecessor(sim, job):
        return False
    floor.ready[position] = max(floor.ready[position], after_predecessors(sim, job))
    for option in range(job.first_option, job.end_option):
        queue = floor.queues[sim.options[option].machine]
        floor.waiting[queue.end_waiting].position = position
        floor.waiting[queue.end_waiting].option = option
        _consider(sim, batches, floor, rule, queue, queue.end_waiting)
        queue.end_waiting += 1
    return True


@inlined
def _most_urgent(sim: Simulation, batches: Table, floor: Queues, rule: Rule) -> int:
    """A machine's choice may have been taken since, or lost its crew. So the best looks again."""
    while True:
        best = 0
        for machine in range(len(floor.queues)):
            best = machine if floor.queues[machine].rank < floor.queues[best].rank else best
        queue = floor.queues[best]
        rank = queue.rank
        if rank == math.inf:
            return NONE
        queue.rank = math.inf
        queue.awaits_store = False
        row = queue.first_waiting
        while row < queue.end_waiting:
            if batches[floor.waiting[row].position].start < FOREVER:
                queue.end_waiting -= 1
                floor.waiting[row] = floor.waiting[queue.end_waiting]
            else:
                _consider(sim, batches, floor, rule, queue, row)
                row += 1
        if queue.rank <= rank:
            return best


@subroutine
def _consider(sim: Simulation, batches: Table, floor: Queues, rule: Rule, queue: Queue, row: int) -> None:
    waiting = floor.waiting[row]
    index = batches[waiting.position].job
    job = sim.jobs[index]
    option = sim.options[waiting.option]
    machine = sim.machines[option.machine]
    last_run = sim.runs[machine.last_run]
    steps = changeover_after(sim, machine, last_run, index)
    soonest = max(floor.ready[waiting.position], last_run.end + steps)
    rank = floor.keys[waiting.position]
    if rule.look_ahead:
        rank = -rule.look_ahead * apparent_cost(
            floor.urgencies[index], option.duration + steps, soonest, rule
        )
    if rule.tanks or rule.lots:
        rank -= good_for_stock(sim, job, soonest, rule)
    rank -= floor.haste[index]
    rank += rule.changeover * steps + rule.slowness * (option.duration - job.duration)
    if rank + rule.delay * soonest >= queue.rank:
        return
    start = FOREVER
    if not is_blocked(sim, job, Ignores.NOTHING.value, MAX_STEP):
        start = slot_from(sim, index, floor.ready[waiting.position], waiting.option).start
    queue.awaits_store |= start > soonest and job.first_use < job.end_flow
    if start < FOREVER and rank + rule.delay * start < queue.rank:
        queue.rank = rank + rule.delay * start
        queue.best = row
