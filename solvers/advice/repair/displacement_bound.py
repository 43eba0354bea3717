"""The fewest jobs that any repair moves.

Whichever jobs stay must not clash with each other, nor use more in any stretch of time than can be there.
Where the others go is left open, so this is a bound; but there is usually a place for them, and then it is
met.
"""

from collections.abc import Iterator
from itertools import chain, islice

import numpy as np
from ortools.sat.python import cp_model as sat

from solvers.advice.budget import Budget
from solvers.advice.preparation import ignore
from solvers.backends.cp_sat import Solution, minimise
from solvers.checker.verdict import Verdict
from solvers.checker.violation import Kind
from solvers.support.arrays import Ints, sum_by

_MOST_STRETCHES = 300  # of a material; leaving some out only weakens the bound
_MOST_PAIRS = 50_000
# Each lasts for as long as all its entries stay. A changeover does not: a detour may cure it.
_LASTING = (Kind.DOWNTIME, Kind.MACHINE, Kind.RELEASE, Kind.FROZEN, Kind.BREAK, Kind.PRECEDENCE)


def displacement_bound(verdict: Verdict, budget: Budget) -> tuple[set[int], int]:
    """Jobs whose going may be enough, and a number below which no repair gets."""
    placement = verdict.placement
    model = sat.CpModel()
    moves = {job: model.new_bool_var("") for job in np.unique(placement.job[placement.pinned == 0]).tolist()}

    def one_of(*entries: int) -> None:
        model.add_bool_or(moves[int(placement.job[at])] for at in entries if not placement.pinned[at])

    for violation in verdict.conflicts:
        if violation.kind in _LASTING:
            one_of(*violation.entries)
    for pair in islice(_overlaps(verdict), _MOST_PAIRS):
        one_of(*pair)
    overloads = [
        *(_overdrawn(verdict, material) for material in verdict.troubled_materials),
        *(_overworked(verdict, crew) for crew in verdict.troubled_crews),
    ]
    for freed, excess in chain(*overloads):
        jobs = np.flatnonzero(freed).tolist()
        model.add(sat.LinearExpr.weighted_sum([moves[job] for job in jobs], freed[jobs].tolist()) >= excess)

    # Of equally few, rather short ones, which find a gap nearby, and late ones, which have not far to go.
    order = np.argsort(
        np.argsort(placement.end - placement.start - placement.start / (1 + placement.end.max(initial=0)))
    )
    rank = np.zeros(len(verdict.data.count), np.int64)
    np.maximum.at(rank, placement.job, order * 20 // max(1, len(order)))
    chosen: list[set[int]] = [set()]
    bounds = [0]

    def take(solution: Solution) -> None:
        chosen.append({job for job, moved in moves.items() if solution.value(moved)})

    count = sat.LinearExpr.sum(list(moves.values()))
    if minimise(budget.share(0.7), model, count, take, bounds.append) == sat.OPTIMAL and chosen[-1]:
        model.add(count == len(chosen[-1]))
        cost = sat.LinearExpr.weighted_sum(list(moves.values()), rank[list(moves)].tolist())
        minimise(budget.share(1, most=0.15), model, cost, take, ignore)
    return chosen[-1], max(bounds)


def _overlaps(verdict: Verdict) -> Iterator[tuple[int, int]]:
    placement = verdict.placement
    for machine in verdict.troubled_machines:
        entries = placement.on_machine(machine)
        reach = np.searchsorted(placement.start[entries], placement.end[entries])
        for row in np.flatnonzero(reach > np.arange(len(entries)) + 1):
            yield from ((entries[row], other) for other in entries[row + 1 : reach[row]])


def _overworked(verdict: Verdict, crew: int) -> Iterator[tuple[Ints, int]]:
    """For steps at which the crew is too small: how many each job's going would free, and must be freed."""
    placement = verdict.placement
    load = placement.crew_load(crew)
    work = load.stretches
    for row in np.flatnonzero(load.spare < 0)[:_MOST_STRETCHES]:
        may_go = (
            (work.start <= load.time[row]) & (load.time[row] < work.end) & (placement.pinned[work.entry] == 0)
        )
        freed = sum_by(placement.job[work.entry[may_go]], work.need[may_go], len(verdict.data.count))
        yield freed, -int(load.spare[row])


def _overdrawn(verdict: Verdict, material: int) -> Iterator[tuple[Ints, int]]:
    """For stretches that end in a shortage: what each job's going would free, and how much must be freed."""
    data = verdict.data
    placement = verdict.placement
    store = verdict.data.stores[material]
    stock = verdict.stock(material)
    uses = placement.uses(material)
    yields = placement.yields(material)
    jobs = len(data.count)
    is_free = placement.pinned == 0
    unplaced = int(store.yields.quantity @ placement.missing[store.yields.job])
    deepest = (stock.level < 0) & (stock.level < np.append(stock.level[1:], 0))
    begins = np.unique(np.append(0, store.expires[store.is_perishing] + 1))
    stretches = ((begin, end) for end in stock.time[deepest] for begin in begins[begins <= end])
    for begin, end in islice(stretches, _MOST_STRETCHES):
        within = (begin <= uses.time) & (uses.time <= end)
        is_made = yields.time <= end
        there = (
            store.quantity[(store.arrival <= end) & (store.expires >= begin)].sum()
            + yields.quantity[is_made].sum()
        )
        if (excess := int(uses.quantity[within].sum() - there - unplaced)) > 0:
            taking = within & is_free[uses.entry]
            making = ~is_made & is_free[yields.entry]
            freed = sum_by(placement.job[uses.entry[taking]], uses.quantity[taking], jobs)
            yield freed + sum_by(placement.job[yields.entry[making]], yields.quantity[making], jobs), excess
