"""Looks through the parts of a zipped workbook without holding them in memory."""

import re
from collections.abc import Iterator
from typing import IO
from zipfile import ZipFile

from nrgui.spreadsheets.formats.grid import MAX_UNPACKED_MEGABYTES, refuse_too_many
from solvers import InvalidPlan

_CHUNK = 2**22
_OVERLAP = 2000  # bytes, so that a tag that is cut in two is whole in the next chunk
_CELL = re.compile(rb"[<:](?:c[ >]|si>|table-cell )")


def refuse_oversize(archive: ZipFile) -> None:
    # zipfile never unpacks more than a part declares, so these sizes can be trusted.
    if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_MEGABYTES * 2**20:
        raise InvalidPlan([f"unpacked, the workbook is larger than the limit of {MAX_UNPACKED_MEGABYTES} MB"])
    for name in (name for name in archive.namelist() if name.endswith(".xml")):
        cells = 0
        for chunk in chunks(archive.open(name)):
            cells += len(_CELL.findall(chunk))
            refuse_too_many(cells)
            if b"<!ENTITY" in chunk:
                raise InvalidPlan(["the workbook declares XML entities, which no spreadsheet program does"])


def chunks(part: IO[bytes]) -> Iterator[bytes]:
    """They overlap a little. The part is closed afterwards."""
    tail = b""
    with part:
        while chunk := part.read(_CHUNK):
            yield tail + chunk
            tail = chunk[-_OVERLAP:]
