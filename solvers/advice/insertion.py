"""Puts units on the board one by one, each where it causes no new problem. It needs no solver."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from solvers.advice.budget import Budget
from solvers.checker.openings import Openings
from solvers.checker.verdict import Verdict
from solvers.methods.priorities import Priorities
from solvers.model.data import ProblemData
from solvers.model.limits import MAX_STEP
from solvers.model.schedule import Entry
from solvers.model.timing import start_of
from solvers.support.arrays import FOREVER, Ints, ints

_MOST_PIECES = 12  # of a run; a longer one goes in several units at a time


def inserted(verdict: Verdict, wishes: Iterable[Entry], budget: Budget) -> Verdict:
    """Each unit goes as near to its wished start as it can, by choice on its wished machine.

    It waits until its predecessors are in. One with no place gets another try once others have found one, and
    is left out in the end. So are all that are left when the time is up.
    """
    data = verdict.data
    waiting = [piece for wish in wishes for piece in _pieces(data, wish)]
    open_runs = Counter(wish.job for wish in waiting)
    while waiting:
        left = []
        for wish in waiting:
            if budget.is_over:
                return verdict
            predecessors = data.problem.jobs[data.job_index[wish.job]].after
            if not any(open_runs[name] for name in predecessors) and (place := _nearest(verdict, wish)):
                verdict = _with_piece(verdict, place)
                open_runs[wish.job] -= 1
            else:
                left.append(wish)
        waiting = left if len(left) < len(waiting) else []
    return verdict


def unplanned_runs(verdict: Verdict, jobs: Ints | None = None, starts: Ints | None = None) -> list[Entry]:
    """Wishes for the units that have no place: of these jobs, or of all by due date.

    `starts` are by job. Without them, each is as early as it can go.
    """
    data = verdict.data
    problem = data.problem
    missing = verdict.placement.missing
    jobs = np.argsort(Priorities.of(data).due, kind="stable") if jobs is None else jobs
    starts = np.zeros_like(missing) if starts is None else starts
    fastest = np.where(data.may_run, data.durations, FOREVER).argmin(axis=1)
    return [
        Entry(problem.jobs[job].id, problem.machines[fastest[job]], int(starts[job]), int(missing[job]))
        for job in jobs[missing[jobs] > 0].tolist()
    ]


def _pieces(data: ProblemData, wish: Entry) -> Iterator[Entry]:
    """A run may fit only if its units take separate gaps."""
    size = -(-wish.count // _MOST_PIECES)
    job = data.job_index[wish.job]
    machine = data.machine_index[wish.machine]
    for rank in range(0, wish.count, size):
        start = int(start_of(data, job, machine, wish.start, rank)) if rank and wish.start else wish.start
        yield replace(wish, start=start, count=min(size, wish.count - rank))


def _with_piece(verdict: Verdict, piece: Entry) -> Verdict:
    """It joins the last entry if it continues that run."""
    placement = verdict.placement
    if (last := len(placement) - 1) >= 0:
        (run,) = placement.entries(ints([last]))
        next_start = int(placement.start_of(ints([last]), ints([run.count]))[0])
        if replace(run, start=next_start, count=piece.count) == piece:
            return verdict.with_entries({last: replace(run, count=run.count + piece.count)})
    return verdict.with_entries({len(placement): piece})


def _nearest(verdict: Verdict, wish: Entry) -> Entry | None:
    data = verdict.data
    job = data.job_index[wish.job]
    position = len(verdict.placement)
    openings = Openings(verdict, {position: wish}, position)
    wished_duration = data.durations[job, data.machine_index[wish.machine]]
    choices = []
    for lane in np.flatnonzero(data.may_run[job]).tolist():
        if len(spans := openings.on(lane)):
            starts = np.clip(wish.start, spans[:, 0], spans[:, 1] - 1)
            start = int(starts[np.abs(starts - wish.start).argmin()])
            machine = data.problem.machines[lane]
            if start_of(data, job, lane, start, wish.count - 1) <= MAX_STEP:
                slower = max(0, data.durations[job, lane] - wished_duration) * wish.count
                choices.append((abs(start - wish.start) + slower, machine != wish.machine, start, machine))
    if not choices:
        return None
    *_, start, machine = min(choices)
    return replace(wish, start=start, machine=machine)
