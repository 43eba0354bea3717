"""The plan's own tables, under headings that the import knows."""

from collections.abc import Iterator

from nrgui.core.clock.clock import Clock
from nrgui.core.clock.moments import WEEKDAY_NAMES, time_text
from nrgui.core.document.plan import Plan, Scenario
from nrgui.core.phrases import GOALS
from nrgui.core.shop import REST, Task
from nrgui.spreadsheets.exporting.own_sheets import own_pages
from nrgui.spreadsheets.exporting.page import Page, Value, length_suffix, step_suffix
from nrgui.spreadsheets.exporting.shop_tables import shop_names, shop_tables
from nrgui.spreadsheets.importing.cells import folded, is_plain_name
from nrgui.spreadsheets.importing.merge.plant.settings import TITLES
from nrgui.spreadsheets.spelling.typed import write_names


def plan_tables(plan: Plan) -> Iterator[Page]:
    shop = plan.shop
    clock = plan.clock
    step = step_suffix(plan)
    headings = [
        "Job",
        f"Duration{length_suffix(plan)}",
        f"Release{step}",
        f"Due{step}",
        "Weight",
        "Count",
        "Machines",
    ]
    yield Page(
        "Jobs",
        [*headings, "Running"] if any(job.progress == REST for job in shop.jobs) else headings,
        [_job_row(job) for job in shop.jobs],
    )
    for name, side, heading in (("Uses", "uses", "Quantity"), ("Yields", "yields", "Quantity produced")):
        flows = [(job.id, *flow) for job in shop.jobs for flow in getattr(job, side).items()]
        yield Page(name, ("Job", "Material", heading), flows)
    stock = [(row.id, row.initial, row.unit, row.capacity) for row in shop.materials]
    yield Page("Stock", ("Material", "On hand", "Unit", "Capacity"), stock)
    supplies = [
        (row.id, each.time, each.quantity, each.expires) for row in shop.materials for each in row.supplies
    ]
    yield Page("Deliveries", ("Material", f"Arrival{step}", "Quantity", f"Expires{step}"), supplies)
    yield Page("Machines", ("Machine",), [(name,) for name in shop.machine_names])
    stops = [(stop.machine, stop.start, stop.end) for stop in shop.downtime]
    yield Page("Downtime", ("Machine", f"Down from{step}", f"Down until{step}"), stops)
    yield Page(
        "Settings", ("Setting", "Value"), [(TITLES[name], value) for name, value in _settings(plan) if value]
    )
    yield from (page for page in (*shop_tables(plan), *own_pages(shop)) if page.rows)
    if plan.scenarios:
        rows = [row for scenario in plan.scenarios for row in _scenario_rows(plan, scenario)]
        yield Page("Scenarios", ("Scenario", "Job", "Machine", f"Start{step}", "Count", "Pinned"), rows)
    if clock:
        week = zip(WEEKDAY_NAMES, clock.week or (), strict=False)
        shifts = [(day, *map(time_text, shift)) for day, own in week for shift in own]
        yield Page("Shifts", ("Weekday", "From", "To"), shifts)
        yield Page("Closed days", ("Closed day",), [(day,) for day in clock.closed])
        if clock.has_extra_hours:
            yield Page(
                "Extra hours", ("Extra hours on", "From", "To", "Machine", "Crew"), _extra_hours(clock)
            )


def _extra_hours(clock: Clock) -> list[tuple[Value, ...]]:
    owners = [
        (clock.hours, "", ""),
        *((hours, name, "") for name, hours in clock.machines),
        *((hours, "", name) for name, hours in clock.crews),
    ]
    return [(day, *map(time_text, shift), *names) for hours, *names in owners for day, shift in hours.extra]


def _job_row(job: Task) -> list[Value]:
    row: list[Value] = [
        job.id,
        job.longest_duration,
        job.release,
        job.due,
        job.weight,
        job.count,
    ]
    row.append(write_names(job.allowed_machines))
    return [*row, "yes"] if job.progress == REST else row


def _scenario_rows(plan: Plan, scenario: Scenario) -> list[list[Value]]:
    clock = plan.clock
    rows: list[list[Value]] = [
        [
            scenario.name,
            e.job,
            e.machine,
            clock.start_moment(e.start) if clock else e.start,
            e.count,
            "yes" * e.pinned,
        ]
        for e in scenario.schedule
    ]
    return rows or [[scenario.name]]


def _settings(plan: Plan) -> Iterator[tuple[str, Value]]:
    problem = plan.problem
    yield "name", plan.name
    yield "objective", GOALS[problem.objective][0]
    if plan.clock:
        yield "start", plan.clock.origin
        yield "step", plan.clock.step
    yield "frozen_until", plan.shop.frozen_until
    yield "not_planned", write_names(plan.shop.not_planned)
    groups = ([job.id for job in problem.jobs], [row.id for row in problem.materials], problem.machines)
    are_distinct = all(len(set(map(folded, names))) == len(names) for names in groups[1:])
    names = [
        *(name for group in groups for name in group),
        *(row.unit for row in problem.materials if row.unit),
    ]
    names += (scenario.name for scenario in plan.scenarios)
    names += shop_names(plan)
    yield "exact", "yes" * (not are_distinct or not all(map(is_plain_name, names)))
