"""What the commands share: one answer a plan, as text or JSON, and the exit status."""

import sys
import time
from argparse import Namespace
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from nrgui.core.error_log import log_path
from nrgui.core.phrases import not_planned_text
from nrgui.files import Plan, read_plan, write_plan
from nrgui.files.json_text import dumps
from nrgui.spreadsheets.exporting.page import Page, cell_text
from solvers import InvalidPlan

PASSED = 0
FAILED = 1
BAD_INPUT = 2


@dataclass(frozen=True)
class Answer:
    exit_status: int
    fields: Mapping[str, object]
    lines: Iterable[str]


def answer_each(options: Namespace, answer: Callable[[str, Plan], Answer]) -> int:
    """A plan that is refused does not keep the others from their turn."""
    worst = PASSED
    for file in options.plans:
        options.plan_opened = time.monotonic()
        try:
            plan = read_plan(file, partial(tell, file))
            reply = _with_caveat(answer(file, plan), plan)
        except InvalidPlan as refusal:
            complain(file, refusal.errors)
            reply = Answer(BAD_INPUT, {"status": "error", "message": str(refusal)}, ())
        if reply.fields.get("faults"):
            tell(file, f"the details of what failed are in {log_path()}")
        lines = [dumps({"file": file, **reply.fields}, ascii_only=True)] if options.json else reply.lines
        sys.stdout.writelines(f"{line}\n" for line in lines)
        sys.stdout.flush()
        worst = max(worst, reply.exit_status)
    return worst


def _with_caveat(reply: Answer, plan: Plan) -> Answer:
    if not (headings := plan.shop.not_planned):
        return reply
    lines = list(reply.lines)
    lines.insert(1, f"  {not_planned_text(headings)}.")
    return Answer(reply.exit_status, {**reply.fields, "not_planned": headings}, lines)


def complain(file: object, errors: Iterable[str]) -> None:
    for error in errors:
        tell(file, error)


def tell(file: object, sentence: str) -> None:
    print(f"{file}: {sentence}", file=sys.stderr)


def save(plan: Plan, path: Path) -> int:
    try:
        write_plan(plan, path)
    except (OSError, InvalidPlan) as error:
        tell(path, f"not saved: {getattr(error, 'strerror', error)}")
        return BAD_INPUT
    return PASSED


def aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def page_lines(plan: Plan, page: Page) -> list[str]:
    """None for a page with no rows."""
    rows = [[cell_text(plan, value) for value in row] for row in page.rows]
    return aligned([page.headings, *rows]) if rows else []
