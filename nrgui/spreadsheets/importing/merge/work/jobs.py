"""Merges the order book's plain jobs."""

import re
from collections.abc import Mapping
from typing import Any

from nrgui.core.shop import REST, Shop, Task
from nrgui.core.shop.changing import changed
from nrgui.spreadsheets.importing.merge.amounts import count_of
from nrgui.spreadsheets.importing.merge.work.crews import CrewMerge
from nrgui.spreadsheets.importing.merge.work.links import Links
from nrgui.spreadsheets.importing.merge.work.order import Operation, Order
from nrgui.spreadsheets.importing.merge.work.order_book import ORDER_IS_OUT, OrderBook
from nrgui.spreadsheets.importing.merge.work.progress import Told, has_started, in_pieces, tells_progress
from nrgui.spreadsheets.importing.merge.work.shared_fields import (
    USUAL,
    dated_fields,
    hold_field,
    release_field,
)
from nrgui.spreadsheets.importing.read.records import Record, with_info
from nrgui.spreadsheets.importing.report import Report
from nrgui.spreadsheets.progress import tracked
from solvers import InvalidPlan
from solvers.support.wording import shown, slip_for

Times = Mapping[Operation, Mapping[str, Any]]
_MOST_SUGGESTIONS = 20


class JobMerge:
    """A column that the tables lack leaves that field of a known job as it is."""

    def __init__(
        self, book: OrderBook, times: Times, links: Links, crews: CrewMerge, base: Shop, report: Report
    ) -> None:
        self.book = book
        sized = {
            name
            for order in book.orders.values()
            if order.is_sized
            for name in book.known.get(order.name, ())
        }
        self.jobs = {job.id: job for job in base.jobs if job.id not in book.gone and job.id not in sized}
        self.told: dict[str, Told] = {}
        self._base = base
        self._times = times
        self._crews = crews
        self._report = report
        listed = {each.name for each in book.operations}
        if book.is_complete:
            self.jobs = {
                name: job for name, job in self.jobs.items() if name in listed or _is_rest_of(job, listed)
            }
        self._over = {
            job.id for job in base.jobs if job.id not in self.jobs or job.progress.is_finished
        } - sized
        for order in tracked(
            [each for each in book.orders.values() if not each.is_sized], "Merging the jobs"
        ):
            self._merge_order(order, links.of(order))

    def knows(self, record: Record, others: Mapping[str, object] | None = None) -> bool:
        """The record is left out if its job is, and gets a fault if that is neither here nor in `others`."""
        if not record.has("job") or (name := record["job"]) in self.jobs or name in (others or ()):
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
            hint = (
                f"; has {shown(with_zeros)} lost its zeros?" if with_zeros else slip_for(name, names - {name})
            )
        record.fault("job", f"there is no job {shown(name)}{hint}")
        return False

    def _merge_order(self, order: Order, links: Mapping[Operation, Mapping[str, Any]]) -> None:
        followed = {name for after in links.values() for name in after}
        route = [row for each in reversed(order.operations) for row in each.rows]
        for operation in order.operations:
            is_last = operation.name not in followed if order.is_route else operation is order.operations[-1]
            is_first = operation.stage == order.operations[0].stage
            fields = {
                **self._times[operation],
                **release_field([*operation.rows, *(order.heads if is_first else ())]),
            }
            # An order is due at its last operation.
            dated = dated_fields([*order.heads, *operation.rows, *route])
            fields |= dated if is_last else {name: USUAL[name] for name in dated if operation.rows}
            if operation in links:
                fields["after"] = links[operation]
            if order.is_route:
                fields["order"] = order.name
            self._merge(operation, fields, is_last)

    def _merge(self, operation: Operation, fields: dict[str, Any], is_last: bool) -> None:
        name = operation.name
        job = self.jobs.setdefault(name, Task(name, 1))
        if "after" in fields:  # the wait after a finished job may still be running
            fields["after"] = {each: wait for each, wait in job.after.items() if each in self._over} | fields[
                "after"
            ]
        if counted_rows := operation.sources("count"):
            fields["count"] = count_of(counted_rows[0]) or 1
        told = self.told[name] = _told(operation, fields.get("count", job.count), is_last)
        if job.progress == REST and not (operation.sources("running") or told.is_counted):
            self._report.readings.add(f"{name} is running, and keeps what is left of its duration and uses.")
            lengths = {
                "duration",
                "count",
                "durations",
                "after",
                *(["machines"] if "durations" in fields else []),
            }
            fields = {field: value for field, value in fields.items() if field not in lengths}
            del self.told[name]
        if operation.sources("family"):
            fields["family"] = operation["family"] or ""
        if (needs := self._crews.needs_of(operation)) is not None:
            fields["crews"] = needs
        fields |= hold_field([*operation.rows, *operation.order.heads], job.hold, job.info)
        fields["info"] = job.info
        for row in (*operation.order.heads, *operation.rows[:1]):
            fields["info"] = with_info(fields["info"], row.info)
        if job.durations and "durations" not in fields:
            fields = self._for_speeds(job, fields)
        try:
            self.jobs[name] = changed(self._base.clock, job, **fields)
        except InvalidPlan as refusal:
            operation.record.fault("duration", refusal.errors[0])

    def _for_speeds(self, job: Task, fields: dict[str, Any]) -> dict[str, Any]:
        """Its durations by machine stay if the row only repeats their machines and the longest."""
        known = {"duration": job.longest_duration, "machines": job.allowed_machines}
        if all(fields.get(name, value) == value for name, value in known.items()):
            return {name: value for name, value in fields.items() if name not in known}
        self._report.readings.add(f"{job.id} now takes as long on each of its machines.")
        return known | fields | {"durations": {}}


def _told(operation: Operation, count: int, is_last: bool) -> Told:
    """A plain job has no pieces, so what is done is a share. Of one with a count, that is not used."""
    own = operation.rows[:1]
    is_open = bool(own) or is_last
    if count != 1:
        return Told(is_open=is_open, has_started=operation["running"] is True or None)
    is_counted = any(map(tells_progress, (*own, *(operation.order.heads if is_last else ()))))
    started = operation["running"] is True if operation.sources("running") else has_started(own)
    return Told(in_pieces(operation.share_done, None), False, is_open, is_counted, started)


def _is_rest_of(job: Task, listed: set[str]) -> bool:
    """Formats 1 and 2 hold a running unit as a job of its own. It stays for as long as its job is listed."""
    return job.progress == REST and re.sub(r" \(running\)( \d+)?$", "", job.id) in listed
