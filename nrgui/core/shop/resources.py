"""Machines and crews."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from nrgui.core.shop.times import Length, When
from solvers.model.problem import Quantity


@dataclass(frozen=True, slots=True)
class SetUp:
    """A machine was changed over after a job. That holds until it has run another."""

    after: str  # that job
    family: str | None  # None: its next job needs no changeover
    ready: When | None = None  # the end of a changeover that is still going on


@dataclass(frozen=True, slots=True)
class Machine:
    id: str
    centre: str = ""
    efficiency: Quantity = 100  # per cent
    family: str | None = None  # that it is set up for, until it has run a job
    set_up: SetUp | None = None


@dataclass(frozen=True, slots=True)
class Stop:
    """A downtime or a break."""

    machine: str
    start: When
    end: When


@dataclass(frozen=True, slots=True)
class ChangeoverTimes:
    machines: tuple[str, ...] = ()  # none named: all
    default: Length = 0
    times: Mapping[str, Mapping[str, Length]] = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class SizeChange:
    time: When
    size: int


@dataclass(frozen=True, slots=True)
class Staffing:
    """A crew, and its size over time."""

    id: str
    size: int
    changes: tuple[SizeChange, ...] = ()


def members_by_name(machines: Iterable[Machine]) -> dict[str, tuple[Machine, ...]]:
    """For each name that a routing may use. A work centre goes before a machine of the same name."""
    centres: dict[str, tuple[Machine, ...]] = {}
    alone: dict[str, tuple[Machine, ...]] = {}
    for machine in machines:
        alone[machine.id] = (machine,)
        if machine.centre:
            centres[machine.centre] = (*centres.get(machine.centre, ()), machine)
    return alone | centres
