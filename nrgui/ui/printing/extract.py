"""Which part of a plan goes on paper. No Qt."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import Enum

from nrgui.core.document.view import View
from solvers import Verdict


class Part(Enum):
    SUMMARY = "Summary"
    LATE = "Late and waiting orders"
    PURCHASES = "What to buy"
    BOARD = "Board"
    STOCK = "Stock and crews under it"
    WORK_LISTS = "Work lists"


@dataclass(frozen=True)
class Extract:
    """The steps and the machines are those of the board and the work lists. None is all."""

    steps: range | None = None
    machines: tuple[int, ...] | None = None
    parts: frozenset[Part] = frozenset(Part)
    view: View = field(default_factory=View)  # for the bars' colours and labels

    def lanes(self, verdict: Verdict) -> Sequence[int]:
        return range(len(verdict.data.machine_index)) if self.machines is None else self.machines
