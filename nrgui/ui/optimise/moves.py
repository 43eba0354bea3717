"""Which jobs a proposal moves. No Qt."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from solvers import Entry
from solvers.checker.placement import Placement
from solvers.model.limits import MAX_STEP
from solvers.support.arrays import Flags, Ints


@dataclass(frozen=True)
class Move:
    job: str
    before: Entry | None  # None where these units were unplanned
    after: Entry


class Moves:
    """One for each job whose units run elsewhere or at other times. A split alone is no move."""

    def __init__(self, own: Placement, proposed: Placement) -> None:
        self._own = _joined(own)
        self._proposed = _joined(proposed)
        self._before = _first_of_each_job(self._own, ~_is_among(self._own, self._proposed))
        new = _first_of_each_job(self._proposed, ~_is_among(self._proposed, self._own))
        first = _first_of_each_job(self._proposed, np.ones(len(self._proposed), bool))
        self._after = np.where(new >= 0, new, first)
        self.is_moving: Flags = (first >= 0) & ((new >= 0) | (self._before >= 0))  # for each job
        self._count = int(self.is_moving.sum())

    def __len__(self) -> int:
        return self._count

    @property
    def newly_planned(self) -> int:
        return int((self.is_moving & (self._before < 0)).sum())

    def earliest(self, count: int, first: Collection[int] = ()) -> list[Move]:
        """By their new start, beginning with those of the `first` jobs."""
        jobs = np.flatnonzero(self.is_moving)
        runs = self._after[jobs]
        keys = self._proposed.machine[runs], self._proposed.start[runs], ~np.isin(jobs, list(first))
        jobs = jobs[np.lexsort(keys)[:count]]
        befores = iter(self._own.entries(self._before[jobs][self._before[jobs] >= 0]))
        return [
            Move(after.job, next(befores) if self._before[job] >= 0 else None, after)
            for job, after in zip(jobs, self._proposed.entries(self._after[jobs]), strict=True)
        ]


def _places(placement: Placement) -> Ints:
    """One number an entry, which orders them by job, machine and start."""
    lanes = placement.job * len(placement.data.machine_index) + placement.machine
    return lanes * (MAX_STEP + 1) + placement.start


def _joined(placement: Placement) -> Placement:
    """In order of `_places`, with the runs of a job that touch made one."""
    runs = Placement(placement.data, placement.table.take(np.argsort(_places(placement)), axis=1))
    next_start = runs.start_of(np.arange(len(runs)), runs.count)
    goes_on = (np.diff(runs.job) == 0) & (np.diff(runs.machine) == 0) & (runs.start[1:] == next_start[:-1])
    if not goes_on.any():
        return runs
    firsts = np.flatnonzero(np.append(True, ~goes_on))
    joined = Placement(runs.data, runs.table.take(firsts, axis=1))
    joined.count[:] = np.add.reduceat(runs.count, firsts)
    return joined


def _is_among(runs: Placement, others: Placement) -> Flags:
    if not len(others):
        return np.zeros(len(runs), bool)
    wanted = _places(runs)
    known = _places(others)
    row = np.searchsorted(known, wanted).clip(max=len(others) - 1)
    is_among: Flags = (known[row] == wanted) & (others.count[row] == runs.count)
    return is_among


def _first_of_each_job(runs: Placement, counts: Flags) -> Ints:
    """For each job, the earliest of its runs that count, or -1."""
    rows = np.flatnonzero(counts)
    first = np.full(len(runs.data.count), -1)
    jobs = runs.job[rows]
    begins = np.flatnonzero(np.diff(jobs, prepend=-1))
    first[jobs[begins]] = np.minimum.reduceat(runs.start[rows] * len(runs) + rows, begins) % len(runs)
    return first
