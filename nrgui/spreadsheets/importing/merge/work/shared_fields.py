"""What orders, operations and plain jobs read from their rows alike."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any

from nrgui.spreadsheets.importing.cells import name_of
from nrgui.spreadsheets.importing.merge.work.order import Order
from nrgui.spreadsheets.importing.read.columns import UNREAD
from nrgui.spreadsheets.importing.read.records import Record
from nrgui.spreadsheets.importing.vocabulary import JOBS
from nrgui.spreadsheets.importing.vocabulary.statuses import Verdict, verdict_on

USUAL = {"due": None, "weight": 1}


def is_held(rows: Sequence[Record]) -> bool:
    return any(row["hold"] is True for row in rows) or any(
        verdict_on(text, JOBS) == Verdict.HELD and not row.table.ruling(at, name_of(row.source.cell(at)))
        for row in rows
        for at, text in row.each("status").items()
    )


def hold_field(rows: Sequence[Record], was_held: bool, old_info: Mapping[str, str]) -> dict[str, bool]:
    """A status lifts only a hold that a status has set."""
    was_held_by_status = was_held and any(
        verdict_on(row.table.meant(at, text), JOBS) == Verdict.HELD
        for row in rows
        for at in row.each("status")
        for text in old_info.values()
    )
    is_told = is_held(rows) or was_held_by_status or any("hold" in row.values for row in rows)
    return {"hold": is_held(rows)} if is_told else {}


def dated_fields(rows: Sequence[Record]) -> dict[str, Any]:
    """The due date and the weight, from the first row that has each, if a row has a column for it."""
    told = (name for name in USUAL if any(name in row.values and row[name] is not UNREAD for row in rows))
    return {name: next((row[name] for row in rows if row.has(name)), USUAL[name]) for name in told}


def release_field(rows: Sequence[Record]) -> dict[str, Any]:
    rows = [row for row in rows if "release" in row.values]
    if not rows or any(row["release"] is UNREAD for row in rows):
        return {}
    return {"release": next((row["release"] for row in rows if row.has("release")), None)}


def own_info(row: Record) -> dict[str, str]:
    """For an order that holds its product and its quantity itself."""
    return row.info_under(row.facts.beside_the_order)


def planned_starts(order: Order) -> dict[str, Record]:
    """By job, the row that gives its start. A bare day says too little about the operations of a route."""
    is_alone = len(order.job_names) == 1
    rows = {each.name: [*each.rows, *(order.heads if is_alone else ())] for each in order.operations}
    is_route = order.is_route or order.job_names != [order.name]
    return {
        name: row
        for name, own in (rows or dict.fromkeys(order.job_names if is_alone else (), order.heads)).items()
        for row in reversed(own)
        if row.has("start") and (not is_route or isinstance(row["start"], datetime | int))
    }
