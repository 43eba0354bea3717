"""The steps from tables to a plan, in their order."""

from collections.abc import Sequence
from dataclasses import replace

from nrgui.core.clock.clock import Clock
from nrgui.core.clock.given import as_given, changed
from nrgui.core.clock.moments import minutes_text
from nrgui.core.document.calendar_edits import set_clock, with_days_kept
from nrgui.core.document.plan import Plan
from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.amounts import Amounts
from nrgui.spreadsheets.importing.changeovers import ChangeoverMerge
from nrgui.spreadsheets.importing.choices import Choices
from nrgui.spreadsheets.importing.crews import CrewMerge
from nrgui.spreadsheets.importing.flows import FlowMerge
from nrgui.spreadsheets.importing.jobs import JobMerge
from nrgui.spreadsheets.importing.layout import Table
from nrgui.spreadsheets.importing.links import Links
from nrgui.spreadsheets.importing.machines import Machines
from nrgui.spreadsheets.importing.materials import MaterialMerge
from nrgui.spreadsheets.importing.odd_dates import review_dates
from nrgui.spreadsheets.importing.order_book import OrderBook
from nrgui.spreadsheets.importing.order_lines import name_lines
from nrgui.spreadsheets.importing.order_material import tell_products_from_materials
from nrgui.spreadsheets.importing.paces import settle_paces
from nrgui.spreadsheets.importing.placements import Placements
from nrgui.spreadsheets.importing.records import Reading, read_records
from nrgui.spreadsheets.importing.report import Fault, Report
from nrgui.spreadsheets.importing.settings import Settings, has_exact_names, read_settings
from nrgui.spreadsheets.importing.shop import ShopMerge
from nrgui.spreadsheets.importing.timing import Timing
from nrgui.spreadsheets.importing.weights import settle_weights
from nrgui.spreadsheets.importing.work_times import time_fields
from nrgui.spreadsheets.progress import tracked
from nrgui.spreadsheets.spelling.doubt import WORKING_DAYS
from solvers import Objective
from solvers.support.wording import listed


def merged(tables: Sequence[Table], choices: Choices, base: Plan, report: Report) -> Plan:
    is_exact = has_exact_names(tables)
    reading = _read(tables, choices, base, report, is_exact)
    records = reading.records
    kinds = {table.kind for table in tables}

    # What is to be done, how long it takes, and so the clock.
    machines = Machines(records, base, choices, report)
    settings = read_settings(records, tables, machines, base.clock)
    timing = Timing(records, base, settings, choices, machines.names, report)
    book = OrderBook(reading, base, choices, report)
    operations = tracked(book.operations, "Working out the durations")
    times = {each: time_fields(each, machines, timing.draft) for each in operations}
    lengths = [length for each in times.values() for length in each.get("durations", {}).values()]
    clock = timing.fitted([*lengths, *(each["duration"] for each in times.values() if each.get("duration"))])
    old = _on_clock(base, clock, {each.name for each in times if each.is_timed}, choices, report)

    # The plan's rows.
    amounts = Amounts(old, report, is_exact)
    stores = MaterialMerge(reading, old, choices, amounts, report)
    jobs = JobMerge(
        book, times, Links(book, timing, [job.id for job in old.problem.jobs]), old, choices, report
    )
    flows = FlowMerge(records, old, choices, amounts, jobs, report)
    downtime = machines.downtime(old, records[words.DOWNTIME], words.DOWNTIME in kinds)
    plan = replace(Placements(records, old, jobs, machines, report).merged(), running=frozenset(jobs.running))
    plan = plan.with_problem(
        jobs=flows.merged_jobs(),
        materials=tuple(stores.materials(words.DELIVERIES in kinds, flows.first_use)),
        machines=machines.names,
        downtime=downtime,
    )
    plan = ShopMerge(records, choices, jobs, machines, report).merged(plan)
    plan = CrewMerge(records, plan, jobs, choices.removes_missing, report).merged()
    plan = ChangeoverMerge(records, plan, jobs, machines, report).merged()
    _warn_of_endless_hours(plan, settings, report)
    return _with_settings(plan, base, settings, choices, report)


def _read(tables: Sequence[Table], choices: Choices, base: Plan, report: Report, is_exact: bool) -> Reading:
    reading = read_records(tables, choices.answers, report, is_exact)
    records = reading.records
    if not records[words.SETTINGS]:  # a workbook of our own means each date as it stands
        review_dates(records, choices.answers, report)
    name_lines(reading, {name for job in base.problem.jobs for name in (job.id, job.order)})
    tell_products_from_materials(records, base, choices.answers, report)
    settle_paces(records, choices, report)
    settle_weights(records[words.JOBS], base, choices.answers, report)
    return reading


def _on_clock(base: Plan, clock: Clock | None, retimed: set[str], choices: Choices, report: Report) -> Plan:
    old = base.clock
    if clock == old:
        return base
    if old and clock and old.day_minutes != clock.day_minutes:
        given = (as_given(old, job) for job in base.problem.jobs if job.id not in retimed)
        lengths = [length for each in given for length in each["durations"].values() or [each["duration"]]]
        if lengths and not any(length % old.day_minutes for length in lengths):
            change = f"from {minutes_text(old.day_minutes)} to {minutes_text(clock.day_minutes)}"
            report.ask(WORKING_DAYS, f"The jobs take whole days, and a working day changes {change}")
            if choices.answers.get(WORKING_DAYS.name) == "stay":
                base = with_days_kept(base, clock)
                clock = replace(clock, step=clock.day_minutes) if clock.step == old.day_minutes else clock
    plan, notices = set_clock(base, clock)
    report.readings.extend(notices)
    if clock and not old and base.problem.jobs:
        report.readings.add(f"The plan had no dates. Its step 0 is now {clock.start(0)}.")
    return plan


def _warn_of_endless_hours(plan: Plan, settings: Settings, report: Report) -> None:
    if plan.clock and not plan.clock.week and any(hours.week for _, hours in settings.machines or ()):
        weeks = {name for name, hours in plan.clock.machines if hours.week}
        if endless := [name for name in plan.problem.machines if name not in weeks]:
            report.warnings.add(
                f"No shifts are given for {listed(endless)}, so that work goes on around the clock."
            )


def _with_settings(plan: Plan, base: Plan, settings: Settings, choices: Choices, report: Report) -> Plan:
    objective = choices.objective or settings.objective
    if objective is None and not base.problem.jobs and any(job.due is not None for job in plan.problem.jobs):
        objective = Objective.TOTAL_TARDINESS
        report.notes.add("The goal is total tardiness, as the jobs have due dates and no goal was given.")
    problem = replace(plan.problem, objective=objective or plan.problem.objective)
    if isinstance(frozen := settings.frozen_until, int) or (frozen and plan.clock):
        problem = changed(plan.clock, problem, frozen_until=frozen)
    elif frozen:
        report.faults.append(Fault('the setting "Frozen until" is a date, but the plan has no "Start"'))
    return replace(plan, problem=problem, name=plan.name if settings.name is None else settings.name)
