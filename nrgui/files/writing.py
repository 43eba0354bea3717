"""Writes a plan file, one row a line, leaving out what has its default."""

from os import PathLike
from pathlib import Path

from nrgui.core.clock.clock import Clock
from nrgui.core.clock.given import as_given
from nrgui.core.document.plan import Plan, Scenario
from nrgui.files.atomic import replace_file
from nrgui.files.clock_fields import clock_fields
from nrgui.files.format import FORMAT, MAX_BYTES, MAX_MEGABYTES, VERSION
from nrgui.files.json_text import dumps
from solvers import Entry, InvalidPlan, Job, Material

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


def entry_fields(entry: Entry, clock: Clock | None = None) -> Fields:
    start = clock.start_moment(entry.start) if clock else entry.start
    fields: Fields = {"job": entry.job, "machine": entry.machine, "start": start}
    return fields | _unless_default(count=(entry.count, 1), pinned=(entry.pinned, False))


def _plan_text(plan: Plan) -> str:
    problem, clock = plan.problem, plan.clock
    head: Fields = {"format": FORMAT, "version": VERSION, **_unless_default(name=(plan.name, ""))}
    head |= {"objective": problem.objective, **({"clock": clock_fields(clock)} if clock else {})}
    head |= _unless_default(frozen_until=(as_given(clock, problem)["frozen_until"] or None, None))
    head["machines"] = problem.machines
    tables = {
        "downtime": [dumps({"machine": stop.machine} | as_given(clock, stop)) for stop in problem.downtime],
        "materials": [_material_text(material, clock) for material in problem.materials],
        "jobs": [dumps(_job_fields(job, plan)) for job in problem.jobs],
        "schedule": [dumps(entry_fields(entry, clock)) for entry in plan.schedule],
        "scenarios": [_scenario_text(scenario, clock) for scenario in plan.scenarios],
    }
    members = [f'"{key}": {dumps(value)}' for key, value in head.items()]
    members += [f'"{key}": {_lines(rows, "  ")}' for key, rows in tables.items() if rows or key == "jobs"]
    return "{\n  " + ",\n  ".join(members) + "\n}\n"


def _lines(rows: list[str], indent: str) -> str:
    return "[\n" + ",\n".join(f"{indent}  {row}" for row in rows) + f"\n{indent}]" if rows else "[]"


def _scenario_text(scenario: Scenario, clock: Clock | None) -> str:
    entries = [dumps(entry_fields(entry, clock)) for entry in scenario.schedule]
    return f'{{"name": {dumps(scenario.name)}, "schedule": {_lines(entries, "    ")}}}'


def _material_text(material: Material, clock: Clock | None) -> str:
    optional = _unless_default(
        unit=(material.unit, ""), initial=(material.initial, 0), capacity=(material.capacity, None)
    )
    text = dumps({"id": material.id} | optional)
    supplies = [
        dumps({key: value for key, value in as_given(clock, supply).items() if value is not None})
        for supply in material.supplies
    ]
    return f'{text[:-1]}, "supplies": {_lines(supplies, "    ")}}}' if supplies else text


def _job_fields(job: Job, plan: Plan) -> Fields:
    given = as_given(plan.clock, job)
    return {"id": job.id, "duration": given["duration"]} | _unless_default(
        release=(given["release"] or None, None),
        due=(given["due"], None),
        weight=(job.weight, 1),
        count=(job.count, 1),
        machine=(job.machines[0] if len(job.machines) == 1 else list(job.machines), []),
        uses=(dict(job.uses), {}),
        yields=(dict(job.yields), {}),
        running=(job.id in plan.running, False),
    )


def _unless_default(**fields: tuple[object, object]) -> Fields:
    return {key: value for key, (value, default) in fields.items() if value != default}
