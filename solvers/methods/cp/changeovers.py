"""Changeovers: on each machine that has any, its runs form a circuit, with an arc for each that may follow
another.

Only direct neighbours are held apart, so the times need not keep the triangle inequality.
"""

from dataclasses import dataclass, field

import numpy as np
from ortools.sat.python import cp_model as sat

from solvers.methods.cp.model import Literal, Model, Steps, Unit, within
from solvers.model import timing
from solvers.runtime.subproblem import Subproblem
from solvers.support.arrays import NONE, ints


@dataclass
class _Node:
    """A free unit, a pinned run, or the machine's set-up at step 0."""

    job: int
    start: sat.IntVar | int
    end: sat.LinearExpr | int
    is_here: Literal = 1
    unit: Unit | None = None
    ready: dict[int, Steps] = field(default_factory=dict)  # by the steps of the changeover


def arc_count(free: Subproblem) -> int:
    data = free.data
    machines = np.flatnonzero(data.changeovers.has_any)
    pins = np.bincount(
        ints(data.machine_index[pin.machine] for pin in free.pins), minlength=len(data.machine_index)
    )
    nodes = free.count @ data.may_run[:, machines] + pins[machines]
    return int((nodes**2).sum())


def leave_time_to_change(model: Model, machine: int) -> None:
    nodes = _nodes(model, machine)
    if len(nodes) == 1:  # the set-up alone
        return
    jobs = ints(node.job for node in nodes)
    steps = model.data.changeovers.between(machine, jobs[:, None], jobs[1:]).tolist()
    arcs: list[tuple[int, int, sat.LiteralT]] = []
    for one, node in enumerate(nodes):
        arcs.append((one, 0, model.sat.new_bool_var("")))
        if not isinstance(node.is_here, int):
            arcs.append((one, one, ~node.is_here))
        for other, following in enumerate(nodes[1:], 1):
            if other != one:
                arcs.append((one, other, is_next := model.sat.new_bool_var("")))
                model.require(following.start >= _ready(model, machine, node, steps[one][other - 1]), is_next)
    # The set-up stands alone only on a machine with no work.
    for node in nodes[1:]:
        model.require(node.is_here == 0, arcs[0][2])  # type: ignore[arg-type]
    model.sat.add_circuit(arcs)


def _nodes(model: Model, machine: int) -> list[_Node]:
    data = model.data
    nodes = [_Node(NONE, 0, 0)]
    nodes += (
        _Node(unit.job, unit.start, unit.end, unit.runs_on[machine], unit)
        for unit in model.units
        if machine in unit.runs_on
    )
    for pin in model.free.pins:
        if data.machine_index[pin.machine] == machine:
            job = data.job_index[pin.job]
            nodes.append(_Node(job, pin.start, int(timing.end_of(data, job, machine, pin.start, pin.count))))
    return nodes


def _ready(model: Model, machine: int, node: _Node, steps: int) -> Steps:
    """When a changeover of this many steps after the node is done."""
    data = model.data
    if node.unit is None:
        return int(timing.after_changeover(data, machine, node.end, steps))
    if not steps or not data.stops.has_any[machine]:
        return node.end + steps
    if steps not in node.ready:
        unit = node.unit
        reach = timing.after_changeover(data, machine, unit.last_end, steps)
        stops = within(data.stops.spans[machine], unit.earliest, reach)
        node.ready[steps] = unit.end + model.delay(
            unit.end,
            range(unit.earliest, unit.last_end + 1),
            lambda ends: timing.after_changeover(data, machine, ends, steps),
            edges=timing.before_changeover(data, machine, stops[:, 0], steps) + 1,
            ruled_out=stops + 1,  # a unit's last step lies in none
            condition=node.is_here,
        )
    return node.ready[steps]
