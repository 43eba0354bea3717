"""Edits to crews, and to the changes of their sizes."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace

from nrgui.core.clock.hours import named_hours
from nrgui.core.document.plan import Plan
from nrgui.core.document.rows import Changes, Names, changed_row, without
from nrgui.core.shop import SizeChange, Staffing
from nrgui.core.shop.changing import changed
from nrgui.core.shop.references import with_crews_renamed
from solvers.support.wording import shown, slip_for

ChangeKey = tuple[int, int]  # the position of the crew, and of the change in it as it was given


def change_crews(plan: Plan, changes: Changes[int]) -> Plan:
    before = plan.shop.crews
    after = tuple(
        changed_row(plan, f"crew {shown(crew.id)}", crew, changes[at]) if at in changes else crew
        for at, crew in enumerate(before)
    )
    names = {before[at].id: after[at].id for at in changes if before[at].id != after[at].id}
    return plan.with_shop(with_crews_renamed(plan.shop, names), crews=after)


def add_crews(plan: Plan, count: int) -> Plan:
    crews = plan.shop.crews
    names = Names(crew.id for crew in crews)
    new = (Staffing(names.after(f"Crew {len(crews)}"), 1) for _ in range(count))
    return plan.with_shop(crews=(*crews, *new))


def with_crews_named(plan: Plan, needs: Mapping[str, int]) -> Plan:
    """A crew that the plan lacks is added, just large enough, unless its name looks like a slip."""
    known = {crew.id for crew in plan.shop.crews}
    new = [
        Staffing(name, need)
        for name, need in needs.items()
        if name not in known and not slip_for(name, known) and type(need) is int and need >= 0
    ]
    return plan.with_shop(crews=(*plan.shop.crews, *new)) if new else plan


def duplicate_crews(plan: Plan, positions: Iterable[int]) -> Plan:
    crews = plan.shop.crews
    names = Names(crew.id for crew in crews)
    copies = {crews[at].id: replace(crews[at], id=names.after(crews[at].id)) for at in positions}
    plan = plan.with_shop(crews=(*crews, *copies.values()))
    if clock := plan.clock:
        hours = dict(clock.crews)
        hours |= {copy.id: hours[name] for name, copy in copies.items() if name in hours}
        plan = plan.with_shop(clock=replace(clock, crews=named_hours(hours)))
    return plan


def delete_crews(plan: Plan, positions: Collection[int]) -> Plan:
    crews = plan.shop.crews
    shop = with_crews_renamed(plan.shop, {crews[at].id: None for at in positions})
    return plan.with_shop(shop, crews=without(crews, positions))


def given_changes(plan: Plan, crew: int) -> list[SizeChange]:
    return list(plan.shop.crews[crew].changes)


def change_sizes(plan: Plan, changes: Changes[ChangeKey]) -> Plan:
    lists = {crew: given_changes(plan, crew) for crew, _ in changes}
    for (crew, position), fields in changes.items():
        lists[crew][position] = changed(plan.clock, lists[crew][position], **fields)
    return _with_changes(plan, lists)


def add_sizes(plan: Plan, new: Sequence[tuple[int, SizeChange]]) -> Plan:
    """Each goes to the crew at its position."""
    lists = {crew: given_changes(plan, crew) for crew, _ in new}
    for crew, change in new:
        lists[crew].append(changed(plan.clock, change, time=change.time))
    return _with_changes(plan, lists)


def delete_sizes(plan: Plan, keys: Collection[ChangeKey]) -> Plan:
    crews = {crew for crew, _ in keys}
    gone = {crew: [position for owner, position in keys if owner == crew] for crew in crews}
    return _with_changes(plan, {crew: without(given_changes(plan, crew), gone[crew]) for crew in crews})


def _with_changes(plan: Plan, lists: Mapping[int, Sequence[SizeChange]]) -> Plan:
    return change_crews(plan, {crew: {"changes": tuple(rows)} for crew, rows in lists.items()})
