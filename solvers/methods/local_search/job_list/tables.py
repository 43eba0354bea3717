"""The tables that the compiled search works on."""

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from solvers.model.data import Store
from solvers.runtime.subproblem import Subproblem
from solvers.support.arrays import FOREVER, Flags, Ints, ints
from solvers.support.kernels import Table, record

NONE = -1
NO_CAPACITY = 2**63 - 1

_MOST_ROWS = 20_000


class Goal(IntEnum):
    """The objectives as numbers, which is what a kernel can compare."""

    MAKESPAN = 0
    MAX_LATENESS = 1
    TOTAL_COMPLETION = 2
    TOTAL_TARDINESS = 3
    TARDY_JOBS = 4
    EARLINESS_TARDINESS = 5


class Happening(IntEnum):
    """In the order that they take within one step."""

    EXPIRY = 0
    INFLOW = 1
    OUTFLOW = 2


# A job's rows in `flows` are its uses, from `first_use`, and then its yields, up to `end_flow`.
# Where `in_runs` is set, a batch goes to one machine in one piece, as far as the stock in hand lasts.
JOB = record(
    "duration release due judged in_runs first_use first_yield end_flow first_lane end_lane", "weight"
)
# `net` is what a yield adds once the same job's use is taken off.
FLOW = record("material quantity net")
# What happens whatever the schedule: supplies, expiries and the flows of pinned units.
EVENT = record("time what material quantity lot rise fall")
# `rise` and `fall` are the most that the events still to come move the level up, and down.
# `coming` is what running units will yield. `portion` is the size of a usual use or yield.
STOCK = record("level coming rise fall capacity is_made is_used first_lot end_lot", "portion")
LOT = record("expires left")
BLOCK = record("start end")
MACHINE = record("free yielding next_block last_piece")
# `breach` adds up how badly the rules have been broken so far.
CLOCK = record("now next_event next_yield pieces", "breach")
# Units of one job. None starts before `hold`, and all go to `machine`, unless these are NONE.
BATCH = record("job count left hold machine")
# One or more units, placed back to back. It may be delayed up to `latest` with no harm to the stock.
PIECE = record("job count machine start length latest previous next")


class Shop(NamedTuple):
    goal: int
    jobs: Table
    flows: Table
    lanes: Ints  # the machines that each job may use
    events: Table
    blocks: Table
    opening_stocks: Table
    opening_machines: Table
    # The state of a simulation:
    stocks: Table
    lots: Table
    machines: Table
    clock: Table
    pieces: Table


def build_shop(free: Subproblem) -> Shop:
    data = free.data
    jobs, flows, lanes = _jobs(free)
    stocks = np.zeros(len(data.stores), STOCK)
    events: list[Table] = []
    lots: list[int] = []
    for material, store in enumerate(data.stores):
        stock = stocks[material]
        stock["capacity"] = NO_CAPACITY if store.capacity is None else store.capacity
        stock["is_made"], stock["is_used"] = free.total(store.yields) > 0, len(store.uses.job) > 0
        portions = np.append(store.uses.quantity, store.yields.quantity)
        stock["portion"] = portions.mean() if len(portions) else 1
        stock["first_lot"] = len(lots)
        if len(portions) or store.capacity is not None:
            events.append(_events(free, store, material, stock))
            lots += np.sort(store.expires[store.is_perishing]).tolist()
        stock["end_lot"] = len(lots)

    end_of_time = np.array([(FOREVER, 0, 0, 0, 0, 0, 0)], EVENT)
    timeline = np.concatenate([*events, end_of_time])
    blocks = [[*map(tuple, spans.tolist()), (FOREVER, FOREVER)] for spans in free.blocked]
    first_blocks = np.cumsum([0, *map(len, blocks[:-1])])
    machines = np.array([(0, NONE, first, NONE) for first in first_blocks], MACHINE)
    return Shop(
        goal=int(Goal[data.objective.name]),
        jobs=jobs,
        flows=flows,
        lanes=lanes,
        events=timeline[np.lexsort((timeline["what"], timeline["time"]))],
        blocks=np.array([block for machine in blocks for block in machine], BLOCK),
        opening_stocks=stocks,
        opening_machines=machines,
        stocks=stocks.copy(),
        lots=np.array([(expires, 0) for expires in lots], LOT),
        machines=machines.copy(),
        clock=np.zeros(1, CLOCK),
        pieces=np.zeros(free.count.sum(), PIECE),
    )


