"""A delivery on its way to another time, quantity or expiry. No Qt."""

import math
from decimal import Decimal
from enum import Enum

from nrgui.core.document import material_edits
from nrgui.core.document.document import Document
from nrgui.core.document.selection import SupplyKey
from nrgui.core.shop.times import When
from solvers import InvalidPlan
from solvers.model.limits import MAX_STEP


class Handle(Enum):
    TIME = "Move delivery"
    QUANTITY = "Change delivery"
    EXPIRY = "Change expiry"


class SupplyDrag:
    def __init__(self, document: Document, key: SupplyKey, handle: Handle, amount_a_pixel: float) -> None:
        self.handle = handle
        self._document = document
        self._key = key
        self._plan = document.plan
        material = document.plan.problem.materials[key[0]]
        self._supply = material.supplies[key[1]]
        self._amount_a_pixel = amount_a_pixel
        # Quantities move in round steps: no finer than a pixel, nor than the material's other figures.
        finest = Decimal(1) / document.verdict.data.stores[key[0]].scale
        self._notch = max(finest, Decimal(10) ** math.ceil(math.log10(amount_a_pixel) - 0.5))

    def move_by(self, steps: float, pixels_up: float) -> None:
        """From where it was picked up. A lot that moves keeps its shelf life."""
        supply = self._supply
        shift = round(steps)
        last = supply.time if supply.expires is None else supply.expires
        changes: dict[str, object]
        if self.handle == Handle.QUANTITY:
            notches = round(pixels_up * self._amount_a_pixel / float(self._notch))
            changes = {"quantity": max(0, supply.quantity + notches * self._notch)}
        elif self.handle == Handle.EXPIRY:
            changes = {"expires": min(max(supply.time, last + shift), MAX_STEP)}
        else:
            shift = min(max(shift, -supply.time), MAX_STEP - last)
            changes = {
                "time": supply.time + shift,
                "expires": self._expiry_after(shift),
            }
        # What is back in its step keeps the date that the planner gave it.
        changes = {name: value for name, value in changes.items() if value != getattr(supply, name)}
        try:
            plan = material_edits.change_supply(self._document.plan, self._key, **changes)
            material = self._key[0]
        except InvalidPlan:
            return
        if plan.problem.materials[material] != self._plan.problem.materials[material]:
            self._plan = plan
            self._document.preview(
                self._document.verdict.with_material(material, plan.problem.materials[material])
            )

    def _expiry_after(self, shift: int) -> object:
        """Shelf life is real time: counted in steps, it would grow by each weekend that it jumps."""
        supply = self._supply
        clock = self._document.plan.clock
        if supply.expires is None:
            return None
        if clock is None or not shift:
            return supply.expires + shift
        expires: When = self._document.plan.shop.materials[self._key[0]].supplies[self._key[1]].expires
        return expires + (clock.begins(supply.time + shift) - clock.begins(supply.time))

    def drop(self) -> None:
        self._document.attempt(self.handle.value, self._plan)
