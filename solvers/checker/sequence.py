"""The runs of one machine in order, and the changeover before each."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solvers.checker.placement import Placement
from solvers.model import timing
from solvers.support.arrays import NONE, Flags, Ints


@dataclass(frozen=True)
class MachineSequence:
    """One row an entry, by start. Before the first comes the machine's set-up, which ends at step 0."""

    placement: Placement
    machine: int

    @cached_property
    def entry(self) -> Ints:
        return self.placement.on_machine(self.machine)

    @cached_property
    def job(self) -> Ints:
        return self.placement.job[self.entry]

    @cached_property
    def start(self) -> Ints:
        return self.placement.start[self.entry]

    @cached_property
    def job_before(self) -> Ints:
        """With one more row, for what might follow the last."""
        return np.append(NONE, self.job)

    @cached_property
    def end_before(self) -> Ints:
        """Likewise."""
        return np.append(0, self.placement.end[self.entry])

    @cached_property
    def changeover(self) -> Ints:
        """In working steps."""
        steps: Ints = self.placement.data.changeovers.between(self.machine, self.job_before[:-1], self.job)
        return steps

    @cached_property
    def ready(self) -> Ints:
        """When the changeover is done, if it begins at once."""
        ready: Ints = timing.after_changeover(
            self.placement.data, self.machine, self.end_before[:-1], self.changeover
        )
        return ready

    @property
    def is_rushed(self) -> Flags:
        """There is too little time for the changeover. Runs that overlap break another rule."""
        return (self.end_before[:-1] <= self.start) & (self.start < self.ready)

    def change_text(self, row: int) -> str:
        """'from black to white'."""
        changeovers = self.placement.data.changeovers
        source = changeovers.names[changeovers.family_of(self.machine, self.job_before[row])]
        target = changeovers.names[changeovers.family[self.job[row]]]
        return f"from {source or 'no family'} to {target or 'no family'}"


def changeover_starts(placement: Placement) -> Ints:
    """For each entry, where its changeover begins if it ends just in time. With none, that is its own
    start."""
    data = placement.data
    if not data.changeovers.has_any.any():
        return placement.start
    entries = np.flatnonzero(data.changeovers.has_any[placement.machine])
    entries = entries[np.lexsort((placement.start[entries], placement.machine[entries]))]
    machine = placement.machine[entries]
    job = placement.job[entries]
    job_before = np.where(np.diff(machine, prepend=NONE) == 0, np.roll(job, 1), NONE)
    steps = data.changeovers.between(machine, job_before, job)
    starts = placement.start.copy()
    starts[entries] = timing.before_changeover(data, machine, starts[entries], steps)
    return starts
