"""`nrgui import`."""

import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Sequence
from datetime import datetime
from functools import partial
from pathlib import Path

from nrgui.cli.options import add_objective, check_output_folder, whole
from nrgui.cli.output import BAD_INPUT, PASSED, save, tell
from nrgui.core.clock.clock import LONGEST_STEP
from nrgui.core.clock.moments import read_iso, with_time
from nrgui.files import Plan, read_plan
from nrgui.spreadsheets.formats import SUFFIXES, read_all
from nrgui.spreadsheets.importing.changes import changes
from nrgui.spreadsheets.importing.choices import Choices
from nrgui.spreadsheets.importing.layout import Table
from nrgui.spreadsheets.importing.outcome import import_tables
from nrgui.spreadsheets.importing.recognition import recognise
from nrgui.spreadsheets.importing.vocabulary import JOBS, KINDS, key
from nrgui.spreadsheets.spelling.doubt import DOUBTS, Question
from solvers import InvalidPlan, Objective
from solvers.model.limits import MAX_MACHINES
from solvers.support.wording import listed, shown

_IGNORE = "ignore"


def add_options(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("tables", metavar="TABLE", nargs="+", type=Path, help=f"a file: {', '.join(SUFFIXES)}")
    add("--output", metavar="PLAN", type=Path, required=True, help="if this plan exists, it is updated by id")
    add("--replace", action="store_true", help="start afresh even if PLAN exists")
    add(
        "--keep-missing", action="store_true", help="keep the jobs and deliveries that the tables do not list"
    )
    add_objective(parser)
    add("--machines", metavar="N", type=whole(MAX_MACHINES), help="at least this many machines")
    add(
        "--start",
        metavar="DATETIME",
        type=_moment,
        help="as in 2027-01-11T06:00 (default: today, or the first date)",
    )
    add("--step", metavar="MINUTES", type=whole(LONGEST_STEP), help="(default: one that fits the durations)")
    for doubt in DOUBTS:
        add(f"--{doubt.name}", choices=doubt.answers, help=doubt.question)
    add("--encoding", metavar="NAME", type=_encoding, help="of text that is not Unicode, as in cp1250")
    add(
        "--column",
        metavar="HEADING=FIELD",
        action="append",
        default=[],
        help=f"what a column holds, or {_IGNORE}",
    )


def run(options: Namespace) -> int:
    check_output_folder(options)
    if options.output.suffix.lower() in SUFFIXES:
        options.refuse(f"--output must name a plan, not a table such as {options.output.name}")
    grids, errors = read_all(options.tables, options.encoding)
    try:
        base = _base(options)
    except InvalidPlan as refusal:
        base = Plan()
        errors = [*errors, *refusal.errors]
    tables = recognise(grids, [material.id for material in base.problem.materials])
    for wish in options.column:
        tables = _with_column(tables, wish, options.refuse)
    outcome = import_tables(tables, _choices(options), base)
    errors += (fault.message for fault in outcome.report.faults if grids)
    errors += map(_asked, outcome.open_questions)
    if (
        outcome.plan
        and base.schedule
        and not {j.id for j in base.problem.jobs} & {j.id for j in outcome.plan.problem.jobs}
    ):
        errors.append(
            f"The tables list none of the jobs of {options.output}. Say --keep-missing to add "
            "theirs, or --replace."
        )
    if any(fault.table and fault.row is None for fault in outcome.report.faults):
        errors.append('To say what a column holds, use --column, as in --column "Effort=duration".')
    if errors or outcome.plan is None:
        print(*errors, f"Nothing was written to {options.output}.", sep="\n", file=sys.stderr)
        return BAD_INPUT
    if (status := save(outcome.plan, options.output)) == PASSED:
        print(f"{'Wrote' if base == Plan() else 'Updated'} {options.output}")
        kinds = [
            f"{table.grid.name} was read as {table.kind.title.lower()}." for table in tables if table.kind
        ]
        print(
            *(f"  {line}" for line in (*changes(base, outcome.plan), *kinds, *outcome.report.notes)), sep="\n"
        )
    return status


def _base(options: Namespace) -> Plan:
    """A plan that cannot be read may still hold someone's work. Any other file is only an old output."""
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


def _choices(options: Namespace) -> Choices:
    return Choices(
        options.start,
        options.step,
        options.machines,
        options.objective and Objective(options.objective),
        {doubt.name: answer for doubt in DOUBTS if (answer := getattr(options, doubt.name))},
        not options.keep_missing,
    )


def _with_column(tables: Sequence[Table], wish: str, refuse: Callable[[str], object]) -> list[Table]:
    heading, _, name = wish.rpartition("=")
    columns = {
        table: at
        for table in tables
        for at, each in enumerate(table.headings)
        if key(each.text) == key(heading)
    }
    if not columns:
        refuse(f"--column {wish}: no table has the heading {shown(heading)}")
    offered = {field.name for table in columns for each in _readings(table) for field in each.choices}
    if name not in (*offered, _IGNORE):
        refuse(f"--column {wish}: the field must be {listed([*sorted(offered), _IGNORE], 40, 'or')}")
    return [_with_field(table, columns[table], name) if table in columns else table for table in tables]


def _with_field(table: Table, column: int, name: str) -> Table:
    if name == _IGNORE:
        return table.with_field(column, None)
    mapped = [
        each.with_field(column, field)
        for each in _readings(table)
        for field in each.choices
        if field.name == name
    ]
    return max(mapped, key=lambda each: (not each.lacking, len(each.columns)), default=table)


def _readings(table: Table) -> list[Table]:
    """One that was not recognised may be of any kind."""
    return [table] if table.kind else [table.with_kind(kind) for kind in (JOBS, *KINDS)]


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
