"""Excel's workbooks, old and new. Sizes are checked before anything is unpacked into memory."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from datetime import datetime, time, timedelta
from typing import Any

import openpyxl
import xlrd

from nrgui.spreadsheets.formats.grid import (
    MAX_UNPACKED_MEGABYTES,
    NOT_COMPUTED,
    Cell,
    Grid,
    Merge,
    filled_down,
    filled_rows,
    padded,
    refuse_too_many,
    shows_time,
)
from nrgui.spreadsheets.formats.open_document import open_document_sheets
from solvers import InvalidPlan
from solvers.support.wording import shown

Rows = Iterator[tuple[int, list[Cell]]]
Sheets = Iterator[tuple[str, bool, Rows, Iterable[Merge]]]  # each with its name, and whether it is hidden

_CHUNK = 2**22
_WITHOUT_RESULT = re.compile(rb"(</f>|<f [^>]*/>|<f/>)(</c>|<v ?/>|<v></v>)")
_MERGE = re.compile(rb'<mergeCell ref="([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})"')
_CONTROL_CHARACTER = re.compile(r"_x(00[01][0-9A-F])_")


def workbook_grids(name: str, data: bytes) -> list[Grid]:
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which are not read
            return [
                Grid(
                    f"{name}, sheet {shown(title)}",
                    title,
                    [] if is_hidden else filled_down(filled_rows(rows), merges),
                    is_hidden=is_hidden,
                )
                for title, is_hidden, rows, merges in (
                    _zipped(data) if data.startswith(b"PK") else _xls(data)
                )
            ]
    except (InvalidPlan, MemoryError):
        raise
    except Exception as error:  # the libraries raise all sorts for a damaged file
        is_locked = "EncryptedPackage".encode("utf-16-le") in data or "encrypted" in str(error)
        fault = "has a password; save a copy without one" if is_locked else f"is damaged or cut off ({error})"
        raise InvalidPlan([f"the workbook {fault}"]) from None


def _zipped(data: bytes) -> Sheets:
    archive = zipfile.ZipFile(io.BytesIO(data))
    # zipfile never unpacks more than a part declares, so these sizes can be trusted.
    if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_MEGABYTES * 2**20:
        raise InvalidPlan([f"unpacked, the workbook is larger than the limit of {MAX_UNPACKED_MEGABYTES} MB"])
    names = archive.namelist()
    if "content.xml" in names:
        _survey(archive, "content.xml")
        return open_document_sheets(archive.open("content.xml"))
    if not any(name.endswith("workbook.xml") for name in names):
        raise InvalidPlan(["the file is an archive, but no .xlsx or .ods workbook"])
    surveys = [_survey(archive, name) for name in names if name.endswith(".xml")]
    return _xlsx(data, lacks_results=any(surveys))


def _survey(archive: zipfile.ZipFile, name: str) -> bool:
    """Refuses a part with too many cells, and tells whether some formula may have no result."""
    cells = 0
    lacks_results = False
    tail = b""
    with archive.open(name) as part:
        while chunk := part.read(_CHUNK):
            cells += sum(map(chunk.count, (b"<c ", b"<c>", b"<si>", b"<table:table-cell")))
            refuse_too_many(cells)
            if b"<!ENTITY" in tail + chunk:
                raise InvalidPlan(["the workbook declares XML entities, which no spreadsheet program does"])
            lacks_results = lacks_results or bool(_WITHOUT_RESULT.search(tail + chunk))
            tail = chunk[-200:]
    return lacks_results


def _xlsx(data: bytes, lacks_results: bool) -> Sheets:
    def load(results: bool) -> Any:
        return openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=results, keep_links=False)

    def cells(sheet: Any) -> Any:
        sheet.reset_dimensions()  # many programs declare wrong ones
        return sheet.iter_rows()

    def rows(sheet: Any) -> Rows:
        sources = cells(formulas[sheet.title]) if formulas else None
        for number, row in enumerate(cells(sheet), 1):
            values = list(map(_xlsx_cell, row))
            for column, source in enumerate(next(sources) if sources else ()):
                if source.data_type == "f" and values[column] == "" and row[column].data_type != "str":
                    values[column] = NOT_COMPUTED
            yield number, values

    formulas = load(results=False) if lacks_results else None
    for sheet in load(results=True).worksheets:
        yield sheet.title, sheet.sheet_state != "visible", rows(sheet), _xlsx_merges(sheet)


def _xlsx_merges(sheet: Any) -> set[Merge]:
    """openpyxl leaves them out when it reads as a stream."""
    merges = set[Merge]()
    tail = b""
    with sheet._get_source() as part:
        while chunk := part.read(_CHUNK):
            for letters, first, last in _MERGE.findall(tail + chunk):
                merges.add(
                    (int(first), int(last), openpyxl.utils.column_index_from_string(letters.decode()) - 1)
                )
            tail = chunk[-60:]
    return merges


def _xlsx_cell(cell: Any) -> Cell:
    value: Cell | None = cell.value
    if value is None:
        return ""
    if isinstance(value, str):
        return _CONTROL_CHARACTER.sub(lambda code: chr(int(code[1], 16)), value)
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, datetime):
        return _moment(value, cell.number_format)
    return padded(value, cell.number_format or "") if isinstance(value, int | float) else value


def _xls(data: bytes) -> Sheets:
    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    for sheet in book.sheets():
        rows = ([_xls_cell(book, cell) for cell in row] for row in sheet.get_rows())
        merges = [(first + 1, last, column) for first, last, column, _ in sheet.merged_cells]
        yield sheet.name, bool(sheet.visibility), enumerate(rows, 1), merges


def _xls_cell(book: Any, cell: Any) -> Cell:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code.get(cell.value, "#ERROR"))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return str(bool(cell.value)).upper()
    if cell.ctype not in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        return str(cell.value)
    number_format = book.format_map[book.xf_list[cell.xf_index].format_key].format_str
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        return padded(cell.value, number_format)
    if cell.value < 1 or "[h" in number_format.lower():
        return timedelta(days=cell.value)
    return _moment(xlrd.xldate_as_datetime(cell.value, book.datemode), number_format)


def _moment(value: datetime, number_format: str) -> Cell:
    """A cell that shows no time, and has none, is a bare date."""
    value = (value + timedelta(seconds=0.5)).replace(microsecond=0)
    return value if value.time() != time() or shows_time(number_format) else value.date()
