"""Edits to jobs, materials, supplies, machines and downtime. Rows are named by position.

A rename or a deletion carries through to all that refers to the row. New rows go at the end.
"""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

from nrgui.core.clock.given import Row as Timed
from nrgui.core.clock.given import changed
from nrgui.core.document.plan import Plan
from nrgui.core.document.selection import SupplyKey
from solvers import Downtime, Entry, InvalidPlan, Job, Material, Supply
from solvers.model.problem import Quantity
from solvers.model.validation import supply_name
from solvers.support.wording import listed, shown, slip_for

Row = TypeVar("Row")
Key = TypeVar("Key")
Changes = Mapping[Key, Mapping[str, Any]]  # for each row, its new fields, with times as `changed` takes them


def change_jobs(plan: Plan, changes: Changes[int]) -> Plan:
    jobs, before = list(plan.problem.jobs), plan.problem.jobs
    for position, fields in changes.items():
        jobs[position] = _changed(plan, f"job {shown(before[position].id)}", before[position], fields)
    now = {before[position].id: jobs[position] for position in changes}
    running = frozenset(now[name].id if name in now else name for name in plan.running)
    plan = replace(plan.with_schedules(partial(fitted, jobs=now)), running=running)
    return plan.with_problem(jobs=tuple(jobs))


def fitted(schedule: Sequence[Entry], jobs: Mapping[str, Job]) -> list[Entry]:
    """The entries of these jobs take their new names. With a lower count, the latest units leave."""
    entries, left = list(schedule), {name: job.count for name, job in jobs.items()}
    for _, at in sorted((entry.start, at) for at, entry in enumerate(entries) if entry.job in jobs):
        name = entries[at].job
        entries[at] = replace(
            entries[at], job=jobs[name].id, count=max(0, min(left[name], entries[at].count))
        )
        left[name] -= entries[at].count
    return [entry for entry in entries if entry.count]


def add_jobs(plan: Plan, count: int) -> Plan:
    jobs = plan.problem.jobs
    names, last = Names(job.id for job in jobs), jobs[-1].id if jobs else "Job 0"
    return plan.with_problem(
        jobs=(*jobs, *(changed(plan.clock, Job(names.after(last), 1)) for _ in range(count)))
    )


def duplicate_jobs(plan: Plan, positions: Iterable[int]) -> Plan:
    jobs = plan.problem.jobs
    names = Names(job.id for job in jobs)
    return plan.with_problem(
        jobs=(*jobs, *(replace(jobs[at], id=names.after(jobs[at].id)) for at in positions))
    )


def delete_jobs(plan: Plan, positions: Collection[int]) -> Plan:
    gone = {plan.problem.jobs[position].id for position in positions}
    plan = plan.with_schedules(lambda entries: (entry for entry in entries if entry.job not in gone))
    plan = replace(plan, running=plan.running - gone)
    return plan.with_problem(jobs=_without(plan.problem.jobs, positions))


def change_materials(plan: Plan, changes: Changes[int]) -> Plan:
    before = plan.problem.materials
    after = tuple(replace(row, **changes[at]) if at in changes else row for at, row in enumerate(before))
    if renamed := {before[at].id: after[at].id for at in changes if before[at].id != after[at].id}:
        plan = _with_amounts(plan, lambda row: {renamed.get(name, name): each for name, each in row.items()})
    return plan.with_problem(materials=after)


def add_materials(plan: Plan, count: int) -> Plan:
    materials = plan.problem.materials
    names, last = Names(material.id for material in materials), f"Material {len(materials)}"
    return plan.with_problem(materials=(*materials, *(Material(names.after(last)) for _ in range(count))))


def with_materials_named(plan: Plan, names: Iterable[str]) -> Plan:
    """A material that the plan lacks is added, unless its name looks like a slip for one that it has."""
    known = {material.id for material in plan.problem.materials}
    lacking = [name for name in dict.fromkeys(names) if name not in known]
    new = [Material(name) for name in lacking if not slip_for(name, known)]
    return plan.with_problem(materials=(*plan.problem.materials, *new)) if new else plan


def duplicate_materials(plan: Plan, positions: Iterable[int]) -> Plan:
    materials = plan.problem.materials
    names = Names(material.id for material in materials)
    copies = (replace(materials[at], id=names.after(materials[at].id)) for at in positions)
    return plan.with_problem(materials=(*materials, *copies))


def delete_materials(plan: Plan, positions: Collection[int]) -> Plan:
    gone = {plan.problem.materials[position].id for position in positions}
    plan = _with_amounts(plan, lambda row: {name: amount for name, amount in row.items() if name not in gone})
    return plan.with_problem(materials=_without(plan.problem.materials, positions))


def change_supplies(plan: Plan, changes: Changes[SupplyKey]) -> Plan:
    materials = plan.problem.materials
    supplies = {material: list(materials[material].supplies) for material in {key[0] for key in changes}}
    for (material, position), fields in changes.items():
        place = supply_name(f"material {shown(materials[material].id)}", position)
        supplies[material][position] = _changed(plan, place, supplies[material][position], fields)
    return change_materials(
        plan, {material: {"supplies": tuple(rows)} for material, rows in supplies.items()}
    )


def change_supply(plan: Plan, key: SupplyKey, **changes: Any) -> Plan:
    return change_supplies(plan, {key: changes})


def add_supplies(plan: Plan, supplies: Iterable[tuple[int, Supply]]) -> Plan:
    """Each goes to the material at its position."""
    added: dict[int, list[Supply]] = {}
    for material, supply in supplies:
        added.setdefault(material, []).append(changed(plan.clock, supply))
    materials = (
        replace(material, supplies=(*material.supplies, *added[at])) if at in added else material
        for at, material in enumerate(plan.problem.materials)
    )
    return plan.with_problem(materials=tuple(materials))


