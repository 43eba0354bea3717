"""The tables that the compiled search works on."""

from enum import IntEnum
from typing import NamedTuple

from solvers.methods.local_search.changeover_times import ChangeoverTimes
from solvers.support.arrays import Ints, Spans
from solvers.support.kernel_steps import by_reference
from solvers.support.kernels import Table, record

NO_CAPACITY = 2**63 - 1


class Goal(IntEnum):
    """The objectives as numbers, which is what a kernel can compare."""

    MAKESPAN = 0
    MAX_LATENESS = 1
    TOTAL_COMPLETION = 2
    TOTAL_TARDINESS = 3
    TARDY_JOBS = 4
    EARLINESS_TARDINESS = 5


class Happening(IntEnum):
    """In the order that they take within one step."""

    EXPIRY = 0
    INFLOW = 1
    OUTFLOW = 2


# Each pair of `first_` and `end_` gives rows of another table. A job's uses run up to its `first_yield`.
# Where `in_runs` is set, a batch goes to one machine in one piece, as far as the stock in hand lasts.
# `is_tied` says that it has a successor or a crew, so that delaying it might break a rule.
# `tail` is the least that a largest value exceeds its end by. `crews` has a bit for each crew that it needs.
# Jobs that are linked, however indirectly, have the same `order`.
JOB = record(
    "count duration release due deadline judged in_runs is_tied family order_due tail crews "
    "order shares_machines "
    "first_use first_yield end_flow first_option end_option first_need end_need "
    "first_link end_link first_link_out end_link_out",
    "weight order_weight",
)
OPTION = record("machine duration")
LINK = record("job wait")  # to a predecessor, or out to a successor
NEED = record("crew number")
PROGRESS = record("left end")  # of a job: its units still to start, and the last end of the others

# `net` is what a yield adds once the same job's use is taken off.
FLOW = record("material quantity net")
# What happens whatever the schedule: supplies, expiries and the flows of pinned units.
EVENT = record("time what material quantity lot rise fall")
# `rise` and `fall` are the most that the events still to come move the level up, and down.
# `coming` is what running units will yield. `portion` is the size of a usual use or yield.
STOCK = record("level coming rise fall capacity is_made is_used first_lot end_lot next_delivery", "portion")
LOT = record("expires left")
# From `time` on, the free units may have used `total` in all. Each material's rows end with one at FOREVER.
DELIVERY = record("time total")

# A `next_` field moves on through another table. Each machine's rows there end with one at FOREVER.
# `is_plain` says that it has no breaks and no changeovers. `family` is what it is set up for.
MACHINE = record(
    "free yielding last_run last_job family table is_plain next_block end_block next_break next_stop next_pin"
)
PIN = record("job start end")
# Steps from which a crew has another `number` to spare: in `rosters` beside the pins, and in `spares` beside
# the free units too. The last row of each gives only a time. Rows from `changed_from` on are new.
LEVEL = record("time number")
CREW = record("next_roster first_spare end_spare changed_from")

# `infeasibility` adds up how badly the rules have been broken so far, and `idling` the steps of changeover
# and of waiting within orders. `lots_drawn` is a checksum of which lots have been drawn on.
STATE = record("now next_event next_yield runs idling lots_drawn", "value infeasibility")
# Units of one job. None starts before `not_before`, and all take the same `option`, unless these are NONE.
# The other fields say what came of it when it was last placed.
BATCH = record("job count left not_before option is_moved machine start end lots_drawn", "cost infeasibility")
# One or more units, back to back. It may be delayed up to `latest` with no harm to any rule.
RUN = record("job count machine start length duration changeover latest previous next delayed last_chance")


@by_reference
class Shop(NamedTuple):
    """The tables of the rules between jobs, and of time off. Most plans leave them nearly empty."""

    links: Table
    needs: Table
    breaks: Spans
    stops: Spans  # breaks and downtime
    pins: Table
    rosters: Table
    closures: Ints  # of the plant: the working seconds before each, and then all the closed ones through it
    step_seconds: int
    changeovers: ChangeoverTimes
    progress: Table
    crews: Table
    spares: Table


@by_reference
class Simulation(NamedTuple):
    goal: int
    is_chronological: bool
    jobs: Table
    options: Table
    flows: Table
    events: Table
    deliveries: Table
    blocks: Spans
    stocks: Table
    lots: Table
    machines: Table
    state: Table
    runs: Table
    shop: Shop


@by_reference
class Snapshot(NamedTuple):
    """The tables that change as units are placed."""

    state: Table
    machines: Table
    stocks: Table
    lots: Table
    progress: Table
    crews: Table
    spares: Table
