"""What is known about having each delivery earlier."""

from dataclasses import dataclass, replace

from solvers.model.problem import Problem, Quantity
from solvers.model.schedule import Entry


@dataclass(frozen=True)
class Chase:
    material: int
    supply: int
    time: int  # the earlier one
    objective: Quantity | None = None  # of `schedule`, which keeps every rule once the delivery comes then
    gain: Quantity | None = None  # None unless there are schedules both with and without the change
    fewer_late: int = 0
    is_proved: bool = False
    is_searched: bool = False
    schedule: tuple[Entry, ...] | None = None

    @property
    def is_worthwhile(self) -> bool:
        """It gains, or makes a schedule possible."""
        return self.objective is not None and (self.gain is None or self.gain > 0)

    def applied(self, problem: Problem) -> Problem:
        """The lot keeps its expiry."""
        materials = list(problem.materials)
        supplies = list(problem.materials[self.material].supplies)
        supplies[self.supply] = replace(supplies[self.supply], time=self.time)
        materials[self.material] = replace(materials[self.material], supplies=tuple(supplies))
        return replace(problem, materials=tuple(materials))
