"""How far ahead a search must look. Every proof of infeasibility or optimality rests on this."""

import math
from collections.abc import Sequence

from solvers.model.features import JOBS_ON_MACHINES, SHOP, STOCK, Feature, Scope
from solvers.model.problem import Job, Objective, Problem
from solvers.model.time_off import TimeOff

# The rules for which the argument below has been made. Another rule that forces idle time breaks it.
SCOPE = Scope(handles=JOBS_ON_MACHINES | STOCK | SHOP)

# With only these, and machines that are alike, no machine need idle after the last date until all units have
# started: one that starts later could take its place, at no cost.
BUSY_SCOPE = Scope(
    handles=(JOBS_ON_MACHINES - {Objective.EARLINESS_TARDINESS}) | {Feature.MATERIALS, Feature.SUPPLIES}
)


def horizon(problem: Problem, after: int = 0, units: Sequence[int] | None = None) -> int:
    """A step by which some best schedule has ended.

    After the last date in the plan, a step in which all machines idle can be cut out, unless a wait or a
    changeover needs it: the stock changes in the same order, and no job ends further from its due date.
    So each later step is work, or lies in the wait or the changeover just before some unit.

    `after` is a further date, such as the end of the pinned work. `units` are those of each job that are
    still to be placed: by default, all.
    """
    units = [job.count for job in problem.jobs] if units is None else units
    jobs = [(job, count) for job, count in zip(problem.jobs, units, strict=True) if count]
    last_date = max(after, last_date_of(problem))
    clock = problem.clock
    if clock.has_own_hours or _may_wait_for_a_night(problem):
        end = _horizon_in_cycles(problem, jobs, last_date)
        if clock.has_own_hours or end < clock.reach:
            return min(end, clock.reach)
        last_date = max(last_date, clock.reach)  # past which a wait is simply a number of steps
    changeover = _longest_changeover(problem)
    return last_date + sum(
        count * (job.longest_duration + changeover) + max(job.after.values(), default=0)
        for job, count in jobs
    )


def _horizon_in_cycles(problem: Problem, jobs: list[tuple[Job, int]], last_date: int) -> int:
    """Where the hour of the week matters, idle time can be cut out only in whole cycles of the calendar.

    So each gap is shorter than a cycle plus the longest wait or changeover.
    """
    clock = problem.clock
    cycle = clock.cycle
    start = max(last_date, cycle.start)
    breaks = TimeOff([clock.breaks_of(machine) for machine in problem.machines])
    open_steps = min(
        int(breaks.worked(machine, start + cycle.steps) - breaks.worked(machine, start))
        for machine in range(len(problem.machines))
    )
    if not open_steps:
        return clock.reach

    def span(work: int) -> int:
        return work if open_steps == cycle.steps else cycle.steps * math.ceil(work / open_steps)

    wait = max((max(job.after.values(), default=0) for job, _ in jobs), default=0)
    gap = cycle.steps + max(wait, span(_longest_changeover(problem)))
    return start + sum(count * (gap + span(job.longest_duration)) for job, count in jobs)


def last_date_of(problem: Problem) -> int:
    dates = [problem.frozen_until]
    dates += (job.release for job in problem.jobs)
    dates += (stop.end for stop in problem.downtime)
    dates += (pause.end for pause in problem.breaks)
    dates += (change.time for crew in problem.crews for change in crew.changes)
    dates += (supply.time for material in problem.materials for supply in material.supplies)
    dates += (material.lead_time or 0 for material in problem.materials)
    if problem.objective == Objective.EARLINESS_TARDINESS:
        dates += (job.due or 0 for job in problem.jobs)
    return max(dates)


def _may_wait_for_a_night(problem: Problem) -> bool:
    """A wait takes fewer steps where the plant closes meanwhile, so cutting out a step can break it.

    Starting each unit as early as the order of the events allows then does as well, and needs no more
    steps. But a store can tie a job to a later one, and both may then have to wait for the right hour.
    """
    return (
        any(material.capacity is not None for material in problem.materials)
        and any(any(job.after.values()) for job in problem.jobs)
        and len(problem.clock.closed_seconds) > 0
    )


def _longest_changeover(problem: Problem) -> int:
    times = [table.default for table in problem.changeovers]
    times += (max(row.values(), default=0) for table in problem.changeovers for row in table.times.values())
    return max(times, default=0)
