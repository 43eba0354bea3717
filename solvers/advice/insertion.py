"""Puts runs on the board one by one, each where it causes no new problem. It needs no solver."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from solvers.advice.budget import Budget
from solvers.checker.openings import Openings
from solvers.checker.verdict import Verdict
from solvers.model.limits import MAX_STEP
from solvers.model.schedule import Entry


def inserted(verdict: Verdict, wishes: Iterable[Entry], budget: Budget) -> Verdict:
    """Each goes as near to its wished start as it can, by choice on its own machine. Those with no place get
    another try once others have found one, and are left out in the end."""
    waiting = list(wishes)
    while waiting:
        left = []
        for wish in waiting:
            if budget.is_over:
                return verdict
            if place := _nearest(verdict, wish):
                verdict = verdict.with_entries({len(verdict.placement): place})
            else:
                left.append(wish)
        waiting = left if len(left) < len(waiting) else []
    return verdict


def _nearest(verdict: Verdict, wish: Entry) -> Entry | None:
    data, position = verdict.data, len(verdict.placement)
    job, openings, choices = data.job_index[wish.job], Openings(verdict, {position: wish}, position), []
    for lane in np.flatnonzero(data.may_run[job]).tolist():
        if len(spans := openings.on(lane)):
            starts, machine = np.clip(wish.start, spans[:, 0], spans[:, 1] - 1), data.problem.machines[lane]
            start = int(starts[np.abs(starts - wish.start).argmin()])
            if start + (wish.count - 1) * data.duration[job] <= MAX_STEP:
                choices.append((abs(start - wish.start), machine != wish.machine, start, machine))
    return replace(wish, start=min(choices)[2], machine=min(choices)[3]) if choices else None
