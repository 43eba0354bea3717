"""What the planner says about an import, beyond the tables."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime

from solvers import Objective


@dataclass(frozen=True)
class Choices:
    """What is None comes from the tables' own settings, else from the plan, else from the data."""

    start: datetime | None = None
    step: int | None = None  # minutes
    machines: int | None = None
    objective: Objective | None = None
    answers: Mapping[str, str] = field(default_factory=dict)  # by the name of each doubt
    removes_missing: bool = True  # the tables are complete, so what they no longer list is gone
    default_time: str = ""  # for an order that has none, as in "2 h", "3 min/pc" or "40/h"
    skips_bad_rows: bool = False
    exported: datetime | None = None  # when the tables were written
