"""Writes a plan file, one row a line, leaving out what has its default."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path

from nrgui.core.clock.clock import Clock
from nrgui.core.document.plan import Plan, Scenario
from nrgui.core.shop import NOT_BEGUN, REST, ChangeoverTimes, Item, Machine, Order, Product, Task
from nrgui.files.atomic import replace_file
from nrgui.files.clock_fields import clock_fields
from nrgui.files.format import FORMAT, MAX_BYTES, MAX_MEGABYTES, VERSION
from nrgui.files.import_settings import remove_recipe, settings_fields, write_recipe
from nrgui.files.json_text import dumps
from nrgui.files.shop_rows import crew_fields
from nrgui.files.typed_rows import written
from solvers import Entry, InvalidPlan

Fields = dict[str, object]


def write_plan(plan: Plan, path: str | PathLike[str]) -> None:
    """Whatever goes wrong, the old file stays whole. Raises `OSError`, or `InvalidPlan` for a plan
    that could not be opened again."""
    plan.validate()
    if plan.clock and any(entry.start > plan.clock.last_step for entry in plan.schedule):
        raise InvalidPlan(["a job starts after the year 9999, for which there is no date"])
    version = _version(plan)
    data = _plan_text(plan, version, Path(path)).encode()
    if len(data) > MAX_BYTES:
        raise InvalidPlan([f"the file would be larger than the limit of {MAX_MEGABYTES} MB"])
    if version < VERSION and plan.import_settings.files:
        write_recipe(plan.import_settings, Path(path))
        replace_file(Path(path), data)
    else:
        replace_file(Path(path), data)
        remove_recipe(Path(path))


def entry_fields(entry: Entry, clock: Clock | None = None) -> Fields:
    start = clock.start_moment(entry.start) if clock else entry.start
    fields: Fields = {"job": entry.job, "machine": entry.machine, "start": start}
    return fields | _unless_default(count=(entry.count, 1), pinned=(entry.pinned, False))


def _plan_text(plan: Plan, version: int, path: Path) -> str:
    shop = plan.shop
    clock = plan.clock
    head: Fields = {"format": FORMAT, "version": version, **_unless_default(name=(plan.name, ""))}
    head |= {"objective": shop.objective, **({"clock": clock_fields(clock)} if clock else {})}
    head |= _unless_default(frozen_until=(shop.frozen_until, None))
    head |= _unless_default(not_planned=(shop.not_planned, ()))
    head |= _machine_fields(shop.machines)
    tables = {
        "downtime": [dumps(written(stop)) for stop in shop.downtime],
        "breaks": [dumps(written(stop)) for stop in shop.breaks],
        "crews": [dumps(crew_fields(crew)) for crew in shop.crews],
        "changeovers": list(map(_table_text, shop.changeovers)),
        "materials": list(map(_material_text, shop.materials)),
        "products": list(map(_nested_text, shop.products)),
        "orders": list(map(_nested_text, shop.orders)),
        "jobs": [dumps(_job_fields(task)) for task in shop.jobs],
        "schedule": [dumps(entry_fields(entry, clock)) for entry in plan.schedule],
        "scenarios": [_scenario_text(scenario, clock) for scenario in plan.scenarios],
    }
    members = [f'"{key}": {dumps(value)}' for key, value in head.items()]
    members += [f'"{key}": {_lines(rows, "  ")}' for key, rows in tables.items() if rows or key == "jobs"]
    if version == VERSION and plan.import_settings.files:
        members.append(
            f'"import": {dumps(settings_fields(plan.import_settings, shop, path), ascii_only=True)}'
        )
    return "{\n  " + ",\n  ".join(members) + "\n}\n"


def _machine_fields(machines: Sequence[Machine]) -> Fields:
    centres = dict.fromkeys(each.centre for each in machines if each.centre)
    return {"machines": [each.id for each in machines]} | _unless_default(
        work_centres=({name: [each.id for each in machines if each.centre == name] for name in centres}, {}),
        efficiency=({each.id: each.efficiency for each in machines if each.efficiency != 100}, {}),
        set_up_for=({each.id: each.family for each in machines if each.family is not None}, {}),
        changed_over=({each.id: written(each.set_up) for each in machines if each.set_up}, {}),
    )


def _version(plan: Plan) -> int:
    """The oldest that can hold it, so that a colleague's older program opens it."""
    shop = plan.shop
    problem = plan.problem
    uses_version_3 = (
        any(
            (shop.products, shop.orders, plan.import_settings.said, shop.clock and shop.clock.has_extra_hours)
        )
        or bool(shop.not_planned)
        or any(task.progress not in (NOT_BEGUN, REST) for task in shop.jobs)
        or any(each != Machine(each.id, family=each.family) for each in shop.machines)
        or any(item.factors or any(each.is_on_hand for each in item.supplies) for item in shop.materials)
    )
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
    return 3 if uses_version_3 else 2 if uses_version_2 else 1


