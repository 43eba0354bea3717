"""The choice of a period for each unit, as a CP-SAT model."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np
from ortools.sat.python import cp_model as sat

from solvers.backends.cp_sat import Solution
from solvers.methods.single_machine.periods.fit import MOST_UNITS
from solvers.methods.single_machine.recognisers.deliveries import Deliveries
from solvers.model.problem import Objective
from solvers.model.schedule import Entry

_total = sat.LinearExpr.weighted_sum


class Model:
    """The relaxation, until `forbid_interruptions`. It holds the schedules of a value in the given range."""

    def __init__(self, view: Deliveries, least: int, most: int, go_on: Callable[[], None]) -> None:
        """`go_on` may raise, to break off the building."""
        self._go_on = go_on
        data = view.line.data
        job = view.line.units(MOST_UNITS)
        due = data.due * (data.objective == Objective.MAX_LATENESS)
        job = job[np.argsort(due[job], kind="stable")]
        # What has no due date can wait for the end, and leaves all earlier stock to the others.
        self._job = job[data.judged[job]]
        self._last = job[~data.judged[job]]
        self._view = view
        self._dates = view.dates.tolist()
        self._duration = data.duration[self._job].tolist()
        self._due = due[self._job].tolist()
        self.sat = sat.CpModel()
        self.objective = self.sat.new_int_var(least, most, "")
        # By period and unit: whether it runs in this period or a later one.
        self._waits = [[self.sat.new_bool_var("") for _ in self._job] for _ in range(len(self._dates) + 1)]
        self.sat.add_bool_and([*self._waits[0], *(~waits for waits in self._waits[-1])])
        for earlier, later in pairwise(self._waits):
            for waits, waits_longer in zip(earlier, later, strict=True):
                self.sat.add_implication(waits_longer, waits)
        for use, supplied in zip(view.use[:, self._job], view.supplied.tolist(), strict=True):
            go_on()
            for waiting, so_far in zip(self._waits[1:], supplied, strict=True):
                self.sat.add(_total(waiting, use.tolist()) >= int(use.sum()) - so_far)
        for date, waiting in zip(self._dates, self._waits, strict=False):
            self._leave_time(date, waiting, least, most)

    def forbid_interruptions(self) -> None:
        latest = self._dates[-1] + sum(self._duration)
        begins = [self.sat.new_int_var(date, latest, "") for date in self._dates]
        for period, (waiting, later) in enumerate(pairwise(self._waits)):
            for unit, due in enumerate(self._due):
                self._go_on()
                first = slice(unit + 1)
                duration = self._duration[: unit + 1]
                end = begins[period] + _total(waiting[first], duration) - _total(later[first], duration)
                self.sat.add(end <= due + self.objective).only_enforce_if(waiting[unit])
            for next_begins in begins[period + 1 : period + 2]:
                self.sat.add(end <= next_begins)

    def schedule(self, solution: Solution) -> list[Entry]:
        period = np.array([[solution.value(waits) for waits in row] for row in self._waits[1:]]).sum(axis=0)
        steps = [
            (self._job[unit], 1, self._dates[period[unit]]) for unit in np.argsort(period, kind="stable")
        ]
        return self._view.line.entries([*steps, *((job, 1, self._dates[-1]) for job in self._last)])

    def _leave_time(self, date: int, waiting: list[sat.IntVar], least: int, most: int) -> None:
        """What waits for a date and is due by another must fit between the two."""
        for unit, due in enumerate(self._due):
            self._go_on()
            if date + self._duration[unit] > due + most:
                self.sat.add_bool_and([~waiting[unit]])
                continue
            end = date + _total(waiting[: unit + 1], self._duration[: unit + 1])
            fits = self.sat.add(end <= due + self.objective)
            if date > due + least:
                fits.only_enforce_if(waiting[unit])
