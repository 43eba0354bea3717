"""Where a unit fits after a machine's last free one, given its breaks, pins and changeovers, and the
crews."""

from typing import NamedTuple

from solvers.methods.local_search.changeover_times import steps_between
from solvers.methods.local_search.job_list.crews import book_crews, short_until
from solvers.methods.local_search.job_list.tables import Shop, Simulation
from solvers.model.limits import MAX_STEP
from solvers.support.arrays import FOREVER, NONE, Spans
from solvers.support.kernels import Row, first_fit, inlined


class Slot(NamedTuple):
    option: int
    start: int  # FOREVER where there is none
    end: int


@inlined
def earliest_slot(sim: Simulation, job_index: int, step: int, only: int, minds_next_pin: bool) -> Slot:
    """From `step` on, with the option that ends first, or with the `only` one."""
    job = sim.jobs[job_index]
    best = Slot(NONE, FOREVER, FOREVER)
    best_free = FOREVER
    first, end = (job.first_option, job.end_option) if only == NONE else (only, only + 1)
    for row in range(first, end):
        option = sim.options[row]
        machine = sim.machines[option.machine]
        start = max(step, machine.free)
        if machine.is_plain and not job.crews:
            start = first_fit(sim.blocks[: machine.end_block], start, option.duration, machine.next_block)
            slot = Slot(row, start, start + option.duration)
        elif start + option.duration <= best.end:
            start, slot_end = _first_fit_in_shop(sim, job_index, row, start, minds_next_pin)
            slot = Slot(row, start, slot_end)
        else:
            continue
        if slot.end < best.end or (slot.end == best.end and machine.free < best_free):
            best = slot
            best_free = machine.free
    return best


@inlined
def _first_fit_in_shop(
    sim: Simulation, job_index: int, option_row: int, start: int, minds_next_pin: bool
) -> tuple[int, int]:
    """Each rule in turn puts the start off, until none does."""
    shop = sim.shop
    option = sim.options[option_row]
    machine = sim.machines[option.machine]
    while start <= MAX_STEP:
        start, end = _between_breaks(shop.breaks, machine.next_break, start, option.duration)
        block = span_after(sim.blocks, machine.next_block, start)
        later = sim.blocks[block, 1] if sim.blocks[block, 0] < end else start
        if later == start and machine.table != NONE:
            later = _with_changeovers(sim, machine, job_index, start, end, minds_next_pin)
        if later == start:
            later = max(start, _with_crews(shop, machine, sim.jobs[job_index], start, end))
        if later == start:
            return start, end
        start = later
    return FOREVER, FOREVER


@inlined
def book_in_shop(sim: Simulation, machine: Row, run: Row) -> None:
    """Before the machine takes the run as its last."""
    shop = sim.shop
    job = sim.jobs[run.job]
    start = run.start
    end = start + run.length
    if machine.table != NONE:
        machine.next_pin = check_pins(sim, machine, start)
        run.changeover = changeover(sim, machine, machine.last_job, machine.family, run.job)
        machine.family = job.family
        machine.last_job = run.job
        machine.next_stop = span_after(shop.stops, machine.next_stop, start)
    machine.next_break = pause = span_after(shop.breaks, machine.next_break, start)
    while start < end and job.crews:
        book_crews(shop, job, start, min(end, shop.breaks[pause, 0]))
        start = shop.breaks[pause, 1]
        pause += 1


@inlined
def check_pins(sim: Simulation, machine: Row, step: int) -> int:
    """Those that start before `step` are in breach if there was no time to change over. Returns the next."""
    shop = sim.shop
    row: int = machine.next_pin
    job, family, free = machine.last_job, machine.family, machine.free
    while shop.pins[row].start < step:
        pin = shop.pins[row]
        steps = changeover(sim, machine, job, family, pin.job)
        sim.state[0].infeasibility += after_work(shop.stops, machine.next_stop, free, steps) > pin.start
        job, family, free = pin.job, sim.jobs[pin.job].family, pin.end
        row += 1
    return row


@inlined
def changeover(sim: Simulation, machine: Row, last_job: int, family: int, job: int) -> int:
    if last_job == job:
        return 0
    return steps_between(sim.shop.changeovers, machine.table, family, sim.jobs[job].family)


@inlined
def span_after(spans: Spans, row: int, step: int) -> int:
    """From this row on, the first that ends after `step`."""
    while spans[row, 1] <= step:
        row += 1
    return row


@inlined
def after_work(time_off: Spans, row: int, start: int, work: int) -> int:
    """As `timing.after_work`, for the spans from this row on."""
    row = span_after(time_off, row, start)
    while work and time_off[row, 0] < start + work:
        work -= max(0, time_off[row, 0] - start)
        start = time_off[row, 1]
        row += 1
    return start + work


@inlined
def _between_breaks(breaks: Spans, row: int, start: int, work: int) -> tuple[int, int]:
    """The start and the end."""
    if start + work <= breaks[row, 0]:
        return start, start + work
    row = span_after(breaks, row, start)
    start = breaks[row, 1] if breaks[row, 0] <= start else start
    return start, after_work(breaks, row, start, work)


@inlined
def _with_changeovers(
    sim: Simulation, machine: Row, job: int, start: int, end: int, minds_next_pin: bool
) -> int:
    """`start`, or a later one to try."""
    shop = sim.shop
    pin = machine.next_pin
    last_job = machine.last_job
    family = machine.family
    free = machine.free
    while shop.pins[pin].start < start:
        last_job = shop.pins[pin].job
        family = sim.jobs[last_job].family
        free = shop.pins[pin].end
        pin += 1
    ready = after_work(shop.stops, machine.next_stop, free, changeover(sim, machine, last_job, family, job))
    following = shop.pins[pin]
    if ready > start:
        return int(min(ready, following.end))
    if minds_next_pin and following.job != NONE:
        steps = changeover(sim, machine, job, sim.jobs[job].family, following.job)
        if after_work(shop.stops, machine.next_stop, end, steps) > following.start:
            return int(following.end)
    return start


@inlined
def _with_crews(shop: Shop, machine: Row, job: Row, start: int, end: int) -> int:
    """A later start to try, or else 0."""
    pause = span_after(shop.breaks, machine.next_break, start)
    while start < end and job.crews:
        stop = min(end, shop.breaks[pause, 0])
        until = short_until(shop, job, start, stop)
        if until:
            next_shift: int = shop.breaks[pause, 1]
            return min(until, next_shift)
        start = shop.breaks[pause, 1]
        pause += 1
    return 0
