"""A valid problem as arrays of whole numbers, indexed by the position of each row."""

from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from solvers.model.decimals import common_scale, measured, unscale
from solvers.model.features import Features, features_of
from solvers.model.problem import Material, Objective, Problem, Quantity
from solvers.support.arrays import FOREVER, Flags, Ints, Spans, ints, union

Amounts = list[tuple[int, Quantity]]


@dataclass(frozen=True)
class Flow:
    """The jobs that use, or that yield, one material, and how much a unit."""

    job: Ints
    quantity: Ints


@dataclass(frozen=True)
class Store:
    """One material. Its opening stock is the first of its lots, and its supplies follow in order."""

    name: str
    scale: int
    capacity: int | None
    arrival: Ints
    quantity: Ints
    expires: Ints  # FOREVER for a lot that keeps
    uses: Flow
    yields: Flow
    unit: str

    @property
    def is_perishing(self) -> Flags:
        """For each lot."""
        return self.expires < FOREVER

    @cached_property
    def perishes(self) -> bool:
        return bool(self.is_perishing.any())

    @cached_property
    def lot_changes(self) -> Ints:
        """The steps from which other lots are good than before, in order."""
        return np.unique(np.append(self.arrival, self.expires[self.is_perishing] + 1))

    def good_lots(self, step: int) -> Ints:
        return np.flatnonzero((self.arrival <= step) & (step <= self.expires) & (self.quantity > 0))

    def amount(self, whole: int) -> Quantity:
        return unscale(int(whole), self.scale)

    def text(self, whole: int) -> str:
        return measured(self.amount(whole), self.unit)


class ProblemData:
    def __init__(self, problem: Problem) -> None:
        jobs = problem.jobs
        self.problem, self.clock = problem, problem.clock
        self.objective = Objective(problem.objective)
        self.job_index = {job.id: index for index, job in enumerate(jobs)}
        self.machine_index = {name: index for index, name in enumerate(problem.machines)}
        self.material_index = {material.id: index for index, material in enumerate(problem.materials)}

        self.duration = ints(job.duration for job in jobs)
        self.release = ints(job.release for job in jobs)
        self.count = ints(job.count for job in jobs)
        self.due = ints(job.due or 0 for job in jobs)
        self.has_due: Flags = np.array([job.due is not None for job in jobs], bool)
        weight_scale = common_scale(job.weight for job in jobs)
        self.weight = ints(int(job.weight * weight_scale) for job in jobs)
        self._weight_scale = weight_scale

        self.may_run = self._eligibility()
        self.downtime = self._downtime()
        self._uses = self._by_material("uses")
        self._yields = self._by_material("yields")
        self.stores = [self._store(index, material) for index, material in enumerate(problem.materials)]

    @cached_property
    def features(self) -> Features:
        return features_of(self.problem)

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

    def with_material(self, index: int, material: Material) -> "ProblemData":
        """A copy with one material's supplies changed, without reading the other rows again."""
        materials = list(self.problem.materials)
        materials[index] = material
        changed = copy(self)
        vars(changed).pop("features", None)
        changed.problem = replace(self.problem, materials=tuple(materials))
        changed.stores = [*self.stores[:index], self._store(index, material), *self.stores[index + 1 :]]
        return changed

    def _eligibility(self) -> Flags:
        may_run = np.ones((len(self.duration), len(self.machine_index)), bool)
        for index, job in enumerate(self.problem.jobs):
            if job.machines:
                may_run[index] = False
                may_run[index, [self.machine_index[name] for name in job.machines]] = True
        return may_run

    def _downtime(self) -> list[Spans]:
        stops = [stop for stop in self.problem.downtime if stop.start < stop.end]
        machine = ints(self.machine_index[stop.machine] for stop in stops)
        start, end = ints(stop.start for stop in stops), ints(stop.end for stop in stops)
        return [union(start[machine == lane], end[machine == lane]) for lane in self.machine_index.values()]

    def _by_material(self, side: str) -> list[Amounts]:
        amounts: list[Amounts] = [[] for _ in self.problem.materials]
        for index, job in enumerate(self.problem.jobs):
            for name, quantity in getattr(job, side).items():
                if quantity:
                    amounts[self.material_index[name]].append((index, quantity))
        return amounts

    def _store(self, index: int, material: Material) -> Store:
        uses, yields = self._uses[index], self._yields[index]
        lots = [material.initial, *(supply.quantity for supply in material.supplies)]
        scale = common_scale([material.capacity or 0, *lots, *(quantity for _, quantity in uses + yields)])

        def flow(amounts: Amounts) -> Flow:
            return Flow(ints(job for job, _ in amounts), ints(int(each * scale) for _, each in amounts))

        return Store(
            name=material.id,
            scale=scale,
            capacity=None if material.capacity is None else int(material.capacity * scale),
            arrival=ints([0, *(supply.time for supply in material.supplies)]),
            quantity=ints(int(quantity * scale) for quantity in lots),
            expires=ints(
                [FOREVER, *(FOREVER if s.expires is None else s.expires for s in material.supplies)]
            ),
            uses=flow(uses),
            yields=flow(yields),
            unit=material.unit,
        )
