"""Decides whether a plan has dates and on what clock, and puts the records' times in its terms."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from itertools import product
from typing import Any, NamedTuple

from nrgui.core.clock.clock import Clock
from nrgui.core.clock.moments import minutes_text, moment_text, with_time
from nrgui.core.document.plan import Plan
from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.cells import name_of
from nrgui.spreadsheets.importing.choices import Choices
from nrgui.spreadsheets.importing.merge.plant.settings import Settings
from nrgui.spreadsheets.importing.read.columns import UNREAD
from nrgui.spreadsheets.importing.read.records import Record, Records
from nrgui.spreadsheets.importing.recognise.table import Table
from nrgui.spreadsheets.importing.report import Fault, Report
from nrgui.spreadsheets.importing.vocabulary import Holds
from nrgui.spreadsheets.spelling.dates import from_number
from nrgui.spreadsheets.spelling.doubt import DATE_ORDER, DURATION_UNIT
from nrgui.spreadsheets.spelling.durations import exact_minutes, in_minutes
from nrgui.spreadsheets.spelling.numbers import Number
from solvers import InvalidPlan
from solvers.model.decimals import plain
from solvers.model.limits import MAX_STEP, MAX_TOTAL
from solvers.model.problem import Quantity

_USUAL_STEPS = (60, 30, 15, 10, 5, 1)  # minutes
_NOTICE = timedelta(days=14)
_FINEST_FOR_TIMES = 15  # a delivery at 08:07 is no reason to plan in minutes
_LEAST_GAIN = Decimal("0.02")  # of the work, that rounding must add before a shorter step is worth it
_WALL_DAY = 24 * 60
_ON_THE_WALL = {(words.LINKS, "length"), *product((words.JOBS, words.ROUTINGS), ("wait", "queue"))}


class _Length(NamedTuple):
    """Where a record holds one."""

    record: Record
    name: str
    holder: dict[Any, Any]
    slot: str | int

    @property
    def number(self) -> Number:
        found: Number = self.holder[self.slot]
        return found


class Timing:
    """Afterwards lengths are minutes and moments are dates; or, with no clock, both are steps."""

    def __init__(
        self,
        records: Records,
        base: Plan,
        told: Clock | None,
        settings: Settings,
        choices: Choices,
        report: Report,
    ) -> None:
        """`told` is the calendar as the tables last gave it."""
        self.told = told
        self._base = base
        self._settings = settings
        self._choices = choices
        self._report = report
        self._lengths = list(_lengths_in(records))
        self._units = {
            each.number.unit for each in self._lengths if each.number.value or each.name == "duration"
        }
        self._is_computed = any(each.name in ("run", "setup", "load_time") for each in self._lengths)
        self._moments: dict[tuple[Table, str], list[Record]] = defaultdict(list)
        for kind in (
            each for each in words.KINDS if each not in (words.CLOSED, words.OWN_HOURS, words.EXTRA_HOURS)
        ):
            for name in (each.name for each in kind.fields if each.holds == Holds.MOMENT):
                for record in (each for each in records[kind] if each[name] is not None):
                    self._moments[record.table, name].append(record)
        self.draft: Clock | None = None  # its step is not yet fitted to the durations

    def settle(self, with_own_hours: Callable[[Clock], Clock], machines: Sequence[str]) -> None:
        """`with_own_hours` adds what the planner has changed to the tables' calendar."""
        if self._has_dates():
            self._read_serial_numbers()
            self.told = self._clock()
            self.draft = with_own_hours(self.told).for_machines(machines)
        else:
            self._count_in_steps()
        for each in self._lengths:
            each.holder[each.slot] = self._converted(each)

    def wait(self, number: Number) -> Decimal | None:
        """None if it lacks a unit."""
        if self.draft is None or not (number.value or number.days):
            return number.value
        return exact_minutes(number, _WALL_DAY, self.draft.step) if number.unit else None

    def fitted(self, durations: Callable[[], Sequence[Quantity]], machines: Sequence[str]) -> Clock | None:
        if (clock := self.draft) is None:
            return None
        if not (self._choices.step or self._settings.step or self._base.clock):
            clock = self.told = replace(clock, step=self._fitting_step(clock, durations()))
        clock = clock.for_machines(machines)
        for record, name in self._numbers():
            self._count_from_start(record, name, clock)
        return clock

    def _converted(self, length: _Length) -> object:
        number = length.number
        record = length.record
        column = length.slot if isinstance(length.slot, int) else _column_of(record, length.name)
        if not 0 <= number.value <= MAX_TOTAL:
            record.fault(column, f"a time cannot be {plain(number.value)[:30]}")
            return UNREAD
        if self.draft is None or not (number.value or number.days):
            return number.value
        if not number.unit:
            written = name_of(record.source.cell(column))
            self._report.ask(
                DURATION_UNIT, f"{record.table.place(record.row, column)}: {written} has no unit"
            )
            number = number._replace(unit=self._choices.answers.get(DURATION_UNIT.name, ""))
        if not number.unit:
            return UNREAD
        if (record.table.kind, length.name) in _ON_THE_WALL:
            return self.wait(number)
        if number.unit == "days" or number.days:
            self._report.readings.add(
                f"A day's work is {minutes_text(self.draft.day_minutes)}, by the plan's calendar."
            )
        return exact_minutes(number, self.draft.day_minutes, self.draft.step)

    def _numbers(self) -> Iterator[tuple[Record, str]]:
        for (_, name), records in self._moments.items():
            yield from ((record, name) for record in records if isinstance(record[name], Number))

    def _has_dates(self) -> bool:
        choices = self._choices
        settings = self._settings
        if (
            self._base.clock
            or choices.start
            or choices.step
            or settings.start
            or settings.week
            or settings.extra
            or settings.machines
        ):
            return True
        units = self._units
        for (_, name), records in self._moments.items():
            values = [record[name] for record in records]
            says_date = name in records[0].facts.dates or units - {"", "steps"}
            numbers = [value for value in values if isinstance(value, Number)]
            are_serials = numbers and all(
                not each.unit and from_number(each.value, False) for each in numbers
            )
            if any(isinstance(value, date) for value in values) or (says_date and are_serials):
                return True
        is_whole = not any(
            each.number.value % 1 or each.number.days or each.name == "run" for each in self._lengths
        )
        real_units = (units | {record[name].unit for record, name in self._numbers()}) - {"", "steps"}
        return (
            DATE_ORDER in self._report.questions or len(real_units) > 1 or bool(real_units and not is_whole)
        )

    def _count_in_steps(self) -> None:
        for unit in self._units - {"", "steps"}:
            self._report.readings.add(
                f"The tables have no dates, so the plan counts in steps, which are {unit}."
            )
        for record, name in self._numbers():
            value = record[name].value
            least = -MAX_STEP if name == "due" else 0
            if least <= value <= MAX_STEP and value == int(value):
                record.values[name] = int(value)
            else:
                record.fault(
                    name, f"{plain(value)} is not a whole number of steps from {least:,} to {MAX_STEP:,}"
                )
                record.values[name] = UNREAD

    def _read_serial_numbers(self) -> None:
        for (table, name), records in self._moments.items():
            numbered = [
                record for record in records if isinstance(record[name], Number) and not record[name].unit
            ]
            has_times = any(record[name].value != int(record[name].value) for record in numbered)
            for record in numbered:
                if not (moment := from_number(record[name].value, has_times, table.grid.days_from_1900)):
                    record.fault(name, f"{plain(record[name].value)} is not a date")
                record.values[name] = moment or UNREAD

    def _clock(self) -> Clock:
        old = self.told
        choices = self._choices
        settings = self._settings
        extra = settings.extra if settings.extra is not None else old.extra if old else ()
        week = settings.week or (old.week if old else None)
        closed = settings.closed if settings.closed is not None else old.closed if old else ()
        start = settings.start or (old.origin if old else None) or choices.start or self._first_day()
        step = settings.step or (old.step if old else None) or choices.step
        machines = settings.machines if settings.machines is not None else old and old.machines
        crews = settings.crews if settings.crews is not None else old and old.crews
        try:
            return Clock(start, step or 60, week, closed, machines or (), crews or (), extra=extra)
        except InvalidPlan as refusal:
            self._report.faults += map(Fault, refusal.errors)
            return Clock(start, 60)

    def _dates(self, *names: str) -> list[datetime]:
        """Of these fields, or of all."""
        chosen = ((name, rows) for (_, name), rows in self._moments.items() if name in names or not names)
        values = (record[name] for name, rows in chosen for record in rows)
        return [with_time(value) for value in values if isinstance(value, date)]

    def _first_day(self) -> datetime:
        """Today, unless the tables are about a time long past, or no work may begin for a good while."""
        days = [moment.date() for moment in self._dates()]
        today = date.today()
        day = today
        why = "today"
        if days and max(days) < today:
            day = min(days)
            why = "the first date in the tables, which are all past"
        elif (first := self._first_start()) and today + _NOTICE < first < min(
            self._dates("due"), default=datetime.max
        ).date():
            day = first
            why = "the first on which any work may begin"
        self._report.readings.add(f"The plan starts on {moment_text(day)}, {why}, as no start was given.")
        return datetime.combine(day, time())

    def _first_start(self) -> date | None:
        """None unless every job has a release or a planned start."""
        rows = {each.record for each in self._lengths if each.record.table.kind is words.JOBS}
        starts = [record["release"] or record["start"] for record in rows]
        return (
            min(map(with_time, starts)).date()
            if starts and all(isinstance(each, date) for each in starts)
            else None
        )

    def _fitting_step(self, clock: Clock, durations: Sequence[Quantity]) -> int:
        """The longest usual one that rounds no duration, or if they are computed, hardly any."""
        minutes = [math.ceil(each) for each in durations]
        between = [self._minutes_of("length", "lengths"), self._minutes_of("wait", "queue")]
        dates = self._dates()
        shifts = [hours.week for _, hours in (*clock.machines, *clock.crews) if hours.week]
        ends = [minute for week in shifts for day in week for shift in day for minute in shift]
        between_hours = math.gcd(
            60, *ends, *(each.minute for each in dates if each.minute % _FINEST_FOR_TIMES == 0)
        )
        allowed = _LEAST_GAIN * sum(minutes) if self._is_computed else 0
        fitting = (step for step in _USUAL_STEPS if between_hours % step == 0)
        step = next(
            step
            for step in fitting
            if sum(-each % step for each in minutes) <= allowed and all(_fits(step, each) for each in between)
        )
        if self._units == {"days"} and not any(each % clock.day_minutes for each in minutes):
            step = clock.day_minutes if all(each.time() == time() for each in dates) else step
        self._report.notes.add(
            f"A step is {minutes_text(step)}, which fits the work, changeovers and waits, as none was given."
        )
        return step

    def _minutes_of(self, *names: str) -> list[int]:
        values = (each.holder[each.slot] for each in self._lengths if each.name in names)
        return [math.ceil(each) for each in values if each is not UNREAD]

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


def _fits(step: int, minutes: Sequence[int]) -> bool:
    """The optimiser picks the shortest changeovers, so each counts for itself."""
    return all(-each % step <= _LEAST_GAIN * each for each in minutes)


def _lengths_in(records: Records) -> Iterator[_Length]:
    """A lead time is none of them: it stays in days."""
    for kind in (each for each in words.KINDS if each not in (words.STOCK, words.LEAD_TIMES)):
        for field in (each for each in kind.fields if each.holds == Holds.DURATION):
            for record in records[kind]:
                if field.is_shared:
                    yield from (
                        _Length(record, field.name, record[field.name], at) for at in record.each(field.name)
                    )
                elif record.has(field.name):
                    yield _Length(record, field.name, record.values, field.name)


def _column_of(record: Record, name: str) -> int:
    """A time for one piece may have come from a rate."""
    columns = record.table.columns
    return next((columns[each] for each in (name, "duration", "rate") if each in columns), 0)
