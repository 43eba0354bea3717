"""Remembers what the planner said about each table, in the plan and from one import to the next."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import Any

from nrgui.core.document.import_settings import Habit, ImportSettings
from nrgui.core.document.plan import Plan
from nrgui.spreadsheets.formats.grid import column_letters
from nrgui.spreadsheets.importing.choices import Choices
from nrgui.spreadsheets.importing.outcome import Outcome
from nrgui.spreadsheets.importing.recognise.finding import turned
from nrgui.spreadsheets.importing.recognise.table import Table
from nrgui.spreadsheets.importing.vocabulary import KINDS, key
from nrgui.spreadsheets.spelling.doubt import DOUBTS
from solvers.support.wording import listed, shown

_MOST = 100


class Memory:
    def __init__(self, habits: Iterable[Habit] = ()) -> None:
        self.habits = list(habits)  # the newest first

    def remember(self, table: Table, answers: Mapping[str, str]) -> None:
        new = replace(_habit_of(table), answers=dict(answers))
        others = (
            each
            for each in self.habits
            if (each.title, each.columns.keys()) != (new.title, new.columns.keys())
        )
        self.habits = [new, *others][:_MOST]

    def recalled(self, table: Table) -> Table:
        if next((each.is_turned for each in self.habits if each.title == _title(table)), False):
            sideways = turned(table)
            table = sideways if self._habit(sideways) else table
        if (habit := self._habit(table)) is None:
            return table
        if table.dialect.is_certain and habit.kind and habit.system != table.dialect.system:
            habit = replace(
                habit, kind=table.kind.name if table.kind else None
            )  # it is from before that was known
        table = table.with_kind(next((kind for kind in KINDS if kind.name == habit.kind), None))
        fields = {each.name: each for each in table.choices}
        columns = {name: at for at, name in enumerate(_keys(table))}

        def by_column(said: Mapping[str, Any]) -> dict[int, Any]:
            return {columns[name]: each for name, each in said.items() if name in columns}

        settled = {at: fields[name] for at, name in by_column(habit.columns).items() if name in fields}
        return replace(
            table,
            settled={**table.settled, **settled},
            rulings=by_column(habit.rulings) if habit.title == _title(table) else {},
            meanings=by_column(habit.meanings),
            units=by_column(habit.units),
            lists=table.lists.union(by_column(dict.fromkeys(habit.lists))),
            numbers_rows=habit.numbers_rows,
        )

    def answers(self, tables: Iterable[Table]) -> dict[str, str]:
        """Only from tables of the same title: another system may write its dates the other way round."""
        habits = [habit for table in tables if (habit := self._habit(table)) and habit.title == _title(table)]
        return _valid({name: each for habit in habits for name, each in habit.answers.items()})

    def _habit(self, table: Table) -> Habit | None:
        seen = _habit_of(table)
        fitting = [each for each in self.habits if _fits(each, seen)]
        return max(
            fitting,
            key=lambda each: (each.title == seen.title, each.columns.keys() == seen.columns.keys()),
            default=None,
        )


def with_import_settings(
    outcome: Outcome, files: Sequence[Path], encoding: str | None, choices: Choices
) -> Plan:
    """The outcome's plan. An import that only adds to a plan adds its files to that plan's settings."""
    assert outcome.plan is not None
    plan = outcome.plan
    old = plan.import_settings
    names = {job.id for job in plan.problem.jobs}
    finished = tuple(name for name in old.rolled_off if name not in names)
    if not files or (old.files and old.removes_missing and not choices.removes_missing):
        return replace(plan, import_settings=replace(old, rolled_off=finished))
    habits = tuple(_habit_of(table) for table in outcome.tables if table.grid.rows)
    paths = tuple(path.absolute() for path in files)
    kinds = {habit.kind for habit in habits}
    if old.files and not any(habit.kind in kinds for habit in old.habits if habit.kind):
        paths = tuple(dict.fromkeys((*old.files, *paths)))
        habits += old.habits
    answers = {**old.answers, **choices.answers} if len(paths) > len(files) else dict(choices.answers)
    settings = ImportSettings(
        paths,
        habits,
        answers,
        encoding,
        choices.default_time,
        choices.removes_missing,
        choices.skips_bad_rows,
        tuple(outcome.report.warnings),
        outcome.said,
        choices.exported,
        finished,
    )
    return replace(plan, import_settings=settings)


def written_at(files: Sequence[Path]) -> datetime | None:
    """Of the newest: tables such as routings may be much older than the orders."""
    try:
        return datetime.fromtimestamp(max(file.stat().st_mtime for file in files)).replace(microsecond=0)
    except (OSError, ValueError, OverflowError):
        return None


def choices_of(settings: ImportSettings) -> Choices:
    return Choices(
        answers=_valid(settings.answers),
        removes_missing=settings.removes_missing,
        default_time=settings.default_time,
        skips_bad_rows=settings.skips_bad_rows,
    )


def lost_columns(settings: ImportSettings, tables: Sequence[Table]) -> list[str]:
    """A sentence for each table that has lost a column that was in use last time."""
    sentences = []
    for table in tables:
        parts = (each for each in tables if each.dialect.is_part and each.grid.file == table.grid.file)
        headings = {name for each in (table, *parts) for name in _keys(each)}
        namesakes = (habit for habit in settings.habits if habit.title == _title(table))
        losses = [
            [shown(text) for name, text in habit.used.items() if name not in headings] for habit in namesakes
        ]
        if losses and all(losses):
            sentences.append(
                f"{table.grid.name} no longer has {listed(min(losses, key=len))}, which was in use last time."
            )
    return sentences


def _title(table: Table) -> str:
    return re.sub(r"\d", "", key(table.grid.title))


def _keys(table: Table) -> list[str]:
    """A column with no heading, or with one that an earlier has, goes by its letter."""
    keys = [key(heading.text) for heading in table.headings]
    return [
        each if each and keys.index(each) == at else f"{each}:{column_letters(at)}"
        for at, each in enumerate(keys)
    ]


def _habit_of(table: Table) -> Habit:
    keys = _keys(table)
    used = {
        *table.rulings,
        *(at for at, field in enumerate(table.fields) if field and field.name in table.columns),
    }
    return Habit(
        _title(table),
        table.kind.name if table.kind else None,
        {name: table.settled[at].name if at in table.settled else None for at, name in enumerate(keys)},
        rulings={keys[at]: dict(each) for at, each in table.rulings.items()},
        used={keys[at]: table.headings[at].text for at in sorted(used)},
        meanings={keys[at]: dict(each) for at, each in table.meanings.items()},
        units={keys[at]: unit for at, unit in table.units.items()},
        lists=tuple(keys[at] for at in sorted(table.lists)),
        numbers_rows=table.numbers_rows,
        is_turned=table.turned_from is not None,
        system=table.dialect.system,
    )


def _fits(habit: Habit, seen: Habit) -> bool:
    """Under another title, it must have every column that was in use, and be no other kind."""
    needed = (
        habit.used.keys()
        or {heading for heading, name in habit.columns.items() if name}
        or habit.columns.keys()
    )
    if habit.title == seen.title and habit.kind:
        return 2 * len(needed & seen.columns.keys()) > len(needed)
    is_alike = habit.title == seen.title or (habit.kind is not None and seen.kind in (habit.kind, None))
    return is_alike and needed <= seen.columns.keys()


def _valid(answers: Mapping[str, str]) -> dict[str, str]:
    return {doubt.name: answers[doubt.name] for doubt in DOUBTS if answers.get(doubt.name) in doubt.answers}
