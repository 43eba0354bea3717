"""What keeps a run from starting a step earlier, in a planner's words."""

from dataclasses import dataclass
from enum import StrEnum


class Reason(StrEnum):
    RELEASE = "release"
    FROZEN = "frozen"
    START = "start"  # of the plan
    DELIVERY = "delivery"
    YIELD = "yield"  # another job makes what it needs
    STORE = "store"  # no room for what it makes
    EXPIRY = "expiry"  # it would take from a lot that a later job needs
    PREDECESSOR = "predecessor"
    DOWNTIME = "downtime"
    JOB = "job"  # the one before it on its machine
    CHANGEOVER = "changeover"
    CREW = "crew"
    BREAK = "break"
    PIN = "pin"
    NONE = "none"
    UNPLANNED = "unplanned"
    HOLD = "hold"


@dataclass(frozen=True)
class Cause:
    kind: Reason
    entry: int | None  # the position of what waits
    time: int | None  # until when
    message: str
    material: str | None = None
    by: int | None = None  # the entry that it waits for
    takers: tuple[int, ...] = ()  # the entries that took the earlier stock, the latest first
