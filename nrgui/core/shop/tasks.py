"""A job in dates and minutes."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from nrgui.core.shop.progress import NOT_BEGUN, Progress
from nrgui.core.shop.times import Length, When
from solvers.model.problem import Quantity


@dataclass(frozen=True, slots=True)
class Task:
    """A plain job, or an operation as its order's quantity makes it. The fields are those of `solvers.Job`,
    and are for the whole of the work, whatever its progress."""

    id: str
    duration: Length = 0
    release: When | None = None
    due: When | None = None
    weight: Quantity = 1
    count: int = 1
    machines: tuple[str, ...] = ()
    uses: Mapping[str, Quantity] = field(default_factory=dict)
    yields: Mapping[str, Quantity] = field(default_factory=dict)
    after: Mapping[str, Length] = field(default_factory=dict)
    order: str = ""
    durations: Mapping[str, Length] = field(default_factory=dict)
    family: str = ""
    crews: Mapping[str, int] = field(default_factory=dict)
    hold: bool = False
    info: Mapping[str, str] = field(default_factory=dict)
    progress: Progress = NOT_BEGUN

    @property
    def allowed_machines(self) -> tuple[str, ...]:
        """None named: any machine."""
        return tuple(self.durations) or self.machines

    @property
    def longest_duration(self) -> Length:
        return max(self.durations.values(), default=self.duration)
