"""How far ahead a search must look. Every proof of infeasibility or optimality rests on this."""

from collections.abc import Sequence

from solvers.model.features import JOBS_ON_MACHINES, STOCK, Scope
from solvers.model.problem import Objective, Problem

# The rules for which the argument below has been made. A rule that forces idle time breaks it.
SCOPE = Scope(handles=JOBS_ON_MACHINES | STOCK)


def horizon(problem: Problem, after: int = 0, units: Sequence[int] | None = None) -> int:
    """A step by which some best schedule has ended.

    After the last date in the plan, a stretch in which all machines idle can be cut out: the stock
    changes in the same order and no job ends further from its due date.

    `after` is a further date, such as the end of the pinned work. `units` are those of each job that are
    still to be placed: by default, all.
    """
    dates = [after, problem.frozen_until]
    dates += (job.release for job in problem.jobs)
    dates += (stop.end for stop in problem.downtime)
    dates += (supply.time for material in problem.materials for supply in material.supplies)
    if problem.objective == Objective.EARLINESS_TARDINESS:
        dates += (job.due or 0 for job in problem.jobs)
    units = [job.count for job in problem.jobs] if units is None else units
    return max(dates) + sum(job.duration * count for job, count in zip(problem.jobs, units, strict=True))
