"""Fills the search's tables from the planner's schedule."""

import math

import numpy as np

from solvers.checker.placement import Placement
from solvers.methods.local_search.few_moves.tables import Control, Home, Item, ItemRange, Score, Walk
from solvers.methods.local_search.job_list.decoding.checkpoints import checkpoint_of, live_tables
from solvers.methods.local_search.job_list.decoding.costs import Prices
from solvers.methods.local_search.job_list.decoding.idle_time import Kink
from solvers.methods.local_search.job_list.decoding.tables import BATCH, Ignores, Simulation
from solvers.methods.priorities import Priorities
from solvers.model.data import ProblemData
from solvers.model.timing import end_of
from solvers.runtime.subproblem import Subproblem
from solvers.support.arrays import FOREVER, NONE, Flags, Ints, components, expand
from solvers.support.kernels import Table, filled, row_type

_MOST_UNITS = 5000  # that get an item each; in a larger plan an item is a whole run


def build_walk(free: Subproblem, sim: Simulation, old: Placement, most_moves: int, may_advance: bool) -> Walk:
    """Every item that can be at home is there, and starts no earlier than it did."""
    homes = _homes(free.data, old, may_advance)
    size = len(homes)
    is_homeless = homes["option"] == NONE
    items = filled(
        row_type(Item),
        key=np.where(homes["is_placed"], homes["start"], old.end.max(initial=0)),
        is_away=is_homeless,
        option=NONE,
        not_before=homes["start"] * ~is_homeless,
    )
    control = filled(
        row_type(Control),
        most_moves=[most_moves],
        may_advance=may_advance,
        mean_duration=free.data.duration[homes["job"]].mean(),
    )
    return Walk(
        control=control,
        homes=homes,
        ranges=_ranges(homes, len(free.count)),
        items=items,
        score=filled(row_type(Score), cost=[math.inf]),
        trial=items.copy(),
        trial_score=np.zeros(1, row_type(Score)),
        records=np.full(most_moves + 1, math.inf),
        order=np.argsort(items["key"], kind="stable"),
        queue=np.arange(size),
        last_item=np.zeros(len(sim.machines), np.int64),
        batches=filled(BATCH, job=homes["job"], count=homes["count"]),
        prices=filled(row_type(Prices), target=[FOREVER], goal=1),
        heap=np.zeros(len(sim.runs), row_type(Kink)),
        live=live_tables(sim),
        opening=checkpoint_of(sim),
    )


def _homes(data: ProblemData, old: Placement, may_advance: bool) -> Table:
    runs, entry = _free_runs(old)
    route = components(len(data.count), data.links.predecessor, data.links.successor)
    order = np.lexsort((runs.start, runs.job, route[runs.job]))
    runs = runs.only(order)
    entry = entry[order]
    is_placed = runs.machine != NONE
    may_stay = is_placed & data.may_run[runs.job, runs.machine]
    option = np.cumsum(data.may_run).reshape(data.may_run.shape) - 1
    routes = route[runs.job]
    homes = filled(
        row_type(Home),
        job=runs.job,
        count=runs.count,
        is_placed=is_placed,
        option=np.where(may_stay, option[runs.job, runs.machine], NONE),
        start=runs.start,
        end=end_of(data, runs.job, runs.machine.clip(0), runs.start, runs.count),
        earliest=0 if may_advance else runs.start,
        latest=FOREVER,
        previous=NONE,
        fills_store=_fills_store(data)[runs.job],
        due=Priorities.of(data).due[runs.job] if data.objective.needs_due else FOREVER,
        first_of_route=np.searchsorted(routes, routes),
        end_of_route=np.searchsorted(routes, routes, "right"),
    )
    for machine in data.machine_index.values():
        items = np.flatnonzero(may_stay & (runs.machine == machine))
        _line_up(homes, items, entry[items], old, machine)
    return homes


def _free_runs(old: Placement) -> tuple[Placement, Ints]:
    """Those that are not pinned, and then the units with no place, on the machine NONE.

    It also gives the entry that each comes from, or NONE.
    """
    unplanned = np.flatnonzero(old.missing)
    entry = np.append(np.flatnonzero(old.pinned == 0), np.full_like(unplanned, NONE))
    added = np.zeros((len(old.table), len(unplanned)), np.int64)
    runs = Placement(old.data, np.hstack((old.table[:, old.pinned == 0], added)))
    new = slice(len(runs) - len(unplanned), None)
    runs.job[new] = unplanned
    runs.machine[new] = NONE
    runs.count[new] = old.missing[unplanned]
    if runs.count.sum() > _MOST_UNITS:
        return runs, entry
    run, rank = expand(runs.count)
    units = runs.only(run)
    is_placed = units.machine != NONE
    units.start[is_placed] = runs.start_of(run[is_placed], rank[is_placed])
    units.count[:] = 1
    return units, entry[run]


def _line_up(homes: Table, items: Ints, entry: Ints, old: Placement, machine: int) -> None:
    """An item that stays on this machine follows the same item, and lies between the same two pins.

    Where entries overlap, all the units of the first come before those of the second.
    """
    entries = old.on_machine(machine)
    turn_of = np.zeros(len(old), np.int64)
    turn_of[entries] = np.arange(len(entries))
    in_turn = np.argsort(turn_of[entry], kind="stable")
    items = items[in_turn]
    homes["previous"][items[1:]] = items[:-1]
    pins = old.start[entries[old.pinned[entries] == 1]]
    passed = np.cumsum(old.pinned[entries])[turn_of[entry[in_turn]]]
    homes["earliest"][items] = np.maximum(homes["earliest"][items], np.append(0, pins)[passed])
    homes["latest"][items] = np.append(pins, FOREVER)[passed]
    # Only the last item before a pin has to leave time for the changeover to it.
    is_followed = (np.diff(passed) == 0) & (homes["fills_store"][items[:-1]] == 0)
    homes["ignores"][items[:-1][is_followed]] = Ignores.ROOM


def _fills_store(data: ProblemData) -> Flags:
    fills = np.zeros(len(data.count), bool)
    for store in data.stores:
        fills[store.yields.job] |= store.capacity is not None
    return fills


def _ranges(homes: Table, jobs: int) -> Table:
    ranges = np.zeros(jobs, row_type(ItemRange))
    present, first, counts = np.unique(homes["job"], return_index=True, return_counts=True)
    ranges["first_item"][present] = first
    ranges["end_item"][present] = first + counts
    return ranges
