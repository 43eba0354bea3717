"""The one way to import tables into a plan, which may be empty."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

from nrgui.core.document.plan import Plan
from nrgui.core.expansion.notices import calendar_notices
from nrgui.core.garbage import no_garbage_collection
from nrgui.core.shop import Shop
from nrgui.spreadsheets.importing.choices import Choices
from nrgui.spreadsheets.importing.merge.merging import merged
from nrgui.spreadsheets.importing.merge.refresh.three_way import Clash
from nrgui.spreadsheets.importing.questions.table_questions import (
    TableQuestion,
    about_times,
    questions_about,
    strange_columns,
)
from nrgui.spreadsheets.importing.read.accounts import account_for
from nrgui.spreadsheets.importing.read.shapes.shaping import plain_tables
from nrgui.spreadsheets.importing.recognise.context import with_known_names
from nrgui.spreadsheets.importing.recognise.table import Table
from nrgui.spreadsheets.importing.report import Fault, Report
from nrgui.spreadsheets.importing.summary.rounding import rounding
from nrgui.spreadsheets.spelling.doubt import Question
from solvers import InvalidPlan
from solvers.support.wording import counted, listed

_MOST_ROUNDS = 4  # of leaving bad rows out, since one that goes may leave others without their job


@dataclass(frozen=True)
class Outcome:
    plan: Plan | None  # None while there is a fault or an open question
    draft: Plan  # as far as the tables could be read; it may make no sense
    report: Report
    tables: Sequence[Table]  # as the report knows them
    open_questions: list[Question]
    table_questions: list[TableQuestion]
    said: Shop | None  # the rows as the tables give them
    clashes: list[Clash]

    @property
    def tallies(self) -> list[str]:
        return [
            self.report.tally(table)
            for table in self.tables
            if table in self.report.left_out and table.kind and table.rows
        ]


@no_garbage_collection()
def import_tables(tables: Sequence[Table], choices: Choices, base: Plan) -> Outcome:
    tables = with_known_names(tables, base)
    known = {name: answer for table in tables for name, answer in table.dialect.answers.items()}
    choices = replace(choices, answers={**known, **choices.answers})
    outcome = _attempt(tables, choices, base)
    skipped: list[Fault] = []
    for _ in range(_MOST_ROUNDS if choices.skips_bad_rows else 0):
        bad_rows: dict[Table, set[int]] = defaultdict(set)
        for fault in outcome.report.faults:
            if fault.table and fault.row and fault.row > fault.table.grid.rows[fault.table.header].number:
                bad_rows[fault.table.original].add(fault.row)
                skipped.append(fault)
        if not bad_rows:
            break
        tables = [
            replace(each, bad_rows=each.bad_rows | bad_rows[each]) if each in bad_rows else each
            for each in tables
        ]
        outcome = _attempt(tables, choices, base)
    if skipped:
        rows = counted(sum(len(table.bad_rows) for table in tables), "row")
        outcome.report.warnings.add(f"Left out for an error: {rows}. The first is {skipped[0].message}.")
    return outcome


def still_asking(last: Outcome, tables: Sequence[Table], choices: Choices, base: Plan) -> Outcome | None:
    """While other questions are open, an answer need not wait for all the rows to be merged again."""
    tables = with_known_names(tables, base)
    doubts = [each for each in last.open_questions if each.doubt.name not in choices.answers]
    questions = questions_for(tables)
    if not doubts and all(each.is_optional for each in questions):
        return None
    return Outcome(
        None, last.draft, Report(questions=last.report.questions), tables, doubts, questions, None, []
    )


def questions_for(tables: Sequence[Table]) -> list[TableQuestion]:
    """Those that take no merge to find, the pressing ones first."""
    return sorted(
        (each for table in tables for each in questions_about(table)), key=lambda each: each.is_optional
    )


def _attempt(tables: Sequence[Table], choices: Choices, base: Plan) -> Outcome:
    report = Report()
    account_for(tables, report)
    parts = {table: list(plain_tables(report, choices.answers, table, tables)) for table in tables}
    try:
        plan, said, clashes = merged([each for own in parts.values() for each in own], choices, base, report)
    except InvalidPlan as refusal:
        plan, said, clashes = base, None, []
        is_explained = report.faults or any(
            each.name not in choices.answers and not each.as_written for each in report.questions
        )
        report.faults += () if is_explained else map(Fault, refusal.errors)
    questions = report.questions.values()
    open_questions = [
        each for each in questions if each.doubt.name not in choices.answers and not each.doubt.as_written
    ]
    for table, (main, *_) in parts.items():
        report.left_out[table] = report.left_out[main]
    table_questions = questions_for(tables)
    table_questions += (each for table in report.untimed for each in about_times(table.original))
    is_asking = bool(open_questions) or not all(each.is_optional for each in table_questions)
    if any(each.table.kind is None and not each.is_optional for each in table_questions):
        report.faults = [each for each in report.faults if each.row]  # the others would only follow from that
    for table in tables:
        if strange := list(map(table.column_name, strange_columns(table))):
            report.warnings.add(f"{table.grid.name}: the plan makes no use of {listed(strange, 30)}.")
    for table in (each for each in tables if each.bad_rows):
        if len(report.left_out[table]) == len(table.rows):
            report.faults.append(Fault("none of its rows can be read", table))
    if not (report.faults or is_asking):
        try:
            plan.validate()
        except InvalidPlan as refusal:
            report.faults += map(Fault, refusal.errors)
        report.readings.extend(calendar_notices(plan.problem))
        report.readings.extend(rounding(plan))
    _warn_of_losses(base, plan, report)
    order = {table: position for position, table in enumerate(tables)}
    report.faults[:] = dict.fromkeys(report.faults)
    report.faults.sort(key=lambda f: (order[f.table.original] if f.table else -1, f.row or 0, f.column or 0))
    is_sound = not (report.faults or is_asking)
    return Outcome(
        plan.without_held_entries() if is_sound else None,
        plan,
        report,
        tables,
        open_questions,
        table_questions,
        said,
        clashes,
    )


def _warn_of_losses(base: Plan, plan: Plan, report: Report) -> None:
    before = {job.id for job in base.problem.jobs}
    after = [job.id for job in plan.problem.jobs]
    if 2 * len(removed := before.difference(after)) > len(before):
        report.warnings.add(f"This removes {len(removed):,} of the plan's {counted(len(before), 'job')}.")
    finished = set(base.import_settings.rolled_off) - before
    if back := [name for name in after if name in finished]:
        report.warnings.add(f"This brings back what you rolled off as finished: {listed(back)}.")
