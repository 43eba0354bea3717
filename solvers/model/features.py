"""What a problem makes use of, and what each part of the engine has declared that it can take.

Unknown means unsupported. A problem's features are read off its rows: each field that differs from its
default is one. A field that is added tomorrow is a feature that no `Scope` names, so every method, bound
and proof declines a plan that uses it, until it has been taught the rule and says so.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import MISSING, Field, dataclass, fields, is_dataclass
from enum import StrEnum
from operator import attrgetter
from typing import Any

from solvers.model.problem import (
    LABEL,
    Break,
    ChangeoverTable,
    Crew,
    CrewChange,
    Downtime,
    Job,
    Material,
    Objective,
    Problem,
    Supply,
)
from solvers.model.schedule import Entry, Schedule
from solvers.support.wording import shown


class Feature(StrEnum):
    """The value is what a planner calls it."""

    JOBS = "jobs"
    RELEASES = "release dates"
    DUE_DATES = "due dates"
    WEIGHTS = "weights"
    COUNTS = "counts"
    MACHINES = "named machines"
    ELIGIBILITY = "a choice of machines"
    DOWNTIME = "downtime"
    FROZEN_TIME = "frozen time"
    PINS = "pins"
    MATERIALS = "materials"
    SUPPLIES = "deliveries"
    YIELDS = "yields"
    CAPACITY = "a capacity"
    EXPIRY = "expiry"
    PRECEDENCE = "predecessors"
    SPEEDS = "a duration for each machine"
    FAMILIES = "families"
    CHANGEOVERS = "changeovers"
    CREWS = "crews"
    BREAKS = "breaks"
    HOLD = "a hold"


# Every field of the model is here, or is marked as a `LABEL`. The problem's goal is a feature by itself.
FEATURE_OF: dict[type, dict[str, Feature]] = {
    Problem: {
        "jobs": Feature.JOBS,
        "materials": Feature.MATERIALS,
        "machines": Feature.MACHINES,
        "downtime": Feature.DOWNTIME,
        "objective": Feature.JOBS,
        "frozen_until": Feature.FROZEN_TIME,
        "changeovers": Feature.CHANGEOVERS,
        "set_up_for": Feature.FAMILIES,
        "crews": Feature.CREWS,
        "breaks": Feature.BREAKS,
    },
    Job: {
        "duration": Feature.JOBS,
        "release": Feature.RELEASES,
        "due": Feature.DUE_DATES,
        "weight": Feature.WEIGHTS,
        "count": Feature.COUNTS,
        "machines": Feature.ELIGIBILITY,
        "uses": Feature.MATERIALS,
        "yields": Feature.YIELDS,
        "after": Feature.PRECEDENCE,
        "durations": Feature.SPEEDS,
        "family": Feature.FAMILIES,
        "crews": Feature.CREWS,
        "hold": Feature.HOLD,
    },
    Material: {
        "initial": Feature.MATERIALS,
        "capacity": Feature.CAPACITY,
        "supplies": Feature.SUPPLIES,
        "lead_time": Feature.SUPPLIES,  # what is bought is one more lot of its `Store`
    },
    Supply: {"time": Feature.SUPPLIES, "quantity": Feature.SUPPLIES, "expires": Feature.EXPIRY},
    Downtime: dict.fromkeys(("machine", "start", "end"), Feature.DOWNTIME),
    Break: dict.fromkeys(("machine", "start", "end"), Feature.BREAKS),
    ChangeoverTable: dict.fromkeys(("machines", "default", "times"), Feature.CHANGEOVERS),
    Crew: dict.fromkeys(("size", "changes"), Feature.CREWS),
    CrewChange: dict.fromkeys(("time", "size"), Feature.CREWS),
    Entry: dict.fromkeys(("job", "machine", "start", "count", "pinned"), Feature.PINS),
}

# These sets are closed. A new feature joins none of them: each scope must name it for itself.
GOALS: frozenset[str] = frozenset(
    {
        Objective.MAKESPAN,
        Objective.MAX_LATENESS,
        Objective.TOTAL_COMPLETION,
        Objective.TOTAL_TARDINESS,
        Objective.TARDY_JOBS,
        Objective.EARLINESS_TARDINESS,
    }
)
JOBS_ON_MACHINES: frozenset[str] = GOALS | {
    Feature.JOBS,
    Feature.RELEASES,
    Feature.DUE_DATES,
    Feature.WEIGHTS,
    Feature.COUNTS,
    Feature.MACHINES,
    Feature.ELIGIBILITY,
    Feature.DOWNTIME,
    Feature.FROZEN_TIME,
    Feature.PINS,
    Feature.FAMILIES,  # which bind nothing without changeovers
}
STOCK: frozenset[str] = frozenset(
    {Feature.MATERIALS, Feature.SUPPLIES, Feature.YIELDS, Feature.CAPACITY, Feature.EXPIRY}
)
SHOP: frozenset[str] = frozenset(
    {Feature.PRECEDENCE, Feature.SPEEDS, Feature.CHANGEOVERS, Feature.CREWS, Feature.BREAKS}
)

# From each `Feature`, goal or unknown field to the first row that has it.
Features = Mapping[str, str]

_THE_PLAN = "this plan"


class Misfit(Exception):
    """Why a method does not fit a plan, in a planner's words: 'needs equal durations: ...'."""


