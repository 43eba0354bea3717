"""Tells the kinds of workbook apart. Sizes are checked before anything is unpacked into memory."""

import io
import warnings
import zipfile
from collections.abc import Iterator

from nrgui.spreadsheets.formats.archive import refuse_oversize
from nrgui.spreadsheets.formats.grid import Grid, Sheet, sheet_grid
from nrgui.spreadsheets.formats.open_document import open_document_sheets
from nrgui.spreadsheets.formats.xls import xls_sheets
from nrgui.spreadsheets.formats.xlsb import xlsb_sheets
from nrgui.spreadsheets.formats.xlsx import xlsx_sheets
from solvers import InvalidPlan


def workbook_grids(name: str, data: bytes) -> list[Grid]:
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which are not read
            sheets = _zipped(data) if data.startswith(b"PK") else xls_sheets(data)
            return [sheet_grid(name, sheet) for sheet in sheets]
    except (InvalidPlan, MemoryError):
        raise
    except Exception as error:  # the libraries raise all sorts for a damaged file
        is_locked = "EncryptedPackage".encode("utf-16-le") in data or "encrypted" in str(error)
        fault = "has a password; save a copy without one" if is_locked else f"is damaged or cut off ({error})"
        raise InvalidPlan([f"the workbook {fault}"]) from None


def _zipped(data: bytes) -> Iterator[Sheet]:
    archive = zipfile.ZipFile(io.BytesIO(data))
    refuse_oversize(archive)
    names = archive.namelist()
    if "content.xml" in names:
        return open_document_sheets(archive.open("content.xml"))
    if "xl/workbook.bin" in names:
        return xlsb_sheets(archive, data)
    if not any(name.endswith("workbook.xml") for name in names):
        raise InvalidPlan(["the file is an archive, but no .xlsx, .xlsb or .ods workbook"])
    return xlsx_sheets(archive, data)
