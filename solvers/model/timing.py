"""When units end, and where they fit. Whatever makes a unit longer or shorter belongs here.

The arguments may be numbers or arrays of them: a job and a machine are positions in the problem.
"""

from typing import TypeVar

from solvers.model.data import ProblemData
from solvers.support.arrays import Ints

Steps = TypeVar("Steps", int, Ints)


def end_of(
    data: ProblemData, job: Ints | int, machine: Ints | int, start: Steps, units: Ints | int = 1
) -> Steps:
    """When the last of `units` units ends, if they run back to back on this machine from `start`."""
    end: Steps = start + units * data.duration[job]  # type: ignore[assignment]
    return end


def start_of(
    data: ProblemData, job: Ints | int, machine: Ints | int, start: Steps, rank: Ints | int
) -> Steps:
    """When a unit of a run starts. The run's first unit has rank 0."""
    return end_of(data, job, machine, start, rank)
