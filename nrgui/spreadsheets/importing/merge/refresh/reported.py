"""Joins the progress that the tables report with the plan's own. What is reported beats what was assumed."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import datetime
from functools import cached_property

from nrgui.core.clock import now
from nrgui.core.document.plan import Plan
from nrgui.core.expansion.overriding import with_progress
from nrgui.core.shop import NOT_BEGUN, REST, Progress, Run, Shop
from nrgui.core.shop.upkeep import all_progress, task_names
from nrgui.spreadsheets.importing.choices import Choices
from nrgui.spreadsheets.importing.merge.refresh.three_way import Clash
from nrgui.spreadsheets.importing.merge.work.progress import Told
from nrgui.spreadsheets.importing.report import Report
from nrgui.spreadsheets.spelling.doubt import FINISHED
from solvers import Entry
from solvers.checker.placement import Placement
from solvers.model.data import ProblemData
from solvers.model.decimals import rounded
from solvers.support.wording import listed

_FINISHED = Progress(is_finished=True)


def as_told(told: Told) -> Progress:
    """With no plan to go by."""
    if told.is_finished:
        return _FINISHED
    return Progress(told.done, runs=(Run(),)) if told.done or told.has_started else NOT_BEGUN


def _confirmed(progress: Progress) -> Progress:
    return replace(progress, is_assumed=False, is_rolled=False)


class ReportedProgress:
    def __init__(
        self,
        plan: Plan,
        said: Shop,
        told: Mapping[str, Told],
        cancelled: set[str],
        choices: Choices,
        report: Report,
    ) -> None:
        """`told` is by the name of each task, and has the work that is no longer listed as finished."""
        self.clashes: list[Clash] = []
        self._plan = plan
        self._said = all_progress(said)
        self._listed = set(task_names(said))
        self._ours = all_progress(plan.shop)
        self._told = told
        self._cancelled = cancelled
        self._choices = choices
        self._report = report
        self._back: list[str] = []
        self._further: set[str] = set()  # on their machines, than the plan had them

    def merged(self, shop: Shop) -> Shop:
        current = all_progress(shop)
        progress = {name: self._merged(name, told) for name, told in self._told.items()}
        progress |= {name: each for name, each in self._ours.items() if name not in progress}
        if self._back:
            self._report.warnings.add(
                f"This brings back what you rolled off as finished: {listed(self._back)}."
            )
        return with_progress(
            shop, {name: each for name, each in progress.items() if each != current.get(name, NOT_BEGUN)}
        )

    def schedule(self, plan: Plan, exported: datetime | None) -> Iterator[Entry]:
        """The rest of a job that has got further lies where the plan had that rest."""
        clock = plan.clock
        latest = clock.step_from(exported) if clock and exported and now.wall_time() >= clock.origin else None
        for entry in plan.schedule:
            if entry.job not in self._further:
                yield entry
                continue
            job = plan.problem.jobs[plan.expansion.job_position[entry.job]]
            (position,) = self._entries[entry.job]
            machine = self._placement.machine[position]
            breaks = self._placement.data.breaks
            left = breaks.worked(machine, self._placement.end[position]) - job.durations.get(
                entry.machine, job.duration
            )
            start = max(entry.start, int(breaks.resumes(machine, max(0, left))))
            yield replace(entry, start=start if latest is None else min(start, latest), pinned=True)

    def _merged(self, name: str, told: Told) -> Progress:
        ours = self._ours.get(name, NOT_BEGUN)
        if told.is_finished:
            return _confirmed(ours) if ours.is_finished else self._finished(name, ours)
        before = self._said.get(name, NOT_BEGUN)
        is_news = as_told(told) != before or name not in self._listed or (ours.is_finished and ours == before)
        if not (ours.is_assumed or is_news) or ours == NOT_BEGUN == as_told(told):
            return ours
        if ours.is_finished:
            return self._reopened(name, ours, told) if told.is_open else ours
        if ours.units or len(ours.runs) > 1 or (ours == REST and not told.is_counted):
            return ours
        if not ours.is_assumed and told.is_counted and ours.done not in (before.done, told.done):
            self.clashes.append(Clash((f"job {name}", "pieces done"), ours.done, told.done))
        return self._running(name, ours, told)

    def _reopened(self, name: str, ours: Progress, told: Told) -> Progress:
        self._report.ask(FINISHED, f"The tables still list {name}")
        if self._choices.answers.get(FINISHED.name) == "skip":
            return ours
        self._back.append(name)
        new = as_told(told)
        return replace(new, runs=tuple(Run(has_material=bool(ours.ran_on)) for _ in new.runs))

    def _running(self, name: str, ours: Progress, told: Told) -> Progress:
        run = ours.runs[0] if ours.runs else Run()
        if told.is_rest and run.machine:
            return Progress(runs=(replace(run, worked=0),))
        if told.has_started is False and not told.done:
            return NOT_BEGUN
        if told.done == ours.done and (ours.runs or not told.has_started):
            return _confirmed(ours) if ours.runs and told.is_counted else ours
        if not told.is_counted and told.done < ours.done:
            return ours
        if not told.done and not told.has_started:
            return NOT_BEGUN
        if machine := self._machine_at_work(name):
            self._further.add(name)
            # With no piece done, it may still be being set up.
            setup = 0 if told.done else rounded(self._plan.expansion.work[name].pace_on(machine).setup)
            self._report.readings.add(
                "A job that is next on its machine and has begun has taken its material."
            )
            return Progress(told.done, runs=(Run(machine, -setup, has_material=True),))
        return Progress(told.done, runs=(replace(run, worked=0),))

    def _finished(self, name: str, ours: Progress) -> Progress:
        """When and where, only the plan can tell."""
        positions = self._entries.get(name, []) if name not in self._cancelled else []
        if not positions:
            return replace(_FINISHED, ended=ours.ended, ran_on=ours.ran_on)
        placement = self._placement
        clock = self._plan.clock
        end = max(int(placement.end[at]) for at in positions)
        began = {
            placement.machine_name(at): int(placement.start[at]) for at in positions if self._is_next(at)
        }
        # What was running had begun before the plan's start.
        began = {
            machine: -1 if any(run.machine == machine for run in ours.runs) else at
            for machine, at in began.items()
        }
        ran_on = {machine: clock.begins(step) if clock else step for machine, step in began.items()}
        return replace(_FINISHED, ended=clock.ends(end) if clock else end, ran_on={**ours.ran_on, **ran_on})

    def _machine_at_work(self, name: str) -> str:
        """If the plan has it next there, with nothing left to wait for."""
        positions = self._entries.get(name, [])
        if len(positions) != 1 or not self._is_next(positions[0]):
            return ""
        job = self._plan.problem.jobs[self._placement.job[positions[0]]]
        is_ready = job.count == 1 and all(map(self._is_finished, job.after))
        return self._placement.machine_name(positions[0]) if is_ready else ""

    def _is_finished(self, name: str) -> bool:
        return name in self._told and self._told[name].is_finished

    def _is_next(self, position: int) -> bool:
        return bool(
            self._placement.start[position] <= self._first_open_start[self._placement.machine[position]]
        )

    @cached_property
    def _first_open_start(self) -> list[float]:
        """By machine: of the first job that is not finished."""
        starts = [float("inf")] * len(self._plan.problem.machines)
        for entry, machine in zip(self._plan.schedule, self._placement.machine.tolist(), strict=True):
            if not self._is_finished(entry.job):
                starts[machine] = min(starts[machine], entry.start)
        return starts

    @cached_property
    def _placement(self) -> Placement:
        return Placement.of(ProblemData(self._plan.problem), self._plan.schedule)

    @cached_property
    def _entries(self) -> dict[str, list[int]]:
        entries: dict[str, list[int]] = {}
        for position, entry in enumerate(self._plan.schedule):
            entries.setdefault(entry.job, []).append(position)
        return entries