@dataclass(frozen=True)
class Scope:
    handles: frozenset[str] = frozenset()
    relaxes: frozenset[str] = frozenset()  # ignoring these loses no schedule, so a bound stays true

    def covers(self, features: Features) -> bool:
        return features.keys() <= self.handles | self.relaxes

    def require(self, features: Features) -> None:
        """Raise `Misfit` for the first feature that is not declared."""
        for feature, owner in features.items():
            if not self.covers({feature: owner}):
                raise Misfit(f"cannot plan with {feature}, which {owner} has")


def features_of(problem: Problem) -> Features:
    features = {problem.objective: _THE_PLAN, **dict(_features_in([problem], [_THE_PLAN]))}
    return {Feature.BREAKS: "the calendar", **features} if problem.clock.has_own_hours else features


def features_of_pins(pins: Schedule) -> Features:
    return dict(_features_in(pins, [_THE_PLAN] * len(pins)))


def is_label(field: Field[Any]) -> bool:
    return field.metadata == LABEL


def _features_in(rows: Sequence[Any], parents: Sequence[Any]) -> Iterator[tuple[str, str]]:
    """Of these rows, and of the rows within them. A row with no name goes by that of its parent."""
    for kind in dict.fromkeys(map(type, rows)):
        alike = [row for row in rows if type(row) is kind]
        owners = alike if hasattr(alike[0], "id") else [parents[at] for at in _positions(rows, kind)]
        for field in fields(kind):
            if not is_label(field):
                yield from _features_of_field(kind, field, list(map(attrgetter(field.name), alike)), owners)


def _features_of_field(
    kind: type, field: Field[Any], values: list[Any], owners: Sequence[Any]
) -> Iterator[tuple[str, str]]:
    default = field.default if field.default_factory is MISSING else field.default_factory()
    first = next((at for at, value in enumerate(values) if _differs(value, default)), None)
    if first is None:
        return
    yield _feature(kind, field.name), _name(owners[first])
    if isinstance(values[first], Sequence) and any(map(is_dataclass, values[first][:1])):
        rows = [row for value in values for row in value]
        parents = [owner for owner, value in zip(owners, values, strict=True) for _ in value]
        yield from _features_in(rows, parents)


def _positions(rows: Sequence[Any], kind: type) -> Iterator[int]:
    return (at for at, row in enumerate(rows) if type(row) is kind)


def _differs(value: object, default: object) -> bool:
    """An empty list is as good as an empty tuple."""
    return value != default and not (default == () and value == [])


def _feature(kind: type, field: str) -> str:
    """A field that is not classified goes by its own name, in quotes."""
    known = next((FEATURE_OF[base] for base in kind.__mro__ if base in FEATURE_OF), {})
    return known.get(field, shown(field))


def _name(owner: Any) -> str:
    return owner if isinstance(owner, str) else shown(owner.id)
