"""The steps from a table of any shape to plain ones, in their order."""

from collections.abc import Iterator, Mapping, Sequence

from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.read.shapes.deriving import derived
from nrgui.spreadsheets.importing.read.shapes.indenting import with_parents
from nrgui.spreadsheets.importing.read.shapes.joining import joined
from nrgui.spreadsheets.importing.read.shapes.numbering import numbered
from nrgui.spreadsheets.importing.read.shapes.second_tables import (
    INCOMING,
    bill_fields,
    bill_in,
    deliveries_in,
)
from nrgui.spreadsheets.importing.read.shapes.unfolding import by_machine, split
from nrgui.spreadsheets.importing.recognise.table import Table
from nrgui.spreadsheets.importing.report import Report


def plain_tables(
    report: Report, answers: Mapping[str, str], table: Table, others: Sequence[Table]
) -> Iterator[Table]:
    if table.kind is words.JOBS:
        table = numbered(report, table)
        for products in (each for each in others if each.kind is words.PRODUCTS and not each.lacking):
            table = joined(report, table, products)
    if table.lacking:
        yield table
        return
    if "level" in table.columns and "product" not in table.columns:
        table = with_parents(report, answers, table)
    second = bill_in(report, table) or deliveries_in(table)
    if second:
        table = derived(table, (), ((row, ()) for row in table.rows), bill_fields(table) | INCOMING)
    yield by_machine(report, split(report, table))
    if second:
        yield split(report, second)
