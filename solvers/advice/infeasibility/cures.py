"""Changes that give a schedule to a problem that has none."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from solvers.model.problem import Crew, Problem, Quantity, Supply
from solvers.model.schedule import Entry, Schedule


@dataclass(frozen=True)
class Extra:
    material: str
    quantity: Quantity
    time: int  # the latest at which it may come
    may_come_later: bool = False  # jobs can wait for it, and `time` is when a good schedule first needs it


@dataclass(frozen=True)
class Room:
    material: str
    capacity: Quantity


@dataclass(frozen=True)
class Unpin:
    job: str


@dataclass(frozen=True)
class LargerCrew:
    crew: str
    size: int  # at least, at all times at which its calendar has it at work


Cure = Extra | Room | Unpin | LargerCrew


@dataclass(frozen=True)
class Remedy:
    cures: tuple[Cure, ...]  # needed together
    is_least: bool  # proved: with the others as they are, none of them can be smaller, later or left out


@dataclass(frozen=True)
class Conflict:
    """These have no schedule together, whatever is done with the other jobs, pins, materials and rules."""

    jobs: tuple[str, ...]
    pins: tuple[str, ...]
    materials: tuple[str, ...]
    links: tuple[tuple[str, str], ...] = ()  # each a predecessor and its successor
    crews: tuple[str, ...] = ()
    changeovers: tuple[str, ...] = ()  # by machine
    breaks: tuple[str, ...] = ()  # likewise


@dataclass(frozen=True)
class Diagnosis:
    conflict: Conflict | None = None
    remedies: tuple[Remedy, ...] = ()


def cured(problem: Problem, schedule: Schedule, cures: Iterable[Cure]) -> tuple[Problem, tuple[Entry, ...]]:
    materials = {material.id: material for material in problem.materials}
    crews = {crew.id: crew for crew in problem.crews}
    for cure in cures:
        if isinstance(cure, Unpin):
            schedule = [
                replace(entry, pinned=False) if entry.job == cure.job else entry for entry in schedule
            ]
        elif isinstance(cure, LargerCrew):
            crews[cure.crew] = _at_least(crews[cure.crew], cure.size)
        elif isinstance(cure, Room):
            materials[cure.material] = replace(materials[cure.material], capacity=cure.capacity)
        else:
            old = materials[cure.material]
            materials[cure.material] = replace(
                old, supplies=(*old.supplies, Supply(cure.time, cure.quantity))
            )
    return replace(problem, materials=tuple(materials.values()), crews=tuple(crews.values())), tuple(schedule)


def _at_least(crew: Crew, size: int) -> Crew:
    changes = tuple(replace(change, size=max(size, change.size)) for change in crew.changes)
    return replace(crew, size=max(size, crew.size), changes=changes)
