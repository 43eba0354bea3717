"""The options of `nrgui import` that say what a table, a column or a value means."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NoReturn

from nrgui.spreadsheets.formats.grid import column_letters
from nrgui.spreadsheets.importing.questions.table_questions import with_numbers
from nrgui.spreadsheets.importing.recognise.finding import as_grid, turned
from nrgui.spreadsheets.importing.recognise.table import OTHERS, Table
from nrgui.spreadsheets.importing.vocabulary import JOBS, KINDS, UNUSED, Field, key
from solvers.support.wording import listed, shown

_IGNORE = "ignore"
_GRID = "grid"
_FILTERS = {
    "only": "read only the rows with this value, or with another that is given so",
    "skip": "leave out the rows with this value",
    "take": "read the rows with this value, whatever it seems to mean",
}
# What one kind of table calls by the one name, another calls by the other.
_TWINS = ({"machine", "machines"}, {"quantity", "pieces"}, {"quantity", "initial"})


def add_wishes(parser: ArgumentParser) -> None:
    def add(name: str, metavar: str, help: str) -> None:
        parser.add_argument(f"--{name}", metavar=metavar, action="append", default=[], help=help)

    add("kind", "TABLE=KIND", f"what a file or sheet holds, {_GRID} or {_IGNORE}")
    add(
        "column",
        "HEADING=FIELD",
        f"what a column holds, keep, unplanned or {_IGNORE}; TABLE:HEADING says in which table",
    )
    add("unit", "HEADING=UNIT", "the unit of a column, such as kg, h, min/pc or pcs/h")
    add("means", "HEADING=WORD=MEANING", "read this word as that number or word")
    add("split", "HEADING", "make a row of each item that a cell lists")
    add("turn", "TABLE", "read a table that has its headings down the side")
    add("number-rows", "TABLE", "count the orders of a table that has no column for their numbers")
    for name, meaning in _FILTERS.items():
        add(name, "HEADING=VALUE", meaning)


def with_wishes(tables: Sequence[Table], options: Namespace) -> list[Table]:
    wishes = _Wishes(tables, options.refuse)
    steps = {
        "turn": wishes.turn,
        "kind": wishes.kind,
        "column": wishes.column,
        "unit": wishes.unit,
        "means": wishes.means,
        "split": wishes.split,
        "number-rows": wishes.number_rows,
        **dict.fromkeys(_FILTERS, wishes.filter),
    }
    for option, step in steps.items():
        for wish in getattr(options, option.replace("-", "_")):
            wishes.option, wishes.wish = option, wish
            step(wish)
    return wishes.tables


class _Wishes:
    """Each is obeyed, or refused with its reason."""

    def __init__(self, tables: Sequence[Table], refuse: Callable[[str], NoReturn]) -> None:
        self.tables = list(tables)
        self.option = self.wish = ""
        self._refuse_with = refuse

    def turn(self, name: str) -> None:
        for table in (each for each in self._named(name) if not each.turned_from):
            self._replace(table, turned(table))

    def kind(self, wish: str) -> None:
        name, _, wanted = wish.rpartition("=")
        kinds = {kind.name: kind for kind in KINDS}
        named = self._named(name)
        if wanted not in (*kinds, _GRID, _IGNORE):
            usual = sorted(kind.name for kind in KINDS if not kind.is_strict)
            self._refuse(f"the kind must be {listed([*usual, _GRID, _IGNORE], 40, 'or')}")
        main = [table for table in named if not table.dialect.is_part]
        for table in named if wanted == _IGNORE else main or named[:1]:
            self._replace(table, as_grid(table) if wanted == _GRID else table.with_kind(kinds.get(wanted)))

    def column(self, wish: str) -> None:
        heading, _, name = wish.rpartition("=")
        columns = self._columns(heading)
        is_unused = name in (each.name for each in UNUSED)
        new = {
            table: _with_field(table, at, name)
            for table, at in columns.items()
            if not table.is_left_out and (table.kind or not is_unused)
        }
        if not any(new.values()) and not is_unused:
            readings = (each for table in columns if not table.is_left_out for each in _readings(table))
            offered = sorted({field.name for each in readings for field in each.choices})
            self._refuse(
                f"the field must be {listed(offered, 60, 'or')}" if offered else "its table is left out"
            )
        for table, mapped in new.items():
            self._replace(table, mapped or table)

    def unit(self, wish: str) -> None:
        heading, _, unit = wish.rpartition("=")
        if not 0 < len(unit) <= 20 or set(unit) & set("()[]"):
            self._refuse("the unit must be one such as kg, h, min/pc or pcs/h")
        for table, at in self._columns(heading).items():
            self._replace(table, table.with_unit(at, unit))

    def means(self, wish: str) -> None:
        heading, _, rest = wish.partition("=")
        word, is_given, meaning = rest.rpartition("=")
        if not is_given:
            self._refuse('it must be written like "Priority=rush=3"')
        for table, at in self._columns(heading).items():
            self._replace(table, table.with_meaning(at, word, meaning))

    def split(self, heading: str) -> None:
        for table, at in self._columns(heading).items():
            self._replace(table, replace(table, lists=table.lists | {at}))

    def number_rows(self, name: str) -> None:
        for table in self._named(name):
            self._replace(table, with_numbers(table.with_kind(JOBS)))

    def filter(self, wish: str) -> None:
        heading, _, value = wish.partition("=")
        rulings = {value: self.option != "skip"} | ({OTHERS: False} if self.option == "only" else {})
        for table, at in self._columns(heading).items():
            self._replace(table, table.with_rulings(at, rulings))

    def _named(self, name: str) -> list[Table]:
        if not (named := [table for table in self.tables if _is_named(table, name)]):
            self._refuse(f"there is no file or sheet {shown(name)}")
        return named

    def _columns(self, heading: str) -> dict[Table, int]:
        """By its heading, or else by its letter in one table."""
        name, _, rest = heading.partition(":")
        tables = self.tables
        if rest and (named := [table for table in tables if _is_named(table, name)]):
            tables, heading = named, rest
        wanted = key(heading) or None
        columns = {
            table: at
            for table in tables
            for at, each in enumerate(table.headings)
            if key(each.text) == wanted
        }
        if not columns and len(tables) == 1:
            letters = list(map(column_letters, range(len(tables[0].headings))))
            columns = {tables[0]: letters.index(heading)} if heading in letters else {}
        if not columns:
            self._refuse(f"no table has the heading {shown(heading)}")
        return columns

    def _replace(self, old: Table, new: Table) -> None:
        self.tables[self.tables.index(old)] = new

    def _refuse(self, reason: str) -> NoReturn:
        self._refuse_with(f"--{self.option} {self.wish}: {reason}")


def _is_named(table: Table, name: str) -> bool:
    return key(name) in map(key, (table.grid.file, table.grid.title, table.grid.name))


def _with_field(table: Table, column: int, name: str) -> Table | None:
    """None if it has no such field."""
    readings = _readings(table)
    for names in ({name}, {each for twins in _TWINS if name in twins for each in twins}):
        mapped = [each.with_field(column, field) for each in readings for field in _fields(each, names)]
        if mapped:
            return max(mapped, key=lambda each: (not each.lacking, len(each.columns)))
    return None


def _fields(table: Table, names: set[str]) -> list[Field]:
    return [field for field in table.choices if field.name in names]


def _readings(table: Table) -> list[Table]:
    """One that was not recognised may be of any kind."""
    return [table] if table.kind else [table.with_kind(kind) for kind in (JOBS, *KINDS) if not kind.is_strict]
