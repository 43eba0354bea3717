"""Joins orders with their operations, and sets aside what is finished.

An order with a quantity, or whose product has a routing or a bill, becomes an order of the plan. Any other
becomes plain jobs.
"""

from collections import defaultdict
from collections.abc import Iterable

from nrgui.core.shop import Shop
from nrgui.core.shop.products import by_name
from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.cells import folded
from nrgui.spreadsheets.importing.choices import Choices
from nrgui.spreadsheets.importing.merge.work.known import known_routes
from nrgui.spreadsheets.importing.merge.work.order import Operation, Order, is_timed, label_of
from nrgui.spreadsheets.importing.merge.work.progress import (
    NOTHING_LEFT,
    pieces_in,
    settle_shares,
    share_done,
)
from nrgui.spreadsheets.importing.merge.work.routing import Routing, refuse_repeats
from nrgui.spreadsheets.importing.read.records import Reading, Record
from nrgui.spreadsheets.importing.recognise.scoring import is_hinted
from nrgui.spreadsheets.importing.report import Fault, Report
from nrgui.spreadsheets.importing.vocabulary.statuses import says_cancelled
from nrgui.spreadsheets.spelling.doubt import FINISHED
from solvers import InvalidPlan
from solvers.model.limits import MAX_JOBS
from solvers.support.wording import counted, shown, slip_for

ORDER_IS_OUT = "whose order or operation is left out"
_MOST_SUGGESTIONS = 20
# With one of these in its own row, an order departs from its product's routing.
_ABOUT_OPERATIONS = ("crew", "tool", "need", "count")


