"""Changing the calendar, and rolling the plan forward in time."""

from collections import Counter
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from nrgui.core.clock.clock import Clock
from nrgui.core.clock.given import as_given, changed, reclocked
from nrgui.core.clock.moments import seconds
from nrgui.core.clock.notices import calendar_notices, moved_notice
from nrgui.core.document.plan import Plan, Scenario
from nrgui.core.document.problem_edits import Names, fitted
from nrgui.core.document.schedule_edits import rest_of, units_before
from solvers import Downtime, Entry, InvalidPlan, Job, Material, Supply, check
from solvers.checker.verdict import Verdict
from solvers.model.decimals import rounded
from solvers.support.wording import counted, listed


class Told(NamedTuple):
    plan: Plan
    notices: list[str]


def set_clock(plan: Plan, clock: Clock | None) -> Told:
    """No delivery or due date moves. A job whose start is no longer a working step goes to the next."""
    old, problem = plan.clock, reclocked(plan.problem, clock)
    if old is None or clock is None:
        return Told(replace(plan, problem=problem), [])

    def again(entry: Entry) -> Entry:
        return replace(entry, start=clock.step_from(old.start_moment(entry.start)))

    new = replace(plan, problem=problem).with_schedules(lambda entries: map(again, entries))
    pairs = zip(plan.schedule, new.schedule, strict=True)
    moved = [
        after for before, after in pairs if not clock.is_start_of(after.start, old.start_moment(before.start))
    ]
    return Told(
        new,
        [*moved_notice(clock, moved), *calendar_notices(problem)],
    )


def with_days_kept(plan: Plan, clock: Clock) -> Plan:
    """Before a change to `clock`, for a plan in days: two days' work is two of the new working days."""
    old = plan.clock
    if old is None or old.day_minutes == clock.day_minutes:
        return plan
    lengths = (
        Decimal(as_given(old, job)["duration"]) * clock.day_minutes / old.day_minutes
        for job in plan.problem.jobs
    )
    jobs = (
        changed(old, job, duration=rounded(minutes))
        for job, minutes in zip(plan.problem.jobs, lengths, strict=True)
    )
    return plan.with_problem(jobs=tuple(jobs))


def roll_forward(plan: Plan, now: int) -> Told:
    """Step `now` becomes step 0, as if all before it had gone to plan."""
    return _Roll(plan, now).result()


