"""What a table is made of. No Qt."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from enum import Enum, auto
from typing import Any

from nrgui.core.clock.clock import Clock
from nrgui.core.document.document import Document
from nrgui.core.document.own_columns import Owner
from nrgui.core.document.plan import Plan
from nrgui.core.document.rows import OWN, Changes
from nrgui.core.document.selection import Selection
from nrgui.core.expansion.lateness import calendar_text
from nrgui.spreadsheets.spelling import typed

Key = Any  # names a row within its sheet: its position, or for a supply two

NEEDED: Any = object()


class Content(Enum):
    NAME = auto()
    NAMES = auto()
    AMOUNTS = auto()
    NUMBER = auto()
    MOMENT = auto()  # a date, or with no clock a step
    DURATION = auto()  # minutes, or with no clock steps
    DURATIONS = auto()  # by name
    WAITS = auto()  # likewise, where a name alone has none
    YES_NO = auto()
    LATENESS = auto()  # minutes on the calendar, or with no clock steps

    @property
    def is_text(self) -> bool:
        return self in (Content.NAME, Content.NAMES, Content.AMOUNTS, Content.DURATIONS, Content.WAITS)


@dataclass(frozen=True)
class Column:
    title: str
    help: str
    content: Content
    read: Callable[[Document, Key], object]
    field: str = ""  # what the sheet's `change` calls it; none if it cannot be edited
    empty: object = NEEDED  # the value of an empty cell
    if_empty: str = ""  # and what is shown there
    choices: Callable[[Plan], Sequence[str]] | None = None
    is_shown: Callable[[Plan], bool] | None = None  # for one that most plans have no use for

    def is_in(self, plan: Plan) -> bool:
        return self.is_shown is None or self.is_shown(plan)

    def is_figure(self, clock: Clock | None) -> bool:
        return self.content in (Content.NUMBER, Content.DURATION, Content.LATENESS) or (
            self.content == Content.MOMENT and not clock
        )

    def text(self, clock: Clock | None, value: object, to_edit: bool = False) -> str:
        if clock and self.content == Content.DURATION and isinstance(value, int | Decimal):
            return clock.minutes(value)
        if clock and self.content == Content.LATENESS and isinstance(value, int):
            return calendar_text(value)
        if self.content in (Content.DURATIONS, Content.WAITS) and isinstance(value, Mapping):
            return typed.write_lengths(clock, value)
        return (
            clock.text(value)
            if clock and isinstance(value, date) and not to_edit
            else typed.write_value(value)
        )

    def parse(self, clock: Clock | None, text: str) -> object:
        """Raises `InvalidPlan`."""
        if self.empty is not NEEDED and not text.strip():
            return self.empty
        match self.content:
            case Content.NAME:
                return text if self.choices else text.strip()
            case Content.NAMES:
                return typed.read_names(text)
            case Content.AMOUNTS:
                return typed.read_amounts(text)
            case Content.NUMBER | Content.LATENESS:
                return typed.read_number(text)
            case Content.MOMENT:
                return typed.read_moment(clock, text)
            case Content.DURATION:
                return typed.read_duration(clock, text)
            case Content.DURATIONS | Content.WAITS:
                return typed.read_lengths(clock, text, may_be_bare=self.content == Content.WAITS)
            case Content.YES_NO:
                return typed.read_yes_or_no(text)


@dataclass(frozen=True)
class OwnColumns:
    owner: Owner
    position: int  # among the sheet's columns
    texts: Callable[[Document, Key], Mapping[str, str]]


@dataclass(frozen=True)
class Sheet:
    noun: str
    columns: Sequence[Column]
    keys: Callable[[Plan], Sequence[Key]]
    change: Callable[[Plan, Changes[Key]], Plan]  # raises InvalidPlan
    add: Callable[[Plan, Selection, int], Plan]  # this many rows
    duplicate: Callable[[Plan, Collection[Key]], Plan]
    delete: Callable[[Plan, Collection[Key]], Plan]
    # Both ways between its rows and the shared selection, if it has a part in that.
    select: Callable[[Plan, Collection[Key]], Selection] | None = None
    selected: Callable[[Document], Collection[Key]] = lambda _document: ()
    # For rows that lie beneath others: the row that each belongs to, and what adds one.
    parent: Callable[[Key], Key | None] = lambda _key: None
    child_noun: str = ""
    add_child: Callable[[Plan, Selection, int], Plan] | None = None
    # The rows that the filter passes, if it has a say in them.
    passes: Callable[[Document, Key], bool] | None = None
    own: OwnColumns | None = None
    # The sheet that takes its place in some plans.
    variant: Callable[[Plan], "Sheet | None"] = lambda _plan: None
    # Whether the planner has typed over what the cell would hold.
    is_typed_over: Callable[[Plan, Key, Column], bool] = lambda _plan, _key, _column: False

    def with_own_columns(self, headings: Sequence[str]) -> "Sheet":
        if (own := self.own) is None or not headings:
            return self

        def column(heading: str) -> Column:
            def read(document: Document, key: Key) -> object:
                return own.texts(document, key).get(heading, "")

            return Column(
                heading, "Your own column. Right-click to rename it.", Content.NAME, read, OWN + heading
            )

        columns = (*self.columns[: own.position], *map(column, headings), *self.columns[own.position :])
        return replace(self, columns=columns)

    def write(self, plan: Plan, key: Key, column: Column, text: str) -> Plan:
        return self.change(plan, {key: {column.field: column.parse(plan.clock, text)}})


def field_columns(row_of: Callable[[Plan, Key], Any]) -> Callable[..., Column]:
    """Makes the columns that show and change one field of a sheet's rows, as the planner gave it."""

    def column(
        title: str, field: str, content: Content, help: str, is_quiet: bool = False, **more: Any
    ) -> Column:
        """One that `is_quiet` shows nothing for 0."""

        def read(document: Document, key: Key) -> object:
            value = getattr(row_of(document.plan, key), field)
            return None if is_quiet and not value else value

        return Column(title, help, content, read, field, **more)

    return column


def length(plan: Plan, steps: int) -> int:
    """As a column of durations holds it."""
    return steps * (plan.clock.step if plan.clock else 1)
