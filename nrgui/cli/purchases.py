"""`nrgui purchases`."""

from argparse import ArgumentParser, Namespace
from functools import partial
from pathlib import Path

from nrgui.cli.asking import check_output
from nrgui.cli.exporting import writes_decimal_commas
from nrgui.cli.options import add_plans
from nrgui.cli.output import BAD_INPUT, PASSED, Answer, answer_each, page_lines, tell
from nrgui.core.explanations.buying import purchase_list
from nrgui.files import Plan
from nrgui.spreadsheets.exporting.order_book import purchase_page
from nrgui.ui.printing.exports import export_purchases
from solvers import InvalidPlan, check


def add_options(parser: ArgumentParser) -> None:
    add_plans(parser)
    parser.add_argument("--output", metavar="FILE", type=Path, help="also write the list, as .xlsx or .csv")


def run(options: Namespace) -> int:
    check_output(options)
    if options.output and options.output.suffix.lower() not in (".xlsx", ".csv"):
        options.refuse(f"--output must end in .xlsx or .csv, unlike {options.output.name}")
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
    return Answer(_written(plan, output) if output else PASSED, {"purchases": purchases}, lines)


def _written(plan: Plan, path: Path) -> int:
    try:
        export_purchases(plan, path, writes_decimal_commas())
    except (OSError, InvalidPlan) as error:
        tell(path, f"not written: {getattr(error, 'strerror', error)}")
        return BAD_INPUT
    return PASSED
