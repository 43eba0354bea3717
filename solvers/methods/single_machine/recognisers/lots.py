"""Jobs on one machine that each start within one of a row of lots: the problem of the ACFS paper."""

from dataclasses import dataclass

import numpy as np

from solvers.methods.single_machine.recognisers.single_machine import SingleMachine
from solvers.model.features import Misfit
from solvers.model.horizon import horizon
from solvers.model.limits import MAX_STEP
from solvers.model.problem import Objective
from solvers.model.schedule import Entry
from solvers.runtime.subproblem import Subproblem
from solvers.support.arrays import FOREVER, Ints, sum_by


@dataclass(frozen=True)
class Lots:
    """One row a unit, in order of due date, and one a lot, in order of time."""

    line: SingleMachine
    job: Ints
    duration: Ints
    weight: Ints
    on_time: Ints  # the start at which a unit ends on its due date
    use: Ints
    opens: Ints
    closes: Ints  # the last start in a lot
    quantity: Ints

    @classmethod
    def of(cls, free: Subproblem, most_units: int) -> "Lots":
        line = SingleMachine(free, Objective.EARLINESS_TARDINESS)
        data = free.data
        store = line.only_store()
        if store is None or not store.perishes:
            raise Misfit("needs a material in lots that expire: the jobs wait for none")
        use = line.by_job(store.uses.job, store.uses.quantity)
        if not use.all():
            raise Misfit(f"needs every job to use {store.name}: {line.name(int(use.argmin()))} does not")
        if not data.has_due.all():
            raise Misfit(f"needs a due date for every job: {line.name(int(data.has_due.argmin()))} has none")

        origin = free.release.min()
        counts = (store.quantity > 0) & (store.expires >= origin)
        if not counts.any():
            raise Misfit(f"needs a lot of {store.name} that is still good: there is none")
        dates = np.column_stack((store.arrival.clip(origin), store.expires))[counts]
        spans, lot = np.unique(dates, axis=0, return_inverse=True)
        opens = spans[:, 0]
        closes = spans[:, 1]
        if len(clash := np.flatnonzero(opens[1:] <= closes[:-1])):
            raise Misfit(
                f"needs lots that do not overlap: the {store.name} of {data.clock.start(opens[clash[0]])} "
                f"is still good when more arrives {data.clock.at(opens[clash[0] + 1])}"
            )
        line.require_no_release(np.full_like(use, opens[0]))
        closes = np.where(closes == FOREVER, min(MAX_STEP, horizon(data.problem)), closes)
        job = line.units(most_units)
        job = job[np.argsort(data.due[job], kind="stable")]
        divisor = np.gcd.reduce(use)
        quantity = (
            np.minimum(sum_by(lot.ravel(), store.quantity[counts], len(spans)), use @ line.count) // divisor
        )
        on_time = (data.due - data.duration)[job]
        return cls(
            line,
            job,
            data.duration[job],
            data.weight[job],
            on_time,
            use[job] // divisor,
            opens,
            closes,
            quantity,
        )

    @property
    def is_uniform(self) -> bool:
        """Then the units in a lot are best run in order of due date (the paper's Lemma 3.1)."""
        return not (np.ptp(self.duration) or np.ptp(self.weight))

    def distance(self) -> Ints:
        """For each unit and lot, how far the lot is from the start that would be on time."""
        on_time = self.on_time[:, None]
        distance: Ints = np.abs(on_time - on_time.clip(self.opens, self.closes))
        return distance

    def entries(self, starts: Ints) -> list[Entry]:
        return self.line.entries((self.job[unit], 1, starts[unit]) for unit in np.argsort(starts))

    def starts(self, schedule: tuple[Entry, ...]) -> Ints:
        starts = np.empty_like(self.job)
        starts[np.argsort(self.job, kind="stable")] = self.line.starts(schedule)
        return starts

    def lot_of(self, schedule: tuple[Entry, ...]) -> Ints:
        """By unit."""
        return np.searchsorted(self.opens, self.starts(schedule), side="right") - 1
