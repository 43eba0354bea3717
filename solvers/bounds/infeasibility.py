"""Reasons, short enough to tell a planner, why a problem has no schedule at all. Each is a proof."""

from collections.abc import Iterator

import numpy as np

from solvers.checker.verdict import judge
from solvers.checker.violation import Kind, Violation
from solvers.model.features import JOBS_ON_MACHINES, SHOP, STOCK, Scope
from solvers.model.stores import Store
from solvers.runtime.context import SolveContext
from solvers.runtime.subproblem import Subproblem
from solvers.support.arrays import FOREVER, Ints, sum_by
from solvers.support.wording import listed

SCOPE = Scope(handles=JOBS_ON_MACHINES | STOCK | SHOP)


def prove_infeasible(context: SolveContext) -> None:
    if cause := simple_cause(context.free):
        context.prove_infeasible(cause)


def simple_cause(free: Subproblem) -> str | None:
    SCOPE.require(free.features)
    data = free.data
    causes = [cause for store in data.stores if (cause := next(_material_causes(free, store), None))]
    causes = causes or list(_pin_causes(free)) or list(_deadlock(free))
    causes = causes or list(_missed_pins(free)) or list(_crew_causes(free))
    more = f" There are {len(causes) - 3:,} more such causes." if len(causes) > 3 else ""
    return " ".join(f"{cause}." for cause in causes[:3]) + more if causes else None


def _material_causes(free: Subproblem, store: Store) -> Iterator[str]:
    count = free.data.count
    text = store.text
    needed = int(store.uses.quantity @ count[store.uses.job])
    made = int(store.yields.quantity @ count[store.yields.job])
    available = int(store.quantity.sum()) + made
    if needed > available:
        extras = [name for name, amount in (("opening stock", store.quantity[0]), ("yields", made)) if amount]
        among = f", counting the {listed(extras)}" if extras else ""
        yield f"{store.name}: the jobs need {text(needed)}, the supplies bring {text(available)}{among}"
    if store.capacity is not None:
        yield from _too_big_for_store(free, store, store.capacity)
        if available - needed > store.capacity:
            yield (
                f"{store.name}: {text(available - needed)} is left after the last job, "
                f"but there is room for {text(store.capacity)}"
            )
    if store.perishes:
        yield from _expired_too_soon(free, store)


def _too_big_for_store(free: Subproblem, store: Store, capacity: int) -> Iterator[str]:
    clock = free.data.clock
    room = f"at once, but there is room for {store.text(capacity)}"
    for verb, flow in (("needs", store.uses), ("yields", store.yields)):
        for row in np.flatnonzero(flow.quantity > capacity):
            job = free.data.problem.jobs[flow.job[row]]
            yield f"{store.name}: {job.id} {verb} {store.text(flow.quantity[row])} {room}"
    dates, row_of_lot = np.unique(store.arrival, return_inverse=True)
    arriving = sum_by(row_of_lot, store.quantity, len(dates))
    for row in np.flatnonzero(arriving > capacity):
        yield f"{store.name}: {clock.at(dates[row])}, {store.text(arriving[row])} comes in {room}"

    waiting = store.uses.job[free.count[store.uses.job] > 0]
    first_use = np.append(free.release[waiting], free.pinned_flow(store.uses, at_end=False)[0]).min(
        initial=FOREVER
    )
    if first_use < FOREVER and (early := arriving[dates <= first_use].sum()) > capacity:
        yield (
            f"{store.name}: {store.text(early)} comes in before any job can draw on it "
            f"{clock.at(first_use)}, but there is room for {store.text(capacity)}"
        )


def _good_at(store: Store, steps: Ints, arrived_only: bool) -> Ints:
    """What the lots hold at these steps if nothing is used, with or without those still to come."""

    def total_before(moments: Ints, limit: Ints) -> Ints:
        order = np.argsort(moments)
        return np.append(0, np.cumsum(store.quantity[order]))[np.searchsorted(moments[order], limit)]

    arrived = total_before(store.arrival, steps + 1 if arrived_only else np.full_like(steps, FOREVER))
    return arrived - total_before(store.expires, steps)


