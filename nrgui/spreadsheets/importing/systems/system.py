"""What a system's module offers."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import datetime
from typing import NamedTuple

from nrgui.spreadsheets.importing.systems.export import Export, Found
from solvers.model.problem import Quantity


class Planned(NamedTuple):
    """One operation, as it goes back."""

    order: str
    machine: str
    start: datetime
    end: datetime
    minutes: Quantity
    has_begun: bool
    is_order_ahead: bool  # all of it is planned, and none has begun
    info: Mapping[str, str]


Dates = tuple[Sequence[str], list[Sequence[str | Quantity]]]  # the headings and the rows


class System(NamedTuple):
    name: str
    read: Callable[[Sequence[Export]], Iterable[Found]]  # passes over the exports that are not its own
    write: Callable[[Sequence[Planned]], Dates] | None = None  # raises `InvalidPlan`

    @property
    def option(self) -> str:
        return self.name.lower()
