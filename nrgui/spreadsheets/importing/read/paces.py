"""Gives each time its unit, and turns every way to give a speed into a time for one piece, under "run"."""

import re
from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal
from statistics import median
from typing import Any

from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.cells import folded
from nrgui.spreadsheets.importing.choices import Choices
from nrgui.spreadsheets.importing.read.columns import UNREAD
from nrgui.spreadsheets.importing.read.records import Record, Records
from nrgui.spreadsheets.importing.recognise.heading import Heading, pace_in
from nrgui.spreadsheets.importing.recognise.table import Table
from nrgui.spreadsheets.importing.report import Fault, Report
from nrgui.spreadsheets.importing.vocabulary import Holds
from nrgui.spreadsheets.importing.vocabulary.wording import spellings
from nrgui.spreadsheets.importing.vocabulary.work import MAYBE_PER_PIECE
from nrgui.spreadsheets.spelling.doubt import RUN_TIME, BadCell
from nrgui.spreadsheets.spelling.durations import TIME_UNITS, duration_readings, exact_minutes
from nrgui.spreadsheets.spelling.numbers import Number
from solvers.model.decimals import plain
from solvers.support.wording import counted, shown

TIME_FIELDS = ("duration", "run", "rate")

_MAYBE_PER_PIECE = {spelling for heading in MAYBE_PER_PIECE.split(",") for spelling in spellings(heading)}
_PLAIN_WORDS = {"time", "unit", "measure", "no", "hours"}
_SHORT = 10  # minutes, in which an order of many pieces is hardly done
_MANY = 10


def settle_paces(records: Records, choices: Choices, report: Report) -> None:
    by_table: dict[Table, list[Record]] = defaultdict(list)
    for record in (
        each for kind in (words.JOBS, words.ROUTINGS, words.CHANGEOVER_LIST) for each in records[kind]
    ):
        by_table[record.table].append(record)
    sizes = [record["pieces"].value for record in records[words.JOBS] if record.has("pieces")]
    for table, rows in by_table.items():
        _take_units(table, rows)
    is_in_doubt = {table: _may_be_per_piece(table, rows, sizes, choices) for table, rows in by_table.items()}
    answer = choices.answers.get(RUN_TIME.name)
    if answer == "order" and not any("duration" in table.columns for table in by_table):
        _refuse_whole_times(by_table, report)
    for table, rows in by_table.items():
        if is_in_doubt[table]:
            _ask_about_run_time(rows, sizes, report)
        if "pace" in table.columns and not _has_paces_by_row(table):
            for record in rows:
                _check_pace(table, record)
        if _has_paces_by_row(table):
            for record in rows:
                _take_pace(record)
        elif answer == "piece" and (
            is_in_doubt[table] if any(is_in_doubt.values()) else _takes_the_word(table, sizes)
        ):
            place = table.place(column=table.columns["duration"])
            report.readings.add(f"{place} is the time for one piece.")
            report.ask(RUN_TIME, place)  # so that the answer can be taken back
            for record in rows:
                record.values["run"] = record.values.pop("duration")
        paces = [table.heading_of(name).pace for name in TIME_FIELDS if name in table.columns]
        pieces = next((pace.pieces for pace in paces if pace), Decimal(1))
        for record in rows if paces else ():
            _per_one_piece(record, pieces)
    if choices.default_time.strip():
        _fill_in(records, choices.default_time, report)


def _refuse_whole_times(tables: Iterable[Table], report: Report) -> None:
    for table in (each for each in tables if each.columns.keys() & {"run", "rate"}):
        report.ask(RUN_TIME, table.grid.name)
        report.faults.append(
            Fault("it has times for one piece, but the answer is for the whole order", table)
        )


def _takes_the_word(table: Table, sizes: list[Decimal]) -> bool:
    """An answer that no table has asked for is about those that could have."""
    return "duration" in table.columns and bool(sizes) and not table.dialect.is_certain


def _take_units(table: Table, rows: list[Record]) -> None:
    """From the heading of a rate, or from a column of units."""
    for column, field in enumerate(table.fields):
        if not field or (field.holds != Holds.DURATION and field.name != "rate"):
            continue
        unit_column = _unit_column(table, column)
        own_unit = table.headings[column].time_unit if field.name == "rate" else ""
        for record in rows if unit_column is not None or field.name == "rate" else ():
            holder: dict[Any, Any] = record[field.name] if field.is_shared else record.values
            slot = column if field.is_shared else field.name
            if isinstance(number := holder.get(slot), Number) and (not number.unit or field.name == "rate"):
                named = record.each("time_unit").get(unit_column or 0, "") if unit_column is not None else ""
                holder[slot] = number._replace(unit=own_unit or TIME_UNITS.get(named.lower().rstrip("."), ""))


def _has_paces_by_row(table: Table) -> bool:
    """A time whose heading names its unit needs none from the row."""
    names = table.columns.keys() & TIME_FIELDS
    return "pace" in table.columns and not any(table.heading_of(name).time_unit for name in names)


