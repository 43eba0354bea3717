"""Merges crews and tools, and what each job needs of them."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import cast

from nrgui.core.shop import Shop, SizeChange, Staffing
from nrgui.core.shop.changing import changed
from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.cells import folded
from nrgui.spreadsheets.importing.merge.work.order import Operation
from nrgui.spreadsheets.importing.read.records import Record, Records
from nrgui.spreadsheets.importing.report import Report
from nrgui.spreadsheets.spelling.numbers import Number
from solvers import InvalidPlan
from solvers.model.decimals import plain, rounded
from solvers.support.wording import listed

_NEEDS = frozenset({"crew", "tool", "need"})
_UNNAMED = "Operators"


class CrewMerge:
    def __init__(self, records: Records, base: Shop, is_complete: bool, report: Report) -> None:
        self._records = records
        self._base = base
        self._is_complete = is_complete
        self._report = report
        self._crews = self._listed_crews()
        self._names = {_singular(name): name for name in self._crews}
        self._tools: set[str] = set()
        self._most: dict[str, int] = defaultdict(int)  # that any work needs

    def needs_of(self, operation: Operation) -> dict[str, int] | None:
        """None if the tables do not say."""
        if all(_NEEDS.isdisjoint(row.values) for row in (*operation.rows, *operation.order.heads)):
            return None
        needs = dict(self._needs_of(operation))
        for name, need in needs.items():
            self._most[name] = max(self._most[name], need)
        return needs

    def merged(self, shop: Shop, knows_job: Callable[[Record], bool]) -> Shop:
        """With the needs that an exported workbook lists."""
        rows = self._records[words.NEEDS]
        needs: dict[str, dict[str, int]] = {job.id: {} for job in shop.jobs if rows and self._is_complete}
        for row in filter(knows_job, rows):
            if row.has("crew", "need"):
                needs.setdefault(row["job"], {})[row["crew"]] = _people(row["need"])
        if not rows:
            self._add_unlisted(len(shop.machines))
        jobs = (replace(job, crews=needs[job.id]) if job.id in needs else job for job in shop.jobs)
        return replace(shop, jobs=tuple(jobs), crews=tuple(self._crews.values()))

    def _listed_crews(self) -> dict[str, Staffing]:
        by_name: dict[str, list[Record]] = defaultdict(list)
        for row in (row for row in self._records[words.CREWS] if row.has("crew", "size")):
            by_name[row["crew"]].append(row)
        crews = {} if by_name and self._is_complete else {crew.id: crew for crew in self._base.crews}
        for name, rows in by_name.items():
            undated = [row for row in rows if row["time"] is None]
            for row in undated[1:]:
                row.fault("crew", f"{name} is repeated; it is also in row {undated[0].row}")
            size = _people(undated[0]["size"]) if undated else 0
            changes = tuple(SizeChange(row["time"], _people(row["size"])) for row in rows if row.has("time"))
            try:
                crews[name] = changed(self._base.clock, Staffing(name, 0), size=size, changes=changes)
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
        name = row.facts.names[column]
        if known := self._names.get(_singular(name)):
            return known if not named else self._known(named)
        people = [each for each in self._crews if each not in self._tools]
        is_general = row.facts.names_no_crew[column]
        return self._known(named or (people[0] if len(people) == 1 else _UNNAMED if is_general else name))

    def _known(self, name: str) -> str:
        return self._names.setdefault(_singular(name), name)

    def _add_unlisted(self, machines: int) -> None:
        """There is one of each tool. Of people, there are so many that they hold nothing up."""
        known = {crew.id: crew for crew in self._base.crews}
        self._crews |= {name: known[name] for name in self._most if name in known and name not in self._crews}
        most = {name: need for name, need in self._most.items() if name not in self._crews}
        for name, need in most.items():
            size = 1 if name in self._tools else need * machines
            self._crews[name] = Staffing(name, size)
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
