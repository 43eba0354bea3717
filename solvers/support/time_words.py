"""How messages put steps to a planner. The application's clock puts them as dates and hours instead."""

from dataclasses import dataclass
from typing import ClassVar

from solvers.support.wording import counted


@dataclass(frozen=True)
class TimeWords:
    is_rounded: ClassVar[bool] = False  # from real times, so that a downtime may shrink to nothing

    def start(self, step: int) -> str:
        return str(step)

    def end(self, step: int) -> str:
        """When the steps before `step` are over. A weekend may lie between that and its start."""
        return str(step)

    def at(self, step: int) -> str:
        return f"at {step}"

    def at_end(self, step: int) -> str:
        return f"at {step}"

    def span(self, steps: int) -> str:
        """Short, as in "3 late"."""
        return str(steps)

    def length(self, steps: int) -> str:
        return counted(steps, "step")