def _expired_too_soon(free: Subproblem, store: Store) -> Iterator[str]:
    waiting = free.count[store.uses.job] > 0
    order = np.argsort(free.release[store.uses.job[waiting]])
    jobs = store.uses.job[waiting][order]
    use = store.uses.quantity[waiting][order]
    release = free.release[jobs]
    text = store.text
    clock = free.data.clock

    steps = np.unique(np.append(store.arrival, release))
    most_from = np.maximum.accumulate(_good_at(store, steps, arrived_only=True)[::-1])[::-1]
    most = most_from[np.searchsorted(steps, release)]
    for row in np.flatnonzero(use > most):
        yield (
            f"{store.name}: {free.data.problem.jobs[jobs[row]].id} needs {text(use[row])}, "
            f"but from {clock.start(release[row])} on at most {text(most[row])} is good at one time"
        )
    needed = np.cumsum((use * free.count[jobs])[::-1])[::-1]
    good = _good_at(store, release, arrived_only=False)
    for row in np.flatnonzero(needed > good):
        yield (
            f"{store.name}: the jobs that start from {clock.start(release[row])} on need "
            f"{text(needed[row])}, "
            f"but only {text(good[row])} has not expired by then"
        )


def _pin_causes(free: Subproblem) -> Iterator[str]:
    return (f"The pins break a rule: {violation.message}" for violation in incurable_pins(free))


def incurable_pins(free: Subproblem) -> Iterator[Violation]:
    """The pins' own violations, but for those that other jobs might cure."""
    data = free.data
    for violation in judge(data, free.pins).conflicts if free.pins else ():
        if violation.material is not None:
            store = data.stores[data.material_index[violation.material]]
            may_be_cured = free.total(store.yields if violation.kind == Kind.SHORTAGE else store.uses) > 0
        else:
            may_be_cured = violation.kind == Kind.CHANGEOVER and bool(free.count.any())  # by a detour
        if not may_be_cured:
            yield violation


def _missed_pins(free: Subproblem) -> Iterator[str]:
    data = free.data
    for job in np.flatnonzero((free.deadline < data.last_end) & (free.count > 0)).tolist():
        if (end := free.least_end(job, free.earliest[job])) > free.deadline[job]:
            yield (
                f"{data.problem.jobs[job].id} cannot end before {data.clock.end(end)}, "
                "which is too late for a pinned job that comes after it"
            )


def _crew_causes(free: Subproblem) -> Iterator[str]:
    """Jobs that need more of a crew than it has from their earliest start on."""
    for roster in free.data.rosters:
        most_from = np.maximum.accumulate(roster.size[::-1])[::-1]
        most = most_from[np.searchsorted(roster.time, free.earliest, "right") - 1]
        for job in np.flatnonzero((roster.need > most) & (free.count > 0)).tolist():
            yield (
                f"{free.data.problem.jobs[job].id} needs {roster.need[job]:,} of the {roster.name}, but from "
                f"{free.data.clock.start(free.earliest[job])} on there are at most {most[job]:,}"
            )


def _deadlock(free: Subproblem) -> Iterator[str]:
    """Jobs that wait for what only they themselves would yield."""
    data = free.data
    lacks: dict[int, set[str]] = {}
    for store in data.stores:
        for job in store.uses.job[store.uses.quantity > store.quantity.sum()].tolist():
            lacks.setdefault(job, set()).add(store.name)
    waiting_for: dict[str, list[int]] = {}
    for job, names in lacks.items():
        for name in names:
            waiting_for.setdefault(name, []).append(job)
    can_start = [job for job in range(len(data.count)) if job not in lacks]
    while can_start and lacks:
        for name in data.problem.jobs[can_start.pop()].yields:
            for job in waiting_for.pop(name, ()):
                lacks[job].remove(name)
                if not lacks[job]:
                    del lacks[job]
                    can_start.append(job)
    if lacks:
        jobs = listed([data.problem.jobs[job].id for job in sorted(lacks)])
        yield f"{jobs} can never start: no job that can start yields the {listed(list(waiting_for))} needed"
