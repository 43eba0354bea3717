"""A first schedule in plain Python, for the moments after installing in which the search still compiles.

It is a serial generation scheme: each job in turn, as one run, goes to the end of the machine on which it
ends first. That is blind to yields, capacity and expiry, so the schedule is offered only if the checker
passes it.
"""

import numpy as np

from solvers.checker.verdict import judge
from solvers.methods.priorities import Priorities, after_predecessors, in_stock_from
from solvers.model import timing
from solvers.model.features import JOBS_ON_MACHINES, SHOP, STOCK, Scope
from solvers.model.problem import Objective
from solvers.runtime.context import SolveContext
from solvers.runtime.subproblem import Subproblem
from solvers.runtime.units import joined_runs
from solvers.support.arrays import FOREVER, NONE, Spans, first_fit, ints, joined, union

SCOPE = Scope(handles=JOBS_ON_MACHINES | STOCK | SHOP)

_MOST_MACHINES_TRIED = 3  # those that are free first


def optimise(context: SolveContext) -> None:
    free = context.free
    data = context.data
    priorities = Priorities.of(data)
    key = {
        Objective.MAKESPAN: free.earliest,
        Objective.TOTAL_COMPLETION: -priorities.weight / data.duration,
    }.get(data.objective, priorities.due)
    order = after_predecessors(data, np.argsort(key, kind="stable"))
    order = order[free.count[order] > 0]
    board = _Board(free)
    places = []
    for job, in_stock in zip(order.tolist(), in_stock_from(free, order)[order].tolist(), strict=True):
        context.go_on()
        if (place := board.add(job, in_stock)) is None:
            return
        places.append(place)
    machines, starts = np.array(places, np.int64).reshape(-1, 2).T
    schedule = free.with_pins(joined_runs(data, order, machines, starts, free.count[order]))
    if context.is_within_limit(schedule) and judge(data, schedule).feasible:
        context.offer(schedule)


class _Board:
    def __init__(self, free: Subproblem) -> None:
        self._free = free
        self._data = data = free.data
        self._job_end = free.last_pinned_end.copy()
        self._free_from = np.zeros(len(free.blocked), np.int64)
        self._last_job = np.full(len(free.blocked), NONE)
        self._spare = [free.spare_crew(crew) for crew in range(len(data.rosters))]
        # Where there are changeovers, the free work follows all the pinned.
        for unit in np.argsort(free.pinned.start):
            if data.changeovers.has_any[machine := free.pinned.machine[unit]]:
                self._free_from[machine] = free.pinned_end[unit]
                self._last_job[machine] = free.pinned.job[unit]

    def add(self, job: int, ready: int) -> tuple[int, int] | None:
        """Its machine and start, or None if a crew is never there for it."""
        data = self._data
        for name, wait in data.problem.jobs[job].after.items():
            ready = max(ready, timing.after_wait(data, self._job_end[data.job_index[name]], wait))
        machines = np.flatnonzero(data.may_run[job])
        tried = 1 if self._free.machines_are_alike else _MOST_MACHINES_TRIED
        machines = machines[np.argsort(self._free_from[machines], kind="stable")[:tried]]
        end, start, machine = min((*self._first_slot(job, each, ready), each) for each in machines.tolist())
        if end >= FOREVER:
            return None
        self._free_from[machine] = end
        self._last_job[machine] = job
        self._job_end[job] = max(self._job_end[job], end)
        for crew in data.crews_of(job):
            time, spare = self._spare[crew]
            steps = np.union1d(time, [start, end])
            busy = data.rosters[crew].need[job] * ((start <= steps) & (steps < end))
            self._spare[crew] = steps, spare[np.searchsorted(time, steps, "right") - 1] - busy
        return machine, start

    def _first_slot(self, job: int, machine: int, ready: int) -> tuple[int, int]:
        """Its end and start."""
        data = self._data
        start = self._free_from[machine]
        if data.changeovers.has_any[machine]:
            steps = data.changeovers.between(machine, self._last_job[machine], job)
            start = timing.after_changeover(data, machine, start, steps)
        start = max(start, ready)
        blocked = self._blocked(job, machine)
        work = data.durations[job, machine] * self._free.count[job]
        while start < FOREVER:
            start = timing.after_work(data, machine, start, 1) - 1
            end = timing.after_work(data, machine, start, work)
            if (fit := first_fit(blocked, start, end - start)) == start:
                return int(end), int(start)
            start = fit
        return FOREVER, FOREVER

    def _blocked(self, job: int, machine: int) -> Spans:
        blocked = self._free.blocked[machine]
        for crew in self._data.crews_of(job):
            time, spare = self._spare[crew]
            is_short = spare < self._data.rosters[crew].need[job]
            short = union(time[is_short], np.append(time[1:], FOREVER)[is_short])
            _, *while_open = self._data.breaks.stretches(
                ints([machine] * len(short)), short[:, 0], short[:, 1]
            )
            blocked = joined(blocked, np.column_stack(while_open))
        return blocked
