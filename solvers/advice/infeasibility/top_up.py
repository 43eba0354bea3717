"""The least extra quantity of one material, or room for it, with which a problem has a schedule."""

from dataclasses import replace

from solvers.advice.infeasibility.cures import Cure, Extra, Room, cured
from solvers.advice.infeasibility.oracle import Oracle
from solvers.advice.supply.draws import draws
from solvers.checker.verdict import judge
from solvers.model.data import ProblemData
from solvers.model.horizon import horizon
from solvers.model.limits import MAX_STEP
from solvers.model.problem import Job, Problem, Quantity
from solvers.model.schedule import Schedule

_GOOD_ENOUGH = 0.5  # seconds for a schedule that shows when a lot is wanted
_MOST_TRIES = 60  # of quantities for a store, where more is not always better


class TopUp:
    """The problem must have a schedule once this material is left out. Amounts are the engine's whole
    numbers."""

    def __init__(self, oracle: Oracle, problem: Problem, pins: Schedule, name: str) -> None:
        data = ProblemData(problem)
        self._oracle = oracle
        self._problem = problem
        self._pins = pins
        self._name = name
        self._position = data.material_index[name]
        self._store = store = data.stores[self._position]
        self._needed, made = (
            int(flow.quantity @ data.count[flow.job]) for flow in (store.uses, store.yields)
        )
        self._available = int(store.quantity.sum()) + made
        dates = [supply.expires or 0 for material in problem.materials for supply in material.supplies]
        dates += (entry.start for entry in pins)
        # From here on nothing else happens, so a lot that may come this late may come at any time.
        self._far = min(MAX_STEP, horizon(problem) + max(dates, default=0) + 1)
        if problem.clock.has_own_hours:  # the weeks repeat, and the jobs still need time after it
            self._far = problem.clock.reach // 2

    def cures(self) -> list[Cure]:
        store = self._store
        roomy = self._with_capacity(self._problem, None)
        lack = self._oracle.least(
            max(0, self._needed - self._available), self._needed, lambda each: self._works(roomy, each, 0)
        )
        if store.capacity is None:
            return [self._latest(roomy, lack)] if lack else []
        if not lack and self._oracle.has_schedule(self._problem, self._pins):
            return []
        largest = min(store.capacity, store.capacity + self._needed - self._available)
        for quantity in range(max(1, lack), min(largest, lack + _MOST_TRIES) + 1):
            if self._fits_from(self._problem, quantity, 0):
                return [self._latest(self._problem, quantity)]
        self._oracle.always_knew &= largest <= lack + _MOST_TRIES or not lack
        extra: list[Cure] = [self._latest(roomy, lack)] if lack else []
        topped, _ = cured(self._problem, (), extra)
        capacity = self._oracle.least(
            max(store.capacity, self._available + lack - self._needed),
            self._available + lack,
            lambda each: self._oracle.has_schedule(self._with_capacity(topped, each), self._pins),
        )
        return [*extra, Room(self._name, store.amount(capacity))] if capacity > store.capacity else extra

    def timed(self, quantity: Quantity) -> Extra:
        """For a quantity that is known to do."""
        return self._latest(self._problem, int(quantity * self._store.scale))

    def _extra(self, quantity: int, time: int) -> Extra:
        return Extra(self._name, self._store.amount(quantity), time)

    def _works(self, problem: Problem, quantity: int, time: int) -> bool:
        return self._oracle.has_schedule(*cured(problem, self._pins, [self._extra(quantity, time)]))

    def _with_capacity(self, problem: Problem, capacity: int | None) -> Problem:
        amount = None if capacity is None else self._store.amount(capacity)
        materials = (replace(m, capacity=amount) if m.id == self._name else m for m in problem.materials)
        return replace(problem, materials=tuple(materials))

    def _latest(self, problem: Problem, quantity: int) -> Extra:
        """In a store, it is sure to fit only if every later time was ruled out; the caller checks it."""
        fits = self._works if problem.materials[self._position].capacity is None else self._fits_from
        if early := self._oracle.least(
            0, self._far, lambda early: fits(problem, quantity, self._far - early)
        ):
            return self._extra(quantity, self._far - early)
        return self._first_needed(problem, quantity)

    def _first_needed(self, problem: Problem, quantity: int) -> Extra:
        """For a lot that jobs can wait for: as late as a good schedule can bear."""
        budget = self._oracle.budget
        time = problem.frozen_until
        topped, _ = cured(problem, (), [self._extra(quantity, time)])
        schedule = budget.share(0.2, most=_GOOD_ENOUGH).solve(topped, self._pins).schedule
        if schedule is None and self._store.capacity is not None:  # there is no room for it so early
            with_van = self._with_van(problem, quantity, 0)
            if schedule := budget.share(0.2, most=_GOOD_ENOUGH).solve(with_van, self._pins).schedule:
                (van,) = (entry for entry in schedule if entry.job == with_van.jobs[-1].id)
                schedule = tuple(entry for entry in schedule if entry is not van)
                time = van.start + 1
                topped, _ = cured(problem, (), [self._extra(quantity, time)])
        if schedule is None:
            time = self._far
        else:
            last = len(topped.materials[self._position].supplies) - 1
            time += draws(judge(ProblemData(topped), schedule), self._position, last).slack or 0
        return replace(self._extra(quantity, time), may_come_later=True)

    def _with_van(self, problem: Problem, quantity: int, time: int) -> Problem:
        """A job on a machine of its own brings the lot when the optimiser chooses, from this time on."""
        name = max((*problem.machines, *(job.id for job in problem.jobs)), key=len) + " van"
        load = {self._name: self._store.amount(quantity)}
        van = Job(name, 1, max(0, time - 1), weight=0, machines=(name,), yields=load)
        jobs = (
            job if job.allowed_machines else replace(job, machines=problem.machines) for job in problem.jobs
        )
        return replace(problem, jobs=(*jobs, van), machines=(*problem.machines, name))

    def _fits_from(self, problem: Problem, quantity: int, time: int) -> bool:
        """At this time or some later one."""
        if not time and self._works(problem, quantity, 0):
            return True
        early = range(max(1, time), problem.frozen_until + 1)  # no job can bring it in frozen time
        self._oracle.always_knew &= len(early) <= _MOST_TRIES
        return self._oracle.has_schedule(self._with_van(problem, quantity, time), self._pins) or any(
            self._works(problem, quantity, each) for each in early[:_MOST_TRIES]
        )
