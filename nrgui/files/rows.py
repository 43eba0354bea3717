"""The shape of a plan file's rows. Reading carries on past each error, with a harmless stand-in, so that all
of them are found."""

from collections.abc import Callable
from typing import Any, TypeVar

from nrgui.core.clock.clock import Clock
from nrgui.core.clock.moments import read_iso
from nrgui.core.shop import Task
from nrgui.core.shop.changing import changed
from nrgui.files import json_text, typed_rows
from solvers import InvalidPlan
from solvers.support.wording import did_you_mean, shown

Row = TypeVar("Row")
Fields = dict[str, Any]

_MOST_SUGGESTIONS = 200
_LENGTHS = ("duration", "durations", "after", "lead_time", "default", "times", "size", "changes")


class StandIn(int):
    """A step in the place of a moment that is missing."""


ZERO = StandIn(0)


class RowReader:
    def __init__(self) -> None:
        self.errors: list[str] = []
        self.clock: Clock | None = None

    def timed(self, place: str, row: Row, **times: Any) -> Row:
        """`row` with these times of the file, or as it is if the clock can make no sense of them."""
        errors_before = len(self.errors)
        times = {key: self.moment(place, key, value) for key, value in times.items()}
        if len(self.errors) > errors_before and not isinstance(row, Task):
            return row  # or its stand-ins might seem to be out of order
        try:
            return changed(self.clock, row, **times)
        except InvalidPlan as refusal:
            self.errors += (f"{place}: {error}" for error in refusal.errors)
            return row

    def typed(self, place: str, kind: Any, value: object, stand_in: Any = None) -> Any:
        """A value of one of the shop's own types."""
        try:
            return typed_rows.read(kind, value, has_clock=self.clock is not None)
        except typed_rows.Unreadable as fault:
            self.errors.append(fault.message(place))
            return stand_in

    def moment(self, place: str, key: str, value: Any) -> Any:
        if isinstance(value, StandIn):
            return int(value)
        if self.clock is None or value is None or key in _LENGTHS:
            return value
        try:
            return read_iso(value)
        except ValueError as fault:
            self.errors.append(f"{place}: {key} {fault}")
            return 0

    def fields(self, place: str, row: Fields, keys: str, **required: object) -> Fields:
        """The known keys of `row`. A null counts as left out. `required` gives each one's stand-in."""
        known = keys.split()
        self.refuse_repeats(place, row)
        for key in row:
            if key not in known:
                hint = did_you_mean(key, known) if len(self.errors) < _MOST_SUGGESTIONS else ""
                hint = hint or f"; the known ones are {', '.join(known)}"
                self.errors.append(f"{place}: unknown key {shown(key)}{hint}")
        fields = {key: value for key, value in row.items() if key in known and value is not None}
        self.errors += (f'{place}: "{key}" is missing' for key in required if key not in fields)
        return required | fields

    def refuse_repeats(self, place: str, row: object) -> None:
        if isinstance(row, json_text.Ambiguous):
            self.errors += (f"{place}: the key {shown(key)} is repeated" for key in row.repeated)

    def items(self, place: str, fields: Fields, key: str, default: list[Any]) -> list[Any]:
        items = fields.get(key, default)
        if isinstance(items, list):
            return items
        self.errors.append(f"{place}: {key} must be a list, not {shown(items)}")
        return default

    def rows(
        self, place: str, fields: Fields, key: str, build: Callable[[Fields, int], Row | None]
    ) -> tuple[Row, ...]:
        rows = []
        for position, item in enumerate(self.items(place, fields, key, [])):
            if not isinstance(item, dict):
                self.errors.append(
                    f"{place}: row {position + 1} of {key} must be an object, not {shown(item)}"
                )
            elif (row := build(item, position)) is not None:
                rows.append(row)
        return tuple(rows)

    def mapping(self, place: str, fields: Fields, key: str, example: str) -> None:
        """Leaves the key out if its value is no object."""
        if not isinstance(value := fields.get(key, {}), dict):
            self.errors.append(f"{place}: {key} must be like {example}, not {shown(value)}")
            del fields[key]
        self.refuse_repeats(f"{place}, {key}", value)
