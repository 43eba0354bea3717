"""A crew as arrays: its size over time, and the jobs that need it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from solvers.model.problem import Crew, Job
from solvers.model.time_off import Steps
from solvers.support.arrays import Ints, Spans, ints, is_clear


@dataclass(frozen=True, eq=False)
class Roster:
    name: str
    time: Ints  # from 0
    size: Ints  # from each of those steps on
    need: Ints  # by job

    @classmethod
    def of(cls, crew: Crew, time_off: Spans, jobs: Sequence[Job]) -> "Roster":
        sizes = {0: crew.size} | {change.time: change.size for change in crew.changes}
        changes, size = np.array(sorted(sizes.items()), np.int64).T
        time = np.union1d(changes, time_off)
        size = size[np.searchsorted(changes, time, "right") - 1] * is_clear(time_off, time, time + 1)
        is_new = np.append(True, np.diff(size) != 0)
        return cls(crew.id, time[is_new], size[is_new], ints(job.crews.get(crew.id, 0) for job in jobs))

    def size_at(self, step: Steps) -> Steps:
        return self.size[np.searchsorted(self.time, step, "right") - 1]
