"""The one way to import tables into a plan, which may be empty."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from nrgui.core.clock.clock import Clock
from nrgui.core.clock.given import changed
from nrgui.core.clock.notices import calendar_notices
from nrgui.core.document.calendar_edits import set_clock
from nrgui.core.document.plan import Plan
from nrgui.spreadsheets.formats.grid import column_letters, is_blank
from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.amounts import Amounts
from nrgui.spreadsheets.importing.choices import Choices
from nrgui.spreadsheets.importing.flows import FlowMerge
from nrgui.spreadsheets.importing.jobs import JobMerge
from nrgui.spreadsheets.importing.layout import Table
from nrgui.spreadsheets.importing.machines import Machines
from nrgui.spreadsheets.importing.materials import MaterialMerge
from nrgui.spreadsheets.importing.odd_dates import review_dates
from nrgui.spreadsheets.importing.placements import Placements
from nrgui.spreadsheets.importing.records import Records, read_records
from nrgui.spreadsheets.importing.report import Fault, Report
from nrgui.spreadsheets.importing.settings import Settings, has_exact_names, read_settings
from nrgui.spreadsheets.importing.shop import ShopMerge
from nrgui.spreadsheets.importing.timing import Timing
from nrgui.spreadsheets.importing.vocabulary import key
from nrgui.spreadsheets.spelling.doubt import Question
from solvers import InvalidPlan, Objective
from solvers.support.wording import listed, shown

_MOST_TITLE_ROWS = 3


@dataclass(frozen=True)
class Outcome:
    plan: Plan | None  # None while there is a fault or an open question
    draft: Plan  # as far as the tables could be read; it may make no sense
    report: Report
    open_questions: list[Question]


def import_tables(tables: Sequence[Table], choices: Choices, base: Plan) -> Outcome:
    report = Report()
    exact_names = has_exact_names(tables)
    _tell_of_layout(tables, report)
    records = read_records(tables, choices.answers, report, exact_names)
    settings = read_settings(records, tables)
    if not records[words.SETTINGS]:  # a workbook of our own means each date as it stands
        review_dates(records, choices.answers, report)
    clock = Timing(records, base, settings, choices, report).settle()
    plan = _merged(records, tables, _on_clock(base, clock, report), choices, exact_names, report)
    plan = _with_settings(plan, base, settings, choices, report)
    open_questions = [
        each
        for doubt, each in report.questions.items()
        if doubt.name not in choices.answers and not doubt.as_written
    ]
    if not report.faults and not open_questions:
        try:
            plan.validate()
        except InvalidPlan as refusal:
            report.faults += map(Fault, refusal.errors)
        report.notes += calendar_notices(plan.problem)
    order = {table: position for position, table in enumerate(tables)}
    report.faults.sort(key=lambda f: (order[f.table] if f.table else -1, f.row or 0, f.column or 0))
    return Outcome(
        None if report.faults or open_questions else plan.without_held_entries(), plan, report, open_questions
    )


def _tell_of_layout(tables: Sequence[Table], report: Report) -> None:
    for table in tables:
        name = table.grid.name
        report.notes += (f"{name}: {note}." for note in table.grid.notes)
        if table.kind:
            if table.header > _MOST_TITLE_ROWS:
                report.note(f"{name}: left out the {table.header} rows above the headings.")
            at = table.columns.get("release")
            if at is not None and key(table.headings[at].text) in ("start", "startdate"):
                report.note(f"{table.place(column=at)} was read as the earliest start.")
            width = max(len(row.cells) for row in table.grid.rows[table.header :])
            fields = [*table.fields, *[None] * (width - len(table.fields))]
            ignored = [_column_name(table, at) for at, field in enumerate(fields) if not field]
            if ignored := list(filter(None, ignored)):
                report.ignored.append(
                    f"{name}: ignored the column{'s' * (len(ignored) > 1)} {listed(ignored, 30)}."
                )
                report.note(report.ignored[-1])
        elif table.grid.is_hidden:
            report.note(f"{name} is hidden, and was left out.")
        elif table.grid.separator and not table.grid.rows:
            report.faults.append(Fault("the file is empty", table))
        elif not table.is_left_out:
            headings = listed([shown(heading.text) for heading in table.headings if heading.text], 6)
            text = f"its headings ({headings}) are not those of jobs, uses, deliveries or stock"
            if table.grid.separator or not any(other.kind for other in tables):
                report.faults.append(Fault(text, table))
            else:
                report.note(f"{name} was left out: {text}.")
    if not report.faults and not any(table.kind for table in tables):
        report.faults.append(Fault("there is no table to import"))


def _column_name(table: Table, column: int) -> str:
    if column < len(table.headings) and table.headings[column].text:
        return shown(table.headings[column].text)
    return column_letters(column) * any(not is_blank(row.cell(column)) for row in table.rows)


def _on_clock(base: Plan, clock: Clock | None, report: Report) -> Plan:
    if clock == base.clock:
        return base
    plan, notices = set_clock(base, clock)
    report.notes += notices
    if clock and not base.clock and base.problem.jobs:
        report.note(f"The plan had no dates. Its step 0 is now {clock.start(0)}.")
    return plan


def _merged(
    records: Records, tables: Sequence[Table], base: Plan, choices: Choices, exact: bool, report: Report
) -> Plan:
    kinds = {table.kind for table in tables}
    amounts = Amounts(base, report, exact)
    machines = Machines(records, base, choices)
    stores = MaterialMerge(records, base, choices, amounts, report)
    jobs = JobMerge(records, base, choices, machines, report)
    flows = FlowMerge(records, base, choices, amounts, jobs, report)
    downtime = machines.downtime(words.DOWNTIME in kinds)
    placed = Placements(records, base, jobs, machines, report).merged()
    merged = replace(placed, running=frozenset(jobs.running)).with_problem(
        jobs=flows.merged_jobs(),
        materials=tuple(stores.materials(words.DELIVERIES in kinds, flows.first_use)),
        machines=machines.names,
        downtime=downtime,
    )
    return ShopMerge(records, choices, jobs, machines, report).merged(merged)


def _with_settings(plan: Plan, base: Plan, settings: Settings, choices: Choices, report: Report) -> Plan:
    objective = choices.objective or settings.objective
    if objective is None and not base.problem.jobs and any(job.due is not None for job in plan.problem.jobs):
        objective = Objective.TOTAL_TARDINESS
        report.note("The goal is total tardiness, as the jobs have due dates and no goal was given.")
    problem = replace(plan.problem, objective=objective or plan.problem.objective)
    if isinstance(frozen := settings.frozen_until, int) or (frozen and plan.clock):
        problem = changed(plan.clock, problem, frozen_until=frozen)
    elif frozen:
        report.faults.append(Fault('the setting "Frozen until" is a date, but the plan has no "Start"'))
    return replace(plan, problem=problem, name=plan.name if settings.name is None else settings.name)
