"""A table on its way to a sheet, a CSV file or paper."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from solvers.model.problem import Quantity

Value = str | Quantity | date | None


@dataclass(frozen=True)
class Page:
    name: str
    headings: Sequence[str]
    rows: Sequence[Sequence[Value]]
    title: str = ""  # only for a report, which an import passes over
