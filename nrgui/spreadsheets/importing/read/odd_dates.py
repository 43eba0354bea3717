"""Dates that a database writes where it means something else."""

from collections import defaultdict
from collections.abc import Mapping
from datetime import date, datetime, time

from nrgui.spreadsheets.importing.read.records import Record, Records
from nrgui.spreadsheets.importing.recognise.table import Table
from nrgui.spreadsheets.importing.report import Report
from nrgui.spreadsheets.importing.vocabulary import DELIVERIES, JOBS, STOCK
from nrgui.spreadsheets.spelling.doubt import MIDNIGHT

_REAL_YEARS = range(1971, 2999)


def review_dates(records: Records, answers: Mapping[str, str], report: Report) -> None:
    """9999 or 1900 stands for no date, and a column that is all midnight may be of bare dates."""
    deadlines: dict[tuple[Table, str], list[Record]] = defaultdict(list)
    for record in (each for kind in (JOBS, DELIVERIES, STOCK) for each in records[kind]):
        for name in ("release", "due", "expires", "start", "end", "confirmed"):
            if not isinstance(moment := record[name], date):
                continue
            if moment.year not in _REAL_YEARS:
                place = record.table.place(column=record.table.columns[name])
                report.notes.add(f"{place}: the year {moment.year} was read as no date.")
                record.values[name] = None
            elif name in ("due", "expires"):
                deadlines[record.table, name].append(record)
    for (table, name), rows in deadlines.items():
        timed = [row for row in rows if isinstance(row[name], datetime)]
        midnights = [row for row in timed if row[name].time() == time()]
        if len(timed) < len(rows):  # among bare dates, a spreadsheet has added the time by itself
            for row in midnights if len(midnights) == len(timed) else ():
                row.values[name] = row[name].date()
        elif len(midnights) == len(rows):
            place = table.place(column=table.columns[name])
            report.ask(MIDNIGHT, f"{place} has no other time")
            if answers.get(MIDNIGHT.name) == "end":
                for row in rows:
                    row.values[name] = row[name].date()
            elif MIDNIGHT.name not in answers:
                report.readings.add(f"{place}: every time is 00:00, which was read as the start of the day.")
