"""Which jobs have left their places."""

from collections import Counter, defaultdict

import numpy as np

from solvers.model.data import ProblemData
from solvers.model.schedule import Schedule
from solvers.runtime.subproblem import Units


def moved_jobs(data: ProblemData, old: Schedule, new: Schedule) -> list[str]:
    before, after = (_places(data, schedule) for schedule in (old, new))
    return [data.problem.jobs[job].id for job in sorted(before) if not before[job] <= after[job]]


def _places(data: ProblemData, schedule: Schedule) -> dict[int, Counter[tuple[int, int]]]:
    units, places = Units.of(data, schedule), defaultdict[int, Counter[tuple[int, int]]](Counter)
    for job, machine, start in np.column_stack((units.job, units.machine, units.start)).tolist():
        places[job][machine, start] += 1
    return places
