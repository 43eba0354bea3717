"""The progress that the jobs have made by some step, and the entries that are left."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace

from nrgui.core.document.plan import Scenario
from nrgui.core.document.refitting import fitted
from nrgui.core.document.rolling.past import Past
from nrgui.core.document.schedule_edits import rest_of, units_before
from nrgui.core.expansion.overriding import with_progress
from nrgui.core.expansion.remainders import run_name, steps_left_as_time, with_time_left
from nrgui.core.expansion.routes import Work, length_fields
from nrgui.core.shop import REST, Progress, Run, Shop, Task
from nrgui.core.shop.pairing import in_seconds
from solvers import Entry, Problem
from solvers.model import timing
from solvers.model.problem import Quantity


class WorkLeft:
    def __init__(self, past: Past, pieces: Mapping[int, Quantity]) -> None:
        self._past = past
        self._pieces = pieces
        self._origins = past.plan.expansion.origins
        self._tasks: dict[str, Task] = {}  # those that have got further, by name
        self._names: dict[str, str] = {}  # the new name of each running job that has not got further
        self._under_way: dict[int, Entry] = {}  # by position in the old schedule
        by_task = defaultdict(list)
        for position in past.advances:
            by_task[self._origins[past.planned.job[position]].work.task.id].append(position)
        for name, positions in by_task.items():
            self._tasks[name] = self._advanced(self._origins[past.planned.job[positions[0]]].work, positions)

    @property
    def finished(self) -> int:
        return sum(task.progress.is_finished for task in self._tasks.values())

    @property
    def running(self) -> list[str]:
        return sorted(entry.job for entry in self._under_way.values())

    def shop(self) -> Shop:
        shop = self._past.plan.shop
        shop = replace(shop, jobs=tuple(self._tasks.get(task.id, task) for task in shop.jobs))
        earlier = {work.task.id: self._by_now(work.task.progress) for work in self._past.plan.expansion.begun}
        return with_progress(shop, earlier | {name: task.progress for name, task in self._tasks.items()})

    def _by_now(self, progress: Progress) -> Progress:
        """What the tables have reported finished ahead of the plan has ended by now."""
        past = self._past
        if progress.ended is None or in_seconds(progress.ended) <= in_seconds(past.moment):
            return progress
        before = past.clock.begins(past.now - 1) if past.clock else past.now - 1
        ran_on = {machine: min(began, before, key=in_seconds) for machine, began in progress.ran_on.items()}
        return replace(progress, ended=past.clock.ends(past.now) if past.clock else past.now, ran_on=ran_on)

    def schedule(self) -> tuple[Entry, ...]:
        """After a surprise several runs may start at once, and then this is their order."""
        past = self._past
        old = past.plan.schedule
        positions = list(range(len(old)))
        if past.surprises:
            positions.sort(key=lambda at: (at not in self._under_way, old[at].start))
        return tuple(entry for at in positions for entry in self._entries_left(at))

    def scenario(self, scenario: Scenario, left: Problem) -> Scenario:
        """What has happened is the plan's own past. A scenario keeps only the units that it has yet to
        begin."""
        data = self._past.data
        under_way = {entry.job for entry in self._under_way.values()}
        waiting = {job.id: job for job in left.jobs if job.id not in under_way}
        entries = []
        for entry in (each for each in scenario.schedule if each.job in waiting):
            if (units := units_before(data, entry, self._past.now)) < entry.count:
                entries.append(rest_of(data, entry, units))
        return replace(scenario, schedule=(*self._under_way.values(), *fitted(entries, waiting)))

    def _entries_left(self, position: int) -> Iterator[Entry]:
        advance = self._past.advances.get(position)
        if position in self._under_way:
            yield self._under_way[position]
        if rest := advance.rest if advance else self._past.plan.schedule[position]:
            yield replace(rest, job=self._names[rest.job]) if rest.job in self._names else rest

    def _advanced(self, work: Work, positions: list[int]) -> Task:
        past = self._past
        task = work.task
        progress = task.progress
        runs = dict(enumerate(progress.runs))
        running: dict[int, Run] = {}  # by position in the schedule
        for position in (at for at in positions if past.advances[at].begun):
            advance = past.advances[position]
            if (run := self._origins[past.planned.job[position]].run) is not None:
                del runs[run]
            if finished := advance.begun - bool(advance.running):
                progress = self._with_finished(progress, position, finished)
            if advance.running:
                machine = past.planned.machine_name(position)
                left = steps_left_as_time(
                    work, machine, advance.running, past.clock.step if past.clock else 1
                )
                if progress == REST and not work.paces:
                    self._resume(position, task.id)
                    lengths = dict.fromkeys([machine] if task.durations else task.machines or [""], left)
                    return replace(task, uses={}, after={}, release=None, **length_fields(lengths))
                done, running[position] = with_time_left(work, Run(machine, has_material=True), left)
                if position in self._pieces:
                    done, running[position] = self._pieces[position], Run(machine, has_material=True)
                progress = replace(progress, done=done)
        if not any(past.advances[at].begun for at in positions):
            return task
        is_assumed = {*past.surprises, *self._pieces}.isdisjoint(positions)
        progress = replace(
            progress, runs=(*runs.values(), *running.values()), is_assumed=is_assumed, is_rolled=True
        )
        if progress.units >= task.count:
            progress = replace(progress, is_finished=True, units=0, done=0)
        new = replace(task, progress=progress)
        self._names |= {run_name(task, old): run_name(new, rank) for rank, old in enumerate(runs)}
        for rank, position in enumerate(running, len(runs)):
            self._resume(position, run_name(new, rank))
        return new

    def _with_finished(self, progress: Progress, position: int, units: int) -> Progress:
        past = self._past
        clock = past.clock
        planned = past.planned
        began = min(int(planned.start[position]), past.now - 1)
        end = timing.end_of(
            past.data, planned.job[position], planned.machine[position], planned.start[position], units
        )
        end = min(int(end), past.now)
        ended = clock.ends(end) if clock else end
        return replace(
            progress,
            units=progress.units + units,
            ended=ended if progress.ended is None else max(ended, progress.ended),
            ran_on={
                **progress.ran_on,
                planned.machine_name(position): clock.begins(began) if clock else began,
            },
        )

    def _resume(self, position: int, name: str) -> None:
        past = self._past
        start = int(timing.after_work(past.data, past.planned.machine[position], past.now, 1)) - 1
        self._under_way[position] = Entry(name, past.planned.machine_name(position), start, pinned=True)
