"""What one cell says, for the kinds of field that `spelling` does not cover."""

import re
from datetime import date
from decimal import Decimal
from functools import lru_cache

from nrgui.core.clock.moments import iso
from nrgui.spreadsheets.formats.grid import NOT_COMPUTED, Cell, cleaned
from nrgui.spreadsheets.importing.vocabulary import key
from nrgui.spreadsheets.spelling.dates import date_readings
from nrgui.spreadsheets.spelling.doubt import DECIMAL_MARK, BadCell, Readings
from nrgui.spreadsheets.spelling.numbers import Number, not_a, number_readings
from solvers.model.decimals import plain
from solvers.support.wording import shown

TOTALS = {"total", "totals", "grandtotal", "sum", "summe", "gesamt", "gesamtsumme"}
YES_NO = dict.fromkeys(("yes", "y", "true", "x", "1", "ja", "wahr", "oui"), True)
YES_NO |= dict.fromkeys(("no", "n", "false", "0", "nein", "falsch", "non"), False)

_IMPORTANCE = {
    "low": 1,
    "medium": 2,
    "normal": 2,
    "high": 3,
    "urgent": 4,
    "critical": 4,
    "c": 1,
    "b": 2,
    "a": 3,
}
_SHORTENED = re.compile(r"\d[.,]\d+E\+\d\d")
_SPREADSHEET_ERROR = re.compile(r"#(N/A|NV|GETTING_DATA|[A-ZÄÖÜÉ¡¿/0]{3,12}[!?]|#{2,})|Err:\d{3}")
_NO_DATE = re.compile(r"[0./ :-]*|(0?1[./]){2}(0001|1753|1900).*|(0001|1753|1900)-01-01.*")


def name_of(cell: Cell) -> str:
    if isinstance(cell, str):
        return cleaned(cell)
    if isinstance(cell, float):
        return plain(Decimal(f"{cell:.15g}"))
    return iso(cell, " ") if isinstance(cell, date) else str(cell)


@lru_cache(maxsize=4096)
def folded(name: str) -> str:
    """Two names are one if this is the same. A spreadsheet drops leading zeros."""
    name = " ".join(name.casefold().split())
    return (name.lstrip("0") or "0") if name.isdecimal() else name


def is_plain_name(name: str) -> bool:
    """An import takes it as it stands."""
    is_special = key(name) in {*TOTALS, "machine", "any", "all", ""} or name.startswith(("#", "Err:"))
    return name == cleaned(name) and not is_special and not _SHORTENED.fullmatch(name)


def name_readings(cell: Cell, exact: bool) -> Readings:
    if isinstance(cell, str) and not exact:
        if _SHORTENED.fullmatch(cell):
            raise BadCell(
                f"{shown(cell)} is a long number that a spreadsheet has shortened; export it again as text"
            )
        if _SPREADSHEET_ERROR.fullmatch(cell):
            raise BadCell(not_a(cell, "a name"))
    if cell == NOT_COMPUTED:
        raise BadCell(not_a(cell, "a name"))
    return dict.fromkeys(DECIMAL_MARK.answers, cell if exact and isinstance(cell, str) else name_of(cell))


def yes_or_no(cell: Cell) -> Readings:
    if (answer := YES_NO.get(name_of(cell).lower())) is None:
        raise BadCell(not_a(cell, "yes or no"))
    return dict.fromkeys(DECIMAL_MARK.answers, answer)


def is_yes(text: str) -> bool:
    return YES_NO.get(text.lower().removesuffix(".0"), False)


def is_flagged(cell: Cell) -> bool:
    """A date says yes."""
    text = name_of(cell).lower()
    if text in YES_NO or is_no_date(text):
        return YES_NO.get(text, False)
    try:
        return bool(date_readings(cell))
    except BadCell:
        raise BadCell(not_a(cell, "yes, no or a date")) from None


def is_no_date(text: str) -> bool:
    """Such as 00.00.0000, which a database writes for none."""
    return bool(_NO_DATE.fullmatch(text))


def is_importance(text: str) -> bool:
    return len(text) > 1 and text.lower() in _IMPORTANCE


def priority_readings(cell: Cell) -> Readings:
    """A word says by itself which way is up, and comes as a plain weight."""
    if (weight := _IMPORTANCE.get(name_of(cell).lower())) is not None:
        return dict.fromkeys(DECIMAL_MARK.answers, weight)
    return number_readings(cell)


def share_readings(cell: Cell) -> Readings:
    if isinstance(cell, str) and cleaned(cell).endswith("%"):
        return {
            answer: Number(each.value, "%") for answer, each in number_readings(cleaned(cell)[:-1]).items()
        }
    return number_readings(cell)
