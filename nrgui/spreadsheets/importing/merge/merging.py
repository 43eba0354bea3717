"""The steps from tables to a plan, in their order."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from nrgui.core.clock.clock import Clock
from nrgui.core.clock.moments import minutes_text
from nrgui.core.document.calendar_edits import set_clock, with_days_kept
from nrgui.core.document.plan import Plan
from nrgui.core.shop import Shop
from nrgui.core.shop.changing import changed
from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.choices import Choices
from nrgui.spreadsheets.importing.merge.amounts import Amounts
from nrgui.spreadsheets.importing.merge.changeovers import ChangeoverMerge
from nrgui.spreadsheets.importing.merge.exported import ShopMerge
from nrgui.spreadsheets.importing.merge.own_sheets import with_own_sheets
from nrgui.spreadsheets.importing.merge.plant.machines import Machines
from nrgui.spreadsheets.importing.merge.plant.settings import Settings, has_exact_names, read_settings
from nrgui.spreadsheets.importing.merge.plant.timing import Timing
from nrgui.spreadsheets.importing.merge.refresh.placements import Placements
from nrgui.spreadsheets.importing.merge.refresh.three_way import Clash, ThreeWay
from nrgui.spreadsheets.importing.merge.refresh.updating import Update
from nrgui.spreadsheets.importing.merge.stock.flows import FlowMerge
from nrgui.spreadsheets.importing.merge.stock.materials import MaterialMerge
from nrgui.spreadsheets.importing.merge.work.crews import CrewMerge
from nrgui.spreadsheets.importing.merge.work.jobs import JobMerge
from nrgui.spreadsheets.importing.merge.work.known import as_said
from nrgui.spreadsheets.importing.merge.work.links import Links
from nrgui.spreadsheets.importing.merge.work.order_book import OrderBook
from nrgui.spreadsheets.importing.merge.work.orders import OrderMerge
from nrgui.spreadsheets.importing.merge.work.routings import Routings
from nrgui.spreadsheets.importing.merge.work.work_times import time_fields
from nrgui.spreadsheets.importing.read.odd_dates import review_dates
from nrgui.spreadsheets.importing.read.order_lines import name_lines
from nrgui.spreadsheets.importing.read.order_material import tell_products_from_materials
from nrgui.spreadsheets.importing.read.order_units import settle_order_units
from nrgui.spreadsheets.importing.read.paces import settle_paces
from nrgui.spreadsheets.importing.read.records import Reading, read_records
from nrgui.spreadsheets.importing.read.weights import settle_weights
from nrgui.spreadsheets.importing.recognise.table import Table
from nrgui.spreadsheets.importing.report import Fault, Report
from nrgui.spreadsheets.progress import tracked
from nrgui.spreadsheets.spelling.doubt import WORKING_DAYS
from solvers import Objective
from solvers.support.wording import listed


class Merged(NamedTuple):
    plan: Plan
    said: Shop  # the rows as these tables give them
    clashes: list[Clash]


def merged(tables: Sequence[Table], choices: Choices, plan: Plan, report: Report) -> Merged:
    """Raises `InvalidPlan` if the orders cannot be worked out."""
    import_settings = plan.import_settings
    is_continued = _continues(tables, choices, plan)
    if not is_continued:
        plan = replace(plan, import_settings=replace(import_settings, said=None))
    is_exact = has_exact_names(tables)
    reading = _read(tables, choices, plan, report, is_exact)
    records = reading.records
    kinds = {table.kind for table in tables}
    said = plan.import_settings.said
    base = as_said(plan.shop, said)

    # What is to be done, how long it takes, and so the clock.
    three_way = ThreeWay()
    machines = Machines(records, base, choices, report)
    told_clock = said.clock if said and said.clock and plan.clock else plan.clock
    settings = read_settings(records, tables, machines, told_clock)
    timing = Timing(records, plan, told_clock, settings, choices, report)
    timing.settle(
        lambda told: _with_own_hours(three_way, told_clock, told, plan.clock, choices), machines.names
    )
    book = OrderBook(reading, base, plan.import_settings.rolled_off, choices, report)
    routings = Routings(book, base, machines, timing.draft, report)
    plain = tracked(
        [each for each in book.operations if not each.order.is_sized], "Working out the durations"
    )
    times = {each: time_fields(each, machines, timing.draft) for each in plain}
    lengths = (
        length
        for each in times.values()
        for length in each.get("durations", {"": each.get("duration")}).values()
    )
    clock = timing.fitted(lambda: [*filter(None, lengths), *routings.lengths()], machines.names)
    plan = _on_clock(plan, clock, book, choices, report)
    base = as_said(plan.shop, plan.import_settings.said)

    # The rows, as the tables give them.
    amounts = Amounts(base, records, report, is_exact)
    stores = MaterialMerge(reading, base, choices, amounts, report)
    links = Links(book, timing)
    crews = CrewMerge(records, base, choices.removes_missing, report)
    orders = OrderMerge(book, routings, links, crews, base, amounts)
    jobs = JobMerge(book, times, links, crews, base, report)
    flows = FlowMerge(records, choices, amounts, jobs, orders, report)
    theirs = replace(
        base,
        jobs=flows.merged_jobs(),
        products=flows.merged_products(),
        orders=flows.merged_orders(),
        materials=tuple(stores.materials(words.DELIVERIES in kinds, flows.first_use, flows.made)),
        downtime=machines.downtime(base, records[words.DOWNTIME], words.DOWNTIME in kinds),
    )
    placements = Placements(records, book, jobs, machines, report)
    theirs = ShopMerge(records, choices, jobs, machines, report).merged(theirs)
    theirs = crews.merged(theirs, jobs.knows)
    theirs = ChangeoverMerge(records, theirs, book, machines, report).merged()
    theirs = _with_settings(theirs, plan, settings, choices, report)
    theirs, progress = with_own_sheets(theirs, records, choices)

    # Those and the planner's own.
    update = Update(plan, base, theirs, book, orders.told | jobs.told, three_way)
    plan = update.plan(progress, placements, choices, report)
    if (not_planned := _not_planned(tables, plan)) != plan.shop.not_planned:
        plan = plan.with_shop(not_planned=not_planned)
    if settings.not_planned is not None:
        plan = plan.with_shop(not_planned=settings.not_planned)
    if choices.objective:
        plan = plan.with_shop(objective=choices.objective)
    _warn_of_endless_hours(plan, settings, report)
    plan = replace(plan, name=plan.name if settings.name is None else settings.name)
    if not is_continued and bool(plan.clock) == bool(import_settings.said and import_settings.said.clock):
        plan = replace(plan, import_settings=import_settings)
    return Merged(
        plan, replace(update.said(), clock=timing.told, not_planned=plan.shop.not_planned), update.clashes
    )


def _not_planned(tables: Sequence[Table], plan: Plan) -> tuple[str, ...]:
    """One stays until its column is given another meaning."""
    explained = [table.original.explained for table in tables]
    kept = set(plan.shop.not_planned).difference(*explained)
    new = (title for each in explained for title, field in each.items() if field is words.UNPLANNED)
    return tuple(sorted({*kept, *new}))


def _continues(tables: Sequence[Table], choices: Choices, plan: Plan) -> bool:
    """Whether these are the plan's own tables, in a later state. Rows that are only added are the planner's
    edit, and so is another workbook that nrgui has written."""
    settings = plan.import_settings
    if settings.removes_missing and not choices.removes_missing:
        return False
    files = {file.name for file in settings.files}
    return all(table.grid.file in files for table in tables if table.kind is words.SCHEDULE)


def _read(tables: Sequence[Table], choices: Choices, plan: Plan, report: Report, is_exact: bool) -> Reading:
    reading = read_records(tables, choices.answers, report, is_exact)
    records = reading.records
    if not records[words.SETTINGS]:  # a workbook of our own means each date as it stands
        review_dates(records, choices.answers, report)
    name_lines(
        reading, {*plan.shop.order_named, *(name for job in plan.shop.jobs for name in (job.id, job.order))}
    )
    tell_products_from_materials(records, plan, choices.answers, report)
    settle_order_units(records[words.JOBS])
    settle_paces(records, choices, report)
    settle_weights(records[words.JOBS], plan, choices.answers, report)
    return reading


def _with_own_hours(
    three_way: ThreeWay, before: Clock | None, told: Clock, own: Clock | None, choices: Choices
) -> Clock:
    clock = three_way.clock(before, told, own) if before and own else told
    return replace(clock, origin=choices.start or clock.origin, step=choices.step or clock.step)


def _on_clock(plan: Plan, clock: Clock | None, book: OrderBook, choices: Choices, report: Report) -> Plan:
    old = plan.clock
    if clock == old:
        return plan
    if old and clock and old.day_minutes != clock.day_minutes:
        retimed = {name for order in book.orders.values() if order.is_given for name in order.job_names}
        tasks = (each.left for each in plan.expansion.origins if each.left.id not in retimed)
        lengths = [length for task in tasks for length in task.durations.values() or [task.duration]]
        if lengths and not any(length % old.day_minutes for length in lengths):
            change = f"from {minutes_text(old.day_minutes)} to {minutes_text(clock.day_minutes)}"
            report.ask(WORKING_DAYS, f"The jobs take whole days, and a working day changes {change}")
            if choices.answers.get(WORKING_DAYS.name) == "stay":
                plan = with_days_kept(plan, clock)
                clock = replace(clock, step=clock.day_minutes) if clock.step == old.day_minutes else clock
    plan, notices = set_clock(plan, clock)
    report.readings.extend(notices)
    if clock and not old and plan.problem.jobs:
        report.readings.add(f"The plan had no dates. Its step 0 is now {clock.start(0)}.")
    return plan


def _warn_of_endless_hours(plan: Plan, settings: Settings, report: Report) -> None:
    if plan.clock and not plan.clock.week and any(hours.week for _, hours in settings.machines or ()):
        weeks = {name for name, hours in plan.clock.machines if hours.week}
        if endless := [name for name in plan.problem.machines if name not in weeks]:
            report.warnings.add(
                f"No shifts are given for {listed(endless)}, so that work goes on around the clock."
            )


def _with_settings(shop: Shop, plan: Plan, settings: Settings, choices: Choices, report: Report) -> Shop:
    objective = settings.objective
    has_due_dates = any(row.due is not None for row in shop.work)
    if not (objective or choices.objective) and has_due_dates and not plan.problem.jobs:
        objective = Objective.TOTAL_TARDINESS
        report.notes.add("The goal is total tardiness, as the jobs have due dates and no goal was given.")
    shop = replace(shop, objective=objective or shop.objective)
    if isinstance(frozen := settings.frozen_until, int) or (frozen and shop.clock):
        return changed(shop.clock, shop, frozen_until=frozen)
    if frozen:
        report.faults.append(Fault('the setting "Frozen until" is a date, but the plan has no "Start"'))
    return shop
