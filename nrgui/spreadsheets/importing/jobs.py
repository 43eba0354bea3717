"""Merges the records of jobs into the plan's jobs."""

import re
from collections.abc import Mapping
from typing import Any

from nrgui.core.clock.given import as_given, changed
from nrgui.core.document.plan import Plan
from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.amounts import count_of, exact
from nrgui.spreadsheets.importing.choices import Choices
from nrgui.spreadsheets.importing.columns import UNREAD
from nrgui.spreadsheets.importing.layout import Table
from nrgui.spreadsheets.importing.machines import Machines
from nrgui.spreadsheets.importing.records import Record, Records
from nrgui.spreadsheets.importing.report import Fault, Report
from nrgui.spreadsheets.spelling.doubt import PRIORITY
from nrgui.spreadsheets.spelling.numbers import Number
from solvers import InvalidPlan, Job
from solvers.model.decimals import plain
from solvers.model.problem import Quantity
from solvers.support.wording import shown, slip_for

_MOST_SUGGESTIONS = 20


class JobMerge:
    """A column that the tables lack leaves that field of a known job as it is."""

    def __init__(
        self,
        records: Records,
        base: Plan,
        choices: Choices,
        machines: Machines,
        report: Report,
    ) -> None:
        self._records = records
        self._base = base
        self._choices = choices
        self._machines = machines
        self._report = report
        self.running = set(base.running)
        self.jobs = {job.id: job for job in base.problem.jobs}
        self._merge_rows()

    def knows(self, record: Record) -> bool:
        """The record gets a fault if its job is unknown."""
        if not record.has("job"):
            return False
        if (name := record["job"]) not in self.jobs:
            hint = ""
            if len(self._report.faults) < _MOST_SUGGESTIONS:
                with_zeros = next((job for job in self.jobs if job.lstrip("0") == name.lstrip("0")), None)
                hint = f"; has {shown(with_zeros)} lost its zeros?" if with_zeros else ""
                hint = hint or slip_for(name, self.jobs)
            if record.table.kind is words.JOBS:
                hint = hint or "; a new one needs a column that is recognised as its duration"
            record.fault("job", f"there is no job {shown(name)}{hint}")
        return name in self.jobs

    def _merge_rows(self) -> None:
        rows = [record for record in self._records[words.JOBS] if record.has("job")]
        full: dict[str, Record] = {}
        weights = self._priorities(rows)
        for record in (each for each in rows if "duration" in each.values):
            if (first := full.setdefault(record["job"], record)) is record:
                self._merge(record, weights)
            elif not self._is_further_material(first, record):
                where = f"row {first.row}" if first.table is record.table else first.table.place(first.row)
                record.fault("job", f"{shown(record['job'])} is repeated; it is also in {where}")
        if self._choices.removes_missing and full:
            self.jobs = {
                name: job for name, job in self.jobs.items() if name in full or self._is_rest_of(name, full)
            }
        self._merge_partial_rows([each for each in rows if "duration" not in each.values], weights)
        self.running &= self.jobs.keys()

    def _merge_partial_rows(self, rows: list[Record], weights: Mapping[Record, Quantity]) -> None:
        if rows and not self.jobs:
            text = (
                'no column is recognised as "Duration"; its heading could be "Duration (h)" or '
                '"Processing time (min)"'
            )
            self._report.faults.append(Fault(text, rows[0].table))
            self.jobs = {record["job"]: Job(record["job"], 1) for record in rows}
        seen: dict[tuple[Table, str], Record] = {}
        for record in filter(self.knows, rows):
            if (first := seen.setdefault((record.table, record["job"]), record)) is record:
                self._merge(record, weights)
            elif not self._is_further_material(first, record):
                record.fault("job", f"{shown(record['job'])} is repeated; it is also in row {first.row}")

    def _is_rest_of(self, name: str, listed: Mapping[str, Record]) -> bool:
        """A running unit that was split off its job stays for as long as that job is listed."""
        return name in self.running and re.sub(r" \(running\)( \d+)?$", "", name) in listed

    @staticmethod
    def _is_further_material(first: Record, record: Record) -> bool:
        """A flat export repeats the order on the row of each of its materials."""
        differing = {name for name, value in record.values.items() if value != first[name]}
        return (
            first.table is record.table and "material" in differing and differing <= {"material", "quantity"}
        )

    def _merge(self, record: Record, weights: Mapping[Record, Quantity]) -> None:
        name = record["job"]
        values = record.values
        columns = record.table.columns
        fields: dict[str, Any] = {
            n: values[n] for n in ("release", "due") if values.get(n, UNREAD) is not UNREAD
        }
        is_rest = name in self._base.running and "running" not in values
        if record.has("duration") and not is_rest:
            fields["duration"] = values["duration"]
        elif is_rest:
            self._report.note(f"{name} is running, and keeps what is left of its duration and uses.")
        if record.has("weight"):
            fields["weight"] = exact(record, columns["weight"], values["weight"]) or 0
        elif "weight" in values or "priority" in values:
            fields["weight"] = weights.get(record, 1)
        if "count" in values and not is_rest:
            fields["count"] = count_of(record) or 1
        if "machines" in values:
            fields["machines"] = self._machines.allowed_in(record)
        if "running" in values:
            (self.running.add if values["running"] is True else self.running.discard)(name)
        job = self.jobs.setdefault(name, Job(name, 1))
        if job.durations:
            fields = self._for_speeds(job, fields)
        try:
            self.jobs[name] = changed(self._base.clock, job, **fields)
        except InvalidPlan as refusal:
            record.fault("duration", refusal.errors[0])

    def _for_speeds(self, job: Job, fields: dict[str, Any]) -> dict[str, Any]:
        """Its durations by machine stay if the row only repeats their machines and the longest."""
        known = {
            "duration": max(as_given(self._base.clock, job)["durations"].values()),
            "machines": job.allowed_machines,
        }
        if all(fields.get(name, value) == value for name, value in known.items()):
            return {name: value for name, value in fields.items() if name not in known}
        self._report.note(f"{job.id} now takes as long on each of its machines.")
        return known | fields | {"durations": {}}

    def _priorities(self, rows: list[Record]) -> dict[Record, Quantity]:
        weights: dict[Record, Quantity] = {r: r["priority"] for r in rows if type(r["priority"]) is int}
        if weights:
            self._report.note(
                "Priorities became weights: low or C is 1, normal or B 2, high or A 3, urgent 4."
            )
        numbered = [record for record in rows if isinstance(record["priority"], Number)]
        if not numbered:
            return weights
        ranks = {r: exact(r, r.table.columns["priority"], r["priority"]) or 0 for r in numbered}
        low = min(ranks.values())
        high = max(ranks.values())
        table = numbered[0].table
        place = table.place(column=table.columns["priority"])
        self._report.ask(PRIORITY, f"{place} goes from {plain(low)} to {plain(high)}")
        if self._choices.answers.get(PRIORITY.name) == "lowest":
            high = max([high, *(job.weight for job in self._base.problem.jobs)])  # so that the scale stays
            ranks = {record: high + 1 - rank for record, rank in ranks.items()}
            self._report.note(
                f"Priority {plain(low)} became weight {plain(high + 1 - low)}, and each next one less."
            )
        return weights | ranks
