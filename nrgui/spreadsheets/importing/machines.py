"""Merges the records of machines and their downtime."""

import re

from nrgui.core.clock.given import changed
from nrgui.core.document.plan import Plan
from nrgui.core.document.rows import Names
from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.choices import Choices
from nrgui.spreadsheets.importing.records import Record, Records
from nrgui.spreadsheets.spelling.typed import read_names
from solvers import Downtime, InvalidPlan
from solvers.model.limits import MAX_MACHINES
from solvers.support.wording import did_you_mean, shown


class Machines:
    """With a table of machines, any other name is a fault. Without one, each name is a machine."""

    def __init__(self, records: Records, base: Plan, choices: Choices) -> None:
        self._records = records
        self._base = base
        self._choices = choices
        listed = [record["machine"] for record in records[words.MACHINES] if record.has("machine")]
        is_blank = not base.problem.jobs and base.problem.machines == Plan().problem.machines
        kept = () if is_blank or (listed and choices.removes_missing) else base.problem.machines
        self._names = dict.fromkeys([*kept, *listed])
        self._is_closed = bool(listed)

    @property
    def names(self) -> tuple[str, ...]:
        names = list(self._names)
        fresh = Names(self._names)
        while len(names) < min(self._choices.machines or 1, MAX_MACHINES + 1):
            names.append(fresh.after(names[-1] if names else "M0"))
        return tuple(names)

    def named(self, record: Record, field: str, name: str) -> str:
        if name in self._names:
            return name
        if len(self._names) <= MAX_MACHINES:  # beyond that the plan is refused anyway
            twins = (known for known in self._names if known.strip().casefold() == name.casefold())
            if twin := next(twins, None):
                return twin
            if self._is_closed:
                record.fault(field, f"there is no machine {shown(name)}{did_you_mean(name, self._names)}")
                return name
        self._names[name] = None
        return name

    def allowed_in(self, record: Record) -> tuple[str, ...]:
        if not record.has("machines"):
            return ()
        text = record["machines"]
        if text in self._names:
            return (text,)
        if text.lower() in ("any", "all"):
            return ()
        names = read_names(text if ";" in text or '"' in text else re.sub("[,|]", ";", text))
        return tuple(dict.fromkeys(self.named(record, "machines", name) for name in names))

    def downtime(self, has_table: bool) -> tuple[Downtime, ...]:
        stops = [] if has_table and self._choices.removes_missing else list(self._base.problem.downtime)
        for record in self._records[words.DOWNTIME]:
            if record.has("machine", "start", "end"):
                stop = Downtime(self.named(record, "machine", record["machine"]), 0, 1)
                try:
                    stops.append(changed(self._base.clock, stop, start=record["start"], end=record["end"]))
                except InvalidPlan as refusal:
                    record.fault("end", refusal.errors[0])
                if not self._base.clock and record["end"] <= record["start"]:
                    record.fault("end", f"it must end after its start at {record['start']}")
        return tuple(stop for stop in stops if stop.machine in self._names)
