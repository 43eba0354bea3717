"""All that a plan file holds. A plan never changes: an edit makes a new one that shares the old rows."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from nrgui.core.clock.clock import Clock, clock_of
from nrgui.core.document.import_settings import ImportSettings
from nrgui.core.expansion.absorbing import absorbed
from nrgui.core.expansion.expansion import Expansion, expand
from nrgui.core.shop import Shop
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


@dataclass(frozen=True, eq=False)
class Plan:
    """What it holds is its `shop`, from which its `problem` is worked out.

    A program may give it any problem. The shop is then worked back from that, when it is first needed.
    """

    problem: Problem = field(default_factory=Problem)
    schedule: tuple[Entry, ...] = ()
    name: str = ""
    scenarios: tuple[Scenario, ...] = ()
    import_settings: ImportSettings = field(default_factory=ImportSettings)

    @classmethod
    def of(cls, shop: Shop) -> "Plan":
        return cls(expand(shop))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Plan) and self._content == other._content

    @property
    def _content(self) -> tuple[object, ...]:
        return self.name, tuple(self.schedule), self.scenarios, self.shop

    @cached_property
    def expansion(self) -> Expansion:
        return absorbed(self.problem)

    @property
    def shop(self) -> Shop:
        return self.expansion.shop

    @property
    def clock(self) -> Clock | None:
        return clock_of(self.problem)

    @property
    def running(self) -> frozenset[str]:
        """The jobs that are the rest of a unit begun before step 0."""
        origins = self.expansion.origins if self.expansion.begun else ()
        return frozenset(each.left.id for each in origins if each.run is not None)

    @property
    def is_blank(self) -> bool:
        """Nothing has been entered, other than a calendar."""
        shop = self.shop
        return not self.name and shop == Shop(shop.clock, shop.objective, shop.frozen_until)

    def with_shop(self, shop: Shop | None = None, **changes: Any) -> "Plan":
        """Raises `InvalidPlan` for a product or an order that makes no sense."""
        return replace(self, problem=expand(replace(shop or self.shop, **changes), self.expansion))

    def with_problem(self, problem: Problem | None = None, **changes: Any) -> "Plan":
        """For a problem in steps, such as one that the engine has changed."""
        new = replace(problem or self.problem, source=self.expansion, **changes)
        return replace(self, problem=new).with_shop()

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
