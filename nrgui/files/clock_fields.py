"""The `clock` of a plan file."""

from collections.abc import Callable
from datetime import date, datetime
from typing import Any

from nrgui.core.clock.clock import Clock
from nrgui.core.clock.moments import WEEKDAYS, read_iso, read_shift, time_text, with_time
from nrgui.core.clock.working_time import Shift, Week
from solvers import InvalidPlan
from solvers.support.wording import shown


def clock_fields(clock: Clock) -> dict[str, object]:
    fields: dict[str, object] = {"start": clock.origin, "step": clock.step}
    if clock.week:
        days = zip(WEEKDAYS, clock.week, strict=True)
        fields["week"] = {
            day: [list(map(time_text, each)) for each in shifts] for day, shifts in days if shifts
        }
    return fields | ({"closed": clock.closed} if clock.closed else {})


def read_clock(fields: dict[str, Any]) -> tuple[Clock, list[str]]:
    """With errors, the clock is a stand-in under which the rest of the file can still be checked."""
    errors: list[str] = []

    def read(place: str, reader: Callable[[Any], Any], value: object, stand_in: object = None) -> Any:
        try:
            return reader(value)
        except ValueError as fault:
            errors.append(f"{place} {fault}")
            return stand_in

    origin = with_time(read("start", read_iso, fields["start"], date(2000, 1, 1)))
    days = [read("a closed day", _day, each) for each in read("closed", _list, fields.get("closed", []), [])]
    week: Week | None = None
    if "week" in fields and (named := read("week", _weekdays, fields["week"])) is not None:
        lists = {day: read(f"week, {day}:", _list, named.get(day) or [], []) for day in WEEKDAYS}
        week = tuple(
            tuple(read(f"week, {day}:", _shift, each, (0, 0)) for each in lists[day]) for day in WEEKDAYS
        )
    try:
        return Clock(origin, fields["step"], week, tuple(sorted(set(filter(None, days))))), errors
    except InvalidPlan as refusal:
        return Clock(origin, 60), [*errors, *refusal.errors]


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
