"""When and where jobs run."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Entry:
    """A run of `count` units of one job, back to back. No optimiser moves a pinned entry."""

    job: str
    machine: str
    start: int
    count: int = 1
    pinned: bool = False


Schedule = Sequence[Entry]


def pins_of(schedule: Schedule) -> tuple[Entry, ...]:
    return tuple(entry for entry in schedule if entry.pinned)
