"""The `clock` of a plan file."""

from collections.abc import Callable
from datetime import date, datetime
from typing import Any

from nrgui.core.clock.clock import Clock
from nrgui.core.clock.hours import ExtraShift, Hours, Named, named_hours
from nrgui.core.clock.moments import WEEKDAYS, read_iso, read_shift, time_text, with_time
from nrgui.core.clock.working_time import Shift, Week
from solvers import InvalidPlan
from solvers.support.wording import shown


def clock_fields(clock: Clock) -> dict[str, object]:
    fields = {"start": clock.origin, "step": clock.step, **_hours_fields(clock.hours)}
    for key, named in (("machines", clock.machines), ("crews", clock.crews)):
        if named:
            fields[key] = {name: _hours_fields(hours) for name, hours in named}
    return fields


def read_clock(fields: dict[str, Any]) -> tuple[Clock, list[str]]:
    """With errors, the clock is a stand-in under which the rest of the file can still be checked."""
    errors: list[str] = []

    def read(place: str, reader: Callable[[Any], Any], value: object, stand_in: object = None) -> Any:
        try:
            return reader(value)
        except ValueError as fault:
            errors.append(f"{place} {fault}")
            return stand_in

    def hours(row: dict[str, Any], owner: str = "") -> Hours:
        listed = read(f"{owner}closed", _list, row.get("closed", []), [])
        days = {read(f"{owner}a closed day", _day, each) for each in listed}
        week: Week | None = None
        if "week" in row and (named := read(f"{owner}week", _weekdays, row["week"])) is not None:
            lists = {day: read(f"{owner}week, {day}:", _list, named.get(day) or [], []) for day in WEEKDAYS}
            week = tuple(
                tuple(read(f"{owner}week, {day}:", _shift, each, (0, 0)) for each in lists[day])
                for day in WEEKDAYS
            )
        dated = read(f"{owner}extra", _list, row.get("extra", []), [])
        extra = {read(f"{owner}extra hours", _extra_shift, each) for each in dated}
        return Hours(week, tuple(sorted(filter(None, days))), tuple(sorted(filter(None, extra))))

    def own_hours(key: str) -> Named:
        return named_hours({name: hours(row, f"{shown(name)}, ") for name, row in fields[key].items()})

    origin = with_time(read("start", read_iso, fields["start"], date(2000, 1, 1)))
    plant = hours(fields)
    try:
        clock = Clock(
            origin,
            fields["step"],
            plant.week,
            plant.closed,
            own_hours("machines"),
            own_hours("crews"),
            extra=plant.extra,
        )
    except InvalidPlan as refusal:
        return Clock(origin, 60), [*errors, *refusal.errors]
    return clock, errors


def _hours_fields(hours: Hours) -> dict[str, object]:
    fields: dict[str, object] = {}
    if hours.week:
        days = zip(WEEKDAYS, hours.week, strict=True)
        fields["week"] = {
            day: [list(map(time_text, each)) for each in shifts] for day, shifts in days if shifts
        }
    if hours.closed:
        fields["closed"] = hours.closed
    if hours.extra:
        fields["extra"] = [[day, *map(time_text, shift)] for day, shift in hours.extra]
    return fields


def _list(value: object) -> list[object]:
    if not isinstance(value, list):
        raise ValueError(f"must be a list, not {shown(value)}")
    return value


def _day(value: object) -> date:
    if isinstance(day := read_iso(value), datetime):
        raise ValueError(f"must be a date with no time, not {shown(value)}")
    return day


def _weekdays(value: object) -> dict[str, object]:
    if not isinstance(value, dict):
        raise ValueError(f'must be like {{"mon": [["06:00", "14:00"]]}}, not {shown(value)}')
    if unknown := [day for day in value if day not in WEEKDAYS]:
        raise ValueError(f"has the unknown day {shown(unknown[0])}; the known ones are {', '.join(WEEKDAYS)}")
    return value


def _shift(value: object) -> Shift:
    if not isinstance(value, list) or len(value) != 2:
        raise ValueError(f'each shift must be a pair such as ["06:00", "14:00"], not {shown(value)}')
    return read_shift(*value)


def _extra_shift(value: object) -> ExtraShift:
    if not isinstance(value, list) or len(value) != 3:
        raise ValueError(f'must each be like ["2027-03-06", "06:00", "12:00"], not {shown(value)}')
    return _day(value[0]), read_shift(*value[1:])