class _Roll:
    def __init__(self, plan: Plan, now: int) -> None:
        if now <= 0:
            raise InvalidPlan([f"the plan begins {plan.problem.clock.at(0)}; choose a later moment"])
        self.plan, self.now, self.clock = plan, now, plan.clock
        self.jobs = {job.id: job for job in plan.problem.jobs}
        self.begun = [replace(e, count=units) for e in plan.schedule if (units := self._units_begun(e))]

    def result(self) -> Told:
        problem, now = self.plan.problem, self.now
        jobs, schedule, running = self._work_left()
        past = self._past()
        rolled = replace(
            self.plan.with_problem(
                jobs=tuple(jobs),
                materials=tuple(self._material(row, at, past) for at, row in enumerate(problem.materials)),
                downtime=tuple(stop for stop in problem.downtime if self._is_still_down(stop)),
            ),
            schedule=tuple(schedule),
            running=frozenset(running),
            scenarios=tuple(
                self._from_now(each, jobs, [e for e in schedule if e.job in running and e.start == now])
                for each in self.plan.scenarios
            ),
        )
        if problem.frozen_until <= now:
            rolled = replace(rolled, problem=changed(self.clock, rolled.problem, frozen_until=None))
        finished = self.jobs.keys() - {job.id for job in jobs}
        supplies = sum(
            self._has_come(supply) for material in problem.materials for supply in material.supplies
        )
        notice = (
            f"The plan begins {self.clock.at(now) if self.clock else f'at what was step {now}'}. "
            f"{counted(len(finished), 'finished job')} and "
            f"{counted(supplies, 'past delivery', 'past deliveries')} are gone."
        )
        still = [f"Still running, and pinned: {listed(sorted(running))}."] * bool(running)
        return Told(self._from_zero(rolled), [notice, *still])

    def _has_come(self, supply: Supply) -> bool:
        """One that is due this very step, or some time today, is still to be waited for."""
        if self.clock is None or supply.time != self.now:
            return supply.time < self.now
        time = as_given(self.clock, supply)["time"]
        return seconds(time, through_the_day=True) < seconds(self.clock.begins(self.now)) + (
            type(time) is date
        )

    def _units_begun(self, entry: Entry) -> int:
        return units_before(entry, self.jobs[entry.job].duration, self.now)

    def _work_left(self) -> tuple[list[Job], list[Entry], set[str]]:
        """A running unit becomes a job of its own, unless it is all that is left of its job."""
        begun, names = Counter[str](), Names(self.jobs)
        for entry in self.begun:
            begun[entry.job] += entry.count
        left = {name: job.count - begun[name] for name, job in self.jobs.items()}
        rests: dict[str, list[Job]] = {}
        schedule, running = [], {name for name in self.plan.running if left[name]}
        for entry in self.plan.schedule:
            job, units = self.jobs[entry.job], self._units_begun(entry)
            free_from = entry.start + units * job.duration
            if units and free_from > self.now:
                name = names.like(f"{job.id} (running)") if left[job.id] or job.id in rests else job.id
                rests.setdefault(job.id, []).append(self._remainder(job, name, free_from - self.now))
                schedule.append(Entry(name, entry.machine, self.now, pinned=True))
                running.add(name)
            if units < entry.count:
                schedule.append(rest_of(entry, job.duration, units))
        jobs = []
        for name, job in self.jobs.items():
            jobs += [replace(job, count=left[name])] * bool(left[name]) + rests.get(name, [])
        return jobs, schedule, running

    def _from_now(self, scenario: Scenario, jobs: list[Job], running: list[Entry]) -> Scenario:
        """What has happened is the plan's own past. A scenario keeps only the units that it has yet to
        begin."""
        under_way = {entry.job for entry in running}
        waiting, entries = {job.id: job for job in jobs if job.id not in under_way}, []
        for entry in (each for each in scenario.schedule if each.job in waiting):
            if (units := self._units_begun(entry)) < entry.count:
                entries.append(rest_of(entry, self.jobs[entry.job].duration, units))
        return replace(scenario, schedule=(*running, *fitted(entries, waiting)))

    def _remainder(self, job: Job, name: str, steps: int) -> Job:
        done = (job.duration - steps) * (self.clock.step if self.clock else 1)
        duration = as_given(self.clock, job)["duration"] - done
        return changed(self.clock, job, id=name, duration=duration, release=None, count=1, uses={})

    def _past(self) -> Verdict:
        """The checker's view of only the units begun and the deliveries that have come."""
        materials = tuple(
            replace(row, supplies=tuple(supply for supply in row.supplies if self._has_come(supply)))
            for row in self.plan.problem.materials
        )
        return check(replace(self.plan.problem, materials=materials), self.begun)

    def _material(self, material: Material, position: int, past: Verdict) -> Material:
        """With no further use, what is left of a lot would be wasted at its expiry."""
        store, stock, now = past.data.stores[position], past.stock(position), self.now
        level = int(stock.level_at(np.array([now]))[0])
        if level < 0:
            raise InvalidPlan(
                [
                    f"{material.id} is {store.text(-level)} short by then, so the schedule cannot have run "
                    "as it stands; correct the jobs or the stock first"
                ]
            )
        wasted = {int(t): int(w) for t, w in zip(stock.time, stock.waste, strict=True) if t >= now and w}
        lots: list[Supply] = []
        for supply in material.supplies:
            if self._has_come(supply) and supply.quantity and supply.expires in wasted:
                assert supply.expires is not None
                level -= (whole := wasted.pop(supply.expires))
                lots.append(changed(self.clock, supply, time=now, quantity=store.amount(whole)))
        coming = (supply for supply in material.supplies if not self._has_come(supply))
        return replace(material, initial=store.amount(level), supplies=(*lots, *coming))

    def _is_still_down(self, stop: Downtime) -> bool:
        if self.clock is None:
            return stop.end > self.now
        return seconds(as_given(self.clock, stop)["end"], True) > seconds(self.clock.begins(self.now))

    def _from_zero(self, plan: Plan) -> Plan:
        problem, now = plan.problem, self.now
        plan = plan.with_schedules(lambda entries: (replace(e, start=e.start - now) for e in entries))
        if self.clock:
            return replace(
                plan, problem=reclocked(problem, replace(self.clock, origin=self.clock.begins(now)))
            )

        def earlier(step: int | None) -> int | None:
            return None if step is None else step - now

        def supplies(row: Material) -> tuple[Supply, ...]:
            return tuple(
                Supply(each.time - now, each.quantity, earlier(each.expires)) for each in row.supplies
            )

        return plan.with_problem(
            jobs=tuple(replace(j, release=max(0, j.release - now), due=earlier(j.due)) for j in problem.jobs),
            materials=tuple(replace(row, supplies=supplies(row)) for row in problem.materials),
            downtime=tuple(
                replace(s, start=max(0, s.start - now), end=s.end - now) for s in problem.downtime
            ),
            frozen_until=max(0, problem.frozen_until - now),
        )
