"""The stock rules in the time-indexed model. Amounts are in the material's `stock_unit`."""

from collections import Counter, defaultdict

import numpy as np
from pulp import lpSum

from solvers.backends.highs import Expression, Program, Variable, weighted_sum
from solvers.methods.mip.fit import stock_unit
from solvers.methods.mip.starts import Starts
from solvers.model.stores import Flow, Store
from solvers.runtime.subproblem import Subproblem
from solvers.support.arrays import Ints

Terms = dict[int, list[tuple[Variable, int]]]  # by step


def limit_stock(program: Program, free: Subproblem, rows: list[Starts], store: Store) -> None:
    if store.perishes:
        _share_lots(program, free, rows, store)
    else:
        _keep_level_within_limits(program, free, rows, store)


def _keep_level_within_limits(program: Program, free: Subproblem, rows: list[Starts], store: Store) -> None:
    """The level is what the free units have done to the stock, plus what happens whatever they do."""
    unit = stock_unit(store)
    used = _terms(rows, store.uses, unit, at_end=False)
    made = _terms(rows, store.yields, unit, at_end=True)
    fixed_in = _totals(store.arrival, store.quantity) + _totals(*free.pinned_flow(store.yields, at_end=True))
    fixed_out = _totals(*free.pinned_flow(store.uses, at_end=False))
    by_units = program.total([])
    fixed = 0
    for step in sorted({*used, *made, *fixed_in, *fixed_out}):
        at_peak = by_units + weighted_sum(made[step])
        fixed += fixed_in[step]
        if store.capacity is not None:
            program.require(at_peak <= (store.capacity - fixed) // unit)
        fixed -= fixed_out[step]
        by_units = program.variable(least=-(fixed // unit))
        program.require(by_units == at_peak - weighted_sum(used[step]))


def _share_lots(program: Program, free: Subproblem, rows: list[Starts], store: Store) -> None:
    """Between two steps at which a lot comes or goes, the lots that are good must cover the uses."""
    unit = stock_unit(store)
    used = _terms(rows, store.uses, unit, at_end=False)
    pinned = _totals(*free.pinned_flow(store.uses, at_end=False))
    edges = store.lot_changes
    demands: dict[int, list[Expression]] = defaultdict(list)
    for step in {*used, *pinned}:
        since = int(edges[np.searchsorted(edges, step, side="right") - 1])
        demands[since].append(weighted_sum(used[step]) + pinned[step] // unit)
    shares: dict[int, list[Variable]] = defaultdict(list)
    for since, demand in demands.items():
        drawn = {lot: program.variable() for lot in store.good_lots(since).tolist()}
        program.require(lpSum(demand) <= program.total(drawn.values()))
        for lot, share in drawn.items():
            shares[lot].append(share)
    for lot, parts in shares.items():
        program.require(lpSum(parts) <= int(store.quantity[lot]) // unit)


def _terms(rows: list[Starts], flow: Flow, unit: int, at_end: bool) -> Terms:
    amounts = dict(zip(flow.job.tolist(), flow.quantity.tolist(), strict=True))
    terms: Terms = defaultdict(list)
    for row in rows:
        if row.job in amounts:
            for variable, _, start, end in row.places():
                terms[end if at_end else start].append((variable, amounts[row.job] // unit))
    return terms


def _totals(steps: Ints, amounts: Ints) -> Counter[int]:
    totals: Counter[int] = Counter()
    for step, amount in zip(steps.tolist(), amounts.tolist(), strict=True):
        totals[step] += amount
    return totals
