"""First lists where the stock only comes in. Each machine has a queue, and names its best next unit.

A unit ranks by its key, by when it could start, by the changeover and by the machine's speed. The best of all
machines starts, and its successors join their queues.
"""

import math
from typing import NamedTuple

from solvers.methods.local_search.job_list.links import after_predecessors, has_open_predecessor
from solvers.methods.local_search.job_list.machines import changeover
from solvers.methods.local_search.job_list.simulation import slot_from, start_run
from solvers.methods.local_search.job_list.tables import Simulation
from solvers.methods.local_search.job_list.urgency import Rule, apparent_cost
from solvers.support.arrays import FOREVER, NONE, Floats, Ints
from solvers.support.kernel_steps import by_reference
from solvers.support.kernels import Row, Table, inlined, kernel, record, subroutine

# A machine's `waiting` rows, and the best of them when it last looked.
QUEUE = record("first_waiting end_waiting best", "rank")
WAITING = record("position option")


@by_reference
class Queues(NamedTuple):
    queues: Table
    waiting: Table
    keys: Floats  # by position, in steps
    ready: Ints  # by position: from when it has its materials. Its predecessors are added as it joins.
    first_position: Ints  # by job: its units lie together


@kernel
def dispatch_by_machine(sim: Simulation, batches: Table, floor: Queues, rule: Rule) -> None:
    """Give each single unit a `start` and an `option`. The list is in order of the keys."""
    for position in range(len(batches)):
        batches[position].start = FOREVER
    seen = queued = 0
    for _ in range(len(batches)):
        while seen < len(batches) and queued < rule.window:
            queued += _join(sim, batches, floor, rule, seen)
            seen += 1
        machine = _most_urgent(sim, batches, floor, rule)
        if machine == NONE:
            return
        chosen = floor.waiting[floor.queues[machine].best]
        batch = batches[chosen.position]
        slot = slot_from(sim, batch.job, floor.ready[chosen.position], chosen.option)
        start_run(sim, batch.job, slot, 1)
        batch.start = slot.start
        batch.option = slot.option
        queued -= 1
        floor.queues[machine].rank = -math.inf  # so that it looks again
        for row in range(sim.jobs[batch.job].first_link_out, sim.jobs[batch.job].end_link_out):
            successor = sim.shop.links[row].job
            first = floor.first_position[successor]
            for position in range(first, min(seen, first + sim.jobs[successor].count)):
                queued += _join(sim, batches, floor, rule, position)


@subroutine
def _join(sim: Simulation, batches: Table, floor: Queues, rule: Rule, position: int) -> bool:
    job = sim.jobs[batches[position].job]
    if has_open_predecessor(sim.shop, job):
        return False
    floor.ready[position] = max(floor.ready[position], after_predecessors(sim.shop, job))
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


@inlined
def _consider(sim: Simulation, batches: Table, floor: Queues, rule: Rule, queue: Row, row: int) -> None:
    waiting = floor.waiting[row]
    index = batches[waiting.position].job
    job = sim.jobs[index]
    option = sim.options[waiting.option]
    machine = sim.machines[option.machine]
    steps = changeover(sim, machine, machine.last_job, machine.family, index)
    soonest = max(floor.ready[waiting.position], machine.free + steps)
    rank = floor.keys[waiting.position]
    if rule.look_ahead:
        rank = -rule.look_ahead * apparent_cost(job, option.duration + steps, soonest, rule)
    rank += rule.changeover * steps + rule.slowness * (option.duration - job.duration)
    if rank + rule.delay * soonest < queue.rank:
        start = slot_from(sim, index, floor.ready[waiting.position], waiting.option).start
        if start < FOREVER and rank + rule.delay * start < queue.rank:
            queue.rank = rank + rule.delay * start
            queue.best = row
