"""The machines that the tables name, and the work centres that stand for several of them."""

import re
from collections import Counter, defaultdict
from dataclasses import replace
from decimal import Decimal
from itertools import count, takewhile
from typing import Any

from nrgui.core.document.rows import Names
from nrgui.core.shop import Machine, Shop, Stop
from nrgui.core.shop.changing import changed
from nrgui.core.work_centres import stem
from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.cells import folded
from nrgui.spreadsheets.importing.choices import Choices
from nrgui.spreadsheets.importing.read.records import Record, Records
from nrgui.spreadsheets.importing.report import Report
from nrgui.spreadsheets.spelling.doubt import COMMA
from nrgui.spreadsheets.spelling.typed import read_names
from solvers import InvalidPlan
from solvers.model.decimals import plain, rounded
from solvers.model.limits import MAX_MACHINES
from solvers.support.wording import did_you_mean, shown

_OR = re.compile(r"\s*[/・]\s*|\s+(?!and |und |et )[^\W\dA-Z_]{1,5}\s+")
_MOST_AS_A_FACTOR = 3  # an efficiency of 0.8 or 1.2 is a factor, and one of 80 per cent


class Machines:
    """With a table of machines, any other name is a fault. Without one, each that work may run on is a
    machine."""

    def __init__(self, records: Records, base: Shop, choices: Choices, report: Report) -> None:
        self._choices = choices
        self._report = report
        self._centres: dict[str, dict[str, None]] = defaultdict(dict)
        self._rows = {machine.id: machine for machine in base.machines}
        self._in_per_cent = any(
            each["efficiency"].value > _MOST_AS_A_FACTOR
            for each in records[words.MACHINES]
            if each.has("efficiency")
        )
        listed = [
            name for record in records[words.MACHINES] if record.has("machine") for name in self._list(record)
        ]
        is_blank = not base.jobs and not base.orders and base.machines == Shop().machines
        kept = () if is_blank or (listed and choices.removes_missing) else base.machine_names
        self._names = dict.fromkeys([*kept, *listed])
        for row in (self._rows[name] for name in kept if self._rows[name].centre):
            self._centres[folded(row.centre)][row.id] = None
        self._is_closed = bool(listed)
        self._allowed: dict[str, tuple[str, ...]] = {}  # by a cell's text
        rows = [
            each for kind in (words.JOBS, words.ROUTINGS) for each in records[kind] if each.has("machines")
        ]
        texts = {record["machines"] for record in rows}
        self._texts = set(map(folded, texts))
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

    @property
    def rows(self) -> tuple[Machine, ...]:
        return tuple(self._rows.get(name) or Machine(name) for name in self.names)

    def as_named_in(self, record: Record) -> tuple[str, ...]:
        """`allowed_in`, with a work centre by its own name, so that a routing follows its machines."""
        names = self.allowed_in(record)
        centre = self._rows[names[0]].centre if names and names[0] in self._rows else ""
        is_centre = centre and folded(centre) == folded(record["machines"])
        members = {name for name in self._names if name in self._rows and self._rows[name].centre == centre}
        return (centre,) if is_centre and members == set(names) else names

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

    def named(self, record: Record, field: str, name: str, is_silent: bool = False) -> str:
        """For a table that puts work on one machine."""
        if is_silent and self._is_closed:
            return name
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

    def downtime(self, base: Shop, rows: list[Record], has_table: bool) -> tuple[Stop, ...]:
        stops = [] if has_table and self._choices.removes_missing else list(base.downtime)
        for record in (each for each in rows if each.has("machine", "start", "end")):
            for machine in self.meant(record):
                try:
                    stops.append(
                        changed(base.clock, Stop(machine, 0, 1), start=record["start"], end=record["end"])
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
        fields = self._details(record, name if places > 1 else "")
        self._rows |= {each: replace(self._rows.get(each) or Machine(each), **fields) for each in names}
        return names

    def _details(self, record: Record, centre: str) -> dict[str, Any]:
        """Only those that its table has a column for."""
        fields: dict[str, Any] = {}
        if centre or "centre" in record.values:
            fields["centre"] = record["centre"] if record.has("centre") else centre
        if "efficiency" in record.values:
            given = record["efficiency"].value if record.has("efficiency") else 0
            is_per_cent = given and (self._in_per_cent or record["efficiency"].unit)
            fields["efficiency"] = rounded(Decimal(given) * (1 if is_per_cent else 100)) or 100
            if given < 0:
                record.fault("efficiency", "an efficiency cannot be negative")
            elif fields["efficiency"] != 100:
                self._report.readings.add(
                    "A machine's efficiency divides the times of orders with a quantity. "
                    "A plain job keeps its duration."
                )
        return fields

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
        if not re.search("[,|]", text):
            return self._alternatives(record, text)
        parts = tuple(read_names(re.sub("[,|]", ";", text)))
        is_list = (
            "|" in text
            or record.facts.lists_machines
            or len({folded(stem(part)) for part in parts}) == 1
            or all(self.known(part) or self._mentions[folded(part)] > 1 for part in parts)
        )
        if is_list:
            return parts
        return self._as_answered(record, text, parts)

    def _alternatives(self, record: Record, text: str) -> tuple[str, ...]:
        """Such as "Saw 1 or Saw 2", in any language. The other cells tell whether the parts are machines."""
        parts = tuple(filter(None, _OR.split(text)))
        are_alone = [bool(self.known(part)) or folded(part) in self._texts for part in parts]
        if len(parts) > 1 and (" or " in text or all(are_alone)):
            return parts
        is_in_doubt = len(parts) > 1 and (any(are_alone) or len({folded(stem(each)) for each in parts}) == 1)
        return self._as_answered(record, text, parts) if is_in_doubt else (text,)

    def _as_answered(self, record: Record, text: str, parts: tuple[str, ...]) -> tuple[str, ...]:
        self._report.ask(COMMA, f"{record.place('machines')} is {shown(text)}")
        return parts if self._choices.answers.get(COMMA.name) == "list" else (text,)
