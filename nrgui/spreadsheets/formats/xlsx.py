"""Excel's .xlsx, through openpyxl.

Reading as a stream, openpyxl leaves out merged cells and hidden rows, so those are looked up in the XML. It
also refuses styles that Excel forgives, and finds no sheet in a Strict workbook, so such a package is mended
first.
"""

import io
import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime, timedelta
from typing import Any
from xml.etree import ElementTree
from zipfile import ZipFile

import openpyxl
from openpyxl.utils.datetime import to_excel

from nrgui.spreadsheets.formats.archive import chunks
from nrgui.spreadsheets.formats.grid import NOT_COMPUTED, Cell, Merge, Sheet
from nrgui.spreadsheets.formats.number_formats import as_moment, as_shown, is_length

# A tag may have a prefix, as .NET writes them: <x:f>.
_FORMULA_RESULT = re.compile(rb"(?:</(?:\w+:)?f>|<(?:\w+:)?f(?: [^>]*)?/>)\s*(?:<(?:\w+:)?v>([^<]*))?")
_MERGE = re.compile(rb'mergeCell ref="([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})"')
_HIDDEN_ROW = re.compile(rb'[<:]row (?=[^>]*hidden="(?:1|true)")[^>]*?\br="(\d{1,7})"')
_CONTROL_CHARACTER = re.compile(r"_x(00[01][0-9A-F])_")
_STRICT = b"http://purl.oclc.org/ooxml/"
_TRANSITIONAL = {
    b"spreadsheetml/main": b"http://schemas.openxmlformats.org/spreadsheetml/2006/main",
    b"officeDocument/relationships": b"http://schemas.openxmlformats.org/officeDocument/2006/relationships",
}


def xlsx_sheets(archive: ZipFile, data: bytes) -> Iterator[Sheet]:
    main_part = archive.read(next(name for name in archive.namelist() if name.endswith("workbook.xml")))
    book = None
    if _STRICT not in main_part:
        with suppress(TypeError, ValueError, IndexError):
            book = _load(data, results=True)
    if book is None:
        data = _mended(archive)
        book = _load(data, results=True)
    results = {each for sheet in book.worksheets for each in _found(sheet, _FORMULA_RESULT)}
    # A program that cannot calculate saves zeros, and asks Excel to calculate on opening.
    are_placeholders = results == {b"0"} and bool(re.search(rb'fullCalcOnLoad="(1|true)"', main_part))
    formulas = _load(data, results=False) if are_placeholders or b"" in results else None
    for sheet in book.worksheets:
        yield Sheet(
            sheet.title,
            sheet.sheet_state != "visible",
            _rows(sheet, formulas[sheet.title] if formulas else None, are_placeholders),
            _merges(sheet),
            map(int, _found(sheet, _HIDDEN_ROW)),
            book.epoch.year == 1904,
        )


def _load(data: bytes, results: bool) -> Any:
    return openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=results, keep_links=False)


def _mended(archive: ZipFile) -> bytes:
    data = io.BytesIO()
    with ZipFile(data, "w") as mended:
        for name in archive.namelist():
            part = archive.read(name)
            for strict, transitional in _TRANSITIONAL.items():
                part = part.replace(_STRICT + strict, transitional)
            part = part.replace(b' conformance="strict"', b"")
            mended.writestr(name, _only_number_formats(part) if name.endswith("styles.xml") else part)
    return data.getvalue()


def _only_number_formats(styles: bytes) -> bytes:
    root = ElementTree.fromstring(styles)
    root[:] = [section for section in root if section.tag.endswith(("numFmts", "cellXfs"))]
    for style in root.iterfind("{*}cellXfs/*"):
        number_format = style.get("numFmtId", "0")
        style.clear()
        style.set("numFmtId", number_format)
    text: bytes = ElementTree.tostring(root)
    return text


def _found(sheet: Any, pattern: re.Pattern[bytes]) -> set[Any]:
    return {each for chunk in chunks(sheet._get_source()) for each in pattern.findall(chunk)}


def _merges(sheet: Any) -> Iterator[Merge]:
    for letters, first, last in _found(sheet, _MERGE):
        yield int(first), int(last), openpyxl.utils.column_index_from_string(letters.decode()) - 1


def _rows(sheet: Any, formulas: Any, are_placeholders: bool) -> Iterator[tuple[int, list[Cell]]]:
    def cells(of: Any) -> Any:
        of.reset_dimensions()  # many programs declare wrong ones
        return of.iter_rows()

    sources = cells(formulas) if formulas else None
    for number, row in enumerate(cells(sheet), 1):
        values = list(map(_cell, row))
        for column, source in enumerate(next(sources) if sources else ()):
            has_no_result = are_placeholders or (values[column] == "" and row[column].data_type != "str")
            if source.data_type == "f" and has_no_result:
                values[column] = NOT_COMPUTED
        yield number, values


def _cell(cell: Any) -> Cell:
    value: Cell | None = cell.value
    if value is None:
        return ""
    if isinstance(value, str):
        return _CONTROL_CHARACTER.sub(lambda code: chr(int(code[1], 16)), value) if "_x" in value else value
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, datetime):
        days = to_excel(value, cell.parent.parent.epoch)
        is_short = days < 1000  # or it is a moment, of which only the time is shown
        if is_short and is_length(cell.number_format):
            return timedelta(days=days)
        return as_moment(value, cell.number_format)
    return as_shown(value, cell.number_format or "") if isinstance(value, int | float) else value
