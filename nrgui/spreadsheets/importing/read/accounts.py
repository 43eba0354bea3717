"""Accounts for every file, table and column."""

from collections.abc import Sequence
from itertools import combinations

from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.cells import folded
from nrgui.spreadsheets.importing.recognise.heading import pace_in
from nrgui.spreadsheets.importing.recognise.table import OTHERS, Table
from nrgui.spreadsheets.importing.report import Fault, Report
from nrgui.spreadsheets.spelling.durations import TIME_UNITS
from solvers.support.wording import counted, listed, shown

_MOST_TITLE_ROWS = 3
_MOST_NAMED = 30
_ADDING = (words.USES, words.RECIPES, words.YIELDS, words.DELIVERIES, words.STOCK)
_MAY_BE_CLEARED = (
    words.DELIVERIES,
    words.DOWNTIME,
    words.CLOSED,
    words.EXTRA_HOURS,
)  # by a table with no rows


def account_for(tables: Sequence[Table], report: Report) -> None:
    files_read = {table.grid.file for table in tables if table.kind}
    for table in tables:
        name = table.grid.name
        report.notes.extend(f"{name}: {note}." for note in table.grid.notes)
        if table.kind:
            _account_for_columns(table, report)
        elif table.grid.is_hidden:
            report.readings.add(f"{name} is hidden, and was left out.")
        elif not table.is_left_out and not (table.grid.separator and table.rows):  # which gets a question
            headings = listed([shown(heading.text) for heading in table.headings if heading.text], 6)
            text = f"its headings ({headings}) are not those of jobs, uses, deliveries or stock"
            if table.grid.separator or table.grid.file not in files_read:
                report.faults.append(Fault(text, table))
            else:
                report.warnings.add(f"{name} was left out: {text}.")
    for file in dict.fromkeys(table.grid.file for table in tables):
        own = [table for table in tables if table.grid.file == file]
        if not any(table.grid.rows for table in own):
            report.faults.append(
                Fault("the file is empty" if own[0].grid.separator else "it holds no table", own[0])
            )
    _account_for_copies(tables, report)
    if not report.faults and not files_read and all(each.is_left_out or not each.rows for each in tables):
        report.faults.append(Fault("there is no table to import"))
    read = [table for table in tables if table.kind]
    if read and not any(table.rows or table.kind in _MAY_BE_CLEARED for table in read):
        report.faults.append(Fault("it has headings, but no rows", read[0]))


def _account_for_copies(tables: Sequence[Table], report: Report) -> None:
    """Amounts add up, so a row that came in two files would count twice."""
    adding = [each for each in tables if each.kind in _ADDING and each.rows]
    for one, other in combinations(adding, 2):
        if (one.kind, one.headings) == (other.kind, other.headings):
            first, second = ({tuple(row.cells) for row in each.rows} for each in (one, other))
            if first == second:
                report.faults.append(
                    Fault(f"it has the same rows as {one.grid.name}; leave one of them out", other)
                )
            elif twice := len(first & second):
                text = f"{one.grid.name} and {other.grid.name} both have {counted(twice, 'row')}"
                report.warnings.add(f"{text}, and each counts twice.")


def _account_for_columns(table: Table, report: Report) -> None:
    name = table.grid.name
    dialect = table.dialect
    if dialect.system:
        report.readings.add(f"{table.grid.file or name} was recognised as an export from {dialect.system}.")
    report.readings.extend(f"{name}: {each}." for each in dialect.readings)
    report.faults += (Fault(each, table) for each in dialect.faults)
    if not table.rows and not dialect.is_part:
        report.readings.add(f"{name} has no rows.")
    for column, unit in table.units.items():
        field = table.fields[column]
        if (
            field
            and field.holds == words.Holds.DURATION
            and not (unit.lower() in TIME_UNITS or pace_in(unit))
        ):
            report.faults.append(Fault(f"{shown(unit)} is no unit of time", table, column=column))
    for column, rulings in table.rulings.items():
        if absent := sorted(rulings.keys() - {OTHERS, *map(folded, set(table.texts(column)))}):
            report.readings.add(
                f"{table.place(column=column)}: no row has {listed(list(map(shown, absent)))} to filter by."
            )
    for column, given in table.meanings.items():
        texts = dict.fromkeys(table.texts(column))
        meanings = {text: given[folded(text)] for text in texts if folded(text) in given}
        said = listed(
            [f"{shown(word)} as {shown(meaning)}" for word, meaning in meanings.items()], _MOST_NAMED
        )
        report.readings.add(
            f"{table.place(column=column)}: read {said}."
            if meanings
            else f"{table.place(column=column)} has none of the words that were explained."
        )
    for at in (at for at, each in enumerate(table.fields) if each is words.UNPLANNED):
        if not table.looks[at].says_nothing:
            report.readings.add(f"{table.place(column=at)} is not planned, and each result will say so.")
    if "progress" in table.columns:
        report.readings.add(
            f"{table.place(column=table.columns['progress'])}: only the rest of each job is planned."
        )
    if table.header > _MOST_TITLE_ROWS:
        report.readings.add(f"{name}: left out the {table.header} rows above the headings.")
    if "release" in table.columns and "release" not in table.heading_of("release").words:
        report.readings.add(f"{table.place(column=table.columns['release'])} was read as the earliest start.")
    if "due" in table.columns and not table.heading_of("due").words & {"due", "deadline"}:
        report.readings.add(f"{table.place(column=table.columns['due'])} was read as the due date.")
    if (
        table.kind is words.DELIVERIES
        and "time" in table.columns
        and sum(each.is_dates for each in table.looks) > 1
    ):
        used = [
            table.column_name(table.columns[each]) for each in ("confirmed", "time") if each in table.columns
        ]
        report.readings.add(f"{name}: deliveries arrive on {', or where that is empty on '.join(used)}.")
    unused = [at for at, field in enumerate(table.fields) if field in (None, words.KEEP, words.IGNORE)]
    unused = [at for at in unused if table.headings[at].text not in dialect.consulted]
    kept = [at for at in unused if at in table.own_columns]
    ignored = [at for at in unused if at not in kept and table.looks[at].sample]
    for verb, columns in (("kept as your own", kept), ("ignored", ignored)):
        if columns and not (table.kind is words.SCHEDULE and verb == "ignored"):
            names = listed(list(map(table.column_name, columns)), _MOST_NAMED)
            report.notes.add(f"{name}: {verb} the column{'s' if len(columns) > 1 else ''} {names}.")
