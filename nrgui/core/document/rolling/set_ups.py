"""What each machine is set up for at some step."""

from dataclasses import replace

import numpy as np

from nrgui.core.document.plan import Plan
from nrgui.core.document.rolling.past import Past
from nrgui.core.expansion.set_ups import last_jobs, set_ups
from nrgui.core.shop import SetUp
from solvers.checker.placement import Placement
from solvers.checker.sequence import MachineSequence
from solvers.model import timing
from solvers.model.data import ProblemData
from solvers.support.arrays import NONE


def with_set_ups(past: Past, rolled: Plan) -> Plan:
    """The last job of each machine tells its family, unless a changeover has begun since. The machine is then
    down for the rest of that, and set up for its next job."""
    source = rolled.expansion
    data = past.data
    earlier = _set_up_by_reports(past)
    if earlier != data.problem.set_up_for:
        data = ProblemData(replace(data.problem, set_up_for=earlier))
    machines = list(rolled.shop.machines)
    for position, row in enumerate(machines):
        if position in past.planned.machine[past.running] or not data.changeovers.has_any[position]:
            continue
        number, back = _set_up(past, Placement(data, past.planned.table), position)
        family = None if number == NONE else data.changeovers.names[number]
        ready = None if back <= past.now else past.clock.ends(back) if past.clock else back - past.now
        if ready is not None or family != rolled.problem.set_up_for.get(row.id):
            last = source.last_jobs.get(row.id)
            machines[position] = replace(row, set_up=SetUp(last.id if last else "", family, ready))
    return rolled.with_shop(machines=tuple(machines))


def _set_up_by_reports(past: Past) -> dict[str, str]:
    """Tables that were read before the roll may have told of jobs that began after the plan's start."""
    source = past.plan.expansion
    return set_ups(source.shop, last_jobs((work.task for work in source.begun), past.moment)).families


def _set_up(past: Past, planned: Placement, machine: int) -> tuple[int, int]:
    """The family, or NONE where the next job needs no changeover, and the step from which that holds."""
    data = planned.data
    now = past.now
    if machine in past.planned.machine[list(past.surprises)]:
        last_job = np.append(NONE, past.begun.job[past.begun.on_machine(machine)])[-1]
        return int(data.changeovers.family_of(machine, last_job)), now
    sequence = MachineSequence(planned, machine)
    row = int(np.searchsorted(sequence.start, now))
    if row and sequence.end_before[row] > now:
        return NONE, now  # the next unit of its run comes first
    family = int(data.changeovers.family_of(machine, sequence.job_before[row]))
    if row == len(sequence.entry) or sequence.is_rushed[row]:
        return family, now
    start = int(sequence.start[row])
    next_family = int(data.changeovers.family[sequence.job[row]])
    has_begun = timing.before_changeover(data, machine, start, sequence.changeover[row]) < now
    if has_begun:
        family = next_family
    # A table may ask for time even within one family.
    latest = int(
        timing.before_changeover(
            data, machine, start, data.changeovers.of_families(machine, family, next_family)
        )
    )
    if latest < now:
        return NONE, start if has_begun else now
    return family, latest if has_begun else now
