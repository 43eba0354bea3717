"""The engine's jobs for all orders and plain jobs. Only the rows that have changed are worked out again."""

from collections.abc import Iterator, Mapping
from datetime import timedelta
from functools import cached_property
from typing import NamedTuple

from nrgui.core.clock.clock import Clock
from nrgui.core.clock.moments import with_time
from nrgui.core.expansion import steps
from nrgui.core.expansion.remainders import Origin, remainders
from nrgui.core.expansion.routes import Plant, Route, Work
from nrgui.core.shop import NOT_BEGUN, Order, Product, Shop, Task
from nrgui.core.shop.changing import changed
from nrgui.core.shop.times import Length, When
from nrgui.core.shop.validation import ShopReview
from solvers import InvalidPlan, Job
from solvers.support.wording import shown


class _Row(NamedTuple):
    """What comes of one order or plain job, in dates and minutes."""

    source: Order | Task
    product: Product | None
    is_used: bool
    work: tuple[Work, ...]
    origins: tuple[Origin, ...]
    begun: tuple[Work, ...]
    predecessors: frozenset[str]


class _Begun(NamedTuple):
    """A predecessor that has begun."""

    jobs: tuple[str, ...]  # that are left of it
    ended: When | None


class Jobs:
    def __init__(self, shop: Shop, plant: Plant, review: ShopReview, before: "Jobs | None") -> None:
        """Raises `InvalidPlan`."""
        self._clock = shop.clock
        self._plant = plant
        self._review = review
        known = before._rows if before and before._plant.signature == plant.signature else {}
        self._rows: dict[int, _Row] = dict(self._in_minutes(shop, known))  # by the identity of each source
        if review.errors:
            raise InvalidPlan(review.errors)
        del self._review
        rows = [self._rows[id(source)] for source in shop.work]
        self.begun = [work for row in rows for work in row.begun]
        self._predecessors = {
            work.task.id: _Begun(
                tuple(each.left.id for each in row.origins if each.work is work), work.task.progress.ended
            )
            for row in rows
            for work in row.begun
        }
        self._jobs = dict(self._in_steps(before))
        self._in_order = rows
        self.origins = [origin for row in rows for origin in row.origins]
        self.jobs = tuple(job for row in rows for job in self._jobs[id(row.source)])

    @cached_property
    def work(self) -> dict[str, Work]:
        """By name, the finished too."""
        return {work.task.id: work for row in self._in_order for work in row.work}

    def _in_minutes(self, shop: Shop, known: Mapping[int, _Row]) -> Iterator[tuple[int, _Row]]:
        used = _used(shop)
        for order in shop.orders:
            product = shop.product_named.get(order.product)
            row = known.get(id(order))
            if row is None or row.product is not product or row.is_used != (order.product in used):
                row = self._of_order(order, product, order.product in used)
            yield id(order), row
        for task in shop.jobs:
            yield id(task), known.get(id(task)) or self._row(task, None, False, (Work(task),))

    def _of_order(self, order: Order, product: Product | None, is_used: bool) -> _Row:
        review = self._review
        review.order(order)
        work = () if review.errors else Route(order, product, self._plant, is_used).work()
        for each in (each for each in work if each.operation in order.typed):
            try:
                changed(self._clock, each.task)
            except InvalidPlan as refusal:
                review.errors += (f"job {shown(each.task.id)}: {error}" for error in refusal.errors)
        return self._row(order, product, is_used, work)

    def _row(
        self, source: Order | Task, product: Product | None, is_used: bool, work: tuple[Work, ...]
    ) -> _Row:
        begun = tuple(each for each in work if each.task.progress is not NOT_BEGUN)
        for each in begun:
            task = each.task
            self._review.progress(f"job {shown(task.id)}", task.progress, each.pieces, task.count)
        sound = () if self._review.errors else work
        origins = tuple(origin for each in sound for origin in remainders(each, self._plant))
        predecessors = frozenset(name for each in work for name in each.task.after)
        return _Row(source, product, is_used, work, origins, begun, predecessors)

    def _in_steps(self, before: "Jobs | None") -> Iterator[tuple[int, tuple[Job, ...]]]:
        if before is None or before._clock != self._clock:
            yield from ((key, tuple(map(self._job, row.origins))) for key, row in self._rows.items())
            return
        old, new = before._predecessors, self._predecessors
        moved_on = {name for name in old.keys() | new.keys() if old.get(name) != new.get(name)}
        for key, row in self._rows.items():
            is_known = before._rows.get(key) is row and moved_on.isdisjoint(row.predecessors)
            yield key, before._jobs[key] if is_known else tuple(map(self._job, row.origins))

    def _job(self, origin: Origin) -> Job:
        """It comes after what is left of its predecessors. The wait after a finished one is a release."""
        task = origin.left
        if origin.run is not None and task.progress.runs[origin.run].machine:
            return steps.job(self._clock, task, {}, 0)
        release = steps.first_step(self._clock, task.release)
        if not self._predecessors or self._predecessors.keys().isdisjoint(task.after):
            return steps.job(self._clock, task, task.after, release)
        after: dict[str, Length] = {}
        for name, wait in task.after.items():
            jobs, ended = self._predecessors.get(name) or _Begun((name,), None)
            after |= dict.fromkeys(jobs, wait)
            if not jobs and ended is not None:
                release = max(release, _after_wait(self._clock, ended, wait))
        return steps.job(self._clock, task, after, release)


def _after_wait(clock: Clock | None, ended: When, wait: Length) -> int:
    """What is finished has ended by the plan's start."""
    if clock is None:
        return int(min(ended, 0) + wait)
    try:
        return clock.step_from(
            min(with_time(ended), clock.origin) + timedelta(minutes=clock.steps_in(wait) * clock.step)
        )
    except OverflowError:
        return clock.last_step


def _used(shop: Shop) -> set[str]:
    """The materials that some work takes."""
    if not shop.orders:
        return set()
    products = (shop.product_named.get(name) for name in {order.product for order in shop.orders})
    bills = (*(each.components for each in products if each), *(order.components for order in shop.orders))
    used = {row.material for bill in bills for row in bill if not row.is_yield}
    return used.union(*(task.uses for task in shop.jobs)) & {item.id for item in shop.materials}
