"""Places the batches of a list, one after the other."""

from solvers.methods.local_search.job_list.decoding.costs import Prices, charge
from solvers.methods.local_search.job_list.decoding.deliveries import delivered_from
from solvers.methods.local_search.job_list.decoding.links import after_predecessors, has_open_predecessor
from solvers.methods.local_search.job_list.decoding.placing import earliest_slot, last_resort, start_run
from solvers.methods.local_search.job_list.decoding.stores import is_blocked
from solvers.methods.local_search.job_list.decoding.tables import Batch, Ignores, Job, Simulation
from solvers.support.arrays import FOREVER, NONE
from solvers.support.kernels import Table, inlined

_PATIENCE = 3  # of its own durations, that a batch waits for a supply or a pin


@inlined
def first_unblocked(sim: Simulation, batches: Table, first: int, end: int) -> int:
    """A batch that only another can unblock lets that one go first. If all are blocked, one goes anyway."""
    for position in range(first, end):
        batch = batches[position]
        job = sim.jobs[batch.job]
        if not (has_open_predecessor(sim, job) or _awaits_store(sim, job, batch)):
            return position
    return first_without_predecessor(sim, batches, first)


@inlined
def _awaits_store(sim: Simulation, job: Job, batch: Batch) -> bool:
    """It does not count on a distant supply or pin, for which its machine would stand idle."""
    if job.first_use == job.end_flow:
        return False
    state = sim.state[0]
    now = sim.runs[state.end_run - 1].start if state.end_run > state.first_run else 0
    until = max(now, batch.start, batch.not_before) + _PATIENCE * job.duration
    return is_blocked(sim, job, batch.ignores, until)


@inlined
def first_without_predecessor(sim: Simulation, batches: Table, first: int) -> int:
    """Links have no loop, so there is one."""
    while has_open_predecessor(sim, sim.jobs[batches[first].job]):
        first += 1
    return first


@inlined
def place_run(sim: Simulation, prices: Prices, batch: Batch, keeps_machine: int) -> float:
    """Start the batch's next run, and return its cost. Where it must, it ignores more and more."""
    job = sim.jobs[batch.job]
    ready = after_predecessors(sim, job)
    step = max(ready, batch.not_before, delivered_from(sim, job))
    ignores = batch.ignores
    while True:
        slot = earliest_slot(sim, batch.job, step, batch.option, ignores)
        if slot.start < FOREVER:
            break
        ignores += 1
        if ignores > Ignores.STORES:
            slot = last_resort(sim, batch.job)
            break
    run = start_run(sim, batch.job, slot, batch.left)
    is_first = batch.left == batch.count
    batch.start = run.start if is_first else min(batch.start, run.start)
    batch.end = run.end if is_first else max(batch.end, run.end)
    batch.machine = run.machine
    batch.left -= run.count
    if keeps_machine and batch.count == 1:
        batch.option = slot.option if ignores == batch.ignores else NONE
    return charge(sim, prices, run, run.start - ready if job.first_link < job.end_link else 0)


@inlined
def move_batch(batches: Table, source: int, target: int, spare: Table) -> None:
    """`spare` is a row to work in."""
    spare[0] = batches[source]
    direction = 1 if target > source else -1
    for position in range(source, target, direction):
        batches[position] = batches[position + direction]
    batches[target] = spare[0]
