"""One sheet or text file, as rows of cells."""

import re
import unicodedata
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, time, timedelta
from typing import NamedTuple

from nrgui.spreadsheets.progress import tracked
from solvers import InvalidPlan
from solvers.support.wording import shown

MAX_CELLS = 3_000_000  # in a sheet
MAX_UNPACKED_MEGABYTES = 500

# Text is text as a user sees it: an error is its "#N/A", and 70 in the format 00000 is "00070".
Cell = str | int | float | date | time | timedelta
Merge = tuple[int, int, int]  # the numbers of its first and last row, and its column
NOT_COMPUTED = "#NOT COMPUTED"  # a formula whose result was never saved

_INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\ufeff]")


class Row(NamedTuple):
    number: int  # as a spreadsheet shows it
    cells: Sequence[Cell]

    def cell(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass(frozen=True, eq=False)
class Grid:
    name: str  # for messages
    title: str  # of the sheet or file, which may hint at what it holds
    rows: Sequence[Row]  # those that are not empty
    separator: str = ""  # none in a workbook
    notes: Sequence[str] = ()
    is_hidden: bool = False
    file: str = ""  # its name
    hidden_rows: frozenset[int] = frozenset()  # by a filter or by hand
    days_from_1900: int = 0  # to add to a serial number, in a workbook that counts from 1904


class Sheet(NamedTuple):
    """What the reader of one kind of workbook gives."""

    title: str
    is_hidden: bool
    rows: Iterable[tuple[int, list[Cell]]]
    merges: Iterable[Merge] = ()
    hidden_rows: Iterable[int] = ()
    counts_from_1904: bool = False


def sheet_grid(file: str, sheet: Sheet) -> Grid:
    name = f"{file}, sheet {shown(sheet.title)}"
    rows = [] if sheet.is_hidden else filled_down(filled_rows(sheet.rows, name), sheet.merges)
    return Grid(
        name,
        sheet.title,
        rows,
        is_hidden=sheet.is_hidden,
        file=file,
        hidden_rows=frozenset(sheet.hidden_rows),
        days_from_1900=1462 if sheet.counts_from_1904 else 0,
    )


def filled_rows(rows: Iterable[tuple[int, list[Cell]]], name: str = "") -> list[Row]:
    kept = []
    total = 0
    for number, cells in tracked(rows, f"Reading {name}"):
        refuse_too_many(total := total + len(cells))
        while cells and is_blank(cells[-1]):
            cells.pop()
        if cells:
            kept.append(Row(number, cells))
    return kept


def filled_down(rows: list[Row], merges: Iterable[Merge]) -> list[Row]:
    """A cell that is merged over several rows holds for each of them."""
    numbers = [row.number for row in rows]
    for first, last, column in merges:
        block = range(bisect_left(numbers, first), bisect_right(numbers, last))
        if len(block) > 1 and numbers[block[0]] == first and (cell := rows[block[0]].cell(column)) != "":
            for at in block[1:]:
                cells = [*rows[at].cells, *[""] * (column + 1 - len(rows[at].cells))]
                rows[at] = Row(numbers[at], [*cells[:column], cell, *cells[column + 1 :]])
    return rows


def refuse_too_many(cells: int) -> None:
    if cells > MAX_CELLS:
        raise InvalidPlan([f"a sheet has more cells than the limit of {MAX_CELLS:,}"])


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and not cell[:1].isalnum() and not cleaned(cell)


def cleaned(text: str) -> str:
    """Without stray and invisible spaces, and with accents composed as Windows writes them."""
    if text.isascii():
        return text.strip()
    return unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).replace("\xa0", " ").strip()


def column_letters(column: int) -> str:
    ahead, letter = divmod(column, 26)
    return (column_letters(ahead - 1) if ahead else "") + chr(ord("A") + letter)
