"""Jobs on one machine that wait for deliveries: the setting of Györgyi and Kis, and of Gafarov et al."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from solvers.methods.single_machine.recognisers.single_machine import SingleMachine, Step
from solvers.model.features import Misfit
from solvers.model.stores import Store
from solvers.runtime.subproblem import supplied_by
from solvers.support.arrays import Ints

_MOST_CELLS = 2_000_000


@dataclass(frozen=True)
class Deliveries:
    """A period runs from one date to the next. The first date is the first on which anything can start,
    and each later one brings something that is still needed."""

    line: SingleMachine
    use: Ints  # by material and job
    gain: Ints  # what a unit yields, likewise
    dates: Ints
    supplied: Ints  # by material, the total up to and including each date

    @classmethod
    def of(cls, line: SingleMachine, one_material: bool = False, with_yields: bool = False) -> "Deliveries":
        if one_material:
            line.only_store()
        stores = line.stores
        origin = line.free.release.min()
        for store in stores:
            _require_plain(line, store, with_yields)
        dates = np.unique(np.concatenate([[origin], *(store.arrival.clip(origin) for store in stores)]))
        if len(stores) * (len(dates) + len(line.count)) > _MOST_CELLS:
            raise Misfit(f"cannot take {len(stores):,} materials over {len(dates):,} supply dates")
        # A plan in which no material counts is one in which nothing is used.
        use, gain = np.zeros((2, max(1, len(stores)), len(line.count)), np.int64)
        supplied = np.zeros((len(use), len(dates)), np.int64)
        for row, store in enumerate(stores):
            use[row] = line.by_job(store.uses.job, store.uses.quantity)
            gain[row] = line.by_job(store.yields.job, store.yields.quantity)
            arrivals, totals = supplied_by(store)
            supplied[row] = totals[np.searchsorted(arrivals, dates, side="right") - 1]
        view = cls(line, use, gain, dates, supplied).trimmed()
        alone = view.dates[view.first_period()] if not gain.any() else view.dates[0]
        line.require_no_release(np.broadcast_to(alone, line.count.shape))
        return view

    @property
    def demand(self) -> Ints:
        return self.use @ self.line.count

    def first_period(self) -> Ints:
        """For each job, the first period whose supplies cover one unit of it."""
        periods = [np.searchsorted(totals, use) for totals, use in zip(self.supplied, self.use, strict=True)]
        first: Ints = np.max(periods, axis=0).clip(max=len(self.dates) - 1)
        return first

    def trimmed(self, jobs: Ints | slice = slice(None)) -> "Deliveries":
        """Without the dates before any of `jobs` can start, and those that bring nothing of use."""
        supplied = np.minimum(self.supplied, self.demand[:, None])
        is_kept = np.append(True, np.diff(supplied).any(axis=0))
        first = self.first_period()[jobs].min(initial=len(self.dates) - 1)
        is_kept[:first] = False
        is_kept[first] = True
        return Deliveries(self.line, self.use, self.gain, self.dates[is_kept], supplied[:, is_kept])

    def in_order(self, jobs: Iterable[int]) -> Iterator[Step]:
        """Each job's units as early as the stock allows, in runs. Raises `Shortfall` if it never does."""
        taken = np.zeros_like(self.demand)
        period = 0
        for job in jobs:
            use = self.use[:, job]
            net = self.use[:, job] - self.gain[:, job]
            left = int(self.line.count[job])
            while left:
                spare = self.supplied[:, period] - taken - use
                if (spare < 0).any():
                    if (period := period + 1) == len(self.dates):
                        raise Shortfall
                    continue
                units = int((spare[net > 0] // net[net > 0] + 1).min(initial=left))
                yield job, units, int(self.dates[period])
                taken = taken + units * net
                left = left - units


class Shortfall(Exception):
    """The stock never suffices for the next job in an order."""


def _require_plain(line: SingleMachine, store: Store, with_yields: bool) -> None:
    if store.capacity is not None:
        raise Misfit(f"takes no capacity: {store.name} has room for {store.text(store.capacity)}")
    if store.perishes:
        raise line.expiry_misfit(store)
    if len(store.yields.job) and not with_yields:
        raise Misfit(f"takes no yields: {line.name(store.yields.job[0])} yields {store.name}")
