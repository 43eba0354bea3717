"""All that the merge needs to know of a table's headings."""

import re

from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.recognise.heading import FLOW, Heading
from nrgui.spreadsheets.importing.recognise.table import Table
from nrgui.spreadsheets.importing.vocabulary import key

_WITH_SET_UP = {"total", "expected", "required", "need"}
_OPEN = {"open", "remaining", "outstanding", "pending"}
_FREE = {"unrestricted", "available", "free", "frei"}
_LIST = {"machines", "allowed", "eligible"}
_FLOWS = (words.USE_COLUMN, words.YIELD_COLUMN)
_ROW_NUMBERS = ({"no"}, {"task", "no"}, {"activity", "no"})


class Facts:
    def __init__(self, table: Table) -> None:
        def says(field: str, some: set[str]) -> bool:
            return field in table.columns and not some.isdisjoint(table.heading_of(field).words)

        headings = [_as_a_name(table, at) for at in range(len(table.headings))]
        quantity = table.heading_of("quantity").said.lower() if "quantity" in table.columns else ""
        # By column.
        self.names = [each.name for each in headings]  # of the material, crew or family that it is about
        self.units = [each.unit for each in headings]
        self.measures = [each.measure for each in headings]
        self.names_no_crew = [len(each.words) > 1 or "crew" in each.words for each in headings]
        self.row_numbers = [at for at, each in enumerate(headings) if each.words in _ROW_NUMBERS]
        self.row_numbers += table.columns_of("row")
        of_the_order = table.columns.get("product"), table.columns.get("pieces")
        self.beside_the_order = {
            at: title for at, title in table.own_columns.items() if at not in of_the_order
        }
        # By field.
        self.open_quantities = {name for name in table.columns if says(name, _OPEN)}
        self.dates = {name for name in table.columns if "date" in key(table.heading_of(name).said)}

        self.positions = {row.number: at for at, row in enumerate(table.rows)}
        self.includes_set_up = says("duration", _WITH_SET_UP)
        self.is_free_stock = says("initial", _FREE)
        self.lists_machines = says("machines", _LIST)
        self.may_be_per_piece = bool(re.search(r"per(?![ _]?(order|job))|each", quantity))
        self.lasts_until_its_end = "end" in table.by_hand
        self.labels = table.grid.title, headings[0].text if headings else ""  # which may name machines


def _as_a_name(table: Table, column: int) -> Heading:
    heading = table.headings[column]
    if table.kind is words.CHANGEOVER_MATRIX:
        return heading._replace(name=heading.text)
    return material_heading(table, column) if table.fields[column] in _FLOWS else heading


def material_heading(table: Table, column: int) -> Heading:
    """Of a column that is named after one."""
    known = table.known.materials
    heading = table.headings[column]
    if key(heading.said) not in known and (flow := FLOW.fullmatch(heading.said)):
        heading = Heading.of(flow[3])
    if key(heading.said) in known:
        return Heading(heading.text, known[key(heading.said)], "")
    return heading._replace(name=known.get(key(heading.name), heading.name))
