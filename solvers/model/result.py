"""What an optimisation found, and how sure it is."""

from dataclasses import dataclass
from enum import StrEnum

from solvers.model.problem import Quantity
from solvers.model.schedule import Entry


class Status(StrEnum):
    OPTIMAL = "optimal"  # proved
    FEASIBLE = "feasible"  # a schedule, no proof
    INFEASIBLE = "infeasible"  # proved that there is none
    UNKNOWN = "unknown"  # neither found


@dataclass(frozen=True)
class Result:
    status: Status
    objective: Quantity | None = None
    bound: Quantity | None = None  # no schedule beats it
    schedule: tuple[Entry, ...] | None = None
    method: str | None = None  # the part that found the schedule
    seconds: float = 0.0
    message: str = ""
    proved_by: str | None = None  # the part that proved the bound, or that there is no schedule
    faults: tuple[str, ...] = ()  # the parts that failed, and were left out

    @property
    def gap(self) -> float | None:
        if self.objective is None or self.bound is None:
            return None
        return relative_gap(self.objective, self.bound)


def relative_gap(value: Quantity, bound: Quantity) -> float:
    """(value − bound) / abs(value): 0 when the two are equal, and infinite when only the value is 0."""
    if value == bound:
        return 0.0
    return float(value - bound) / abs(float(value)) if value else float("inf")
