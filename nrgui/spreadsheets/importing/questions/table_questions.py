"""What only the planner can say about a table: its kind, a column that seems to matter, a status."""

from collections import Counter, defaultdict
from collections.abc import Callable, Container, Iterator
from dataclasses import replace
from difflib import get_close_matches
from typing import NamedTuple

from nrgui.spreadsheets.formats.grid import Cell
from nrgui.spreadsheets.importing import cells
from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.questions.guesses import likely_columns, likely_fields, likely_kinds
from nrgui.spreadsheets.importing.questions.suspects import suspected_fields
from nrgui.spreadsheets.importing.read.shapes.numbering import unnamed_columns
from nrgui.spreadsheets.importing.recognise.finding import as_grid, turned
from nrgui.spreadsheets.importing.recognise.looks import reads
from nrgui.spreadsheets.importing.recognise.matching import matches_of
from nrgui.spreadsheets.importing.recognise.table import MOST_COLUMNS, Table
from nrgui.spreadsheets.importing.vocabulary import Field, Holds, Kind, key
from nrgui.spreadsheets.importing.vocabulary.statuses import says_cancelled, verdict_on
from solvers.support.wording import counted, listed, shown

_MOST_STATUSES = 8  # to ask about at once
_CALENDARS = (words.SHIFTS, words.CLOSED, words.EXTRA_HOURS)
_MEANINGS: dict[Holds, tuple[Callable[[Cell], object], tuple[str, ...]]] = {
    Holds.PRIORITY: (cells.priority_readings, ("low", "normal", "high", "urgent")),
    Holds.YES_NO: (cells.yes_or_no, ("yes", "no")),
    Holds.FLAG: (cells.is_flagged, ("yes", "no")),
}


class Answer(NamedTuple):
    meaning: str
    option: str  # on the command line
    value: str
    table: Table  # as it then is


class TableQuestion(NamedTuple):
    table: Table
    text: str
    evidence: str
    answers: list[Answer]
    is_optional: bool = False  # without an answer, the import goes on with a warning


def questions_about(table: Table) -> list[TableQuestion]:
    if not table.rows or table.is_left_out:
        return []
    if table.kind is None:
        return [_about_kind(table, likely_kinds(table))._replace(is_optional=not table.grid.separator)]
    if table.other_kinds:
        return [_about_kind(table, [table.kind, *table.other_kinds])]
    if lacking := list(_about_lacking(table)):
        return lacking
    if table.kind is words.ROUTINGS and not table.is_timed:
        return list(about_times(table))
    explained = sorted({*table.meanings, *table.units, *table.lists})  # which would have no effect
    suspects = {at: likely_fields(table, at) for at in explained if table.fields[at] is None}
    suspects = dict(suspected_fields(table)) | suspects
    return [
        *(_about_column(table, at, fields) for at, fields in suspects.items()),
        *_about_statuses(table),
        *_about_words(table),
        *_about_remarks(table, suspects),
        *_about_machines(table),
        *_about_versions(table),
        *(_about_stranger(table, at) for at in strange_columns(table) if at not in suspects),
    ]


def about_times(table: Table) -> Iterator[TableQuestion]:
    """Where no table says how long the work takes."""
    duration = words.JOBS.field("duration")
    if columns := likely_columns(table, duration):
        answers = [_as_field(table, at, duration, table.column_name(at)) for at in columns]
        if len(columns) > 1:
            grid = Answer("each is the time on one machine", "--kind", f"{_name(table)}=grid", as_grid(table))
            answers.append(grid)
        yield TableQuestion(
            table, "Which column says how long the work takes?", _columns_text(table), answers
        )


def strange_columns(table: Table) -> list[int]:
    """Where even the main columns had to be explained, the others may matter under any heading."""
    kind = table.kind
    needed = [at for at, each in table.settled.items() if each.is_required]
    if kind is None or (
        not table.numbers_rows and all(matches_of(kind, table.headings[at], None) for at in needed)
    ):
        return []
    return [at for at, each in enumerate(table.fields) if each is None and not table.looks[at].says_nothing]


def _name(table: Table) -> str:
    return table.grid.file if table.grid.separator and not table.dialect.is_part else table.grid.title


