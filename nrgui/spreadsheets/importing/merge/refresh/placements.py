"""Keeps the plan's placements, pins and scenarios through an import, and adds those that the tables give."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

from nrgui.core.document.plan import Plan, Scenario
from nrgui.core.expansion.notices import moved_notice
from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.merge.amounts import count_of
from nrgui.spreadsheets.importing.merge.plant.machines import Machines
from nrgui.spreadsheets.importing.merge.work.jobs import JobMerge
from nrgui.spreadsheets.importing.merge.work.order_book import OrderBook
from nrgui.spreadsheets.importing.merge.work.shared_fields import planned_starts
from nrgui.spreadsheets.importing.read.records import Record, Records
from nrgui.spreadsheets.importing.report import Report
from solvers import Entry
from solvers.support.wording import listed


class Placements:
    def __init__(
        self, records: Records, book: OrderBook, jobs: JobMerge, machines: Machines, report: Report
    ) -> None:
        self._records = records
        self._book = book
        self._knows = jobs.knows
        self._machines = machines
        self._report = report
        self._moved: list[Entry] = []
        for record in (each for kind in (words.SCHEDULE, words.SCENARIOS) for each in records[kind]):
            if record.has("job", "machine", "start"):  # so that the plan gets its machine
                machines.named(record, "machine", record["machine"], is_silent=True)

    def merged(self, plan: Plan) -> Plan:
        """A table of the schedule speaks for the jobs in it. A job's planned start counts only if it
        has no place."""
        self._clock = plan.clock
        self._jobs = jobs = {job.id: job for job in plan.problem.jobs}
        given = self._entries(self._records[words.SCHEDULE])
        scenarios = self._scenarios()
        machines = plan.problem.machines
        if homeless := sorted({e.job for e in plan.schedule if e.job in jobs and e.machine not in machines}):
            self._report.readings.add(f"Unplanned, as their machine is gone: {listed(homeless)}.")
        plan = plan.with_schedules(lambda entries: (each for each in entries if each.machine in machines))
        placed = {entry.job for entry in given}
        schedule = [*(entry for entry in plan.schedule if entry.job not in placed), *given]
        placed.update(entry.job for entry in schedule)
        for name, record in (
            each for order in self._book.orders.values() for each in planned_starts(order).items()
        ):
            if name not in placed and (job := jobs.get(name)):
                schedule.append(self._entry(record, name, (job.allowed_machines or machines)[0], job.count))
        for notice in moved_notice(plan.clock, self._moved) if plan.clock else ():
            self._report.notes.add(notice)
        named = {each.name: each for each in (*plan.scenarios, *scenarios)}
        return replace(plan, schedule=tuple(schedule), scenarios=tuple(named.values()))

    def _scenarios(self) -> list[Scenario]:
        rows: dict[str, list[Record]] = defaultdict(list)
        for record in self._records[words.SCENARIOS]:
            if record.has("scenario"):
                rows[record["scenario"]].append(record)
        return [Scenario(name, tuple(self._entries(records))) for name, records in rows.items()]

    def _entries(self, records: Sequence[Record]) -> list[Entry]:
        entries = []
        placed = Counter[str]()
        for record in sorted(records, key=lambda row: row["entry"].value if row.has("entry") else 0):
            if self._is_open(record) and record.has("machine", "start") and (count := count_of(record)):
                job = self._jobs[record["job"]]
                machine = self._machines.named(record, "machine", record["machine"])
                entries.append(
                    self._entry(record, job.id, machine, count if "count" in record.values else job.count)
                )
                placed[job.id] += entries[-1].count
                if placed[job.id] > job.count:
                    record.fault(
                        "job", f"this places more units of {job.id} than the {job.count:,} that it has"
                    )
        return entries

    def _is_open(self, record: Record) -> bool:
        return self._knows(record, self._jobs) and record["job"] in self._jobs

    def _entry(self, record: Record, job: str, machine: str, count: int) -> Entry:
        clock = self._clock
        start = record["start"]
        entry = Entry(
            job,
            machine,
            clock.step_from(start) if clock else start,
            count,
            record["pinned"] is True,
        )
        if clock and not clock.is_start_of(entry.start, start):
            self._moved.append(entry)
        return entry
