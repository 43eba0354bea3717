"""Each job after its predecessors and their waits."""

import numpy as np
from ortools.sat.python import cp_model as sat

from solvers.methods.cp.model import Model
from solvers.model import timing
from solvers.support.arrays import NONE, ranges


def order_jobs(model: Model) -> None:
    free = model.free
    for job in np.flatnonzero(free.deadline < model.data.last_end).tolist():
        for unit in model.units_of[job]:
            model.require(unit.end <= int(free.deadline[job]), unit.present)
    ends: dict[int, sat.LinearExpr] = {}
    ready: dict[tuple[int, int], sat.LinearExprT] = {}
    for predecessor, successor, wait in model.data.links.in_order:
        # `earliest` has seen to the predecessor's pinned units.
        if not (before := model.units_of[predecessor]) or not (after := model.units_of[successor]):
            continue
        if predecessor not in ends:
            ends[predecessor] = _last_end(model, predecessor)
        if (predecessor, wait) not in ready:
            ready[predecessor, wait] = _after_wait(model, predecessor, ends[predecessor], wait)
        for unit in after:
            model.require(unit.start >= ready[predecessor, wait], unit.present)
        if model.freedom.are_jobs_optional:
            model.sat.add(after[0].present <= before[0].present)


def _last_end(model: Model, job: int) -> sat.LinearExpr:
    units = model.units_of[job]
    if len(units) == 1:
        return units[0].end
    end = model.sat.new_int_var(units[0].earliest, units[0].last_end, "")
    model.sat.add_max_equality(end, [unit.end for unit in units])
    return end


def _after_wait(model: Model, job: int, end: sat.LinearExpr, wait: int) -> sat.LinearExprT:
    """Only a wait that meets closed time is over in fewer steps."""
    data = model.data
    if data.closed_seconds.is_empty or not wait:
        return end + wait
    unit = model.units_of[job][0]
    closes = data.closed_seconds.worked(0, data.closed_seconds.spans[0][:, 0]) // data.clock.step_seconds
    closes = closes[(closes >= unit.earliest - 1) & (closes <= unit.last_end + wait)]
    firsts = np.maximum(closes - wait - 1, np.append(NONE, closes[:-1]))
    model.count_terms(int((closes - firsts).sum()) // 10)
    _, edges = ranges(firsts, closes + 3)
    steps = range(unit.earliest, unit.last_end + 1)
    return end + model.delay(end, steps, lambda ends: timing.after_wait(data, ends, wait), edges)
