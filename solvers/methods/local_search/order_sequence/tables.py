"""The line, and the sequence of the orders on it."""

from typing import NamedTuple

import numpy as np

from solvers.runtime.subproblem import Subproblem
from solvers.support.arrays import FOREVER, Ints
from solvers.support.kernel_steps import by_reference
from solvers.support.kernels import Table, filled, inlined, row_type


class Step:
    """An order at a stage."""

    duration: int
    release: int
    wait: int  # after the order's step before


class Order:
    due: int  # 0 where the goal needs none, and FOREVER where it does not judge the order
    weight: int
    kept_cost: int


class State:
    random: int
    temperature: float
    cost: int  # of the kept sequence
    best_value: int
    sweep: int  # the place at which the next move begins
    target: int  # for a largest value: only what lies beyond this costs anything


@by_reference
class Line(NamedTuple):
    """An order's step at a stage has the row `order * stages + stage`."""

    is_sum: bool
    is_permutation: bool  # each stage is one machine
    widths: Ints  # by stage: its number of machines
    steps: Table
    orders: Table
    sequence: Ints  # with the move that is being tried
    kept_sequence: Ints  # and without it
    ends: Ints  # by step, likewise. After the orders comes one that ends every stage at step 0.
    kept_ends: Ints
    flows: Ints  # by step: the weight of the later orders whose critical paths leave it along its machine
    queue: Ints  # the orders, as they come to a stage
    busy: Ints  # the orders on its machines, as they will leave
    best_ends: Ints
    state: Table


def build_line(free: Subproblem, jobs: Ints, sequence: Ints) -> Line:
    """`jobs` is by order and stage."""
    data = free.data
    job = jobs.ravel()
    last = jobs[:, -1]
    widths = data.may_run[jobs[0]].sum(axis=1)
    wait = np.zeros_like(free.count)
    wait[data.links.successor] = data.links.wait
    due = np.where(data.judged[last], data.due[last] * data.objective.needs_due, FOREVER)
    weight = data.weight[last] if data.objective.is_weighted_sum else 1
    rows = len(job) + len(widths)
    return Line(
        data.objective.is_weighted_sum,
        bool(widths.max() == 1),
        widths,
        filled(row_type(Step), duration=data.duration[job], release=free.release[job], wait=wait[job]),
        filled(row_type(Order), due=due, weight=weight),
        sequence=sequence.copy(),
        kept_sequence=sequence.copy(),
        ends=np.zeros(rows, np.int64),
        kept_ends=np.zeros(rows, np.int64),
        flows=np.zeros(rows, np.int64),
        queue=np.zeros_like(sequence),
        busy=np.zeros(widths.max() + 1, np.int64),
        best_ends=np.zeros_like(job),
        state=filled(row_type(State), best_value=[FOREVER]),
    )


@inlined
def cost_of(line: Line, order: int) -> int:
    """The search goes by the sum of these for every goal, since few moves change a largest value."""
    lateness = line.ends[(order + 1) * len(line.widths) - 1] - line.orders[order].due
    return int(line.orders[order].weight * max(0, lateness - line.state[0].target))
