"""Places the batches of a list, one after the other."""

from solvers.methods.local_search.job_list.costs import charge
from solvers.methods.local_search.job_list.deliveries import delivered_from
from solvers.methods.local_search.job_list.links import after_predecessors, has_open_predecessor
from solvers.methods.local_search.job_list.machines import earliest_slot
from solvers.methods.local_search.job_list.simulation import note_progress, readiness, start_run
from solvers.methods.local_search.job_list.stock import Readiness, advance, next_change
from solvers.methods.local_search.job_list.tables import Simulation
from solvers.support.arrays import FOREVER, NONE
from solvers.support.kernels import Row, Table, inlined


@inlined
def first_unblocked(sim: Simulation, batches: Table, first: int, end: int) -> tuple[int, Readiness]:
    """A batch that only another can unblock lets that one go first."""
    for position in range(first, end):
        batch = batches[position]
        ready = readiness(sim, sim.jobs[batch.job], batch.not_before == NONE)
        if ready != Readiness.BLOCKED:
            return position, ready
    return first_without_predecessor(sim, batches, first), Readiness.BLOCKED


@inlined
def first_without_predecessor(sim: Simulation, batches: Table, first: int) -> int:
    """Links have no loop, so there is one."""
    while has_open_predecessor(sim.shop, sim.jobs[batches[first].job]):
        first += 1
    return first


@inlined
def place_run(sim: Simulation, prices: Row, batch: Row, ready: Readiness, keeps_machine: bool) -> float:
    """Start the batch's next run, and return its cost. Or else let time pass, if that changes the stock."""
    job = sim.jobs[batch.job]
    free_from = after_predecessors(sim.shop, job)
    step = max(free_from, batch.not_before, _in_stock_from(sim, job, ready))
    # A batch that is put off counts on others to make room, or a quicker changeover, before it is too late.
    is_careful = batch.not_before == NONE
    slot = earliest_slot(sim, batch.job, min(step, FOREVER // 2), batch.option, is_careful)
    if slot.start >= FOREVER // 2:
        sim.state[0].infeasibility += batch.left
        note_progress(sim, batch.job, batch.left, 0)
        batch.left = 0
        return 0.0
    if sim.is_chronological:
        is_settled = next_change(sim) > slot.start
        advance(sim, slot.start)
        if not (is_settled or readiness(sim, job, is_careful) == Readiness.READY):
            return 0.0
    run = start_run(sim, batch.job, slot, batch.left)
    batch.left -= run.count
    batch.machine = run.machine
    batch.start = run.start
    batch.end = run.start + run.length
    if keeps_machine and batch.count == 1:
        batch.option = slot.option
    return charge(sim, prices, run, run.start - free_from if job.first_link < job.end_link else 0)


@inlined
def move_batch(batches: Table, source: int, target: int, spare: Table) -> None:
    """`spare` is a row to work in."""
    spare[0] = batches[source]
    direction = 1 if target > source else -1
    for position in range(source, target, direction):
        batches[position] = batches[position + direction]
    batches[target] = spare[0]


@inlined
def _in_stock_from(sim: Simulation, job: Row, ready: Readiness) -> int:
    if not sim.is_chronological:
        return delivered_from(sim, job)
    return next_change(sim) if ready == Readiness.WAITING else int(sim.state[0].now)