def delete_supplies(plan: Plan, keys: Iterable[SupplyKey]) -> Plan:
    gone: dict[int, set[int]] = {}
    for material, position in keys:
        gone.setdefault(material, set()).add(position)
    materials = (
        replace(material, supplies=_without(material.supplies, gone[at])) if at in gone else material
        for at, material in enumerate(plan.problem.materials)
    )
    return plan.with_problem(materials=tuple(materials))


def usual_quantity(material: Material) -> Quantity:
    """A first guess for a new delivery."""
    quantities = Counter(supply.quantity for supply in material.supplies if supply.quantity)
    return quantities.most_common(1)[0][0] if quantities else 1


def rename_machines(plan: Plan, names: Mapping[int, str]) -> Plan:
    problem = plan.problem
    new = {old: names.get(position, old) for position, old in enumerate(problem.machines)}
    return plan.with_schedules(
        lambda entries: (
            e if new[e.machine] == e.machine else replace(e, machine=new[e.machine]) for e in entries
        )
    ).with_problem(
        machines=tuple(new.values()),
        downtime=tuple(replace(stop, machine=new[stop.machine]) for stop in problem.downtime),
        jobs=_with_machines(problem.jobs, lambda own: [new[name] for name in own]),
    )


def add_machines(plan: Plan, count: int) -> Plan:
    machines = plan.problem.machines
    names = Names(machines)
    return plan.with_problem(machines=(*machines, *(names.after(machines[-1]) for _ in range(count))))


def duplicate_machines(plan: Plan, positions: Iterable[int]) -> Plan:
    """A copy has the same downtime, and may run the same jobs."""
    problem, names = plan.problem, Names(plan.problem.machines)
    copies = {problem.machines[at]: names.after(problem.machines[at]) for at in positions}
    stops = (
        replace(stop, machine=copies[stop.machine]) for stop in problem.downtime if stop.machine in copies
    )
    return plan.with_problem(
        machines=(*problem.machines, *copies.values()),
        downtime=(*problem.downtime, *stops),
        jobs=_with_machines(
            problem.jobs, lambda own: [*own, *(copies[name] for name in own if name in copies)]
        ),
    )


def delete_machines(plan: Plan, positions: Collection[int]) -> Plan:
    """Their work becomes unplanned."""
    problem = plan.problem
    gone = {problem.machines[position] for position in positions}
    if stranded := [job.id for job in problem.jobs if job.machines and gone.issuperset(job.machines)]:
        raise InvalidPlan([f"{listed(stranded)} would have no machine left; allow another one first"])
    plan = plan.with_schedules(lambda entries: (entry for entry in entries if entry.machine not in gone))
    return plan.with_problem(
        machines=_without(problem.machines, positions),
        downtime=tuple(stop for stop in problem.downtime if stop.machine not in gone),
        jobs=_with_machines(problem.jobs, lambda names: [name for name in names if name not in gone]),
    )


def change_downtime(plan: Plan, changes: Changes[int]) -> Plan:
    stops = (
        _changed(plan, f"downtime of {shown(stop.machine)}", stop, changes[at]) if at in changes else stop
        for at, stop in enumerate(plan.problem.downtime)
    )
    return plan.with_problem(downtime=tuple(stops))


def add_downtime(plan: Plan, stops: Iterable[Downtime]) -> Plan:
    return plan.with_problem(
        downtime=(*plan.problem.downtime, *(changed(plan.clock, stop) for stop in stops))
    )


def delete_downtime(plan: Plan, positions: Collection[int]) -> Plan:
    return plan.with_problem(downtime=_without(plan.problem.downtime, positions))


class Names:
    """Hands out free names by counting on: after A-009 comes A-010, and after steel, steel 2."""

    def __init__(self, taken: Iterable[str]) -> None:
        self._taken = set(taken)
        self._highest: dict[str, int] = {}

    def like(self, name: str) -> str:
        """The name itself, if it is free."""
        if name in self._taken:
            return self.after(name)
        self._taken.add(name)
        return name

    def after(self, name: str) -> str:
        numbered = re.fullmatch(r"(.*?)([0-9]{1,18})", name, re.DOTALL)
        stem, digits = numbered.groups() if numbered else (f"{name} ", "1")
        number = max(int(digits), self._highest.get(stem, 0)) + 1
        while (fresh := f"{stem}{number:0{len(digits)}}") in self._taken:
            number += 1
        self._taken.add(fresh)
        self._highest[stem] = number
        return fresh


def _changed(plan: Plan, place: str, row: Timed, fields: Mapping[str, Any]) -> Timed:
    try:
        return changed(plan.clock, row, **fields)
    except InvalidPlan as refusal:
        raise InvalidPlan(f"{place}: {error}" for error in refusal.errors) from None


def _without(rows: Sequence[Row], positions: Collection[int]) -> tuple[Row, ...]:
    gone = set(positions)
    return tuple(row for position, row in enumerate(rows) if position not in gone)


def _with_amounts(plan: Plan, change: Callable[[Mapping[str, Quantity]], Mapping[str, Quantity]]) -> Plan:
    jobs = (replace(job, uses=change(job.uses), yields=change(job.yields)) for job in plan.problem.jobs)
    return plan.with_problem(jobs=tuple(jobs))


def _with_machines(jobs: Sequence[Job], change: Callable[[Sequence[str]], list[str]]) -> tuple[Job, ...]:
    return tuple(replace(job, machines=tuple(change(job.machines))) if job.machines else job for job in jobs)
