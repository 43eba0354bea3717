"""Edits to machines, their downtime and their breaks."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from nrgui.core.clock.hours import named_hours
from nrgui.core.document.calendar_edits import set_clock
from nrgui.core.document.plan import Plan
from nrgui.core.document.rows import Changes, Names, changed_row, without
from nrgui.core.shop import Machine, Shop, Stop
from nrgui.core.shop.changing import changed
from nrgui.core.shop.references import Successors, with_machines
from nrgui.core.shop.resources import members_by_name
from solvers import (
    InvalidPlan,
)
from solvers.support.wording import listed, shown, slip_for


def change_machines(plan: Plan, changes: Changes[int]) -> Plan:
    before = plan.shop.machines
    after = [replace(row, **changes[at]) if at in changes else row for at, row in enumerate(before)]
    new = {before[at].id: after[at].id for at in changes if before[at].id != after[at].id}
    if new:
        plan = plan.with_schedules(
            lambda entries: (replace(e, machine=new[e.machine]) if e.machine in new else e for e in entries)
        )
    return _with_machines(plan, after, {old: [name] for old, name in new.items()})


def add_machines(plan: Plan, count: int) -> Plan:
    machines = plan.shop.machines
    names = Names(plan.shop.machine_names)
    return _with_machines(
        plan, [*machines, *(Machine(names.after(machines[-1].id)) for _ in range(count))], {}
    )


def with_machines_named(plan: Plan, names: Iterable[str]) -> Plan:
    """One that the plan lacks is added, unless its name looks like a slip. The first takes the place of the
    machine that a new plan comes with."""
    machines = plan.shop.machines
    known = members_by_name(machines)
    new = [Machine(name) for name in dict.fromkeys(names) if name not in known and not slip_for(name, known)]
    if new and machines == Shop().machines and not plan.schedule:
        plan = change_machines(plan, {0: {"id": new.pop(0).id}})
    return _with_machines(plan, [*plan.shop.machines, *new], {}) if new else plan


def duplicate_machines(plan: Plan, positions: Iterable[int]) -> Plan:
    """A copy has the same time off and changeovers, and may run the same jobs as fast."""
    machines = plan.shop.machines
    names = Names(plan.shop.machine_names)
    copies = {
        machines[at].id: replace(machines[at], id=names.after(machines[at].id), set_up=None)
        for at in positions
    }
    return _with_machines(
        plan, [*machines, *copies.values()], {old: [old, new.id] for old, new in copies.items()}
    )


def delete_machines(plan: Plan, positions: Collection[int]) -> Plan:
    """Their work becomes unplanned."""
    problem = plan.problem
    gone = {problem.machines[position] for position in positions}
    members = members_by_name(plan.shop.machines)
    stranded = [
        job.id for job in problem.jobs if job.allowed_machines and gone.issuperset(job.allowed_machines)
    ]
    stranded += (
        f"{product.id}/{row.name}"
        for product in plan.shop.products
        for row in product.routing
        if row.machines and gone.issuperset(each.id for name in row.machines for each in members[name])
    )
    if stranded:
        raise InvalidPlan([f"{listed(stranded)} would have no machine left; allow another one first"])
    plan = plan.with_schedules(lambda entries: (entry for entry in entries if entry.machine not in gone))
    return _with_machines(plan, without(plan.shop.machines, positions), dict.fromkeys(gone, ()))


def change_time_off(plan: Plan, field: str, changes: Changes[int]) -> Plan:
    """Here and below, `field` is "downtime" or "breaks"."""
    rows = (
        changed_row(plan, f"{field.removesuffix('s')} of {shown(row.machine)}", row, changes[at])
        if at in changes
        else row
        for at, row in enumerate(getattr(plan.shop, field))
    )
    return plan.with_shop(plan.shop.with_tables({field: tuple(rows)}))


def add_time_off(plan: Plan, field: str, rows: Iterable[Stop]) -> Plan:
    return plan.with_shop(
        plan.shop.with_tables(
            {
                field: (
                    *getattr(plan.shop, field),
                    *(changed(plan.clock, row, start=row.start, end=row.end) for row in rows),
                )
            }
        )
    )


def delete_time_off(plan: Plan, field: str, positions: Collection[int]) -> Plan:
    return plan.with_shop(plan.shop.with_tables({field: without(getattr(plan.shop, field), positions)}))


def _with_machines(plan: Plan, machines: Sequence[Machine], successors: Successors) -> Plan:
    plan = plan.with_shop(with_machines(plan.shop, machines, successors))
    if (clock := plan.clock) is None or not clock.machines:
        return plan
    hours = {new: each for name, each in clock.machines for new in successors.get(name, [name])}
    clock = replace(clock, machines=named_hours(hours), is_week_used=True)
    return set_clock(plan, clock.for_machines(plan.problem.machines)).plan
