"""Fills the tables of the compiled search."""

from collections.abc import Sequence

import numpy as np

from solvers.methods.local_search.job_list import tables
from solvers.methods.local_search.job_list.building_stock import deliveries, events_and_stocks, flows
from solvers.methods.local_search.job_list.tables import Goal, Shop, Simulation
from solvers.methods.priorities import Priorities
from solvers.model.data import ProblemData
from solvers.model.features import SHOP
from solvers.model.timing import end_of
from solvers.runtime.subproblem import Subproblem
from solvers.support.arrays import FOREVER, NONE, Flags, Ints, Spans, ints
from solvers.support.kernels import Table, filled, set_rows

_MOST_ROWS = 20_000
_MOST_DENSE_PAIRS = 1_000_000


def build_simulation(free: Subproblem) -> Simulation:
    data = free.data
    jobs = _jobs(free)
    machines = _machines(data)
    events, stocks, lots = events_and_stocks(free)
    is_chronological = not SHOP & free.features.keys() or any(
        store.perishes or store.capacity is not None or (len(store.yields.job) and len(store.uses.job))
        for store in data.stores
    )
    job, machine = np.nonzero(data.may_run)
    blocks, machines["next_block"] = _end_to_end(free.blocked)
    machines["end_block"] = np.append(machines["next_block"][1:], len(blocks))
    return Simulation(
        goal=int(Goal[data.objective.name]),
        is_chronological=bool(is_chronological),
        jobs=jobs,
        options=filled(tables.OPTION, machine=machine, duration=data.durations[job, machine]),
        flows=flows(data, jobs),
        events=events,
        deliveries=np.zeros(0, tables.DELIVERY) if is_chronological else deliveries(free, stocks),
        blocks=blocks,
        opening_stocks=stocks,
        opening_machines=machines,
        stocks=stocks.copy(),
        lots=lots,
        machines=machines.copy(),
        state=np.zeros(1, tables.STATE),
        runs=np.zeros(free.count.sum(), tables.RUN),
        shop=_shop(free, jobs, machines),
    )


def _jobs(free: Subproblem) -> Table:
    data = free.data
    priorities = Priorities.of(data)
    choices = data.may_run.sum(axis=1)
    has_crew = _needs(data).any(axis=1)
    jobs = filled(
        tables.JOB,
        duration=data.duration,
        release=free.release,
        due=data.due,
        deadline=free.deadline,
        judged=data.judged,
        weight=data.weight * data.judged,
        in_runs=_goes_in_runs(free, choices) & ~has_crew,
        is_tied=has_crew | np.isin(np.arange(len(choices)), data.links.predecessor),
        family=data.changeovers.family,
        order_due=priorities.due if data.objective.needs_due else -priorities.tail,
        order_weight=priorities.weight,
    )
    set_rows(jobs, "option", choices)
    return jobs


def _needs(data: ProblemData) -> Ints:
    """By job and crew."""
    return (
        np.array([roster.need for roster in data.rosters], np.int64)
        .reshape(len(data.rosters), len(data.count))
        .T
    )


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


def _machines(data: ProblemData) -> Table:
    changeovers = data.changeovers
    return filled(
        tables.MACHINE,
        family=changeovers.first_family,
        table=np.where(changeovers.has_any, changeovers.table, NONE),
        is_plain=~(changeovers.has_any | data.breaks.has_any),
        yielding=NONE,
        last_run=NONE,
        last_job=NONE,
    )


def _shop(free: Subproblem, jobs: Table, machines: Table) -> Shop:
    """Also gives the jobs and the machines their rows in it."""
    data = free.data
    links = data.links
    set_rows(jobs, "link", np.bincount(links.successor, minlength=len(jobs)))
    need = _needs(data)
    job, crew = np.nonzero(need)
    set_rows(jobs, "need", np.bincount(job, minlength=len(jobs)))
    breaks, machines["next_break"] = _end_to_end(data.breaks.spans)
    stops, machines["next_stop"] = _end_to_end(data.stops.spans)
    crews, rosters, loads = _crews(free)
    keys, times = _changeovers(data)
    progress = filled(tables.PROGRESS, left=free.count, end=free.last_pinned_end)[
        : len(jobs) if len(links) else 0
    ]
    return Shop(
        links=filled(tables.LINK, predecessor=links.predecessor, wait=links.wait),
        needs=filled(tables.NEED, crew=crew, number=need[job, crew]),
        breaks=breaks,
        stops=stops,
        pins=_pins(free, machines),
        rosters=rosters,
        closures=_closures(data),
        step_seconds=data.clock.step_seconds,
        families=len(data.changeovers.names),
        default_changeovers=data.changeovers.default,
        changeover_keys=keys,
        changeover_times=times,
        opening_progress=progress,
        progress=progress.copy(),
        crews=crews,
        loads=loads,
    )


def _end_to_end(by_machine: Sequence[Spans]) -> tuple[Spans, Ints]:
    """All the spans, and where each machine's begin."""
    parts = [np.vstack((spans, [FOREVER, FOREVER])) for spans in by_machine]
    return np.concatenate(parts), np.cumsum([0, *map(len, parts[:-1])])


def _pins(free: Subproblem, machines: Table) -> Table:
    """Only where there are changeovers does it matter whose the pinned work is."""
    data = free.data
    rows = [(machine, FOREVER, FOREVER, NONE) for machine in range(len(machines))]
    for pin in free.pins:
        if data.changeovers.has_any[machine := data.machine_index[pin.machine]]:
            job = data.job_index[pin.job]
            rows.append((machine, pin.start, end_of(data, job, machine, pin.start, pin.count), job))
    lane, start, end, jobs = np.array(sorted(rows), np.int64).T
    machines["next_pin"] = np.searchsorted(lane, np.arange(len(machines)))
    return filled(tables.PIN, job=jobs, start=start, end=end)


def _crews(free: Subproblem) -> tuple[Table, Table, Table]:
    data = free.data
    crews = np.zeros(len(data.rosters), tables.CREW)
    rosters = [np.zeros(0, tables.LEVEL)]
    for crew in range(len(crews)):
        time, spare = free.spare_crew(crew)
        rosters.append(filled(tables.LEVEL, time=np.append(time, FOREVER), number=np.append(spare, 0)))
    set_rows(crews, "roster", ints(map(len, rosters[1:])))
    # The load changes as a unit starts or ends, and as a machine's break does.
    breaks = sum(map(len, data.breaks.spans))
    set_rows(
        crews, "load", ints(2 * (free.count[roster.need > 0].sum() + breaks + 2) for roster in data.rosters)
    )
    return crews, np.concatenate(rosters), np.zeros(crews["end_load"].max(initial=0), tables.LEVEL)


def _changeovers(data: ProblemData) -> tuple[Ints, Ints]:
    changeovers = data.changeovers
    families = len(changeovers.names)
    if (len(changeovers.default) - 1) * families**2 > _MOST_DENSE_PAIRS:
        return changeovers.keys, changeovers.times
    if len(changeovers.default) == 1:
        return ints([]), ints([])
    times = (changeovers.default[:-1, None, None] * (1 - np.eye(families, dtype=np.int64))).ravel()
    times[changeovers.keys[:-1]] = changeovers.times[:-1]
    return ints([]), times


def _closures(data: ProblemData) -> Ints:
    closed = data.closed_seconds
    if closed.is_empty:
        return np.zeros((0, 2), np.int64)
    (spans,) = closed.spans
    return np.column_stack((closed.worked(0, spans[:, 0]), np.cumsum(np.diff(spans))))
