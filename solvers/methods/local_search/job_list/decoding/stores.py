"""Materials that jobs yield, or that can overflow. Each has a profile of its level.

A yield is a delivery at its maker's end. A unit waits until the level stays within its limits from then on,
as far as anything is booked. Time is doubled here, since within a step stock comes in before it goes out.
"""

from solvers.methods.local_search.job_list.decoding.profiles import breach, row_at, split, take_in
from solvers.methods.local_search.job_list.decoding.tables import (
    UNLIMITED,
    Flow,
    Ignores,
    Job,
    Profile,
    Run,
    Simulation,
)
from solvers.support.arrays import FOREVER
from solvers.support.kernels import inlined, subroutine

_OPEN_ROWS = 1024  # at a profile's end. Booking before them would make a long list take quadratic time.


@inlined
def is_blocked(sim: Simulation, job: Job, ignores: int, until: int) -> bool:
    """Only a unit that is still to be placed can bring the stock, or make the room, for a start by then."""
    for row in range(job.first_use, job.first_yield if ignores < Ignores.STORES else 0):
        use = sim.flows[row]
        change = _first_change_within(sim, sim.profiles[use.material], 0, use.quantity, UNLIMITED)
        if sim.changes[change].time > 2 * until + 1:
            return True
    for row in range(job.first_yield, job.end_flow if ignores < Ignores.ROOM else 0):
        gain = sim.flows[row]
        store = sim.profiles[gain.material]
        change = _first_change_within(sim, store, 0, -UNLIMITED, _fullest_before(store, gain))
        if sim.changes[change].time > 2 * (until + job.duration):
            return True
    return False


@inlined
def in_store_from(sim: Simulation, job: Job, start: int) -> int:
    """`start`, or a later one to try."""
    time = 2 * start + 1
    for row in range(job.first_use, job.first_yield):
        use = sim.flows[row]
        time = _within_from(sim, sim.profiles[use.material], time, use.quantity, UNLIMITED)
        if time == FOREVER:
            return FOREVER
    return time // 2


@inlined
def room_from(sim: Simulation, job: Job, end: int) -> int:
    """`end`, or a later one to try."""
    time = 2 * end
    for row in range(job.first_yield, job.end_flow):
        gain = sim.flows[row]
        store = sim.profiles[gain.material]
        time = _within_from(sim, store, time, -UNLIMITED, _fullest_before(store, gain))
        if time == FOREVER:
            return FOREVER
    return (time + 1) // 2


@inlined
def units_in_store(sim: Simulation, job: Job, wanted: int, start: int) -> int:
    for row in range(job.first_use, job.first_yield):
        use = sim.flows[row]
        store = sim.profiles[use.material]
        change = store.next_change - 1
        while sim.changes[change + 1].time <= 2 * start + 1:
            change += 1
        usable = sim.changes[change].usable + store.booked
        level = store.end_level - 2
        while sim.levels[level].time > 2 * start + 1:
            level -= 1
            usable = min(usable, sim.levels[level].level)
        wanted = min(wanted, usable // use.quantity)
    return wanted


@inlined
def book_stores(sim: Simulation, job: Job, run: Run) -> None:
    """As if all its units took their uses at its start, and gave their yields at its end."""
    for row in range(job.first_use, job.end_flow):
        flow = sim.flows[row]
        is_use = row < job.first_yield
        time = 2 * run.start + 1 if is_use else 2 * run.end
        _add_from(
            sim, sim.profiles[flow.material], time, (-run.count if is_use else run.count) * flow.quantity
        )


@inlined
def last_level(sim: Simulation, store: Profile) -> int:
    """Once all that is booked has happened."""
    return int(sim.levels[store.end_level - 2].level)


@inlined
def close_stores(sim: Simulation) -> None:
    """Supplies and pins go on after the last free unit."""
    for index in range(len(sim.profiles)):
        store = sim.profiles[index]
        change = store.next_change
        while store.portion and sim.changes[change].time < FOREVER:
            sim.state[0].infeasibility += _breach_at(store, sim.changes[change].level + store.booked)
            change += 1


@inlined
def _fullest_before(store: Profile, gain: Flow) -> int:
    return store.capacity - gain.net if store.capacity < UNLIMITED else UNLIMITED


@inlined
def _first_change_within(sim: Simulation, store: Profile, time: int, least: int, most: int) -> int:
    """Of those that hold at this time or later. The one at FOREVER, if there is none."""
    change = store.next_change - 1
    while sim.changes[change].time < FOREVER and (
        sim.changes[change + 1].time <= time
        or sim.changes[change].usable + store.booked < least
        or sim.changes[change].occupied + store.booked > most
    ):
        change += 1
    return change


@subroutine
def _within_from(sim: Simulation, store: Profile, time: int, least: int, most: int) -> int:
    """The first time from this on, from which the level is between `least` and `most`. Or else FOREVER."""
    change = _first_change_within(sim, store, time, least, most)
    if change >= store.next_change:
        return max(time, int(sim.changes[change].time))
    row = store.end_level - 2
    first_open = max(store.first_level, row - _OPEN_ROWS)
    while row > first_open and sim.levels[row].time > time and least <= sim.levels[row - 1].level <= most:
        row -= 1
    return max(time, int(sim.levels[row].time))


@subroutine
def _add_from(sim: Simulation, store: Profile, time: int, quantity: int) -> None:
    """Each row that is out of its limits counts as a breach, so a later unit can undo one."""
    state = sim.state[0]
    first_new = store.end_level - 1
    take_in(sim, store, time)
    for row in range(first_new, store.end_level - 1):
        state.infeasibility += _breach_at(store, sim.levels[row].level)
    first = row_at(sim, store, time)
    if sim.levels[first].time < time:
        split(sim, store, first, time)
        first += 1
        state.infeasibility += _breach_at(store, sim.levels[first].level)
    for row in range(first, store.end_level - 1):
        level = sim.levels[row].level
        state.infeasibility += _breach_at(store, level + quantity) - _breach_at(store, level)
        sim.levels[row].level = level + quantity
    store.booked += quantity
    store.changed_from = min(store.changed_from, first)


@inlined
def _breach_at(store: Profile, level: int) -> float:
    if 0 <= level <= store.capacity:
        return 0.0
    return breach((-level if level < 0 else level - store.capacity) / store.portion)
