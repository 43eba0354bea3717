"""Writes a plan file, one row a line, leaving out what has its default."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path

from nrgui.core.clock.clock import Clock
from nrgui.core.clock.given import as_given
from nrgui.core.document.plan import Plan, Scenario
from nrgui.files.atomic import replace_file
from nrgui.files.clock_fields import clock_fields
from nrgui.files.format import FORMAT, MAX_BYTES, MAX_MEGABYTES, VERSION
from nrgui.files.json_text import dumps
from nrgui.files.recipe_file import write_recipe
from nrgui.files.shop_rows import crew_fields
from solvers import ChangeoverTable, Entry, InvalidPlan, Job, Material, Problem

Fields = dict[str, object]


def write_plan(plan: Plan, path: str | PathLike[str]) -> None:
    """Whatever goes wrong, the old file stays whole. Raises `OSError`, or `InvalidPlan` for a plan
    that could not be opened again."""
    plan.validate()
    if plan.clock and any(entry.start > plan.clock.last_step for entry in plan.schedule):
        raise InvalidPlan(["a job starts after the year 9999, for which there is no date"])
    data = _plan_text(plan).encode()
    if len(data) > MAX_BYTES:
        raise InvalidPlan([f"the file would be larger than the limit of {MAX_MEGABYTES} MB"])
    replace_file(Path(path), data)
    write_recipe(plan.recipe, Path(path))


def entry_fields(entry: Entry, clock: Clock | None = None) -> Fields:
    start = clock.start_moment(entry.start) if clock else entry.start
    fields: Fields = {"job": entry.job, "machine": entry.machine, "start": start}
    return fields | _unless_default(count=(entry.count, 1), pinned=(entry.pinned, False))


def _plan_text(plan: Plan) -> str:
    problem = plan.problem
    clock = plan.clock
    head: Fields = {"format": FORMAT, "version": _version(problem), **_unless_default(name=(plan.name, ""))}
    head |= {"objective": problem.objective, **({"clock": clock_fields(clock)} if clock else {})}
    head |= _unless_default(frozen_until=(as_given(clock, problem)["frozen_until"] or None, None))
    head["machines"] = problem.machines
    head |= _unless_default(set_up_for=(dict(problem.set_up_for), {}))
    tables = {
        "downtime": [dumps({"machine": stop.machine} | as_given(clock, stop)) for stop in problem.downtime],
        "breaks": [dumps({"machine": pause.machine} | as_given(clock, pause)) for pause in problem.breaks],
        "crews": [dumps(crew_fields(crew, clock)) for crew in problem.crews],
        "changeovers": [_table_text(table, clock) for table in problem.changeovers],
        "materials": [_material_text(material, clock) for material in problem.materials],
        "jobs": [dumps(_job_fields(job, plan)) for job in problem.jobs],
        "schedule": [dumps(entry_fields(entry, clock)) for entry in plan.schedule],
        "scenarios": [_scenario_text(scenario, clock) for scenario in plan.scenarios],
    }
    members = [f'"{key}": {dumps(value)}' for key, value in head.items()]
    members += [f'"{key}": {_lines(rows, "  ")}' for key, rows in tables.items() if rows or key == "jobs"]
    return "{\n  " + ",\n  ".join(members) + "\n}\n"


def _version(problem: Problem) -> int:
    """The oldest that can hold it, so that a colleague's older program opens it."""
    uses_version_2 = (
        any(
            (
                problem.breaks,
                problem.crews,
                problem.changeovers,
                problem.set_up_for,
                problem.clock.has_own_hours,
            )
        )
        or any(
            any((job.after, job.order, job.durations, job.family, job.crews, job.hold, job.info))
            for job in problem.jobs
        )
        or any(
            material.lead_time is not None
            or material.info
            or any(supply.info for supply in material.supplies)
            for material in problem.materials
        )
    )
    return VERSION if uses_version_2 else 1


def _lines(rows: list[str], indent: str) -> str:
    return "[\n" + ",\n".join(f"{indent}  {row}" for row in rows) + f"\n{indent}]" if rows else "[]"


def _scenario_text(scenario: Scenario, clock: Clock | None) -> str:
    entries = [dumps(entry_fields(entry, clock)) for entry in scenario.schedule]
    return f'{{"name": {dumps(scenario.name)}, "schedule": {_lines(entries, "    ")}}}'


def _table_text(table: ChangeoverTable, clock: Clock | None) -> str:
    given = as_given(clock, table)
    fields = _unless_default(machine=(_one_or_list(table.machines), []), default=(given["default"], 0))
    members = [f"{dumps(key)}: {dumps(value)}" for key, value in fields.items()]
    if rows := [f"      {dumps(family)}: {dumps(dict(row))}" for family, row in given["times"].items()]:
        members.append('"times": {\n' + ",\n".join(rows) + "\n    }")
    return f"{{{', '.join(members)}}}"


def _material_text(material: Material, clock: Clock | None) -> str:
    optional = _unless_default(
        unit=(material.unit, ""),
        initial=(material.initial, 0),
        capacity=(material.capacity, None),
        lead_time=(as_given(clock, material)["lead_time"], None),
        info=(dict(material.info), {}),
    )
    text = dumps({"id": material.id} | optional)
    supplies = [
        dumps(
            {key: value for key, value in as_given(clock, supply).items() if value is not None}
            | _unless_default(info=(dict(supply.info), {}))
        )
        for supply in material.supplies
    ]
    return f'{text[:-1]}, "supplies": {_lines(supplies, "    ")}}}' if supplies else text


def _job_fields(job: Job, plan: Plan) -> Fields:
    given = as_given(plan.clock, job)
    return {"id": job.id} | _unless_default(
        order=(job.order, ""),
        duration=(given["duration"], 0),
        durations=(dict(given["durations"]), {}),
        after=(dict(given["after"]), {}),
        release=(given["release"] or None, None),
        due=(given["due"], None),
        weight=(job.weight, 1),
        count=(job.count, 1),
        machine=(_one_or_list(job.machines), []),
        family=(job.family, ""),
        crews=(dict(job.crews), {}),
        uses=(dict(job.uses), {}),
        yields=(dict(job.yields), {}),
        running=(job.id in plan.running, False),
        hold=(job.hold, False),
        info=(dict(job.info), {}),
    )


def _one_or_list(names: Sequence[str]) -> str | list[str]:
    return names[0] if len(names) == 1 else list(names)


def _unless_default(**fields: tuple[object, object]) -> Fields:
    return {key: value for key, (value, default) in fields.items() if value != default}
