"""Only what is still open counts."""

from decimal import Decimal

from nrgui.spreadsheets.importing.order import Operation
from nrgui.spreadsheets.importing.records import Record
from solvers.model.decimals import plain
from solvers.model.limits import MAX_TOTAL

NOTHING_LEFT = "with nothing left open"

_PROGRESS = ("open", "done", "progress")


def open_quantity(record: Record, whole: Decimal) -> Decimal:
    if record.has("open"):
        return max(Decimal(0), record["open"].value) if whole >= 0 else record["open"].value
    if record.has("done"):
        return max(Decimal(0), abs(whole) - abs(record["done"].value)).copy_sign(whole)
    if record.has("progress"):
        return max(Decimal(0), whole * (1 - record["progress"]))
    return whole


def tells_progress(record: Record) -> bool:
    return any(name in record.values for name in _PROGRESS)


def settle_shares(rows: list[Record]) -> None:
    """A column of progress is in per cent if any of its cells is above 1."""
    rows = [record for record in rows if record.has("progress")]
    in_per_cent = {each.table for each in rows if each["progress"].value > 1 or each["progress"].unit}
    for record in rows:
        record.values["progress"] = record["progress"].value / (100 if record.table in in_per_cent else 1)


def settle_remainder(operation: Operation) -> None:
    """An operation has no more left than its order has."""
    sized = next((row for row in operation.sources("pieces") if row.has("pieces")), None)
    whole = sized["pieces"].value if sized else None
    if sized and whole is not None and not 0 <= whole <= MAX_TOTAL:
        sized.fault("pieces", f"a quantity cannot be {plain(whole)[:30]}")
        return
    lefts = [whole if whole is not None else Decimal(1)]
    for row in filter(tells_progress, (*operation.rows[:1], *operation.order.heads)):
        own = row["pieces"].value if row.has("pieces") else whole
        if own is None and (row.has("open") or (row.has("done") and row["done"].value)):
            row.fault("done", "to tell what is left, a column with the order's quantity is needed")
        elif own is None or own > 0:
            lefts.append(lefts[0] * open_quantity(row, own or Decimal(1)) / (own or 1))
    operation.pieces = None if whole is None else min(lefts)
    operation.share = min(lefts) / lefts[0] if lefts[0] else Decimal(1)