def _columns_text(table: Table) -> str:
    names = [table.column_name(at) for at in range(len(table.headings))]
    return f"{table.grid.name} has the columns {listed(names, 6)}"


def _as_field(table: Table, column: int, field: Field, meaning: str) -> Answer:
    handle = table.handle(column)
    place = handle if handle == table.headings[column].text else f"{_name(table)}:{handle}"
    return Answer(meaning, "--column", f"{place}={field.name}", table.with_field(column, field))


def _about_kind(table: Table, kinds: list[Kind]) -> TableQuestion:
    def answer(meaning: str, kind: str, new: Table) -> Answer:
        return Answer(meaning, "--kind", f"{_name(table)}={kind}", new)

    answers = [answer(kind.title.lower(), kind.name, table.with_kind(kind)) for kind in kinds]
    if table.kind is None:
        if sum(look.is_lengths for look in table.looks[1:]) > 1:
            answers.append(answer("times, with a column for each machine", "grid", as_grid(table)))
        if len(table.rows) < MOST_COLUMNS and not table.turned_from and not table.looks[0].is_numbers:
            answers.append(Answer("it has its headings down the side", "--turn", _name(table), turned(table)))
        answers.append(answer("nothing to import", "ignore", table.with_kind(None)))
    return TableQuestion(table, "What does this table hold?", _columns_text(table), answers)


def _about_lacking(table: Table) -> Iterator[TableQuestion]:
    for field in table.lacking:
        may_number = table.kind is words.JOBS
        if may_number and not unnamed_columns(table):
            continue
        answers = [_as_field(table, at, field, table.column_name(at)) for at in likely_columns(table, field)]
        if may_number:
            answers.append(
                Answer("none; number the rows", "--number-rows", _name(table), with_numbers(table))
            )
        if answers:
            text = f"Which column is the {'order' if may_number else field.title.lower()}?"
            yield TableQuestion(table, text, _columns_text(table), answers)


def with_numbers(table: Table) -> Table:
    """With no column for the orders' numbers."""
    settled = {at: each for at, each in table.settled.items() if each.name != "job"}
    inferred = {at: each for at, each in table.inferred.items() if each.name != "job"}
    return replace(table, settled=settled, inferred=inferred, numbers_rows=True)


def _about_stranger(table: Table, column: int) -> TableQuestion:
    question = _about_column(table, column, likely_fields(table, column))
    evidence = question.evidence.removesuffix("looks as if it matters") + "is not in use"
    return question._replace(evidence=evidence, is_optional=True)


def _about_words(table: Table) -> Iterator[TableQuestion]:
    for column, field in enumerate(table.fields):
        if field and field.holds in _MEANINGS and field.name in table.columns:
            parse, meanings = _MEANINGS[field.holds]
            texts = [text for text in table.looks[column].texts if text not in ("-", "–", "—")]
            unknown = [text for text in texts if not reads(parse, table.meant(column, text))]
            for word in unknown if len(texts) <= _MOST_STATUSES else ():
                answers = [_as_meaning(table, column, word, each) for each in meanings]
                evidence = f"{table.place(column=column)} was read as {shown(field.title)}"
                yield TableQuestion(table, f"What does {shown(word)} mean?", evidence, answers)


def _about_remarks(table: Table, suspects: Container[int]) -> Iterator[TableQuestion]:
    """Such as "Cancelled by the customer", in a column of notes."""
    if table.kind not in (words.JOBS, words.DELIVERIES):
        return
    for column in (at for at, each in enumerate(table.fields) if each is None and at not in suspects):
        for text in table.looks[column].texts:
            if says_cancelled(text.split()[0]) and table.ruling(column, text) is None:
                evidence = f"{table.place(column=column)} has this remark"
                yield _about_rows(table, column, text, f"Do rows with {shown(text)} count?", evidence)


def _as_meaning(table: Table, column: int, word: str, meaning: str) -> Answer:
    wish = f"{table.handle(column)}={word}={meaning}"
    return Answer(meaning, "--means", wish, table.with_meaning(column, word, meaning))


