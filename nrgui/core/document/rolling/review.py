"""The runs and deliveries about which a roll forward asks, and the answers so far. Each starts as planned."""

import math
from collections.abc import Iterator
from decimal import Decimal

import numpy as np

from nrgui.core.clock.moments import Moment
from nrgui.core.document.calendar_edits import Told
from nrgui.core.document.material_edits import change_supplies
from nrgui.core.document.plan import Plan
from nrgui.core.document.rolling import Roll
from nrgui.core.document.rolling.past import Past, WorkToDo
from nrgui.core.document.rolling.stock import lots_that_have_come
from nrgui.core.document.selection import SupplyKey
from nrgui.core.expansion.pace import tidy
from nrgui.core.expansion.remainders import steps_left_as_time, with_time_left
from nrgui.core.expansion.routes import Work
from nrgui.core.shop import Run
from solvers import InvalidPlan
from solvers.checker.placement import Placement
from solvers.checker.verdict import judge
from solvers.model.data import ProblemData
from solvers.model.decimals import figure
from solvers.model.problem import Quantity
from solvers.support.arrays import ints
from solvers.support.wording import counted, listed


class Review:
    def __init__(self, plan: Plan, now: int, planned: Placement | None = None) -> None:
        """`planned` is the plan's schedule, if that is at hand."""
        self.plan = plan
        self.now = now
        self.past = past = Past(plan, now, planned) if planned else Past.of(plan, now)
        self.work: dict[int, WorkToDo] = {at: past.as_planned(at) for at in self._runs()}
        self._had_come = self._deliveries()
        self.has_come = dict(self._had_come)
        self.expected: dict[SupplyKey, Moment | int] = {}  # of those that were due, and have not come
        self._pieces: dict[tuple[int, int], Quantity] = {}  # as reported, by position and the steps then left
        self.still_listed = list(self._still_listed())
        for position in self.still_listed:
            self.report_work(position, None)

    def report_work(self, position: int, left: WorkToDo) -> None:
        """What follows from it is filled in too: those behind it on its machine or its route still wait."""
        self.work[position] = left
        if left == 0:
            return
        schedule = self.plan.schedule
        entry = schedule[position]
        rivals = [at for at in self.work if left and at != position and schedule[at].machine == entry.machine]
        queued = {at for at in rivals if schedule[at].start >= entry.start}
        unfinished = [entry.job, *(schedule[at].job for at in queued)]
        following = self._following(unfinished)
        for at, other in self.work.items():
            if at in queued or (at != position and schedule[at].job in following):
                self.work[at] = None
            elif other and at in rivals:
                self.work[at] = 0

    def pieces_done(self, position: int) -> tuple[Quantity, Quantity] | None:
        """And how many there are in all, for an operation that is running."""
        work, machine = self._work_at(position)
        if not (steps := self.work[position]) or not work.pieces or work.task.count != 1:
            return None
        left = steps_left_as_time(work, machine, steps, self._step)
        return self._pieces.get((position, steps), with_time_left(work, Run(machine), left)[0]), work.pieces

    def report_pieces(self, position: int, done: Quantity) -> None:
        """Raises `InvalidPlan`."""
        work, machine = self._work_at(position)
        if not work.pieces or work.task.count != 1:
            raise InvalidPlan([f"{work.task.id} has no quantity, so give the work that is left"])
        if not 0 <= done <= work.pieces:
            raise InvalidPlan([f"{work.task.id} makes {figure(work.pieces)} pieces"])
        steps = math.ceil(Decimal(tidy(work.pace_on(machine).run_time(work.pieces - done))) / self._step)
        self._pieces[position, steps] = done
        self.report_work(position, steps)

    def report_delivery(self, key: SupplyKey, has_come: bool) -> None:
        """One that has not come is expected on the next working day."""
        self.has_come[key] = has_come
        self.expected.pop(key, None)
        if self._had_come[key] and not has_come:
            clock = self.plan.clock
            tomorrow = clock.step_from(clock.begins(self.now).date(), through_the_day=True) if clock else 0
            self.expected[key] = clock.begins(tomorrow).date() if clock else self.now + 1

    def roll(self) -> Roll:
        """Raises `InvalidPlan`."""
        pieces = {at: done for (at, steps), done in self._pieces.items() if self.work[at] == steps}
        early = {
            key: self.now - 1 for key, has_come in self.has_come.items() if has_come > self._had_come[key]
        }
        if not (times := {**early, **self.expected}):
            return Roll(self.past.as_reported(self.work), pieces)
        plan = change_supplies(self.plan, {key: {"time": time} for key, time in times.items()})
        for material, supply in self.expected:
            if plan.problem.materials[material].supplies[supply].time < self.now:
                name = plan.problem.materials[material].id
                raise InvalidPlan([f"the {name} that has not come cannot be expected in the past"])
        data = self.past.data
        for material in {material for material, _ in times}:
            data = data.with_material(material, plan.problem.materials[material])
        return Roll(Past(plan, self.now, self.past.planned.under(data)).as_reported(self.work), pieces)

    def rolled(self) -> Told:
        """Raises `InvalidPlan`."""
        rolled, notices = self.roll().carried_out()
        if late := [self.plan.schedule[at].job for at in self.still_listed if self.work[at] is None]:
            notices.append(f"Still open in the tables, and so not taken as finished: {listed(late)}.")
        if conflicts := judge(ProblemData(rolled.problem), rolled.schedule).conflicts:
            notices.append(f"That leaves {counted(len(conflicts), 'problem')} to repair.")
        return Told(rolled, notices)

    @property
    def _step(self) -> int:
        return self.plan.clock.step if self.plan.clock else 1

    def _work_at(self, position: int) -> tuple[Work, str]:
        planned = self.past.planned
        return self.plan.expansion.origins[planned.job[position]].work, planned.machine_name(position)

    def _following(self, names: list[str]) -> set[str]:
        """All that comes after these jobs."""
        data = self.past.data
        found: set[int] = set()
        new = {data.job_index[name] for name in names}
        while new := set(data.links.successor[data.links.out_of(ints(new))[1]].tolist()) - found:
            found |= new
        return {data.problem.jobs[job].id for job in found}

    def _still_listed(self) -> Iterator[int]:
        """The runs that should have ended before the tables were written, and that those list as open."""
        settings = self.plan.import_settings
        clock = self.plan.clock
        if not (clock and settings.said and settings.exported and settings.exported > clock.origin):
            return
        said = settings.said
        listed_orders = {order.id for order in said.orders if order.routing is not None}
        listed_jobs = {task.id for task in said.jobs}
        planned = self.past.planned
        for position in np.flatnonzero(
            planned.end < min(self.now, clock.steps_by(settings.exported))
        ).tolist():
            work = self.plan.expansion.origins[planned.job[position]].work
            if work.order.id in listed_orders if work.order else work.task.id in listed_jobs:
                yield position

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
                if not self.plan.shop.materials[material].supplies[at].is_on_hand
            }
        return {key: due[key][1] for key in sorted(due, key=lambda key: -due[key][0])}
