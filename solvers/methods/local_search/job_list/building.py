"""Fills the tables of the compiled search."""

from collections.abc import Sequence

import numpy as np

from solvers.bounds.bottleneck import lateness_tails
from solvers.methods.local_search.changeover_times import changeover_times, tables_by_machine
from solvers.methods.local_search.job_list import tables
from solvers.methods.local_search.job_list.building_stock import deliveries, events_and_stocks, flows
from solvers.methods.local_search.job_list.tables import Goal, Shop, Simulation
from solvers.methods.local_search.link_rows import link_rows
from solvers.methods.priorities import Priorities
from solvers.model.data import ProblemData
from solvers.model.features import SHOP
from solvers.model.problem import Objective
from solvers.model.timing import end_of
from solvers.runtime.subproblem import Subproblem
from solvers.support.arrays import FOREVER, NONE, Flags, Ints, Spans, components, ints
from solvers.support.kernels import Table, filled, set_rows

_MOST_ROWS = 20_000


def build_simulation(free: Subproblem, keeps_lanes_apart: bool = False) -> Simulation:
    """With `keeps_lanes_apart`, a unit that waits holds up other machines only where the stock needs that."""
    data = free.data
    jobs = _jobs(free)
    machines = _machines(data)
    events, stocks, lots = events_and_stocks(free)
    is_chronological = not (keeps_lanes_apart or SHOP & free.features.keys()) or any(
        store.perishes or store.capacity is not None or (len(store.yields.job) and len(store.uses.job))
        for store in data.stores
    )
    is_lateness = data.objective == Objective.MAX_LATENESS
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
        stocks=stocks,
        lots=lots,
        machines=machines,
        state=filled(tables.STATE, next_yield=[FOREVER], value=-FOREVER if is_lateness else 0),
        runs=np.zeros(free.count.sum(), tables.RUN),
        shop=_shop(free, jobs, machines),
    )


def _jobs(free: Subproblem) -> Table:
    data = free.data
    priorities = Priorities.of(data)
    choices = data.may_run.sum(axis=1)
    needs = _needs(data) > 0
    has_crew = needs.any(axis=1)
    has_successor = np.isin(np.arange(len(choices)), data.links.predecessor)
    due = data.due * data.objective.needs_due
    jobs = filled(
        tables.JOB,
        count=free.count,
        duration=data.duration,
        release=free.release,
        due=due,
        deadline=free.deadline,
        judged=data.judged,
        weight=data.weight * data.judged,
        in_runs=_goes_in_runs(free, choices) & ~has_crew,
        is_tied=has_crew | has_successor,
        tail=lateness_tails(free, due),
        crews=np.bitwise_or.reduce(needs << np.arange(needs.shape[1]) % 63, axis=1),
        order=components(len(choices), data.links.predecessor, data.links.successor),
        shares_machines=data.may_run[:, data.may_run.sum(axis=0) > 1].any(axis=1),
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
        table=tables_by_machine(changeovers),
        is_plain=~(changeovers.has_any | data.breaks.has_any),
        yielding=NONE,
        last_run=NONE,
        last_job=NONE,
    )


def _shop(free: Subproblem, jobs: Table, machines: Table) -> Shop:
    """Also gives the jobs and the machines their rows in it."""
    data = free.data
    links = data.links
    linked, waits = link_rows(links, jobs)
    need = _needs(data)
    job, crew = np.nonzero(need)
    set_rows(jobs, "need", np.bincount(job, minlength=len(jobs)))
    breaks, machines["next_break"] = _end_to_end(data.breaks.spans)
    stops, machines["next_stop"] = _end_to_end(data.stops.spans)
    crews, rosters, spares = _crews(free)
    progress = filled(tables.PROGRESS, left=free.count, end=free.last_pinned_end)[
        : len(jobs) if len(links) else 0
    ]
    return Shop(
        links=filled(tables.LINK, job=linked, wait=waits),
        needs=filled(tables.NEED, crew=crew, number=need[job, crew]),
        breaks=breaks,
        stops=stops,
        pins=_pins(free, machines),
        rosters=rosters,
        closures=_closures(data),
        step_seconds=data.clock.step_seconds,
        changeovers=changeover_times(data.changeovers),
        progress=progress,
        crews=crews,
        spares=spares,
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
    changes = ints(map(len, rosters[1:]))
    crews["next_roster"] = np.cumsum(changes) - changes
    # The number also changes as a unit starts or ends, and as a machine's break does.
    breaks = sum(map(len, data.breaks.spans))
    rows = changes + ints(2 * (free.count[roster.need > 0].sum() + breaks + 2) for roster in data.rosters)
    crews["first_spare"] = np.cumsum(rows) - rows
    crews["end_spare"] = crews["changed_from"] = crews["first_spare"] + 1
    return crews, np.concatenate(rosters), np.zeros(rows.sum(), tables.LEVEL)


def _closures(data: ProblemData) -> Ints:
    closed = data.closed_seconds
    if closed.is_empty:
        return np.zeros((0, 2), np.int64)
    (spans,) = closed.spans
    return np.column_stack((closed.worked(0, spans[:, 0]), np.cumsum(np.diff(spans))))