class OrderBook:
    def __init__(
        self, reading: Reading, base: Shop, rolled_off: Iterable[str], choices: Choices, report: Report
    ) -> None:
        """Raises `InvalidPlan` if the orders have too many operations."""
        self.orders: dict[str, Order] = {}
        self.gone: set[str] = set()  # the orders and jobs that are over, or that the planner leaves out
        self.cancelled: set[str] = set()  # of those, the ones that were never made
        self.known = known_routes(base)
        self.routing_rows = _by_name(reading.records[words.ROUTINGS], "product", is_folded=True)
        self._base = base
        self._choices = choices
        self._report = report
        self._rolled_off = set(rolled_off)
        self._routed = {folded(each.id): len(by_name(each.routing)) for each in base.products if each.routing}
        self._routed |= {name: len(set(map(label_of, rows))) for name, rows in self.routing_rows.items()}
        self._billed = {
            folded(each["product"]) for each in reading.records[words.RECIPES] if each.has("product")
        }
        self._billed.update(folded(each.id) for each in base.products if each.components)
        rows = _by_name(reading.records[words.JOBS], "job")
        closed = _by_name(reading.closed[words.JOBS], "job")
        unwanted = _by_name(reading.unwanted[words.JOBS], "job")
        every_row = [record for part in reading for record in part[words.JOBS]]
        self.routing = Routing(every_row, self.known, choices.answers, report)
        self._refuse_too_many(rows)
        settle_shares(reading.records[words.JOBS])
        for name in {**rows, **closed, **unwanted}:
            self._add(name, rows.get(name, []), closed.get(name, []), unwanted.get(name, []))
        self._review_routings()

    @property
    def operations(self) -> list[Operation]:
        """Those that have rows of their own, or are in the plan as plain jobs."""
        return [each for order in self.orders.values() for each in order.operations]

    @property
    def is_complete(self) -> bool:
        """The tables give the work itself, so what they do not list is gone."""
        return self._choices.removes_missing and any(order.is_given for order in self.orders.values())

    def _refuse_too_many(self, rows: dict[str, list[Record]]) -> None:
        def steps(own: list[Record]) -> int:
            product = next((row["product"] for row in own if row.has("product")), own[0]["job"])
            is_own = any(map(self._is_step, own)) or any(row.has("current") for row in own)
            return 1 if is_own else self._routed.get(folded(product), 1)

        if (total := sum(map(steps, rows.values()))) > MAX_JOBS:
            table = next(iter(rows.values()))[0].table.grid.name
            raise InvalidPlan(
                [f"{table}: its orders have {total:,} operations in all; the limit is {MAX_JOBS:,}"]
            )

    def _add(self, name: str, rows: list[Record], closed: list[Record], unwanted: list[Record]) -> None:
        order = Order(name, [row for row in rows if not self._is_step(row)])
        steps = [row for row in rows if self._is_step(row)]
        order.finished = [row for row in closed if label_of(row)]
        self.gone.update(f"{name}/{label_of(row)}" for row in (*closed, *unwanted) if label_of(row))
        for row in (*unwanted, *(row for row in closed if says_cancelled(row["status"] or ""))):
            self.cancelled.update([f"{name}/{label_of(row)}"] if label_of(row) else self.known.get(name, ()))
        listed_in = {row.table for row in rows}
        out = [*closed, *(row for row in unwanted if row.table not in listed_in)]
        if any(not label_of(row) and not (steps and row.table.is_timed) for row in out):
            self._leave_out(order, rows, ORDER_IS_OUT)
            return
        is_untimed = folded(order.product or "") not in self._routed and name not in self.known
        if not steps and any(row.table.is_timed or (is_untimed and label_of(row)) for row in out):
            self._leave_out(order, rows, "with no open operation")
            return
        refuse_repeats(name, order.heads)
        product = folded(order.product or "")
        if not steps and product in self._routed:
            steps = self._departing(order, self.routing_rows.get(product, []))
            order.follows_product = not steps
        if steps:
            self.routing.route(order, steps)
            if untimed := [
                each for each in order.operations if not each.is_timed and each.name not in self.known
            ]:
                self._refuse_untimed(order, untimed[0].record)
                return
        elif not order.follows_product and name in self.known:
            order.operations = [
                Operation(job, order, [], stage) for stage, job in enumerate(self.known[name])
            ]
        elif not order.follows_product and rows:
            self._refuse_untimed(order, rows[0])
        self._size(order)
        self._keep_what_is_open(order, rows)

    def _departing(self, order: Order, routing: list[Record]) -> list[Record]:
        """Its product's routing, if the order's row says something about the operations."""
        names_machine = not any("machines" in row.values for row in routing)
        fields = (*_ABOUT_OPERATIONS, "machines") if names_machine else _ABOUT_OPERATIONS
        return routing if any(row[name] for row in order.heads for name in fields) else []

    def _is_step(self, row: Record) -> bool:
        """A row with an empty time, whose product has a routing, only speaks of its order."""
        is_routed = row.has("product") and folded(row["product"]) in self._routed
        has_time = any(row[name] is not None for name in ("duration", "run", "load_time"))
        return has_time or (
            not is_routed
            and (is_timed(row) or (bool(label_of(row)) and row.table in self.routing.routed_tables))
        )

    def _size(self, order: Order) -> None:
        own = [row for each in reversed(order.operations) for row in each.rows]
        order.pieces = pieces_in([*order.heads, *own])
        is_made = order.pieces is not None or any(row.table.kind is words.ROUTINGS for row in own)
        is_billed = folded(order.product or "") in self._billed
        order.is_sized = (
            order.name in self._base.order_named or is_billed or (order.is_given and (is_made or not own))
        )
        known = self.known.get(order.name, [])
        if order.is_route and (first := order.operations[0].name) in known[1:]:
            order.passed = known[: known.index(first)]
        for operation in order.operations:
            operation.pieces = pieces_in(operation.sources("pieces"))
            operation.share_done = share_done([*operation.rows[:1], *order.heads], operation.pieces)
        order.share_done = share_done(order.heads, order.pieces)

    def _refuse_untimed(self, order: Order, record: Record) -> None:
        if self._routed and record.has("product"):
            is_early = len(self._report.faults) < _MOST_SUGGESTIONS
            hint = slip_for(record["product"], self._routed) if is_early else ""
            record.fault("product", f"there is no routing or rate for {shown(record['product'])}{hint}")
        elif self.known or any(table.is_timed for table in self._report.left_out if table.kind is words.JOBS):
            record.fault(
                "job", f"there is no job {shown(order.name)}, and no table says how long a new one takes"
            )
        elif record.table not in self._report.untimed:
            self._report.untimed.append(record.table)
            text = (
                'no column is recognised as "Duration"; its heading could be "Duration (h)" or '
                '"Run time (min/pc)". '
                "Or add a table of routings or rates, or give a default time"
            )
            self._report.faults.append(Fault(text, record.table))
        self.gone.add(order.name)

    def _keep_what_is_open(self, order: Order, rows: list[Record]) -> None:
        if order.follows_product:
            if order.share_done >= 1 or order.pieces == 0:
                self._leave_out(order, rows, NOTHING_LEFT)
            else:
                self.orders[order.name] = order
            return
        reasons = {each: reason for each in order.operations if (reason := self._why_over(each))}
        for operation, reason in reasons.items():
            self.gone.add(operation.name)
            order.finished += operation.rows
            order.has_begun |= operation is order.operations[0]
            for row in (row for row in operation.rows if row.table.kind is words.JOBS):
                row.leave_out(reason)
        order.operations = [each for each in order.operations if each not in reasons]
        if order.operations:
            self.orders[order.name] = order
        elif reasons or not rows:
            self._leave_out(order, rows, next(iter(reasons.values()), ORDER_IS_OUT))

    def _why_over(self, operation: Operation) -> str:
        if operation.name in self._rolled_off and operation.name not in self.known:
            self._report.ask(FINISHED, f"{operation.record.table.grid.name} still lists {operation.name}")
            if self._choices.answers.get(FINISHED.name) == "skip":
                return "that you rolled off as finished"
        return NOTHING_LEFT if operation.share_done >= 1 or operation.pieces == 0 else ""

    def _leave_out(self, order: Order, rows: Iterable[Record], reason: str) -> None:
        self.gone.update((order.name, *self.known.get(order.name, ())))
        for row in rows:
            row.leave_out(reason)

    def _review_routings(self) -> None:
        """Routings that fit no order are likely under other names, or else no routings at all."""
        rows = self.routing_rows
        made = {folded(order.product or "") for order in self.orders.values()}
        tables = {each[0].table for each in rows.values()}
        stand_alone = self.known or all(is_hinted(words.ROUTINGS, table.grid.title) for table in tables)
        if rows and made.isdisjoint(rows) and not self.gone and (self.orders or not stand_alone):
            text = f"no order without a time of its own makes any of its {counted(len(rows), 'product')}"
            self._report.faults.append(Fault(text, next(iter(rows.values()))[0].table))


def _by_name(records: list[Record], field: str, is_folded: bool = False) -> dict[str, list[Record]]:
    groups: dict[str, list[Record]] = defaultdict(list)
    for record in (each for each in records if each.has(field)):
        groups[folded(record[field]) if is_folded else record[field]].append(record)
    return dict(groups)
