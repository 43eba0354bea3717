"""The tables that the compiled decoder works on. A pair of `first_` and `end_` gives rows of another."""

from enum import IntEnum
from typing import NamedTuple

from solvers.methods.local_search.changeover_times import ChangeoverTimes
from solvers.support.kernel_steps import by_reference
from solvers.support.kernels import Table, row_type

UNLIMITED = 2**63 - 1  # a quantity


class Goal(IntEnum):
    """The objectives as numbers, which is what a kernel can compare."""

    MAKESPAN = 0
    MAX_LATENESS = 1
    TOTAL_COMPLETION = 2
    TOTAL_TARDINESS = 3
    TARDY_JOBS = 4
    EARLINESS_TARDINESS = 5


class Ignores(IntEnum):
    """What a unit does not wait for, at the risk of breaking a rule. Each includes those before it."""

    NOTHING = 0
    LOTS = 1  # if none that is still to come would do
    ROOM = 2  # in a store, or to change over to a pin: a unit that is placed later may make it
    STORES = 3


class Job:
    count: int  # of its free units
    duration: int  # on its fastest machine
    release: int
    due: int
    deadline: int  # the last end that its pinned successors and the calendar allow
    is_judged: int  # by the objective
    weight: float
    tail: int  # the least by which a largest value exceeds its end
    family: int
    goes_in_runs: int  # a batch takes one machine in one piece, as far as the stock in hand lasts
    is_plain: int  # it needs no crew, lot or store
    is_tied: int  # starting it later than it was placed could break a rule
    first_option: int
    end_option: int
    first_need: int
    end_need: int
    first_link: int  # to its predecessors
    end_link: int
    first_link_out: int  # to its successors
    end_link_out: int
    # Its flows are in four groups, each of which ends where the next begins.
    first_delivered: int
    first_perishable: int
    first_use: int  # from a store
    first_yield: int
    end_flow: int


class Option:
    """A machine that a job may take."""

    machine: int
    duration: int


class Link:
    job: int  # at its other end
    wait: int


class Need:
    crew: int  # its row in `profiles`
    number: int


class Flow:
    """What one unit uses or yields of a material."""

    material: int  # its row in `totals`, `shelves` or `profiles`
    quantity: int
    net: int  # of a yield: what it adds once the same unit's use is taken off


class Progress:
    left: int  # the job's units that are still to be placed
    end: int  # the last of the others


class Span:
    """Steps of time off. Each machine's lie between one before step 0 and one at FOREVER."""

    start: int
    end: int


class Closure:
    """A time in which the whole plant is closed, and for which there are no steps. In seconds."""

    worked: int  # before it
    length: int


class Machine:
    last_run: int  # the latest of those that are not pinned
    table: int  # of changeovers, or NONE
    has_time_off: int
    # The rows near its last run, from which the spans are searched.
    near_break: int
    near_downtime: int
    near_stop: int


class Run:
    """One or more units back to back. Each machine's are linked in order of time, with its pins."""

    job: int  # NONE for the two that begin and end each machine's list
    family: int
    machine: int
    count: int
    duration: int  # of one unit
    start: int
    end: int
    previous: int
    next: int
    changeover: int  # the steps that it adds to its machine's
    latest: int  # the last start that harms no rule but its machine's
    last_chance: int  # the last start that pushes no later run past its `latest`
    delayed: int  # its start once idle time has been inserted


class Profile:
    """A number over time: those of a crew who are free, or the level in a store.

    It takes in the fixed changes only as far as it has been booked, so that it grows near its end.
    """

    first_level: int
    end_level: int  # the last of its rows has only a time: that of the next fixed change
    changed_from: int  # the first row that differs from the checkpoint's
    next_change: int
    booked: int  # in a store: all that the placed units have yielded, less all that they have used
    capacity: int
    portion: float  # the size of a usual use or yield


class Level:
    time: int  # from which it holds
    level: int


class Change:
    """The level that a roster, the supplies and the pins give by themselves. The last is at FOREVER."""

    time: int
    level: int
    # What a unit may count on from here. Where no free unit can make up for later changes, they are included.
    usable: int
    occupied: int


class Total:
    """A material that only comes in and keeps."""

    used: int
    next_delivery: int  # the first that may cover more


class Delivery:
    time: int
    total: int  # that the free units may have used from then on


class Shelf:
    """A material that expires. Its lots are in order of expiry, and end with an empty one that keeps."""

    first_lot: int
    near_lot: int  # the first that was good at the last draw
    end_lot: int
    next_reservation: int
    changed_from: int  # the lots that differ from the checkpoint's
    changed_to: int
    portion: float


class Lot:
    arrival: int
    expires: int
    left: int
    next_arrival: int  # the first among it and the later rows
    hash: int


class Reservation:
    """Part of a lot that is set aside for a pinned unit. Each shelf's end with one at FOREVER."""

    time: int
    lot: int
    quantity: int


class State:
    first_run: int  # those before it are pinned
    end_run: int
    value: float
    infeasibility: float
    idling: int  # steps of changeover, and of waiting within orders
    lots_hash: int  # of what is left of each lot


class Settings:
    goal: int
    step_seconds: int
    look_back: int  # how many of a machine's last runs a unit may go before, if there is a gap


class Batch:
    """An entry of the list: some units of one job, and nearly always one."""

    job: int
    count: int
    not_before: int
    option: int  # NONE for whichever ends first
    ignores: int
    is_moved: int  # by the move that is being tried
    # What came of it when it was last placed.
    left: int  # units, while it is being placed
    machine: int
    start: int
    end: int
    lots_hash: int
    cost: float
    infeasibility: float


BATCH = row_type(Batch)


@by_reference
class Simulation(NamedTuple):
    """A plan, and a schedule in the making."""

    settings: Table
    jobs: Table
    options: Table
    links: Table
    needs: Table
    flows: Table
    breaks: Table
    downtime: Table
    stops: Table  # breaks and downtime together
    closures: Table
    changeovers: ChangeoverTimes
    changes: Table
    deliveries: Table
    reservations: Table
    runs: Table
    # A `Checkpoint` has a copy of each of these.
    state: Table
    machines: Table
    progress: Table
    profiles: Table  # the stores, and then the crews
    levels: Table
    totals: Table
    shelves: Table
    lots: Table
