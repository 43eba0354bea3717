"""A material as arrays of whole numbers."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from solvers.model.decimals import common_scale, measured, unscale
from solvers.model.problem import Material, Quantity
from solvers.support.arrays import FOREVER, Flags, Ints, ints

Amounts = list[tuple[int, Quantity]]  # each job, and its amount for a unit


@dataclass(frozen=True)
class Flow:
    """The jobs that use, or that yield, one material, and how much a unit."""

    job: Ints
    quantity: Ints


@dataclass(frozen=True)
class Store:
    """One material. Its lots are its opening stock, its supplies in order, and then what is to be bought."""

    name: str
    scale: int
    capacity: int | None
    arrival: Ints
    quantity: Ints
    expires: Ints  # FOREVER for a lot that keeps
    uses: Flow
    yields: Flow
    unit: str
    has_purchase: bool = False

    @classmethod
    def of(cls, material: Material, uses: Amounts, yields: Amounts, count: Ints) -> "Store":
        supplies = material.supplies
        lots = [material.initial, *(supply.quantity for supply in supplies)]
        scale = common_scale([material.capacity or 0, *lots, *(quantity for _, quantity in uses + yields)])

        def flow(amounts: Amounts) -> Flow:
            return Flow(ints(job for job, _ in amounts), ints(int(each * scale) for _, each in amounts))

        store = cls(
            name=material.id,
            scale=scale,
            capacity=None if material.capacity is None else int(material.capacity * scale),
            arrival=ints([0, *(supply.time for supply in supplies)]),
            quantity=ints(int(quantity * scale) for quantity in lots),
            expires=ints(
                [FOREVER, *(FOREVER if each.expires is None else each.expires for each in supplies)]
            ),
            uses=flow(uses),
            yields=flow(yields),
            unit=material.unit,
        )
        return store if material.lead_time is None else store._with_purchase(material.lead_time, count)

    @property
    def is_perishing(self) -> Flags:
        """For each lot."""
        return self.expires < FOREVER

    @property
    def supplies(self) -> slice:
        """The lots that are the material's own supplies."""
        return slice(1, len(self.arrival) - self.has_purchase)

    @cached_property
    def perishes(self) -> bool:
        return bool(self.is_perishing.any())

    @property
    def ties_jobs(self) -> bool:
        """Jobs yield it or it expires, so that starting one later can harm another."""
        return self.perishes or len(self.yields.job) > 0

    @cached_property
    def lot_changes(self) -> Ints:
        """The steps from which other lots are good than before, in order."""
        return np.unique(np.append(self.arrival, self.expires[self.is_perishing] + 1))

    def good_lots(self, step: int) -> Ints:
        return np.flatnonzero((self.arrival <= step) & (step <= self.expires) & (self.quantity > 0))

    def source_at(self, step: int) -> str:
        """What a planner calls the lot that arrives then."""
        is_bought = self.has_purchase and step not in self.arrival[self.supplies]
        return "purchase" if is_bought else "delivery"

    def amount(self, whole: int) -> Quantity:
        return unscale(int(whole), self.scale)

    def text(self, whole: int) -> str:
        return measured(self.amount(whole), self.unit)

    def _with_purchase(self, lead_time: int, count: Ints) -> "Store":
        """A lot that expires may go unused, so it does not lessen the lack."""
        lack = int(self.uses.quantity @ count[self.uses.job])
        lack -= int(self.yields.quantity @ count[self.yields.job])
        lack -= int(self.quantity[~self.is_perishing].sum())
        if lack <= 0:
            return self
        return replace(
            self,
            arrival=np.append(self.arrival, lead_time),
            quantity=np.append(self.quantity, lack),
            expires=np.append(self.expires, FOREVER),
            has_purchase=True,
        )
