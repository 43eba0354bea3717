"""Writes rows as text for a spreadsheet to open or paste, with the planner's names shielded."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from datetime import date

from nrgui.core.clock.moments import iso
from nrgui.spreadsheets.exporting.page import Page, Value
from solvers.model.decimals import plain

_MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}"
# What Excel would turn into another number, a date or a truth value.
_CONVERTED = re.compile(
    rf"(?![1-9]\d{{0,10}}$)[\d(.$][\d\s.,:/e%()+-]*(am|pm)?"
    rf"|\d\d?[ -]?{_MONTH}|{_MONTH}[ -]?\d{{1,4}}|true|false",
    re.IGNORECASE,
)


def csv_bytes(page: Page, decimal_comma: bool) -> bytes:
    """Excel splits at semicolons where the computer writes decimal commas, and needs the mark to see
    UTF-8."""
    text = delimited([page.headings, *page.rows], ";" if decimal_comma else ",", decimal_comma)
    return text.encode("utf-8-sig")


def program_csv_bytes(page: Page) -> bytes:
    """For another program, which would take the shield of a number for a part of it."""
    text = io.StringIO()
    csv.writer(text).writerows(
        [_without_formula(each) if isinstance(each, str) else _cell(each, False) for each in row]
        for row in (page.headings, *page.rows)
    )
    return text.getvalue().encode()


def delimited(rows: Iterable[Sequence[Value]], separator: str, decimal_comma: bool) -> str:
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(
        [_cell(value, decimal_comma) for value in row] for row in rows
    )
    return text.getvalue()


def _cell(value: Value, decimal_comma: bool) -> str:
    if value is None:
        return ""
    if isinstance(value, date):
        return iso(value, " ")
    if not isinstance(value, str):
        return plain(value).replace(".", "," if decimal_comma else ".")
    return f'="{value}"' if _CONVERTED.fullmatch(value) else _without_formula(value)


def _without_formula(text: str) -> str:
    return f"'{text}" if text.lstrip(" '").startswith(("=", "+", "-", "@", "\t", "\r")) else text
