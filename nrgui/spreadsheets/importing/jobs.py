"""Merges the order book into the plan's jobs."""

import re
from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any

from nrgui.core.clock.given import as_given, changed
from nrgui.core.document.plan import Plan
from nrgui.spreadsheets.importing.amounts import count_of
from nrgui.spreadsheets.importing.choices import Choices
from nrgui.spreadsheets.importing.columns import UNREAD
from nrgui.spreadsheets.importing.links import Links
from nrgui.spreadsheets.importing.order import Operation, Order
from nrgui.spreadsheets.importing.order_book import ORDER_IS_OUT, OrderBook
from nrgui.spreadsheets.importing.records import Record, with_info
from nrgui.spreadsheets.importing.remainders import tells_progress
from nrgui.spreadsheets.importing.report import Report
from nrgui.spreadsheets.importing.statuses import Verdict, verdict_on
from nrgui.spreadsheets.importing.vocabulary import JOBS
from nrgui.spreadsheets.progress import tracked
from solvers import InvalidPlan, Job
from solvers.support.wording import counted, listed, shown, slip_for

Times = Mapping[Operation, Mapping[str, Any]]

_MOST_SUGGESTIONS = 20
_USUAL = {"due": None, "weight": 1}


class JobMerge:
    """A column that the tables lack leaves that field of a known job as it is."""

    def __init__(
        self, book: OrderBook, times: Times, links: Links, base: Plan, choices: Choices, report: Report
    ) -> None:
        self.book = book
        self.running = set(base.running)
        self.jobs = {job.id: job for job in base.problem.jobs if job.id not in book.gone}
        self.starts: dict[str, Record] = {}  # the row that gives a job's planned start
        self._base = base
        self._times = times
        self._report = report
        self._held: list[str] = []
        for order in tracked(book.orders.values(), "Merging the orders"):
            self._merge_order(order, links.of(order))
        listed_jobs = {each.name for each in book.operations}
        if choices.removes_missing and any(each.is_timed for each in book.operations):
            self.jobs = {
                name: job
                for name, job in self.jobs.items()
                if name in listed_jobs or self._is_rest_of(name, listed_jobs)
            }
        self.running &= self.jobs.keys()
        if self._held:
            report.readings.add(f"{counted(len(self._held), 'job')} on hold: {listed(self._held)}.")

    def knows(self, record: Record) -> bool:
        """The record is left out if its job is, and gets a fault if that is unknown."""
        if not record.has("job") or (name := record["job"]) in self.jobs:
            return record.has("job")
        if name in self.book.gone:
            record.leave_out(ORDER_IS_OUT)
            return False
        hint = ""
        if len(self._report.faults) < _MOST_SUGGESTIONS:
            names = {*self.jobs, *self.book.orders}
            with_zeros = next(
                (job for job in names if job.lstrip("0") == name.lstrip("0") and job != name), None
            )
            hint = f"; has {shown(with_zeros)} lost its zeros?" if with_zeros else slip_for(name, self.jobs)
        record.fault("job", f"there is no job {shown(name)}{hint}")
        return False

    def _is_rest_of(self, name: str, listed_jobs: set[str]) -> bool:
        """A running unit that was split off its job stays for as long as that job is listed."""
        return name in self.running and re.sub(r" \(running\)( \d+)?$", "", name) in listed_jobs

    def _merge_order(self, order: Order, links: Mapping[Operation, Mapping[str, Any]]) -> None:
        followed = {name for after in links.values() for name in after}
        rows = [row for each in reversed(order.operations) for row in each.rows]
        told = {name for name in _USUAL if any(_tells(row, name) for row in (*order.heads, *rows))}
        for operation in order.operations:
            is_last = operation.name not in followed if order.is_route else operation is order.operations[-1]
            is_first = operation.stage == order.operations[0].stage
            fields = {**self._times[operation], **_release(operation, is_first)}
            fields |= _due_and_weight(operation, rows, told, is_last)
            if operation in links:
                fields["after"] = links[operation]
            if order.is_route:
                fields["order"] = order.name
            self._merge(operation, fields)
        if not any(each.rows for each in order.operations) and any(map(tells_progress, order.heads)):
            self._report.warnings.add(
                f"{order.heads[0].table.grid.name} tells how far orders are, but not how long they take. "
                "Those that are partly done keep their durations."
            )

    def _merge(self, operation: Operation, fields: dict[str, Any]) -> None:
        name = operation.name
        job = self.jobs.setdefault(name, Job(name, 1))
        if counted_rows := operation.sources("count"):
            fields["count"] = count_of(counted_rows[0]) or 1
        if operation.sources("running"):
            (self.running.add if operation["running"] is True else self.running.discard)(name)
        elif name in self._base.running:
            self._report.readings.add(f"{name} is running, and keeps what is left of its duration and uses.")
            lengths = {"duration", "count", "durations", "after"} | (
                {"machines"} if "durations" in fields else set()
            )
            fields = {field: value for field, value in fields.items() if field not in lengths}
        if operation.sources("family"):
            fields["family"] = operation["family"] or ""
        fields |= self._hold(operation, job)
        fields["info"] = job.info
        for row in (*operation.order.heads, *operation.rows[:1]):
            fields["info"] = with_info(fields["info"], row.info)
        if job.durations and "durations" not in fields:
            fields = self._for_speeds(job, fields)
        try:
            self.jobs[name] = changed(self._base.clock, job, **fields)
        except InvalidPlan as refusal:
            operation.record.fault("duration", refusal.errors[0])
        self._note_start(operation)

    def _hold(self, operation: Operation, job: Job) -> dict[str, bool]:
        """A status lifts only a hold that a status has set."""
        statuses = [
            (row, at, text) for row in operation.sources("status") for at, text in row.each("status").items()
        ]
        is_held = operation["hold"] is True or any(
            verdict_on(text, JOBS) == Verdict.HELD and not row.table.ruling(at, text)
            for row, at, text in statuses
        )
        if is_held:
            self._held.append(job.id)
        was_held_by_status = (
            job.hold
            and statuses
            and any(verdict_on(text, JOBS) == Verdict.HELD for text in job.info.values())
        )
        return {"hold": is_held} if is_held or was_held_by_status or operation.sources("hold") else {}

    def _note_start(self, operation: Operation) -> None:
        """A bare day says too little about the operations of a route."""
        rows = operation.sources("start") if len(operation.order.operations) == 1 else operation.rows
        for row in (row for row in rows if row.has("start")):
            if not operation.order.is_route or isinstance(row["start"], datetime | int):
                self.starts.setdefault(operation.name, row)

    def _for_speeds(self, job: Job, fields: dict[str, Any]) -> dict[str, Any]:
        """Its durations by machine stay if the row only repeats their machines and the longest."""
        known = {
            "duration": max(as_given(self._base.clock, job)["durations"].values()),
            "machines": job.allowed_machines,
        }
        if all(fields.get(name, value) == value for name, value in known.items()):
            return {name: value for name, value in fields.items() if name not in known}
        self._report.readings.add(f"{job.id} now takes as long on each of its machines.")
        return known | fields | {"durations": {}}


def _release(operation: Operation, is_first: bool) -> dict[str, Any]:
    """An order is released at its first operation."""
    own = [row for row in operation.rows if "release" in row.values]
    rows = operation.sources("release") if is_first else own
    if not rows or any(row["release"] is UNREAD for row in rows):
        return {}
    return {"release": next((row["release"] for row in rows if row.has("release")), None)}


def _due_and_weight(
    operation: Operation, route: Sequence[Record], told: set[str], is_last: bool
) -> dict[str, Any]:
    """An order is due at its last operation. `route` has the rows of all of them, from the end."""
    if not is_last:
        return {name: _USUAL[name] for name in told} if operation.rows else {}
    everywhere = (*operation.order.heads, *operation.rows, *route)
    return {name: next((row[name] for row in everywhere if row.has(name)), _USUAL[name]) for name in told}


def _tells(row: Record, name: str) -> bool:
    return name in row.values and row[name] is not UNREAD
