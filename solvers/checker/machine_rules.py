"""The rules that hold on each machine."""

from collections.abc import Iterator

import numpy as np

from solvers.checker.placement import Placement
from solvers.checker.violation import Kind, Violation
from solvers.support.arrays import FOREVER, Ints
from solvers.support.wording import listed


def machine_violations(placement: Placement, machine: int) -> list[Violation]:
    entries = placement.on_machine(machine)
    if not len(entries):
        return []
    rules = (_overlaps, _in_downtime, _on_wrong_machine, _too_early)
    return [violation for rule in rules for violation in rule(placement, machine, entries)]


def _violation(placement: Placement, kind: Kind, time: int, message: str, *entries: int) -> Violation:
    jobs = tuple(dict.fromkeys(placement.name(entry) for entry in entries))
    return Violation(kind, int(time), jobs, None, message, tuple(map(int, entries)))


def _overlaps(placement: Placement, machine: int, entries: Ints) -> Iterator[Violation]:
    start, end = placement.start[entries], placement.end[entries]
    reach, clock = np.maximum.accumulate(end), placement.data.clock
    for row in np.flatnonzero(start[1:] < reach[:-1]) + 1:
        running, entry = entries[np.searchsorted(reach, reach[row - 1])], entries[row]
        message = (
            f"{placement.name(entry)} starts {clock.at(start[row])}, but {placement.name(running)} has "
            f"{placement.data.problem.machines[machine]} until {clock.end(reach[row - 1])}"
        )
        yield _violation(placement, Kind.OVERLAP, start[row], message, running, entry)


def _in_downtime(placement: Placement, machine: int, entries: Ints) -> Iterator[Violation]:
    stops, clock = placement.data.downtime[machine], placement.data.clock
    next_stop = np.searchsorted(stops[:, 1], placement.start[entries], side="right")
    hit = np.append(stops[:, 0], FOREVER)[next_stop] < placement.end[entries]
    for entry, (down, up) in zip(entries[hit], stops[next_stop[hit]], strict=True):
        message = (
            f"{placement.name(entry)} runs while {placement.data.problem.machines[machine]} "
            f"is down, from {clock.start(down)} to {clock.end(up)}"
        )
        yield _violation(placement, Kind.DOWNTIME, max(down, placement.start[entry]), message, entry)


def _on_wrong_machine(placement: Placement, machine: int, entries: Ints) -> Iterator[Violation]:
    problem = placement.data.problem
    for entry in entries[~placement.data.may_run[placement.job[entries], machine]]:
        job = problem.jobs[placement.job[entry]]
        allowed = listed(job.machines, joiner="or")
        message = f"{job.id} is on {problem.machines[machine]}, but runs only on {allowed}"
        yield _violation(placement, Kind.MACHINE, placement.start[entry], message, entry)


def _too_early(placement: Placement, _machine: int, entries: Ints) -> Iterator[Violation]:
    start, release = placement.start[entries], placement.data.release[placement.job[entries]]
    clock = placement.data.clock
    for row in np.flatnonzero(start < release):
        name = placement.name(entries[row])
        message = f"{name} starts {clock.at(start[row])}, before its release {clock.at(release[row])}"
        yield _violation(placement, Kind.RELEASE, start[row], message, entries[row])
    frozen_until = placement.data.problem.frozen_until
    for row in np.flatnonzero((start < frozen_until) & (placement.pinned[entries] == 0)):
        name = placement.name(entries[row])
        message = (
            f"{name} starts {clock.at(start[row])}, "
            f"but only pinned jobs may start before {clock.start(frozen_until)}"
        )
        yield _violation(placement, Kind.FROZEN, start[row], message, entries[row])
