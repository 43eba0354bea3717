"""Which jobs are displaced: a unit of theirs has another machine or start than it had."""

import numpy as np

from solvers.model.data import ProblemData
from solvers.model.limits import MAX_STEP
from solvers.model.schedule import Schedule
from solvers.runtime.units import Units
from solvers.support.arrays import Ints


def displaced_jobs(data: ProblemData, old: Schedule, new: Schedule) -> list[str]:
    """Units are alike, so these are the jobs with a machine and start that fewer of their units have now."""
    places = len(data.machine_index) * (2 * MAX_STEP)

    def keys(schedule: Schedule) -> Ints:
        units = Units.of(data, schedule)
        return np.sort(units.job * places + units.machine * (2 * MAX_STEP) + units.start)

    before, counts = np.unique(keys(old), return_counts=True)
    after = keys(new)
    still_there = np.searchsorted(after, before, "right") - np.searchsorted(after, before)
    return [data.problem.jobs[job].id for job in np.unique(before[still_there < counts] // places).tolist()]
