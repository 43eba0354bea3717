"""Durations: 90, 1:30, 1,5 h, 1 h 30 min, 2 d, 1d 2h 30m, or a cell formatted as a time."""

import re
from datetime import time, timedelta
from decimal import Decimal

from nrgui.core.clock.clock import Clock
from nrgui.core.expansion.pace import tidy
from nrgui.spreadsheets.formats.grid import Cell, cleaned
from nrgui.spreadsheets.spelling.doubt import DECIMAL_MARK, BadCell, Readings
from nrgui.spreadsheets.spelling.numbers import Number, not_a, number_readings
from solvers.model.problem import Quantity

_NAMES = {
    "seconds": "s sec secs second seconds sek sekunden secondes",
    "minutes": "m min mins minute minutes minuten minutos minuti",
    "hours": "h hr hrs hour hours hur std stunden heures horas ore uur",
    "days": "d day days tag tage jours dias giorni dagen workdays",
    "steps": "step steps",
}
TIME_UNITS = {word: unit for unit, words in _NAMES.items() for word in words.split()}

_WITH_COLONS = re.compile(r"(\d{1,9}):([0-5]\d)(?::([0-5]\d))?(?: ?h)?", re.ASCII)
_DAYS_FIRST = re.compile(
    r"p?(\d{1,5})(?: ?(?:d|days?|tage?),? ?t?| (?=\d+:\d\d:)|[.:](?=\d\d:\d\d:))(\d.*)?", re.ASCII
)
_IN_WORDS = re.compile(
    r"(?:pt)?(?:(\d{1,9}) ?(?:h|hrs?|hours?|std),? ?)?"
    r"(?:(\d{1,9}(?:\.\d{1,6})?) ?(?:m|mins?|minutes?|$),? ?)?"
    r"(?:(\d\d?) ?(?:s|secs?|seconds?))?",
    re.ASCII,
)


def duration_readings(cell: Cell, column_unit: str = "") -> Readings:
    """Each is a `Number` in one of the time units, or in none if neither the cell nor its column says."""
    if (parts := _in_parts(cell, column_unit)) is not None:
        return dict.fromkeys(DECIMAL_MARK.answers, parts)
    try:
        readings = number_readings(cell)
    except BadCell:
        raise BadCell(not_a(cell, "a duration")) from None
    word = next(iter(readings.values())).unit.lower().rstrip(".")
    if word and word not in TIME_UNITS:
        raise BadCell(not_a(cell, "a duration in minutes, hours or days"))
    return {
        answer: Number(each.value, TIME_UNITS.get(word, column_unit)) for answer, each in readings.items()
    }


def in_minutes(length: Number, clock: Clock) -> Quantity:
    return tidy(exact_minutes(length, clock.day_minutes, clock.step))


def exact_minutes(length: Number, day: int, step: int) -> Decimal:
    """`day` and `step` are in minutes."""
    seconds = {"seconds": 1, "minutes": 60, "hours": 3600, "days": day * 60, "steps": step * 60}
    return length.value * seconds[length.unit] / 60 + length.days * day


def _in_parts(cell: Cell, column_unit: str) -> Number | None:
    if isinstance(cell, str) and (parts := _DAYS_FIRST.fullmatch(cleaned(cell).lower())):
        if not parts[2]:
            return Number(Decimal(parts[1]), "days")
        if (rest := _minutes(f"pt{parts[2]}" if ":" not in parts[2] else parts[2], "")) is not None:
            return Number(rest, "minutes", int(parts[1]))
    minutes = _minutes(cell, column_unit)
    return None if minutes is None else Number(minutes, "minutes")


def _minutes(cell: Cell, column_unit: str) -> Decimal | None:
    if isinstance(cell, time):
        cell = timedelta(hours=cell.hour, minutes=cell.minute, seconds=cell.second + cell.microsecond / 1e6)
    if isinstance(cell, timedelta):
        return Decimal(round(cell.total_seconds())) / 60
    text = cleaned(cell).lower() if isinstance(cell, str) else ""
    if parts := _WITH_COLONS.fullmatch(text):
        minutes = int(parts[1]) * 60 + int(parts[2]) + Decimal(parts[3] or 0) / 60
        if parts[3] is None and column_unit in ("minutes", "seconds"):
            raise BadCell(f'"{text}" may be hours or minutes in this column; write it as h:mm:ss')
        return minutes
    if not (parts := _IN_WORDS.fullmatch(text)):
        return None
    is_bare = not parts[1] and not text[-1:].isalpha()
    if is_bare or not (parts[1] or text.startswith("pt") or (parts[2] and parts[3])):
        return None  # a plain number, whose decimal mark may be in doubt
    return int(parts[1] or 0) * 60 + Decimal(parts[2] or 0) + Decimal(parts[3] or 0) / 60
