"""The shifts and closed days of the plant, and of each machine or crew."""

import re
from collections import defaultdict
from collections.abc import Sequence
from datetime import date, time, timedelta
from decimal import Decimal

from nrgui.core.clock.hours import ExtraShift, Hours, Named, named_hours
from nrgui.core.clock.moments import WEEKDAYS, read_shift, time_text
from nrgui.core.clock.working_time import Shift, Week
from nrgui.spreadsheets.formats.grid import Cell
from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.cells import name_of
from nrgui.spreadsheets.importing.merge.plant.machines import Machines
from nrgui.spreadsheets.importing.read.records import Record, Records
from nrgui.spreadsheets.spelling.dates import from_number
from solvers.support.wording import shown

_GERMAN_DAYS = ("mo", "di", "mi", "do", "fr", "sa", "so")
_LONGEST_CLOSURE = 3660  # days


def is_the_plants(record: Record) -> bool:
    return not record.has("machine") and not record.has("crew")


def own_hours(records: Records, machines: Machines, kind: str, old: Named) -> Named | None:
    """Of the machines or the crews. None if the tables do not say."""
    exported = [each for each in records[words.OWN_HOURS] if each.has("kind", "name")]
    rows: dict[str, list[Record]] = defaultdict(list)
    for record in exported:
        if record["kind"] == kind:
            rows[record["name"]].append(record)
        elif record["kind"] not in ("machine", "crew") and kind == "machine":
            record.fault("kind", f"{shown(record['kind'])} is neither machine nor crew")
    for record in (
        each
        for table in (words.SHIFTS, words.CLOSED, words.EXTRA_HOURS)
        for each in records[table]
        if each.has(kind)
    ):
        for name in _machines_of(record, machines) if kind == "machine" else [record["crew"]]:
            rows[name].append(record)
    if not rows and not exported:
        return None
    hours = {} if exported else dict(old)
    for name, each in rows.items():
        before = hours.get(name, Hours())
        dated = [record for record in each if record.table.kind is words.EXTRA_HOURS]
        closed = closed_days([record for record in each if record not in dated])
        hours[name] = Hours(
            week_of(each) or before.week, closed or before.closed, extra_hours(dated) or before.extra
        )
    return named_hours(hours)


def week_of(records: Sequence[Record]) -> Week | None:
    week: list[list[Shift]] = [[] for _ in WEEKDAYS]
    for record in (each for each in records if each.has("weekday", "opens", "closes")):
        if not (days := _weekdays(record["weekday"])):
            record.fault(
                "weekday", f"{shown(record['weekday'])} is not a day such as Monday, or days such as Mon-Fri"
            )
        try:
            for day in days:
                week[day].append(read_shift(_time_of_day(record["opens"]), _time_of_day(record["closes"])))
        except ValueError as fault:
            record.fault("opens", str(fault))
    return tuple(map(tuple, week)) if any(week) else None


def closed_days(records: Sequence[Record]) -> tuple[date, ...]:
    days: set[date] = set()
    for record in records:
        if first := _day(record, "day"):
            length = ((_day(record, "last") or first) - first).days
            if not 0 <= length <= _LONGEST_CLOSURE:
                record.fault("last", "it must be on or after the first day, and within ten years of it")
            else:
                days.update(first + timedelta(each) for each in range(length + 1))
    return tuple(sorted(days))


def extra_hours(records: Sequence[Record]) -> tuple[ExtraShift, ...]:
    shifts = set()
    for record in (each for each in records if each.has("opens", "closes")):
        try:
            if day := _day(record, "day"):
                shifts.add((day, read_shift(_time_of_day(record["opens"]), _time_of_day(record["closes"]))))
        except ValueError as fault:
            record.fault("opens", str(fault))
    return tuple(sorted(shifts))


def _machines_of(record: Record, machines: Machines) -> tuple[str, ...]:
    """A calendar may list machines that have no work today."""
    name = record["machine"]
    if machines.is_anonymous or machines.known(name):
        return machines.meant(record)
    record.leave_out("for a machine that has no work")
    return ()


def _weekdays(text: str) -> list[int]:
    days: list[int] = []
    for part in re.split(r"\s*[,;/]\s*", text.lower()):
        ends = [_weekday(each) for each in re.split(r"\s*(?:[-–]|\bto\b|\bbis\b)\s*", part)]
        if -1 in ends or len(ends) > 2:
            return []
        days += ((ends[0] + each) % 7 for each in range((ends[-1] - ends[0]) % 7 + 1))
    return days


def _weekday(word: str) -> int:
    if word[:3] in WEEKDAYS:
        return WEEKDAYS.index(word[:3])
    is_german = word[:2] in _GERMAN_DAYS and (len(word.rstrip(".")) == 2 or word.endswith(("tag", "woch")))
    return _GERMAN_DAYS.index(word[:2]) if is_german else -1


def _time_of_day(cell: Cell) -> str:
    if isinstance(cell, timedelta):
        return time_text(round(cell.total_seconds() / 60))
    if isinstance(cell, time):
        return f"{cell:%H:%M}"
    text = re.sub(r"(?<=\d:\d\d):00\b", "", name_of(cell))
    if parts := re.fullmatch(r"(\d\d?)(:\d\d)? ?([ap])m", text.lower()):
        return f"{int(parts[1]) % 12 + 12 * (parts[3] == 'p')}{parts[2] or ':00'}"
    return text


def _day(record: Record, field: str) -> date | None:
    if not record.has(field):
        return None
    day = record[field]
    if not isinstance(day, date):
        number: Decimal = day.value
        if not (day := from_number(number, False, record.table.grid.days_from_1900)):
            record.fault(field, f"{number} is not a date")
            return None
    return date(day.year, day.month, day.day)
