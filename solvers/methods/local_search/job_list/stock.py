"""The materials, run forward in time. Units start in order, so the clock never goes back.

A broken rule does not stop the simulation. It adds to its `infeasibility`, which the search then tries to
work off.
"""

from enum import IntEnum

from solvers.methods.local_search.job_list.tables import NO_CAPACITY, Happening, Simulation
from solvers.support.arrays import FOREVER, NONE
from solvers.support.kernels import Row, inlined


class Readiness(IntEnum):
    READY = 0
    WAITING = 1  # for something that is bound to happen
    BLOCKED = 2  # until some other unit has started


@inlined
def next_change(sim: Simulation) -> int:
    """The next step at which some stock changes by itself."""
    state = sim.state[0]
    step: int = min(state.next_yield, sim.events[state.next_event].time)
    return step


@inlined
def advance(sim: Simulation, step: int) -> None:
    """Let everything happen up to and including `step`."""
    state = sim.state[0]
    while next_change(sim) <= step:
        event = sim.events[state.next_event]
        if state.next_yield <= event.time:
            _collect_yields(sim)
        else:
            _happen(sim, event)
            state.next_event += 1
    state.now = step


@inlined
def stock_readiness(sim: Simulation, job: Row, needs_room: bool) -> Readiness:
    readiness = Readiness.READY
    for row in range(job.first_use, job.first_yield):
        use = sim.flows[row]
        stock = sim.stocks[use.material]
        # With no job to make more, what pinned units will need is not to be had.
        spare = stock.level if stock.is_made else stock.level - stock.fall
        if spare < use.quantity:
            if stock.level + stock.coming + stock.rise < use.quantity or not (stock.coming or stock.rise):
                return Readiness.BLOCKED
            readiness = Readiness.WAITING
    for row in range(job.first_yield, job.end_flow if needs_room else 0):
        gain = sim.flows[row]
        stock = sim.stocks[gain.material]
        filled = stock.level + stock.coming + gain.net
        if filled > stock.capacity:
            if filled - stock.fall > stock.capacity:
                return Readiness.BLOCKED
            readiness = Readiness.WAITING
    return readiness


@inlined
def units_in_stock(sim: Simulation, job: Row, wanted: int) -> int:
    for row in range(job.first_use, job.first_yield):
        use = sim.flows[row]
        stock = sim.stocks[use.material]
        wanted = min(wanted, (stock.level - stock.fall) // use.quantity)
    return wanted


@inlined
def book_flows(sim: Simulation, job: Row, machine: Row, run: Row) -> None:
    """Of the run that starts now, and is to be the next of the simulation's."""
    state = sim.state[0]
    for row in range(job.first_use, job.first_yield):
        use = sim.flows[row]
        stock = sim.stocks[use.material]
        run.latest = min(run.latest, _draw(sim, stock, run.count * use.quantity))
        if stock.capacity < NO_CAPACITY:
            run.latest = run.start
    for row in range(job.first_yield, job.end_flow):
        gain = sim.flows[row]
        stock = sim.stocks[gain.material]
        stock.coming += run.count * gain.quantity
        machine.yielding = state.runs
        state.next_yield = min(state.next_yield, machine.free)
        if stock.is_used:
            run.latest = run.start


@inlined
def _happen(sim: Simulation, event: Row) -> None:
    stock = sim.stocks[event.material]
    stock.rise = event.rise
    stock.fall = event.fall
    if event.what == Happening.INFLOW:
        _add(sim, stock, event.quantity)
        if event.lot != NONE:
            sim.lots[event.lot].left = max(0, min(event.quantity, stock.level))
    elif event.what == Happening.OUTFLOW:
        _draw(sim, stock, event.quantity)
    else:
        stock.level -= sim.lots[event.lot].left
        sim.lots[event.lot].left = 0
        stock.first_lot += 1


@inlined
def _collect_yields(sim: Simulation) -> None:
    state = sim.state[0]
    step = state.next_yield
    state.next_yield = FOREVER
    for index in range(len(sim.machines)):
        machine = sim.machines[index]
        if machine.yielding == NONE:
            continue
        if machine.free > step:
            state.next_yield = min(state.next_yield, machine.free)
            continue
        run = sim.runs[machine.yielding]
        machine.yielding = NONE
        job = sim.jobs[run.job]
        for row in range(job.first_yield, job.end_flow):
            gain = sim.flows[row]
            sim.stocks[gain.material].coming -= run.count * gain.quantity
            _add(sim, sim.stocks[gain.material], run.count * gain.quantity)


@inlined
def _add(sim: Simulation, stock: Row, quantity: int) -> None:
    stock.level += quantity
    if stock.level > stock.capacity:
        sim.state[0].infeasibility += 0.5 + min(quantity, stock.level - stock.capacity) / stock.portion


@inlined
def _draw(sim: Simulation, stock: Row, quantity: int) -> int:
    """Take from the lots that expire first. Returns the last step at which all of those are good."""
    stock.level -= quantity
    if stock.level < 0:
        sim.state[0].infeasibility += 0.5 + min(quantity, -stock.level) / stock.portion
    good_until = FOREVER
    for row in range(stock.first_lot, stock.end_lot):
        lot = sim.lots[row]
        if lot.left:
            taken = min(lot.left, quantity)
            lot.left -= taken
            quantity -= taken
            sim.state[0].lots_drawn += taken * (row + 1) ** 2
            good_until = min(good_until, lot.expires)
            if not quantity:
                break
    return good_until
