"""From the planner's rows to the engine's problem."""

from collections.abc import Callable, Sequence
from dataclasses import fields
from functools import cached_property, partial
from itertools import compress
from operator import is_not
from typing import Any

from nrgui.core.expansion import steps
from nrgui.core.expansion.jobs import Jobs
from nrgui.core.expansion.remainders import Origin
from nrgui.core.expansion.routes import Plant, Work
from nrgui.core.expansion.set_ups import last_jobs, set_ups
from nrgui.core.shop import Delivery, SetUp, Shop
from nrgui.core.shop.validation import ShopReview, size_errors
from solvers import Break, Downtime, InvalidPlan, Job, Problem
from solvers.model.calendar import Calendar


def expand(shop: Shop, like: "Expansion | None" = None) -> Problem:
    """Raises `InvalidPlan`. `like` only saves time: the rows that it shares with `shop` are taken over."""
    expansion = Expansion(shop, like)
    return Problem(**expansion.rows, source=expansion)


def source_of(problem: Problem) -> "Expansion | None":
    """Of this problem, or of the one from which a program or the engine has made it."""
    return problem.source if isinstance(problem.source, Expansion) else None


class Expansion:
    """A shop, the rows of its problem, and the way back from those."""

    def __init__(self, shop: Shop, before: "Expansion | None") -> None:
        self.shop = shop
        self._plant = Plant(shop)
        self._jobs = self._expanded_jobs(before)
        self.last_jobs = last_jobs((work.task for work in self._jobs.begun), shop.start)
        families, self.changing_over = set_ups(shop, self.last_jobs)
        self._known: dict[str, tuple[Sequence[Any], tuple[Any, ...]]] = {}
        table = partial(self._table, before if before and before.shop.clock == shop.clock else None)
        self.rows: dict[str, Any] = {
            "jobs": self._jobs.jobs,
            "materials": table("materials", shop.materials, steps.material),
            "machines": shop.machine_names,
            "downtime": table(
                "downtime", (*shop.downtime, *self.changing_over), partial(steps.time_off, Downtime)
            ),
            "objective": shop.objective,
            "frozen_until": steps.first_step(shop.clock, shop.frozen_until),
            "clock": shop.clock or Calendar(),
            "changeovers": table("changeovers", shop.changeovers, steps.changeover_table),
            "set_up_for": families,
            "crews": table("crews", shop.crews, steps.crew),
            "breaks": table("breaks", shop.breaks, partial(steps.time_off, Break)),
        }
        if (
            before
            and "job_position" in vars(before)
            and _have_the_same_names(before.rows["jobs"], self._jobs.jobs)
        ):
            vars(self)["job_position"] = before.job_position

    def gives(self, problem: Problem) -> bool:
        """Whether nobody has changed the problem since."""
        rules = (field.name for field in fields(problem) if field.name != "source")
        return all(getattr(problem, name) is self.rows[name] for name in rules)

    def is_current(self, machine: str, set_up: SetUp) -> bool:
        return set_up.after == (self.last_jobs[machine].id if machine in self.last_jobs else "")

    @property
    def origins(self) -> list[Origin]:
        """Of the jobs, in their order."""
        return self._jobs.origins

    @property
    def work(self) -> dict[str, Work]:
        return self._jobs.work

    @property
    def begun(self) -> list[Work]:
        return self._jobs.begun

    @cached_property
    def job_position(self) -> dict[str, int]:
        return {job.id: position for position, job in enumerate(self._jobs.jobs)}

    @cached_property
    def material_position(self) -> dict[str, int]:
        return {item.id: position for position, item in enumerate(self.shop.materials)}

    @cached_property
    def deliveries(self) -> dict[int, Delivery]:
        """By the identity of each supply."""
        pairs = zip(self.rows["materials"], self.shop.materials, strict=True)
        return {
            id(supply): each
            for row, item in pairs
            for supply, each in zip(row.supplies, item.supplies, strict=True)
        }

    def _expanded_jobs(self, before: "Expansion | None") -> Jobs:
        shop = self.shop
        is_same_plant = before is not None and before._plant.signature == self._plant.signature

        def is_same(*names: str) -> bool:
            old = before.shop if before and is_same_plant else None
            return old is not None and all(getattr(shop, name) is getattr(old, name) for name in names)

        if before and is_same("orders", "jobs", "products", "clock"):
            return before._jobs
        if errors := size_errors(shop):
            raise InvalidPlan(errors)
        review = ShopReview(shop)
        if not is_same("products"):
            review.plant()
            review.products()
        if before is None or _order_names(shop) != _order_names(before.shop):
            review.order_names()
        return Jobs(shop, self._plant, review, before._jobs if before else None)

    def _table(
        self, before: "Expansion | None", name: str, rows: Sequence[Any], in_steps: Callable[[Any, Any], Any]
    ) -> tuple[Any, ...]:
        old_rows, old = before._known[name] if before else ((), ())
        known = dict(zip(map(id, old_rows), old, strict=True))
        new = tuple(known.get(id(row)) or in_steps(self.shop.clock, row) for row in rows)
        self._known[name] = rows, new
        return new


def _have_the_same_names(old: Sequence[Job], new: Sequence[Job]) -> bool:
    changed = compress(zip(old, new, strict=False), map(is_not, old, new))
    return len(old) == len(new) and all(one.id == other.id for one, other in changed)


def _order_names(shop: Shop) -> list[str]:
    return [order.id for order in shop.orders]
