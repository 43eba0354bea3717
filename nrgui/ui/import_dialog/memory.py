"""Remembers how the planner mapped each table, and the answers that went with it. No Qt."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from nrgui.spreadsheets.importing.layout import Table
from nrgui.spreadsheets.importing.vocabulary import KINDS, key

_MOST = 100


@dataclass
class Habit:
    title: str  # without digits, which change from day to day
    kind: str | None
    columns: dict[str, str | None]  # the field of each heading
    answers: dict[str, str] = field(default_factory=dict)

    @classmethod
    def of(cls, table: Table) -> "Habit":
        columns = {
            key(h.text): each.name if each else None
            for h, each in zip(table.headings, table.fields, strict=True)
        }
        return cls(re.sub(r"\d", "", key(table.grid.title)), table.kind.name if table.kind else None, columns)

    def fits(self, seen: "Habit") -> bool:
        """Columns may have come or gone, but none that was in use. Under another title it is no other
        kind."""
        used = {heading for heading, name in self.columns.items() if name} or self.columns.keys()
        is_alike = self.title == seen.title or (self.kind is not None and seen.kind in (self.kind, None))
        return is_alike and used <= seen.columns.keys()


class Memory:
    def __init__(self, habits: Iterable[Habit] = ()) -> None:
        self.habits = list(habits)  # the newest first

    def remember(self, table: Table, answers: Mapping[str, str]) -> None:
        new = replace(Habit.of(table), answers=dict(answers))
        others = (
            each
            for each in self.habits
            if (each.title, each.columns.keys()) != (new.title, new.columns.keys())
        )
        self.habits = [new, *others][:_MOST]

    def recalled(self, table: Table) -> Table:
        if (habit := self._habit(table)) is None:
            return table
        if habit.kind != (table.kind and table.kind.name):
            table = table.with_kind(next((kind for kind in KINDS if kind.name == habit.kind), None))
        for column, heading in enumerate(table.headings):
            if key(heading.text) in habit.columns:
                name = habit.columns[key(heading.text)]
                table = table.with_field(
                    column, next((each for each in table.choices if each.name == name), None)
                )
        return replace(table, is_left_out=habit.kind is None)

    def answers(self, tables: Iterable[Table]) -> dict[str, str]:
        """Only from tables of the same title: another system may write its dates the other way round."""
        habits = [(self._habit(table), Habit.of(table).title) for table in tables]
        return {
            name: each
            for habit, title in habits
            if habit and habit.title == title
            for name, each in habit.answers.items()
        }

    def _habit(self, table: Table) -> Habit | None:
        seen = Habit.of(table)
        fitting = [each for each in self.habits if each.fits(seen)]
        return max(fitting, key=lambda each: each.title == seen.title, default=None)
