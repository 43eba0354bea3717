"""Rows that keep their dates and minutes as the planner gave them, beside the engine's steps.

The given values are what is saved, and what the steps are worked out from again when the calendar changes.
In a plan with no clock, a row's given values are simply its own.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any, NamedTuple, TypeVar

from nrgui.core.clock.clock import Clock
from nrgui.core.clock.moments import Moment, seconds
from solvers import Downtime, InvalidPlan, Job, Problem, Supply
from solvers.model.decimals import decimal_places
from solvers.model.limits import MAX_DECIMAL_PLACES, MAX_STEP
from solvers.model.problem import LABEL
from solvers.model.validation import is_number
from solvers.support.time_words import TimeWords
from solvers.support.wording import shown

Row = TypeVar("Row", Job, Supply, Downtime, Problem)
Given = Mapping[str, Any]


@dataclass(frozen=True, slots=True)
class _DatedJob(Job):
    given: Given = field(default_factory=dict, metadata=LABEL)


@dataclass(frozen=True, slots=True)
class _DatedSupply(Supply):
    given: Given = field(default_factory=dict, metadata=LABEL)


@dataclass(frozen=True, slots=True)
class _DatedDowntime(Downtime):
    given: Given = field(default_factory=dict, metadata=LABEL)


@dataclass(frozen=True, slots=True)
class _DatedProblem(Problem):
    given: Given = field(default_factory=dict, metadata=LABEL)


def clock_of(problem: Problem) -> Clock | None:
    return problem.clock if isinstance(problem.clock, Clock) else None


def as_given(clock: Clock | None, row: Row) -> dict[str, Any]:
    """The row's times as dates and minutes. Those that a program has set in steps are read off the clock."""
    kind = _kind(row)
    if clock is None:
        return {name: getattr(row, name) for name in kind.from_steps}
    given: Given = getattr(row, "given", {})
    steps = kind.to_steps(clock, given) if given else {}
    return {
        name: given[name] if given and steps[name] == getattr(row, name) else read(clock, getattr(row, name))
        for name, read in kind.from_steps.items()
    }


def changed(clock: Clock | None, row: Row, **changes: Any) -> Row:
    """`replace`, where a moment may be a date or a step, and a duration is in minutes if there is a clock.
    Raises `InvalidPlan` with sentences that do not name the row."""
    kind = _kind(row)
    if clock is None:
        return replace(row, **{name: _or_zero(name, value) for name, value in changes.items()})
    given = as_given(clock, row)
    for name in given.keys() & changes.keys():
        value = changes.pop(name)
        is_step = type(value) is int and name not in ("duration", "quantity")
        given[name] = kind.from_steps[name](clock, value) if is_step else value
    kind.check(clock, given)
    return _rebuilt(row, kind.dated, **changes, **kind.to_steps(clock, given), given=given)


def reclocked(problem: Problem, clock: Clock | None) -> Problem:
    """Under another calendar: dates and minutes stay. A first clock, or none, keeps the steps instead."""
    old = clock_of(problem) or clock

    def row(each: Row, **changes: Any) -> Row:
        kind = _kind(each)
        if clock is None:
            return _rebuilt(each, kind.plain, **changes)
        given = as_given(old, each)
        return _rebuilt(each, kind.dated, **changes, **kind.to_steps(clock, given), given=given)

    return row(
        problem,
        jobs=tuple(map(row, problem.jobs)),
        materials=tuple(replace(each, supplies=tuple(map(row, each.supplies))) for each in problem.materials),
        downtime=tuple(row(stop) for stop in problem.downtime if clock or stop.start < stop.end),
        clock=clock or TimeWords(),
    )


def given_text(clock: Clock | None, row: Row, name: str) -> str:
    """One of the row's times, in a planner's words."""
    value = as_given(clock, row)[name]
    if clock is None:
        return TimeWords().length(value) if name == "duration" else str(value)
    return clock.text(value) if isinstance(value, date) else clock.minutes(value)


def is_never_good(clock: Clock | None, supply: Supply) -> bool:
    """It expires before work can begin on it, so the engine sees it as empty."""
    return supply.expires == supply.time and as_given(clock, supply)["quantity"] != supply.quantity


def _or_zero(name: str, value: Any) -> Any:
    return 0 if value is None and name in ("release", "frozen_until") else value


