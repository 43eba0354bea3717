"""The types of the rows' times."""

from typing import Annotated, Any

from solvers.model.problem import Quantity

When = Annotated[Any, "moment"]  # a date or a date-time; in a plan with no clock, a step
Length = Annotated[Quantity, "length"]  # minutes; in a plan with no clock, steps
