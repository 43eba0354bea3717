"""`nrgui purchases`."""

from argparse import ArgumentParser, Namespace
from functools import partial
from pathlib import Path

from nrgui.cli.lists import add_list_output, check_list_output, written_list
from nrgui.cli.options import add_plans
from nrgui.cli.output import Answer, answer_each, page_lines
from nrgui.core.explanations.buying import purchase_list
from nrgui.files import Plan
from nrgui.spreadsheets.exporting.order_book import purchase_page
from solvers import check


def add_options(parser: ArgumentParser) -> None:
    add_plans(parser)
    add_list_output(parser)


def run(options: Namespace) -> int:
    check_list_output(options)
    return answer_each(options, partial(_answer, options.output))


def _answer(output: Path | None, file: str, plan: Plan) -> Answer:
    verdict = check(plan.problem, plan.schedule)
    purchases = [
        {
            "material": plan.problem.materials[line.material].id,
            "quantity": line.quantity,
            "time": line.time,
            "order_by": line.order_by,
            "jobs": line.jobs,
        }
        for line in purchase_list(verdict)
    ]
    lines = [f"{file}:", *page_lines(plan, purchase_page(verdict))]
    if not purchases:
        can_buy = any(material.lead_time is not None for material in plan.problem.materials)
        lines = [
            f"{file}: {'nothing to buy' if can_buy else 'no material has a lead time, so none is bought'}"
        ]
    if verdict.placement.missing.any():
        lines.append("  Jobs that are not planned are not counted.")
    return Answer(written_list(purchase_page(verdict), output), {"purchases": purchases}, lines)
