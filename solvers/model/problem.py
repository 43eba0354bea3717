"""What is to be planned: jobs, machines, materials and crews. `docs/model.md` gives the rules."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum

from solvers.model.calendar import Calendar

Quantity = int | Decimal

# Marks a field that is only shown to people. Any other field is a rule: see `features`.
LABEL = {"is_label": True}


class Objective(StrEnum):
    """What a schedule is judged by. Lower is better."""

    MAKESPAN = "makespan"
    MAX_LATENESS = "max_lateness"
    TOTAL_COMPLETION = "total_completion"
    TOTAL_TARDINESS = "total_tardiness"
    TARDY_JOBS = "tardy_jobs"
    EARLINESS_TARDINESS = "earliness_tardiness"

    @property
    def is_weighted_sum(self) -> bool:
        return self not in (Objective.MAKESPAN, Objective.MAX_LATENESS)

    @property
    def needs_due(self) -> bool:
        return self not in (Objective.MAKESPAN, Objective.TOTAL_COMPLETION)


@dataclass(frozen=True, slots=True)
class Job:
    """`count` identical units. Each takes its `uses` as it starts and adds its `yields` as it ends.

    It has either a `duration`, or `durations` by machine. `after` gives the wait after each predecessor.
    """

    id: str = field(metadata=LABEL)
    duration: int = 0
    release: int = 0
    due: int | None = None
    weight: Quantity = 1
    count: int = 1
    machines: Sequence[str] = ()  # none named: any machine
    uses: Mapping[str, Quantity] = field(default_factory=dict)
    yields: Mapping[str, Quantity] = field(default_factory=dict)
    after: Mapping[str, int] = field(default_factory=dict)
    order: str = field(default="", metadata=LABEL)
    durations: Mapping[str, int] = field(default_factory=dict)
    family: str = ""
    crews: Mapping[str, int] = field(default_factory=dict)
    hold: bool = False
    info: Mapping[str, str] = field(default_factory=dict, metadata=LABEL)

    @property
    def allowed_machines(self) -> Sequence[str]:
        """None named: any machine."""
        return tuple(self.durations) or self.machines

    @property
    def shortest_duration(self) -> int:
        return min(self.durations.values()) if self.durations else self.duration

    @property
    def longest_duration(self) -> int:
        return max(self.durations.values()) if self.durations else self.duration


@dataclass(frozen=True, slots=True)
class Supply:
    """A delivery. Jobs that start up to and including step `expires` may draw on it."""

    time: int
    quantity: Quantity
    expires: int | None = None
    info: Mapping[str, str] = field(default_factory=dict, hash=False, metadata=LABEL)


@dataclass(frozen=True, slots=True)
class Material:
    """Something that jobs use up or make, whose stock must stay between 0 and `capacity`."""

    id: str = field(metadata=LABEL)
    initial: Quantity = 0
    capacity: Quantity | None = None
    supplies: Sequence[Supply] = ()
    unit: str = field(default="", metadata=LABEL)
    lead_time: int | None = None  # what the plan lacks can be bought, and is there from this step
    info: Mapping[str, str] = field(default_factory=dict, hash=False, metadata=LABEL)


@dataclass(frozen=True, slots=True)
class Downtime:
    """A machine is unavailable from `start` to just before `end`."""

    machine: str
    start: int
    end: int


@dataclass(frozen=True, slots=True)
class Break:
    """A machine's own time off, from `start` to just before `end`. A job pauses over it."""

    machine: str
    start: int
    end: int


@dataclass(frozen=True, slots=True)
class ChangeoverTable:
    """The steps that it takes to go from one family to another: `times[from][to]`, or else `default`."""

    machines: Sequence[str] = ()  # none named: all
    default: int = 0
    times: Mapping[str, Mapping[str, int]] = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class CrewChange:
    """From `time` on, the crew has this `size`."""

    time: int
    size: int


@dataclass(frozen=True, slots=True)
class Crew:
    """People or tools that the jobs share while they work."""

    id: str = field(metadata=LABEL)
    size: int
    changes: Sequence[CrewChange] = ()


@dataclass(frozen=True, slots=True)
class Problem:
    """Everything but the schedule. Time is whole steps from 0."""

    jobs: Sequence[Job] = ()
    materials: Sequence[Material] = ()
    machines: Sequence[str] = ("M1",)
    downtime: Sequence[Downtime] = ()
    objective: Objective = Objective.MAKESPAN
    frozen_until: int = 0
    clock: Calendar = field(default_factory=Calendar, metadata=LABEL)
    changeovers: Sequence[ChangeoverTable] = ()
    set_up_for: Mapping[str, str] = field(default_factory=dict, hash=False)
    crews: Sequence[Crew] = ()
    breaks: Sequence[Break] = ()
    # What the application has worked it out from. The engine only passes it on.
    source: object = field(default=None, compare=False, repr=False, metadata=LABEL)
