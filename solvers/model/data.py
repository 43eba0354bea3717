"""A valid problem as arrays of whole numbers, indexed by the position of each row."""

from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import replace
from functools import cached_property

import numpy as np

from solvers.model.changeovers import Changeovers
from solvers.model.decimals import common_scale, unscale
from solvers.model.features import Features, features_of
from solvers.model.links import Links, held_jobs
from solvers.model.problem import Break, Downtime, Job, Material, Objective, Problem, Quantity
from solvers.model.rosters import Roster
from solvers.model.stores import Amounts, Store
from solvers.model.time_off import TimeOff
from solvers.support.arrays import FOREVER, Flags, Ints, Spans, ints, joined


class ProblemData:
    """A job that is held keeps its row, with no units, links or amounts."""

    def __init__(self, problem: Problem) -> None:
        jobs = problem.jobs
        self.problem = problem
        self.clock = problem.clock
        self.objective = Objective(problem.objective)
        self.job_index = {job.id: index for index, job in enumerate(jobs)}
        self.machine_index = {name: index for index, name in enumerate(problem.machines)}
        self.material_index = {material.id: index for index, material in enumerate(problem.materials)}
        self.crew_index = {crew.id: index for index, crew in enumerate(problem.crews)}

        self.layout = object()  # shared with the copies that have the same jobs, orders and links
        self.held = held_jobs(problem)
        self._active = [job for job in jobs if job.id not in self.held] if self.held else jobs
        self.duration = ints(job.shortest_duration for job in jobs)  # on its fastest machine
        self.release = ints(job.release for job in jobs)
        self.count = ints(job.count for job in jobs)
        self.count[[self.job_index[name] for name in self.held]] = 0
        self.due = ints(job.due or 0 for job in jobs)
        self.has_due: Flags = np.array([job.due is not None for job in jobs], bool)
        self._weight_scale = common_scale(job.weight for job in jobs)
        self.weight = ints(int(job.weight * self._weight_scale) for job in jobs)

        self.may_run = self._eligibility()
        self.durations = self._durations()  # by job and machine
        self.downtime = self._by_machine(problem.downtime)
        self.breaks = TimeOff(
            [
                joined(own, self.clock.breaks_of(name))
                for name, own in zip(problem.machines, self._by_machine(problem.breaks), strict=True)
            ]
        )
        self.last_end = self.clock.reach if self.clock.has_own_hours else FOREVER
        self.links = Links.of(self._active, self.job_index)
        self.changeovers = Changeovers(problem)
        self.rosters = [Roster.of(crew, self.clock.time_off_of(crew.id), jobs) for crew in problem.crews]
        self._uses: list[Amounts] = self._by_material("uses")
        self._yields: list[Amounts] = self._by_material("yields")
        self.stores = [self._store(index, material) for index, material in enumerate(problem.materials)]

    @cached_property
    def features(self) -> Features:
        return features_of(self.problem)

    @cached_property
    def stops(self) -> TimeOff:
        """Each machine's breaks and downtime together."""
        return TimeOff(list(map(joined, self.breaks.spans, self.downtime)))

    @cached_property
    def closed_seconds(self) -> TimeOff:
        """One lane, which is empty unless some job has a wait."""
        return TimeOff([self.clock.closed_seconds] if self.links.wait.any() else [])

    @cached_property
    def has_speeds(self) -> bool:
        """Some job takes longer on one machine than on another."""
        return any(job.shortest_duration != job.longest_duration for job in self.problem.jobs)

    @property
    def judged(self) -> Flags:
        """The jobs that the objective looks at."""
        return self.has_due if self.objective.needs_due else np.ones_like(self.has_due)

    @property
    def value_scale(self) -> int:
        return self._weight_scale if self.objective.is_weighted_sum else 1

    def judged_by(self, objective: Objective) -> "ProblemData":
        """A copy that is good for working out that objective's value."""
        changed = copy(self)
        changed.objective = objective
        vars(changed).pop("features", None)
        return changed

    def value(self, whole: int) -> Quantity:
        return unscale(whole, self.value_scale)

    def materials_of(self, job: int) -> list[int]:
        row = self.problem.jobs[job]
        return [self.material_index[name] for name in {**row.uses, **row.yields}]

    def crews_of(self, job: int) -> list[int]:
        return [self.crew_index[name] for name, need in self.problem.jobs[job].crews.items() if need]

    def with_material(self, index: int, material: Material) -> "ProblemData":
        """A copy with one material's supplies changed, without reading the other rows again."""
        materials = list(self.problem.materials)
        materials[index] = material
        changed = copy(self)
        vars(changed).pop("features", None)
        changed.problem = replace(self.problem, materials=tuple(materials))
        changed.stores = [*self.stores[:index], self._store(index, material), *self.stores[index + 1 :]]
        return changed

    def with_jobs(self, problem: Problem, positions: Sequence[int]) -> "ProblemData | None":
        """A copy for a problem in which these jobs have other durations, machines, dates, weights or amounts,
        without reading the other rows again. None if the arrays need another form for that."""
        jobs = {at: problem.jobs[at] for at in positions}
        has_speeds = self.has_speeds or all(
            job.shortest_duration == job.longest_duration for job in jobs.values()
        )
        if (
            self.held
            or not has_speeds
            or common_scale(job.weight for job in jobs.values()) > self._weight_scale
        ):
            return None
        new = copy(self)
        vars(new).pop("features", None)
        new.problem = problem
        new._active = problem.jobs
        for name in ("duration", "release", "due", "has_due", "weight", "may_run", "durations"):
            setattr(new, name, getattr(self, name).copy())
        for at, job in jobs.items():
            new._read_job(at, job)
        new._uses, new._yields = (self._revised_amounts(side, jobs) for side in ("uses", "yields"))
        new.stores = [
            store
            if (new._uses[at], new._yields[at]) == (self._uses[at], self._yields[at])
            else new._store(at, row)
            for at, (row, store) in enumerate(zip(problem.materials, self.stores, strict=True))
        ]
        return new

    def _read_job(self, at: int, job: Job) -> None:
        self.duration[at] = job.shortest_duration
        self.release[at] = job.release
        self.due[at] = job.due or 0
        self.has_due[at] = job.due is not None
        self.weight[at] = int(job.weight * self._weight_scale)
        self.may_run[at] = [
            name in (job.allowed_machines or self.machine_index) for name in self.machine_index
        ]
        self.durations[at] = [job.durations.get(name, job.longest_duration) for name in self.machine_index]

    def _revised_amounts(self, side: str, jobs: Mapping[int, Job]) -> list[Amounts]:
        amounts = list(self._uses if side == "uses" else self._yields)
        rows = (*jobs.values(), *(self.problem.jobs[at] for at in jobs))
        for name in {name for job in rows for name in getattr(job, side)}:
            kept = [each for each in amounts[self.material_index[name]] if each[0] not in jobs]
            new = [(at, quantity) for at, job in jobs.items() if (quantity := getattr(job, side).get(name))]
            amounts[self.material_index[name]] = sorted(kept + new)
        return amounts

    def _eligibility(self) -> Flags:
        may_run = np.ones((len(self.duration), len(self.machine_index)), bool)
        for index, job in enumerate(self.problem.jobs):
            if names := job.durations or job.machines:
                may_run[index] = False
                may_run[index, [self.machine_index[name] for name in names]] = True
        return may_run

    def _durations(self) -> Ints:
        """On a machine that it may not use, a job takes its longest."""
        if not self.has_speeds:
            return np.broadcast_to(self.duration[:, None], self.may_run.shape)
        longest = ints(job.longest_duration for job in self.problem.jobs)
        durations = np.repeat(longest[:, None], len(self.machine_index), axis=1)
        for index, job in enumerate(self.problem.jobs):
            for name, duration in job.durations.items():
                durations[index, self.machine_index[name]] = duration
        return durations

    def _by_machine(self, rows: Sequence[Downtime] | Sequence[Break]) -> list[Spans]:
        machine = ints(self.machine_index[row.machine] for row in rows)
        spans = np.column_stack((ints(row.start for row in rows), ints(row.end for row in rows)))
        return [joined(spans[machine == lane]) for lane in self.machine_index.values()]

    def _by_material(self, side: str) -> list[Amounts]:
        amounts: list[Amounts] = [[] for _ in self.problem.materials]
        for job in self._active:
            for name, quantity in getattr(job, side).items():
                if quantity:
                    amounts[self.material_index[name]].append((self.job_index[job.id], quantity))
        return amounts

    def _store(self, index: int, material: Material) -> Store:
        return Store.of(material, self._uses[index], self._yields[index], self.count)
