"""Puts runs on the board one by one, each where it causes no new problem. It needs no solver."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from solvers.advice.budget import Budget
from solvers.checker.openings import Openings
from solvers.checker.verdict import Verdict
from solvers.methods.priorities import Priorities
from solvers.model.limits import MAX_STEP
from solvers.model.schedule import Entry
from solvers.model.timing import start_of
from solvers.support.arrays import Ints


def inserted(verdict: Verdict, wishes: Iterable[Entry], budget: Budget) -> Verdict:
    """Each goes as near to its wished start as it can, by choice on its own machine, once its predecessors
    are in. Those with no place get another try once others have found one, and are left out in the end."""
    data = verdict.data
    waiting = list(wishes)
    open_runs = Counter(wish.job for wish in waiting)
    while waiting:
        left = []
        for wish in waiting:
            if budget.is_over:
                return verdict
            predecessors = data.problem.jobs[data.job_index[wish.job]].after
            if not any(open_runs[name] for name in predecessors) and (place := _nearest(verdict, wish)):
                verdict = verdict.with_entries({len(verdict.placement): place})
                open_runs[wish.job] -= 1
            else:
                left.append(wish)
        waiting = left if len(left) < len(waiting) else []
    return verdict


def unplanned_runs(verdict: Verdict, jobs: Ints | None = None) -> list[Entry]:
    """Wishes for the units that have no place, each as early as it can go: of these jobs, or by due date."""
    data = verdict.data
    problem = data.problem
    missing = verdict.placement.missing
    jobs = np.argsort(Priorities.of(data).due, kind="stable") if jobs is None else jobs
    return [
        Entry(problem.jobs[job].id, problem.machines[0], 0, int(missing[job]))
        for job in jobs[missing[jobs] > 0].tolist()
    ]


def _nearest(verdict: Verdict, wish: Entry) -> Entry | None:
    data = verdict.data
    job = data.job_index[wish.job]
    position = len(verdict.placement)
    openings = Openings(verdict, {position: wish}, position)
    choices = []
    for lane in np.flatnonzero(data.may_run[job]).tolist():
        if len(spans := openings.on(lane)):
            starts = np.clip(wish.start, spans[:, 0], spans[:, 1] - 1)
            start = int(starts[np.abs(starts - wish.start).argmin()])
            machine = data.problem.machines[lane]
            if start_of(data, job, lane, start, wish.count - 1) <= MAX_STEP:
                choices.append((abs(start - wish.start), machine != wish.machine, start, machine))
    if not choices:
        return None
    *_, start, machine = min(choices)
    return replace(wish, start=start, machine=machine)
