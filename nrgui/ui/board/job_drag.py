"""Jobs on their way across the board: where they snap, and the edit that dropping them makes. No Qt."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from nrgui.core.document import schedule_edits
from nrgui.core.document.document import Document
from nrgui.core.document.pushing import pushed_along
from nrgui.core.document.selection import Selection
from solvers import Entry
from solvers.checker.openings import Openings
from solvers.support.arrays import Ints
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
        self.group, self.lead = group, lead
        self.changes: dict[int, Entry] = {}
        self.openings = Openings(document.verdict, group, lead)
        self._document, self._data = document, document.verdict.data
        self._job = self._data.job_index[group[lead].job]
        self.length = int(self._data.duration[self._job]) * group[lead].count
        self._grip = grip
        self._magnets: dict[int, Ints] = {}

    @classmethod
    def of_selection(cls, document: Document, lead: int, step: float) -> "JobDrag":
        schedule = document.plan.schedule
        group = {position: schedule[position] for position in {lead, *document.selection.entries}}
        return cls(document, group, lead, step - schedule[lead].start)

    @classmethod
    def of_unplanned(cls, document: Document, jobs: Iterable[int]) -> "JobDrag":
        """The missing units of these jobs, back to back."""
        problem, missing = document.plan.problem, document.verdict.placement.missing
        first, group, start = len(document.plan.schedule), {}, 0
        for position, index in enumerate(jobs, first):
            job = problem.jobs[index]
            group[position] = Entry(job.id, problem.machines[0], start, int(missing[index]))
            start += job.duration * group[position].count
        drag = cls(document, group, first, 0)
        drag._grip = min(drag.length, int(drag._data.duration[drag._job])) / 2
        return drag

    @property
    def is_new(self) -> bool:
        return self.lead >= len(self._document.plan.schedule)

    def move_to(self, pointer: Pointer | None) -> None:
        """With no pointer, as off the board, the entries show where they came from."""
        document, changes = self._document, {}
        if pointer is not None:
            lead = self.group[self.lead]
            lanes = pointer.machine - self._data.machine_index[lead.machine]
            changes = schedule_edits.shifted(
                document.verdict, self.group, self._start(pointer) - lead.start, lanes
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

    def _start(self, pointer: Pointer) -> int:
        """The nearest magnet or else the nearest step, among those that keep the bar under the pointer."""
        wanted, slip = pointer.step - self._grip, _SLIP / pointer.pixels_a_step
        least, most = math.ceil(pointer.step - self.length - slip), math.floor(pointer.step + slip)
        if pointer.snaps:
            magnets = self._magnets_on(pointer.machine)
            magnets = magnets[(magnets >= least) & (magnets <= most)]
            distance = np.abs(magnets - wanted)
            if len(magnets) and distance.min() * pointer.pixels_a_step <= _MAGNET:
                return int(magnets[distance.argmin()])
        return min(max(round(wanted), least), most)

    def _magnets_on(self, machine: int) -> Ints:
        """Starts at which the lead bar touches a neighbour, a delivery, or one of its own dates."""
        if machine not in self._magnets:
            data, placement, job = self._data, self._document.verdict.placement, self._job
            others = np.setdiff1d(placement.on_machine(machine), list(self.group))
            stops, deliveries = (
                data.downtime[machine],
                [data.stores[m].arrival for m in data.materials_of(job)],
            )
            starts = [placement.end[others], stops[:, 1], *deliveries, data.release[[job]]]
            ends = np.concatenate(
                (placement.start[others], stops[:, 0], data.due[[job]][data.has_due[[job]]])
            )
            self._magnets[machine] = np.concatenate((*starts, ends - self.length))
        return self._magnets[machine]
