"""What a cell's number format says about its meaning."""

import re
from datetime import datetime, time, timedelta
from decimal import Decimal
from functools import lru_cache

from nrgui.spreadsheets.formats.grid import Cell
from solvers.model.decimals import plain

_LITERALS = r'(?:"[^"]*"|\\.|[-/A-DF-Z])*'
_IDENTIFIER = re.compile(rf"({_LITERALS})(0+)({_LITERALS})")
_ELAPSED = re.compile(r"\[(h+|m+|s+)\]", re.IGNORECASE)


def as_shown(number: float, number_format: str) -> Cell:
    """A format such as "WO-"00000 is how a spreadsheet keeps an order number."""
    if _ELAPSED.search(number_format):
        return timedelta(days=number)
    if "%" in _codes(number_format):
        return f"{plain(Decimal(f'{100 * number:.15g}'))}%"
    if number < 0 or number % 1 or not (parts := _identifier(number_format)):
        return number
    prefix, digits, suffix = parts
    return f"{prefix}{int(number):0{digits}}{suffix}"


def is_length(number_format: str) -> bool:
    """Of a format for dates and times: it shows no day."""
    codes = _codes(number_format)
    return bool(_ELAPSED.search(number_format)) or (":" in codes and not re.search("[dy]", codes))


def as_moment(value: datetime, number_format: str) -> Cell:
    """A cell that shows no time, and has none, is a bare date."""
    value = (value + timedelta(seconds=0.5)).replace(microsecond=0)
    return value if value.time() != time() or "h" in _codes(number_format) else value.date()


@lru_cache(maxsize=256)
def _identifier(number_format: str) -> tuple[str, int, str] | None:
    if not (parts := _IDENTIFIER.fullmatch(number_format)):
        return None
    prefix, suffix = (re.sub(r'\\(.)|"', r"\1", part) for part in (parts[1], parts[3]))
    is_named = any(map(str.isalpha, prefix)) and not prefix.endswith(" ")
    return (prefix, len(parts[2]), suffix) if is_named or len(parts[2]) > 1 else None


@lru_cache(maxsize=256)
def _codes(number_format: str) -> str:
    return re.sub(r'"[^"]*"|\[[^\]]*\]|\\.', "", number_format).lower()
