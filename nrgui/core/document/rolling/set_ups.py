"""What each machine is set up for at some step."""

import numpy as np

from nrgui.core.clock.given import changed
from nrgui.core.document.rolling.past import Past
from solvers import Downtime
from solvers.checker.sequence import MachineSequence
from solvers.model import timing
from solvers.support.arrays import NONE


def set_ups_left(past: Past) -> tuple[dict[str, str], list[Downtime]]:
    """A machine in the middle of a changeover is down for the rest of it, and then set up for its next
    job."""
    data = past.data
    set_up_for = {}
    changing_over = []
    for name, machine in data.machine_index.items():
        family, back = _set_up(past, machine)
        if family != NONE and (data.changeovers.names[family] or data.changeovers.has_any[machine]):
            set_up_for[name] = data.changeovers.names[family]
        if back > past.now:
            changing_over.append(changed(past.clock, Downtime(name, past.now, back)))
    return set_up_for, changing_over


def _set_up(past: Past, machine: int) -> tuple[int, int]:
    """The family, or NONE where the next job needs no changeover, and the step from which that holds."""
    data = past.data
    now = past.now
    if machine in past.planned.machine[past.running]:
        return NONE, now  # the rest of the running unit comes first
    if machine in past.planned.machine[list(past.surprises)]:
        last_job = np.append(NONE, past.begun.job[past.begun.on_machine(machine)])[-1]
        return int(data.changeovers.family_of(machine, last_job)), now
    sequence = MachineSequence(past.planned, machine)
    row = int(np.searchsorted(sequence.start, now))
    if row and sequence.end_before[row] > now:
        return NONE, now  # so does the next unit of its run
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
