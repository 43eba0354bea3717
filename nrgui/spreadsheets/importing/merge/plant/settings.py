"""What the tables say about the plan as a whole: its settings and its calendar."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

from nrgui.core.clock.clock import Clock
from nrgui.core.clock.hours import ExtraShift, Named
from nrgui.core.clock.moments import Moment, with_time
from nrgui.core.clock.working_time import Week
from nrgui.core.phrases import GOALS
from nrgui.spreadsheets.formats.grid import Cell
from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.cells import name_of
from nrgui.spreadsheets.importing.merge.plant.machines import Machines
from nrgui.spreadsheets.importing.merge.plant.opening_hours import (
    closed_days,
    extra_hours,
    is_the_plants,
    own_hours,
    week_of,
)
from nrgui.spreadsheets.importing.read.records import Records
from nrgui.spreadsheets.importing.recognise.table import Table
from nrgui.spreadsheets.importing.vocabulary import key
from nrgui.spreadsheets.spelling.dates import date_readings
from nrgui.spreadsheets.spelling.typed import read_names
from solvers import Objective
from solvers.support.wording import did_you_mean, shown

TITLES = {
    "name": "Name",
    "objective": "Goal",
    "start": "Start",
    "step": "Step (min)",
    "frozen_until": "Frozen until",
    "exact": "Exact names",
    "not_planned": "Not planned",
}


@dataclass
class Settings:
    name: str | None = None
    objective: Objective | None = None
    start: datetime | None = None
    step: int | None = None
    frozen_until: Moment | int | None = None
    exact: bool | None = None
    not_planned: tuple[str, ...] | None = None
    week: Week | None = None
    closed: tuple[date, ...] | None = None  # None where the tables do not say, as for the others
    extra: tuple[ExtraShift, ...] | None = None
    machines: Named | None = None
    crews: Named | None = None


def has_exact_names(tables: Sequence[Table]) -> bool:
    """An export says so if tidying its names would change them."""
    wanted = key(TITLES["exact"])
    return any(
        key(name) == wanted for t in tables if t.kind is words.SETTINGS for name in t.names_in("setting")
    )


def read_settings(
    records: Records, tables: Sequence[Table], machines: Machines, old: Clock | None
) -> Settings:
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
    settings.week = week_of(list(filter(is_the_plants, records[words.SHIFTS])))
    if any(table.kind is words.CLOSED for table in tables):
        settings.closed = closed_days(list(filter(is_the_plants, records[words.CLOSED])))
    if any(table.kind is words.EXTRA_HOURS for table in tables):
        settings.extra = extra_hours(list(filter(is_the_plants, records[words.EXTRA_HOURS])))
    settings.machines = own_hours(records, machines, "machine", old.machines if old else ())
    settings.crews = own_hours(records, machines, "crew", old.crews if old else ())
    return settings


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
    "not_planned": lambda cell: read_names(name_of(cell)),
}
