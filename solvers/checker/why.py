"""Why a run does not start earlier: the rules that one working step earlier would break."""

from dataclasses import replace

import numpy as np

from solvers.checker.cause import Cause, Reason
from solvers.checker.openings import Openings
from solvers.checker.rules import RULES
from solvers.checker.rules.rule import StepEarlier
from solvers.checker.verdict import Verdict
from solvers.model.schedule import Entry

_LONGEST_CHAIN = 60


def causes(verdict: Verdict, entry: int) -> list[Cause]:
    """At least one."""
    tried = StepEarlier(verdict.placement, entry)
    found = [cause for rule in RULES for cause in rule.causes(tried)]
    if not tried.present_start:
        return [*found, Cause(Reason.START, entry, 0, f"{tried.name} starts as the plan does.")]
    if tried.start >= 0 and all(cause.kind == Reason.BREAK for cause in found):
        found = []  # it could begin before the break, and pause over it
    if verdict.placement.pinned[entry]:
        found.append(Cause(Reason.PIN, entry, tried.present_start, f"{tried.name} is pinned."))
    nothing = f"Nothing holds {tried.name}: a step earlier would break no rule."
    return found or [Cause(Reason.NONE, entry, None, nothing)]


def chain(verdict: Verdict, entry: int) -> list[Cause]:
    """What the entry waits for, what that waits for, and so on."""
    links = [causes(verdict, entry)[0]]
    seen = {entry}
    while (by := links[-1].by) is not None and by not in seen and len(links) < _LONGEST_CHAIN:
        links.append(causes(verdict, by)[0])
        seen.add(by)
    return links


def earlier_opening(verdict: Verdict, job: int, entry: int | None) -> Entry | None:
    """The first start on any machine that causes no new problem, if it is earlier or the job has none."""
    placement = verdict.placement
    problem = verdict.data.problem
    if entry is None:
        position = len(placement)
        run = Entry(problem.jobs[job].id, problem.machines[0], 0, int(placement.missing[job]))
    else:
        position = entry
        (run,) = placement.entries(np.array([entry]))
    if not run.count:  # it is held
        return None
    openings = Openings(verdict, {position: replace(run, pinned=False)}, position)
    lanes = np.flatnonzero(verdict.data.may_run[job]).tolist()
    choices = [(int(starts[0, 0]), lane) for lane in lanes if len(starts := openings.on(lane))]
    if not choices or (entry is not None and min(choices)[0] >= run.start):
        return None
    start, lane = min(choices)
    return replace(run, machine=problem.machines[lane], start=start)
