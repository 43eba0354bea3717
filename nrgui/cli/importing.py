"""`nrgui import`."""

import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from functools import partial
from pathlib import Path

from nrgui.cli.options import add_objective, check_output_folder, whole
from nrgui.cli.output import BAD_INPUT, PASSED, save, tell
from nrgui.cli.table_wishes import add_wishes, with_wishes
from nrgui.core.clock.clock import LONGEST_STEP
from nrgui.core.clock.moments import read_iso, with_time
from nrgui.core.document.import_settings import ImportSettings
from nrgui.core.garbage import no_garbage_collection
from nrgui.files import Plan, read_plan
from nrgui.spreadsheets.formats import SUFFIXES, read_all
from nrgui.spreadsheets.importing.choices import Choices
from nrgui.spreadsheets.importing.memory import (
    Memory,
    choices_of,
    lost_columns,
    with_import_settings,
    written_at,
)
from nrgui.spreadsheets.importing.outcome import Outcome, import_tables
from nrgui.spreadsheets.importing.questions.table_questions import TableQuestion
from nrgui.spreadsheets.importing.recognition import recognise
from nrgui.spreadsheets.importing.summary.change_list import change_list
from nrgui.spreadsheets.importing.summary.changes import changes
from nrgui.spreadsheets.importing.summary.totals import date_ranges, machine_totals, material_totals
from nrgui.spreadsheets.spelling.doubt import DOUBTS, Question
from solvers import InvalidPlan, Objective
from solvers.model.limits import MAX_MACHINES
from solvers.support.wording import listed


