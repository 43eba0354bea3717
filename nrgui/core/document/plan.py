"""All that a plan file holds. A plan never changes: an edit makes a new one that shares the old rows."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from nrgui.core.clock.clock import Clock
from nrgui.core.clock.given import clock_of
from solvers import Entry, InvalidPlan, Problem
from solvers.model.validation import is_name, validate, validate_schedule
from solvers.support.wording import shown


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

    @property
    def clock(self) -> Clock | None:
        return clock_of(self.problem)

    def with_schedules(self, change: Callable[[Sequence[Entry]], Iterable[Entry]]) -> "Plan":
        """For what must happen to every scenario too, such as the renaming of a job."""
        scenarios = tuple(replace(each, schedule=tuple(change(each.schedule))) for each in self.scenarios)
        return replace(self, schedule=tuple(change(self.schedule)), scenarios=scenarios)

    def validate(self) -> None:
        validate(self.problem, self.schedule)
        errors = [
            f"scenario {shown(name)}: its name must be text that is not blank, and that no other has"
            for name, times in Counter(each.name for each in self.scenarios).items()
            if times > 1 or not is_name(name)
        ]
        for scenario in self.scenarios:
            try:
                validate_schedule(self.problem, scenario.schedule)
            except InvalidPlan as refusal:
                errors += (f"scenario {shown(scenario.name)}: {error}" for error in refusal.errors)
        if errors:
            raise InvalidPlan(errors)

    def with_problem(self, **changes: Any) -> "Plan":
        return replace(self, problem=replace(self.problem, **changes))
