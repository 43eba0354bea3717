"""What is to be planned: jobs, machines and materials. `docs/model.md` gives the rules."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum

from solvers.support.time_words import TimeWords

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
    """`count` identical units. Each takes its `uses` as it starts and adds its `yields` as it ends."""

    id: str = field(metadata=LABEL)
    duration: int
    release: int = 0
    due: int | None = None
    weight: Quantity = 1
    count: int = 1
    machines: Sequence[str] = ()  # none named: any machine
    uses: Mapping[str, Quantity] = field(default_factory=dict)
    yields: Mapping[str, Quantity] = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class Supply:
    """A delivery. Jobs that start up to and including step `expires` may draw on it."""

    time: int
    quantity: Quantity
    expires: int | None = None


@dataclass(frozen=True, slots=True)
class Material:
    """Something that jobs use up or make, whose stock must stay between 0 and `capacity`."""

    id: str = field(metadata=LABEL)
    initial: Quantity = 0
    capacity: Quantity | None = None
    supplies: Sequence[Supply] = ()
    unit: str = field(default="", metadata=LABEL)


@dataclass(frozen=True, slots=True)
class Downtime:
    """A machine is unavailable from `start` to just before `end`."""

    machine: str
    start: int
    end: int


@dataclass(frozen=True, slots=True)
class Problem:
    """Everything but the schedule. Time is whole steps from 0."""

    jobs: Sequence[Job] = ()
    materials: Sequence[Material] = ()
    machines: Sequence[str] = ("M1",)
    downtime: Sequence[Downtime] = ()
    objective: Objective = Objective.MAKESPAN
    frozen_until: int = 0
    clock: TimeWords = field(default_factory=TimeWords, metadata=LABEL)
