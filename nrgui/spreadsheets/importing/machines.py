"""The machines that the tables name, and the work centres that stand for several of them."""

import re
from collections import Counter, defaultdict
from itertools import count, takewhile

from nrgui.core.clock.given import changed
from nrgui.core.document.plan import Plan
from nrgui.core.document.rows import Names
from nrgui.core.work_centres import stem
from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.cells import folded
from nrgui.spreadsheets.importing.choices import Choices
from nrgui.spreadsheets.importing.records import Record, Records
from nrgui.spreadsheets.importing.report import Report
from nrgui.spreadsheets.spelling.doubt import COMMA
from nrgui.spreadsheets.spelling.typed import read_names
from solvers import Downtime, InvalidPlan
from solvers.model.decimals import plain
from solvers.model.limits import MAX_MACHINES
from solvers.support.wording import did_you_mean, shown


class Machines:
    """With a table of machines, any other name is a fault. Without one, each that work may run on is a
    machine."""

    def __init__(self, records: Records, base: Plan, choices: Choices, report: Report) -> None:
        self._choices = choices
        self._report = report
        self._centres: dict[str, dict[str, None]] = defaultdict(dict)
        listed = [
            name for record in records[words.MACHINES] if record.has("machine") for name in self._list(record)
        ]
        is_blank = not base.problem.jobs and base.problem.machines == Plan().problem.machines
        kept = () if is_blank or (listed and choices.removes_missing) else base.problem.machines
        self._names = dict.fromkeys([*kept, *listed])
        self._is_closed = bool(listed)
        self._allowed: dict[str, tuple[str, ...]] = {}  # by a cell's text
        rows = [
            each for kind in (words.JOBS, words.ROUTINGS) for each in records[kind] if each.has("machines")
        ]
        texts = {record["machines"] for record in rows}
        self._mentions = Counter(folded(part) for text in texts for part in re.split("[,|;]", text))
        ordered = {folded(each["product"]) for each in records[words.JOBS] if each.has("product")}
        for record in rows:
            if record.table.kind is words.JOBS or (
                record.has("product") and folded(record["product"]) in ordered
            ):
                self.allowed_in(record, is_silent=True)
        self.is_anonymous = not self._names

    @property
    def names(self) -> tuple[str, ...]:
        names = list(self._names)
        fresh = Names(self._names)
        while len(names) < min(self._choices.machines or 1, MAX_MACHINES + 1):
            names.append(fresh.after(names[-1] if names else "M0"))
        return tuple(names)

    def known(self, name: str) -> tuple[str, ...]:
        """The machine of this name, or those of this work centre, or none."""
        if name in self._names:
            return (name,)
        if centre := self._centres.get(folded(name)):
            return tuple(centre)
        if len(self._names) > MAX_MACHINES:  # the plan is refused anyway
            return ()
        twins = tuple(each for each in self._names if folded(each) == folded(name))
        numbered = tuple(takewhile(self._names.__contains__, (f"{name} {number}" for number in count(1))))
        return twins[:1] or (numbered if len(numbered) > 1 else ())

    def named(self, record: Record, field: str, name: str) -> str:
        """For a table that puts work on one machine."""
        return self._found(record, field, name, is_new=not self._is_closed)[0]

    def meant(self, record: Record, field: str = "machine") -> tuple[str, ...]:
        """For a table that only tells more about a machine. It makes no new one, where work names any."""
        is_new = self.is_anonymous or record[field] in self.names
        return self._found(record, field, record[field], is_new)

    def allowed_in(self, record: Record, is_silent: bool = False) -> tuple[str, ...]:
        if not record.has("machines"):
            return ()
        text = record["machines"]
        if text not in self._allowed:
            names = self._parts(record, text)
            if self._is_closed and not all(map(self.known, names)):
                return () if is_silent else tuple(self.named(record, "machines", name) for name in names)
            found = (each for name in names for each in self._found(record, "machines", name, is_new=True))
            self._allowed[text] = tuple(dict.fromkeys(found))
        return self._allowed[text]

    def downtime(self, base: Plan, rows: list[Record], has_table: bool) -> tuple[Downtime, ...]:
        stops = [] if has_table and self._choices.removes_missing else list(base.problem.downtime)
        for record in (each for each in rows if each.has("machine", "start", "end")):
            for machine in self.meant(record):
                try:
                    stops.append(
                        changed(base.clock, Downtime(machine, 0, 1), start=record["start"], end=record["end"])
                    )
                except InvalidPlan as refusal:
                    record.fault("end", refusal.errors[0])
            if not base.clock and record["end"] <= record["start"]:
                record.fault("end", f"it must end after its start at {record['start']}")
        return tuple(stop for stop in stops if stop.machine in self._names)

    def _list(self, record: Record) -> list[str]:
        name = record["machine"]
        places = record["places"].value if record.has("places") else 1
        if places % 1 or not 0 <= places <= MAX_MACHINES:
            record.fault("places", f"{plain(places)} is not a whole number from 1 to {MAX_MACHINES}")
            places = 1
        names = [f"{name} {number + 1}" for number in range(int(places))] if places > 1 else [name]
        if places > 1:
            self._centres[folded(name)] |= dict.fromkeys(names)
            self._report.readings.add(
                f"{name} takes {len(names)} jobs at a time, and so is {len(names)} machines."
            )
        if record.has("centre"):
            self._centres[folded(record["centre"])] |= dict.fromkeys(names)
        return names

    def _found(self, record: Record, field: str, name: str, is_new: bool) -> tuple[str, ...]:
        if known := self.known(name):
            return known
        if is_new:
            self._names[name] = None
        else:
            record.fault(field, f"there is no machine {shown(name)}{did_you_mean(name, self._names)}")
        return (name,)

    def _parts(self, record: Record, text: str) -> tuple[str, ...]:
        if self.known(text):
            return (text,)
        if text.lower() in ("any", "all"):
            return ()
        if ";" in text or '"' in text:
            return tuple(read_names(text))
        parts = tuple(read_names(re.sub("[,|]", ";", text)))
        is_list = (
            "|" in text
            or record.table.heading_of("machines").words & {"machines", "allowed", "eligible"}
            or len({folded(stem(part)) for part in parts}) == 1
            or all(self.known(part) or self._mentions[folded(part)] > 1 for part in parts)
        )
        if is_list:
            return parts
        self._report.ask(COMMA, f"{record.place('machines')} is {shown(text)}")
        return parts if self._choices.answers.get(COMMA.name) == "list" else (text,)
