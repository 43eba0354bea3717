"""Supply periods as the makespan sees them."""

from dataclasses import dataclass

import numpy as np

from solvers.methods.single_machine.recognisers.deliveries import Deliveries
from solvers.methods.single_machine.recognisers.single_machine import SingleMachine, Step
from solvers.support.arrays import Ints


@dataclass(frozen=True)
class Periods:
    """The periods of the jobs that use something. The others go first, and cost no thought."""

    view: Deliveries
    dates: Ints
    supplied: Ints

    @classmethod
    def of(cls, view: Deliveries) -> "Periods":
        uses = view.use.any(axis=0)
        ready = view.dates[0] + view.line.duration[~uses] @ view.line.count[~uses]
        waiting = view.trimmed(np.flatnonzero(uses))
        first = max(0, int(np.searchsorted(waiting.dates, ready, side="right")) - 1)
        return cls(view, waiting.dates[first:].clip(ready), waiting.supplied[:, first:])

    @property
    def line(self) -> SingleMachine:
        return self.view.line

    def steps(self, units: Ints) -> list[Step]:
        """From the units of each job in each period."""
        waiting = [(job, units[job, at], self.dates[at]) for at, job in np.argwhere(units.T)]
        return self.steps_without_use() + waiting

    def steps_without_use(self) -> list[Step]:
        view = self.view
        jobs = np.flatnonzero(~view.use.any(axis=0)).tolist()
        return [(job, view.line.count[job], view.dates[0]) for job in jobs]
