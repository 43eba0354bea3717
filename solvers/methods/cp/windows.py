"""Large neighbourhood search (Shaw, 1998): pins most of the best schedule, and has CP-SAT place the rest
exactly."""

from dataclasses import replace

import numpy as np
from ortools.sat.python import cp_model as sat

from solvers.backends.cp_sat import Solution, minimise
from solvers.methods.cp.model import Freedom, TooLarge
from solvers.methods.cp.objective import objective
from solvers.methods.cp.whole import whole_model
from solvers.model.data import ProblemData
from solvers.runtime.context import SolveContext
from solvers.runtime.subproblem import Subproblem
from solvers.runtime.units import Units
from solvers.support.arrays import FOREVER, Flags

_FIRST_SIZE = 12  # units; it grows while they are placed with a proof
_SMALLEST_SIZE = 4
_SECONDS = 0.25  # for one window


def improve(context: SolveContext) -> None:
    random = np.random.default_rng(context.seed)
    size = float(_FIRST_SIZE)
    while not context.is_over and (schedule := context.schedule) is not None:
        units = context.free.units_of(schedule)
        try:
            with context.for_at_most(_SECONDS):
                is_proved = place_again(context, units, _window(context.data, units, round(size), random))
        except TooLarge:
            return
        size = min(len(units.job), size * 1.1) if is_proved else max(_SMALLEST_SIZE, size / 1.2)


def place_again(context: SolveContext, units: Units, is_loose: Flags) -> bool:
    """True if no better place for the loose units has been missed. What it proves holds only for them."""
    data = context.data
    kept = units.where(~is_loose).as_entries(data)
    free = Subproblem(data, [*context.free.pins, *(replace(entry, pinned=True) for entry in kept)])
    last_end = int(units.end(data)[is_loose].max() + 2 * data.duration.mean())
    model = whole_model(free, Freedom(last_end), lambda: None)
    value = objective(model)
    model.hint(units.where(is_loose).as_entries(data))

    def offer(solution: Solution) -> None:
        if context.value is None or solution.value(value) < context.value:
            placed = [entry for entry in model.schedule(solution) if not entry.pinned]
            context.offer(context.free.with_pins([*kept, *placed]))

    # Its verdict only steers the size of the next window.
    status = minimise(context, model.sat, value, offer, on_bound=lambda _: None, second_opinion=False)
    return status == sat.OPTIMAL


def _window(data: ProblemData, units: Units, size: int, random: np.random.Generator) -> Flags:
    """The units that start near one that costs something. Half the time, it leans to that one's machines."""
    lateness = units.end(data) - (data.due * data.objective.needs_due)[units.job]
    costly = np.flatnonzero(data.judged[units.job] & (lateness > 0))
    if not data.objective.is_weighted_sum:
        centre = np.where(data.judged[units.job], lateness, -FOREVER).argmax()
    elif len(costly) and random.integers(4):
        centre = random.choice(costly)
    else:
        centre = random.integers(len(lateness))
    distance = np.abs(units.start - units.start[centre]) * random.uniform(0.7, 1.3, len(lateness))
    if random.integers(2):
        distance[data.may_run[units.job[centre]][units.machine]] /= 5
    is_loose = np.zeros(len(lateness), bool)
    is_loose[np.argsort(distance)[:size]] = True
    return is_loose
