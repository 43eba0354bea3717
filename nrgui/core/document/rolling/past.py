"""What has happened before some step: by default, what the schedule says."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from nrgui.core.document.plan import Plan
from nrgui.core.document.schedule_edits import rest_of, units_before
from solvers import Entry, InvalidPlan
from solvers.checker.placement import Placement
from solvers.checker.stock import Movements
from solvers.model import timing
from solvers.model.data import ProblemData
from solvers.support.arrays import ints
from solvers.support.wording import listed

WorkToDo = int | None  # the working steps that a run has left: 0 once it is finished, None until it starts


class Progress(NamedTuple):
    """Of one run."""

    begun: int  # units
    running: int  # the steps that the last of them has left
    rest: Entry | None  # the other units


class Past:
    def __init__(self, plan: Plan, now: int, reported: Mapping[int, WorkToDo] | None = None) -> None:
        """`reported` is by position in the schedule."""
        self.plan = plan
        self.now = now
        self.clock = plan.clock
        self.data = data = ProblemData(plan.problem)
        self.planned = Placement.of(data, plan.schedule)
        self.surprises = {at: left for at, left in (reported or {}).items() if left != self.as_planned(at)}
        self.progress = list(map(self._progress, range(len(plan.schedule))))
        self.begun = self._with_units([each.begun for each in self.progress])
        self.finished = self._with_units([each.begun - bool(each.running) for each in self.progress])
        self.running = ints(at for at, each in enumerate(self.progress) if each.running)
        if self.surprises:
            self._refuse_two_at_once()

    def as_planned(self, position: int) -> WorkToDo:
        planned = self.planned
        if planned.start[position] >= self.now:
            return None
        worked = self.data.breaks.worked(planned.machine[position], ints([self.now, planned.end[position]]))
        return max(0, int(worked[1] - worked[0]))

    def uses(self, material: int) -> Movements:
        uses = self.begun.uses(material)
        return uses._replace(time=np.minimum(uses.time, self.now - 1))

    def yields(self, material: int) -> Movements:
        yields = self.finished.yields(material)
        return yields._replace(time=np.minimum(yields.time, self.now))

    def _progress(self, position: int) -> Progress:
        entry = self.plan.schedule[position]
        if position in self.surprises:
            return self._reported(position, self.surprises[position])
        if not (units := units_before(self.data, entry, self.now)):
            return Progress(0, 0, entry)
        machine = self.planned.machine[position]
        end = timing.end_of(self.data, self.planned.job[position], machine, entry.start, units)
        running = max(
            0, int(self.data.breaks.worked(machine, end) - self.data.breaks.worked(machine, self.now))
        )
        return Progress(units, running, rest_of(self.data, entry, units) if units < entry.count else None)

    def _reported(self, position: int, left: WorkToDo) -> Progress:
        entry = self.plan.schedule[position]
        duration = int(self.planned.duration[position])
        resumes = int(timing.after_work(self.data, self.planned.machine[position], self.now, 1)) - 1
        waiting = entry.count if left is None else min(entry.count - 1, left // duration)
        running = 0 if left is None else left - waiting * duration
        rest = replace(entry, start=resumes, count=waiting, pinned=False) if waiting else None
        return Progress(entry.count - waiting, running, rest)

    def _with_units(self, units: list[int]) -> Placement:
        placement = Placement(self.data, self.planned.table.copy())
        placement.count[:] = units
        return placement.only(placement.count > 0)

    def _refuse_two_at_once(self) -> None:
        machines = self.planned.machine[self.running]
        for machine in set(self.planned.machine[list(self.surprises)].tolist()):
            if len(entries := self.running[machines == machine]) > 1:
                names = listed(list(map(self.planned.name, entries)))
                raise InvalidPlan(
                    [f"{names} cannot be running at once on {self.data.problem.machines[machine]}"]
                )
