"""A schedule as a list of the operations, in the order of their midpoints in time."""

from typing import NamedTuple

import numpy as np

from solvers.methods.local_search.changeover_times import ChangeoverTimes, changeover_times, tables_by_machine
from solvers.methods.priorities import in_stock_from
from solvers.runtime.subproblem import Subproblem
from solvers.runtime.units import Units
from solvers.support.arrays import FOREVER, Ints
from solvers.support.kernel_steps import by_reference
from solvers.support.kernels import Table, filled, row_type, set_rows


class Operation:
    """Where it has no neighbour of some kind, that is the origin."""

    key: int  # its start plus its end, by which the list is sorted
    is_moved: int  # by the move that is being tried
    machine: int
    duration: int  # on that machine
    release: int  # also of the deliveries that it draws on
    predecessor: int  # on its route
    wait: int  # after that predecessor
    end: int
    delay: int  # of that end, by the move that is being tried
    parent: int  # the operation whose end sets its start
    flow: int  # the weight of the late orders whose critical paths pass through it
    before: int  # on its machine
    successor: int  # on its route
    family: int
    first_option: int  # its rows in `options`
    end_option: int


class Option:
    machine: int
    duration: int


class Machine:
    table: int  # of changeovers, or NONE
    first_family: int  # what it is set up for at step 0
    last: int  # its last operation before the cursor, or the origin
    free: int  # in a pass along the list: the end of its latest operation
    family: int  # and what that leaves it set up for


class DueDate:
    operation: int
    due: int  # 0 for total completion
    weight: int


class State:
    random: int
    temperature: float
    value: int  # of the kept schedule
    best_value: int
    cursor: int  # the rank from which a move is timed
    sweep: int  # the rank of the operation that was tried last
    moved: int  # the number of operations in the move
    lowest: int  # the keys between which it changes the list
    highest: int


@by_reference
class Shop(NamedTuple):
    origin: int  # the number of operations, and the row of a dummy that ends at step 0 and closes the list
    operations: Table
    options: Table
    machines: Table
    due_dates: Table
    changeovers: ChangeoverTimes
    order: Ints  # the list
    trial: Ints  # by rank: the list with the move, as far as it has been timed
    moved: Ints  # the operations in the move, in order of their aims
    aims: Ints  # the key that each is to have
    best_ends: Ints
    best_machines: Ints
    state: Table


def build_shop(free: Subproblem, placed: Units) -> Shop:
    """`placed` must be feasible. Each operation keeps the delivery that it draws on there."""
    data = free.data
    links = data.links
    origin = len(free.count)
    order = placed.job[np.argsort(placed.start, kind="stable")]
    machine = placed.machine[np.argsort(placed.job)]
    operations = filled(
        row_type(Operation),
        key=np.append(np.zeros_like(order), FOREVER),
        predecessor=origin,
        successor=origin,
    )
    real = operations[:origin]
    real["machine"] = machine
    real["duration"] = data.durations[np.arange(origin), machine]
    real["release"] = in_stock_from(free, order)
    real["family"] = data.changeovers.family
    real["predecessor"][links.successor] = links.predecessor
    real["successor"][links.predecessor] = links.successor
    real["wait"][links.successor] = links.wait
    set_rows(real, "option", data.may_run.sum(axis=1))
    job, option_machine = np.nonzero(data.may_run)
    judged = np.flatnonzero(data.judged)
    due = data.due * data.objective.needs_due
    return Shop(
        origin,
        operations,
        filled(row_type(Option), machine=option_machine, duration=data.durations[job, option_machine]),
        filled(
            row_type(Machine),
            table=tables_by_machine(data.changeovers),
            first_family=data.changeovers.first_family,
            last=origin,
        ),
        filled(row_type(DueDate), operation=judged, due=due[judged], weight=data.weight[judged]),
        changeover_times(data.changeovers),
        order=np.append(order, origin),
        trial=np.zeros(origin, np.int64),
        moved=np.zeros(origin, np.int64),
        aims=np.zeros(origin, np.int64),
        best_ends=np.zeros(origin, np.int64),
        best_machines=np.zeros(origin, np.int64),
        state=filled(row_type(State), value=[FOREVER], best_value=FOREVER),
    )
