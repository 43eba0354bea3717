"""How long an operation takes, and where: set-up, plus the pieces that are left times the time for one."""

from decimal import Decimal
from typing import Any

from nrgui.core.clock.clock import Clock
from nrgui.core.clock.moments import seconds
from nrgui.spreadsheets.importing.columns import UNREAD
from nrgui.spreadsheets.importing.machines import Machines
from nrgui.spreadsheets.importing.order import Operation, is_timed
from nrgui.spreadsheets.importing.records import Record
from nrgui.spreadsheets.spelling.durations import tidy
from solvers.model.decimals import plain
from solvers.model.limits import MAX_STEP
from solvers.model.problem import Quantity

_WITH_SET_UP = {"total", "expected", "required", "need"}  # in the heading of a duration


def time_fields(operation: Operation, machines: Machines, clock: Clock | None) -> dict[str, Any]:
    """Those of its job that the tables speak of: `duration` and `machines`, or `durations`."""
    rows: dict[object, Record] = {}
    for row in filter(is_timed, operation.rows):
        if not rows or row.has("machines"):
            rows.setdefault(row["machines"], row)
    lengths = {row: length for row in rows.values() if (length := _length(operation, row, clock))}
    if len(set(lengths.values())) > 1:
        durations = {name: length for row, length in lengths.items() for name in machines.allowed_in(row)}
        return {"duration": 0, "machines": (), "durations": durations}
    fields: dict[str, Any] = {"duration": max(lengths.values())} if lengths else {}
    own = [row for row in operation.rows if "machines" in row.values]
    is_alone = len(operation.order.operations) == 1
    if sources := own or (operation.sources("machines") if is_alone else []):
        fields["machines"] = tuple(
            dict.fromkeys(name for row in sources for name in machines.allowed_in(row))
        )
    return fields


def _length(operation: Operation, row: Record, clock: Clock | None) -> Quantity | None:
    column = next((name for name in ("duration", "run", "rate", "end") if name in row.table.columns), "job")
    if (work := _work(operation, row, clock, column)) is None:
        return None
    if (set_up := sum(row.each("setup").values())) and not _includes_set_up(row):
        row.report.readings.add(f"{row.table.grid.name}: each job takes its set-up time on top.")
        work += set_up
    if not work and operation.order.is_route:
        row.report.readings.add(f"{row.table.grid.name}: an operation with no time takes one step.")
        return 1
    if clock is None and (work % 1 or not 1 <= work <= MAX_STEP):
        row.fault(column, f"{plain(work)[:30]} is not a whole number of steps from 1 to {MAX_STEP:,}")
    elif not 0 < work <= MAX_STEP * 10_000:
        row.fault(column, f"a job cannot take {plain(work)[:30]} minutes")
    else:
        return tidy(work) or 1
    return None


def _work(operation: Operation, row: Record, clock: Clock | None, column: str) -> Decimal | None:
    if UNREAD in (row["duration"], row["run"], row["start"], row["end"]):
        return None
    if row.has("run"):
        if operation.pieces is not None:
            return Decimal(row["run"] * operation.pieces)
        sized = next(iter(operation.sources("pieces")), None) or next(iter(operation.order.heads), row)
        if sized["pieces"] is not UNREAD:
            sized.fault("pieces", "the order quantity is missing, and the time is for one piece")
        return None
    if row.has("duration"):
        return Decimal(row["duration"] * operation.share)
    if clock and "end" in row.table.by_hand and row.has("start", "end"):
        row.report.readings.add(
            f"{row.table.grid.name}: a job takes the working time from its start to its end."
        )
        worked = clock.working.until(seconds(row["end"], through_the_day=True)) - clock.working.until(
            seconds(row["start"])
        )
        return Decimal(worked) / 60 * operation.share
    row.fault(
        column,
        "the duration is missing" + ("; write 0 if there is only a set-up" if row.each("setup") else ""),
    )
    return None


def _includes_set_up(row: Record) -> bool:
    return (
        row.has("duration")
        and "duration" in row.table.columns
        and bool(row.table.heading_of("duration").words & _WITH_SET_UP)
    )