def add_options(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("tables", metavar="TABLE", nargs="*", type=Path, help=f"a file: {', '.join(SUFFIXES)}")
    add("--output", metavar="PLAN", type=Path, help="if this plan exists, it is updated by id")
    add("--again", metavar="PLAN", type=Path, help="read this plan's files again, in the same way")
    add("--replace", action="store_true", help="start afresh even if PLAN exists")
    add(
        "--keep-missing", action="store_true", help="keep the jobs and deliveries that the tables do not list"
    )
    add("--preview", action="store_true", help="show what is understood, with totals, and write nothing")
    add("--skip-bad-rows", action="store_true", help="leave out the rows that have an error, and count them")
    add_objective(parser)
    add("--machines", metavar="N", type=whole(MAX_MACHINES), help="at least this many machines")
    add("--start", metavar="DATETIME", type=_moment, help="as in 2027-01-11T06:00 (default: today)")
    add("--step", metavar="MINUTES", type=whole(LONGEST_STEP), help="(default: one that fits the durations)")
    add("--default-time", metavar="TIME", help='for an order that has none: "2 h", "3 min/pc" or "40/h"')
    for doubt in DOUBTS:
        add(f"--{doubt.name}", dest=doubt.name, choices=doubt.answers, help=doubt.question)
    add("--encoding", metavar="NAME", type=_encoding, help="of text that is not Unicode, as in cp1250")
    add_wishes(parser)


@no_garbage_collection()
def run(options: Namespace) -> int:
    _check(options)
    try:
        base = _base(options)
    except InvalidPlan as refusal:
        return _refused(list(refusal.errors), options)
    settings = base.import_settings if options.again else ImportSettings()
    files = options.tables or list(settings.files)
    encoding = options.encoding or settings.encoding
    grids, errors = read_all(files, encoding)
    tables = with_wishes(list(map(Memory(settings.habits).recalled, recognise(grids, base))), options)
    choices = replace(_choices(options, choices_of(settings)), exported=written_at(files))
    outcome = import_tables(tables, choices, base)
    outcome.report.warnings.extend(lost_columns(settings, tables))
    outcome.report.notes.extend(_idle_options(outcome, options))
    errors += _errors(outcome, base, options) if grids else []
    if errors or outcome.plan is None:
        return _refused(errors, options)
    if options.preview:
        _describe(f"Nothing was written to {options.output}. The import would give:", base, outcome)
        _print_totals(outcome.plan)
        return PASSED
    if (status := save(with_import_settings(outcome, files, encoding, choices), options.output)) == PASSED:
        _describe(f"{'Wrote' if base == Plan() else 'Updated'} {options.output}", base, outcome)
    return status


def _check(options: Namespace) -> None:
    options.output = options.output or options.again
    if not options.output or not (options.tables or options.again):
        options.refuse("name the tables and --output PLAN, or say --again PLAN")
    if options.again and options.replace:
        options.refuse("--again updates a plan, and so cannot --replace it")
    check_output_folder(options)
    if options.output.suffix.lower() in SUFFIXES:
        options.refuse(f"--output must name a plan, not a table such as {options.output.name}")


def _base(options: Namespace) -> Plan:
    """A plan that cannot be read may still hold someone's work. Any other file is only an old output."""
    if options.again:
        return _imported_plan(options.again)
    path: Path = options.output
    if options.replace or not path.is_file():
        return Plan()
    try:
        return read_plan(path, partial(tell, path))
    except InvalidPlan as refusal:
        with path.open("rb") as file:
            if b'"nrgui"' not in file.read(2000).replace(b"\0", b""):
                return Plan()
        raise InvalidPlan(
            [f"{path} cannot be updated ({refusal.errors[0]}); --replace overwrites it"]
        ) from None


def _imported_plan(path: Path) -> Plan:
    try:
        plan = read_plan(path, partial(tell, path))
    except InvalidPlan as refusal:
        raise InvalidPlan(f"{path}: {error}" for error in refusal.errors) from None
    if not plan.import_settings.files:
        raise InvalidPlan([f"{path} does not say which tables it came from. Import them once."])
    return plan


def _choices(options: Namespace, before: Choices) -> Choices:
    answers = {doubt.name: answer for doubt in DOUBTS if (answer := getattr(options, doubt.name))}
    return replace(
        before,
        start=options.start,
        step=options.step,
        machines=options.machines,
        objective=options.objective and Objective(options.objective),
        answers={**before.answers, **answers},
        removes_missing=before.removes_missing and not options.keep_missing,
        default_time=before.default_time if options.default_time is None else options.default_time,
        skips_bad_rows=before.skips_bad_rows or options.skip_bad_rows,
    )


def _errors(outcome: Outcome, base: Plan, options: Namespace) -> list[str]:
    errors = [fault.message for fault in outcome.report.faults]
    errors += (
        _asked_of_table(each)
        for each in outcome.table_questions
        if not each.is_optional or outcome.plan is None
    )
    errors += map(_asked, outcome.open_questions)
    if outcome.plan and base.schedule:
        names = {job.id for job in outcome.plan.problem.jobs}
        if names.isdisjoint(job.id for job in base.problem.jobs):
            errors.append(
                f"The tables list none of the jobs of {options.output}. Say --keep-missing to add theirs, "
                "or --replace."
            )
    if any(fault.table and fault.row is None for fault in outcome.report.faults):
        errors.append(
            'To say what a column holds, use --column, as in --column "Effort=duration". '
            "See also --kind and --default-time."
        )
    return errors


def _idle_options(outcome: Outcome, options: Namespace) -> Iterator[str]:
    """They are no error, since they may be for another day's tables."""
    for doubt in (
        each for each in DOUBTS if getattr(options, each.name) and each not in outcome.report.questions
    ):
        answer = getattr(options, doubt.name)
        if answer != "piece":
            yield f"--{doubt.name} {answer} was not needed, and the tables were read as they stand."


def _refused(errors: list[str], options: Namespace) -> int:
    print(*errors, f"Nothing was written to {options.output}.", sep="\n", file=sys.stderr)
    return BAD_INPUT


def _describe(title: str, base: Plan, outcome: Outcome) -> None:
    report = outcome.report
    sections = {
        title: [*changes(base, outcome.draft), *outcome.tallies],
        **{
            f"{each.title}:": each.lines
            for each in change_list(base, outcome.draft, outcome.clashes)
            if each.needs_a_look
        },
        "This changes the result:": list(report.readings),
        "You can still say:": list(map(_asked_of_table, outcome.table_questions)),
        "Notes:": list(report.notes),
    }
    for heading, lines in sections.items():
        if lines:
            print(heading, *(f"  {line}" for line in lines), sep="\n")
    for warning in report.warnings:
        print(f"Warning: {warning}", file=sys.stderr)


def _print_totals(plan: Plan) -> None:
    for headings, rows in (material_totals(plan), machine_totals(plan)):
        widths = [max(map(len, column)) for column in zip(headings, *rows, strict=True)]
        lines = ("  ".join(map(str.ljust, row, widths)).rstrip() for row in (headings, *rows))
        if rows:
            print("", *lines, sep="\n")
    print("", *date_ranges(plan), sep="\n")


def _asked_of_table(question: TableQuestion) -> str:
    answers = [f'{each.option} "{each.value}" ({each.meaning})' for each in question.answers]
    return f"{question.evidence}. {question.text} Say {listed(answers, 12, 'or')}."


def _asked(question: Question) -> str:
    doubt = question.doubt
    answers = [f"--{doubt.name} {answer} ({meaning})" for answer, meaning in doubt.answers.items()]
    return f"{question.evidence}. {doubt.question} Say {listed(answers, 9, 'or')}."


def _moment(text: str) -> datetime:
    try:
        return with_time(read_iso(text))
    except ValueError as fault:
        raise ArgumentTypeError(str(fault)) from None


def _encoding(name: str) -> str:
    try:
        b"a".decode(name, errors="ignore")
    except LookupError:
        raise ArgumentTypeError(f"there is no encoding {name!r}") from None
    return name
