"""How much of its open time each machine is busy, with work or changeovers, by day or by week."""

import math
from datetime import timedelta
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from nrgui.core.clock.clock import clock_of
from nrgui.core.clock.moments import day_text
from nrgui.core.work_centres import WorkCentre, work_centres
from solvers.checker.placement import Placement
from solvers.checker.sequence import changeover_starts
from solvers.support.arrays import Ints, ints

_MOST_PERIODS = 400
_FEW_PERIODS = 6  # in a plan with no dates, about so many stand for its weeks
_DAYS_A_WEEK = 5  # and so many of its days for each


class Period(NamedTuple):
    title: str
    start: int
    end: int


class Loads(NamedTuple):
    """The arrays are steps, by machine and period."""

    periods: list[Period]
    busy: Ints
    open: Ints

    def share(self, machines: range, period: int | None = None) -> float | None:
        """None where they are closed."""
        cells = np.s_[machines.start : machines.stop, slice(None) if period is None else period]
        available = int(self.open[cells].sum())
        return int(self.busy[cells].sum()) / available if available else None


def loads(placement: Placement, by_week: bool) -> Loads:
    """Up to the end of the last job."""
    last = int(placement.end.max(initial=0))
    return _within(placement, _periods(placement, last, by_week) if last else [])


def bottleneck(placement: Placement) -> tuple[WorkCentre, float] | None:
    """The busiest work centre or lone machine over the whole schedule, where there is a choice."""
    groups = groups_of(placement)
    if len(groups) < 2 or not len(placement):
        return None
    whole = _within(placement, [Period("", 0, int(placement.end.max()))])
    return max(((group, whole.share(group.machines) or 0) for group in groups), key=lambda pair: pair[1])


def groups_of(placement: Placement) -> list[WorkCentre]:
    """The work centres, and each machine that is in none, in the order of the board."""
    centres = work_centres(placement.data)
    grouped = {machine for centre in centres for machine in centre.machines}
    lone = (
        WorkCentre(name, range(machine, machine + 1))
        for name, machine in placement.data.machine_index.items()
        if machine not in grouped
    )
    return sorted([*centres, *lone], key=lambda group: group.machines.start)


def _periods(placement: Placement, last: int, by_week: bool) -> list[Period]:
    if (clock := clock_of(placement.data.problem)) is None:
        least = max(1, last / _FEW_PERIODS / (1 if by_week else _DAYS_A_WEEK))
        power = 10 ** math.floor(math.log10(least))
        length = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least)
        return [Period(f"from {step:,}", step, min(last, step + length)) for step in range(0, last, length)]
    first = clock.begins(0).date()
    first -= timedelta(first.weekday() if by_week else 0)
    span = (clock.ends(last).date() - first).days
    days = [first + timedelta(day) for day in range(0, span + 1, 7 if by_week else 1)[: _MOST_PERIODS + 1]]
    edges = [*(min(last, clock.step_from(day)) for day in days), last][: _MOST_PERIODS + 1]
    return [
        Period(f"{'Week of ' * by_week}{day_text(day, day.year).removeprefix('Mon ' * by_week)}", start, end)
        for day, (start, end) in zip(days, pairwise(edges), strict=False)
        if start < end
    ]


def _within(placement: Placement, periods: list[Period]) -> Loads:
    stops = placement.data.stops
    machines = len(placement.data.machine_index)
    edges = ints([*(period.start for period in periods), periods[-1].end if periods else 0])
    begins = changeover_starts(placement)
    so_far = np.zeros((2, machines, len(edges)), np.int64)
    for machine in range(machines):
        entries = placement.on_machine(machine)
        worked = stops.worked(machine, edges)
        start = stops.worked(machine, begins[entries])
        length = stops.worked(machine, placement.end[entries]) - start
        so_far[:, machine] = np.clip(worked[:, None] - start, 0, length).sum(axis=1), worked
    return Loads(periods, *np.diff(so_far))
