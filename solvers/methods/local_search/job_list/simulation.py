"""The shop, run forward in time. Units start in order, so the clock never goes back.

A broken rule does not stop the simulation. It adds to the clock's `breach`, which the search then
tries to work off.
"""

from enum import IntEnum

from solvers.methods.local_search.job_list.tables import NO_CAPACITY, NONE, Happening, Shop
from solvers.model.limits import MAX_STEP
from solvers.support.arrays import FOREVER
from solvers.support.kernels import Row, inlined


class Readiness(IntEnum):
    READY = 0
    WAITING = 1  # for something that is bound to happen
    BLOCKED = 2  # until some other unit has started


@inlined
def reset(shop: Shop) -> None:
    for material in range(len(shop.stocks)):
        shop.stocks[material] = shop.opening_stocks[material]
    for machine in range(len(shop.machines)):
        shop.machines[machine] = shop.opening_machines[machine]
    for lot in range(len(shop.lots)):
        shop.lots[lot].left = 0
    clock = shop.clock[0]
    clock.now, clock.next_event, clock.next_yield, clock.pieces, clock.breach = 0, 0, FOREVER, 0, 0.0


@inlined
def next_change(shop: Shop) -> int:
    """The next step at which some stock changes by itself."""
    clock = shop.clock[0]
    step: int = min(clock.next_yield, shop.events[clock.next_event].time)
    return step


@inlined
def advance(shop: Shop, step: int) -> None:
    """Let everything happen up to and including `step`."""
    clock = shop.clock[0]
    while next_change(shop) <= step:
        event = shop.events[clock.next_event]
        if clock.next_yield <= event.time:
            _collect_yields(shop)
        else:
            _happen(shop, event)
            clock.next_event += 1
    clock.now = step


@inlined
def readiness(shop: Shop, job: Row, needs_room: bool) -> Readiness:
    state = Readiness.READY
    for row in range(job.first_use, job.first_yield):
        use = shop.flows[row]
        stock = shop.stocks[use.material]
        # With no job to make more, what pinned units will need is not to be had.
        spare = stock.level if stock.is_made else stock.level - stock.fall
        if spare < use.quantity:
            if stock.level + stock.coming + stock.rise < use.quantity or not (stock.coming or stock.rise):
                return Readiness.BLOCKED
            state = Readiness.WAITING
    for row in range(job.first_yield, job.end_flow if needs_room else 0):
        gain = shop.flows[row]
        stock = shop.stocks[gain.material]
        filled = stock.level + stock.coming + gain.net
        if filled > stock.capacity:
            if filled - stock.fall > stock.capacity:
                return Readiness.BLOCKED
            state = Readiness.WAITING
    return state


@inlined
def earliest_slot(shop: Shop, job: Row, step: int, only: int) -> tuple[int, int]:
    """The machine on which the job can start soonest from `step` on, and that start."""
    if only != NONE:
        return only, _earliest_on(shop, shop.machines[only], job.duration, step)
    best, best_start, best_free = NONE, FOREVER, FOREVER
    for row in range(job.first_lane, job.end_lane):
        machine = shop.machines[shop.lanes[row]]
        start = _earliest_on(shop, machine, job.duration, step)
        if start < best_start or (start == best_start and machine.free < best_free):
            best, best_start, best_free = shop.lanes[row], start, machine.free
    return best, best_start


