"""All that a plan file holds. A plan never changes: an edit makes a new one that shares the old rows."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from nrgui.core.clock.clock import Clock
from nrgui.core.clock.given import clock_of
from nrgui.core.document.recipe import Recipe
from solvers import Entry, InvalidPlan, Problem
from solvers.model.links import held_jobs
from solvers.model.validation import validate, validate_schedule
from solvers.model.validation.review import is_name
from solvers.support.wording import did_you_mean, shown


@dataclass(frozen=True)
class Scenario:
    """A named alternative of the schedule, for the same problem."""

    name: str
    schedule: tuple[Entry, ...]


@dataclass(frozen=True)
class Plan:
    problem: Problem = field(default_factory=Problem)
    schedule: tuple[Entry, ...] = ()
    name: str = ""
    running: frozenset[str] = frozenset()  # jobs that are the rest of a unit begun before step 0
    scenarios: tuple[Scenario, ...] = ()
    recipe: Recipe = field(default_factory=Recipe, compare=False)

    @property
    def clock(self) -> Clock | None:
        return clock_of(self.problem)

    @property
    def is_blank(self) -> bool:
        """Nothing has been entered, other than a calendar."""
        problem = self.problem
        rows = (
            problem.jobs,
            problem.materials,
            problem.downtime,
            problem.breaks,
            problem.crews,
            problem.changeovers,
        )
        return not any(rows) and problem.machines == Problem().machines and not self.name

    def with_schedules(self, change: Callable[[Sequence[Entry]], Iterable[Entry]]) -> "Plan":
        """For what must happen to every scenario too, such as the renaming of a job."""
        scenarios = tuple(replace(each, schedule=tuple(change(each.schedule))) for each in self.scenarios)
        return replace(self, schedule=tuple(change(self.schedule)), scenarios=scenarios)

    def without_held_entries(self) -> "Plan":
        """For a valid plan. It is this one if no held job has an entry."""
        held = held_jobs(self.problem)
        schedules = (self.schedule, *(each.schedule for each in self.scenarios))
        if not held or not any(entry.job in held for schedule in schedules for entry in schedule):
            return self
        return self.with_schedules(lambda entries: (entry for entry in entries if entry.job not in held))

    def validate(self) -> None:
        validate(self.problem, self.schedule)
        errors = [
            f"scenario {shown(name)}: its name must be text that is not blank, and that no other has"
            for name, times in Counter(each.name for each in self.scenarios).items()
            if times > 1 or not is_name(name)
        ]
        errors += _hours_errors(self.problem)
        for scenario in self.scenarios:
            try:
                validate_schedule(self.problem, scenario.schedule)
            except InvalidPlan as refusal:
                errors += (f"scenario {shown(scenario.name)}: {error}" for error in refusal.errors)
        if errors:
            raise InvalidPlan(errors)

    def with_problem(self, **changes: Any) -> "Plan":
        return replace(self, problem=replace(self.problem, **changes))


def _hours_errors(problem: Problem) -> Iterator[str]:
    if (clock := clock_of(problem)) is None or not clock.has_own_hours:
        return
    kinds = (
        ("machine", clock.machines, problem.machines, clock.breaks_of),
        ("crew", clock.crews, [crew.id for crew in problem.crews], clock.time_off_of),
    )
    for kind, named, known, steps_off in kinds:
        for name, _ in named:
            if name not in known:
                yield f"the clock: there is no {kind} {shown(name)}{did_you_mean(name, known)}"
        for name in known:
            if steps_off(name).tolist() == [[0, clock.reach]]:
                yield f"{kind} {shown(name)}: its hours never cover a whole step; choose a shorter step"
