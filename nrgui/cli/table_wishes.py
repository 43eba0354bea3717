"""The options of `nrgui import` that say what a table, a column or a value means."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Sequence
from typing import NoReturn

from nrgui.spreadsheets.importing.layout import OTHERS, Table
from nrgui.spreadsheets.importing.vocabulary import JOBS, KINDS, key
from solvers.support.wording import listed, shown

Refuse = Callable[[str], NoReturn]

_IGNORE = "ignore"
_FILTERS = {
    "only": "read only the rows with this value, or with another that is given so",
    "skip": "leave out the rows with this value",
    "take": "read the rows with this value, whatever it seems to mean",
}


def add_wishes(parser: ArgumentParser) -> None:
    def add(name: str, metavar: str, help: str) -> None:
        parser.add_argument(f"--{name}", metavar=metavar, action="append", default=[], help=help)

    add("kind", "TABLE=KIND", f"what a file or sheet holds, or {_IGNORE}")
    add(
        "column",
        "HEADING=FIELD",
        f"what a column holds, keep or {_IGNORE}; TABLE:HEADING says in which table",
    )
    for name, meaning in _FILTERS.items():
        add(name, "HEADING=VALUE", meaning)


def with_wishes(tables: Sequence[Table], options: Namespace) -> list[Table]:
    tables = list(tables)
    for wish in options.kind:
        tables = _with_kind(tables, wish, options.refuse)
    for wish in options.column:
        tables = _with_column(tables, wish, options.refuse)
    for name in _FILTERS:
        for wish in getattr(options, name):
            heading, _, value = wish.partition("=")
            rulings = {value: name != "skip"} | ({OTHERS: False} if name == "only" else {})
            columns = _columns(tables, heading, f"--{name} {wish}", options.refuse)
            tables = [
                table.with_rulings(columns[table], rulings) if table in columns else table for table in tables
            ]
    return tables


def _is_named(table: Table, name: str) -> bool:
    return key(name) in map(key, (table.grid.file, table.grid.title, table.grid.name))


def _with_kind(tables: list[Table], wish: str, refuse: Refuse) -> list[Table]:
    name, _, kind_name = wish.rpartition("=")
    kinds = {kind.name: kind for kind in KINDS}
    if not any(_is_named(table, name) for table in tables):
        refuse(f"--kind {wish}: there is no file or sheet {shown(name)}")
    if kind_name not in (*kinds, _IGNORE):
        usual = [kind.name for kind in KINDS if not kind.is_strict]
        refuse(f"--kind {wish}: the kind must be {listed([*sorted(usual), _IGNORE], 40, 'or')}")
    return [table.with_kind(kinds.get(kind_name)) if _is_named(table, name) else table for table in tables]


def _columns(tables: list[Table], heading: str, option: str, refuse: Refuse) -> dict[Table, int]:
    name, _, rest = heading.partition(":")
    if rest and (named := [table for table in tables if _is_named(table, name)]):
        tables = named
        heading = rest
    columns = {
        table: at
        for table in tables
        for at, each in enumerate(table.headings)
        if key(each.text) == key(heading)
    }
    if not columns:
        refuse(f"{option}: no table has the heading {shown(heading)}")
    return columns


def _with_column(tables: list[Table], wish: str, refuse: Refuse) -> list[Table]:
    heading, _, name = wish.rpartition("=")
    columns = _columns(tables, heading, f"--column {wish}", refuse)
    offered = {field.name for table in columns for each in _readings(table) for field in each.choices}
    if name not in offered:
        refuse(f"--column {wish}: the field must be {listed(sorted(offered), 60, 'or')}")
    return [_with_field(table, columns[table], name) if table in columns else table for table in tables]


def _with_field(table: Table, column: int, name: str) -> Table:
    if table.kind is None and name in (_IGNORE, "keep"):
        return table
    mapped = [
        each.with_field(column, field)
        for each in _readings(table)
        for field in each.choices
        if field.name == name
    ]
    return max(mapped, key=lambda each: (not each.lacking, len(each.columns)), default=table)


def _readings(table: Table) -> list[Table]:
    """One that was not recognised may be of any kind."""
    return [table] if table.kind else [table.with_kind(kind) for kind in (JOBS, *KINDS) if not kind.is_strict]
