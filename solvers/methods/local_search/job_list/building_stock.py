"""Fills the compiled search's tables of the materials."""

import numpy as np

from solvers.methods.local_search.job_list import tables
from solvers.methods.local_search.job_list.tables import NO_CAPACITY, Happening
from solvers.model.data import ProblemData
from solvers.model.stores import Store
from solvers.runtime.subproblem import Subproblem
from solvers.support.arrays import FOREVER, NONE, Ints, ints, sum_by
from solvers.support.kernels import Table, filled


def flows(data: ProblemData, jobs: Table) -> Table:
    """Also gives each job its rows."""
    uses: list[dict[int, int]] = [{} for _ in jobs]
    yields: list[dict[int, int]] = [{} for _ in jobs]
    for material, store in enumerate(data.stores):
        for amounts, flow in ((uses, store.uses), (yields, store.yields)):
            for job, quantity in zip(flow.job.tolist(), flow.quantity.tolist(), strict=True):
                amounts[job][material] = quantity
    rows = []
    for used, made in zip(uses, yields, strict=True):
        rows += [(material, quantity, 0) for material, quantity in used.items()]
        rows += [(material, gain, gain - used.get(material, 0)) for material, gain in made.items()]
    jobs["end_flow"] = np.cumsum(ints(map(len, uses)) + ints(map(len, yields)))
    jobs["first_yield"] = jobs["end_flow"] - ints(map(len, yields))
    jobs["first_use"] = jobs["first_yield"] - ints(map(len, uses))
    return np.array(rows, tables.FLOW)


def events_and_stocks(free: Subproblem) -> tuple[Table, Table, Table]:
    """The events in order of time, the opening stocks, and the lots that expire."""
    stocks = np.zeros(len(free.data.stores), tables.STOCK)
    events = [filled(tables.EVENT, time=[FOREVER])]
    lots: list[int] = []
    for material, store in enumerate(free.data.stores):
        stock = stocks[material]
        portions = np.append(store.uses.quantity, store.yields.quantity)
        stock["capacity"] = NO_CAPACITY if store.capacity is None else store.capacity
        stock["is_made"] = free.total(store.yields) > 0
        stock["is_used"] = len(store.uses.job) > 0
        stock["portion"] = portions.mean() if len(portions) else 1
        stock["first_lot"] = len(lots)
        if len(portions) or store.capacity is not None:
            events.append(_events(free, store, material, stock))
            lots += np.sort(store.expires[store.is_perishing]).tolist()
        stock["end_lot"] = len(lots)
    return _in_order(np.concatenate(events)), stocks, filled(tables.LOT, expires=lots)


def deliveries(free: Subproblem, stocks: Table) -> Table:
    """Also gives each stock its first row. What the pins will need is set aside."""
    parts = [np.zeros(0, tables.DELIVERY)]
    rows = 0
    for stock, store in zip(stocks, free.data.stores, strict=True):
        pinned_time, pinned_use = free.pinned_flow(store.uses, at_end=False)
        time, row = np.unique(np.append(store.arrival, pinned_time), return_inverse=True)
        level = np.cumsum(sum_by(row, np.append(store.quantity, -pinned_use), len(time)))
        total = np.minimum.accumulate(level[::-1])[::-1]
        parts.append(
            filled(tables.DELIVERY, time=np.append(time, FOREVER), total=np.append(total, NO_CAPACITY))
        )
        stock["next_delivery"] = rows
        rows += len(parts[-1])
    return np.concatenate(parts)


def _in_order(events: Table) -> Table:
    return events[np.lexsort((events["what"], events["time"]))]


def _events(free: Subproblem, store: Store, material: int, stock: np.void) -> Table:
    """One material's events in order. Also sets the opening `rise` and `fall` of its `stock`."""
    by_expiry = np.argsort(store.expires, kind="stable")
    perishing = int(store.is_perishing.sum())
    lot = np.full(len(by_expiry), NONE)
    lot[by_expiry[:perishing]] = stock["first_lot"] + np.arange(perishing)

    def rows(what: Happening, time: Ints, quantity: Ints | int, lots: Ints | int = NONE) -> Table:
        return filled(tables.EVENT, time=time, what=what, quantity=quantity, lot=lots, material=material)

    parts = [rows(Happening.INFLOW, store.arrival, store.quantity, lot)]
    if perishing:
        parts.append(rows(Happening.EXPIRY, store.expires[lot != NONE] + 1, 0, lot[lot != NONE]))
    if free.pins:
        parts.append(rows(Happening.INFLOW, *free.pinned_flow(store.yields, at_end=True)))
        parts.append(rows(Happening.OUTFLOW, *free.pinned_flow(store.uses, at_end=False)))
    events = _in_order(np.concatenate(parts))
    level = np.append(0, np.cumsum(np.where(events["what"] == Happening.OUTFLOW, -1, 1) * events["quantity"]))
    rise = np.maximum.accumulate(level[::-1])[::-1] - level
    fall = level - np.minimum.accumulate(level[::-1])[::-1]
    stock["rise"] = rise[0]
    events["rise"] = rise[1:]
    stock["fall"] = fall[0]
    events["fall"] = fall[1:]
    return events
