"""What the edits of rows share. Rows are named by position, and new ones go at the end.

A rename or a deletion carries through to all that refers to the row.
"""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any, TypeVar

from nrgui.core.document.plan import Plan
from nrgui.core.shop.changing import changed
from solvers import InvalidPlan

Row = TypeVar("Row")
Key = TypeVar("Key")
Changes = Mapping[Key, Mapping[str, Any]]  # for each row, its new fields, with times as `changed` takes them

OWN = "info:"  # as a field, this and a heading are one of the planner's own columns


class Names:
    """Hands out free names by counting on: after A-009 comes A-010, and after steel, steel 2."""

    def __init__(self, taken: Iterable[str]) -> None:
        self._taken = set(taken)
        self._highest: dict[str, int] = {}

    def like(self, name: str) -> str:
        """The name itself, if it is free."""
        if name in self._taken:
            return self.after(name)
        self._taken.add(name)
        return name

    def after(self, name: str) -> str:
        numbered = re.fullmatch(r"(.*?)([0-9]{1,18})", name, re.DOTALL)
        stem, digits = numbered.groups() if numbered else (f"{name} ", "1")
        number = max(int(digits), self._highest.get(stem, 0)) + 1
        while (fresh := f"{stem}{number:0{len(digits)}}") in self._taken:
            number += 1
        self._taken.add(fresh)
        self._highest[stem] = number
        return fresh


def changed_row(plan: Plan, place: str, row: Row, fields: Mapping[str, Any]) -> Row:
    try:
        return changed(plan.clock, row, **with_info(getattr(row, "info", {}), fields))
    except InvalidPlan as refusal:
        raise InvalidPlan(f"{place}: {error}" for error in refusal.errors) from None


def with_info(info: Mapping[str, str], fields: Mapping[str, Any]) -> Mapping[str, Any]:
    """The fields, with those of the planner's own columns joined to the row's `info`."""
    own = {name.removeprefix(OWN): text for name, text in fields.items() if name.startswith(OWN)}
    others = {name: value for name, value in fields.items() if not name.startswith(OWN)}
    return {**others, "info": {**info, **own}} if own else fields


def without(rows: Sequence[Row], positions: Collection[int]) -> tuple[Row, ...]:
    gone = set(positions)
    return tuple(row for position, row in enumerate(rows) if position not in gone)
