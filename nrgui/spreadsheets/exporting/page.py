"""A table on its way to a sheet, a CSV file or paper."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from nrgui.core.document.plan import Plan
from solvers.model.decimals import figure
from solvers.model.problem import Quantity

Value = str | Quantity | date | None


@dataclass(frozen=True)
class Page:
    name: str
    headings: Sequence[str]
    rows: Sequence[Sequence[Value]]
    title: str = ""  # only for a report, which an import passes over


def step_suffix(plan: Plan) -> str:
    """For the heading of a column of moments."""
    return "" if plan.clock else " (step)"


def length_suffix(plan: Plan) -> str:
    """For that of a column of durations."""
    return " (min)" if plan.clock else " (steps)"


def cell_text(plan: Plan, value: Value) -> str:
    """For people to read."""
    if isinstance(value, date) and plan.clock:
        return plan.clock.text(value)
    return figure(value) if isinstance(value, int | Decimal) else str(value or "")
