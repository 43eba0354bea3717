"""Edits to the planner's own columns. A column exists as long as some row has its heading."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from enum import Enum, auto

from nrgui.core.document.plan import Plan
from nrgui.core.document.rows import renamed
from solvers import InvalidPlan, Job, Material, Supply
from solvers.support.wording import shown

Info = Mapping[str, str]


class Owner(Enum):
    JOB = auto()
    MATERIAL = auto()
    SUPPLY = auto()


def headings(plan: Plan, owner: Owner) -> list[str]:
    return list(dict.fromkeys(heading for row in _rows(plan, owner) for heading in row.info))


def add_column(plan: Plan, owner: Owner, heading: str) -> Plan:
    _refuse_taken(plan, owner, heading)
    if not any(_rows(plan, owner)):
        raise InvalidPlan(["a column needs a row; add one first"])
    return _with_info(plan, owner, lambda info: {**info, heading: ""})


def rename_column(plan: Plan, owner: Owner, old: str, new: str | None) -> Plan:
    """None deletes it."""
    if new is not None:
        _refuse_taken(plan, owner, new)
    return _with_info(plan, owner, lambda info: renamed(info, {old: new}))


def _refuse_taken(plan: Plan, owner: Owner, heading: str) -> None:
    if heading in headings(plan, owner):
        raise InvalidPlan([f"there is a column {shown(heading)} already"])


def _rows(plan: Plan, owner: Owner) -> Iterator[Job | Material | Supply]:
    if owner == Owner.JOB:
        yield from plan.problem.jobs
    else:
        for material in plan.problem.materials:
            yield from [material] if owner == Owner.MATERIAL else material.supplies


def _with_info(plan: Plan, owner: Owner, change: Callable[[Info], Info]) -> Plan:
    if owner == Owner.JOB:
        return plan.with_problem(jobs=tuple(replace(job, info=change(job.info)) for job in plan.problem.jobs))

    def material(row: Material) -> Material:
        if owner == Owner.MATERIAL:
            return replace(row, info=change(row.info))
        return replace(row, supplies=tuple(replace(each, info=change(each.info)) for each in row.supplies))

    return plan.with_problem(materials=tuple(map(material, plan.problem.materials)))
