"""The one way to import tables into a plan, which may be empty."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

from nrgui.core.document.plan import Plan
from nrgui.core.expansion.notices import calendar_notices
from nrgui.core.garbage import no_garbage_collection
from nrgui.core.shop import Shop
from nrgui.spreadsheets.importing.accounts import account_for
from nrgui.spreadsheets.importing.choices import Choices
from nrgui.spreadsheets.importing.layout import Table
from nrgui.spreadsheets.importing.merge.merging import merged
from nrgui.spreadsheets.importing.merge.three_way import Clash
from nrgui.spreadsheets.importing.report import Fault, Report
from nrgui.spreadsheets.importing.table_questions import TableQuestion, questions_about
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
        return [self.report.tally(table) for table in self.tables if table.kind and table.rows]


@no_garbage_collection()
def import_tables(tables: Sequence[Table], choices: Choices, base: Plan) -> Outcome:
    outcome = _attempt(tables, choices, base)
    skipped: list[Fault] = []
    for _ in range(_MOST_ROUNDS if choices.skips_bad_rows else 0):
        bad_rows: dict[Table, set[int]] = defaultdict(set)
        for fault in outcome.report.faults:
            if fault.table and fault.row and fault.row > fault.table.grid.rows[fault.table.header].number:
                bad_rows[fault.table].add(fault.row)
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


def _attempt(tables: Sequence[Table], choices: Choices, base: Plan) -> Outcome:
    report = Report()
    account_for(tables, report)
    try:
        plan, said, clashes = merged(tables, choices, base, report)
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
    table_questions = [question for table in tables for question in questions_about(table)]
    for table in (each for each in tables if each.bad_rows):
        if len(report.left_out[table]) == len(table.rows):
            report.faults.append(Fault("none of its rows can be read", table))
    if not (report.faults or open_questions or table_questions):
        try:
            plan.validate()
        except InvalidPlan as refusal:
            report.faults += map(Fault, refusal.errors)
        report.readings.extend(calendar_notices(plan.problem))
    _warn_of_losses(base, plan, report)
    order = {table: position for position, table in enumerate(tables)}
    report.faults[:] = dict.fromkeys(report.faults)
    report.faults.sort(key=lambda f: (order[f.table] if f.table else -1, f.row or 0, f.column or 0))
    is_sound = not (report.faults or open_questions or table_questions)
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
