"""Edits to machines, their downtime and their breaks."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from nrgui.core.clock.given import as_given, changed
from nrgui.core.clock.hours import named_hours
from nrgui.core.document.calendar_edits import set_clock
from nrgui.core.document.plan import Plan
from nrgui.core.document.rows import Changes, Names, changed_row, without
from solvers import (
    InvalidPlan,
    Job,
)
from solvers.support.wording import listed, shown

Successors = Mapping[str, Sequence[str]]  # for each machine that changes, those that take its place


def rename_machines(plan: Plan, names: Mapping[int, str]) -> Plan:
    machines = plan.problem.machines
    new = {machines[position]: name for position, name in names.items()}
    plan = plan.with_schedules(
        lambda entries: (replace(e, machine=new[e.machine]) if e.machine in new else e for e in entries)
    )
    return _with_machines(
        plan, [new.get(name, name) for name in machines], {old: [name] for old, name in new.items()}
    )


def add_machines(plan: Plan, count: int) -> Plan:
    machines = plan.problem.machines
    names = Names(machines)
    return _with_machines(plan, [*machines, *(names.after(machines[-1]) for _ in range(count))], {})


def duplicate_machines(plan: Plan, positions: Iterable[int]) -> Plan:
    """A copy has the same time off and changeovers, and may run the same jobs as fast."""
    machines = plan.problem.machines
    names = Names(machines)
    copies = {machines[at]: names.after(machines[at]) for at in positions}
    return _with_machines(
        plan, [*machines, *copies.values()], {old: [old, new] for old, new in copies.items()}
    )


def delete_machines(plan: Plan, positions: Collection[int]) -> Plan:
    """Their work becomes unplanned."""
    problem = plan.problem
    gone = {problem.machines[position] for position in positions}
    if stranded := [
        job.id for job in problem.jobs if job.allowed_machines and gone.issuperset(job.allowed_machines)
    ]:
        raise InvalidPlan([f"{listed(stranded)} would have no machine left; allow another one first"])
    plan = plan.with_schedules(lambda entries: (entry for entry in entries if entry.machine not in gone))
    return _with_machines(plan, without(problem.machines, positions), dict.fromkeys(gone, ()))


def change_time_off(plan: Plan, field: str, changes: Changes[int]) -> Plan:
    """Here and below, `field` is "downtime" or "breaks"."""
    rows = (
        changed_row(plan, f"{field.removesuffix('s')} of {shown(row.machine)}", row, changes[at])
        if at in changes
        else row
        for at, row in enumerate(getattr(plan.problem, field))
    )
    return plan.with_problem(**{field: tuple(rows)})


def add_time_off(plan: Plan, field: str, rows: Iterable[Any]) -> Plan:
    return plan.with_problem(
        **{field: (*getattr(plan.problem, field), *(changed(plan.clock, row) for row in rows))}
    )


def delete_time_off(plan: Plan, field: str, positions: Collection[int]) -> Plan:
    return plan.with_problem(**{field: without(getattr(plan.problem, field), positions)})


def _with_machines(plan: Plan, machines: Sequence[str], successors: Successors) -> Plan:
    problem = plan.problem

    def now(names: Iterable[str]) -> tuple[str, ...]:
        return tuple(new for name in names for new in successors.get(name, [name]))

    def by_machine(values: Mapping[str, Any]) -> dict[str, Any]:
        return {new: value for name, value in values.items() for new in now([name])}

    def job(row: Job) -> Job:
        if successors.keys() & row.durations:
            return changed(plan.clock, row, durations=by_machine(as_given(plan.clock, row)["durations"]))
        return replace(row, machines=now(row.machines)) if successors.keys() & row.machines else row

    plan = plan.with_problem(
        machines=tuple(machines),
        jobs=tuple(map(job, problem.jobs)),
        downtime=tuple(
            replace(stop, machine=new) for stop in problem.downtime for new in now([stop.machine])
        ),
        breaks=tuple(replace(pause, machine=new) for pause in problem.breaks for new in now([pause.machine])),
        changeovers=tuple(
            replace(table, machines=now(table.machines))
            for table in problem.changeovers
            if now(table.machines) or not table.machines
        ),
        set_up_for=by_machine(problem.set_up_for),
    )
    if (clock := plan.clock) is None or not clock.machines:
        return plan
    hours = named_hours(by_machine(dict(clock.machines)))
    return set_clock(plan, replace(clock, machines=hours, is_week_used=True).for_machines(machines)).plan
