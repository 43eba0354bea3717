"""What must be bought for a schedule, and what the unplanned jobs lack. Neither takes a search."""

from dataclasses import dataclass

import numpy as np

from solvers.advice.supply.draws import drawn_on
from solvers.checker.verdict import Verdict


@dataclass(frozen=True)
class Purchase:
    material: int
    quantity: int  # in the engine's whole numbers
    time: int  # when it is first needed
    entries: tuple[int, ...]  # that draw on it, the earliest first


@dataclass(frozen=True)
class Lack:
    material: int
    quantity: int


def purchases(verdict: Verdict) -> list[Purchase]:
    """The most pressing first."""
    found = (purchase_of(verdict, material) for material in range(len(verdict.data.stores)))
    stores = verdict.data.stores
    return sorted(filter(None, found), key=lambda each: each.time - stores[each.material].arrival[-1])


def purchase_of(verdict: Verdict, material: int) -> Purchase | None:
    """What is bought is drawn on last, so this is no more than the schedule needs."""
    store = verdict.data.stores[material]
    if not store.has_purchase or not (draws := drawn_on(verdict, material, len(store.arrival) - 1)):
        return None
    quantity = sum(draw.amount for draw in draws.values())
    return Purchase(material, quantity, min(draw.time for draw in draws.values()), tuple(draws))


def lacks(verdict: Verdict) -> dict[int, list[Lack]]:
    """For each unplanned job, the materials of which the planned jobs leave too little for it alone."""
    missing = verdict.placement.missing
    found: dict[int, list[Lack]] = {}
    for material, store in enumerate(verdict.data.stores) if missing.any() else ():
        needs = store.uses.quantity * missing[store.uses.job]
        if not needs.any():
            continue
        used = store.uses.quantity @ verdict.data.count[store.uses.job] - needs.sum()
        made = store.yields.quantity @ verdict.data.count[store.yields.job]
        left = max(0, int(store.quantity.sum() + made - used))
        for row in np.flatnonzero(needs > left).tolist():
            found.setdefault(int(store.uses.job[row]), []).append(Lack(material, int(needs[row]) - left))
    return found
