"""What every rule gives."""

from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

from solvers.checker.cause import Cause
from solvers.checker.move import Move
from solvers.checker.placement import Placement
from solvers.checker.violation import Violation
from solvers.model.data import ProblemData
from solvers.support.arrays import Ints, Spans

Findings = Iterable[tuple[int, Violation]]  # each with its subject


@dataclass(frozen=True)
class Subjects:
    """The things for each of which a rule holds."""

    count: Callable[[ProblemData], int]
    touched_by: Callable[[Placement], Collection[int]]  # given the moved entries, in their old and new places


def _jobs_and_successors(moved: Placement) -> set[int]:
    links = moved.data.links
    return (
        {*moved.job.tolist(), *links.successor[links.out_of(moved.job)[1]].tolist()} if len(links) else set()
    )


MACHINES = Subjects(lambda data: len(data.machine_index), lambda moved: set(moved.machine.tolist()))
MATERIALS = Subjects(lambda data: len(data.stores), lambda moved: moved.materials)
LINKED_JOBS = Subjects(lambda data: len(data.count) if len(data.links) else 0, _jobs_and_successors)
CREWS = Subjects(lambda data: len(data.rosters), lambda moved: moved.crews)


@dataclass(frozen=True)
class StepEarlier:
    """One entry, tried at its machine's last working step before its start."""

    placement: Placement
    entry: int

    @property
    def data(self) -> ProblemData:
        return self.placement.data

    @property
    def name(self) -> str:
        return self.placement.name(self.entry)

    @property
    def job(self) -> int:
        return int(self.placement.job[self.entry])

    @property
    def machine(self) -> int:
        return int(self.placement.machine[self.entry])

    @property
    def present_start(self) -> int:
        return int(self.placement.start[self.entry])

    @cached_property
    def start(self) -> int:
        """Below 0 if there is no such step."""
        breaks = self.data.breaks
        return int(breaks.resumes(self.machine, breaks.worked(self.machine, self.present_start) - 1))

    @cached_property
    def changed(self) -> Placement:
        """The schedule with the entry there."""
        table = self.placement.table.copy()
        changed = Placement(self.data, table)
        changed.start[self.entry] = self.start
        return changed


@dataclass(frozen=True)
class Rule:
    subjects: Subjects
    violations: Callable[[Placement, Collection[int]], Findings]
    closed_starts: Callable[[Move], Iterable[Spans]]  # at which the move would break it anew
    causes: Callable[[StepEarlier], Iterable[Cause]]


def on_each_machine(
    violations: Callable[[Placement, int, Ints], Iterable[Violation]],
) -> Callable[[Placement, Collection[int]], Findings]:
    """For a function that takes a machine and its entries by start."""

    def findings(placement: Placement, machines: Collection[int]) -> Iterator[tuple[int, Violation]]:
        for machine in machines:
            if len(entries := placement.on_machine(machine)):
                yield from ((machine, each) for each in violations(placement, machine, entries))

    return findings


def for_each(
    violations: Callable[[Placement, int], Iterable[Violation]],
) -> Callable[[Placement, Collection[int]], Findings]:
    """For a function that takes one subject."""

    def findings(placement: Placement, subjects: Collection[int]) -> Findings:
        return ((subject, each) for subject in subjects for each in violations(placement, subject))

    return findings
