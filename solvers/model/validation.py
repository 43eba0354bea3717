"""Finds everything that makes a problem or schedule meaningless, and says it by name.

No value is trusted to have its declared type, so that files, table cells and programs all get the
same messages. A schedule that merely breaks the rules is valid: judging it is the checker's job.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping
from decimal import Decimal
from typing import TypeGuard

from solvers.model import limits
from solvers.model.decimals import common_scale, decimal_places
from solvers.model.horizon import horizon
from solvers.model.limits import MAX_STEP, MAX_TOTAL
from solvers.model.problem import Downtime, Job, Material, Objective, Problem, Quantity
from solvers.model.schedule import Schedule
from solvers.support.wording import did_you_mean, shown

_MOST_SUGGESTIONS = 20  # each one compares a name with all the others


class InvalidPlan(ValueError):
    """The input is refused. `errors` has every reason, one sentence each."""

    def __init__(self, errors: Iterable[str]) -> None:
        self.errors = tuple(errors)
        super().__init__(self.errors)

    def __str__(self) -> str:
        return "\n".join(self.errors)


def validate(problem: Problem, schedule: Schedule = ()) -> None:
    """Raise `InvalidPlan` unless the problem and the schedule make sense."""
    errors = limits.size_errors(
        jobs=len(problem.jobs),
        machines=len(problem.machines),
        materials=len(problem.materials),
        supplies=sum(len(material.supplies) for material in problem.materials),
    )
    if not errors:
        review = _Review(problem)
        review.rows()
        review.totals()
        review.entries(schedule)
        errors = review.errors
    if errors:
        raise InvalidPlan(errors)


def validate_schedule(problem: Problem, schedule: Schedule) -> None:
    """Like `validate`, for a problem that has passed already."""
    review = _Review(problem)
    review.entries(schedule)
    if review.errors:
        raise InvalidPlan(review.errors)


def row_name(kind: str, name: object, position: int) -> str:
    """How a message refers to a row: by its name, or by its position where it has none."""
    return f"{kind} {shown(name)}" if is_name(name) else f"{kind} number {position + 1}"


def supply_name(material: str, position: int) -> str:
    return f"{material}, supply number {position + 1}"


def is_name(value: object) -> TypeGuard[str]:
    return is_text(value) and bool(value.strip())


def is_text(value: object) -> TypeGuard[str]:
    """Half a surrogate pair is no text: it could never be saved."""
    return isinstance(value, str) and (value.isascii() or value == value.encode(errors="replace").decode())


def is_number(value: object) -> TypeGuard[Quantity]:
    return _is_whole(value) or (isinstance(value, Decimal) and value.is_finite())


def _is_whole(value: object) -> TypeGuard[int]:
    return isinstance(value, int) and not isinstance(value, bool)


class _Review:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.errors: list[str] = []
        self.machines = {name for name in problem.machines if isinstance(name, str)}
        self.materials = {row.id: row for row in problem.materials if isinstance(row.id, str)}
        self.jobs = {row.id: row for row in problem.jobs if isinstance(row.id, str)}

    def rows(self) -> None:
        problem = self.problem
        if problem.objective not in list(Objective):
            hint = did_you_mean(str(problem.objective), Objective) or f"; use one of {', '.join(Objective)}"
            self.errors.append(f"the plan: unknown objective {shown(problem.objective)}{hint}")
        self._step("the plan", "frozen_until", problem.frozen_until)
        if not problem.machines:
            self.errors.append("the plan needs at least one machine")
        self._names("machine", problem.machines)
        for position, stop in enumerate(problem.downtime):
            self._downtime(row_name("downtime of", stop.machine, position), stop)
        self._names("material", [material.id for material in problem.materials])
        expiring = {
            name
            for name, material in self.materials.items()
            if any(supply.expires is not None for supply in material.supplies)
        }
        for position, material in enumerate(problem.materials):
            self._material(row_name("material", material.id, position), material)
        self._names("job", [job.id for job in problem.jobs])
        for position, job in enumerate(problem.jobs):
            self._job(row_name("job", job.id, position), job, expiring)
        units = sum(job.count for job in problem.jobs if _is_whole(job.count) and job.count > 0)
        if units > limits.MAX_UNITS:
            self.errors.append(f"the plan has {units:,} units in all; the limit is {limits.MAX_UNITS:,}")

    def totals(self) -> None:
        """Sums mean something only when every row is sound."""
        if self.errors:
            return
        problem = self.problem
        work = sum(job.duration * job.count for job in problem.jobs)
        if work > MAX_STEP * len(problem.machines):
            self.errors.append(f"the jobs take {work:,} steps in all; the limit is {MAX_STEP:,} a machine")
        self._objective_total()
        flows: dict[str, list[tuple[Quantity, int]]] = defaultdict(list)
        for job in problem.jobs:
            for name, quantity in (*job.uses.items(), *job.yields.items()):
                flows[name].append((quantity, job.count))
        for material in problem.materials:
            amounts = [(material.initial, 1), (material.capacity or 0, 1), *flows[material.id]]
            amounts += ((supply.quantity, 1) for supply in material.supplies)
            self._total(f"material {shown(material.id)}: its quantities", amounts)

    def entries(self, schedule: Schedule) -> None:
        placed: Counter[str] = Counter()
        for position, entry in enumerate(schedule):
            place = row_name("schedule entry of", entry.job, position)
            known = self._reference(place, "job", entry.job, self.jobs)
            self._reference(place, "machine", entry.machine, self.machines)
            timed = self._step(place, "start", entry.start)
            if not isinstance(entry.pinned, bool):
                self.errors.append(f"{place}: pinned must be true or false, not {shown(entry.pinned)}")
            if self._count(place, entry.count) and known:
                placed[entry.job] += entry.count
                duration = self.jobs[entry.job].duration
                if timed and _is_whole(duration) and entry.start + duration * (entry.count - 1) > MAX_STEP:
                    self.errors.append(f"{place}: its last unit starts past the limit of {MAX_STEP:,} steps")
        for name, units in placed.items():
            count = self.jobs[name].count
            if _is_whole(count) and units > count > 0:
                self.errors.append(
                    f"job {shown(name)}: the schedule places {units:,} units, but its count is {count:,}"
                )

    def _objective_total(self) -> None:
        problem = self.problem
        objective = Objective(problem.objective)
        grows_with_time = objective.is_weighted_sum and objective != Objective.TARDY_JOBS
        end = horizon(problem)
        amounts = [
            (job.weight, job.count * (end + abs(job.due or 0) if grows_with_time else 1))
            for job in problem.jobs
        ]
        self._total(f"the objective {objective}: its weights and times", amounts)

    def _total(self, subject: str, amounts: list[tuple[Quantity, int]]) -> None:
        scale = common_scale(quantity for quantity, _ in amounts)
        if sum(int(quantity * scale) * times for quantity, times in amounts) > MAX_TOTAL:
            self.errors.append(
                f"{subject} could overflow 64 bits; the limit on their total is {MAX_TOTAL // scale:,}"
            )

    def _downtime(self, place: str, stop: Downtime) -> None:
        self._reference(place, "machine", stop.machine, self.machines)
        timed = self._step(place, "start", stop.start) & self._step(place, "end", stop.end)
        if timed and stop.end + self.problem.clock.is_rounded <= stop.start:
            self.errors.append(f"{place}: it must end after its start at {stop.start}, not at {stop.end}")

    def _material(self, place: str, material: Material) -> None:
        self._quantity(place, "initial", material.initial)
        if not is_text(material.unit):
            self.errors.append(f"{place}: unit must be text, not {shown(material.unit)}")
        if material.capacity is not None:
            self._quantity(place, "capacity", material.capacity)
            if any(supply.expires is not None for supply in material.supplies):
                self.errors.append(f"{place}: it cannot have both a capacity and a supply that expires")
        for position, supply in enumerate(material.supplies):
            where = supply_name(place, position)
            timed = self._step(where, "time", supply.time)
            self._quantity(where, "quantity", supply.quantity)
            if supply.expires is None or not self._step(where, "expires", supply.expires):
                continue
            if timed and supply.expires < supply.time:
                self.errors.append(
                    f"{where}: it expires at {supply.expires}, before it arrives at {supply.time}"
                )

    def _job(self, place: str, job: Job, expiring: set[str]) -> None:
        self._step(place, "duration", job.duration, least=1)
        self._step(place, "release", job.release)
        if job.due is not None:
            self._step(place, "due", job.due, least=-MAX_STEP)
        self._quantity(place, "weight", job.weight)
        self._count(place, job.count)
        for machine in job.machines:
            self._reference(place, "machine", machine, self.machines)
        self._amounts(place, "use", job.uses)
        self._amounts(place, "yield", job.yields)
        self.errors += (
            f"{place}: it cannot yield {shown(name)}, which has a supply that expires"
            for name in job.yields
            if name in expiring and job.yields[name] != 0
        )

    def _amounts(self, place: str, verb: str, amounts: Mapping[str, Quantity]) -> None:
        for name, quantity in amounts.items():
            self._reference(place, "material", name, self.materials)
            if type(quantity) is not int or not 0 <= quantity <= MAX_TOTAL:
                self._quantity(place, f"its {verb} of {shown(name)}", quantity)

    def _names(self, kind: str, names: Collection[object]) -> None:
        self.errors += (
            f"{kind} number {position + 1}: its name must be text that is not blank, not {shown(name)}"
            for position, name in enumerate(names)
            if not is_name(name)
        )
        self.errors += (
            f"{kind} {shown(name)}: {times} {kind}s have this name"
            for name, times in Counter(filter(is_name, names)).items()
            if times > 1
        )

    def _reference(self, place: str, kind: str, name: object, known: Collection[str]) -> bool:
        if not isinstance(name, str):
            self.errors.append(f"{place}: {kind} must be a name, not {shown(name)}")
            return False
        if name not in known:
            hint = did_you_mean(name, known) if len(self.errors) < _MOST_SUGGESTIONS else ""
            self.errors.append(f"{place}: there is no {kind} {shown(name)}{hint}")
        return name in known

    def _count(self, place: str, value: object) -> bool:
        return self._whole(place, "count", value, 1, limits.MAX_UNITS, "units")

    def _step(self, place: str, field: str, value: object, least: int = 0) -> bool:
        return self._whole(place, field, value, least, MAX_STEP, "steps")

    def _whole(self, place: str, field: str, value: object, least: int, most: int, unit: str) -> bool:
        is_huge = isinstance(value, Decimal) and value.is_finite() and value > most
        if is_huge or (_is_whole(value) and value > most):
            fault = f"is {shown(value)}; the limit is {most:,} {unit}"
        elif not _is_whole(value):
            fault = f"must be a whole number, not {shown(value)}"
        elif value < least:
            fault = f"must be at least {least:,}, not {shown(value)}"
        else:
            return True
        self.errors.append(f"{place}: {field} {fault}")
        return False

    def _quantity(self, place: str, field: str, value: object) -> None:
        if isinstance(value, float):
            fault = f'must be exact: write Decimal("{value}"), not the float {value}'
        elif not is_number(value):
            fault = f"must be a number, not {shown(value)}"
        elif value < 0:
            fault = f"cannot be negative, but is {shown(value)}"
        elif value > MAX_TOTAL:
            fault = f"is {shown(value)}, which could overflow 64 bits; the limit is {MAX_TOTAL:,}"
        elif decimal_places(value) > limits.MAX_DECIMAL_PLACES:
            fault = f"is {shown(value)}; the limit is {limits.MAX_DECIMAL_PLACES} decimal places"
        else:
            return
        self.errors.append(f"{place}: {field} {fault}")
