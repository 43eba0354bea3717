"""What menus and keys do to the selection on the board. No Qt."""

import numpy as np

from nrgui.core.document import job_edits, material_edits, schedule_edits
from nrgui.core.document.document import Document
from nrgui.core.document.pushing import pushed_along
from nrgui.core.document.selection import Selection, SupplyKey
from nrgui.core.finding import shown_jobs
from nrgui.core.orders import orders_of, route_of, with_predecessors
from nrgui.core.shop import Delivery
from solvers import Entry, Verdict
from solvers.checker.why import earlier_opening
from solvers.support.wording import counted, listed


class BoardCommands:
    def __init__(self, document: Document) -> None:
        self._document = document

    @property
    def selected(self) -> dict[int, Entry]:
        return {
            position: self._document.plan.schedule[position] for position in self._document.selection.entries
        }

    @property
    def all_pinned(self) -> bool:
        return bool(selected := self.selected) and all(entry.pinned for entry in selected.values())

    @property
    def can_split(self) -> bool:
        return [entry.count > 1 for entry in self.selected.values()] == [True]

    def select_all(self) -> None:
        plan = self._document.plan
        self._document.select(Selection.of_entries(plan, range(len(plan.schedule))))

    def select_orders(self) -> None:
        """All the operations of the selected jobs' orders."""
        document = self._document
        route = route_of(document.verdict.data, document.selection.jobs).tolist()
        document.select(
            Selection.of_jobs(document.plan, (document.plan.problem.jobs[job].id for job in route))
        )

    @property
    def links(self) -> list[tuple[str, str]]:
        """Those between the selected jobs, or all those of a single one."""
        data = self._document.verdict.data
        chosen = [data.job_index[name] for name in self._document.selection.jobs]
        ends = np.isin(data.links.predecessor, chosen), np.isin(data.links.successor, chosen)
        rows = np.flatnonzero(ends[0] | ends[1] if len(chosen) == 1 else ends[0] & ends[1])
        jobs = data.problem.jobs
        pairs = np.column_stack((data.links.predecessor[rows], data.links.successor[rows])).tolist()
        return [(jobs[predecessor].id, jobs[successor].id) for predecessor, successor in pairs]

    def link(self) -> None:
        """The selected bars, in the order of their starts."""
        entries = sorted(self.selected.values(), key=lambda entry: entry.start)
        names = list(dict.fromkeys(entry.job for entry in entries))
        self._document.attempt(self._label("Link"), job_edits.link(self._document.plan, names))

    def unlink(self) -> None:
        self._document.attempt("Remove links", job_edits.unlink(self._document.plan, self.links))

    def toggle_link(self, predecessor: int, successor: int) -> None:
        """Between the jobs of two entries."""
        document = self._document
        before, after = (document.plan.schedule[position].job for position in (predecessor, successor))
        if before == after:
            return
        if before in document.plan.problem.jobs[document.verdict.data.job_index[after]].after:
            document.attempt("Remove link", job_edits.unlink(document.plan, [(before, after)]))
        else:
            document.attempt("Link jobs", job_edits.link(document.plan, [before, after]))

    def toggle_pin(self) -> None:
        pinned = not self.all_pinned
        plan = schedule_edits.pin(self._document.plan, self.selected, pinned)
        self._document.attempt(self._label("Pin" if pinned else "Unpin"), plan)

    def split(self, near: float | None = None) -> None:
        """At the boundary between two units that is nearest to a step, or else in half."""
        ((position, run),) = self.selected.items()
        units = run.count // 2
        if near is not None:
            starts = self._document.verdict.placement.start_of(np.array(position), np.arange(1, run.count))
            units = 1 + int(np.abs(starts - near).argmin())
        plan = schedule_edits.split(self._document.plan, position, units)
        self._document.attempt(
            self._label("Split"), plan, Selection.of_entries(plan, [len(plan.schedule) - 1])
        )

    def nudge(self, steps: int, lanes: int, pushes: bool) -> None:
        """A series of nudges is one undo step."""
        if not self.may_move():
            return
        document = self._document
        changes = schedule_edits.shifted(document.verdict, self.selected, steps, lanes)
        if pushes:
            changes |= pushed_along(document.plan, document.verdict, changes)
        plan = schedule_edits.put(document.plan, changes)
        document.attempt(self._label("Move"), plan, gesture=("nudge", document.selection.entries))

    def may_move(self) -> bool:
        """A pin is a promise, so a slip of the hand must not break it."""
        if pinned := sorted({entry.job for entry in self.selected.values() if entry.pinned}):
            self._document.tell(f"Pinned, and so not moved: {listed(pinned)}. P unpins what is selected.")
        return not pinned

    def unplan(self) -> None:
        if self.may_move():
            self._document.attempt(
                self._label("Unplan"), schedule_edits.unplan(self._document.plan, self.selected)
            )

    @property
    def any_held(self) -> bool:
        return not self._document.verdict.data.held.isdisjoint(self._document.selection.jobs)

    def toggle_hold(self) -> None:
        """Of the selected jobs' whole orders. What is running goes on."""
        document = self._document
        data = document.verdict.data
        orders = orders_of(data)
        chosen = sorted({int(orders.of_job[data.job_index[name]]) for name in document.selection.jobs})
        holds = not self.any_held
        jobs = (job for order in chosen for job in orders.jobs[order])
        changes = {
            job: {"hold": holds} for job in jobs if data.problem.jobs[job].id not in document.plan.running
        }
        document.attempt(
            "Put on hold" if holds else "Lift the hold", job_edits.change_jobs(document.plan, changes)
        )
        names = listed([orders.names[order] for order in chosen])
        document.mention(
            f"On hold, and off the board: {names}." if holds else f"To be planned again: {names}."
        )

    def select_next(self, along: int, across: int, near: float, adds: bool) -> int | None:
        """The bar before or after the selected one, or the nearest in the next lane that has any. With none
        selected, the first lane's nearest to `near`."""
        document = self._document
        placement = document.verdict.placement
        passing = shown_jobs(document.verdict, document.view)
        entries = np.arange(len(placement)) if passing is None else np.flatnonzero(passing[placement.job])
        machine, start = -1, near
        if chosen := document.selection.entries:
            last = (max if along + across > 0 else min)(
                chosen, key=lambda at: (placement.machine[at] * abs(across), placement.start[at])
            )
            machine, start = placement.machine[last], placement.start[last]
        lanes = (placement.machine[entries] - machine) * (across if chosen and across else 1)
        steps = placement.start[entries] - start
        is_ahead = (lanes == 0) & (steps * along > 0) if chosen and along else lanes > 0
        if not is_ahead.any():
            return None
        entry = int(entries[is_ahead][np.lexsort((np.abs(steps[is_ahead]), lanes[is_ahead]))[0]])
        document.select(Selection.of_entries(document.plan, {entry, *(chosen if adds else ())}))
        return entry

    def remove(self) -> None:
        """Take the selected deliveries out of the plan, or the selected jobs off the board."""
        document = self._document
        if supplies := document.selection.supplies:
            document.attempt("Remove delivery", material_edits.delete_supplies(document.plan, supplies))
        elif document.selection.entries:
            self.unplan()

    def place(self, job: int) -> None:
        """Plan a job's missing units, and before them those of the jobs that it comes after."""
        document = self._document
        verdict = document.verdict
        new: dict[int, Entry] = {}
        for each in with_predecessors(verdict.data, job):
            if verdict.placement.missing[each]:
                position = len(verdict.placement)
                new[position] = earlier_opening(verdict, each, None) or _after_all_else(verdict, each)
                verdict = verdict.with_entries({position: new[position]})
        plan = schedule_edits.put(document.plan, new)
        document.attempt(f"Plan {plan.problem.jobs[job].id}", plan, Selection.of_entries(plan, new))

    def add_delivery(self, material: int, time: int) -> None:
        """Like the material's other deliveries in size and shelf life."""
        row = self._document.plan.problem.materials[material]
        item = self._document.plan.shop.materials[material]
        shelf_life = next((s.expires - s.time for s in reversed(row.supplies) if s.expires is not None), None)
        supply = Delivery(
            time, material_edits.usual_quantity(item), None if shelf_life is None else time + shelf_life
        )
        plan = material_edits.add_supplies(self._document.plan, [(material, supply)])
        self._document.attempt(
            "Add delivery", plan, Selection.of_supplies(plan, [(material, len(row.supplies))])
        )

    def set_expiry(self, key: SupplyKey, expires: int | None) -> None:
        self._document.attempt(
            "Change expiry", material_edits.change_supply(self._document.plan, key, expires=expires)
        )

    def _label(self, verb: str) -> str:
        entries = list(self.selected.values())
        return f"{verb} {entries[0].job if len(entries) == 1 else counted(len(entries), 'job')}"


def _after_all_else(verdict: Verdict, job: int) -> Entry:
    """For a job with no start that causes no problem."""
    problem = verdict.data.problem
    row = problem.jobs[job]
    start = max(row.release, int(verdict.placement.end.max(initial=0)))
    return Entry(
        row.id, (row.allowed_machines or problem.machines)[0], start, int(verdict.placement.missing[job])
    )