def _check_pace(table: Table, record: Record) -> None:
    """Where the heading and the row both give a unit, neither is trusted over the other."""
    name = next(filter(record.has, TIME_FIELDS), None)
    if name is None or not record.has("pace"):
        return
    heading = table.heading_of(name)
    text = record["pace"]
    pace = pace_in(text)
    unit = pace.unit if pace else TIME_UNITS.get(text.lower())
    pieces = heading.pace.pieces if heading.pace else 1
    is_other_pace = pace and (pace.is_rate, pace.pieces) != (name == "rate", pieces)
    if unit and (unit != heading.time_unit or is_other_pace):
        record.fault("pace", f"{shown(text)} does not agree with the heading {shown(heading.text)}")


def _take_pace(record: Record) -> None:
    name = next(filter(record.has, TIME_FIELDS), None)
    if name is None:
        return
    text = record["pace"] if record.has("pace") else ""
    value = record.values.pop(name).value
    if (pace := pace_in(text)) and pace.unit:
        record.values["rate" if pace.is_rate else "run"] = Number(value / pace.pieces, pace.unit)
    elif unit := TIME_UNITS.get(text.lower()):
        record.values["duration"] = Number(value, unit)
    else:
        record.values[name] = UNREAD
        record.fault("pace", f"{shown(text)} is not a unit such as min/pc, pcs/h or hours")


def _unit_column(table: Table, column: int) -> int | None:
    """The one that is named after it, or else one that is named after nothing: next to it, or the only
    one."""
    units = table.columns_of("time_unit")
    said = table.headings[column].words - _PLAIN_WORDS
    named = [at for at in units if said & table.headings[at].words]
    general = [at for at in units if not table.headings[at].words & {"setup", "run", "wait", "move", "queue"}]
    neighbours = [at for at in (column + 1, column - 1) if at in general]
    return next(iter(named or neighbours or (general if len(general) == 1 else [])), None)


def _may_be_per_piece(table: Table, rows: list[Record], sizes: list[Decimal], choices: Choices) -> bool:
    if "duration" not in table.columns or _has_paces_by_row(table):
        return False
    heading = table.heading_of("duration")
    timed = [record for record in rows if record.has("duration")]
    if not timed or all(size == 1 for size in sizes) or heading.words & {"total", "order", "batch", "job"}:
        return False
    is_run_time = not _MAYBE_PER_PIECE.isdisjoint((*spellings(heading.name), *spellings(heading.said)))
    lengths = [each["duration"] for each in timed]
    unit = choices.answers.get("durations", "hours")
    minutes = median(exact_minutes(each._replace(unit=each.unit or unit), 480, 60) for each in lengths)
    is_too_short = minutes <= _SHORT and median(sizes) >= _MANY
    return is_run_time or is_too_short or table.kind is words.ROUTINGS or "base" in table.columns


def _ask_about_run_time(rows: list[Record], sizes: list[Decimal], report: Report) -> None:
    record = next(each for each in rows if each.has("duration"))
    first = f"{record.place('duration')} is {plain(record['duration'].value)}"
    report.ask(RUN_TIME, f"{first}, and orders have up to {plain(max(sizes))} pieces")


def _per_one_piece(record: Record, pieces: Decimal) -> None:
    values = record.values
    if "rate" in values:
        rate = values.pop("rate")
        values["run"] = rate if not isinstance(rate, Number) else _inverse(record, rate)
    if record.has("run"):
        for name in filter(record.has, ("base", "divisor")):
            pieces *= record[name].value if record[name].value > 0 else 1
        values["run"] = values["run"]._replace(value=values["run"].value / pieces)


def _inverse(record: Record, rate: Number) -> object:
    if rate.value > 0:
        return Number(1 / rate.value, rate.unit)
    record.fault("rate", f"a rate must be above 0, not {plain(rate.value)}")
    return UNREAD


def _fill_in(records: Records, text: str, report: Report) -> None:
    try:
        name, length = _default_time(text)
    except BadCell:
        report.faults.append(
            Fault(f"the default time {shown(text)} is not written like 2 h, 3 min/pc or 40/h")
        )
        return
    routed = {folded(each["product"]) for each in records[words.ROUTINGS] if each.has("product")}
    timed = {record["job"] for record in records[words.JOBS] if record.table.is_timed}
    lacking = [
        record
        for record in records[words.JOBS]
        if all(record[field] is None for field in (*TIME_FIELDS, "load_time"))
        and (record.table.is_timed or record["job"] not in timed)
        and not (record.has("product") and folded(record["product"]) in routed)
        and not record.facts.lasts_until_its_end
    ]
    for record in lacking:
        record.values[name] = length
    if lacking:
        report.readings.add(f"{counted(len(lacking), 'row')} with no time got {text.strip()}.")


def _default_time(text: str) -> tuple[str, Number]:
    if not (parts := re.fullmatch(r"\s*(\d{1,9}(?:[.,]\d{1,6})?)\s*(\S.*)", text)):
        raise BadCell
    number = Decimal(parts[1].replace(",", "."))
    if (pace := Heading.of(f"pieces {parts[2]}").pace) and pace.unit and number:
        return "run", Number(1 / number if pace.is_rate else number / pace.pieces, pace.unit)
    length: Number = next(iter(duration_readings(text).values()))
    if not length.unit:
        raise BadCell
    return "duration", length
