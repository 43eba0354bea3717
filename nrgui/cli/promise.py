"""`nrgui promise`."""

from argparse import ArgumentParser, Namespace
from collections import Counter
from dataclasses import replace
from functools import partial

from nrgui.cli.asking import add_search_options, ask, check_output
from nrgui.cli.options import add_plans
from nrgui.cli.output import FAILED, PASSED, Answer, aligned, answer_each, save
from nrgui.core.document.enquiries import new_jobs, with_enquiry
from nrgui.core.document.order_edits import change_orders
from nrgui.core.explanations.buying import purchase_list
from nrgui.core.explanations.questions import Question, Topic
from nrgui.core.explanations.standing import standing_of
from nrgui.core.orders import orders_of
from nrgui.files import Plan
from nrgui.spreadsheets.spelling.typed import read_number
from solvers import Result, check
from solvers.advice.promise.promised import Promised
from solvers.model.decimals import figure, measured
from solvers.model.problem import Quantity
from solvers.solving import DEFAULT_TIME_LIMIT


def add_options(parser: ArgumentParser) -> None:
    add_plans(parser, several=False)
    parser.add_argument("item", metavar="ITEM", help="a product with a routing")
    parser.add_argument("quantity", metavar="QUANTITY")
    add_search_options(parser, DEFAULT_TIME_LIMIT, saves="the new order, planned and due on that day")


def run(options: Namespace) -> int:
    check_output(options)
    return answer_each(options, partial(_answer, options))


def _answer(options: Namespace, file: str, old: Plan) -> Answer:
    plan = with_enquiry(old, options.item, read_number(options.quantity))
    order = plan.shop.orders[-1]
    jobs = tuple(plan.problem.jobs[job].id for job in new_jobs(old, plan))
    result, promised = ask(options, file, plan, Question(Topic.PROMISE, jobs=jobs))
    what = f"{file}: {figure(order.quantity or 0)} × {order.product}"
    fields: dict[str, object] = {"item": order.product, "quantity": order.quantity, "status": result.status}
    if result.schedule is None or not isinstance(promised, Promised) or promised.end is None:
        message = _why_not(plan, jobs[-1], result)
        nothing: dict[str, object] = {
            "date": None,
            "make": [],
            "buy": [],
            "message": message,
            "faults": result.faults,
        }
        return Answer(FAILED, fields | nothing, [f"{what}: no date. {message}"])
    clock = plan.clock
    end = clock.ends(promised.end) if clock else promised.end
    plan = replace(plan, schedule=result.schedule)
    make, buy = _operations(plan, jobs), _purchases(plan, jobs)
    units = {item.id: item.unit for item in plan.shop.materials}
    lines = [
        f"{what} by {plan.problem.clock.end(promised.end)}. No other order becomes late. {result.message}",
        *aligned([[str(cell) for cell in row.values()] for row in make]),
        *(f"  Buy {measured(quantity, units[name])} of {name}." for name, quantity in buy.items()),
    ]
    bought = [{"material": name, "quantity": quantity} for name, quantity in buy.items()]
    fields |= {"date": end, "make": make, "buy": bought, "message": result.message, "faults": result.faults}
    due = clock.ends(promised.end).date() if clock else end
    status = save(change_orders(plan, {order.id: {"due": due}}), options.output) if options.output else PASSED
    return Answer(status, fields, lines)


def _why_not(plan: Plan, job: str, result: Result) -> str:
    verdict = check(plan.problem, plan.schedule)
    order = int(orders_of(verdict.data).of_job[verdict.data.job_index[job]])
    standing = standing_of(verdict)
    return f"It {standing.lack_text(order)}." if standing.waits_for_material[order] else result.message


def _operations(plan: Plan, jobs: tuple[str, ...]) -> list[dict[str, object]]:
    placement = check(plan.problem, plan.schedule).placement
    clock = plan.clock
    return [
        {
            "job": entry.job,
            "machine": entry.machine,
            "start": clock.begins(entry.start) if clock else entry.start,
            "end": clock.ends(end) if clock else end,
        }
        for entry, end in sorted(
            zip(plan.schedule, placement.end.tolist(), strict=True), key=lambda each: each[1]
        )
        if entry.job in jobs
    ]


def _purchases(plan: Plan, jobs: tuple[str, ...]) -> dict[str, Quantity]:
    """What must be bought on top of what the other orders need."""
    others = [entry for entry in plan.schedule if entry.job not in jobs]
    more: Counter[int] = Counter()
    for sign, schedule in ((1, plan.schedule), (-1, others)):
        for line in purchase_list(check(plan.problem, schedule)):
            more[line.material] += sign * line.quantity  # type: ignore[assignment]
    return {
        plan.problem.materials[material].id: quantity for material, quantity in more.items() if quantity > 0
    }
