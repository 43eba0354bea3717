"""The scheduling engine. The names below are its public API; see `docs/library.md`."""

from solvers.checker.verdict import Verdict, check
from solvers.checker.violation import Kind, Violation
from solvers.model.problem import (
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
from solvers.model.result import Result, Status
from solvers.model.schedule import Entry
from solvers.model.validation import InvalidPlan
from solvers.solving import solve

__all__ = [
    "Break",
    "ChangeoverTable",
    "Crew",
    "CrewChange",
    "Downtime",
    "Entry",
    "InvalidPlan",
    "Job",
    "Kind",
    "Material",
    "Objective",
    "Problem",
    "Result",
    "Status",
    "Supply",
    "Verdict",
    "Violation",
    "check",
    "solve",
]
