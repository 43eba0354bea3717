"""A schedule as a chain of units on each machine, with the stock that it leaves."""

from typing import NamedTuple

import numpy as np

from solvers.methods.local_search.changeover_times import ChangeoverTimes, changeover_times, tables_by_machine
from solvers.model.features import JOBS_ON_MACHINES, STOCK, Feature, Scope
from solvers.model.limits import MAX_STEP
from solvers.model.problem import Objective
from solvers.runtime.subproblem import Subproblem, supplied_by
from solvers.runtime.units import Units
from solvers.support.arrays import FOREVER, NONE, Ints, Spans, expand, sum_by
from solvers.support.kernel_steps import by_reference
from solvers.support.kernels import Table, record

SCOPE = Scope(handles=JOBS_ON_MACHINES | STOCK | {Feature.SPEEDS, Feature.CHANGEOVERS})
MOST_UNITS = 50_000

# From `floor` to just before `ceiling`, a unit can start without passing a delivery of what it uses.
# It costs `weight` for each step late, `early` for each step early, and `tardy_cost` for being late at all.
# `delay_cost` is that of delaying by a step both it and the units that follow it without a gap.
# Those have the same `spell`.
UNIT = record(
    "start next duration release due floor ceiling previous machine job family spell first_use end_use",
    "weight early tardy_cost delay_cost",
)
USE = record("quantity period")
# Of one material, from a delivery to the next: what is `spare` at its end, and the penalty for lacking 1.
PERIOD = record("begins spare", "penalty")
# What a unit was like before the move that is being tried.
UNDO = record("unit start duration previous next machine")
# `even_share` is that of the moves that swap two units of about one duration, which shifts little.
# `block_share` is that of the moves of a long chain.
STATE = record("random logged short", "value penalties temperature best_value even_share block_share")


@by_reference
class Sequences(NamedTuple):
    """After the units comes one of no duration for each machine, with which its chain begins."""

    units: Table
    uses: Table
    periods: Table
    blocks: Spans
    first_block: Ints  # by machine, and one more
    durations: Ints  # by job and machine; 0 where it may not run
    changeovers: ChangeoverTimes
    tables: Ints  # of changeovers, by machine
    orders: Ints  # of the units, roughly: by start, and by duration and then start
    undo_log: Table
    state: Table
    best: Ints  # by unit: its start and machine


def fits(free: Subproblem) -> bool:
    data = free.data
    return (
        SCOPE.covers(free.features)
        and data.objective.is_weighted_sum
        and 1 < free.count.sum() <= MOST_UNITS
        and free.last_start < MAX_STEP
        and not any(len(free.blocked[machine]) for machine in np.flatnonzero(data.changeovers.has_any))
        and not any(
            store.ties_jobs or store.capacity is not None
            for store in data.stores
            if len(store.uses.job) or len(store.yields.job)
        )
    )


def build_sequences(free: Subproblem, placed: Units) -> Sequences:
    """`placed` must be feasible."""
    data = free.data
    size = len(placed.job)
    machines = len(free.blocked)
    units = np.zeros(size + machines, UNIT)
    real = units[:size]
    job = placed.job
    real["job"] = job
    real["start"] = placed.start
    real["machine"] = placed.machine
    real["duration"] = data.durations[job, placed.machine]
    real["family"] = data.changeovers.family[job]
    real["release"] = free.earliest[job]
    real["due"] = data.due[job] * data.objective.needs_due
    real["weight"] = weight = (data.weight * data.judged)[job]
    real["early"] = weight * (data.objective == Objective.EARLINESS_TARDINESS)
    if data.objective == Objective.TARDY_JOBS:
        real["weight"] = 0
        real["tardy_cost"] = weight
    units["machine"][size:] = np.arange(machines)
    units["family"][size:] = data.changeovers.first_family
    units["job"][size:] = NONE

    chain = np.lexsort((units["duration"], units["start"], units["machine"]))
    follows = np.diff(units["machine"][chain]) == 0
    units["next"] = units["previous"] = NONE
    units["next"][chain[:-1][follows]] = chain[1:][follows]
    units["previous"][chain[1:][follows]] = chain[:-1][follows]

    uses, periods = _stock(free, real)
    state = np.zeros(1, STATE)
    late = real["start"] + real["duration"] - real["due"]
    costs = np.where(late > 0, real["weight"] * late + real["tardy_cost"], -real["early"] * late)
    state["best_value"] = state["value"] = costs.sum()
    return Sequences(
        units,
        uses,
        periods,
        blocks=np.concatenate(free.blocked),
        first_block=np.cumsum([0, *map(len, free.blocked)]),
        durations=np.ascontiguousarray(data.durations * data.may_run),
        changeovers=changeover_times(data.changeovers),
        tables=tables_by_machine(data.changeovers),
        orders=orders(units),
        undo_log=np.zeros(16 * len(units) + 64, UNDO),
        state=state,
        best=np.column_stack((placed.start, placed.machine)),
    )


def orders(units: Table) -> Ints:
    by_start = np.argsort(units["start"])
    return np.array([by_start, by_start[np.argsort(units["duration"][by_start], kind="stable")]])


def _stock(free: Subproblem, units: Table) -> tuple[Table, Table]:
    """Also gives each unit its rows of uses. Its `floor` and `ceiling` stay 0 until it is first moved."""
    by_job = np.argsort(units["job"])
    first_unit = np.cumsum(free.count) - free.count
    owners = [by_job[:0]]
    uses = [np.zeros(0, USE)]
    periods = [np.zeros(0, PERIOD)]
    rows = 0
    waiting_cost = units["weight"].mean() + units["tardy_cost"].mean() / units["duration"].mean()
    for store in (store for store in free.data.stores if len(store.uses.job)):
        flow, rank = expand(free.count[store.uses.job])
        owner, (dates, supplied) = by_job[first_unit[store.uses.job[flow]] + rank], supplied_by(store)
        pinned_time, pinned_quantity = free.pinned_flow(store.uses, at_end=False)
        period = np.searchsorted(dates, np.append(units["start"][owner], pinned_time), side="right") - 1
        used = sum_by(period, np.append(store.uses.quantity[flow], pinned_quantity), len(dates))

        use = np.zeros(len(owner), USE)
        table = np.zeros(len(dates) + 1, PERIOD)
        use["quantity"] = store.uses.quantity[flow]
        use["period"] = rows + period[: len(owner)]
        table["begins"] = np.append(dates, FOREVER)
        table["spare"][:-1] = supplied - np.cumsum(used)
        # To begin with, a usual use that is lacking costs as much as waiting for the next delivery.
        table["penalty"][:-2] = np.diff(dates) * waiting_cost / store.uses.quantity.mean()
        owners.append(owner)
        uses.append(use)
        periods.append(table)
        rows += len(table)
    owner = np.concatenate(owners)
    each = np.bincount(owner, minlength=len(units))
    units["end_use"] = np.cumsum(each)
    units["first_use"] = np.cumsum(each) - each
    return np.concatenate(uses)[np.argsort(owner, kind="stable")], np.concatenate(periods)
