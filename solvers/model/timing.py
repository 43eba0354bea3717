"""When units start and end, and when a wait or a changeover is over. Whatever stretches time belongs here.

The arguments may be numbers or arrays of them: a job and a machine are positions in the problem.
"""

import numpy as np

from solvers.model.data import ProblemData
from solvers.model.time_off import Steps


def end_of(data: ProblemData, job: Steps, machine: Steps, start: Steps, units: Steps = 1) -> Steps:
    """When the last of `units` units ends, if they run back to back on this machine from `start`."""
    return after_work(data, machine, start, units * data.durations[job, machine])


def start_of(data: ProblemData, job: Steps, machine: Steps, start: Steps, rank: Steps) -> Steps:
    """When a unit of a run starts. The run's first unit has rank 0."""
    later = after_work(data, machine, start, rank * data.durations[job, machine] + 1) - 1
    return later if data.breaks.is_empty else np.where(rank, later, start)[()]


def after_work(data: ProblemData, machine: Steps, start: Steps, work: Steps) -> Steps:
    """When `work` steps from `start` on are done, pausing over the machine's breaks."""
    return data.breaks.reaches(machine, data.breaks.worked(machine, start) + work)


def first_start_past(data: ProblemData, machine: Steps, work: Steps, step: Steps) -> Steps:
    """The first start from which `work` steps are not done by `step`."""
    return data.breaks.reaches(machine, data.breaks.worked(machine, step) - work + 1)


def units_ended_by(data: ProblemData, job: Steps, machine: Steps, start: Steps, step: Steps) -> Steps:
    """Of an endless run."""
    return _work_between(data, machine, start, step) // data.durations[job, machine]


def units_begun_before(data: ProblemData, job: Steps, machine: Steps, start: Steps, step: Steps) -> Steps:
    """Of an endless run."""
    begun = -(-_work_between(data, machine, start, step) // data.durations[job, machine])
    return np.maximum(begun, start < step)


def after_wait(data: ProblemData, end: Steps, wait: Steps) -> Steps:
    """The first start after a predecessor that ends then. The wait also runs while the plant is closed."""
    closed = data.closed_seconds
    if closed.is_empty:
        return end + wait
    length = data.clock.step_seconds
    return -(-closed.worked(0, closed.reaches(0, end * length) + wait * length) // length)


def before_wait(data: ProblemData, start: Steps, wait: Steps) -> Steps:
    """The last end of a predecessor that allows this start."""
    closed = data.closed_seconds
    if closed.is_empty:
        return start - wait
    length = data.clock.step_seconds
    return closed.worked(0, closed.resumes(0, start * length) - wait * length) // length


def after_changeover(data: ProblemData, machine: Steps, end: Steps, steps: Steps) -> Steps:
    """When a changeover that begins at `end` is done. It rests during breaks and downtime."""
    stops = data.stops
    return np.maximum(end, stops.reaches(machine, stops.worked(machine, end) + steps))


def before_changeover(data: ProblemData, machine: Steps, start: Steps, steps: Steps) -> Steps:
    """The last step at which a changeover can begin, to be done by `start`."""
    stops = data.stops
    return np.minimum(start, stops.resumes(machine, stops.worked(machine, start) - steps))


def _work_between(data: ProblemData, machine: Steps, start: Steps, step: Steps) -> Steps:
    return np.maximum(0, data.breaks.worked(machine, step) - data.breaks.worked(machine, start))
