"""For each kind of row: its times as steps, rounded to the safe side, and back again."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping
from datetime import date
from itertools import pairwise
from typing import Any

from nrgui.core.clock.clock import Clock
from nrgui.core.clock.moments import Moment, from_seconds, seconds
from nrgui.core.clock.working_time import DAY
from solvers import CrewChange, InvalidPlan
from solvers.model.decimals import decimal_places, unscale
from solvers.model.limits import MAX_DECIMAL_PLACES, MAX_STEP
from solvers.model.problem import Quantity
from solvers.model.validation.review import is_number, is_whole
from solvers.support.wording import shown

Given = Mapping[str, Any]

_MOST_DAYS = 100_000  # of a lead time


def job_steps(clock: Clock, given: Given) -> Given:
    release = given["release"]
    due = given["due"]
    return {
        "duration": clock.steps_in(given["duration"]),
        "durations": _in_steps(clock, given["durations"]),
        "after": _in_steps(clock, given["after"]),
        "release": clock.step_from(release) if release else 0,
        "due": clock.steps_by(due) if due else None,
    }


def supply_steps(clock: Clock, given: Given) -> Given:
    time = clock.step_from(given["time"])
    quantity = given["quantity"]
    if given["expires"] is None:
        return {"time": time, "quantity": quantity, "expires": None}
    expires = clock.last_step_by(given["expires"])
    is_sound = is_number(quantity) and quantity >= 0  # or else the validation must get to see it
    return {
        "time": time,
        "quantity": 0 if expires < time and is_sound else quantity,
        "expires": max(time, expires),
    }


def time_off_steps(clock: Clock, given: Given) -> Given:
    begin, end = seconds(given["start"]), seconds(given["end"], through_the_day=True)
    back = clock.step_from(given["end"], through_the_day=True)
    costs_time = clock.working.until(begin) < clock.working.until(end)
    return {"start": max(0, clock.steps_by(given["start"], False)) if costs_time else back, "end": back}


def problem_steps(clock: Clock, given: Given) -> Given:
    return {"frozen_until": clock.step_from(given["frozen_until"]) if given["frozen_until"] else 0}


def material_steps(clock: Clock, given: Given) -> Given:
    if (days := given["lead_time"]) is None:
        return {"lead_time": None}
    return {"lead_time": clock.step_from(from_seconds(seconds(clock.origin) + math.ceil(days * DAY)))}


def table_steps(clock: Clock, given: Given) -> Given:
    times = {family: _in_steps(clock, row) for family, row in given["times"].items()}
    return {"default": clock.steps_in(given["default"]), "times": times}


def crew_steps(clock: Clock, given: Given) -> Given:
    """In each step, the least size that the crew has in any part of it."""
    changes = sorted(given["changes"], key=lambda change: seconds(change.time))
    sizes = [given["size"], *(change.size for change in changes)]
    places = [0, *(max(0, clock.position(change.time)) for change in changes), math.inf]
    least: dict[int, int] = {}
    for size, (begin, end) in zip(sizes, pairwise(places), strict=True):
        last = math.ceil(end) - 1 if end < math.inf else math.ceil(begin)
        for step in {math.floor(begin), math.ceil(begin), last}:
            if begin < end and step < end:
                least[step] = min(size, least.get(step, size))
    steps = pairwise([(0, given["size"]), *sorted(least.items())])
    changed = tuple(CrewChange(step, size) for (_, before), (step, size) in steps if size != before)
    return {"size": given["size"], "changes": changed}


def check_job(clock: Clock, given: Given) -> None:
    if given["durations"] == {} or given["duration"] != 0:
        _check_minutes(clock, "duration", given["duration"], may_be_zero=False)
    for machine, minutes in _pairs("durations", given["durations"], '{"Saw": 90}'):
        _check_minutes(clock, f"its duration on {shown(machine)}", minutes, may_be_zero=False)
    for name, minutes in _pairs("after", given["after"], '{"Saw job": 0}'):
        _check_minutes(clock, f"its wait after {shown(name)}", minutes)


def check_table(clock: Clock, given: Given) -> None:
    _check_minutes(clock, "default", given["default"])
    for source, row in _pairs("times", given["times"], '{"black": {"white": 45}}'):
        for target, minutes in _pairs(f"the times from {shown(source)}", row, '{"white": 45}'):
            if type(minutes) is not int or not 0 <= minutes <= MAX_STEP:
                _check_minutes(clock, f"the time from {shown(source)} to {shown(target)}", minutes)


def check_material(_clock: Clock, given: Given) -> None:
    days = given["lead_time"]
    if days is not None and not (is_number(days) and 0 <= days <= _MOST_DAYS):
        raise InvalidPlan([f"lead_time must be a number of days from 0 to {_MOST_DAYS:,}, not {shown(days)}"])


def check_crew(clock: Clock, given: Given) -> None:
    for size in (given["size"], *(change.size for change in given["changes"])):
        if not is_whole(size) or size < 0:
            raise InvalidPlan([f"a size must be a whole number, 0 or more, not {shown(size)}"])
    for moment, changes in Counter(seconds(change.time) for change in given["changes"]).items():
        if changes > 1:
            raise InvalidPlan([f"it has {changes} changes on {clock.text(from_seconds(moment))}"])


def check_supply(clock: Clock, given: Given) -> None:
    time = given["time"]
    expires = given["expires"]
    if expires and seconds(expires, through_the_day=True) + (type(expires) is not date) <= seconds(time):
        raise InvalidPlan([f"it expires on {clock.text(expires)}, before it arrives on {clock.text(time)}"])


def check_time_off(clock: Clock, given: Given) -> None:
    start, end = given["start"], given["end"]
    if seconds(end, through_the_day=True) <= seconds(start):
        raise InvalidPlan([f"it must end after its start on {clock.text(start)}, not on {clock.text(end)}"])


def start_unless_zero(clock: Clock, step: int) -> Moment | None:
    return clock.start_moment(step) if step else None


def last_good_moment(clock: Clock, step: int | None) -> Moment | None:
    if step is None:
        return None
    moment = clock.start_moment(step)
    return moment if clock.last_step_by(moment) == step else clock.begins(step)


def minutes_of(clock: Clock, steps: Mapping[str, int]) -> dict[str, int]:
    return {name: each * clock.step for name, each in steps.items()}


def days_until(clock: Clock, step: int | None) -> Quantity | None:
    if step is None:
        return None
    scale = 10**MAX_DECIMAL_PLACES
    return unscale((seconds(clock.begins(step)) - seconds(clock.origin)) * scale // DAY, scale)


def _in_steps(clock: Clock, minutes: Mapping[str, Quantity]) -> dict[str, int]:
    return {name: clock.steps_in(each) for name, each in minutes.items()}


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
