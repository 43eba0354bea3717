"""The runs and deliveries about which a roll forward asks, and the answers so far. Each starts as planned."""

import numpy as np

from nrgui.core.clock.moments import Moment
from nrgui.core.document.calendar_edits import Told
from nrgui.core.document.material_edits import change_supplies
from nrgui.core.document.plan import Plan
from nrgui.core.document.rolling import roll_forward
from nrgui.core.document.rolling.past import Past, WorkToDo
from nrgui.core.document.rolling.stock import lots_that_have_come
from nrgui.core.document.selection import SupplyKey
from solvers import InvalidPlan, check
from solvers.model.links import with_successors
from solvers.support.wording import counted


class Review:
    def __init__(self, plan: Plan, now: int) -> None:
        self.plan = plan
        self.now = now
        self.past = past = Past(plan, now)
        self.work: dict[int, WorkToDo] = {at: past.as_planned(at) for at in self._runs()}
        self._had_come = self._deliveries()
        self.has_come = dict(self._had_come)
        self.expected: dict[SupplyKey, Moment | int] = {}  # of those that were due, and have not come

    def report_work(self, position: int, left: WorkToDo) -> None:
        """What follows from it is filled in too: a machine runs one job, and a route goes in order."""
        self.work[position] = left
        schedule = self.plan.schedule
        entry = schedule[position]
        later = with_successors(self.plan.problem.jobs, [entry.job]) - {entry.job} if left != 0 else set()
        for at, other in self.work.items():
            is_rival = at != position and bool(left and other) and schedule[at].machine == entry.machine
            if schedule[at].job in later or (is_rival and schedule[at].start >= entry.start):
                self.work[at] = None
            elif is_rival:
                self.work[at] = 0

    def report_delivery(self, key: SupplyKey, has_come: bool) -> None:
        """One that has not come is expected on the next working day."""
        self.has_come[key] = has_come
        self.expected.pop(key, None)
        if self._had_come[key] and not has_come:
            clock = self.plan.clock
            tomorrow = clock.step_from(clock.begins(self.now).date(), through_the_day=True) if clock else 0
            self.expected[key] = clock.begins(tomorrow).date() if clock else self.now + 1

    def rolled(self) -> Told:
        """Raises `InvalidPlan`."""
        early = {
            key: self.now - 1 for key, has_come in self.has_come.items() if has_come > self._had_come[key]
        }
        times = {**early, **self.expected}
        plan = (
            change_supplies(self.plan, {key: {"time": time} for key, time in times.items()})
            if times
            else self.plan
        )
        for material, supply in self.expected:
            if plan.problem.materials[material].supplies[supply].time < self.now:
                name = plan.problem.materials[material].id
                raise InvalidPlan([f"the {name} that has not come cannot be expected in the past"])
        rolled, notices = roll_forward(plan, self.now, self.work)
        if conflicts := check(rolled.problem, rolled.schedule).conflicts:
            notices = [*notices, f"That leaves {counted(len(conflicts), 'problem')} to repair."]
        return Told(rolled, notices)

    def _runs(self) -> list[int]:
        """By machine: those that should have begun, and the next."""
        planned = self.past.planned
        runs = []
        for machine in self.past.data.machine_index.values():
            entries = planned.on_machine(machine)
            runs += entries[: np.searchsorted(planned.start[entries], self.now) + 1].tolist()
        return runs

    def _deliveries(self) -> dict[SupplyKey, bool]:
        """Those that are due by now, the latest first."""
        due: dict[SupplyKey, tuple[int, bool]] = {}
        for material, store in enumerate(self.past.data.stores):
            has_come = lots_that_have_come(self.past, material)[store.supplies]
            arrival = store.arrival[store.supplies]
            due |= {
                (material, at): (int(arrival[at]), bool(has_come[at]))
                for at in np.flatnonzero(arrival <= self.now).tolist()
            }
        return {key: due[key][1] for key in sorted(due, key=lambda key: -due[key][0])}
