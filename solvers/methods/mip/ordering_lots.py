"""P(1) of the ACFS paper. Its constraints (6) and (7) are summed over the lots, as they were meant."""

import numpy as np
from pulp import lpDot, lpSum

from solvers.backends.highs import Program
from solvers.methods.mip.fit import weight_unit
from solvers.methods.mip.ordering import Ordering
from solvers.methods.single_machine.recognisers.lots import Lots
from solvers.runtime.context import SolveContext


def solve(context: SolveContext, lots: Lots) -> None:
    program = Program(context)
    distance = lots.distance().tolist()
    model = Ordering(program, lots.duration, lots.opens, int(lots.closes[-1]))
    deviations = [program.variable() for _ in model.units]
    for unit, (start, deviation) in enumerate(zip(model.start, deviations, strict=True)):
        program.require(start <= model.pick(unit, lots.closes.tolist()))
        program.require(deviation >= start - int(lots.on_time[unit]))
        program.require(deviation >= int(lots.on_time[unit]) - start)
        program.require(deviation >= model.pick(unit, distance[unit]))
    nothing = program.variable(0, 0)  # keeps a constraint from being a bare truth value
    for lot, quantity in enumerate(lots.quantity.tolist()):
        drawn = lpSum(int(lots.use[unit]) * model.within(unit, lot) for unit in model.units)
        program.require(drawn + nothing <= quantity)
        for one, other in model.first if lots.is_uniform else ():
            program.require(model.due_date_order(one, other, lot) >= 0)
    unit_weight = weight_unit(context.free)
    program.minimise(lpDot((lots.weight // unit_weight).tolist(), deviations), unit_weight)

    hints = []
    if context.schedule is not None:
        starts = lots.starts(context.schedule)
        periods = np.searchsorted(lots.opens, starts, side="right") - 1
        if lots.is_uniform:
            starts[np.argsort(periods, kind="stable")] = np.sort(starts)
        hints = list(model.hints(starts, periods))
    program.solve(
        hints,
        lambda found: context.offer(lots.entries(found.of(model.start).round().astype(np.int64))),
    )
