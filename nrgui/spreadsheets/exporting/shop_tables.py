"""The tables of a plan's routings, crews, changeovers, time off and own columns. The import reads them
again."""

from collections.abc import Iterator, Mapping

from nrgui.core.clock.moments import WEEKDAY_NAMES, time_text
from nrgui.core.document.plan import Plan
from nrgui.spreadsheets.exporting.page import Page, Value, length_suffix, step_suffix

Rows = Iterator[tuple[Value, ...]]


def shop_tables(plan: Plan) -> Iterator[Page]:
    shop = plan.shop
    clock = plan.clock
    step = step_suffix(plan)
    length = length_suffix(plan)
    labels = [(job.id, job.order, job.family, "yes" if job.hold else "") for job in shop.jobs]
    yield Page(
        "Operations", ("Job", "Part of order", "Family", "On hold"), [row for row in labels if any(row[1:])]
    )
    yield Page("Links", ("Job", "Comes after", f"Wait{length}"), list(_by_name(plan, "after")))
    yield Page("Durations", ("Job", "On machine", f"Takes{length}"), list(_by_name(plan, "durations")))
    yield Page("Crews", ("Crew", "Size", f"Size from{step}"), list(_sizes(plan)))
    needs = [(job.id, *need) for job in shop.jobs for need in job.crews.items()]
    yield Page("Crew needs", ("Job", "Crew", "Needed"), needs)
    yield Page(
        "Changeovers", ("Table", "From family", "To family", f"Changeover{length}"), list(_changeovers(plan))
    )
    machines = [(at, name) for at, table in enumerate(shop.changeovers, 1) for name in table.machines]
    yield Page("Changeover machines", ("Table", "Used by"), machines)
    yield Page(
        "Set-ups",
        ("Machine", "Set up for"),
        [(each.id, each.family) for each in shop.machines if each.family is not None],
    )
    breaks = [(pause.machine, pause.start, pause.end) for pause in shop.breaks]
    yield Page("Breaks", ("Machine", f"Break from{step}", f"Break until{step}"), breaks)
    lead_times = [(row.id, row.lead_time) for row in shop.materials if row.lead_time is not None]
    yield Page("Lead times", ("Material", f"Can be bought in ({'days' if clock else 'steps'})"), lead_times)
    yield Page(
        "Own hours", ("Kind", "Hours of", "Weekday", "From", "To", "Closed day"), list(_own_hours(plan))
    )
    yield Page(
        "Own columns", ("Kind", "Row of", "Delivery number", "Heading", "Text"), list(_own_columns(plan))
    )


def shop_names(plan: Plan) -> set[str]:
    """Those that only these tables hold."""
    shop = plan.shop
    names = {name for job in shop.jobs for name in (job.order, job.family)}
    names.update(crew.id for crew in shop.crews)
    names.update(each.family or "" for each in shop.machines)
    names.update(
        name for table in shop.changeovers for source, row in table.times.items() for name in (source, *row)
    )
    names.update(str(text) for row in _own_columns(plan) for text in row[-2:])
    return names - {""}


def _by_name(plan: Plan, field: str) -> Rows:
    for job in plan.shop.jobs:
        if getattr(job, field):
            yield from ((job.id, *pair) for pair in getattr(job, field).items())


def _sizes(plan: Plan) -> Rows:
    for crew in plan.shop.crews:
        yield crew.id, crew.size, None
        yield from ((crew.id, change.size, change.time) for change in crew.changes)


def _changeovers(plan: Plan) -> Rows:
    """A row with no family gives the default, and one with a first family alone only names that."""
    for number, table in enumerate(plan.shop.changeovers, 1):
        yield number, None, None, table.default
        for source, row in table.times.items():
            yield from ((number, source, target, time) for target, time in row.items())
            if not row:
                yield number, source, None, 0


def _own_hours(plan: Plan) -> Rows:
    for kind, named in (("machine", plan.clock.machines), ("crew", plan.clock.crews)) if plan.clock else ():
        for name, hours in named:
            for day, shifts in zip(WEEKDAY_NAMES, hours.week or (), strict=False):
                yield from ((kind, name, day, *map(time_text, shift), None) for shift in shifts)
            yield from ((kind, name, None, None, None, day) for day in hours.closed)


def _own_columns(plan: Plan) -> Rows:
    def rows(kind: str, name: str, number: int | None, info: Mapping[str, str]) -> Rows:
        return ((kind, name, number, heading, text) for heading, text in info.items())

    for job in plan.shop.jobs:
        yield from rows("job", job.id, None, job.info)
    for material in plan.shop.materials:
        yield from rows("material", material.id, None, material.info)
        for number, supply in enumerate(material.supplies, 1):
            yield from rows("delivery", material.id, number, supply.info)
