"""Rows that keep their dates and minutes as the planner gave them, beside the engine's steps.

The given values are what is saved, and what the steps are worked out from again when the calendar changes.
In a plan with no clock, a row's given values are simply its own.
"""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, TypeVar

from nrgui.core.clock import rounding
from nrgui.core.clock.clock import Clock
from nrgui.core.clock.rounding import Given
from solvers import Break, ChangeoverTable, Crew, Downtime, Job, Material, Problem, Supply
from solvers.model.calendar import Calendar
from solvers.model.problem import LABEL
from solvers.support.time_words import TimeWords

Row = TypeVar("Row", Job, Supply, Material, Downtime, Break, ChangeoverTable, Crew, Problem)

_MOMENTS = ("release", "due", "time", "expires", "start", "end", "frozen_until")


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


@dataclass(frozen=True, slots=True)
class _DatedMaterial(Material):
    given: Given = field(default_factory=dict, metadata=LABEL)


@dataclass(frozen=True, slots=True)
class _DatedBreak(Break):
    given: Given = field(default_factory=dict, metadata=LABEL)


@dataclass(frozen=True, slots=True)
class _DatedTable(ChangeoverTable):
    given: Given = field(default_factory=dict, metadata=LABEL)


@dataclass(frozen=True, slots=True)
class _DatedCrew(Crew):
    given: Given = field(default_factory=dict, metadata=LABEL)


def clock_of(problem: Problem) -> Clock | None:
    return problem.clock if isinstance(problem.clock, Clock) else None


def given_fields(row: Row) -> Collection[str]:
    return _kind(row).from_steps.keys()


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
        is_step = type(value) is int and name in _MOMENTS
        given[name] = kind.from_steps[name](clock, value) if is_step else value
    kind.check(clock, given)
    return _dated(clock, row, given, changes)


def reclocked(problem: Problem, clock: Clock | None) -> Problem:
    """Under another calendar: dates and minutes stay. A first clock, or none, keeps the steps instead."""
    old = clock_of(problem) or clock

    def row(each: Row, **changes: Any) -> Row:
        if clock is None:
            return _rebuilt(each, _kind(each).plain, **changes)
        return _dated(clock, each, as_given(old, each), changes)

    return row(
        problem,
        jobs=tuple(map(row, problem.jobs)),
        materials=tuple(row(each, supplies=tuple(map(row, each.supplies))) for each in problem.materials),
        downtime=tuple(row(stop) for stop in problem.downtime if clock or stop.start < stop.end),
        breaks=tuple(row(pause) for pause in problem.breaks if clock or pause.start < pause.end),
        changeovers=tuple(map(row, problem.changeovers)),
        crews=tuple(map(row, problem.crews)),
        clock=clock or Calendar(),
    )


def given_text(clock: Clock | None, row: Row, name: str) -> str:
    """One of the row's times, in a planner's words. Durations by machine are given as their range."""
    given = as_given(clock, row)
    if name == "duration":
        lengths = given["durations"].values() or [given["duration"]]
        shortest, longest = (length_text(clock, extreme(lengths)) for extreme in (min, max))
        if shortest == longest:
            return longest
        figure, _, unit = shortest.partition(" ")
        return f"{figure if unit == longest.partition(' ')[2] else shortest}–{longest}"
    return clock.text(given[name]) if clock else str(given[name])


def length_text(clock: Clock | None, length: Any) -> str:
    """Of minutes, or with no clock of steps."""
    return clock.minutes(length) if clock else TimeWords().length(length)


def is_never_good(clock: Clock | None, supply: Supply) -> bool:
    """It expires before work can begin on it, so the engine sees it as empty."""
    return supply.expires == supply.time and as_given(clock, supply)["quantity"] != supply.quantity


def _or_zero(name: str, value: Any) -> Any:
    return 0 if value is None and name in ("release", "frozen_until") else value


def _rebuilt(row: Row, kind: type[Row], **changes: Any) -> Row:
    return kind(
        **{name: getattr(row, name) for name in kind.__match_args__ if name not in changes}, **changes
    )


class _Kind(NamedTuple):
    plain: type
    dated: type
    from_steps: Mapping[str, Callable[[Clock, Any], Any]]
    to_steps: Callable[[Clock, Given], Given]
    check: Callable[[Clock, Given], None]


def _as_it_is(_clock: Clock, value: object) -> object:
    return value


def _minutes(clock: Clock, steps: int) -> int:
    return steps * clock.step


_JOB_TIMES: Mapping[str, Callable[[Clock, Any], Any]] = {
    "duration": _minutes,
    "durations": rounding.minutes_of,
    "after": rounding.minutes_of,
    "release": rounding.start_unless_zero,
    "due": lambda clock, step: None if step is None else clock.end_moment(step),
}
_SUPPLY_TIMES: Mapping[str, Callable[[Clock, Any], Any]] = {
    "time": Clock.start_moment,
    "quantity": _as_it_is,
    "expires": rounding.last_good_moment,
}
_TIME_OFF = {"start": Clock.start_moment, "end": Clock.end_moment}
_TABLE_TIMES: Mapping[str, Callable[[Clock, Any], Any]] = {
    "default": _minutes,
    "times": lambda clock, times: {family: rounding.minutes_of(clock, row) for family, row in times.items()},
}
_CREW_TIMES: Mapping[str, Callable[[Clock, Any], Any]] = {
    "size": _as_it_is,
    "changes": lambda clock, changes: tuple(
        replace(each, time=clock.start_moment(each.time)) for each in changes
    ),
}
_KINDS = (
    _Kind(Job, _DatedJob, _JOB_TIMES, rounding.job_steps, rounding.check_job),
    _Kind(Supply, _DatedSupply, _SUPPLY_TIMES, rounding.supply_steps, rounding.check_supply),
    _Kind(
        Material,
        _DatedMaterial,
        {"lead_time": rounding.days_until},
        rounding.material_steps,
        rounding.check_material,
    ),
    _Kind(Downtime, _DatedDowntime, _TIME_OFF, rounding.time_off_steps, rounding.check_time_off),
    _Kind(Break, _DatedBreak, _TIME_OFF, rounding.time_off_steps, rounding.check_time_off),
    _Kind(ChangeoverTable, _DatedTable, _TABLE_TIMES, rounding.table_steps, rounding.check_table),
    _Kind(Crew, _DatedCrew, _CREW_TIMES, rounding.crew_steps, rounding.check_crew),
    _Kind(
        Problem,
        _DatedProblem,
        {"frozen_until": rounding.start_unless_zero},
        rounding.problem_steps,
        lambda *_: None,
    ),
)
_BY_TYPE = {each: kind for kind in _KINDS for each in (kind.plain, kind.dated)}


def _kind(row: object) -> _Kind:
    return _BY_TYPE[type(row)]


def _dated(clock: Clock, row: Row, given: Given, changes: Given) -> Row:
    kind = _kind(row)
    steps = kind.to_steps(clock, given)
    if given == {"lead_time": None}:  # most materials have no time of their own
        return _rebuilt(row, kind.plain, **changes, **steps)
    return _rebuilt(row, kind.dated, **changes, **steps, given=given)
