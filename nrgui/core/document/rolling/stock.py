"""The stock that is left at some step, and the deliveries that are still to come."""

from dataclasses import replace
from datetime import date

import numpy as np

from nrgui.core.clock.moments import seconds
from nrgui.core.document.rolling.past import Past
from nrgui.core.shop import Delivery, Item, Shop
from nrgui.core.shop.pairing import paired
from solvers import InvalidPlan
from solvers.checker.stock import trace
from solvers.support.arrays import Flags, Ints
from solvers.support.wording import listed


class StockLeft:
    def __init__(self, past: Past) -> None:
        """Raises `InvalidPlan` if a material is short by then."""
        self._old = past.plan.shop.materials
        come = [lots_that_have_come(past, at) for at in range(len(self._old))]
        self._come = [each[store.supplies] for each, store in zip(come, past.data.stores, strict=True)]
        self.materials = tuple(_material_left(past, at, is_there) for at, is_there in enumerate(come))
        self.deliveries = sum(
            bool(has_come and not each.is_on_hand)
            for item, flags in zip(self._old, self._come, strict=True)
            for each, has_come in zip(item.supplies, flags.tolist(), strict=True)
        )

    def as_expected(self, said: Shop) -> Shop:
        """What the tables should say next. Whatever else they say then counts as a change, and so wins."""
        moved = {old.id: at for at, old in enumerate(self._old) if old != self.materials[at]}

        def expected(row: Item, at: int) -> Item:
            new = self.materials[at]
            pairs = paired(row.supplies, self._old[at].supplies)
            coming = (
                each
                for position, each in enumerate(row.supplies)
                if not each.is_on_hand and not (position in pairs and self._come[at][pairs[position]])
            )
            lots = (each for each in new.supplies if each.is_on_hand)
            return replace(row, initial=new.initial, supplies=(*lots, *coming))

        materials = (expected(row, moved[row.id]) if row.id in moved else row for row in said.materials)
        return replace(said, materials=tuple(materials))


def _material_left(past: Past, position: int, is_there: Flags) -> Item:
    material = past.plan.shop.materials[position]
    store = past.data.stores[position]
    level, left = _stock_now(past, position, is_there)
    if level < 0:
        raise InvalidPlan(
            [
                f"{material.id} is {store.text(-level)} short by then, so "
                f"{listed(_last_takers(past, position, -level))} cannot have started; "
                "say so, or correct the stock first"
            ]
        )
    lots = [
        replace(supply, time=past.moment, quantity=store.amount(whole), is_on_hand=True)
        for supply, whole in zip(material.supplies, left[store.supplies].tolist(), strict=True)
        if whole
    ]
    level -= int(left.sum())
    if store.has_purchase and is_there[-1]:  # it is drawn on last, and only what was drawn has been bought
        level = max(0, level - int(store.quantity[-1]))
    coming = (each for each, has_come in zip(material.supplies, is_there[1:], strict=False) if not has_come)
    return replace(material, initial=store.amount(level), supplies=(*lots, *coming))


def _last_takers(past: Past, position: int, quantity: int) -> list[str]:
    uses = past.uses(position)
    latest_first = np.argsort(-uses.time, kind="stable")
    count = np.searchsorted(np.cumsum(uses.quantity[latest_first]), quantity) + 1
    return list(dict.fromkeys(map(past.begun.name, uses.entry[latest_first[:count]].tolist())))


def _stock_now(past: Past, position: int, is_there: Flags) -> tuple[int, Ints]:
    """The level, and what is left of each lot that expires: with no further use, that would be wasted.

    Lots that expire in one step may still have different dates. So each step is cut into a part for each lot.
    """
    store = past.data.stores[position]
    parts = len(store.arrival) if store.perishes else 1
    expires = store.expires.copy()
    by_date = sorted(
        np.flatnonzero(store.is_perishing).tolist(), key=lambda lot: _good_until(past, position, lot)
    )
    expires[by_date] = expires[by_date] * parts + np.arange(len(by_date))
    there = replace(
        store,
        arrival=store.arrival[is_there] * parts,
        quantity=store.quantity[is_there],
        expires=expires[is_there],
    )
    uses, yields = (
        flow._replace(time=flow.time * parts) for flow in (past.uses(position), past.yields(position))
    )
    stock = trace(there, uses, yields)
    is_left = is_there & store.is_perishing & (store.expires >= past.now)
    left = np.zeros_like(expires)
    left[is_left] = stock.waste[np.searchsorted(stock.time, expires[is_left])]
    return int(stock.level_at(np.array([past.now * parts]))[0]), left


def _good_until(past: Past, position: int, lot: int) -> int:
    supply = past.plan.shop.materials[position].supplies[lot - 1]
    return seconds(supply.expires, through_the_day=True) if past.clock and supply.expires else 0


def lots_that_have_come(past: Past, position: int) -> Flags:
    """One that is due some time today is still awaited, unless the jobs so far cannot do without it."""
    store = past.data.stores[position]
    is_due = store.arrival < past.now
    is_there = is_due.copy()
    supplies = zip(
        past.plan.shop.materials[position].supplies, store.arrival[store.supplies].tolist(), strict=True
    )
    is_there[store.supplies] = [_is_overdue(past, delivery, step) for delivery, step in supplies]
    if (is_due & ~is_there).any() and _stock_now(past, position, is_there)[0] < 0:
        is_there |= is_due
    return is_there


def _is_overdue(past: Past, delivery: Delivery, step: int) -> bool:
    if past.clock is None or step > past.now:
        return step < past.now
    is_day = type(delivery.time) is date
    return delivery.is_on_hand or seconds(delivery.time, through_the_day=True) < seconds(past.moment) + is_day
