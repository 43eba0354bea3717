"""Materials that expire. A unit takes what is left of the good lots that expire first.

Whatever the order of the list, that gives each unit lots that are good at its start. So the checker, which
draws in order of time, finds enough too. What the pins need is reserved in the lots that come last, and
traded for older ones once the free units have got that far.
"""

from solvers.methods.local_search.job_list.decoding.profiles import breach
from solvers.methods.local_search.job_list.decoding.tables import Job, Shelf, Simulation
from solvers.support.arrays import FOREVER
from solvers.support.kernels import inlined, subroutine


@subroutine
def fresh_from(sim: Simulation, job: Job, start: int) -> int:
    """`start`, or a later one to try. FOREVER if no lot that is still to come can help."""
    for row in range(job.first_perishable, job.first_use):
        use = sim.flows[row]
        shelf = sim.shelves[use.material]
        _serve_pins(sim, shelf, start)
        lacking = use.quantity
        next_arrival = FOREVER
        lot = first_good_lot(sim, shelf, start)
        while lacking > 0 and sim.lots[lot].next_arrival <= start:
            if sim.lots[lot].arrival <= start:
                lacking -= sim.lots[lot].left
            else:
                next_arrival = min(next_arrival, sim.lots[lot].arrival)
            lot += 1
        if lacking > 0:
            return min(next_arrival, int(sim.lots[lot].next_arrival))
    return start


@subroutine
def book_lots(sim: Simulation, job: Job, start: int) -> int:
    """For one unit. Returns the last step at which all the lots that it takes are good."""
    good_until = FOREVER
    for row in range(job.first_perishable, job.first_use):
        use = sim.flows[row]
        shelf = sim.shelves[use.material]
        _serve_pins(sim, shelf, start)
        lacking, expires = _draw(sim, shelf, start, use.quantity)
        good_until = min(good_until, expires)
        if lacking:
            too_late = max(0, start - sim.lots[shelf.end_lot - 2].expires) / job.duration
            sim.state[0].infeasibility += breach(lacking / shelf.portion + too_late / 4)
    return good_until


@inlined
def first_good_lot(sim: Simulation, shelf: Shelf, step: int) -> int:
    """The first that has not expired. It may be empty, or still to come."""
    lot = shelf.near_lot
    while sim.lots[lot].expires < step:
        lot += 1
    while lot > shelf.first_lot and sim.lots[lot - 1].expires >= step:
        lot -= 1
    return lot


@inlined
def _serve_pins(sim: Simulation, shelf: Shelf, step: int) -> None:
    """Those that start by `step`."""
    while sim.reservations[shelf.next_reservation].time <= step:
        reservation = sim.reservations[shelf.next_reservation]
        shelf.next_reservation += 1
        _take(sim, shelf, reservation.lot, -reservation.quantity)
        _draw(sim, shelf, reservation.time, reservation.quantity)


@subroutine
def _draw(sim: Simulation, shelf: Shelf, step: int, quantity: int) -> tuple[int, int]:
    """Returns what is lacking, and the first expiry of what was taken."""
    expires = FOREVER
    shelf.near_lot = row = first_good_lot(sim, shelf, step)
    while quantity and sim.lots[row].next_arrival <= step:
        lot = sim.lots[row]
        if lot.left and lot.arrival <= step:
            taken = min(lot.left, quantity)
            _take(sim, shelf, row, taken)
            quantity -= taken
            expires = min(expires, lot.expires)
        row += 1
    return quantity, expires


@inlined
def _take(sim: Simulation, shelf: Shelf, lot: int, quantity: int) -> None:
    sim.lots[lot].left -= quantity
    sim.state[0].lots_hash += quantity * sim.lots[lot].hash
    shelf.changed_from = min(shelf.changed_from, lot)
    shelf.changed_to = max(shelf.changed_to, lot + 1)