def _jobs(free: Subproblem) -> tuple[Table, Table, Ints]:
    data = free.data
    jobs = np.zeros(len(data.count), JOB)
    jobs["duration"], jobs["release"], jobs["due"] = data.duration, free.release, data.due
    jobs["judged"], jobs["weight"] = data.judged, data.weight * data.judged

    uses: list[dict[int, int]] = [{} for _ in jobs]
    yields: list[dict[int, int]] = [{} for _ in jobs]
    for material, store in enumerate(data.stores):
        for amounts, flow in ((uses, store.uses), (yields, store.yields)):
            for job, quantity in zip(flow.job.tolist(), flow.quantity.tolist(), strict=True):
                amounts[job][material] = quantity
    flows = []
    for used, made in zip(uses, yields, strict=True):
        flows += [(material, quantity, 0) for material, quantity in used.items()]
        flows += [(material, gain, gain - used.get(material, 0)) for material, gain in made.items()]
    jobs["end_flow"] = np.cumsum(ints(map(len, uses)) + ints(map(len, yields)))
    jobs["first_yield"] = jobs["end_flow"] - ints(map(len, yields))
    jobs["first_use"] = jobs["first_yield"] - ints(map(len, uses))

    choices = data.may_run.sum(axis=1)
    jobs["in_runs"] = _goes_in_runs(free, choices)
    jobs["end_lane"] = np.cumsum(choices)
    jobs["first_lane"] = jobs["end_lane"] - choices
    return jobs, np.array(flows, FLOW), np.ascontiguousarray(np.nonzero(data.may_run)[1], np.int64)


def _goes_in_runs(free: Subproblem, choices: Ints) -> Flags:
    """Spreading a job's units over its machines finishes it sooner, but takes a row on each of them.

    A run is booked as if it took all its uses at its start and gave all its yields at its end. That errs
    on the safe side, except for a material that can overflow or expire.
    """
    in_runs: Flags = (choices == 1) | (np.minimum(free.count, choices).sum() > _MOST_ROWS)
    for store in free.data.stores:
        if store.capacity is not None or store.perishes:
            in_runs[store.uses.job] = in_runs[store.yields.job] = False
    return in_runs


def _events(free: Subproblem, store: Store, material: int, stock: np.void) -> Table:
    """One material's events in order. Also sets the opening `rise` and `fall` of its `stock`."""
    by_expiry = np.argsort(store.expires, kind="stable")
    perishing = int((store.is_perishing).sum())
    lot = np.full(len(by_expiry), NONE)
    lot[by_expiry[:perishing]] = stock["first_lot"] + np.arange(perishing)

    def rows(what: Happening, time: Ints, quantity: Ints | int, lots: Ints | int = NONE) -> Table:
        table = np.zeros(len(time), EVENT)
        table["what"], table["time"], table["quantity"], table["lot"] = what, time, quantity, lots
        return table

    parts = [rows(Happening.INFLOW, store.arrival, store.quantity, lot)]
    if perishing:
        parts.append(rows(Happening.EXPIRY, store.expires[lot != NONE] + 1, 0, lot[lot != NONE]))
    if free.pins:
        parts.append(rows(Happening.INFLOW, *free.pinned_flow(store.yields, at_end=True)))
        parts.append(rows(Happening.OUTFLOW, *free.pinned_flow(store.uses, at_end=False)))
    events = np.concatenate(parts)
    events = events[np.lexsort((events["what"], events["time"]))]
    events["material"] = material
    level = np.append(0, np.cumsum(np.where(events["what"] == Happening.OUTFLOW, -1, 1) * events["quantity"]))
    rise = np.maximum.accumulate(level[::-1])[::-1] - level
    fall = level - np.minimum.accumulate(level[::-1])[::-1]
    stock["rise"], stock["fall"], events["rise"], events["fall"] = rise[0], fall[0], rise[1:], fall[1:]
    return events
