"""What the checker says of a schedule."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from solvers.checker.machine_rules import machine_violations
from solvers.checker.placement import Placement
from solvers.checker.stock import Trace, trace
from solvers.checker.stock_rules import stock_violations
from solvers.checker.value import whole_value
from solvers.checker.violation import Kind, Violation
from solvers.model.data import ProblemData
from solvers.model.problem import Material, Problem, Quantity
from solvers.model.schedule import Entry, Schedule
from solvers.model.validation import validate


def check(problem: Problem, schedule: Schedule) -> "Verdict":
    """Judge a schedule. Raises `InvalidPlan` if it or the problem makes no sense."""
    validate(problem, schedule)
    return judge(ProblemData(problem), schedule)


def judge(data: ProblemData, schedule: Schedule) -> "Verdict":
    """`check`, for a problem and schedule that are known to be valid."""
    return judge_placement(Placement.of(data, schedule))


def judge_placement(placement: Placement) -> "Verdict":
    machines, materials = placement.data.machine_index.values(), range(len(placement.data.stores))
    return Verdict(placement, {}, {}).rejudged(placement, machines, materials)


@dataclass(frozen=True, eq=False)
class Verdict:
    """Findings are kept by machine and by material, so that a drag rechecks only what it touches."""

    placement: Placement = field(repr=False)
    by_machine: dict[int, list[Violation]]
    by_material: dict[int, list[Violation]]
    _traces: dict[int, Trace] = field(default_factory=dict, repr=False)  # those that were asked for

    @property
    def feasible(self) -> bool:
        return not (self.by_machine or self.by_material or self.placement.missing.any())

    @property
    def objective(self) -> Quantity:
        """The value of the units that are placed, feasible or not."""
        return self.data.value(self.whole_value)

    @cached_property
    def violations(self) -> tuple[Violation, ...]:
        """In order of time, with the unplanned jobs last."""
        return (*self.conflicts, *map(self._unplanned, np.flatnonzero(self.placement.missing).tolist()))

    @cached_property
    def conflicts(self) -> list[Violation]:
        """The violations other than unplanned jobs."""
        parts = [*sorted(self.by_machine.items()), *sorted(self.by_material.items())]
        return sorted((violation for _, part in parts for violation in part), key=lambda v: v.time or 0)

    @cached_property
    def whole_value(self) -> int:
        return whole_value(self.placement)

    @property
    def data(self) -> ProblemData:
        return self.placement.data

    def stock(self, material: int) -> Trace:
        """The same object from verdict to verdict, until the material is judged again."""
        if material not in self._traces:
            uses, yields = self.placement.uses(material), self.placement.yields(material)
            self._traces[material] = trace(self.data.stores[material], uses, yields)
        return self._traces[material]

    def with_entries(self, entries: Mapping[int, Entry]) -> "Verdict":
        """The verdict once these positions of the schedule hold these entries of the same jobs."""
        placement = self.placement.changed(entries)
        positions = list(entries)
        existing = [position for position in positions if position < len(self.placement)]
        machines = {*self.placement.machine[existing].tolist(), *placement.machine[positions].tolist()}
        jobs = set(placement.job[positions].tolist())
        return self.rejudged(placement, machines, {m for job in jobs for m in self.data.materials_of(job)})

    def with_material(self, index: int, material: Material) -> "Verdict":
        """The verdict once a material has other supplies."""
        placement = self.placement.under(self.data.with_material(index, material))
        return self.rejudged(placement, (), (index,))

    def rejudged(
        self, placement: Placement, machines: Iterable[int], materials: Collection[int]
    ) -> "Verdict":
        by_machine = self.by_machine | {index: machine_violations(placement, index) for index in machines}
        by_material = self.by_material | {index: stock_violations(placement, index) for index in materials}
        return Verdict(
            placement,
            {index: found for index, found in by_machine.items() if found},
            {index: found for index, found in by_material.items() if found},
            {index: stock for index, stock in self._traces.items() if index not in materials},
        )

    def _unplanned(self, index: int) -> Violation:
        job, missing = self.data.problem.jobs[index], self.placement.missing[index]
        message = f"{job.id} is not planned"
        if missing < job.count:
            message = f"{job.id} has {missing:,} of its {job.count:,} units unplanned"
        return Violation(Kind.UNPLANNED, None, (job.id,), None, message)
