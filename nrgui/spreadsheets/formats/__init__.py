"""Reads a file of tables into grids of cells, by what it holds rather than by its suffix."""

from collections.abc import Iterable
from pathlib import Path

from nrgui.files.json_text import read_bytes
from nrgui.spreadsheets.formats.grid import Grid
from nrgui.spreadsheets.formats.markup import is_markup, markup_grids, without_archive
from nrgui.spreadsheets.formats.text import decode, text_grid
from solvers import InvalidPlan

SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".mhtml", ".csv", ".tsv", ".txt")


def read_all(paths: Iterable[Path], encoding: str | None = None) -> tuple[list[Grid], list[str]]:
    """The grids of the files that can be read, and the errors of the others."""
    grids: list[Grid] = []
    errors: list[str] = []
    for path in dict.fromkeys(paths):
        try:
            grids += _read(path, encoding)
        except InvalidPlan as refusal:
            errors += (f"{path.name}: {error}" for error in refusal.errors)
    return grids, errors


def _read(path: Path, encoding: str | None) -> list[Grid]:
    data = read_bytes(path)
    if data.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0")):
        # Here, so that starting the program does not wait for the workbook libraries.
        from nrgui.spreadsheets.formats.workbook import workbook_grids

        if not (grids := workbook_grids(path.name, data)):
            raise InvalidPlan(["the workbook has no sheet"])
        return grids
    text, notes = decode(without_archive(data), encoding)
    if is_markup(text):
        return markup_grids(path.name, path.stem, text)
    return [text_grid(path.name, path.stem, text, notes)]
