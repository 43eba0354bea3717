"""Edits to the changeover tables, and to the families that they name."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from nrgui.core.document.plan import Plan
from nrgui.core.document.rows import changed_row, without
from nrgui.core.expansion.overriding import with_families
from nrgui.core.shop import ChangeoverTimes
from nrgui.core.shop.references import renamed, with_family_renamed
from solvers import (
    ChangeoverTable,
    InvalidPlan,
    Problem,
)
from solvers.model.problem import Quantity
from solvers.model.validation.shop import table_name
from solvers.support.wording import shown

Times = Mapping[tuple[str, str], Quantity | None]  # by pair of families; None takes a pair off the list


def families_of(problem: Problem, table: ChangeoverTable) -> list[str]:
    """Those that it names, and then those of the jobs that may run on its machines."""
    machines = set(table.machines or problem.machines)
    named = [*table.times, *(target for row in table.times.values() for target in row)]
    used = {job.family for job in problem.jobs if machines.intersection(job.allowed_machines or machines)}
    used |= {family for machine, family in problem.set_up_for.items() if machine in machines}
    return list(dict.fromkeys([*named, *sorted(used - {""})]))


def add_table(plan: Plan) -> Plan:
    """For the machines that are in none yet."""
    problem = plan.problem
    taken = {name for table in problem.changeovers for name in table.machines or problem.machines}
    if not (free := tuple(name for name in problem.machines if name not in taken)):
        raise InvalidPlan(["every machine has a table already; take one out of its table first"])
    return plan.with_shop(changeovers=(*plan.shop.changeovers, ChangeoverTimes(free if taken else ())))


def change_table(plan: Plan, position: int, **fields: Any) -> Plan:
    tables = list(plan.shop.changeovers)
    tables[position] = changed_row(plan, table_name(position), tables[position], fields)
    return plan.with_shop(changeovers=tuple(tables))


def delete_tables(plan: Plan, positions: Collection[int]) -> Plan:
    return plan.with_shop(changeovers=without(plan.shop.changeovers, positions))


def set_times(plan: Plan, position: int, new: Times, families: Sequence[str] = ()) -> Plan:
    """Each of `families` gets a row, if only an empty one, so that it keeps its place in the matrix."""
    old = plan.shop.changeovers[position].times
    times = {family: dict(old.get(family, {})) for family in (*families, *old)}
    for (source, target), time in new.items():
        if time is None:
            times.get(source, {}).pop(target, None)
        else:
            times.setdefault(source, {})[target] = time
    return change_table(plan, position, times=times)


def drop_families(plan: Plan, position: int, families: Collection[str]) -> Plan:
    """From one table. The jobs keep them."""
    return _with_names(plan, position, dict.fromkeys(families))


def rename_family(plan: Plan, old: str, new: str) -> Plan:
    """In the jobs, the set-ups and every table."""
    problem = plan.problem
    if any(new in families_of(problem, table) for table in problem.changeovers):
        raise InvalidPlan([f"there is a family {shown(new)} already"])
    for position in range(len(problem.changeovers)):
        plan = _with_names(plan, position, {old: new})
    return plan.with_shop(with_family_renamed(plan.shop, old, new))


def set_up(plan: Plan, families: Mapping[str, str | None]) -> Plan:
    """By machine. None says that its first job needs no changeover."""
    return plan.with_shop(machines=with_families(plan.expansion, families))


def _with_names(plan: Plan, position: int, names: Mapping[str, str | None]) -> Plan:
    times = renamed(plan.shop.changeovers[position].times, names)
    return change_table(plan, position, times={family: renamed(row, names) for family, row in times.items()})
