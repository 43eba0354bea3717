"""Changing the calendar."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from datetime import timedelta
from decimal import Decimal
from typing import NamedTuple

from nrgui.core.clock import now
from nrgui.core.clock.clock import Clock
from nrgui.core.clock.working_time import OFFICE_WEEK
from nrgui.core.document.plan import Plan
from nrgui.core.expansion import steps
from nrgui.core.expansion.notices import calendar_notices, moved_notice
from nrgui.core.shop import Item, Shop, Stop
from nrgui.core.shop.retiming import Retiming
from nrgui.core.shop.times import Length
from solvers import Downtime, Entry
from solvers.model.decimals import rounded
from solvers.support.wording import listed

_USUAL_STEP = 15  # minutes


class Told(NamedTuple):
    plan: Plan
    notices: list[str]


def new_plan() -> Plan:
    """Empty, with an office's week, from the next full hour of work."""
    next_hour = now.wall_time().replace(minute=0, second=0, microsecond=0) + timedelta(hours=1)
    clock = Clock(next_hour, _USUAL_STEP, OFFICE_WEEK)
    return set_clock(Plan(), replace(clock, origin=clock.begins(0))).plan


def set_clock(plan: Plan, clock: Clock | None) -> Told:
    """No delivery or due date moves. A job whose start is no longer a working step goes to the next."""
    old = plan.clock
    new = _reclocked(plan, clock)
    if old is None or clock is None:
        lost = [name for name, _ in (*old.machines, *old.crews)] if old else []
        notices = [f"Without a calendar, these have no hours of their own: {listed(lost)}."] if lost else []
        return Told(new, notices)

    def again(entry: Entry) -> Entry:
        return replace(entry, start=clock.step_from(old.start_moment(entry.start)))

    new = new.with_schedules(lambda entries: map(again, entries))
    pairs = zip(plan.schedule, new.schedule, strict=True)
    moved = [
        after for before, after in pairs if not clock.is_start_of(after.start, old.start_moment(before.start))
    ]
    return Told(
        new,
        [*moved_notice(clock, moved), *calendar_notices(new.problem)],
    )


def with_days_kept(plan: Plan, clock: Clock) -> Plan:
    """Before a change to `clock`, for a plan in days: two days' work is two of the new working days."""
    old = plan.clock
    if old is None or old.day_minutes == clock.day_minutes:
        return plan

    def scaled(minutes: Length) -> Length:
        return rounded(Decimal(minutes) * clock.day_minutes / old.day_minutes)

    def kept(shop: Shop) -> Shop:
        tables = (
            replace(
                table,
                default=scaled(table.default),
                times={
                    source: {to: scaled(each) for to, each in row.items()}
                    for source, row in table.times.items()
                },
            )
            for table in shop.changeovers
        )
        return replace(Retiming(work=scaled, pace=scaled).shop(shop), changeovers=tuple(tables))

    return with_both_shops(plan, kept)


def with_both_shops(plan: Plan, change: Callable[[Shop], Shop]) -> Plan:
    """For a change that is no edit of the planner's, so that it holds for what the tables said too."""
    settings = plan.import_settings
    said = settings.said and change(settings.said)
    return replace(plan.with_shop(change(plan.shop)), import_settings=replace(settings, said=said))


def _reclocked(plan: Plan, clock: Clock | None) -> Plan:
    """Under another calendar, dates and minutes stay. A first clock, or none, keeps the steps instead."""
    old = plan.clock
    if (old is None) == (clock is None):
        return plan.with_shop(clock=clock)
    return with_both_shops(plan, lambda shop: _with_steps_kept(shop, old, clock))


def _with_steps_kept(shop: Shop, old: Clock | None, new: Clock | None) -> Shop:
    def item(row: Item) -> Item:
        read = steps.read_material(new, steps.material(old, row))
        pairs = zip(read.supplies, row.supplies, strict=True)
        supplies = tuple(replace(each, is_on_hand=was.is_on_hand) for each, was in pairs)
        return replace(read, supplies=supplies, factors=row.factors)

    def stops(rows: Iterable[Stop]) -> tuple[Stop, ...]:
        spans = (steps.time_off(Downtime, old, row) for row in rows)
        return tuple(steps.read_time_off(new, each) for each in spans if each.start < each.end)

    return replace(
        _retiming(old, new).shop(shop),
        clock=new,
        materials=tuple(map(item, shop.materials)),
        downtime=stops(shop.downtime),
        breaks=stops(shop.breaks),
        changeovers=tuple(
            steps.read_changeover_table(new, steps.changeover_table(old, each)) for each in shop.changeovers
        ),
        crews=tuple(steps.read_crew(new, steps.crew(old, each)) for each in shop.crews),
    )


def _retiming(old: Clock | None, new: Clock | None) -> Retiming:
    """One of the two is a clock."""
    if old:
        return Retiming(
            release=lambda moment: old.step_from(moment) or None,
            start=old.steps_by,
            due=old.steps_by,
            end=old.steps_by,
            work=old.steps_in,
            pace=lambda minutes: rounded(Decimal(minutes) / old.step),
            wait=old.steps_in,
        )
    assert new

    def minutes(length: Length) -> Length:
        return length * new.step

    return Retiming(new.start_moment, new.begins, new.end_moment, new.ends, minutes, minutes, minutes)
