"""Names each line of an order with several, as in "4500/20", in every table alike."""

from collections import defaultdict
from dataclasses import replace

from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.cells import folded
from nrgui.spreadsheets.importing.read.records import Reading, Record


def name_lines(reading: Reading, known_orders: set[str]) -> None:
    lines: dict[str, dict[str, str]] = defaultdict(dict)  # of each order, by their folded numbers
    for record in (record for part in reading for record in part[words.JOBS] if record.has("job", "line")):
        lines[record["job"]].setdefault(folded(record["line"]), f"{record['job']}/{record['line']}")
    if not any(len(each) > 1 or not known_orders.isdisjoint(each.values()) for each in lines.values()):
        return
    for part in reading:
        for kind in (words.JOBS, words.USES, words.YIELDS):
            part[kind] = [
                each for record in part[kind] for each in _named(record, lines.get(record["job"], {}))
            ]


def _named(record: Record, lines: dict[str, str]) -> list[Record]:
    """A row about a whole order holds for each of its lines."""
    if record.has("line"):
        names = [lines.get(folded(record["line"]), f"{record['job']}/{record['line']}")] if lines else []
    elif len(lines) == 1 or (record.table.kind is words.JOBS and not record.table.is_timed):
        names = list(lines.values())
    else:
        names = []
    return [replace(record, values={**record.values, "job": name}) for name in names] or [record]
