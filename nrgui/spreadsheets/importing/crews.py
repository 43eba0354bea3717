"""Merges crews and tools, and what each job needs of them."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import cast

from nrgui.core.clock.given import changed
from nrgui.core.document.plan import Plan
from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.cells import folded
from nrgui.spreadsheets.importing.jobs import JobMerge
from nrgui.spreadsheets.importing.order import Operation
from nrgui.spreadsheets.importing.records import Record, Records
from nrgui.spreadsheets.importing.report import Report
from nrgui.spreadsheets.spelling.numbers import Number
from solvers import Crew, CrewChange, InvalidPlan
from solvers.model.decimals import plain, rounded
from solvers.support.wording import listed

_UNNAMED = "Operators"


class CrewMerge:
    def __init__(
        self, records: Records, plan: Plan, jobs: JobMerge, is_complete: bool, report: Report
    ) -> None:
        self._records = records
        self._plan = plan
        self._jobs = jobs
        self._is_complete = is_complete
        self._report = report
        self._crews = self._listed_crews()
        self._names = {_singular(name): name for name in self._crews}
        self._tools: set[str] = set()

    def merged(self) -> Plan:
        needs: dict[str, dict[str, int]] = defaultdict(dict)
        if self._records[words.NEEDS] and self._is_complete:
            needs.update({name: {} for name in self._jobs.jobs})
        for operation in self._jobs.book.operations:
            if any(operation.sources(field) for field in ("crew", "tool", "need")):
                needs[operation.name] = dict(self._needs_of(operation))
        for row in filter(self._jobs.knows, self._records[words.NEEDS]):
            if row.has("crew", "need"):
                needs[row["job"]][row["crew"]] = _people(row["need"])
        self._add_unlisted(needs)
        jobs = (
            replace(job, crews=needs[job.id]) if needs.get(job.id, job.crews) != job.crews else job
            for job in self._plan.problem.jobs
        )
        return self._plan.with_problem(jobs=tuple(jobs), crews=tuple(self._crews.values()))

    def _listed_crews(self) -> dict[str, Crew]:
        by_name: dict[str, list[Record]] = defaultdict(list)
        for row in (row for row in self._records[words.CREWS] if row.has("crew", "size")):
            by_name[row["crew"]].append(row)
        crews = {} if by_name and self._is_complete else {crew.id: crew for crew in self._plan.problem.crews}
        for name, rows in by_name.items():
            undated = [row for row in rows if row["time"] is None]
            for row in undated[1:]:
                row.fault("crew", f"{name} is repeated; it is also in row {undated[0].row}")
            size = _people(undated[0]["size"]) if undated else 0
            changes = tuple(CrewChange(row["time"], _people(row["size"])) for row in rows if row.has("time"))
            try:
                crews[name] = changed(self._plan.clock, Crew(name, 0), size=size, changes=changes)
            except InvalidPlan as refusal:
                rows[0].fault("size", refusal.errors[0])
        return crews

    def _needs_of(self, operation: Operation) -> Iterator[tuple[str, int]]:
        for row in operation.sources("tool")[:1]:
            for tool in map(self._known, row.each("tool").values()):
                self._tools.add(tool)
                yield tool, 1
        rows = operation.sources("need")[:1]
        crew = operation["crew"]
        if crew and not any(row.each("need") for row in rows):
            yield self._known(crew), 1
        for row, column, number in [(own, *each) for own in rows for each in own.each("need").items()]:
            need = math.ceil(number.value)
            if number.value < 0 or number.value > 10**6:
                row.fault(column, f"a job cannot need {plain(number.value)[:30]} people")
            elif need:
                if need != number.value:
                    self._report.readings.add(
                        f"{row.table.place(column=column)}: a part of a person counts as one."
                    )
                yield self._crew_of(row, column, crew), int(need)

    def _crew_of(self, row: Record, column: int, named: str | None) -> str:
        heading = row.table.headings[column]
        if known := self._names.get(_singular(heading.name)):
            return known if not named else self._known(named)
        people = [name for name in self._crews if name not in self._tools]
        is_general = len(heading.words) > 1 or "crew" in heading.words
        return self._known(
            named or (people[0] if len(people) == 1 else _UNNAMED if is_general else heading.name)
        )

    def _known(self, name: str) -> str:
        return self._names.setdefault(_singular(name), name)

    def _add_unlisted(self, needs: dict[str, dict[str, int]]) -> None:
        """There is one of each tool. Of people, there are so many that they hold nothing up."""
        most: dict[str, int] = defaultdict(int)
        for name, need in (
            each for job in needs.values() for each in job.items() if each[0] not in self._crews
        ):
            most[name] = max(most[name], need)
        if self._records[words.NEEDS]:
            return
        for name, need in most.items():
            size = 1 if name in self._tools else need * len(self._plan.problem.machines)
            self._crews[name] = changed(self._plan.clock, Crew(name, size))
        if tools := [name for name in most if name in self._tools]:
            self._report.readings.add(
                f"No table says how many there are of these tools, so there is one each: {listed(tools)}."
            )
        if people := [name for name in most if name not in self._tools]:
            self._report.warnings.add(
                f"No table gives the size of {listed(people)}, so there are enough for every machine. Set "
                "it under Crews."
            )


def _singular(name: str) -> str:
    return folded(name).removesuffix("s")


def _people(number: Number) -> int:
    """A part of a person stays as it is, for the plan's own check to refuse."""
    return cast(int, rounded(number.value))
