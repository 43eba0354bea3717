"""How the order book stands in a schedule: which orders are late, wait for material or are on hold."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from nrgui.core.expansion.lateness import Lateness, lateness
from nrgui.core.orders import job_ends, orders_of
from solvers import Verdict
from solvers.advice.supply.purchases import Lack, lacks
from solvers.support.arrays import Flags, Ints, ints
from solvers.support.wording import counted, listed

_CONTENDERS = 20  # for the worst on the calendar, which need not be the worst in working time


class LateOrder(NamedTuple):
    name: str
    job: int  # its operation that is latest
    end: int
    lateness: Lateness


@dataclass(frozen=True)
class Standing:
    """Its flags are by order."""

    verdict: Verdict

    @cached_property
    def ends(self) -> Ints:
        """By job."""
        return job_ends(self.verdict.placement)

    @cached_property
    def is_late(self) -> Flags:
        return self.orders_with(self._late_jobs)

    @cached_property
    def lacks(self) -> dict[int, list[Lack]]:
        """By job."""
        return lacks(self.verdict)

    @cached_property
    def waits_for_material(self) -> Flags:
        return self.orders_with(ints(self.lacks))

    @cached_property
    def is_unplanned(self) -> Flags:
        return self.orders_with(np.flatnonzero(self.verdict.placement.missing))

    @cached_property
    def is_held(self) -> Flags:
        data = self.verdict.data
        return self.orders_with(ints(data.job_index[name] for name in data.held))

    @cached_property
    def late_orders(self) -> list[LateOrder]:
        """The worst first."""
        return self._worst_first(self._late_jobs)

    def headline(self) -> str:
        data = self.verdict.data
        orders = counted(len(self.is_late), "order")
        if not data.has_due.any():
            return f"{orders}, with no due dates" if len(data.count) else "No orders yet"
        if not self.is_late.any():
            if not len(self.verdict.placement):
                return f"{orders}, none planned yet"
            return (
                "No planned order is late"
                if self.is_unplanned.any()
                else f"No order of {len(self.is_late):,} is late"
            )
        return f"{self.is_late.sum():,} of {orders} late"

    def other_counts(self) -> list[str]:
        waiting = int(self.waits_for_material.sum())
        counts = {
            f"{'waits' if waiting == 1 else 'wait'} for material": waiting,
            "not planned": int((self.is_unplanned & ~self.waits_for_material).sum()),
            "on hold": int(self.is_held.sum()),
        }
        jobs = self._late_jobs
        contenders = jobs[np.argsort((self.verdict.data.due - self.ends)[jobs])[:_CONTENDERS]]
        worst = [f"the worst by {order.lateness.text}" for order in self._worst_first(contenders)[:1]]
        return [*worst, *(f"{count:,} {what}" for what, count in counts.items() if count)]

    def lack_text(self, order: int) -> str:
        """Why an order is not planned, as far as is known without a search."""
        data = self.verdict.data
        short = [
            f"{data.stores[lack.material].text(lack.quantity)} of {data.stores[lack.material].name}"
            for job in orders_of(data).jobs[order]
            for lack in self.lacks.get(job, ())
        ]
        if short:
            return f"lacks {listed(short, 4)}"
        materials = (each for job in orders_of(data).jobs[order] for each in data.materials_of(job))
        perishing = [
            data.stores[each].name for each in dict.fromkeys(materials) if data.stores[each].perishes
        ]
        return (
            f"has no place yet; it needs {listed(perishing)}, which expires"
            if perishing
            else "has no place yet"
        )

    @cached_property
    def _late_jobs(self) -> Ints:
        data = self.verdict.data
        return np.flatnonzero(data.has_due & (self.ends > data.due) & (self.ends > 0))

    def orders_with(self, jobs: Ints) -> Flags:
        orders = orders_of(self.verdict.data)
        flags = np.zeros(len(orders.names), bool)
        flags[orders.of_job[jobs]] = True
        return flags

    def _worst_first(self, jobs: Ints) -> list[LateOrder]:
        problem = self.verdict.data.problem
        orders = orders_of(self.verdict.data)
        rows = [
            LateOrder(orders.names[orders.of_job[job]], job, end, late)
            for job, end in zip(jobs.tolist(), self.ends[jobs].tolist(), strict=True)
            if (late := lateness(problem, problem.jobs[job], end))
        ]
        rows.sort(key=lambda row: (-row.lateness.length, -problem.jobs[row.job].weight))
        worst: dict[int, LateOrder] = {}
        for row in rows:
            worst.setdefault(int(orders.of_job[row.job]), row)
        return list(worst.values())


@lru_cache(maxsize=3)
def standing_of(verdict: Verdict) -> Standing:
    """The one that all the views share."""
    return Standing(verdict)
