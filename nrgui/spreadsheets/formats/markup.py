"""What many systems export under the name .xls: a web page, a web archive, or Excel 2003's XML."""

import email
import re
from dataclasses import replace
from datetime import datetime, time
from html.parser import HTMLParser

from nrgui.spreadsheets.formats.grid import Cell, Grid, Sheet, refuse_too_many, sheet_grid
from solvers import InvalidPlan

_MARKUP = re.compile(r"\s*<(!doctype|!--|\?xml|html|head|body|meta|style|div|table)\b", re.IGNORECASE)


def without_archive(data: bytes) -> bytes:
    """The pages of a web archive (.mhtml). Any other file stays as it is."""
    if not data[:100].lstrip().lower().startswith(b"mime-version:"):
        return data
    parts = (part for part in email.message_from_bytes(data).walk() if part.get_content_type() == "text/html")
    return b"".join(page for part in parts if isinstance(page := part.get_payload(decode=True), bytes))


def is_markup(text: str) -> bool:
    return bool(_MARKUP.match(text.lstrip("\ufeff")))


def markup_grids(name: str, title: str, text: str) -> list[Grid]:
    parser = _Tables(title)
    try:
        parser.feed(text)
        parser.close()
    except InvalidPlan:
        raise
    except ValueError as error:
        raise InvalidPlan([f"the workbook is damaged ({error})"]) from None
    grids = [grid for sheet in parser.sheets if (grid := sheet_grid(name, sheet)).rows]
    if not grids:
        raise InvalidPlan(["the file is a web page or XML with no table in it; save it as .xlsx or .csv"])
    return [replace(grids[0], name=name)] if len(grids) == 1 else grids


class _Tables(HTMLParser):
    def __init__(self, title: str) -> None:
        super().__init__()
        self.sheets: list[Sheet] = []
        self._title = title
        self._rows: list[tuple[int, list[Cell]]] = []
        self._hidden: list[int] = []
        self._from_above: dict[int, tuple[int, Cell]] = {}  # by column: until which row, and the cell
        self._text: list[str] | None = None  # while a cell is open
        self._cell: dict[str, str] = {}  # its attributes
        self._count = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag = tag.rpartition(":")[2]
        about = {name.rpartition(":")[2]: value or "" for name, value in attrs}
        if tag in ("table", "tr", "row", "td", "th", "cell", "comment"):
            self._end_cell()
        if tag == "worksheet":
            self._title = about.get("name", self._title)
        elif tag == "table":
            self._rows = []
            self._hidden = []
            self._from_above = {}
            self.sheets.append(Sheet(self._title, False, self._rows, (), self._hidden))
        elif tag in ("tr", "row"):
            number = _whole(about, "index") or (self._rows[-1][0] + 1 if self._rows else 1)
            self._rows.append((number, []))
            if about.get("hidden") == "1" or "display:none" in about.get("style", "").replace(" ", ""):
                self._hidden.append(number)
        elif tag in ("td", "th", "cell") and self._rows:
            self._text = []
            self._cell = about
        elif tag == "data":
            self._cell |= about
        elif tag == "br":
            self.handle_data(" ")

    def handle_data(self, data: str) -> None:
        if self._text is not None:
            self._text.append(data)

    def handle_endtag(self, tag: str) -> None:
        if tag.rpartition(":")[2] in ("td", "th", "cell", "tr", "row", "table"):
            self._end_cell()

    def _end_cell(self) -> None:
        if self._text is None:
            return
        number, cells = self._rows[-1]
        width = max(_whole(self._cell, "colspan"), _whole(self._cell, "mergeacross") + 1)
        height = max(_whole(self._cell, "rowspan"), _whole(self._cell, "mergedown") + 1)
        index = _whole(self._cell, "index")
        self._count += width + max(0, index - len(cells) - 1)
        refuse_too_many(self._count)
        self._fill_from_above(number, cells, index - 1)
        value = _typed(" ".join("".join(self._text).split()), self._cell.get("type"))
        for cell in [value, *[""] * (width - 1)]:
            self._from_above[len(cells)] = number + height - 1, cell
            cells.append(cell)
        self._text = None
        self._fill_from_above(number, cells, 0)

    def _fill_from_above(self, number: int, cells: list[Cell], until: int) -> None:
        while (above := self._from_above.get(len(cells), (0, "")))[0] >= number or len(cells) < until:
            cells.append(above[1] if above[0] >= number else "")
            refuse_too_many(self._count + len(cells))


def _whole(attributes: dict[str, str], name: str) -> int:
    text = attributes.get(name, "")
    return int(text) if text.isdecimal() and len(text) < 9 else 0


def _typed(text: str, kind: str | None) -> Cell:
    if kind == "Number":
        return float(text)
    if kind == "DateTime":
        moment = datetime.fromisoformat(text)
        if moment.year < 1901:
            return moment - datetime(1899, 12, 31)
        return moment.date() if moment.time() == time() else moment
    return text
