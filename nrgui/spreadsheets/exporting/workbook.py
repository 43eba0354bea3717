"""Writes pages as an .xlsx workbook. Text is always written as text, never as a formula or a number."""

import io
import re
from collections.abc import Iterable
from datetime import date, datetime
from decimal import Decimal
from typing import Any

import xlsxwriter

from nrgui.core.clock.moments import iso
from nrgui.core.document.plan import Plan
from nrgui.spreadsheets.exporting.order_book import (
    late_list,
    order_page,
    order_rows,
    purchase_page,
    waiting_list,
)
from nrgui.spreadsheets.exporting.page import Page, Value
from nrgui.spreadsheets.exporting.plan_tables import plan_tables
from nrgui.spreadsheets.exporting.reports import Reports
from nrgui.spreadsheets.formats.grid import MAX_CELLS
from solvers import InvalidPlan, Verdict
from solvers.model.decimals import plain

# Excel's limits.
_MOST_ROWS = 1_048_570
_LONGEST_TEXT = 32_767
_LONGEST_NAME = 31
_DIGITS = 15
_STYLES = {
    "title": {"bold": True, "font_size": 14},
    "heading": {"bold": True, "bg_color": "#dbe6fd", "bottom": 1},
    "figure heading": {"bold": True, "bg_color": "#dbe6fd", "bottom": 1, "align": "right"},
    "text": {"num_format": "@"},
    "date": {"num_format": "yyyy-mm-dd", "align": "left"},
    "moment": {"num_format": "yyyy-mm-dd hh:mm", "align": "left"},
}


def plan_workbook(plan: Plan, verdict: Verdict) -> bytes:
    reports = Reports(plan, verdict)
    work_lists = map(reports.work_list, range(len(plan.problem.machines)))
    lists = (
        page for page in (late_list(verdict), waiting_list(verdict), purchase_page(verdict)) if page.rows
    )
    orders = order_page(order_rows(verdict))
    return workbook(
        [reports.schedule(), orders, *lists, *work_lists, reports.stock_movements(), *plan_tables(plan)]
    )


def workbook(pages: Iterable[Page]) -> bytes:
    data = io.BytesIO()
    taken = set[str]()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        styles = {name: book.add_format(style) for name, style in _STYLES.items()}
        for page in pages:
            if len(page.rows) > _MOST_ROWS or len(page.rows) * len(page.headings) > MAX_CELLS:
                raise InvalidPlan(
                    [f"the sheet {page.name} would have {len(page.rows):,} rows, too many for a workbook"]
                )
            _fill(book.add_worksheet(_sheet_name(page.name, taken)), page, styles)
    return data.getvalue()


def _sheet_name(wanted: str, taken: set[str]) -> str:
    stem = re.sub(r"[\[\]:*?/\\'\x00-\x1f]", " ", wanted)
    name = _cut_to(stem, _LONGEST_NAME)
    number = len(taken)
    while name.casefold() in taken:
        name = f"{_cut_to(stem, _LONGEST_NAME - 5)} {number}"
        number += 1
    taken.add(name.casefold())
    return name


def _cut_to(text: str, length: int) -> str:
    """Excel counts in UTF-16, where an emoji is two."""
    return text.encode("utf-16-le", "ignore")[: 2 * length].decode("utf-16-le", "ignore").strip()


def _fill(sheet: Any, page: Page, styles: dict[str, Any]) -> None:
    top = 2 if page.title else 0
    if page.title:
        _write(sheet, 0, 0, page.title, {"text": styles["title"]})
    for column, heading in enumerate(page.headings):
        sample = [row[column] for row in page.rows[:200] if column < len(row)]
        is_figure = any(isinstance(value, int | Decimal) for value in sample)
        width = max(len(heading) + 3, *(len(str(value or "")) for value in sample), 8)
        is_name = heading in ("Job", "Material", "Machine")  # so that a row added later keeps its zeros too
        sheet.set_column(column, column, min(width + 1, 110), styles["text"] if is_name else None)
        sheet.write_string(top, column, heading, styles["figure heading" if is_figure else "heading"])
    for number, row in enumerate(page.rows, top + 1):
        for column, value in enumerate(row):
            _write(sheet, number, column, value, styles)
    sheet.freeze_panes(top + 1, 0)
    sheet.repeat_rows(top)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)


def _write(sheet: Any, row: int, column: int, value: Value, styles: dict[str, Any]) -> None:
    """What Excel could not hold exactly as a number or a date goes in as text."""
    if isinstance(value, date) and value.year > 1900:
        sheet.write_datetime(row, column, value, styles["moment" if isinstance(value, datetime) else "date"])
    elif isinstance(value, int | Decimal) and len(plain(value).replace(".", "").strip("-0")) <= _DIGITS:
        sheet.write_number(row, column, float(value))
    elif value:
        text = iso(value) if isinstance(value, date) else value if isinstance(value, str) else plain(value)
        if len(text) > _LONGEST_TEXT:
            raise InvalidPlan(
                [f"a cell of a workbook holds up to {_LONGEST_TEXT:,} letters, not {len(text):,}"]
            )
        if text.startswith("<r>"):  # XlsxWriter would take it for its own mark-up
            sheet.write_rich_string(row, column, "<", "r", text[2:], styles["text"])
        else:
            sheet.write_string(row, column, text, styles["text"])
