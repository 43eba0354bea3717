"""Numbers, with either decimal mark, thousands marks and maybe a unit."""

import math
import re
from decimal import Decimal
from typing import NamedTuple

from nrgui.spreadsheets.formats.grid import NOT_COMPUTED, Cell, cleaned
from nrgui.spreadsheets.spelling.doubt import DECIMAL_MARK, BadCell, Readings
from solvers.support.wording import shown

_PARTS = re.compile(
    r"(?P<open>\()?(?P<sign>[-+])?(?P<currency>[$€£¥] ?)?(?P<inner_sign>-)?"
    r"(?P<digits>[\d.,](?:[\d.,' ]{0,60}\d|\d*)\.?)(?:[eE](?P<exponent>[-+]?\d{1,2}))?"
    r"(?P<last_sign>-)? ?(?P<unit>[^\d\s()%:/.,+-][^\s()%:]{0,11})?(?(open)\))",
    re.ASCII,
)
_SPELLINGS = {
    answer: re.compile(rf"(\d*|[1-9]\d{{0,2}}(?:[{marks}' ]\d\d)*(?:[{marks}' ]\d{{3}})+)(?:[{point}](\d*))?")
    for answer, point, marks in (("point", ".", ","), ("comma", ",", "."))
}
_SIGNS = str.maketrans("−–’\u202f\u2009", "--'  ") | {
    0xFF00 + n: 0x20 + n for n in range(95)
}  # and full-width forms


class Number(NamedTuple):
    value: Decimal
    unit: str = ""
    days: int = 0  # on top, in a duration such as 1 d 2 h; the calendar says how long a day is


def number_readings(cell: Cell) -> Readings:
    if isinstance(cell, int | float) and math.isfinite(cell):
        # A spreadsheet keeps 15 digits. What a float has beyond them is noise.
        exact = Decimal(cell) if isinstance(cell, int) else Decimal(f"{cell:.15g}")
        return dict.fromkeys(DECIMAL_MARK.answers, Number(exact))
    if not isinstance(cell, str):
        raise BadCell(f"{cell} is a date or a time, not a number; the spreadsheet may have converted it")
    readings = {}
    if parts := _PARTS.fullmatch(cleaned(cell).translate(_SIGNS)):
        sign = "-" * bool(parts["open"] or "-" in (parts["sign"], parts["inner_sign"], parts["last_sign"]))
        unit = (parts["unit"] or parts["currency"] or "").strip()
        for answer, spelling in _SPELLINGS.items():
            if (digits := spelling.fullmatch(parts["digits"])) and (digits[1] or digits[2]):
                whole = re.sub(r"\D", "", digits[1])
                value = Decimal(f"{sign}0{whole}.{digits[2] or 0}e{parts['exponent'] or 0}")
                readings[answer] = Number(value, unit)
    if not readings:
        raise BadCell(not_a(cell, "a number"))
    return readings


def not_a(cell: Cell, what: str) -> str:
    if cell == NOT_COMPUTED:
        return "the formula's result was never saved; open the workbook in a spreadsheet program and save it"
    return f"{shown(cleaned(str(cell)))} is not {what}"
