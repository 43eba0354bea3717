"""What a column's cells look like, whatever its heading says."""

import re
from collections.abc import Callable, Collection, Iterable
from functools import cached_property
from itertools import islice

from nrgui.spreadsheets.formats.grid import Cell, is_blank
from nrgui.spreadsheets.importing import cells
from nrgui.spreadsheets.importing.recognise.heading import pace_in
from nrgui.spreadsheets.importing.vocabulary import Holds, key
from nrgui.spreadsheets.spelling.dates import date_readings
from nrgui.spreadsheets.spelling.doubt import BadCell
from nrgui.spreadsheets.spelling.durations import TIME_UNITS, duration_readings
from nrgui.spreadsheets.spelling.numbers import number_readings

_SAMPLE = 60  # different cells


class Look:
    def __init__(self, column: Iterable[Cell]) -> None:
        distinct = (cell for cell in dict.fromkeys(column) if not is_blank(cell))
        self.sample = list(islice(distinct, _SAMPLE))
        self.texts = list(map(cells.name_of, self.sample))

    def fits(self, holds: Holds) -> bool:
        match holds:
            case Holds.NUMBER:
                return self.is_numbers or not self.sample
            case Holds.SHARE:
                return self._mostly(cells.share_readings) or not self.sample
            case Holds.MOMENT:
                return self.is_dates or self.is_numbers or not self.sample
            case Holds.DURATION:
                return self.is_lengths or not self.sample
            case Holds.TIME_UNIT:
                return bool(self.texts) and all(text.lower().rstrip(".") in TIME_UNITS for text in self.texts)
            case Holds.YES_NO:
                return all(text.lower() in cells.YES_NO for text in self.texts)
            case Holds.FLAG:
                return self.is_flags
        return True

    @cached_property
    def is_numbers(self) -> bool:
        return self._mostly(number_readings)

    @cached_property
    def is_dates(self) -> bool:
        return self._mostly(date_readings)

    @cached_property
    def is_lengths(self) -> bool:
        return self._mostly(duration_readings)

    @cached_property
    def is_flags(self) -> bool:
        return all(reads(cells.is_flagged, cell) for cell in self.sample)

    @property
    def names_time_units(self) -> bool:
        """Some of it does. "Day" and "Second" are rather the names of shifts."""
        return any(
            TIME_UNITS.get(text.lower()) in ("hours", "minutes") for text in self.texts if len(text) > 2
        )

    @cached_property
    def is_paces(self) -> bool:
        """Such as "min/pc" in one row and "pcs/h" in the next."""
        return not any(text[0].isdigit() for text in self.texts if text) and any(map(pace_in, self.texts))

    @property
    def is_positions(self) -> bool:
        return bool(self.texts) and all(
            text.isdecimal() and len(text.lstrip("0")) <= 6 for text in self.texts
        )

    @property
    def says_nothing(self) -> bool:
        """All is empty, zero or no."""
        return all(
            not text.strip("0.,-–:% ") or cells.YES_NO.get(text.lower()) is False for text in self.texts
        )

    @property
    def has_times_of_day(self) -> bool:
        is_midnight = all(re.search(r"\b0?0:00(:00)?$|12:00(:00)? AM$", text) for text in self.texts)
        return self.is_dates and all(":" in text for text in self.texts) and not is_midnight

    def is_among(self, known: Collection[str]) -> bool:
        """Most of it is these names, by their `key`."""
        return 2 * sum(key(text) in known for text in self.texts) > len(self.texts)

    def _mostly(self, parse: Callable[[Cell], object]) -> bool:
        return bool(self.sample) and 2 * sum(reads(parse, cell) for cell in self.sample) >= len(self.sample)


def reads(parse: Callable[[Cell], object], cell: Cell) -> bool:
    try:
        parse(cell)
    except BadCell:
        return False
    return True
