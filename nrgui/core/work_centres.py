"""Machines that do the same work. Where a plan names no work centre, its jobs' choices tell."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import groupby, pairwise
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from nrgui.core.expansion.expansion import source_of
from solvers.checker.placement import Placement
from solvers.model.data import ProblemData
from solvers.support.wording import common_start, listed


class WorkCentre(NamedTuple):
    name: str
    machines: range


@lru_cache(maxsize=2)
def work_centres(data: ProblemData) -> tuple[WorkCentre, ...]:
    """Each has two or more machines that are neighbours on the board."""
    source = source_of(data.problem)
    centres = [machine.centre for machine in source.shop.machines] if source else []
    if not any(centres):
        return _read_off_the_jobs(data)
    runs = ((name, [at for at, _ in run]) for name, run in groupby(enumerate(centres), itemgetter(1)))
    return tuple(WorkCentre(name, range(run[0], run[-1] + 1)) for name, run in runs if name and len(run) > 1)


def _read_off_the_jobs(data: ProblemData) -> tuple[WorkCentre, ...]:
    """There are none if all machines are alike."""
    names = data.problem.machines
    may_run = data.may_run[~data.may_run.all(axis=1)]
    both = (may_run[:, :-1] & may_run[:, 1:]).sum(axis=0)
    either = (may_run[:, :-1] | may_run[:, 1:]).sum(axis=0)
    are_namesakes = np.array([stem(a) == stem(b) for a, b in pairwise(names)], bool)
    belong_together = (both > 0) & np.where(are_namesakes, 4 * both >= either, 3 * both >= 2 * either)
    edges = [0, *(np.flatnonzero(~belong_together) + 1).tolist(), len(names)]
    groups = (range(first, end) for first, end in pairwise(edges))
    return tuple(
        WorkCentre(_name(names[group.start : group.stop]), group)
        for group in groups
        if 1 < len(group) < len(names)
    )


def machine_use(placement: Placement, machines: Sequence[int]) -> float:
    """The share that they work of their open time, until the schedule's last job ends."""
    last = placement.end.max(initial=0)
    available = sum(int(placement.data.stops.worked(machine, last)) for machine in machines)
    return int(placement.work[np.isin(placement.machine, machines)].sum()) / max(1, available)


def stem(name: str) -> str:
    """'Lathe' of 'Lathe 2' or 'Lathe B', and 'W3' of 'W3a'."""
    return re.sub(r"(?<=\d)[a-z]$|[\s_#-]*\d+$|[\s_-]+\w$", "", name, flags=re.IGNORECASE)


def _name(machines: Sequence[str]) -> str:
    shared = common_start(map(stem, machines)).strip(" _-")
    return shared if len(shared) > 1 else listed(machines, 2)
