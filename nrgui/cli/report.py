"""`nrgui report`."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator

import numpy as np

from nrgui.cli.options import add_plans
from nrgui.cli.output import PASSED, Answer, aligned, answer_each, page_lines
from nrgui.core.explanations.buying import balance, runs_out
from nrgui.core.explanations.standing import standing_of
from nrgui.core.loads import loads
from nrgui.core.orders import orders_of
from nrgui.files import Plan
from nrgui.spreadsheets.exporting.order_book import late_list, waiting_list
from solvers import Verdict, check
from solvers.model.decimals import measured

_MOST_WEEKS = 8  # on a terminal


def add_options(parser: ArgumentParser) -> None:
    add_plans(parser)


def run(options: Namespace) -> int:
    return answer_each(options, _answer)


def _answer(file: str, plan: Plan) -> Answer:
    verdict = check(plan.problem, plan.schedule)
    standing = standing_of(verdict)
    names = orders_of(verdict.data).names
    late = late_list(verdict)
    weeks = loads(verdict.placement, by_week=True)
    fields = {
        "orders": len(names),
        "late": [
            {"order": order.name, "end": order.end, "late_by": order.lateness.length, "cause": row[-1]}
            for order, row in zip(standing.late_orders, late.rows, strict=True)
        ],
        "unplanned": [
            {"order": names[order], "cause": standing.lack_text(order)}
            for order in np.flatnonzero(standing.is_unplanned).tolist()
        ],
        "held": [names[order] for order in np.flatnonzero(standing.is_held).tolist()],
        "machines": [
            {"machine": name, "busy": int(weeks.busy[at].sum()), "open": int(weeks.open[at].sum())}
            for name, at in verdict.data.machine_index.items()
        ],
        "materials": [_material(verdict, at) for at in range(len(verdict.data.stores))],
    }
    lines = [f"{file}: {'; '.join([standing.headline(), *standing.other_counts()])}"]
    for table in (
        page_lines(plan, late),
        page_lines(plan, waiting_list(verdict)),
        _loads(verdict),
        _stocks(verdict),
    ):
        lines += ["", *table] if table else []
    return Answer(PASSED, fields, lines)


def _material(verdict: Verdict, material: int) -> dict[str, object]:
    store = verdict.data.stores[material]
    stock = verdict.stock(material)
    return {
        "material": store.name,
        "lowest": store.amount(stock.closing.min()),
        "lowest_at": int(stock.time[stock.closing.argmin()]),
        "balance": balance(verdict, material),
        "runs_out": runs_out(verdict, material),
    }


def _loads(verdict: Verdict) -> list[str]:
    weeks = loads(verdict.placement, by_week=True)
    periods = weeks.periods[:_MOST_WEEKS]

    def cells(machine: int) -> Iterator[str]:
        shares = (weeks.share(range(machine, machine + 1), at) for at in (None, *range(len(periods))))
        return ("closed" if share is None else f"{share:.0%}" for share in shares)

    rows = [(name, *cells(machine)) for name, machine in verdict.data.machine_index.items()]
    return aligned([("Machine", "Load", *(period.title for period in periods)), *rows]) if periods else []


def _stocks(verdict: Verdict) -> list[str]:
    rows = []
    for at, store in enumerate(verdict.data.stores):
        out = runs_out(verdict, at)
        lowest = store.text(verdict.stock(at).closing.min())
        left = measured(balance(verdict, at), store.unit)
        rows.append((store.name, lowest, left, "" if out is None else verdict.data.clock.start(out)))
    return aligned([("Material", "Lowest", "Balance", "Runs out"), *rows]) if rows else []
