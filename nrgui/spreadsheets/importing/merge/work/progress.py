"""How far the tables say that an order or a delivery has got."""

from decimal import Decimal
from typing import NamedTuple

from nrgui.spreadsheets.importing.read.records import Record
from nrgui.spreadsheets.importing.vocabulary.statuses import says_not_started, says_started
from solvers.model.decimals import plain, rounded
from solvers.model.limits import MAX_TOTAL
from solvers.model.problem import Quantity

NOTHING_LEFT = "with nothing left open"
_PROGRESS = ("open", "done", "progress")


class Told(NamedTuple):
    """Of one operation that the tables list."""

    done: Quantity = 0  # pieces, or with no quantity a share
    is_finished: bool = False
    is_open: bool = False  # the tables speak of this very operation, and it is not finished
    is_counted: bool = False  # and they count its pieces. Otherwise `done` is only the least that is done.
    has_started: bool | None = None  # if a status says so
    is_rest: bool = False  # its quantity is only what is left


def open_quantity(record: Record, whole: Decimal) -> Decimal:
    if record.has("open"):
        return max(Decimal(0), record["open"].value) if whole >= 0 else record["open"].value
    if record.has("done"):
        return max(Decimal(0), abs(whole) - abs(record["done"].value)).copy_sign(whole)
    if record.has("progress"):
        return max(Decimal(0), whole * (1 - record["progress"]))
    return whole


def still_open(record: Record, converted: Decimal) -> Decimal:
    """Of a row's quantity, which has been converted to another unit perhaps."""
    given = record["quantity"].value
    return open_quantity(record, given) * converted / given if given else open_quantity(record, converted)


def tells_progress(record: Record) -> bool:
    return any(name in record.values for name in _PROGRESS)


def settle_shares(rows: list[Record]) -> None:
    """A column of progress is in per cent if any of its cells is above 1."""
    rows = [record for record in rows if record.has("progress")]
    in_per_cent = {each.table for each in rows if each["progress"].value > 1 or each["progress"].unit}
    for record in rows:
        record.values["progress"] = record["progress"].value / (100 if record.table in in_per_cent else 1)


def pieces_in(rows: list[Record]) -> Decimal | None:
    """Of the first row that has a quantity."""
    sized = next((row for row in rows if row.has("pieces")), None)
    if sized and not 0 <= sized["pieces"].value <= MAX_TOTAL:
        sized.fault("pieces", f"a quantity cannot be {plain(sized['pieces'].value)[:30]}")
        return Decimal(1)
    return sized["pieces"].value if sized else None


def share_done(rows: list[Record], whole: Decimal | None) -> Decimal:
    """The most that one of these rows says. A row with no quantity of its own is about `whole`."""
    shares = [Decimal(0)]
    for row in filter(tells_progress, rows):
        own = row["pieces"].value if row.has("pieces") else whole
        if own is None and (row.has("open") or (row.has("done") and row["done"].value)):
            row.fault("done", "to tell what is left, a column with the order's quantity is needed")
        elif own is None or own > 0:
            shares.append(1 - open_quantity(row, own or Decimal(1)) / (own or 1))
            refuse_too_many(row, "done", own)
    return max(shares)


def refuse_too_many(row: Record, field: str, pieces: Quantity | None) -> None:
    if pieces is not None and row.has(field) and row[field].value > pieces:
        row.fault(
            field, f"{plain(row[field].value)[:30]} pieces are done, but only {plain(pieces)} are ordered"
        )


def has_started(rows: list[Record]) -> bool | None:
    statuses = [text for row in rows for text in row.each("status").values()]
    return (
        True if any(map(says_started, statuses)) else False if any(map(says_not_started, statuses)) else None
    )


def in_pieces(share: Decimal, pieces: Quantity | None) -> Quantity:
    return rounded(share * (pieces or 1))
