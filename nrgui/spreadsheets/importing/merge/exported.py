"""Merges an exported workbook's tables of links, speeds, set-ups, breaks, lead times and own columns.

A table that is there and complete replaces all that it is about. What refers to a row that is gone goes with
it.
"""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from nrgui.core.document.rows import Row
from nrgui.core.expansion.pace import tidy
from nrgui.core.shop import Item, Shop, Stop, Task
from nrgui.core.shop.changing import changed
from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.choices import Choices
from nrgui.spreadsheets.importing.merge.plant.machines import Machines
from nrgui.spreadsheets.importing.merge.work.jobs import JobMerge
from nrgui.spreadsheets.importing.read.records import Record, Records
from nrgui.spreadsheets.importing.report import Fault, Report
from nrgui.spreadsheets.importing.vocabulary import Kind
from solvers import InvalidPlan
from solvers.model.decimals import rounded
from solvers.support.wording import shown


class ShopMerge:
    def __init__(
        self, records: Records, choices: Choices, jobs: JobMerge, machines: Machines, report: Report
    ) -> None:
        self._records = records
        self._choices = choices
        self._jobs = jobs
        self._machines = machines
        self._report = report

    def merged(self, shop: Shop) -> Shop:
        self._shop = shop
        self._info = self._own_columns()
        jobs = self._merged_jobs()
        breaks = self._breaks()
        families = self._set_ups()
        machines = tuple(replace(each, family=families.get(each.id)) for each in self._machines.rows)
        shop = replace(shop, jobs=jobs, materials=self._materials(), breaks=breaks, machines=machines)
        for record, *_ in self._info.values():
            record.fault("name", f"there is no such {record['kind']} of {shown(record['name'])}")
        return shop

    def _replaces(self, kind: Kind) -> bool:
        return bool(self._records[kind]) and self._choices.removes_missing

    def _rows(self, kind: Kind, *needed: str) -> list[Record]:
        return [record for record in self._records[kind] if all(map(record.has, needed))]

    def _changed(self, place: str, row: Row, **fields: Any) -> Row:
        try:
            return changed(self._shop.clock, row, **fields)
        except InvalidPlan as refusal:
            self._report.faults.append(Fault(f"{place}: {refusal.errors[0]}"))
            return row

    def _by_job(self, kind: Kind, *needed: str) -> dict[str, list[Record]]:
        by_job: dict[str, list[Record]] = defaultdict(list)
        for record in filter(self._jobs.knows, self._rows(kind, *needed)):
            by_job[record["job"]].append(record)
        return by_job

    def _merged_jobs(self) -> tuple[Task, ...]:
        labels = self._by_job(words.OPERATIONS)
        links = self._by_job(words.LINKS, "name", "length")
        speeds = self._by_job(words.DURATIONS, "name", "length")
        jobs = []
        for job in self._shop.jobs:
            fields = self._labels(labels[job.id])
            if links[job.id] or (job.after and self._replaces(words.LINKS)):
                fields["after"] = {} if self._replaces(words.LINKS) else dict(job.after)
                fields["after"] |= {row["name"]: tidy(row["length"]) for row in links[job.id]}
            if rows := speeds[job.id]:
                durations = {
                    self._machines.named(row, "name", row["name"]): tidy(row["length"]) for row in rows
                }
                fields |= {"duration": 0, "machines": (), "durations": durations}
            fields |= self._info_of("job", job.id, None, job.info)
            jobs.append(self._changed(f"job {shown(job.id)}", job, **fields) if fields else job)
        return tuple(jobs)

    def _labels(self, rows: list[Record]) -> dict[str, Any]:
        if not rows:
            return {"order": "", "family": "", "hold": False} if self._replaces(words.OPERATIONS) else {}
        return {name: rows[-1][name] if rows[-1].has(name) else "" for name in ("order", "family")} | {
            "hold": rows[-1]["hold"] is True
        }

    def _materials(self) -> tuple[Item, ...]:
        if not (self._records[words.LEAD_TIMES] or self._records[words.OWN_COLUMNS]):
            return tuple(self._shop.materials)
        lead_times = {row["material"]: row for row in self._rows(words.LEAD_TIMES, "material", "length")}
        materials = []
        for material in self._shop.materials:
            fields = self._info_of("material", material.id, None, material.info)
            if row := lead_times.pop(material.id, None):
                if row["length"].unit not in ("", "days" if self._shop.clock else "steps"):
                    row.fault("length", "a lead time is in days, or with no dates in steps")
                fields["lead_time"] = rounded(row["length"].value)
            elif self._replaces(words.LEAD_TIMES):
                fields["lead_time"] = None
            if self._records[words.OWN_COLUMNS]:
                fields["supplies"] = tuple(
                    replace(supply, **self._info_of("delivery", material.id, number, supply.info))
                    for number, supply in enumerate(material.supplies, 1)
                )
            materials.append(
                self._changed(f"material {shown(material.id)}", material, **fields) if fields else material
            )
        for name, row in lead_times.items():
            row.fault("material", f"there is no material {shown(name)}")
        return tuple(materials)

    def _own_columns(self) -> dict[tuple[str, str, object], list[Record]]:
        found: dict[tuple[str, str, object], list[Record]] = {}
        for row in self._rows(words.OWN_COLUMNS, "kind", "name", "heading"):
            found.setdefault(
                (row["kind"], row["name"], row["number"].value if row.has("number") else None), []
            ).append(row)
        return found

    def _info_of(self, kind: str, name: str, number: int | None, old: Mapping[str, str]) -> dict[str, Any]:
        new = {
            row["heading"]: row["text"] if row.has("text") else ""
            for row in self._info.pop((kind, name, number), [])
        }
        info = new if self._replaces(words.OWN_COLUMNS) else {**old, **new}
        return {"info": info} if info != old else {}

    def _set_ups(self) -> dict[str, str]:
        old = (
            {}
            if self._replaces(words.SET_UPS)
            else {each.id: each.family for each in self._shop.machines if each.family is not None}
        )
        return {name: family for name, family in old.items() if name in self._machines.names} | {
            machine: row["family"] if row.has("family") else ""
            for row in (
                *self._rows(words.MACHINES, "machine", "family"),
                *self._rows(words.SET_UPS, "machine"),
            )
            for machine in self._machines.meant(row)
        }

    def _breaks(self) -> tuple[Stop, ...]:
        names = self._machines.names
        old = () if self._replaces(words.BREAKS) else self._shop.breaks
        breaks = [pause for pause in old if pause.machine in names]
        for row in self._rows(words.BREAKS, "machine", "start", "end"):
            breaks += (
                self._changed(
                    row.table.place(row.row), Stop(machine, 0, 1), start=row["start"], end=row["end"]
                )
                for machine in self._machines.meant(row)
            )
        return tuple(breaks)
