"""What is known about having each delivery earlier."""

from dataclasses import dataclass, field, replace

from solvers.model.problem import Problem, Quantity, Supply
from solvers.model.schedule import Entry


@dataclass(frozen=True)
class Chase:
    material: int
    supply: int
    lot: Supply = field(compare=False)  # as it would come; it keeps its expiry
    objective: Quantity | None = None  # of `schedule`, which keeps every rule once the delivery comes then
    gain: Quantity | None = None  # None unless there are schedules both with and without the change
    fewer_late: int = 0
    is_proved: bool = False
    is_searched: bool = False
    schedule: tuple[Entry, ...] | None = None

    @property
    def time(self) -> int:
        return self.lot.time

    @property
    def is_worthwhile(self) -> bool:
        """It gains, or makes a schedule possible."""
        return self.objective is not None and (self.gain is None or self.gain > 0)

    def applied(self, problem: Problem) -> Problem:
        materials = list(problem.materials)
        supplies = list(problem.materials[self.material].supplies)
        supplies[self.supply] = self.lot
        materials[self.material] = replace(materials[self.material], supplies=tuple(supplies))
        return replace(problem, materials=tuple(materials))
