"""How long an operation takes, and where."""

from decimal import Decimal
from fractions import Fraction
from typing import Any

from nrgui.core import shop
from nrgui.core.clock.clock import Clock
from nrgui.core.clock.moments import seconds
from nrgui.core.expansion.pace import tidy
from nrgui.spreadsheets.importing.merge.plant.machines import Machines
from nrgui.spreadsheets.importing.merge.work.order import Operation, is_timed
from nrgui.spreadsheets.importing.read.columns import UNREAD
from nrgui.spreadsheets.importing.read.records import Record
from solvers.model.decimals import plain, rounded
from solvers.model.limits import MAX_STEP
from solvers.model.problem import Quantity

_MOST_PIECES = 10**6  # that a time is kept for, where the time for one is no finite decimal


def time_fields(operation: Operation, machines: Machines, clock: Clock | None) -> dict[str, Any]:
    """Those of a plain job that the tables speak of: `duration` and `machines`, or `durations`."""
    lengths = {row: length for row in _timed_rows(operation) if (length := _length(operation, row, clock))}
    if len(set(lengths.values())) > 1:
        durations = {name: length for row, length in lengths.items() for name in machines.allowed_in(row)}
        return {"duration": 0, "machines": (), "durations": durations}
    fields: dict[str, Any] = {"duration": max(lengths.values())} if lengths else {}
    if sources := _machine_sources(operation):
        fields["machines"] = tuple(
            dict.fromkeys(name for row in sources for name in machines.allowed_in(row))
        )
    return fields


def routing_rows(
    operation: Operation, quantity: Quantity | None, machines: Machines, clock: Clock | None
) -> list[shop.Operation]:
    """One for each time that it has. `quantity` is its order's, or None in a product's routing."""
    timed = _timed_rows(operation)
    times: list[tuple[Any, ...]] = [_pace(operation, row, quantity, clock) for row in timed]
    rows = []
    for time in dict.fromkeys(times):
        own = [row for row, each in zip(timed, times, strict=True) if each == time]
        sources = own if len(set(times)) > 1 else _machine_sources(operation)
        names = dict.fromkeys(name for row in sources for name in machines.as_named_in(row))
        rows.append(shop.Operation(operation.label, tuple(names), *time))
    return rows


def _timed_rows(operation: Operation) -> list[Record]:
    """The first for each machine."""
    rows: dict[object, Record] = {}
    for row in filter(is_timed, operation.rows):
        if not rows or row.has("machines"):
            rows.setdefault(row["machines"], row)
    return list(rows.values())


def _machine_sources(operation: Operation) -> list[Record]:
    own = [row for row in operation.rows if "machines" in row.values]
    return own or (operation.sources("machines") if len(operation.order.operations) == 1 else [])


def _time_column(row: Record) -> str:
    return next(
        (name for name in ("duration", "run", "rate", "load_time", "end") if name in row.table.columns), "job"
    )


def _length(operation: Operation, row: Record, clock: Clock | None) -> Quantity | None:
    if row.has("run") or row.has("load_time"):
        refuse_no_quantity(operation.sources("pieces") or operation.order.heads or [row])
        return None
    if (work := _whole_time(row, clock)) is None:
        return None
    return _sound_length(operation, row, work + _set_up(row), clock)


def refuse_no_quantity(rows: list[Record]) -> None:
    if rows[0]["pieces"] is not UNREAD:
        rows[0].fault("pieces", "the order quantity is missing, and the time is for one piece")


def _sound_length(operation: Operation, row: Record, work: Decimal, clock: Clock | None) -> Quantity | None:
    if not work and operation.order.is_route:
        row.report.readings.add(f"{row.table.grid.name}: an operation with no time takes one step.")
        return 1
    if clock is None and (work % 1 or not 1 <= work <= MAX_STEP):
        row.fault(
            _time_column(row), f"{plain(work)[:30]} is not a whole number of steps from 1 to {MAX_STEP:,}"
        )
    elif not 0 < work <= MAX_STEP * 10_000:
        row.fault(_time_column(row), f"a job cannot take {plain(work)[:30]} minutes")
    else:
        return tidy(work) or 1
    return None


def _pace(
    operation: Operation, row: Record, quantity: Quantity | None, clock: Clock | None
) -> tuple[Quantity, Quantity, Quantity | None, bool]:
    """The set-up, the run time, the pieces that this is for, and whether those are a load."""
    set_up = _set_up(row)
    if row.has("fixed"):
        if not any(row.has(name) and row[name] for name in ("run", "load_time", "duration")):
            return tidy(set_up), tidy(row["fixed"]), None, False
        set_up += row["fixed"]
    if row.has("load_time"):
        if not row.has("load") or row["load"].value <= 0:
            row.fault("load", "a time for a load needs the pieces in a load, which must be more than 0")
            return 0, 1, None, False
        return tidy(set_up), rounded(row["load_time"]), rounded(row["load"].value), True
    if row.has("run"):
        if quantity and operation.pieces and operation.pieces != quantity:
            return tidy(set_up), tidy(row["run"] * operation.pieces), quantity, False
        return tidy(set_up), *_for_pieces(row["run"]), False
    work = _whole_time(row, clock)
    if work is None or _sound_length(operation, row, work + set_up, clock) is None:
        return 0, 1, None, False
    return tidy(set_up), tidy(work), quantity, False


def _for_pieces(run: Decimal) -> tuple[Quantity, Quantity]:
    """At 7 pieces an hour, 60 minutes for 7 is exact, and the time for one is not."""
    if rounded(run) == run:
        return rounded(run), 1
    ratio = Fraction(run).limit_denominator(_MOST_PIECES)
    return ratio.numerator, ratio.denominator


def _whole_time(row: Record, clock: Clock | None) -> Decimal | None:
    if UNREAD in (row["duration"], row["run"], row["load_time"], row["start"], row["end"]):
        return None
    if row.has("duration"):
        return Decimal(row["duration"])
    if clock and row.facts.lasts_until_its_end and row.has("start", "end"):
        row.report.readings.add(
            f"{row.table.grid.name}: a job takes the working time from its start to its end."
        )
        end = clock.working.until(seconds(row["end"], through_the_day=True))
        return Decimal(end - clock.working.until(seconds(row["start"]))) / 60
    hint = "; write 0 if there is only a set-up" if row.each("setup") else ""
    row.fault(_time_column(row), f"the duration is missing{hint}")
    return None


def _set_up(row: Record) -> Decimal:
    is_included = row.has("duration") and row.facts.includes_set_up
    if is_included or not (set_up := sum(row.each("setup").values(), Decimal(0))):
        return Decimal(0)
    row.report.readings.add(f"{row.table.grid.name}: each job takes its set-up time on top.")
    return set_up
