"""The stock that is left at some step, and the deliveries that are still to come."""

from dataclasses import replace
from datetime import date

import numpy as np

from nrgui.core.clock.given import as_given, changed
from nrgui.core.clock.moments import seconds
from nrgui.core.document.rolling.past import Past
from solvers import InvalidPlan, Material, Supply
from solvers.checker.stock import trace
from solvers.support.arrays import Flags


def materials_left(past: Past) -> tuple[Material, ...]:
    return tuple(_material_left(past, at, row) for at, row in enumerate(past.plan.problem.materials))


def has_come(past: Past, supply: Supply) -> bool:
    """One that is due this very step, or some time today, is still to be waited for."""
    if past.clock is None or supply.time != past.now:
        return supply.time < past.now
    time = as_given(past.clock, supply)["time"]
    return seconds(time, through_the_day=True) < seconds(past.clock.begins(past.now)) + (type(time) is date)


def _material_left(past: Past, position: int, material: Material) -> Material:
    """With no further use, what is left of a lot would be wasted at its expiry."""
    store = past.data.stores[position]
    is_there = _lots_that_have_come(past, position)
    there = replace(
        store,
        arrival=store.arrival[is_there],
        quantity=store.quantity[is_there],
        expires=store.expires[is_there],
    )
    stock = trace(there, past.begun.uses(position), past.begun.yields(position))
    level = int(stock.level_at(np.array([past.now]))[0])
    if level < 0:
        raise InvalidPlan(
            [
                f"{material.id} is {store.text(-level)} short by then, so the schedule cannot have run "
                "as it stands; correct the jobs or the stock first"
            ]
        )
    wasted = {int(t): int(w) for t, w in zip(stock.time, stock.waste, strict=True) if t >= past.now and w}
    lots: list[Supply] = []
    for supply in material.supplies:
        if has_come(past, supply) and supply.quantity and supply.expires in wasted:
            assert supply.expires is not None
            level -= (whole := wasted.pop(supply.expires))
            lots.append(changed(past.clock, supply, time=past.now, quantity=store.amount(whole)))
    if store.has_purchase and is_there[-1]:  # it is drawn on last, and only what was drawn has been bought
        level = max(0, level - int(store.quantity[-1]))
    coming = (supply for supply in material.supplies if not has_come(past, supply))
    return replace(material, initial=store.amount(level), supplies=(*lots, *coming))


def _lots_that_have_come(past: Past, position: int) -> Flags:
    store = past.data.stores[position]
    supplies = past.plan.problem.materials[position].supplies
    is_there = store.arrival < past.now
    is_there[1 : 1 + len(supplies)] = [has_come(past, supply) for supply in supplies]
    return is_there
