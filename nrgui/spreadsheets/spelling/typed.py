"""Between what is typed in a cell and its value. Ranges and references are left to the validation."""

import csv
import io
import re
from collections.abc import Iterable, Mapping
from datetime import date
from decimal import Decimal

from nrgui.core.clock.clock import Clock
from nrgui.core.clock.moments import Moment, iso
from nrgui.spreadsheets.spelling.dates import date_readings
from nrgui.spreadsheets.spelling.doubt import BadCell
from nrgui.spreadsheets.spelling.durations import duration_readings, in_minutes
from solvers import InvalidPlan
from solvers.model.decimals import plain
from solvers.model.problem import Quantity
from solvers.support.wording import shown

_NUMBER = re.compile(r"[+-]?([0-9]{1,30}\.?[0-9]{0,30}|\.[0-9]{1,30})")


def read_number(text: str) -> Quantity:
    cleaned = text.strip().replace("−", "-")
    if not _NUMBER.fullmatch(cleaned):
        hint = "; use a point for decimals, and no thousands marks" if re.search(r"\d[, ]\d", text) else ""
        raise InvalidPlan([f"{shown(text)} is not a number{hint}" if cleaned else "a number is needed here"])
    value = Decimal(cleaned)
    return int(value) if value == value.to_integral_value() else value


def read_names(text: str) -> tuple[str, ...]:
    """Separated by semicolons. A name that holds one goes in double quotes."""
    parts = (
        part.strip()
        for row in csv.reader(io.StringIO(text), delimiter=";", skipinitialspace=True)
        for part in row
    )
    return tuple(filter(None, parts))


def write_names(names: Iterable[str]) -> str:
    return "; ".join(
        '"{}"'.format(name.replace('"', '""')) if re.search(r'[;"\n]', name) else name for name in names
    )


def read_amounts(text: str) -> dict[str, Quantity]:
    """'steel: 3.5; resin: 2'. An equals sign or a space will do for the colon."""
    amounts: dict[str, Quantity] = {}
    for part in read_names(text):
        match = re.fullmatch(r"(.+?)\s*[:=]\s*([^:=]+)|(.+?)\s+(\S*\d\S*)", part, re.DOTALL)
        has_comma_for_semicolon = r"[:=]\s*[\d.]+\s*,\s*\D|^[^:=]*\s[\d.]+\s*,\s*[^\d:=][^:=]*$"
        if not match or re.search(has_comma_for_semicolon, part):
            raise InvalidPlan([f"{shown(part)} should be a name and an amount, as in steel: 3.5; resin: 2"])
        name = match[1] or match[3]
        if name in amounts:
            raise InvalidPlan([f"{shown(name)} is named twice"])
        amounts[name] = read_number(match[2] or match[4])
    return amounts


def write_amounts(amounts: Mapping[str, Quantity]) -> str:
    return write_names(f"{name}: {plain(amount)}" for name, amount in amounts.items())


def write_value(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else ""
    if isinstance(value, int | Decimal):
        return plain(value)
    if isinstance(value, date):
        return iso(value, " ")
    if isinstance(value, Mapping):
        return write_amounts(value)
    if isinstance(value, tuple | list):
        return write_names(value)
    return "" if value is None else str(value)


def read_moment(clock: Clock | None, text: str) -> Moment | Quantity:
    """A date, or with no clock a step."""
    if clock is None:
        return read_number(text)
    try:
        moments: set[Moment] = set(date_readings(text, clock.origin.year).values())
    except BadCell as fault:
        raise InvalidPlan([f"{fault}; write it like {iso(clock.origin, ' ')}"]) from None
    if len(moments) > 1:
        raise InvalidPlan(
            [f"{shown(text)} may be {' or '.join(map(clock.text, sorted(moments)))}; name the month"]
        )
    return moments.pop()


def read_duration(clock: Clock | None, text: str) -> Quantity:
    """Minutes, or with no clock steps."""
    if clock is None:
        return read_number(text)
    try:
        readings = duration_readings(text)
    except BadCell as fault:
        raise InvalidPlan([f"{fault}; write it like 90 min, 1:30 or 1.5 h"]) from None
    length = readings.get("point") or readings["comma"]
    if len(set(readings.values())) > 1 and "," in text:
        raise InvalidPlan([f"{shown(text)} can be read in two ways; leave out the comma"])
    if not length.unit:
        raise InvalidPlan([f"{shown(text.strip())} needs a unit: min, h or d"])
    return in_minutes(length, clock)


def read_lengths(clock: Clock | None, text: str, may_be_bare: bool = False) -> dict[str, Quantity]:
    """'Saw: 90 min; Lathe: 1:30'. Where a name `may_be_bare`, it then has 0."""
    lengths: dict[str, Quantity] = {}
    for part in read_names(text):
        match = re.fullmatch(r"(.+):\s+([\d.].*)|([^:]+):([\d.].*)", part, re.DOTALL)
        if not match and not may_be_bare:
            example = "Saw: 90 min; Lathe: 2 h" if clock else "Saw: 3; Lathe: 5"
            raise InvalidPlan([f"{shown(part)} should be a name and a duration, as in {example}"])
        name = (match[1] or match[3]).strip() if match else part
        if name in lengths:
            raise InvalidPlan([f"{shown(name)} is named twice"])
        length = (match[2] or match[4]).strip() if match else "0"
        lengths[name] = 0 if length == "0" else read_duration(clock, length)
    return lengths


def write_lengths(clock: Clock | None, lengths: Mapping[str, Quantity]) -> str:
    return write_names(
        f"{name}: {clock.minutes(each) if clock else plain(each)}" if each or ":" in name else name
        for name, each in lengths.items()
    )


def read_yes_or_no(text: str) -> bool:
    if (
        answer := {"yes": True, "y": True, "x": True, "no": False, "n": False, "": False}.get(
            text.strip().lower()
        )
    ) is None:
        raise InvalidPlan([f"{shown(text)} is neither yes nor no"])
    return answer
