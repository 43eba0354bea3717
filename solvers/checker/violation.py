"""A broken rule, in a planner's words."""

from dataclasses import dataclass, field
from enum import StrEnum


class Kind(StrEnum):
    """Violations of one machine at one step are listed in this order."""

    SHORTAGE = "shortage"
    OVERFLOW = "overflow"
    OVERLAP = "overlap"
    DOWNTIME = "downtime"
    MACHINE = "machine"
    RELEASE = "release"
    FROZEN = "frozen"
    UNPLANNED = "unplanned"
    PRECEDENCE = "precedence"
    CHANGEOVER = "changeover"
    CREW = "crew"
    BREAK = "break"


@dataclass(frozen=True, slots=True)
class Violation:
    kind: Kind
    time: int | None
    jobs: tuple[str, ...]
    material: str | None
    message: str
    entries: tuple[int, ...] = field(default=(), repr=False)  # positions in the schedule
