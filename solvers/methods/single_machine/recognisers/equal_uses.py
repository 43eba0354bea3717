"""Weighted completion time where all units use the same amount, so that only their number counts."""

from dataclasses import dataclass

import numpy as np

from solvers.methods.single_machine.recognisers.deliveries import Deliveries
from solvers.methods.single_machine.recognisers.single_machine import SingleMachine, Step
from solvers.model.schedule import Schedule
from solvers.support.arrays import Ints, by_ratio


@dataclass(frozen=True)
class EqualUses:
    """One row a job, by falling weight for its duration, which is the best order within a period."""

    line: SingleMachine
    job: Ints
    duration: Ints
    weight: Ints
    count: Ints
    dates: Ints
    served: Ints  # how many units the supplies up to each date cover

    @classmethod
    def of(cls, line: SingleMachine) -> "EqualUses":
        view = Deliveries.of(line, one_material=True)
        store = line.only_store()
        use = view.use[0]
        weight = line.data.weight
        if len(view.dates) == 1:
            served = line.count.sum(keepdims=True)
        else:
            line.require_equal(use, "uses", "uses", store.scale if store else 1)
            served = view.supplied[0] // use[0]
        adds = np.diff(served, prepend=-1) > 0
        job = by_ratio(weight, line.duration)
        return cls(
            line, job, line.duration[job], weight[job], line.count[job], view.dates[adds], served[adds]
        )

    def steps(self, units: Ints) -> list[Step]:
        """From the units of each row in each period."""
        return [(self.job[row], units[row, at], self.dates[at]) for at, row in np.argwhere(units.T)]

    def shares_of(self, schedule: Schedule) -> Ints:
        """The units of each row that start in each period."""
        units = np.zeros((len(self.job), len(self.dates)), np.int64)
        row = np.repeat(np.argsort(self.job), self.line.count)
        np.add.at(units, (row, np.searchsorted(self.dates, self.line.starts(schedule), side="right") - 1), 1)
        return units