def _rebuilt(row: Row, kind: type[Row], **changes: Any) -> Row:
    return kind(
        **{name: getattr(row, name) for name in kind.__match_args__ if name not in changes}, **changes
    )


def _job_steps(clock: Clock, given: Given) -> Given:
    release, due = given["release"], given["due"]
    return {
        "duration": clock.steps_in(given["duration"]),
        "release": clock.step_from(release) if release else 0,
        "due": clock.steps_by(due) if due else None,
    }


def _supply_steps(clock: Clock, given: Given) -> Given:
    time, quantity = clock.step_from(given["time"]), given["quantity"]
    if given["expires"] is None:
        return {"time": time, "quantity": quantity, "expires": None}
    expires = clock.last_step_by(given["expires"])
    is_sound = is_number(quantity) and quantity >= 0  # or else the validation must get to see it
    return {
        "time": time,
        "quantity": 0 if expires < time and is_sound else quantity,
        "expires": max(time, expires),
    }


def _downtime_steps(clock: Clock, given: Given) -> Given:
    begin, end = seconds(given["start"]), seconds(given["end"], through_the_day=True)
    back = clock.step_from(given["end"], through_the_day=True)
    costs_time = clock.working.until(begin) < clock.working.until(end)
    return {"start": max(0, clock.steps_by(given["start"], False)) if costs_time else back, "end": back}


def _problem_steps(clock: Clock, given: Given) -> Given:
    return {"frozen_until": clock.step_from(given["frozen_until"]) if given["frozen_until"] else 0}


def _check_job(clock: Clock, given: Given) -> None:
    minutes = given["duration"]
    if not is_number(minutes) or minutes <= 0:
        raise InvalidPlan([f"duration must be more than 0 minutes, not {shown(minutes)}"])
    if minutes > MAX_STEP * clock.step:
        raise InvalidPlan([f"duration is {shown(minutes)} minutes; the limit is {MAX_STEP:,} steps"])
    if decimal_places(minutes) > MAX_DECIMAL_PLACES:
        raise InvalidPlan([f"duration is {shown(minutes)}; the limit is {MAX_DECIMAL_PLACES} decimal places"])


def _check_supply(clock: Clock, given: Given) -> None:
    time, expires = given["time"], given["expires"]
    if expires and seconds(expires, through_the_day=True) + (type(expires) is not date) <= seconds(time):
        raise InvalidPlan([f"it expires on {clock.text(expires)}, before it arrives on {clock.text(time)}"])


def _check_downtime(clock: Clock, given: Given) -> None:
    start, end = given["start"], given["end"]
    if seconds(end, through_the_day=True) <= seconds(start):
        raise InvalidPlan([f"it must end after its start on {clock.text(start)}, not on {clock.text(end)}"])


def _start_unless_zero(clock: Clock, step: int) -> Moment | None:
    return clock.start_moment(step) if step else None


def _last_good_moment(clock: Clock, step: int | None) -> Moment | None:
    if step is None:
        return None
    moment = clock.start_moment(step)
    return moment if clock.last_step_by(moment) == step else clock.begins(step)


class _Kind(NamedTuple):
    plain: type
    dated: type
    from_steps: Mapping[str, Callable[[Clock, Any], Any]]
    to_steps: Callable[[Clock, Given], Given]
    check: Callable[[Clock, Given], None]


_KINDS = (
    _Kind(
        Job,
        _DatedJob,
        {
            "duration": lambda clock, steps: steps * clock.step,
            "release": _start_unless_zero,
            "due": lambda clock, step: None if step is None else clock.end_moment(step),
        },
        _job_steps,
        _check_job,
    ),
    _Kind(
        Supply,
        _DatedSupply,
        {"time": Clock.start_moment, "quantity": lambda _, quantity: quantity, "expires": _last_good_moment},
        _supply_steps,
        _check_supply,
    ),
    _Kind(
        Downtime,
        _DatedDowntime,
        {"start": Clock.start_moment, "end": Clock.end_moment},
        _downtime_steps,
        _check_downtime,
    ),
    _Kind(Problem, _DatedProblem, {"frozen_until": _start_unless_zero}, _problem_steps, lambda *_: None),
)


_BY_TYPE = {each: kind for kind in _KINDS for each in (kind.plain, kind.dated)}


def _kind(row: object) -> _Kind:
    return _BY_TYPE[type(row)]
