"""Fills the decoder's tables."""

from collections.abc import Sequence

import numpy as np

from solvers.bounds.bottleneck import lateness_tails
from solvers.checker.placement import Placement
from solvers.methods.local_search.changeover_times import changeover_times, tables_by_machine
from solvers.methods.local_search.job_list.decoding import tables
from solvers.methods.local_search.job_list.decoding.building_stock import Materials
from solvers.methods.local_search.job_list.decoding.tables import Goal, Simulation
from solvers.methods.local_search.link_rows import link_rows
from solvers.model.data import ProblemData
from solvers.model.problem import Objective
from solvers.model.timing import after_changeover
from solvers.runtime.subproblem import Subproblem
from solvers.support.arrays import FOREVER, NONE, Flags, Ints, Spans, ints
from solvers.support.kernels import Table, filled, row_type, set_rows

_MOST_ROWS = 20_000


def build_simulation(free: Subproblem) -> Simulation:
    """With nothing placed but the pins. It fills no gaps until it is given a `look_back`."""
    data = free.data
    materials = Materials(free)
    needs = _needs(data)
    jobs = _jobs(free, needs)
    flows = materials.flows(jobs)
    jobs["is_plain"] = ~needs.any(axis=1) & (jobs["first_perishable"] == jobs["end_flow"])
    linked, waits = link_rows(data.links, jobs)
    job, machine = np.nonzero(data.may_run)
    needing, crew = np.nonzero(needs)
    machines = filled(
        row_type(tables.Machine),
        table=tables_by_machine(data.changeovers),
        has_time_off=data.stops.has_any,
    )
    breaks, machines["near_break"] = _end_to_end(data.breaks.spans)
    downtime, machines["near_downtime"] = _end_to_end(data.downtime)
    stops, machines["near_stop"] = _end_to_end(data.stops.spans)
    pinned = _pinned_runs(free, machines)
    profiles, levels, changes = _profiles(free, materials)
    totals, deliveries = materials.totals_and_deliveries()
    shelves, lots, reservations = materials.shelves_lots_and_reservations()
    return Simulation(
        settings=filled(
            row_type(tables.Settings), goal=[Goal[data.objective.name]], step_seconds=data.clock.step_seconds
        ),
        jobs=jobs,
        options=filled(row_type(tables.Option), machine=machine, duration=data.durations[job, machine]),
        links=filled(row_type(tables.Link), job=linked, wait=waits),
        needs=filled(row_type(tables.Need), crew=len(materials.stored) + crew, number=needs[needing, crew]),
        flows=flows,
        breaks=breaks,
        downtime=downtime,
        stops=stops,
        closures=_closures(data),
        changeovers=changeover_times(data.changeovers),
        changes=changes,
        deliveries=deliveries,
        reservations=reservations,
        runs=np.concatenate((pinned, np.zeros(free.count.sum(), pinned.dtype))),
        state=filled(
            row_type(tables.State),
            first_run=[len(pinned)],
            end_run=len(pinned),
            value=-FOREVER if data.objective == Objective.MAX_LATENESS else 0,
            infeasibility=materials.breaches + _hindered_pins(data, pinned),
        ),
        machines=machines,
        progress=filled(row_type(tables.Progress), left=free.count, end=free.last_pinned_end),
        profiles=profiles,
        levels=levels,
        totals=totals,
        shelves=shelves,
        lots=lots,
    )


def _jobs(free: Subproblem, needs: Ints) -> Table:
    data = free.data
    choices = data.may_run.sum(axis=1)
    due = data.due * data.objective.needs_due
    jobs = filled(
        row_type(tables.Job),
        count=free.count,
        duration=data.duration,
        release=free.release,
        due=due,
        deadline=free.deadline,
        is_judged=data.judged,
        weight=data.weight * data.judged,
        tail=lateness_tails(free, due),
        family=data.changeovers.family,
        goes_in_runs=_goes_in_runs(free, choices) & ~needs.any(axis=1),
        is_tied=_holds_others_up(data) | needs.any(axis=1),
    )
    set_rows(jobs, "option", choices)
    set_rows(jobs, "need", np.count_nonzero(needs, axis=1))
    return jobs


