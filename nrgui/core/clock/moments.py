"""Dates, times of day and shifts, as the plan file spells them and as a planner reads them."""

import re
from datetime import date, datetime, time, timedelta
from decimal import Decimal

from nrgui.core.clock.working_time import DAY, Shift
from solvers.model.decimals import figure
from solvers.model.problem import Quantity
from solvers.support.wording import shown

Moment = date  # a bare date, or a `datetime`, which is a kind of date

WEEKDAY_NAMES = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
WEEKDAYS = tuple(name[:3].lower() for name in WEEKDAY_NAMES)
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
LAST_SECOND = (date.max.toordinal() - 1) * DAY + DAY - 1

_ISO = re.compile(r"\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d)?)?", re.ASCII)
_TIME_OF_DAY = re.compile(r"([01]?\d|2[0-3]|24(?=:00|$))(?::([0-5]\d))?", re.ASCII)


def seconds(moment: Moment, through_the_day: bool = False) -> int:
    """Real time, as `WorkingTime` counts it. A bare date is its start, or else its end."""
    midnight = (moment.toordinal() - 1) * DAY
    if isinstance(moment, datetime):
        return midnight + moment.hour * 3600 + moment.minute * 60 + moment.second
    return midnight + DAY * through_the_day


def from_seconds(real: int) -> datetime:
    """Held within the years that a date can have."""
    return datetime.min + timedelta(seconds=min(max(0, real), LAST_SECOND))


def with_time(moment: Moment) -> datetime:
    return moment if isinstance(moment, datetime) else datetime.combine(moment, time())


def read_iso(text: object) -> Moment:
    """Raises a `ValueError` whose text follows the name of the field."""
    if not isinstance(text, str) or not _ISO.fullmatch(text):
        zone = ", with no time zone" * bool(re.search(r":\d\d(Z|[+-]\d\d(:?\d\d)?)$", str(text)))
        raise ValueError(f'must be like "2027-01-25" or "2027-01-25T14:30"{zone}, not {shown(text)}')
    try:
        return date.fromisoformat(text) if len(text) == 10 else datetime.fromisoformat(text)
    except ValueError:
        raise ValueError(f"is {shown(text)}, and there is no such date or time") from None


def iso(moment: Moment, separator: str = "T") -> str:
    if isinstance(moment, datetime):
        return moment.isoformat(separator, "seconds" if moment.second else "minutes")
    return moment.isoformat()


def day_text(day: date, usual_year: int | None = None) -> str:
    """'Mon 11 Jan', in English whatever the computer's language, like the words around it."""
    text = f"{WEEKDAYS[day.weekday()].capitalize()} {day.day} {MONTHS[day.month - 1]}"
    return text if day.year == usual_year else f"{text} {day.year}"


def moment_text(moment: Moment, usual_year: int | None = None) -> str:
    day = day_text(moment, usual_year)
    return f"{day} {moment.hour:02}:{moment.minute:02}" if isinstance(moment, datetime) else day


def minutes_text(minutes: Quantity) -> str:
    """'45 min', '2 h', '1 h 30 min'."""
    hours, rest = divmod(abs(Decimal(minutes)), 60)
    parts = [f"{int(hours)} h"] if hours else []
    if rest:
        parts.append(f"{figure(rest)} min")
    sign = "-" if minutes < 0 else ""
    return sign + (" ".join(parts) or "0 h")


def read_shift(opens: object, closes: object) -> Shift:
    """Raises a `ValueError`."""
    begin, end = _minute_of_day(opens), _minute_of_day(closes)
    if begin == 24 * 60:
        raise ValueError("a shift cannot begin at 24:00; give it to the next day, from 00:00")
    return begin, end


def time_text(minute_of_day: int) -> str:
    return f"{minute_of_day // 60:02}:{minute_of_day % 60:02}"


def _minute_of_day(text: object) -> int:
    if not isinstance(text, str) or not (match := _TIME_OF_DAY.fullmatch(text.strip())):
        raise ValueError(f"{shown(text)} is not a time of day such as 06:00")
    return int(match[1]) * 60 + int(match[2] or 0)
