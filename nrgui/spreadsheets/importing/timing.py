"""Decides whether a plan has dates and on what clock, and puts the records' times in its terms."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from decimal import Decimal

from nrgui.core.clock.clock import Clock
from nrgui.core.clock.moments import minutes_text, moment_text, with_time
from nrgui.core.document.plan import Plan
from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.choices import Choices
from nrgui.spreadsheets.importing.columns import UNREAD
from nrgui.spreadsheets.importing.layout import Table
from nrgui.spreadsheets.importing.records import Record, Records
from nrgui.spreadsheets.importing.report import Fault, Report
from nrgui.spreadsheets.importing.settings import Settings
from nrgui.spreadsheets.importing.vocabulary import Holds, key
from nrgui.spreadsheets.spelling.dates import from_number
from nrgui.spreadsheets.spelling.doubt import DATE_ORDER, DURATION_UNIT
from nrgui.spreadsheets.spelling.durations import TIME_UNITS, in_minutes
from nrgui.spreadsheets.spelling.numbers import Number
from solvers import InvalidPlan
from solvers.model.decimals import plain
from solvers.model.limits import MAX_STEP

_USUAL_STEPS = (60, 30, 15, 10, 5, 1)  # minutes
_NOTICE = timedelta(days=14)
_FINEST_FOR_TIMES = 15  # a delivery at 08:07 is no reason to plan in minutes


class Timing:
    def __init__(
        self, records: Records, base: Plan, settings: Settings, choices: Choices, report: Report
    ) -> None:
        self._base = base
        self._settings = settings
        self._choices = choices
        self._report = report
        listed = [record["machine"] for record in records[words.MACHINES] if record.has("machine")]
        self._machines = listed or base.problem.machines
        self._lengths = [record for record in records[words.JOBS] if record.has("duration")]
        for record in self._lengths:
            if record.has("time_unit") and not record["duration"].unit:
                unit = TIME_UNITS.get(record["time_unit"].lower(), "")
                record.values["duration"] = record["duration"]._replace(unit=unit)
        self._moments: dict[tuple[Table, str], list[Record]] = defaultdict(list)
        for kind, rows in records.items():
            for name in (
                each.name
                for each in kind.fields
                if each.holds == Holds.MOMENT and kind not in (words.CLOSED, words.OWN_HOURS)
            ):
                for record in rows:
                    if record[name] is not None:
                        self._moments[record.table, name].append(record)

    def settle(self) -> Clock | None:
        """Afterwards durations are minutes and moments are dates; or, with no clock, both are steps."""
        if not self._has_dates():
            self._count_in_steps()
            return None
        self._read_serial_numbers()
        self._name_units()
        clock = self._clock()
        for record in self._lengths:
            if record.has("duration"):
                if record["duration"].unit == "days":
                    self._report.note(
                        f"A day's work is {minutes_text(clock.day_minutes)}, by the plan's calendar."
                    )
                record.values["duration"] = in_minutes(record["duration"], clock)
        for record, name in self._numbers():
            self._count_from_start(record, name, clock)
        return clock

    def _numbers(self) -> Iterator[tuple[Record, str]]:
        for (_, name), records in self._moments.items():
            yield from ((record, name) for record in records if isinstance(record[name], Number))

    def _has_dates(self) -> bool:
        choices = self._choices
        settings = self._settings
        if self._base.clock or choices.start or choices.step or settings.start or settings.week:
            return True
        units = {record["duration"].unit for record in self._lengths}
        for (table, name), records in self._moments.items():
            values = [record[name] for record in records]
            says_date = "date" in key(table.headings[table.columns[name]].text) or units - {"", "steps"}
            numbers = [value for value in values if isinstance(value, Number)]
            are_serials = numbers and all(
                not each.unit and from_number(each.value, False) for each in numbers
            )
            if any(isinstance(value, date) for value in values) or (says_date and are_serials):
                return True
        is_whole = all(record["duration"].value == int(record["duration"].value) for record in self._lengths)
        units |= {record[name].unit for record, name in self._numbers()}
        real_units = units - {"", "steps"}
        return (
            DATE_ORDER in self._report.questions or len(real_units) > 1 or bool(real_units and not is_whole)
        )

    def _count_in_steps(self) -> None:
        for unit in {record["duration"].unit for record in self._lengths} - {"", "steps"}:
            self._report.note(f"The tables have no dates, so the plan counts in steps, which are {unit}.")
        for record, name in (*((record, "duration") for record in self._lengths), *self._numbers()):
            value = record[name].value
            least = {"duration": 1, "due": -MAX_STEP}.get(name, 0)
            if least <= value <= MAX_STEP and value == int(value):
                record.values[name] = int(value)
            else:
                record.fault(
                    name, f"{plain(value)} is not a whole number of steps from {least:,} to {MAX_STEP:,}"
                )
                record.values[name] = UNREAD

    def _read_serial_numbers(self) -> None:
        for (_, name), records in self._moments.items():
            numbered = [
                record for record in records if isinstance(record[name], Number) and not record[name].unit
            ]
            has_times = any(record[name].value != int(record[name].value) for record in numbered)
            for record in numbered:
                if not (moment := from_number(record[name].value, has_times)):
                    record.fault(name, f"{plain(record[name].value)} is not a date")
                record.values[name] = moment or UNREAD

    def _name_units(self) -> None:
        unit = self._choices.answers.get(DURATION_UNIT.name)
        for record in self._lengths:
            if not record["duration"].unit:
                place = record.table.place(record.row, record.table.columns["duration"])
                self._report.ask(DURATION_UNIT, f"{place}: {plain(record['duration'].value)} has no unit")
                record.values["duration"] = record["duration"]._replace(unit=unit) if unit else UNREAD

    def _clock(self) -> Clock:
        old = self._base.clock
        choices = self._choices
        settings = self._settings
        week = settings.week or (old.week if old else None)
        closed = settings.closed if settings.closed is not None else old.closed if old else ()
        start = choices.start or settings.start or (old.origin if old else None) or self._first_day()
        step = choices.step or settings.step or (old.step if old else None)
        machines = settings.machines if settings.machines is not None else old and old.machines
        crews = settings.crews if settings.crews is not None else old and old.crews
        try:
            clock = Clock(start, 60, week, closed, machines or (), crews or ()).for_machines(self._machines)
            return replace(clock, step=step or self._fitting_step(clock))
        except InvalidPlan as refusal:
            self._report.faults += map(Fault, refusal.errors)
            return Clock(start, 60)

    def _dates(self) -> list[datetime]:
        values = (record[name] for (_, name), records in self._moments.items() for record in records)
        return [with_time(value) for value in values if isinstance(value, date)]

    def _first_day(self) -> datetime:
        """Today, unless the tables are about a time long past or yet to come."""
        days = [moment.date() for moment in self._dates()]
        today = date.today()
        is_current = not days or (min(days) <= today + _NOTICE and today <= max(days))
        day, why = (today, "today") if is_current else (min(days), "the first date in the tables")
        self._report.note(f"The plan starts on {moment_text(day)}, {why}, as no start was given.")
        return datetime.combine(day, time())

    def _fitting_step(self, clock: Clock) -> int:
        """The longest usual one that rounds no duration."""
        lengths = [record["duration"] for record in self._lengths if record.has("duration")]
        minutes = math.gcd(*(math.ceil(in_minutes(length, clock)) for length in lengths))
        dates = self._dates()
        between_hours = math.gcd(60, *(each.minute for each in dates if each.minute % _FINEST_FOR_TIMES == 0))
        step = next(each for each in _USUAL_STEPS if math.gcd(minutes, between_hours) % each == 0)
        if lengths and all(each.unit == "days" for each in lengths) and minutes % clock.day_minutes == 0:
            step = clock.day_minutes if all(each.time() == time() for each in dates) else step
        self._report.note(f"A step is {minutes_text(step)}, which fits the durations, as none was given.")
        return step

    def _count_from_start(self, record: Record, name: str, clock: Clock) -> None:
        """For a column such as "Due (h)"."""
        offset: Number = record[name]
        if offset.unit == "steps" and offset.value == int(offset.value) and abs(offset.value) <= MAX_STEP:
            read = clock.end_moment if name in ("due", "end") else clock.start_moment
            record.values[name] = read(int(offset.value))
            return
        try:
            minutes = Decimal(in_minutes(offset, replace(clock, week=None)))
            record.values[name] = clock.origin + timedelta(seconds=round(minutes * 60))
        except OverflowError:
            record.fault(name, f"{plain(offset.value)} {offset.unit} from the start is past any date")
            record.values[name] = UNREAD
