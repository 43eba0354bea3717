"""The sheets of settings, shifts and closed days, as an exported workbook has them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import Any

from nrgui.core.clock.hours import Hours, Named, named_hours
from nrgui.core.clock.moments import WEEKDAYS, Moment, read_shift, time_text, with_time
from nrgui.core.clock.working_time import Shift, Week
from nrgui.core.phrases import GOALS
from nrgui.spreadsheets.formats.grid import Cell
from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.layout import Table
from nrgui.spreadsheets.importing.records import Record, Records, name_of
from nrgui.spreadsheets.importing.vocabulary import key
from nrgui.spreadsheets.spelling.dates import date_readings
from solvers import Objective
from solvers.support.wording import did_you_mean, shown

TITLES = {
    "name": "Name",
    "objective": "Goal",
    "start": "Start",
    "step": "Step (min)",
    "frozen_until": "Frozen until",
    "exact": "Exact names",
}


@dataclass
class Settings:
    name: str | None = None
    objective: Objective | None = None
    start: datetime | None = None
    step: int | None = None
    frozen_until: Moment | int | None = None
    exact: bool | None = None
    week: Week | None = None
    closed: tuple[date, ...] | None = None  # None where the tables do not say, as for the others
    machines: Named | None = None
    crews: Named | None = None


def has_exact_names(tables: Sequence[Table]) -> bool:
    """An export says so if tidying its names would change them."""
    wanted = key(TITLES["exact"])
    return any(
        key(name) == wanted for t in tables if t.kind is words.SETTINGS for name in t.names_in("setting")
    )


def read_settings(records: Records, tables: Sequence[Table]) -> Settings:
    settings = Settings()
    names = {key(title): name for name, title in TITLES.items()}
    for record in records[words.SETTINGS]:
        if not record.has("setting", "value"):
            continue
        if (name := names.get(key(record["setting"]))) is None:
            hint = did_you_mean(record["setting"], TITLES.values())
            record.fault("setting", f"there is no setting {shown(record['setting'])}{hint}")
            continue
        try:
            setattr(settings, name, _READERS[name](record["value"]))
        except ValueError as fault:
            record.fault("value", str(fault))
    settings.week = _week(records[words.SHIFTS])
    if any(table.kind is words.CLOSED for table in tables):
        settings.closed = tuple(sorted({day for record in records[words.CLOSED] if (day := _day(record))}))
    if own := [record for record in records[words.OWN_HOURS] if record.has("kind", "name")]:
        settings.machines, settings.crews = (_own_hours(own, kind) for kind in ("machine", "crew"))
        for record in own:
            if record["kind"] not in ("machine", "crew"):
                record.fault("kind", f"{shown(record['kind'])} is neither machine nor crew")
    return settings


def _own_hours(records: list[Record], kind: str) -> Named:
    by_name: dict[str, list[Record]] = {}
    for record in records:
        if record["kind"] == kind:
            by_name.setdefault(record["name"], []).append(record)
    return named_hours(
        {
            name: Hours(_week(rows), tuple(sorted(filter(None, set(map(_day, rows))))))
            for name, rows in by_name.items()
        }
    )


def _objective(cell: Cell) -> Objective:
    for objective, (title, _) in GOALS.items():
        if key(str(cell)) in (key(objective), key(title)):
            return objective
    raise ValueError(f"{shown(cell)} is none of {', '.join(title for title, _ in GOALS.values())}")


def _moment(cell: Cell) -> Moment:
    moments: set[Moment] = set(date_readings(cell).values())
    if len(moments) > 1:
        raise ValueError(f"{shown(cell)} can be read in two ways; write it like 2027-01-25")
    return moments.pop()


def _whole(cell: Cell) -> int:
    if not (text := name_of(cell)).isdecimal() or len(text) > 12:
        raise ValueError(f"{shown(text)} is not a whole number")
    return int(text)


_READERS: dict[str, Callable[[Cell], Any]] = {
    "name": lambda cell: cell if isinstance(cell, str) else name_of(cell),
    "objective": _objective,
    "start": lambda cell: with_time(_moment(cell)),
    "step": _whole,
    "frozen_until": lambda cell: _whole(cell) if name_of(cell).isdecimal() else _moment(cell),
    "exact": bool,
}


def _week(records: list[Record]) -> Week | None:
    week: dict[str, list[Shift]] = {day: [] for day in WEEKDAYS}
    for record in records:
        if not record.has("weekday", "opens", "closes"):
            continue
        if (day := record["weekday"][:3].lower()) not in week:
            record.fault("weekday", f"{shown(record['weekday'])} is not a day such as Monday")
            continue
        try:
            week[day].append(read_shift(_time_of_day(record["opens"]), _time_of_day(record["closes"])))
        except ValueError as fault:
            record.fault("opens", str(fault))
    return tuple(map(tuple, week.values())) if any(week.values()) else None


def _time_of_day(cell: Cell) -> str:
    if isinstance(cell, timedelta):
        return time_text(round(cell.total_seconds() / 60))
    return f"{cell:%H:%M}" if isinstance(cell, time) else name_of(cell)


def _day(record: Record) -> date | None:
    day = record["day"]
    if isinstance(day, date):
        return date(day.year, day.month, day.day)
    if record.has("day"):
        record.fault("day", f"{day.value} is not a date")
    return None
