"""Jobs on their way across the board: where they snap, and the edit that dropping them makes. No Qt."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from nrgui.core.document import schedule_edits
from nrgui.core.document.document import Document
from nrgui.core.document.pushing import pushed_along
from nrgui.core.document.selection import Selection
from solvers import Entry
from solvers.checker.openings import Openings
from solvers.checker.placement import Placement
from solvers.model import timing
from solvers.model.time_off import Steps
from solvers.support.arrays import Ints, Spans
from solvers.support.wording import counted

_MAGNET = 8  # pixels within which a bar snaps to a neighbour or a delivery
_SLIP = 1  # pixels by which the pointer may be off the bar


@dataclass(frozen=True)
class Pointer:
    step: float
    machine: int
    pixels_a_step: float
    pushes: bool = False
    snaps: bool = True


class JobDrag:
    """`group` maps positions in the schedule to entries, and the pointer holds `lead` by `grip` steps."""

    def __init__(self, document: Document, group: dict[int, Entry], lead: int, grip: float) -> None:
        self.group = group
        self.lead = lead
        self.changes: dict[int, Entry] = {}
        self.openings = Openings(document.verdict, group, lead)
        self._document = document
        self._data = document.verdict.data
        self._job = self._data.job_index[group[lead].job]
        self._grip = grip
        self._magnets: dict[int, Ints] = {}

    @classmethod
    def of_selection(cls, document: Document, lead: int, step: float) -> "JobDrag":
        schedule = document.plan.schedule
        group = {position: schedule[position] for position in {lead, *document.selection.entries}}
        return cls(document, group, lead, step - schedule[lead].start)

    @classmethod
    def of_unplanned(cls, document: Document, jobs: Sequence[int]) -> "JobDrag":
        """The missing units of these jobs, one after the other: on one machine, if they all may use one."""
        problem = document.plan.problem
        missing = document.verdict.placement.missing
        first = len(document.plan.schedule)
        suit_all = document.verdict.data.may_run[list(jobs)].all(axis=0)
        shared = [problem.machines[machine] for machine in np.flatnonzero(suit_all).tolist()]
        group: dict[int, Entry] = {}
        start = 0
        for position, index in enumerate(jobs, first):
            job = problem.jobs[index]
            fastest = sorted(job.durations, key=job.durations.__getitem__)
            machine = (shared or fastest or job.machines or problem.machines)[0]
            start += max(job.after.values(), default=0) if group else 0
            group[position] = Entry(job.id, machine, start, int(missing[index]))
            start += job.durations.get(machine, job.longest_duration) * group[position].count
        return cls(document, group, first, problem.jobs[jobs[0]].shortest_duration / 2)

    def room_on(self, machine: int) -> tuple[Spans, Spans]:
        """The lead bar's open starts, and the steps that it may cover from them."""
        starts = self.openings.on(machine)
        return starts, np.column_stack((starts[:, 0], self._end(machine, starts[:, 1] - 1)))

    @property
    def is_new(self) -> bool:
        return self.lead >= len(self._document.plan.schedule)

    def move_to(self, pointer: Pointer | None) -> None:
        """With no pointer, as off the board, the entries show where they came from."""
        document = self._document
        changes = {}
        if pointer is not None:
            lead = self.group[self.lead]
            machine = self._machine(pointer)
            lanes = machine - self._data.machine_index[lead.machine]
            changes = schedule_edits.shifted(
                document.verdict, self.group, self._start(pointer, machine) - lead.start, lanes
            )
            if pointer.pushes:
                changes |= pushed_along(document.plan, document.verdict, changes)
        if changes != self.changes:
            self.changes = changes
            document.preview(document.verdict.with_entries(changes) if changes else None)

    def drop(self) -> None:
        if self.changes:
            plan = schedule_edits.put(self._document.plan, self.changes)
            what = self.group[self.lead].job if len(self.group) == 1 else counted(len(self.group), "job")
            label = f"{'Plan' if self.is_new else 'Move'} {what}"
            self._document.attempt(label, plan, Selection.of_entries(plan, self.group))

    def _end(self, machine: int, start: Steps) -> Steps:
        return timing.end_of(self._data, self._job, machine, start, self.group[self.lead].count)

    def _machine(self, pointer: Pointer) -> int:
        """An order keeps its machines, unless all its operations may run on the others."""
        home = self._data.machine_index[self.group[self.lead].machine]
        if len(self.group) == 1 or not len(self._data.links):
            return pointer.machine
        placed = Placement.of(self._data, list(self.group.values()))
        lanes = placed.machine + pointer.machine - home
        exist = lanes.min() >= 0 and lanes.max() < len(self._data.machine_index)
        return pointer.machine if exist and self._data.may_run[placed.job, lanes].all() else home

    def _start(self, pointer: Pointer, machine: int) -> int:
        """The nearest magnet or else the nearest step, among those that keep the bar under the pointer."""
        data = self._data
        wanted = pointer.step - self._grip
        slip = _SLIP / pointer.pixels_a_step
        work = data.durations[self._job, machine] * self.group[self.lead].count
        least = int(timing.first_start_past(data, machine, work, math.ceil(pointer.step - slip) - 1))
        most = math.floor(pointer.step + slip)
        start = min(max(round(wanted), least), most)
        if not pointer.snaps:
            return start
        magnets = self._magnets_on(machine)
        magnets = magnets[(magnets >= least) & (magnets <= most)]
        distance = np.abs(magnets - wanted)
        if len(magnets) and distance.min() * pointer.pixels_a_step <= _MAGNET:
            start = int(magnets[distance.argmin()])
        return int(timing.after_work(data, machine, start, 1)) - 1  # out of a break

    def _magnets_on(self, machine: int) -> Ints:
        """Starts at which the lead bar touches a neighbour, a delivery, its own dates or any limit."""
        if machine not in self._magnets:
            data = self._data
            job = self._job
            placement = self._document.verdict.placement
            others = np.setdiff1d(placement.on_machine(machine), list(self.group))
            stops = data.downtime[machine]
            deliveries = [data.stores[material].arrival for material in data.materials_of(job)]
            limits = (self.openings.on(machine) - np.array([0, 1])).ravel()
            starts = [placement.end[others], stops[:, 1], *deliveries, data.release[[job]], limits]
            ends = np.concatenate(
                (placement.start[others], stops[:, 0], data.due[[job]][data.has_due[[job]]])
            )
            work = data.durations[job, machine] * self.group[self.lead].count
            self._magnets[machine] = np.concatenate(
                (*starts, timing.first_start_past(data, machine, work, ends) - 1)
            )
        return self._magnets[machine]
