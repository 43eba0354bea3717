"""Rolls a plan forward: a later step becomes step 0, as if all before it had gone to plan, or as reported.

The work keeps its rows, and gains progress. All that follows from that is the expansion's to work out.
"""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from nrgui.core.clock.moments import seconds
from nrgui.core.document.calendar_edits import Told
from nrgui.core.document.forgetting import forgetting_finished
from nrgui.core.document.plan import Plan
from nrgui.core.document.rolling.past import Past, WorkToDo
from nrgui.core.document.rolling.set_ups import with_set_ups
from nrgui.core.document.rolling.stock import StockLeft
from nrgui.core.document.rolling.work import WorkLeft
from nrgui.core.shop import Item, Shop, Staffing, Stop
from nrgui.core.shop.pairing import in_seconds
from nrgui.core.shop.retiming import Retiming
from solvers import Entry, InvalidPlan
from solvers.advice.repair.right_shift import OrderBlocked, right_shifted
from solvers.checker.placement import Placement
from solvers.model.data import ProblemData
from solvers.model.problem import Quantity
from solvers.support.wording import counted, listed


def roll_forward(plan: Plan, now: int, reported: Mapping[int, WorkToDo] | None = None) -> Told:
    """`reported` says, by position in the schedule, what has really become of some runs."""
    return Roll(Past.of(plan, now).as_reported(reported or {})).carried_out()


class Roll:
    """Making one costs only as much as has happened. It raises `InvalidPlan` if that is impossible."""

    def __init__(self, past: Past, pieces: Mapping[int, Quantity] | None = None) -> None:
        """`pieces` are those that some running operations have done, by position in the schedule."""
        if past.now <= 0:
            raise InvalidPlan([f"the plan begins {past.plan.problem.clock.at(0)}; choose a later moment"])
        self._past = past
        self._work = WorkLeft(past, pieces or {})
        self._stock = StockLeft(past)

    @property
    def notices(self) -> list[str]:
        past = self._past
        notices = [
            f"The plan begins {past.clock.at(past.now) if past.clock else f'at what was step {past.now}'}. "
            f"{counted(self._work.finished, 'finished job')} and "
            f"{counted(self._stock.deliveries, 'past delivery', 'past deliveries')} are gone."
        ]
        if running := self._work.running:
            notices.append(f"Still running, and pinned: {listed(running)}.")
        return notices

    def carried_out(self) -> Told:
        past = self._past
        plan = past.plan
        rolled = with_set_ups(past, plan.with_shop(_from_now(past, self._shop())))
        settings = plan.import_settings
        rolled = replace(
            rolled,
            schedule=self._work.schedule(),
            scenarios=tuple(self._work.scenario(each, rolled.problem) for each in plan.scenarios),
            import_settings=replace(settings, said=settings.said and self._stock.as_expected(settings.said)),
        ).with_schedules(lambda entries: (_earlier(entry, past.now) for entry in entries))
        if not settings.files:  # or else the tables have yet to confirm it
            rolled = forgetting_finished(rolled)
        notices = self.notices
        if changing_over := [stop.machine for stop in rolled.expansion.changing_over]:
            notices.append(f"Down for the rest of a changeover: {listed(changing_over)}.")
        return _made_way(rolled, notices) if past.surprises else Told(rolled, notices)

    def _shop(self) -> Shop:
        past = self._past
        shop = self._work.shop()
        return replace(
            shop,
            materials=self._stock.materials,
            downtime=_still_to_come(past, shop.downtime),
            breaks=_still_to_come(past, shop.breaks),
            crews=tuple(_crew_left(past, crew) for crew in shop.crews),
            frozen_until=shop.frozen_until if past.plan.problem.frozen_until > past.now else None,
        )


def _earlier(entry: Entry, steps: int) -> Entry:
    return Entry(entry.job, entry.machine, entry.start - steps, entry.count, entry.pinned)


def _made_way(plan: Plan, notices: list[str]) -> Told:
    """For the work that is behind, with every machine's order kept."""
    try:
        pieces = right_shifted(Placement.of(ProblemData(plan.problem), plan.schedule))
    except OrderBlocked as reason:
        return Told(plan, [*notices, f"What is behind cannot push the rest: {reason}."])
    pushed = {entry.job for entry, now in zip(plan.schedule, pieces, strict=True) if now != [entry]}
    if pushed:
        notices = [*notices, f"What is behind pushes {counted(len(pushed), 'job')} later."]
    return Told(replace(plan, schedule=tuple(piece for each in pieces for piece in each)), notices)


def _still_to_come(past: Past, rows: Iterable[Stop]) -> tuple[Stop, ...]:
    if past.clock is None:
        return tuple(row for row in rows if row.end > past.now)
    return tuple(row for row in rows if seconds(row.end, through_the_day=True) > seconds(past.moment))


def _crew_left(past: Past, crew: Staffing) -> Staffing:
    now = in_seconds(past.moment)
    changes = {in_seconds(each.time): each for each in crew.changes}
    size = changes[max(over)].size if (over := [time for time in changes if time <= now]) else crew.size
    return replace(crew, size=size, changes=tuple(each for time, each in changes.items() if time > now))


def _from_now(past: Past, shop: Shop) -> Shop:
    if past.clock:
        return replace(shop, clock=replace(past.clock, origin=past.moment))

    def earlier(step: int) -> int:
        return step - past.now

    def item(row: Item) -> Item:
        supplies = (
            replace(
                each, time=earlier(each.time), expires=None if each.expires is None else earlier(each.expires)
            )
            for each in row.supplies
        )
        return replace(row, supplies=tuple(supplies))

    def stops(rows: Iterable[Stop]) -> tuple[Stop, ...]:
        return tuple(replace(row, start=max(0, earlier(row.start)), end=earlier(row.end)) for row in rows)

    def crew(row: Staffing) -> Staffing:
        return replace(row, changes=tuple(replace(each, time=earlier(each.time)) for each in row.changes))

    return replace(
        Retiming(lambda step: max(0, earlier(step)) or None, earlier, earlier, earlier).shop(shop),
        materials=tuple(map(item, shop.materials)),
        downtime=stops(shop.downtime),
        breaks=stops(shop.breaks),
        crews=tuple(map(crew, shop.crews)),
    )
