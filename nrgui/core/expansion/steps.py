"""Each kind of row as the engine sees it, rounded to the safe side, and read back off the clock."""

import math
from collections.abc import Mapping
from itertools import pairwise
from typing import Any, TypeVar

from nrgui.core.clock.clock import Clock
from nrgui.core.clock.moments import from_seconds, seconds
from nrgui.core.clock.working_time import DAY
from nrgui.core.shop import ChangeoverTimes, Delivery, Item, SizeChange, Staffing, Stop, Task
from nrgui.core.shop.changing import moment_of
from nrgui.core.shop.times import Length, When
from solvers import Break, ChangeoverTable, Crew, CrewChange, Downtime, Job, Material, Supply
from solvers.model.decimals import unscale
from solvers.model.limits import MAX_DECIMAL_PLACES
from solvers.model.validation.review import is_number

TimeOff = TypeVar("TimeOff", Downtime, Break)


def first_step(clock: Clock | None, moment: When | None) -> int:
    """That begins at or after a moment."""
    return 0 if moment is None else clock.step_from(moment) if clock else moment


def job(clock: Clock | None, task: Task, after: Mapping[str, Length], release: int) -> Job:
    return Job(
        task.id,
        _steps(clock, task.duration),
        release,
        clock.steps_by(task.due) if clock and task.due else task.due,
        task.weight,
        task.count,
        task.machines,
        task.uses,
        task.yields,
        _steps(clock, after),
        task.order,
        _steps(clock, task.durations),
        task.family,
        task.crews,
        task.hold,
        task.info,
    )


def task_field(clock: Clock | None, name: str, value: Any) -> Any:
    """A field of a job, as a task holds it."""
    if name in ("release", "due"):
        return moment_of(clock, name, value)
    if name in ("duration", "durations", "after"):
        return _minutes(clock, value)
    return tuple(value) if name == "machines" else value


def read_job(clock: Clock | None, row: Job) -> Task:
    return Task(*(task_field(clock, name, getattr(row, name)) for name in Job.__match_args__))


def material(clock: Clock | None, item: Item) -> Material:
    lead_time: Any = item.lead_time
    if clock and lead_time is not None:
        lead_time = clock.step_from(from_seconds(seconds(clock.origin) + math.ceil(lead_time * DAY)))
    supplies = tuple(supply(clock, each) for each in item.supplies)
    return Material(item.id, item.initial, item.capacity, supplies, item.unit, lead_time, item.info)


def read_material(clock: Clock | None, row: Material) -> Item:
    lead_time: Any = row.lead_time
    if clock and lead_time is not None:
        scale = 10**MAX_DECIMAL_PLACES
        lead_time = unscale((seconds(clock.begins(lead_time)) - seconds(clock.origin)) * scale // DAY, scale)
    supplies = tuple(read_supply(clock, each) for each in row.supplies)
    return Item(row.id, row.initial, row.capacity, supplies, row.unit, lead_time, row.info)


def supply(clock: Clock | None, delivery: Delivery) -> Supply:
    """One that expires before work can begin on it brings nothing."""
    time = clock.step_from(delivery.time) if clock else delivery.time
    quantity = delivery.quantity
    if clock is None or delivery.expires is None:
        return Supply(time, quantity, delivery.expires, delivery.info)
    expires = clock.last_step_by(delivery.expires)
    is_sound = is_number(quantity) and quantity >= 0  # or else the validation must get to see it
    return Supply(time, 0 if expires < time and is_sound else quantity, max(time, expires), delivery.info)


def read_supply(clock: Clock | None, row: Supply) -> Delivery:
    time = moment_of(clock, "time", row.time)
    return Delivery(time, row.quantity, moment_of(clock, "expires", row.expires), row.info)


def time_off(kind: type[TimeOff], clock: Clock | None, stop: Stop) -> TimeOff:
    if clock is None:
        return kind(stop.machine, stop.start, stop.end)
    begin, end = seconds(stop.start), seconds(stop.end, through_the_day=True)
    back = clock.step_from(stop.end, through_the_day=True)
    costs_time = clock.working.until(begin) < clock.working.until(end)
    return kind(stop.machine, max(0, clock.steps_by(stop.start, False)) if costs_time else back, back)


def read_time_off(clock: Clock | None, row: Downtime | Break) -> Stop:
    return Stop(row.machine, moment_of(clock, "start", row.start), moment_of(clock, "end", row.end))


def changeover_table(clock: Clock | None, table: ChangeoverTimes) -> ChangeoverTable:
    times: Any = {family: _steps(clock, row) for family, row in table.times.items()} if clock else table.times
    return ChangeoverTable(table.machines, _steps(clock, table.default), times)


def read_changeover_table(clock: Clock | None, row: ChangeoverTable) -> ChangeoverTimes:
    return ChangeoverTimes(tuple(row.machines), _minutes(clock, row.default), _minutes(clock, row.times))


def crew(clock: Clock | None, row: Staffing) -> Crew:
    """In each step, the least size that it has in any part of that step."""
    if clock is None:
        return Crew(row.id, row.size, tuple(CrewChange(each.time, each.size) for each in row.changes))
    changes = sorted(row.changes, key=lambda change: seconds(change.time))
    sizes = [row.size, *(change.size for change in changes)]
    places = [0, *(max(0, clock.position(change.time)) for change in changes), math.inf]
    least: dict[int, int] = {}
    for size, (begin, end) in zip(sizes, pairwise(places), strict=True):
        last = math.ceil(end) - 1 if end < math.inf else math.ceil(begin)
        for step in {math.floor(begin), math.ceil(begin), last}:
            if begin < end and step < end:
                least[step] = min(size, least.get(step, size))
    pairs = pairwise([(0, row.size), *sorted(least.items())])
    return Crew(
        row.id, row.size, tuple(CrewChange(at, size) for (_, was), (at, size) in pairs if size != was)
    )


def read_crew(clock: Clock | None, row: Crew) -> Staffing:
    changes = (SizeChange(moment_of(clock, "time", each.time), each.size) for each in row.changes)
    return Staffing(row.id, row.size, tuple(changes))


def _steps(clock: Clock | None, lengths: Any) -> Any:
    """Of one length, or of all in a mapping."""
    if clock is None or not lengths:
        return lengths
    if isinstance(lengths, dict | Mapping):
        return {name: clock.steps_in(each) for name, each in lengths.items()}
    return clock.steps_in(lengths)


def _minutes(clock: Clock | None, steps: Any) -> Any:
    if clock is None:
        return steps
    if isinstance(steps, dict | Mapping):
        return {name: _minutes(clock, each) for name, each in steps.items()}
    return steps * clock.step
