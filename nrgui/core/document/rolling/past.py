"""What has happened before some step: by default, what the schedule says."""

from collections.abc import Mapping
from copy import copy
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from nrgui.core.document.plan import Plan
from nrgui.core.document.schedule_edits import rest_of, units_before
from nrgui.core.shop.times import When
from solvers import Entry, InvalidPlan
from solvers.checker.placement import Placement
from solvers.checker.stock import Movements
from solvers.model import timing
from solvers.model.data import ProblemData
from solvers.support.arrays import ints
from solvers.support.wording import listed

WorkToDo = int | None  # the working steps that a run has left: 0 once it is finished, None until it starts


class Advance(NamedTuple):
    """Of one run."""

    begun: int  # units
    running: int  # the steps that the last of them has left
    rest: Entry | None  # the other units


class Past:
    """Runs are named by their position in the schedule."""

    def __init__(self, plan: Plan, now: int, planned: Placement) -> None:
        self.plan = plan
        self.now = now
        self.clock = plan.clock
        self.moment: When = plan.clock.begins(now) if plan.clock else now
        self.data = planned.data
        self.planned = planned
        worked = self.data.breaks.worked
        left = worked(planned.machine, planned.end) - worked(planned.machine, np.full_like(planned.end, now))
        self._work_left: list[int] = np.maximum(0, left).tolist()
        self.surprises: dict[int, WorkToDo] = {}
        self._settle({at: self._advance(at) for at in np.flatnonzero(planned.start < now).tolist()})

    @classmethod
    def of(cls, plan: Plan, now: int) -> "Past":
        return cls(plan, now, Placement.of(ProblemData(plan.problem), plan.schedule))

    def as_reported(self, reported: Mapping[int, WorkToDo]) -> "Past":
        """Raises `InvalidPlan`."""
        past = copy(self)
        past.surprises = {at: left for at, left in reported.items() if left != self.as_planned(at)}
        if past.surprises:
            past._settle(
                self.advances | {at: self._reported(at, left) for at, left in past.surprises.items()}
            )
            past._refuse_two_at_once()
        return past

    def as_planned(self, position: int) -> WorkToDo:
        return None if self.plan.schedule[position].start >= self.now else self._work_left[position]

    def uses(self, material: int) -> Movements:
        uses = self.begun.uses(material)
        return uses._replace(time=np.minimum(uses.time, self.now - 1))

    def yields(self, material: int) -> Movements:
        yields = self.finished.yields(material)
        return yields._replace(time=np.minimum(yields.time, self.now))

    def _settle(self, advances: dict[int, Advance]) -> None:
        self.advances = advances  # of the runs that have begun, or should have
        self.begun = self._with_units([each.begun for each in advances.values()])
        self.finished = self._with_units([each.begun - bool(each.running) for each in advances.values()])
        self.running = ints(at for at, each in advances.items() if each.running)

    def _advance(self, position: int) -> Advance:
        entry = self.plan.schedule[position]
        if entry.count == 1:
            return Advance(1, self._work_left[position], None)
        units = units_before(self.data, entry, self.now)
        machine = self.planned.machine[position]
        end = timing.end_of(self.data, self.planned.job[position], machine, entry.start, units)
        running = max(
            0, int(self.data.breaks.worked(machine, end) - self.data.breaks.worked(machine, self.now))
        )
        return Advance(units, running, rest_of(self.data, entry, units) if units < entry.count else None)

    def _reported(self, position: int, left: WorkToDo) -> Advance:
        entry = self.plan.schedule[position]
        duration = int(self.planned.duration[position])
        resumes = int(timing.after_work(self.data, self.planned.machine[position], self.now, 1)) - 1
        waiting = entry.count if left is None else min(entry.count - 1, left // duration)
        running = 0 if left is None else left - waiting * duration
        rest = replace(entry, start=resumes, count=waiting, pinned=False) if waiting else None
        return Advance(entry.count - waiting, running, rest)

    def _with_units(self, units: list[int]) -> Placement:
        placement = Placement(self.data, self.planned.table[:, list(self.advances)])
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
