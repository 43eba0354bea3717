"""The stock rules, in whichever of three forms suits a material.

CP-SAT's own reservoir is not used: it nets what comes and goes at one step, and grows quadratically.
"""

from itertools import pairwise

import numpy as np
from ortools.sat.python import cp_model as sat

from solvers.methods.cp.model import Model, Unit
from solvers.model.stores import Flow, Store
from solvers.runtime.subproblem import Subproblem, supplied_by
from solvers.support.arrays import FOREVER

_MOST_DATES = 40  # beyond it, a choice for each unit and date costs more than it gives

Change = tuple[sat.LinearExpr | int, int]  # when, and how much


def stock_size(free: Subproblem, store: Store) -> int:
    """About how many terms `limit_stock` adds."""
    count = free.data.count
    lots = len(store.arrival)
    moves = int(count[store.uses.job].sum() + count[store.yields.job].sum())
    if store.perishes:
        return (moves + lots) * 2 * lots
    return moves * min(lots, _MOST_DATES) + lots


def turnover(free: Subproblem, store: Store) -> int:
    """All that can come in and go out, and the capacity. No figure of the store's model is larger."""
    count = free.data.count
    moved = sum(int(flow.quantity @ count[flow.job]) for flow in (store.uses, store.yields))
    return moved + int(store.quantity.sum()) + (store.capacity or 0)


def limit_stock(model: Model, store: Store) -> None:
    if store.perishes:
        _share_lots(model, store)
    elif not len(store.yields.job) and len(store.arrival) <= _MOST_DATES:
        _limit_at_deliveries(model, store)
    else:
        _limit_at_every_step(model, store)


def _free_units(model: Model, flow: Flow) -> list[tuple[Unit, int]]:
    rows = zip(flow.job.tolist(), flow.quantity.tolist(), strict=True)
    return [(unit, quantity) for job, quantity in rows for unit in model.units_of[job]]


def _used_from(model: Model, store: Store, step: int) -> sat.LinearExpr:
    """What the units that start at `step` or later use."""
    users = _free_units(model, store.uses)
    time, quantity = model.free.pinned_flow(store.uses, at_end=False)
    waiting = [model.starts_from(unit, step) for unit, _ in users]
    return sat.LinearExpr.weighted_sum(waiting, [use for _, use in users]) + int(quantity[time >= step].sum())


def _limit_at_deliveries(model: Model, store: Store) -> None:
    """Where nothing yields it, stock is lowest just before a delivery and highest just after."""
    dates, supplied = supplied_by(store)
    demand = _used_from(model, store, 0)
    for date, before, after in zip(dates.tolist(), [0, *supplied.tolist()], supplied.tolist(), strict=False):
        used = demand - _used_from(model, store, date)
        model.sat.add(used <= before)
        if store.capacity is not None:
            model.sat.add(after - used <= store.capacity)
    model.sat.add(demand <= int(supplied[-1]))


def _share_lots(model: Model, store: Store) -> None:
    """Between two steps at which a lot comes or goes, the same lots are good, and must cover the uses.

    Drawing first on the lot that expires first succeeds whenever any way of sharing them out does.
    """
    edges = [*store.lot_changes.tolist(), FOREVER]
    used_from = {edge: _used_from(model, store, edge) for edge in edges}
    shares: list[list[sat.IntVar]] = [[] for _ in store.arrival]
    for begin, end in pairwise(edges):
        good = store.good_lots(begin)
        for lot in good:
            shares[lot].append(model.sat.new_int_var(0, int(store.quantity[lot]), ""))
        model.sat.add(used_from[begin] - used_from[end] <= sum(shares[lot][-1] for lot in good))
    for quantity, parts in zip(store.quantity.tolist(), shares, strict=True):
        model.sat.add(sum(parts) <= quantity)


def _limit_at_every_step(model: Model, store: Store) -> None:
    free = model.free
    last_end = max((unit.last_end for unit in model.units), default=0)
    never = max(last_end, int(free.pinned_end.max(initial=0)), int(store.arrival.max())) + 2
    fixed_in = [(store.arrival, store.quantity), free.pinned_flow(store.yields, at_end=True)]
    inflows: list[Change] = [
        row for time, amount in fixed_in for row in np.column_stack((time, amount)).tolist()
    ]
    for unit, gain in _free_units(model, store.yields):
        inflows.append((_if_planned(model, unit, unit.end, never), gain))
    outflows: list[Change] = np.column_stack(free.pinned_flow(store.uses, at_end=False)).tolist()
    for unit, use in _free_units(model, store.uses):
        outflows.append((_if_planned(model, unit, unit.start, never), use))
    _keep_total_within(model, outflows, inflows, 0, never)
    if store.capacity is not None:
        room = [(time + 1, quantity) for time, quantity in outflows]
        _keep_total_within(model, inflows, room, store.capacity, never)


def _if_planned(model: Model, unit: Unit, step: sat.LinearExpr, never: int) -> sat.LinearExpr:
    """`step`, or `never` for a unit that is left out.

    So demands and capacities are constants. Where they vary, CP-SAT 9.15's presolve loses solutions.
    """
    if isinstance(unit.present, int):
        return step
    steps = sat.Domain.from_intervals([[unit.earliest, unit.last_end], [never, never]])
    when = model.sat.new_int_var_from_domain(steps, "")
    model.require(when == step, unit.present)
    model.sat.add(when == never).only_enforce_if(~unit.present)
    return when


def _keep_total_within(model: Model, rises: list[Change], falls: list[Change], limit: int, end: int) -> None:
    """As a cumulative: a rise takes up room from its step until `end`, and a fall until its step."""
    spans = [(time, end) for time, _ in rises] + [(0, time) for time, _ in falls]
    intervals = [model.sat.new_interval_var(begin, until - begin, until, "") for begin, until in spans]
    demands = [quantity for _, quantity in rises + falls]
    model.sat.add_cumulative(intervals, demands, limit + sum(quantity for _, quantity in falls))
