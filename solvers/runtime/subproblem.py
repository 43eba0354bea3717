"""What is left to decide once the pinned entries are in place."""

import heapq
from collections.abc import Iterable
from functools import cached_property

import numpy as np

from solvers.checker.placement import Placement
from solvers.checker.value import whole_value
from solvers.model import horizon
from solvers.model.data import ProblemData
from solvers.model.features import Features, features_of_pins
from solvers.model.limits import MAX_STEP
from solvers.model.links import without_held_entries, without_held_jobs
from solvers.model.problem import Objective, Problem
from solvers.model.schedule import Entry, Schedule, pins_of
from solvers.model.stores import Flow, Store
from solvers.model.time_off import TimeOff
from solvers.model.timing import after_wait, before_wait
from solvers.runtime.units import Units
from solvers.support.arrays import (
    FOREVER,
    NONE,
    Ints,
    Spans,
    ints,
    joined,
    least_from,
    ranges,
    running_total,
    sum_by,
    union,
)


class Subproblem:
    def __init__(self, data: ProblemData, pins: Schedule, last_date: int = 0) -> None:
        """`last_date` is a step that matters for some other reason than the problem's own dates."""
        self._last_date = last_date
        self.data = data
        self.pins = pins
        self.pinned = Units.of(data, pins)
        self.pinned_end = self.pinned.end(data)
        self.count = data.count - np.bincount(self.pinned.job, minlength=len(data.count))
        self.release = np.maximum(data.release, data.problem.frozen_until)

    @classmethod
    def of(cls, problem: Problem, schedule: Schedule = ()) -> "Subproblem":
        """For a valid problem. Its held jobs are left out."""
        pins = without_held_entries(problem, pins_of(schedule))
        return cls(ProblemData(without_held_jobs(problem)), pins)

    @cached_property
    def features(self) -> Features:
        return {**self.data.features, **features_of_pins(self.pins)}

    @cached_property
    def blocked(self) -> list[Spans]:
        """For each machine, its downtime and its pinned work."""
        blocked = []
        for machine, stops in enumerate(self.data.downtime):
            here = self.pinned.machine == machine
            starts = np.append(stops[:, 0], self.pinned.start[here])
            blocked.append(union(starts, np.append(stops[:, 1], self.pinned_end[here])))
        return blocked

    @cached_property
    def time_off(self) -> TimeOff:
        """For each machine, all the steps in which no free unit can work."""
        return TimeOff(list(map(joined, self.blocked, self.data.breaks.spans)))

    @cached_property
    def machines_are_alike(self) -> bool:
        data = self.data
        return (
            bool(data.may_run[self.count > 0].all())
            and not any(map(len, self.blocked))
            and not data.has_speeds
            and data.breaks.is_empty
            and not data.changeovers.has_any.any()
        )

    @cached_property
    def earliest(self) -> Ints:
        """For each job, a step before which no free unit can start, even with all the stock to itself."""
        data = self.data
        earliest = self.release.copy()
        for store in data.stores:
            if len(store.uses.job) and not len(store.yields.job):
                dates, supplied = supplied_by(store)
                enough = np.searchsorted(supplied, store.uses.quantity).clip(max=len(dates) - 1)
                earliest[store.uses.job] = np.maximum(earliest[store.uses.job], dates[enough])
        for predecessor, successor, wait in data.links.in_order:
            ready = after_wait(data, self.least_end(predecessor, earliest[predecessor]), wait)
            earliest[successor] = max(earliest[successor], ready)
        return earliest

    def least_end(self, job: int, earliest: int) -> int:
        """Of its last unit, pinned or free."""
        work = self._least_span[job]
        return int(max(self.last_pinned_end[job], earliest + work if work else 0))

    @cached_property
    def last_pinned_end(self) -> Ints:
        """By job, or NONE."""
        ends = np.full_like(self.count, NONE)
        np.maximum.at(ends, self.pinned.job, self.pinned_end)
        return ends

    @cached_property
    def deadline(self) -> Ints:
        """For each job, the step by which it must end for its pinned successors and for the calendar."""
        links = self.data.links
        first_pin = np.full_like(self.count, FOREVER)
        np.minimum.at(first_pin, self.pinned.job, self.pinned.start)
        rows = np.flatnonzero(first_pin[links.successor] < FOREVER)
        deadline = np.full_like(self.count, self.data.last_end)
        latest = before_wait(self.data, first_pin[links.successor[rows]], links.wait[rows])
        np.minimum.at(deadline, links.predecessor[rows], latest)
        return deadline

    def latest_end(self, value: int) -> Ints:
        """For each job, a step by which its free units end in every schedule that has at most this value."""
        data = self.data
        due = data.due * data.objective.needs_due
        latest = np.full_like(self.count, FOREVER)
        if not data.objective.is_weighted_sum:
            latest[data.judged] = due[data.judged] + value
        elif data.objective != Objective.TARDY_JOBS:
            jobs = data.judged & (data.weight > 0)
            latest[jobs] = due[jobs] + np.minimum(FOREVER, min(value, 2**62) // data.weight[jobs])
        for predecessor, successor, _ in reversed(data.links.in_order):
            latest[predecessor] = min(latest[predecessor], latest[successor] - data.duration[successor])
        return latest

    @cached_property
    def pinned_value(self) -> int:
        return whole_value(Placement.of(self.data, self.pins))

    @cached_property
    def last_start(self) -> int:
        """Some best schedule starts no unit later."""
        horizon.SCOPE.require(self.features)
        pins_end = int(self.pinned_end.max(initial=self._last_date))
        return min(MAX_STEP, horizon.horizon(self.data.problem, pins_end, self.count.tolist()))

    @cached_property
    def latest_start(self) -> Ints:
        """By job, likewise."""
        data = self.data
        latest = np.full_like(self.count, self.last_start)
        if self.machines_are_alike and horizon.BUSY_SCOPE.covers(self.features):
            work = int(data.duration @ self.count)
            last_date = max(self._last_date, horizon.last_date_of(data.problem))
            latest = np.minimum(latest, last_date + (work - data.duration) // len(data.machine_index))
        return latest

    def any_machines(self, jobs: Ints, starts: Ints) -> Ints:
        """Machines for units of which no more run at once than there are machines, where those are alike."""
        machines = np.zeros_like(jobs)
        free_from = [(0, machine) for machine in self.data.machine_index.values()]
        for unit in np.argsort(starts, kind="stable"):
            machines[unit] = machine = free_from[0][1]
            heapq.heapreplace(free_from, (starts[unit] + self.data.duration[jobs[unit]], machine))
        return machines

    def total(self, flow: Flow) -> int:
        """What the free units use or yield in all."""
        return int(flow.quantity @ self.count[flow.job])

    def pinned_flow(self, flow: Flow, at_end: bool) -> tuple[Ints, Ints]:
        """When the pinned units use or yield a material, and how much."""
        if not self.pins or not len(flow.job):
            return ints([]), ints([])
        order, jobs = self._pinned_by_job
        row, place = ranges(np.searchsorted(jobs, flow.job), np.searchsorted(jobs, flow.job, "right"))
        times = self.pinned_end if at_end else self.pinned.start
        return times[order[place]], flow.quantity[row]

    def spare_stock(self, store: Store) -> tuple[Ints, Ints]:
        """Some dates, and how much the free units may have used from each on, if nothing is yielded.

        What the pins will need is set aside.
        """
        pinned_time, pinned_use = self.pinned_flow(store.uses, at_end=False)
        dates, level = running_total(
            np.append(store.arrival, pinned_time), np.append(store.quantity, -pinned_use)
        )
        return dates, least_from(level)

    def spare_crew(self, crew: int) -> tuple[Ints, Ints]:
        """The steps from which the pinned units leave another number of this crew, and those numbers."""
        roster = self.data.rosters[crew]
        unit, start, end = self.data.breaks.stretches(self.pinned.machine, self.pinned.start, self.pinned_end)
        need = roster.need[self.pinned.job[unit]]
        time, row = np.unique(np.concatenate((start, end, roster.time)), return_inverse=True)
        spare = roster.size_at(time) - np.cumsum(
            sum_by(row[: 2 * len(unit)], np.append(need, -need), len(time))
        )
        is_new = np.append(True, np.diff(spare) != 0)
        return time[is_new], spare[is_new]

    def units_of(self, schedule: Schedule) -> Units:
        return Units.of(self.data, [entry for entry in schedule if not entry.pinned])

    def schedule(self, units: Units) -> list[Entry]:
        """The free units together with the pins, in order of time."""
        return self.with_pins(units.as_entries(self.data))

    def with_pins(self, entries: Iterable[Entry]) -> list[Entry]:
        return sorted([*self.pins, *entries], key=lambda entry: entry.start)

    @cached_property
    def _least_span(self) -> Ints:
        """For each job, the steps that its free units take if they have all its machines."""
        rounds = -(-self.count // self.data.may_run.sum(axis=1))
        span: Ints = rounds * self.data.duration
        return span

    @cached_property
    def _pinned_by_job(self) -> tuple[Ints, Ints]:
        order = np.argsort(self.pinned.job)
        return order, self.pinned.job[order]


def supplied_by(store: Store) -> tuple[Ints, Ints]:
    """The dates on which lots arrive, and the total that has come by each."""
    return running_total(store.arrival, store.quantity)
