"""`nrgui orders`."""

from argparse import ArgumentParser, Namespace
from datetime import date, datetime, time
from functools import partial
from pathlib import Path

from nrgui.cli.lists import add_list_output, check_list_output, written_list
from nrgui.cli.options import add_plans
from nrgui.cli.output import Answer, answer_each, page_lines
from nrgui.files import Plan
from nrgui.spreadsheets.exporting.order_book import OrderRow, order_page, order_rows
from solvers import check

_END_OF_DAY = time(23, 59, 59)


def add_options(parser: ArgumentParser) -> None:
    add_plans(parser)
    add_list_output(parser)


def run(options: Namespace) -> int:
    check_list_output(options)
    return answer_each(options, partial(_answer, options.output))


def _answer(output: Path | None, file: str, plan: Plan) -> Answer:
    rows = order_rows(check(plan.problem, plan.schedule))
    page = order_page(rows)
    lines = [f"{file}:", *page_lines(plan, page)] if rows else [f"{file}: no orders"]
    return Answer(written_list(page, output), {"orders": list(map(_fields, rows))}, lines)


def _fields(row: OrderRow) -> dict[str, object]:
    """A due date with no time lasts through its day."""
    due = datetime.combine(row.due, _END_OF_DAY) if type(row.due) is date else row.due
    return {**row._asdict(), "product": row.product or None, "due": due, "proposed": False}
