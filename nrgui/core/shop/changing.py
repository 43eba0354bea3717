"""Changes a row, and refuses times of which its clock can make no sense.

With no clock the times are steps, which the engine's own validation judges.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from datetime import date
from typing import Any, TypeVar

from nrgui.core.clock.clock import Clock
from nrgui.core.clock.moments import from_seconds, seconds
from nrgui.core.shop.resources import ChangeoverTimes, Staffing, Stop
from nrgui.core.shop.stock import Delivery, Item
from nrgui.core.shop.tasks import Task
from nrgui.core.shop.times import When
from solvers import InvalidPlan
from solvers.model.decimals import decimal_places
from solvers.model.limits import MAX_DECIMAL_PLACES, MAX_STEP
from solvers.model.validation.review import is_number, is_whole
from solvers.support.wording import shown

Row = TypeVar("Row")
_MOST_DAYS = 100_000  # of a lead time


def changed(clock: Clock | None, row: Row, **changes: Any) -> Row:
    """`replace`, where a moment may be given as a step.

    Raises `InvalidPlan` with sentences that do not name the row.
    """
    for name in changes.keys() & _MOMENTS.keys():
        changes[name] = moment_of(clock, name, changes[name])
    new: Row = replace(row, **changes)  # type: ignore[type-var]
    if clock and (check := _CHECKS.get(type(row))):
        check(clock, new)
    return new


def moment_of(clock: Clock | None, field: str, value: Any) -> When:
    """A step as this field holds it. Any other value stays as it is."""
    if type(value) is not int:
        return value
    if value == 0 and field in ("release", "frozen_until"):
        return None
    return _MOMENTS[field](clock, value) if clock else value


def _last_good_moment(clock: Clock, step: int) -> date:
    moment = clock.start_moment(step)
    return moment if clock.last_step_by(moment) == step else clock.begins(step)


_MOMENTS: Mapping[str, Callable[[Clock, int], date]] = {
    **dict.fromkeys(("release", "frozen_until", "time", "start"), Clock.start_moment),
    **dict.fromkeys(("due", "end"), Clock.end_moment),
    "expires": _last_good_moment,
}


def _check_task(clock: Clock, task: Task) -> None:
    if task.durations == {} or task.duration != 0:
        _check_minutes(clock, "duration", task.duration, may_be_zero=False)
    for machine, minutes in _pairs("durations", task.durations, '{"Saw": 90}'):
        _check_minutes(clock, f"its duration on {shown(machine)}", minutes, may_be_zero=False)
    for name, minutes in _pairs("after", task.after, '{"Saw job": 0}'):
        _check_minutes(clock, f"its wait after {shown(name)}", minutes)


def _check_changeovers(clock: Clock, table: ChangeoverTimes) -> None:
    _check_minutes(clock, "default", table.default)
    for source, row in _pairs("times", table.times, '{"black": {"white": 45}}'):
        for target, minutes in _pairs(f"the times from {shown(source)}", row, '{"white": 45}'):
            if type(minutes) is not int or not 0 <= minutes <= MAX_STEP:
                _check_minutes(clock, f"the time from {shown(source)} to {shown(target)}", minutes)


def _check_item(_clock: Clock, item: Item) -> None:
    days = item.lead_time
    if days is not None and not (is_number(days) and 0 <= days <= _MOST_DAYS):
        raise InvalidPlan([f"lead_time must be a number of days from 0 to {_MOST_DAYS:,}, not {shown(days)}"])


def _check_crew(clock: Clock, crew: Staffing) -> None:
    for size in (crew.size, *(change.size for change in crew.changes)):
        if not is_whole(size) or size < 0:
            raise InvalidPlan([f"a size must be a whole number, 0 or more, not {shown(size)}"])
    for moment, changes in Counter(seconds(change.time) for change in crew.changes).items():
        if changes > 1:
            raise InvalidPlan([f"it has {changes} changes on {clock.text(from_seconds(moment))}"])


def _check_delivery(clock: Clock, delivery: Delivery) -> None:
    time = delivery.time
    expires = delivery.expires
    if expires and seconds(expires, through_the_day=True) + (type(expires) is not date) <= seconds(time):
        raise InvalidPlan([f"it expires on {clock.text(expires)}, before it arrives on {clock.text(time)}"])


def _check_stop(clock: Clock, stop: Stop) -> None:
    if seconds(stop.end, through_the_day=True) <= seconds(stop.start):
        start, end = clock.text(stop.start), clock.text(stop.end)
        raise InvalidPlan([f"it must end after its start on {start}, not on {end}"])


_CHECKS: Mapping[type, Callable[[Clock, Any], None]] = {
    Task: _check_task,
    ChangeoverTimes: _check_changeovers,
    Item: _check_item,
    Staffing: _check_crew,
    Delivery: _check_delivery,
    Stop: _check_stop,
}


def _pairs(field: str, value: object, example: str) -> Iterable[tuple[str, Any]]:
    if not isinstance(value, dict | Mapping):
        raise InvalidPlan([f"{field} must be like {example}, not {shown(value)}"])
    return value.items()


def _check_minutes(clock: Clock, field: str, minutes: object, may_be_zero: bool = True) -> None:
    if not is_number(minutes) or minutes < 0 or not (minutes or may_be_zero):
        least = "0 minutes or more" if may_be_zero else "more than 0 minutes"
        raise InvalidPlan([f"{field} must be {least}, not {shown(minutes)}"])
    if minutes > MAX_STEP * clock.step:
        raise InvalidPlan([f"{field} is {shown(minutes)} minutes; the limit is {MAX_STEP:,} steps"])
    if decimal_places(minutes) > MAX_DECIMAL_PLACES:
        raise InvalidPlan([f"{field} is {shown(minutes)}; the limit is {MAX_DECIMAL_PLACES} decimal places"])
