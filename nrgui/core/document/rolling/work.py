"""The jobs and entries that are left after some step."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

from nrgui.core.clock.given import as_given, changed
from nrgui.core.document.job_edits import fitted
from nrgui.core.document.plan import Scenario
from nrgui.core.document.rolling.past import Past
from nrgui.core.document.rows import Names
from nrgui.core.document.schedule_edits import rest_of, units_before
from solvers import Entry, Job
from solvers.model import timing
from solvers.model.problem import Quantity


class WorkLeft:
    """A running unit becomes a job of its own, unless it is all that is left of its job."""

    def __init__(self, past: Past) -> None:
        self._past = past
        self._old = {job.id: job for job in past.plan.problem.jobs}
        self._names = Names(self._old)
        self._waiting = Counter({name: job.count for name, job in self._old.items()})  # units
        self._last_end: dict[str, int] = {}
        for entry, end in zip(past.begun.entries(), past.begun.end.tolist(), strict=True):
            self._waiting[entry.job] -= entry.count
            self._last_end[entry.job] = max(min(end, past.now), self._last_end.get(entry.job, 0))
        self._remainders: dict[str, list[Job]] = {}
        self._under_way: list[Entry] = []
        self.schedule = tuple(left for at in self._positions() for left in self._entries_left(at))
        self.jobs = tuple(left for job in self._old.values() for left in self._jobs_left(job))
        still_running = (name for name in past.plan.running if self._waiting[name])
        self.running = frozenset((*still_running, *(entry.job for entry in self._under_way)))

    def scenario_left(self, scenario: Scenario) -> Scenario:
        """What has happened is the plan's own past. A scenario keeps only the units that it has yet to
        begin."""
        data = self._past.data
        waiting = {job.id: job for job in self.jobs if self._waiting[job.id]}
        entries = []
        for entry in (each for each in scenario.schedule if each.job in waiting):
            if (units := units_before(data, entry, self._past.now)) < entry.count:
                entries.append(rest_of(data, entry, units))
        return replace(scenario, schedule=(*self._under_way, *fitted(entries, waiting)))

    def _positions(self) -> Iterable[int]:
        """After a surprise several runs may start at once, and then this is their order."""
        past = self._past
        positions = range(len(past.progress))
        if not past.surprises:
            return positions
        return sorted(positions, key=lambda at: (not past.progress[at].running, past.plan.schedule[at].start))

    def _entries_left(self, position: int) -> list[Entry]:
        past = self._past
        entry = past.plan.schedule[position]
        _, running, rest = past.progress[position]
        left = []
        if running:
            resumes = int(timing.after_work(past.data, past.planned.machine[position], past.now, 1)) - 1
            left.append(Entry(self._add_remainder(entry, running), entry.machine, resumes, pinned=True))
            self._under_way += left
        return [*left, rest] if rest else left

    def _add_remainder(self, entry: Entry, steps: int) -> str:
        clock = self._past.clock
        job = self._old[entry.job]
        shares_its_job = self._waiting[job.id] or job.id in self._remainders
        name = self._names.like(f"{job.id} (running)") if shares_its_job else job.id
        given = as_given(clock, job)
        whole = given["durations"].get(
            entry.machine, max(given["durations"].values(), default=given["duration"])
        )
        done = job.durations.get(entry.machine, job.longest_duration) - steps
        rest = whole - done * (clock.step if clock else 1)
        length = {"durations": {entry.machine: rest}} if job.durations else {"duration": rest}
        remainder = changed(clock, job, id=name, release=None, count=1, uses={}, after={}, **length)
        self._remainders.setdefault(job.id, []).append(remainder)
        return name

    def _jobs_left(self, job: Job) -> list[Job]:
        remainders = self._remainders.get(job.id, [])
        if not self._waiting[job.id]:
            return remainders
        return [replace(self._relinked(job) if job.after else job, count=self._waiting[job.id]), *remainders]

    def _relinked(self, job: Job) -> Job:
        """To what is left of its predecessors. What remains of the wait after a finished one is a release."""
        past = self._past
        after: dict[str, Quantity] = {}
        release = past.now
        for name, wait in as_given(past.clock, job)["after"].items():
            parts = [part.id for part in self._remainders.get(name, [])]
            if self._waiting[name]:
                parts.append(name)
            after |= dict.fromkeys(parts, wait)
            if not parts:
                release = max(
                    release, int(timing.after_wait(past.data, self._last_end[name], job.after[name]))
                )
        job = changed(past.clock, job, after=after)
        return changed(past.clock, job, release=release) if release > max(past.now, job.release) else job