@inlined
def start_piece(shop: Shop, job_index: int, machine_index: int, wanted: int) -> Row:
    """Start one unit now, or up to `wanted` if the job goes in runs."""
    clock, job, machine = shop.clock[0], shop.jobs[job_index], shop.machines[machine_index]
    while shop.blocks[machine.next_block].end <= clock.now:
        machine.next_block += 1
    blocked_from = shop.blocks[machine.next_block].start
    count = _longest_run(shop, job, wanted, blocked_from) if job.in_runs and wanted > 1 else 1
    length = count * job.duration
    machine.free = clock.now + length
    latest = min(MAX_STEP + job.duration, blocked_from) - length
    if clock.now > latest:
        clock.breach += 1 + (clock.now - latest) / length

    for row in range(job.first_use, job.first_yield):
        use = shop.flows[row]
        stock = shop.stocks[use.material]
        latest = min(latest, _draw(shop, stock, count * use.quantity))
        if stock.capacity < NO_CAPACITY:
            latest = clock.now
    for row in range(job.first_yield, job.end_flow):
        gain = shop.flows[row]
        stock = shop.stocks[gain.material]
        stock.coming += count * gain.quantity
        machine.yielding = clock.pieces
        clock.next_yield = min(clock.next_yield, machine.free)
        if stock.is_used:
            latest = clock.now

    piece = shop.pieces[clock.pieces]
    piece.job, piece.count, piece.machine = job_index, count, machine_index
    piece.start, piece.length, piece.latest = clock.now, length, max(latest, clock.now)
    piece.previous, machine.last_piece = machine.last_piece, clock.pieces
    clock.pieces += 1
    return piece


@inlined
def _longest_run(shop: Shop, job: Row, wanted: int, blocked_from: int) -> int:
    count: int = min(wanted, (blocked_from - shop.clock[0].now) // job.duration)
    for row in range(job.first_use, job.first_yield):
        use = shop.flows[row]
        stock = shop.stocks[use.material]
        count = min(count, (stock.level - stock.fall) // use.quantity)
    return max(1, count)


@inlined
def _earliest_on(shop: Shop, machine: Row, duration: int, step: int) -> int:
    start: int = max(step, machine.free)
    block = machine.next_block
    while shop.blocks[block].start < start + duration:
        start = max(start, shop.blocks[block].end)
        block += 1
    return start


@inlined
def _happen(shop: Shop, event: Row) -> None:
    stock = shop.stocks[event.material]
    stock.rise, stock.fall = event.rise, event.fall
    if event.what == Happening.INFLOW:
        _add(shop, stock, event.quantity)
        if event.lot != NONE:
            shop.lots[event.lot].left = max(0, min(event.quantity, stock.level))
    elif event.what == Happening.OUTFLOW:
        _draw(shop, stock, event.quantity)
    else:
        stock.level -= shop.lots[event.lot].left
        shop.lots[event.lot].left = 0
        stock.first_lot += 1


@inlined
def _collect_yields(shop: Shop) -> None:
    clock = shop.clock[0]
    step, clock.next_yield = clock.next_yield, FOREVER
    for index in range(len(shop.machines)):
        machine = shop.machines[index]
        if machine.yielding == NONE:
            continue
        if machine.free > step:
            clock.next_yield = min(clock.next_yield, machine.free)
            continue
        piece, machine.yielding = shop.pieces[machine.yielding], NONE
        job = shop.jobs[piece.job]
        for row in range(job.first_yield, job.end_flow):
            gain = shop.flows[row]
            shop.stocks[gain.material].coming -= piece.count * gain.quantity
            _add(shop, shop.stocks[gain.material], piece.count * gain.quantity)


@inlined
def _add(shop: Shop, stock: Row, quantity: int) -> None:
    stock.level += quantity
    if stock.level > stock.capacity:
        shop.clock[0].breach += 0.5 + min(quantity, stock.level - stock.capacity) / stock.portion


@inlined
def _draw(shop: Shop, stock: Row, quantity: int) -> int:
    """Take from the lots that expire first. Returns the last step at which all of those are good."""
    stock.level -= quantity
    if stock.level < 0:
        shop.clock[0].breach += 0.5 + min(quantity, -stock.level) / stock.portion
    good_until = FOREVER
    for row in range(stock.first_lot, stock.end_lot):
        lot = shop.lots[row]
        if lot.left:
            taken = min(lot.left, quantity)
            lot.left -= taken
            quantity -= taken
            good_until = min(good_until, lot.expires)
            if not quantity:
                break
    return good_until
