"""What the checker says of a schedule."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from solvers.checker.placement import Placement
from solvers.checker.rules import RULES
from solvers.checker.rules.rule import CREWS, LINKED_JOBS, MACHINES, MATERIALS, Subjects
from solvers.checker.stock import Trace
from solvers.checker.value import whole_value
from solvers.checker.violation import Kind, Violation
from solvers.model.data import ProblemData
from solvers.model.links import without_held_entries
from solvers.model.problem import Material, Problem, Quantity
from solvers.model.schedule import Entry, Schedule
from solvers.model.validation import validate
from solvers.support.arrays import ints

_SUBJECTS = (
    MACHINES,
    MATERIALS,
    LINKED_JOBS,
    CREWS,
)  # at one step, their violations are listed in this order
_KIND_RANK = {kind: rank for rank, kind in enumerate(Kind)}


def check(problem: Problem, schedule: Schedule) -> "Verdict":
    """Judge a schedule. Raises `InvalidPlan` if it or the problem makes no sense."""
    validate(problem, schedule)
    return judge(ProblemData(problem), without_held_entries(problem, schedule))


def judge(data: ProblemData, schedule: Schedule) -> "Verdict":
    """`check`, for a problem and schedule that are known to be valid, with no entry of a held job."""
    return judge_placement(Placement.of(data, schedule))


def judge_placement(placement: Placement) -> "Verdict":
    return Verdict(placement).rejudged(
        placement, {each: range(each.count(placement.data)) for each in _SUBJECTS}
    )


@dataclass(frozen=True, eq=False)
class Verdict:
    """Findings are kept by subject, such as a machine, so that a drag rechecks only what it touches."""

    placement: Placement = field(repr=False)
    findings: Mapping[Subjects, Mapping[int, list[Violation]]] = field(default_factory=dict)

    @property
    def feasible(self) -> bool:
        return not (any(self.findings.values()) or self.placement.missing.any())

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
        parts = (
            part for subjects in _SUBJECTS for _, part in sorted(self.findings.get(subjects, {}).items())
        )
        return sorted((violation for part in parts for violation in part), key=lambda each: each.time or 0)

    @property
    def troubled_machines(self) -> Collection[int]:
        return self.findings.get(MACHINES, {}).keys()

    @property
    def troubled_materials(self) -> Collection[int]:
        return self.findings.get(MATERIALS, {}).keys()

    @property
    def troubled_crews(self) -> Collection[int]:
        return self.findings.get(CREWS, {}).keys()

    @cached_property
    def whole_value(self) -> int:
        return whole_value(self.placement)

    @property
    def data(self) -> ProblemData:
        return self.placement.data

    def stock(self, material: int) -> Trace:
        """The same object from verdict to verdict, until the material is judged again."""
        return self.placement.stock(material)

    def with_entries(self, entries: Mapping[int, Entry]) -> "Verdict":
        """The verdict once these positions of the schedule hold these entries of the same jobs."""
        placement = self.placement.changed(entries)
        existing = [position for position in entries if position < len(self.placement)]
        moved = Placement(
            self.data, np.hstack((self.placement.table[:, existing], placement.table[:, list(entries)]))
        )
        return self.rejudged(placement, {subjects: subjects.touched_by(moved) for subjects in _SUBJECTS})

    def with_material(self, index: int, material: Material) -> "Verdict":
        """The verdict once a material has other supplies."""
        return self.rejudged(
            self.placement.under(self.data.with_material(index, material)), {MATERIALS: [index]}
        )

    def with_jobs(self, data: ProblemData, jobs: Sequence[int]) -> "Verdict":
        """The verdict once these jobs are as in `data`, which is from `ProblemData.with_jobs`."""
        entries = self.placement.of_jobs(ints(jobs))[1]
        before = self.placement.only(entries)
        after = Placement(data, before.table)
        touched = {each: {*each.touched_by(before), *each.touched_by(after)} for each in _SUBJECTS}
        # What is bought for a job changes even if that job has no place.
        touched[MATERIALS].update(
            at for at, store in enumerate(data.stores) if store is not self.data.stores[at]
        )
        return self.rejudged(self.placement.revised(data, touched[MATERIALS]), touched)

    def rejudged(self, placement: Placement, touched: Mapping[Subjects, Collection[int]]) -> "Verdict":
        findings = dict(self.findings)
        for subjects, indices in touched.items():
            if indices:
                kept = {at: part for at, part in findings.get(subjects, {}).items() if at not in indices}
                findings[subjects] = kept | _findings(placement, subjects, indices)
        return Verdict(placement, findings)

    def _unplanned(self, index: int) -> Violation:
        job = self.data.problem.jobs[index]
        missing = self.placement.missing[index]
        message = f"{job.id} is not planned"
        if missing < job.count:
            message = f"{job.id} has {missing:,} of its {job.count:,} units unplanned"
        return Violation(Kind.UNPLANNED, None, (job.id,), None, message)


def _findings(
    placement: Placement, subjects: Subjects, indices: Collection[int]
) -> dict[int, list[Violation]]:
    found: dict[int, list[Violation]] = defaultdict(list)
    for rule in RULES:
        if rule.subjects is subjects:
            for index, violation in rule.violations(placement, indices):
                found[index].append(violation)
    return {index: sorted(part, key=lambda each: _KIND_RANK[each.kind]) for index, part in found.items()}
