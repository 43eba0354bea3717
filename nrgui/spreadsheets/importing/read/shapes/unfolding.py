"""Makes several rows of one: from lists in its cells, or from a column for each machine."""

import re
from collections.abc import Sequence

from nrgui.spreadsheets.formats.grid import Cell, Row
from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.cells import name_of
from nrgui.spreadsheets.importing.read.shapes.deriving import (
    NOTHING,
    OF_A_BILL,
    derived,
    listed_amounts,
    refuse,
)
from nrgui.spreadsheets.importing.read.sifting import why_no_data
from nrgui.spreadsheets.importing.recognise.heading import Heading, pace_in
from nrgui.spreadsheets.importing.recognise.table import Table
from nrgui.spreadsheets.importing.report import Fault, Report
from nrgui.spreadsheets.spelling.durations import TIME_UNITS
from nrgui.spreadsheets.spelling.lists import split_list
from solvers.support.wording import listed


def split(report: Report, table: Table) -> Table:
    if not table.lists:
        return table
    rows = []
    for row in table.rows:
        lists = {at: split_list(name_of(row.cell(at))) or [""] for at in sorted(table.lists)}
        length = max(map(len, lists.values()))
        for at in (at for at, items in lists.items() if len(items) not in (1, length)):
            refuse(report, table, row, at, f"it lists {len(lists[at])}, and another cell of the row {length}")
        for rank in range(length):
            cells = [
                lists[at][rank % len(lists[at])] if at in lists else cell for at, cell in enumerate(row.cells)
            ]
            item = Row(row.number, cells)
            rows.append((_without_amounts(table, item) if rank else item, ()))
    names = listed([table.column_name(at) for at in sorted(table.lists)])
    report.readings.add(
        f"{table.grid.name}: each item under {names} is a row, with the other cells as they are."
    )
    return derived(table, (), rows)


def by_machine(report: Report, table: Table) -> Table:
    """From the columns that are named after machines, and from a list of machines and times."""
    columns = [*table.columns_of("time-on"), *table.columns_of("route")]
    if not columns:
        return table
    across = table.columns_of("time-on")
    names, shared_unit = _machine_names([table.headings[at] for at in across]) if across else ([], "")
    units = {at: table.headings[at].unit or shared_unit for at in columns}
    is_mixed = len(set(units.values())) > 1
    if across:
        report.readings.add(f"{table.grid.name}: {listed(names, 30)} were taken for machines.")
    rows: list[tuple[Row, Sequence[Cell]]] = []
    for row in (row for row in table.rows if not why_no_data(table, row)):
        times: list[tuple[str, Cell]] = [
            (name, _with_unit(row.cell(at), units[at]) if is_mixed else row.cell(at))
            for at, name in zip(across, names, strict=True)
            if name_of(row.cell(at)) not in NOTHING
        ]
        for at in table.columns_of("route"):
            times += listed_amounts(report, table, row, at)
        first, *others = times or [("", "")]
        rows += [(row, first), *((_without_amounts(table, row), each) for each in others)]
    if is_mixed and not all(each.lower() in TIME_UNITS for each in units.values()):
        report.faults.append(
            Fault("its machines' times are in units that do not compare; give them one", table)
        )
    unit = "" if is_mixed else units[columns[0]]
    heading = f"Run time ({unit})" if unit else "Run time"
    pace = table.headings[columns[0]].read_as(heading).pace
    time = "duration" if pace is None else "rate" if pace.is_rate else "run"
    return derived(table, [("On machine", "machines"), (heading, time)], rows, without={"time-on", "route"})


def _machine_names(headings: Sequence[Heading]) -> tuple[list[str], str]:
    """Without the words that they all share, as in "Mins on Saw". Also the unit that those may give."""
    names = [each.name.split() for each in headings]
    shared = {word for word in names[0] if len(names) > 1 and all(word in each for each in names)}
    words_of_time = [
        word for word in names[0] if word in shared and (word.lower() in TIME_UNITS or pace_in(word))
    ]
    if not words_of_time or any(set(each) <= shared for each in names):
        return [each.name for each in headings], ""
    return [" ".join(word for word in each if word not in shared) for each in names], words_of_time[0]


def _with_unit(cell: Cell, unit: str) -> Cell:
    return f"{name_of(cell)} {unit}" if re.fullmatch(r"[\d.,]+", name_of(cell)) else cell


def _without_amounts(table: Table, row: Row) -> Row:
    """An order that is unfolded into several rows takes its material once."""
    fields = {each.name for at, each in enumerate(table.fields) if each and at in table.lists}
    if table.kind is not words.JOBS or fields & {"job", *OF_A_BILL}:
        return row
    amounts = {at for name in (*OF_A_BILL, "yield", "yields") for at in table.columns_of(name)}
    return Row(row.number, ["" if at in amounts else cell for at, cell in enumerate(row.cells)])
