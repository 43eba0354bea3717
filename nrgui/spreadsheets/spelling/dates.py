"""Dates and times in their usual spellings. General date parsers pick a reading in silence; this gives
all."""

import re
import unicodedata
from contextlib import suppress
from datetime import date, datetime, timedelta
from decimal import Decimal

from nrgui.core.clock.moments import Moment
from nrgui.spreadsheets.formats.grid import Cell, cleaned
from nrgui.spreadsheets.spelling.doubt import DATE_ORDER, BadCell, Readings
from nrgui.spreadsheets.spelling.numbers import not_a
from solvers.support.wording import shown

# English, German, French, Spanish, Italian and Dutch. The first three letters or more will do.
_MONTH_NAMES = (
    "january januar janvier enero gennaio januari janner",
    "february februar fevrier febrero febbraio februari",
    "march marz mrz mars marzo maart mrt",
    "april avril abril aprile",
    "may mai mayo maggio mei",
    "june juni juin junio giugno",
    "july juli juillet julio luglio",
    "august aout agosto augustus",
    "september septembre septiembre settembre",
    "october oktober octobre octubre ottobre",
    "november novembre noviembre",
    "december dezember decembre diciembre dicembre",
)
_WEEKDAY = re.compile(
    r"^((mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?"
    r"|mo|di|mi|do|fr|sa|so|[a-z]+tag|mittwoch)\b\.?,? *"
)
_TIME = re.compile(
    r"(?:t|,? +(?:at +|um +)?)(?P<hour>\d\d?)(?=[:h.]\d\d| ?[ap]\.?m)(?:[:h.](?P<minute>\d\d))?"
    r"(?:[:.](?P<second>\d\d)(?:[.,]\d+)?)? ?(?:(?P<half>[ap])\.?m\.?|uhr|h)?"
    r" ?(?P<zone>z|utc|gmt|[+-]\d\d:?(\d\d)?)?$"
)
_SERIALS = range(29_221, 73_051)  # 1980 to 2099


def date_readings(cell: Cell, usual_year: int | None = None) -> Readings:
    """With `usual_year`, a date that names its month may leave out its year."""
    if isinstance(cell, date) and cell.year > 1900:  # a smaller number in a date's format is no date
        return dict.fromkeys(DATE_ORDER.answers, cell)
    text = _WEEKDAY.sub("", _folded(cell))
    clock = _TIME.search(text)
    orders = _orders(text[: clock.start()] if clock else text, usual_year) if isinstance(cell, str) else {}
    if not orders:
        raise BadCell(not_a(cell, "a date"))
    readings = {}
    for answer, day in orders.items():
        with suppress(ValueError, OverflowError):
            readings[answer] = _at(date(*day), clock) if clock else date(*day)
    if not readings:
        raise BadCell(f"{shown(cleaned(str(cell)))}: there is no such date{' or time' * bool(clock)}")
    return readings


def has_zone(cell: Cell) -> bool:
    return isinstance(cell, str) and bool((clock := _TIME.search(cell.strip().lower())) and clock["zone"])


def from_number(number: Decimal, with_time: bool, days_from_1900: int = 0) -> Moment | None:
    """A spreadsheet's serial number, or digits such as 20270125."""
    if int(number) + days_from_1900 in _SERIALS:
        moment = datetime(1899, 12, 30) + timedelta(days_from_1900, minutes=round(number * 24 * 60))
        return moment if with_time else moment.date()
    if 1980_00_00 < number < 2100_00_00 and number % 1 == 0:
        with suppress(ValueError):
            return date.fromisoformat(str(int(number)))
    return None


def _folded(cell: Cell) -> str:
    text = unicodedata.normalize("NFKD", cleaned(str(cell))[:80].lower())
    return " ".join("".join(letter for letter in text if not unicodedata.combining(letter)).split())


def _orders(text: str, usual_year: int | None) -> dict[str, tuple[int, int, int]]:
    text = re.sub(r"(?<=\d)(st|nd|rd|th)\b|\b(of|de)\b|[年月日]", " ", text)
    parts = re.findall(r"[0-9]+|[a-z]+", text) if re.fullmatch(r"[0-9a-z ,./-]+", text) else []
    numbers = [part for part in parts if part.isdigit()]
    months = [_month(part) for part in parts if not part.isdigit()]
    if len(months) == 1 and months[0]:
        if len(numbers) == 1 and usual_year is not None:
            numbers.append(str(usual_year))
        if len(numbers) == 2 and (day_and_year := numbers[:: -1 if len(numbers[0]) == 4 else 1]):
            year = _year(day_and_year[1])
            return dict.fromkeys(DATE_ORDER.answers, (year, months[0], int(day_and_year[0]))) if year else {}
    if months or len(numbers) != 3:
        return {}
    first, second, third = map(int, numbers)
    if len(numbers[0]) == 4:
        return dict.fromkeys(DATE_ORDER.answers, (first, second, third))
    year = _year(numbers[2])
    return {"dmy": (year, second, first), "mdy": (year, first, second)} if year else {}


def _month(word: str) -> int | None:
    named = [
        month
        for month, names in enumerate(_MONTH_NAMES, 1)
        if len(word) >= 3 and any(name.startswith(word) for name in names.split())
    ]
    return named[0] if len(named) == 1 else None


def _year(digits: str) -> int | None:
    return {2: 2000 + int(digits), 4: int(digits)}.get(len(digits))


def _at(day: date, clock: re.Match[str]) -> datetime:
    hour, minute, second = (int(clock[part] or 0) for part in ("hour", "minute", "second"))
    if clock["half"]:
        if hour > 12:
            raise ValueError(hour)
        hour = hour % 12 + 12 * (clock["half"] == "p")
    if (hour, minute, second) == (24, 0, 0):
        return datetime(day.year, day.month, day.day) + timedelta(days=1)
    return datetime(day.year, day.month, day.day, hour, minute, second)
