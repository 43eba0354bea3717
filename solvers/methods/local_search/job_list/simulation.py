"""A schedule in the making: what may start next, and what starting it changes."""

from solvers.methods.local_search.job_list.deliveries import book_uses, units_delivered
from solvers.methods.local_search.job_list.links import after_predecessors, has_open_predecessor
from solvers.methods.local_search.job_list.machines import (
    Slot,
    book_in_shop,
    check_pins,
    earliest_slot,
    span_after,
)
from solvers.methods.local_search.job_list.stock import (
    Readiness,
    advance,
    book_flows,
    stock_readiness,
    units_in_stock,
)
from solvers.methods.local_search.job_list.tables import Simulation
from solvers.model.limits import MAX_STEP
from solvers.support.arrays import FOREVER, NONE
from solvers.support.kernels import Row, inlined, subroutine


@inlined
def finish(sim: Simulation) -> None:
    """What is fixed still happens after the last free unit."""
    if sim.is_chronological:
        advance(sim, FOREVER - 1)
    for machine in range(len(sim.machines) if len(sim.shop.pins) > len(sim.machines) else 0):
        check_pins(sim, sim.machines[machine], FOREVER)


@inlined
def readiness(sim: Simulation, job: Row, needs_room: bool) -> Readiness:
    if has_open_predecessor(sim.shop, job):
        return Readiness.BLOCKED
    return stock_readiness(sim, job, needs_room) if sim.is_chronological else Readiness.READY


@inlined
def start_run(sim: Simulation, job_index: int, slot: Slot, wanted: int) -> Row:
    """Start one unit, or up to `wanted` if the job goes in runs."""
    state = sim.state[0]
    job = sim.jobs[job_index]
    option = sim.options[slot.option]
    machine = sim.machines[option.machine]
    machine.next_block = span_after(sim.blocks, machine.next_block, slot.start)
    blocked_from = sim.blocks[machine.next_block, 0]

    run = sim.runs[state.runs]
    run.job = job_index
    run.machine = option.machine
    run.start = run.delayed = slot.start
    run.duration = option.duration
    run.changeover = 0
    run.count = _longest_run(sim, job, machine, run, wanted) if job.in_runs and wanted > 1 else 1
    run.length = slot.end - slot.start + (run.count - 1) * option.duration
    run.latest = min(MAX_STEP + option.duration, blocked_from, job.deadline) - run.length
    if run.start > run.latest:
        state.infeasibility += 1 + (run.start - run.latest) / run.length
    if job.is_tied or not machine.is_plain:
        book_in_shop(sim, machine, run)
        run.latest = run.start
    machine.free = run.start + run.length
    run.previous = machine.last_run
    machine.last_run = state.runs

    if sim.is_chronological:
        book_flows(sim, job, machine, run)
    else:
        book_uses(sim, job, run)
    run.latest = max(run.latest, run.start)
    note_progress(sim, job_index, run.count, machine.free)
    state.runs += 1
    return run


@subroutine
def slot_from(sim: Simulation, job: int, step: int, option: int) -> Slot:
    """For the dispatch rules. With an `option` of NONE, on the machine where it ends first."""
    return earliest_slot(sim, job, max(step, after_predecessors(sim.shop, sim.jobs[job])), option, True)


@inlined
def note_progress(sim: Simulation, job: int, units: int, end: int) -> None:
    if len(sim.shop.progress):
        progress = sim.shop.progress[job]
        progress.left -= units
        progress.end = max(progress.end, end)


@inlined
def _longest_run(sim: Simulation, job: Row, machine: Row, run: Row, wanted: int) -> int:
    """It stops short of the next break, so that its units end at even steps."""
    shop = sim.shop
    if shop.pins[machine.next_pin].job != NONE:  # a changeover to that must still fit
        return 1
    next_break = shop.breaks[span_after(shop.breaks, machine.next_break, run.start), 0]
    count: int = min(wanted, (min(sim.blocks[machine.next_block, 0], next_break) - run.start) // run.duration)
    if sim.is_chronological:
        return max(1, units_in_stock(sim, job, count))
    return max(1, units_delivered(sim, job, count, run.start))