def _lines(rows: list[str], indent: str) -> str:
    return "[\n" + ",\n".join(f"{indent}  {row}" for row in rows) + f"\n{indent}]" if rows else "[]"


def _scenario_text(scenario: Scenario, clock: Clock | None) -> str:
    entries = [dumps(entry_fields(entry, clock)) for entry in scenario.schedule]
    return f'{{"name": {dumps(scenario.name)}, "schedule": {_lines(entries, "    ")}}}'


def _table_text(table: ChangeoverTimes) -> str:
    fields = _unless_default(machine=(_one_or_list(table.machines), []), default=(table.default, 0))
    members = [f"{dumps(key)}: {dumps(value)}" for key, value in fields.items()]
    if rows := [f"      {dumps(family)}: {dumps(dict(row))}" for family, row in table.times.items()]:
        members.append('"times": {\n' + ",\n".join(rows) + "\n    }")
    return f"{{{', '.join(members)}}}"


def _material_text(material: Item) -> str:
    optional = _unless_default(
        unit=(material.unit, ""),
        initial=(material.initial, 0),
        capacity=(material.capacity, None),
        lead_time=(material.lead_time, None),
        info=(dict(material.info), {}),
        factors=(dict(material.factors), {}),
    )
    text = dumps({"id": material.id} | optional)
    supplies = [dumps(written(supply)) for supply in material.supplies]
    return f'{text[:-1]}, "supplies": {_lines(supplies, "    ")}}}' if supplies else text


def _nested_text(row: Product | Order) -> str:
    """Each row of its routing and its bill has a line."""
    fields = written(row)
    lists = {key: fields.pop(key) for key in ("routing", "components") if key in fields}
    members = [f"{dumps(key)}: {_lines(list(map(dumps, rows)), '    ')}" for key, rows in lists.items()]
    return f"{', '.join([dumps(fields)[:-1], *members])}}}"


def _job_fields(job: Task) -> Fields:
    return {"id": job.id} | _unless_default(
        order=(job.order, ""),
        duration=(job.duration, 0),
        durations=(dict(job.durations), {}),
        after=(dict(job.after), {}),
        release=(job.release, None),
        due=(job.due, None),
        weight=(job.weight, 1),
        count=(job.count, 1),
        machine=(_one_or_list(job.machines), []),
        family=(job.family, ""),
        crews=(dict(job.crews), {}),
        uses=(dict(job.uses), {}),
        yields=(dict(job.yields), {}),
        running=(job.progress == REST, False),
        hold=(job.hold, False),
        info=(dict(job.info), {}),
        progress=(None if job.progress in (NOT_BEGUN, REST) else written(job.progress), None),
    )


def _one_or_list(names: Sequence[str]) -> str | list[str]:
    return names[0] if len(names) == 1 else list(names)


def _unless_default(**fields: tuple[object, object]) -> Fields:
    return {key: value for key, (value, default) in fields.items() if value != default}
