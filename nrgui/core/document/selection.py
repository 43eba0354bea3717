"""What is selected. The board, the lists and the tables all show this one selection."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from nrgui.core.document.plan import Plan

SupplyKey = tuple[int, int]  # the position of the material, and of the supply in it


@dataclass(frozen=True)
class Selection:
    jobs: frozenset[str] = frozenset()
    entries: frozenset[int] = frozenset()  # positions in the schedule
    materials: frozenset[str] = frozenset()
    supplies: frozenset[SupplyKey] = frozenset()
    machines: frozenset[str] = frozenset()

    @classmethod
    def of_jobs(cls, plan: Plan, names: Iterable[str]) -> "Selection":
        jobs = frozenset(names)
        return cls(jobs, frozenset(at for at, entry in enumerate(plan.schedule) if entry.job in jobs))

    @classmethod
    def of_entries(cls, plan: Plan, positions: Iterable[int]) -> "Selection":
        entries = frozenset(positions)
        return cls(frozenset(plan.schedule[position].job for position in entries), entries)

    @classmethod
    def of_supplies(cls, plan: Plan, keys: Iterable[SupplyKey]) -> "Selection":
        supplies = frozenset(keys)
        materials = frozenset(plan.problem.materials[material].id for material, _ in supplies)
        return cls(materials=materials, supplies=supplies)

    def carried(self, old: Plan, new: Plan) -> "Selection":
        """As much of it as still means the same once `old` has become `new`."""
        if (
            self.jobs
            and old.schedule is new.schedule
            and old.expansion.job_position is new.expansion.job_position
        ):
            return self
        if self.jobs:
            jobs = _renamed(self.jobs, *([job.id for job in plan.problem.jobs] for plan in (old, new)))
            same_runs = len(old.schedule) == len(new.schedule)
            if same_runs and all(new.schedule[position].job in jobs for position in self.entries):
                return Selection(jobs, self.entries)
            return Selection.of_jobs(new, jobs)
        if self.supplies and _supply_counts(old) == _supply_counts(new):
            return Selection.of_supplies(new, self.supplies)
        return Selection(
            materials=_renamed(
                self.materials, *([row.id for row in p.problem.materials] for p in (old, new))
            ),
            machines=_renamed(self.machines, old.problem.machines, new.problem.machines),
        )


def _renamed(chosen: frozenset[str], old: Sequence[str], new: Sequence[str]) -> frozenset[str]:
    """While no row comes or goes, a name that has changed is still the same row."""
    if len(old) != len(new):
        return chosen & set(new)
    return frozenset(after for before, after in zip(old, new, strict=True) if before in chosen)


def _supply_counts(plan: Plan) -> list[int]:
    return [len(material.supplies) for material in plan.problem.materials]
