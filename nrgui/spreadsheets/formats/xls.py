"""Excel's old .xls, through xlrd."""

import io
from collections.abc import Iterator
from datetime import timedelta
from typing import Any

import xlrd

from nrgui.spreadsheets.formats.grid import Cell, Sheet
from nrgui.spreadsheets.formats.number_formats import as_moment, as_shown, is_length


def xls_sheets(data: bytes) -> Iterator[Sheet]:
    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    for sheet in book.sheets():
        rows = ([_cell(book, cell) for cell in row] for row in sheet.get_rows())
        yield Sheet(
            sheet.name,
            bool(sheet.visibility),
            enumerate(rows, 1),
            [(first + 1, last, column) for first, last, column, _ in sheet.merged_cells],
            [row + 1 for row, about in sheet.rowinfo_map.items() if about.hidden],
            bool(book.datemode),
        )


def _cell(book: Any, cell: Any) -> Cell:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code.get(cell.value, "#N/A"))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return str(bool(cell.value)).upper()
    if cell.ctype not in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        return str(cell.value)
    number_format = book.format_map[book.xf_list[cell.xf_index].format_key].format_str
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        return as_shown(cell.value, number_format)
    if cell.value < 1 or (cell.value < 1000 and is_length(number_format)):
        return timedelta(days=cell.value)
    return as_moment(xlrd.xldate_as_datetime(cell.value, book.datemode), number_format)
