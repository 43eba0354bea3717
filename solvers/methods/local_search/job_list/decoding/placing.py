"""Where a unit fits under all the rules together, and what starting it there changes."""

from typing import NamedTuple

from solvers.methods.local_search.job_list.decoding.crews import book_crews, staffed_from
from solvers.methods.local_search.job_list.decoding.deliveries import book_deliveries, units_delivered
from solvers.methods.local_search.job_list.decoding.links import book_progress
from solvers.methods.local_search.job_list.decoding.lots import book_lots, fresh_from
from solvers.methods.local_search.job_list.decoding.machines import (
    can_change_over,
    changeover_after,
    first_gap,
    insert_run,
    past_downtime,
)
from solvers.methods.local_search.job_list.decoding.profiles import breach
from solvers.methods.local_search.job_list.decoding.stores import (
    book_stores,
    in_store_from,
    room_from,
    units_in_store,
)
from solvers.methods.local_search.job_list.decoding.tables import Ignores, Job, Machine, Run, Simulation
from solvers.methods.local_search.job_list.decoding.timing import (
    after_changeover,
    first_start_ending_from,
    span_after,
    unit_from,
)
from solvers.model.limits import MAX_STEP
from solvers.support.arrays import FOREVER, NONE
from solvers.support.kernels import inlined, subroutine


class Slot(NamedTuple):
    option: int
    gap: int
    start: int  # FOREVER where there is none
    end: int


@inlined
def earliest_slot(sim: Simulation, job_index: int, step: int, only: int, ignores: int) -> Slot:
    """From `step` on, with the option that ends first, or with the `only` one.

    `step` must allow for the predecessors and the deliveries, which hold for every machine alike.
    """
    job = sim.jobs[job_index]
    best = Slot(NONE, NONE, FOREVER, FOREVER)
    best_free = FOREVER
    first, end = (job.first_option, job.end_option) if only == NONE else (only, only + 1)
    for row in range(first, end):
        slot = _first_fit(sim, job_index, row, step, best.end, ignores)
        free = sim.runs[sim.machines[sim.options[row].machine].last_run].end
        if slot.end < best.end or (slot.end == best.end < FOREVER and free < best_free):
            best = slot
            best_free = free
    return best


@subroutine
def last_resort(sim: Simulation, job_index: int) -> Slot:
    """For a unit that fits nowhere: after all that its first machine has. That counts as a breach."""
    row = sim.jobs[job_index].first_option
    option = sim.options[row]
    machine = sim.machines[option.machine]
    gap = machine.last_run
    while sim.runs[sim.runs[gap].next].job != NONE:
        gap = sim.runs[gap].next
    start, end = unit_from(sim, machine, sim.runs[gap].end, option.duration)
    sim.state[0].infeasibility += 1
    return Slot(row, gap, start, end)


@inlined
def start_run(sim: Simulation, job_index: int, slot: Slot, wanted: int) -> Run:
    """Start one unit, or up to `wanted` if the job goes in runs."""
    state = sim.state[0]
    job = sim.jobs[job_index]
    option = sim.options[slot.option]
    machine = sim.machines[option.machine]
    run: Run = sim.runs[state.end_run]
    run.job = job_index
    run.family = job.family
    run.machine = option.machine
    run.duration = option.duration
    run.start = run.delayed = slot.start
    run.count = _longest_run(sim, job, run, slot.gap, wanted) if wanted > 1 and job.goes_in_runs else 1
    run.end = slot.end + (run.count - 1) * option.duration
    insert_run(sim, machine, state.end_run, slot.gap)
    state.end_run += 1

    book_progress(sim, run)
    book_deliveries(sim, job, run.count)
    too_late = run.end - min(job.deadline, MAX_STEP + option.duration)
    if too_late > 0:
        state.infeasibility += breach(1 + too_late / (run.end - run.start))
    run.latest = run.start if job.is_tied else run.start - min(0, too_late)
    if not job.is_plain:
        if job.first_need < job.end_need:
            book_crews(sim, machine, job, run.start, run.end)
        if job.first_perishable < job.first_use:
            run.latest = min(run.latest, book_lots(sim, job, run.start))
        book_stores(sim, job, run)
    return run


@inlined
def _first_fit(sim: Simulation, job: int, option: int, step: int, last_end: int, ignores: int) -> Slot:
    """Gap by gap. There is none if it would end after `last_end`."""
    duration = sim.options[option].duration
    machine = sim.machines[sim.options[option].machine]
    gap = first_gap(sim, machine, step + duration)
    while True:
        before = sim.runs[gap]
        following = sim.runs[before.next]
        limit = min(following.start, last_end)
        start = max(step, before.end)
        if machine.table != NONE and start + duration <= limit:
            steps = changeover_after(sim, machine, before, job)
            start = max(start, after_changeover(sim, machine, before.end, steps))
        end = start + duration
        if end <= limit and (machine.has_time_off or not sim.jobs[job].is_plain):
            start, end = _allowed_from(sim, machine, sim.jobs[job], start, duration, limit, ignores)
        if end <= limit and start <= MAX_STEP:
            may_hinder = ignores >= Ignores.ROOM and before.next < sim.state[0].first_run
            if machine.table == NONE or may_hinder or can_change_over(sim, machine, job, end, following):
                return Slot(option, gap, start, end)
        if following.start >= last_end:
            return Slot(NONE, NONE, FOREVER, FOREVER)
        gap = before.next


@inlined
def _allowed_from(
    sim: Simulation, machine: Machine, job: Job, start: int, duration: int, limit: int, ignores: int
) -> tuple[int, int]:
    """Each rule in turn puts the start off, until none does. Gives the start and the end."""
    while start <= MAX_STEP and start + duration <= limit:
        end = start + duration
        later = start
        if machine.has_time_off:
            start, end = unit_from(sim, machine, start, duration)
            later = past_downtime(sim, machine, start, end)
        if later == start and job.first_perishable < job.end_flow:
            later = _stocked_from(sim, machine, job, start, end, duration, ignores)
        if later == start and job.first_need < job.end_need:
            later = staffed_from(sim, machine, job, start, end)
        if later == start:
            return start, end
        start = later
    return FOREVER, FOREVER


@subroutine
def _stocked_from(
    sim: Simulation, machine: Machine, job: Job, start: int, end: int, duration: int, ignores: int
) -> int:
    """`start`, or a later one to try."""
    later = fresh_from(sim, job, start) if job.first_perishable < job.first_use else start
    if later == FOREVER and ignores >= Ignores.LOTS:
        later = start
    if later == start and ignores < Ignores.STORES:
        later = in_store_from(sim, job, start)
    if later == start and ignores < Ignores.ROOM:
        room = room_from(sim, job, end)
        if room > end:
            return room if room == FOREVER else first_start_ending_from(sim, machine, room, duration)
    return later


@subroutine
def _longest_run(sim: Simulation, job: Job, run: Run, gap: int, wanted: int) -> int:
    """It stops short of the next break, so that its units end at even steps."""
    machine = sim.machines[run.machine]
    following = sim.runs[sim.runs[gap].next]
    if machine.table != NONE and following.job != NONE:  # a changeover to that must still fit
        return 1
    next_stop = sim.stops[span_after(sim.stops, machine.near_stop, run.start)].start
    count: int = min(wanted, (min(following.start, next_stop) - run.start) // run.duration)
    return max(1, units_in_store(sim, job, units_delivered(sim, job, count, run.start), run.start))
