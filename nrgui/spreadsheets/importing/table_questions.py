"""What only the planner can say about a table: its kind, a column that seems to matter, a status."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.layout import Table
from nrgui.spreadsheets.importing.statuses import verdict_on
from nrgui.spreadsheets.importing.suspects import suspected_fields
from nrgui.spreadsheets.importing.vocabulary import Field
from solvers.support.wording import counted, listed, shown

_MOST_STATUSES = 8  # to ask about at once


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


def questions_about(table: Table) -> list[TableQuestion]:
    if table.kind is None or not table.rows:
        return []
    if table.other_kinds:
        return [_about_kind(table)]
    columns = (_about_column(table, at, fields) for at, fields in suspected_fields(table))
    return [*columns, *_about_statuses(table), *_about_versions(table)]


def _about_kind(table: Table) -> TableQuestion:
    name = table.grid.file if table.grid.separator else table.grid.title
    kinds = [kind for kind in (table.kind, *table.other_kinds) if kind]
    answers = [
        Answer(kind.title.lower(), "--kind", f"{name}={kind.name}", table.with_kind(kind)) for kind in kinds
    ]
    evidence = f"{table.grid.name} has the columns {listed([shown(each.text) for each in table.headings], 6)}"
    return TableQuestion(table, "What does this table hold?", evidence, answers)


def _about_column(table: Table, column: int, fields: list[Field]) -> TableQuestion:
    def answer(field: Field) -> Answer:
        holders = [at for at, each in enumerate(table.fields) if each and each.seat == field.seat]
        meaning = field.title.lower()
        if field is words.KEEP:
            meaning = "it does not change the schedule"
        elif holders and not field.is_shared:
            meaning += f", in place of {table.column_name(holders[0])}"
        value = f"{table.headings[column].text}={field.name}"
        return Answer(meaning, "--column", value, table.with_field(column, field))

    examples = listed(list(map(shown, table.looks[column].texts[:3])))
    evidence = f"{table.place(column=column)}, with {examples}, looks as if it matters"
    return TableQuestion(
        table, f"What is {table.column_name(column)}?", evidence, [*map(answer, (*fields, words.KEEP))]
    )


def _about_statuses(table: Table) -> Iterator[TableQuestion]:
    for column in table.columns_of("status"):
        statuses = Counter(table.texts(column))
        statuses.pop(table.headings[column].text, None)
        unknown = [
            status
            for status, _ in statuses.most_common()
            if verdict_on(status, table.kind) is None and table.ruling(column, status) is None
        ]
        for status in unknown[:_MOST_STATUSES]:
            evidence = f"{table.place(column=column)} has this in {counted(statuses[status], 'row')}"
            yield _about_rows(
                table, column, status, f"Do rows with the status {shown(status)} count?", evidence
            )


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
    wish = f"{table.headings[column].text}={value}"
    answers = [
        Answer("yes, read them", "--take", wish, table.with_rulings(column, {value: True})),
        Answer("no, leave them out", "--skip", wish, table.with_rulings(column, {value: False})),
    ]
    return TableQuestion(table, text, evidence, answers)
