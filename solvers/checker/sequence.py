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

    @cached_property
    def changeover_start(self) -> Ints:
        """If it ends just in time."""
        start: Ints = timing.before_changeover(self.placement.data, self.machine, self.start, self.changeover)
        return start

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
