"""How the planner is looking at the plan. It is no part of the plan, and is not saved with it."""

from dataclasses import dataclass
from enum import Enum

from solvers.model.data import ProblemData

HUES = 6  # that can be told apart


class Show(Enum):
    ALL = "All"
    LATE = "Late"
    WAITING = "Lack material"
    UNPLANNED = "Not planned"
    HELD = "On hold"
    TROUBLED = "Break a rule"
    PINNED = "Pinned"


class ColourBy(Enum):
    LATENESS = "Lateness"
    MATERIAL = "Material"
    FAMILY = "Family"


@dataclass(frozen=True)
class View:
    text: str = ""  # of the filter
    show: Show = Show.ALL
    colour: ColourBy | str = ColourBy.MATERIAL  # or the heading of an own column
    label: str = ""  # the own column that stands on the bars

    @property
    def is_filtered(self) -> bool:
        return bool(self.text) or self.show != Show.ALL


def usual_colour(data: ProblemData) -> ColourBy:
    """Once the materials must share their hues, those say little."""
    return ColourBy.LATENESS if len(data.stores) > HUES and data.has_due.any() else ColourBy.MATERIAL