def _needs(data: ProblemData) -> Ints:
    """By job and crew."""
    by_crew = np.array([roster.need for roster in data.rosters], np.int64)
    return by_crew.reshape(len(data.rosters), len(data.count)).T


def _holds_others_up(data: ProblemData) -> Flags:
    """It has a successor, yields what others use, or makes room in a store."""
    is_awaited = np.zeros(len(data.count), bool)
    is_awaited[data.links.predecessor] = True
    for store in data.stores:
        is_awaited[store.yields.job] |= len(store.uses.job) > 0
        is_awaited[store.uses.job] |= store.capacity is not None
    return is_awaited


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


def _end_to_end(by_machine: Sequence[Spans]) -> tuple[Table, Ints]:
    """All the spans, and the row of each machine's first."""
    parts = [np.vstack(([-1, -1], spans, [FOREVER, FOREVER])) for spans in by_machine]
    start, end = np.concatenate(parts).T
    return filled(row_type(tables.Span), start=start, end=end), np.cumsum([1, *map(len, parts[:-1])])


def _pinned_runs(free: Subproblem, machines: Table) -> Table:
    """Linked, with a run at each end of each machine's. Also gives the machines their `last_run`."""
    data = free.data
    kind = row_type(tables.Run)
    lanes = np.arange(len(machines))
    pins = Placement.of(data, free.pins)
    family = data.changeovers.family[pins.job]
    runs = np.concatenate(
        (
            filled(kind, machine=lanes, job=NONE, family=data.changeovers.first_family, start=-1),
            filled(kind, machine=pins.machine, job=pins.job, family=family, start=pins.start, end=pins.end),
            filled(kind, machine=lanes, job=NONE, start=FOREVER, end=FOREVER),
        )
    )
    runs = runs[np.lexsort((runs["start"], runs["machine"]))]
    runs["latest"] = runs["delayed"] = runs["start"]
    runs["previous"] = np.arange(len(runs)) - 1
    runs["next"] = np.arange(len(runs)) + 1
    past = np.flatnonzero(runs["start"] < data.problem.frozen_until)
    np.maximum.at(machines["last_run"], runs["machine"][past], past)
    return runs


def _hindered_pins(data: ProblemData, runs: Table) -> int:
    """Those with too little time to change over, unless a free unit comes between."""
    pins = runs[runs["job"] != NONE]
    before = runs[pins["previous"]]
    steps = data.changeovers.between(pins["machine"], before["job"], pins["job"])
    ready = after_changeover(data, pins["machine"], before["end"], steps)
    return int(np.count_nonzero((ready > pins["start"]) & data.changeovers.has_any[pins["machine"]]))


def _profiles(free: Subproblem, materials: Materials) -> tuple[Table, Table, Table]:
    """The profiles, their levels and their fixed changes. Each has taken in its first change."""
    data = free.data
    stores, changes, events = materials.stores_changes_and_events()
    breaks = sum(map(len, data.breaks.spans))
    for crew, roster in enumerate(data.rosters):
        time, spare = free.spare_crew(crew)
        changes.append(
            filled(row_type(tables.Change), time=np.append(time, FOREVER), level=np.append(spare, 0))
        )
        # The number changes as a unit starts or ends, and as a machine's break does.
        events.append(2 * (int(free.count[roster.need > 0].sum()) + breaks + 1))
    profiles = np.concatenate((stores, np.zeros(len(data.rosters), stores.dtype)))
    sizes = ints(map(len, changes))
    room = sizes + ints(events)
    first_change = np.cumsum(sizes) - sizes
    first_level = np.cumsum(room) - room
    profiles["next_change"] = first_change + 1
    profiles["first_level"] = first_level
    profiles["end_level"] = profiles["changed_from"] = first_level + 2
    all_changes = np.concatenate((np.zeros(0, row_type(tables.Change)), *changes))
    levels = np.zeros(room.sum(), row_type(tables.Level))
    levels["level"][first_level] = all_changes["level"][first_change]
    levels["time"][first_level + 1] = all_changes["time"][first_change + 1]
    return profiles, levels, all_changes


def _closures(data: ProblemData) -> Table:
    closed = data.closed_seconds
    if closed.is_empty:
        return np.zeros(0, row_type(tables.Closure))
    start, end = closed.spans[0].T
    return filled(row_type(tables.Closure), worked=closed.worked(0, start), length=end - start)
