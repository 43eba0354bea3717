"""LibreOffice's .ods, read as a stream.

The libraries for it expand repeated cells before anyone can count them, and read an error as an empty cell.
"""

import re
from collections.abc import Iterator
from datetime import date, datetime, timedelta
from typing import IO
from xml.etree.ElementTree import Element, iterparse

from nrgui.spreadsheets.formats.grid import NOT_COMPUTED, Cell, Merge, Sheet, refuse_too_many

_TABLE, _OFFICE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("table", "office", "text", "style")
)
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")


def open_document_sheets(content: IO[bytes]) -> Iterator[Sheet]:
    hidden_styles: set[str | None] = set()
    rows: list[tuple[int, list[Cell]]] = []
    merges: list[Merge] = []
    hidden_rows: list[int] = []
    number = 1
    total = 0
    for _, element in iterparse(content):
        if element.tag == f"{_STYLE}style" and any(
            part.get(f"{_TABLE}display") == "false" for part in element
        ):
            hidden_styles.add(element.get(f"{_STYLE}name"))
        elif element.tag == f"{_TABLE}table-row":
            cells = _row(element)
            repeats = int(element.get(f"{_TABLE}number-rows-repeated", 1))
            refuse_too_many(total := total + len(cells) * repeats)
            rows += ((number + repeat, list(cells)) for repeat in range(repeats if cells else 0))
            merges += _merges(element, number)
            if cells and element.get(f"{_TABLE}visibility") in ("filter", "collapse"):
                hidden_rows += range(number, number + repeats)
            number += repeats
            element.clear()
        elif element.tag == f"{_TABLE}table":
            yield Sheet(
                element.get(f"{_TABLE}name", ""),
                element.get(f"{_TABLE}style-name") in hidden_styles,
                rows,
                merges,
                hidden_rows,
            )
            rows = []
            merges = []
            hidden_rows = []
            number = 1
            total = 0
            element.clear()


def _row(row: Element) -> list[Cell]:
    cells: list[Cell] = []
    blanks = 0
    for element in row:
        cell = _cell(element)
        repeats = int(element.get(f"{_TABLE}number-columns-repeated", 1))
        if cell == "":
            blanks += repeats
        else:
            refuse_too_many(len(cells) + blanks + repeats)
            cells += [""] * blanks
            cells += [cell] * repeats
            blanks = 0
    return cells


def _merges(row: Element, number: int) -> Iterator[Merge]:
    column = 0
    for cell in row:
        if (span := int(cell.get(f"{_TABLE}number-rows-spanned", 1))) > 1:
            yield number, number + span - 1, column
        column += int(cell.get(f"{_TABLE}number-columns-repeated", 1))


def _cell(cell: Element) -> Cell:
    text = "\n".join(map(_text, cell.findall(f"{_TEXT}p")))
    match cell.get(f"{_OFFICE}value-type"):
        case "float" | "currency" | "percentage" if not re.fullmatch(
            r"0\d+|[A-Za-z]+[-/]?\d+|#.*[!?A]|Err:\d+", text
        ):
            return float(cell.get(f"{_OFFICE}value", "nan"))
        case "date":
            moment = datetime.fromisoformat(cell.get(f"{_OFFICE}date-value", "")).replace(tzinfo=None)
            moment = (moment + timedelta(seconds=0.5)).replace(microsecond=0)
            has_time = ":" in text or moment.hour or moment.minute
            return moment if has_time else date(moment.year, moment.month, moment.day)
        case "time" if parts := _DURATION.fullmatch(cell.get(f"{_OFFICE}time-value", "")):
            days, hours, minutes, seconds = (float(part or 0) for part in parts.groups()[1:])
            return timedelta(days, seconds, minutes=minutes, hours=hours) * (-1 if parts[1] else 1)
        case "boolean":
            return cell.get(f"{_OFFICE}boolean-value", "").upper()
        case None if cell.get(f"{_TABLE}formula") and cell.find(f"{_TEXT}p") is None:
            return NOT_COMPUTED
    return text


def _text(element: Element) -> str:
    if element.tag == f"{_TEXT}s":
        return " " * min(1000, int(element.get(f"{_TEXT}c", 1)))
    inner = "".join(_text(child) + (child.tail or "") for child in element)
    return {f"{_TEXT}tab": "\t", f"{_TEXT}line-break": "\n"}.get(element.tag, (element.text or "") + inner)
