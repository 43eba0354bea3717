"""A schedule as the order of the operations on each machine."""

from typing import NamedTuple

import numpy as np

from solvers.methods.local_search.changeover_times import ChangeoverTimes, changeover_times, tables_by_machine
from solvers.methods.local_search.link_rows import link_rows
from solvers.methods.priorities import in_stock_from
from solvers.model.features import JOBS_ON_MACHINES, Feature, Scope
from solvers.runtime.subproblem import Subproblem
from solvers.runtime.units import Units
from solvers.support.arrays import FOREVER, Ints
from solvers.support.kernel_steps import by_reference
from solvers.support.kernels import Table, filled, record, set_rows

SCOPE = Scope(
    handles=(JOBS_ON_MACHINES - {Feature.COUNTS, Feature.DOWNTIME, Feature.PINS})
    | {Feature.PRECEDENCE, Feature.SPEEDS, Feature.CHANGEOVERS, Feature.MATERIALS, Feature.SUPPLIES}
)
TABU_SLOTS = 2**16

# `head` is its start. From there, the value is at least `tail` more. By its own route and release it could
# start when it is `ready`, and `rest` would follow its end. `own_rest` is that for the operation itself.
# It has a `place` in `sequence`, and a `rank` in `order`.
OPERATION = record(
    "head duration tail ready rest changeover machine place rank release own_rest family mark "
    "first_link end_link first_link_out end_link_out first_option end_option"
)
LINK = record("operation wait")
OPTION = record("machine duration")
MACHINE = record("first_place end_place table family")
# A move is charged `thrift` for each step of work and changeover that it adds.
STATE = record("random value best_value iteration least_tenure most_tenure", "thrift")
# An operation is to go on this `option`, before the one that is now at `place`.
MOVE = record("operation option place ties", "rank")


@by_reference
class Graph(NamedTuple):
    operations: Table
    links: Table
    options: Table
    machines: Table
    changeovers: ChangeoverTimes
    sequence: Ints  # each machine's operations, with room for all that could join them
    order: Ints  # of all operations, each after those that it waits for
    peaks: Ints  # by rank: the value of the operations up to it
    path: Ints
    scratch: Ints
    tabu: Ints  # by the hash of what was undone: the iteration until which it may not come back
    moves: Table  # the best that is allowed, and one that is not
    state: Table
    best: Ints  # by operation: its start and machine


def fits(free: Subproblem) -> bool:
    data = free.data
    is_shop = len(data.links) > 0 or data.has_speeds or data.changeovers.has_any.any()
    has_plain_waits = data.closed_seconds.is_empty
    return bool(
        SCOPE.covers(free.features) and not data.objective.is_weighted_sum and is_shop and has_plain_waits
    )


def build_graph(free: Subproblem, placed: Units) -> Graph:
    """`placed` must be feasible. Each operation keeps the delivery that it draws on there."""
    data = free.data
    size = len(free.count)
    in_time = np.argsort(placed.start, kind="stable")
    order = placed.job[in_time]
    machine = placed.machine[np.argsort(placed.job)]
    operations = filled(
        OPERATION,
        machine=machine,
        duration=data.durations[np.arange(size), machine],
        rank=np.argsort(order),
        release=in_stock_from(free, order),
        own_rest=np.where(data.judged, -data.due * data.objective.needs_due, -FOREVER),
        family=data.changeovers.family,
    )
    set_rows(operations, "option", data.may_run.sum(axis=1))
    job, option_machine = np.nonzero(data.may_run)
    linked, waits = link_rows(data.links, operations)

    machines = filled(
        MACHINE, table=tables_by_machine(data.changeovers), family=data.changeovers.first_family
    )
    set_rows(machines, "place", data.may_run.sum(axis=0))
    sequence = np.zeros(len(job), np.int64)
    for lane, row in enumerate(machines):
        here = order[machine[order] == lane]
        row["end_place"] = row["first_place"] + len(here)
        operations["place"][here] = np.arange(row["first_place"], row["end_place"])
    sequence[operations["place"]] = np.arange(size)
    return Graph(
        operations,
        filled(LINK, operation=linked, wait=waits),
        filled(OPTION, machine=option_machine, duration=data.durations[job, option_machine]),
        machines,
        changeover_times(data.changeovers),
        sequence,
        order,
        peaks=np.zeros(size, np.int64),
        path=np.zeros(size, np.int64),
        scratch=np.zeros(size, np.int64),
        tabu=np.zeros(TABU_SLOTS, np.int64),
        moves=np.zeros(2, MOVE),
        state=filled(STATE, best_value=[FOREVER]),
        best=np.zeros((size, 2), np.int64),
    )
