"""Chain and fix: the best starts for an assignment of units to lots."""

from typing import NamedTuple

import numpy as np

from solvers.methods.single_machine.recognisers.lots import Lots
from solvers.support.arrays import FOREVER, Ints
from solvers.support.kernels import Table, inlined, number_kernel, record

# `overrun` is how far the chains overrun their lots.
STATE = record("random cost overrun best_cost feasible_moves", "temperature penalty")


class Assignment(NamedTuple):
    duration: int
    on_time: Ints  # by unit, in order of due date
    use: Ints
    opens: Ints  # by lot
    closes: Ints
    quantity: Ints
    lot: Ints  # by unit
    best_lot: Ints
    state: Table
    spare: Ints  # by lot: its quantity, less what is drawn
    # Worked out by `fix`:
    next_place: Ints  # by lot
    order: Ints  # by place in the sequence
    offset: Ints  # a start, less the work before it
    medians: Ints

    @classmethod
    def of(cls, lots: Lots) -> "Assignment":
        """Fresh copies, so that each array has the one compiled type."""
        given = (lots.on_time, lots.use, lots.opens, lots.closes, lots.quantity)
        on_time, use, opens, closes, quantity = (np.array(row, np.int64) for row in given)
        lot, best_lot, order, offset, medians = np.zeros((5, len(use)), np.int64)
        spare, next_place = np.zeros((2, len(opens)), np.int64)
        state = np.zeros(1, STATE)
        state["best_cost"] = FOREVER
        worked_out = (next_place, order, offset, medians)
        return cls(
            int(lots.duration[0]),
            on_time,
            use,
            opens,
            closes,
            quantity,
            lot,
            best_lot,
            state,
            spare,
            *worked_out,
        )

    def starts(self, lot: Ints) -> Ints | None:
        """By unit, or None where these lots cannot be timed."""
        fix(self._replace(lot=lot))
        starts = np.empty_like(lot)
        starts[self.order] = self.offset + np.arange(len(lot)) * self.duration
        return None if self.state["overrun"][0] else starts


@number_kernel
def fix(plan: Assignment) -> None:
    """Time the sequence, lot by lot and by due date within each.

    Offsets may not fall along the sequence. Units that would make them fall join in a chain, which sits
    at the median of the offsets that they want; `medians` holds the lower half of those, in order.
    """
    state = plan.state[0]
    size = 0
    latest = FOREVER
    _line_up(plan)
    for place in range(len(plan.order) - 1, -1, -1):
        latest = plan.offset[place] = min(
            latest, plan.closes[plan.lot[plan.order[place]]] - place * plan.duration
        )
    state.cost = 0
    state.overrun = 0
    earliest = -FOREVER
    for place in range(len(plan.order)):
        unit = plan.order[place]
        work = place * plan.duration
        earliest = max(earliest, plan.opens[plan.lot[unit]] - work)
        state.overrun = max(state.overrun, earliest - plan.offset[place])
        size = _join(plan.medians, size, max(earliest, min(plan.on_time[unit] - work, plan.offset[place])))
        plan.offset[place] = max(earliest, plan.medians[size - 1])
    latest = FOREVER
    for place in range(len(plan.order) - 1, -1, -1):
        latest = plan.offset[place] = min(latest, plan.offset[place])
        state.cost += abs(latest + place * plan.duration - plan.on_time[plan.order[place]])


@inlined
def _line_up(plan: Assignment) -> None:
    for lot in range(len(plan.opens)):
        plan.next_place[lot] = 0
    for unit in range(len(plan.lot)):
        plan.next_place[plan.lot[unit]] += 1
    places = 0
    for lot in range(len(plan.opens)):
        plan.next_place[lot], places = places, places + plan.next_place[lot]
    for unit in range(len(plan.lot)):
        plan.order[plan.next_place[plan.lot[unit]]] = unit
        plan.next_place[plan.lot[unit]] += 1


@inlined
def _join(medians: Ints, size: int, wanted: int) -> int:
    """Put `wanted` in twice, and drop the highest."""
    if not size or medians[size - 1] <= wanted:
        medians[size] = wanted
        return size + 1
    hole = size - 1
    while hole and medians[hole - 1] > wanted:
        medians[hole + 1] = medians[hole - 1]
        hole -= 1
    medians[hole] = medians[hole + 1] = wanted
    return size + 1
