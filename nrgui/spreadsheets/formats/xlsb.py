"""Excel's binary .xlsb, through python-calamine.

That gives an error as an empty cell, and says nothing of hidden rows or merged cells. So the sheet's records
are walked for those, as Microsoft's [MS-XLSB] lays them out.
"""

import io
import struct
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any
from xml.etree import ElementTree
from zipfile import ZipFile

from python_calamine import CalamineWorkbook

from nrgui.spreadsheets.formats.grid import Cell, Merge, Sheet, refuse_too_many

_ROW = 0
_CELLS = range(1, 12)
_ERRORS = (3, 11)  # as a value, and as a formula's result
_PROPERTIES = 153
_SHEET = 156
_MERGE = 176
_ERROR_TEXTS = {
    0x00: "#NULL!",
    0x07: "#DIV/0!",
    0x0F: "#VALUE!",
    0x17: "#REF!",
    0x1D: "#NAME?",
    0x24: "#NUM!",
}


@dataclass
class _Survey:
    errors: dict[int, dict[int, str]] = field(default_factory=dict)  # by row number and column
    hidden_rows: list[int] = field(default_factory=list)
    merges: list[Merge] = field(default_factory=list)


def xlsb_sheets(archive: ZipFile, data: bytes) -> Iterator[Sheet]:
    relations = ElementTree.fromstring(archive.read("xl/_rels/workbook.bin.rels"))
    parts = {each.get("Id"): "xl/" + each.get("Target", "").removeprefix("/xl/") for each in relations}
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    counts_from_1904 = False
    for kind, record in _records(archive.read("xl/workbook.bin")):
        if kind == _PROPERTIES:
            counts_from_1904 = bool(record[0] & 1)
        elif kind == _SHEET:
            relation, rest = _text(record[8:])
            title, _ = _text(rest)
            if "worksheets/" in parts[relation]:
                found = _surveyed(archive.read(parts[relation]))
                rows = _rows(book.get_sheet_by_name(title).to_python(skip_empty_area=False), found)
                yield Sheet(title, record[0] != 0, rows, found.merges, found.hidden_rows, counts_from_1904)


def _rows(values: list[list[Any]], found: _Survey) -> Iterator[tuple[int, list[Cell]]]:
    for number in range(1, max([len(values), *found.errors]) + 1):
        row = values[number - 1] if number <= len(values) else []
        cells: list[Cell] = [str(cell).upper() if isinstance(cell, bool) else cell for cell in row]
        for column, text in found.errors.get(number, {}).items():
            cells += [""] * (column + 1 - len(cells))
            cells[column] = text
        yield number, cells


def _surveyed(part: bytes) -> _Survey:
    found = _Survey()
    number = width = 0
    for kind, record in _records(part):
        if kind == _ROW:
            number = struct.unpack_from("<I", record)[0] + 1
            if record[11] & 0x10:
                found.hidden_rows.append(number)
        elif kind in _CELLS:
            column = struct.unpack_from("<I", record)[0]
            width = max(width, column + 1)
            refuse_too_many(number * width)  # the library makes room for the whole rectangle
            if kind in _ERRORS:
                found.errors.setdefault(number, {})[column] = _ERROR_TEXTS.get(record[8], "#N/A")
        elif kind == _MERGE:
            first, last, column = struct.unpack_from("<III", record)
            found.merges.append((first + 1, last + 1, column))
    return found


def _records(part: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at < len(part):
        kind, at = _varint(part, at)
        size, at = _varint(part, at)
        yield kind, part[at : at + size]
        at += size


def _varint(part: bytes, at: int) -> tuple[int, int]:
    value = 0
    for shift in range(0, 28, 7):
        value |= (part[at] & 0x7F) << shift
        at += 1
        if part[at - 1] < 0x80:
            break
    return value, at


def _text(record: bytes) -> tuple[str, bytes]:
    end = 4 + 2 * struct.unpack_from("<I", record)[0]
    return record[4:end].decode("utf-16-le"), record[end:]