def _about_machines(table: Table) -> Iterator[TableQuestion]:
    """A calendar may list machines that have no work today, but one may also be misspelt."""
    known = table.known.machines
    if table.kind not in _CALENDARS or (column := table.columns.get("machine")) is None:
        return
    names = [
        text for text in dict.fromkeys(table.texts(column)) if text and table.ruling(column, text) is None
    ]
    unlisted = known.keys() - {key(table.meant(column, name)) for name in names}
    for name in (name for name in names if key(table.meant(column, name)) not in known):
        close = get_close_matches(key(name), sorted(unlisted), cutoff=0.5)
        close += (each for each in get_close_matches(key(name), known, cutoff=0.85) if each not in close)
        if close:
            answers = [_as_meaning(table, column, name, known[each]) for each in close]
            wish = f"{table.handle(column)}={name}"
            idle = Answer("one that has no work", "--skip", wish, table.with_rulings(column, {name: False}))
            evidence = f"{table.place(column=column)} names a machine that no other table has"
            yield TableQuestion(table, f"Which machine is {shown(name)}?", evidence, [*answers, idle])


def _about_column(table: Table, column: int, fields: list[Field]) -> TableQuestion:
    def answer(field: Field) -> Answer:
        holders = [at for at, each in enumerate(table.fields) if each and each.seat == field.seat]
        meaning = field.title.lower()
        if field is words.KEEP:
            meaning = "it does not change the schedule"
        elif field is words.UNPLANNED:
            meaning = "a rule that is not planned; say so beside each result"
        elif holders and not field.is_shared:
            meaning += f", in place of {table.column_name(holders[0])}"
        return _as_field(table, column, field, meaning)

    examples = listed(list(map(shown, table.looks[column].texts[:3])))
    evidence = f"{table.place(column=column)}, with {examples}, looks as if it matters"
    return TableQuestion(
        table,
        f"What is {table.column_name(column)}?",
        evidence,
        [*map(answer, (*fields, words.UNPLANNED, words.KEEP))],
    )


def _about_statuses(table: Table) -> Iterator[TableQuestion]:
    for column in table.columns_of("status"):
        statuses = Counter(table.texts(column))
        statuses.pop(table.headings[column].text, None)
        unknown = [
            status
            for status, _ in statuses.most_common()
            if verdict_on(table.meant(column, status), table.kind) is None
            and table.ruling(column, status) is None
        ]
        for status in unknown[:_MOST_STATUSES]:
            evidence = f"{table.place(column=column)} has this in {counted(statuses[status], 'row')}"
            question = _about_rows(
                table, column, status, f"Do rows with the status {shown(status)} count?", evidence
            )
            states = ("in progress", "finished", "on hold") if table.kind is words.JOBS else ()
            question.answers.extend(_as_meaning(table, column, status, each) for each in states)
            yield question


def _about_versions(table: Table) -> Iterator[TableQuestion]:
    """The rows of two versions of a bill would add up."""
    if table.kind not in (words.RECIPES, words.ROUTINGS) or "product" not in table.columns:
        return
    for column, heading in enumerate(table.headings):
        is_version = bool(heading.words & {"version", "alternative", "alt", "revision", "rev", "counter"})
        is_version = is_version or heading.words <= {"bom", "routing", "no", "reference"}
        if is_version and table.fields[column] is None:
            versions: dict[str, set[str]] = defaultdict(set)
            for product, version in zip(
                table.texts(table.columns["product"]), table.texts(column), strict=True
            ):
                if product and version and table.ruling(column, version) is None:
                    versions[product].add(version)
            several = [(product, sorted(each)) for product, each in versions.items() if len(each) > 1]
            for product, (_, second, *_) in several[:1]:
                evidence = f"{table.place(column=column)} gives {product} {listed(sorted(versions[product]))}"
                yield _about_rows(table, column, second, f"Does {shown(second)} count as well?", evidence)


def _about_rows(table: Table, column: int, value: str, text: str, evidence: str) -> TableQuestion:
    wish = f"{table.handle(column)}={value}"
    answers = [
        Answer("yes, read them", "--take", wish, table.with_rulings(column, {value: True})),
        Answer("no, leave them out", "--skip", wish, table.with_rulings(column, {value: False})),
    ]
    return TableQuestion(table, text, evidence, answers)
