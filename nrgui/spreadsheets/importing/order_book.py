"""Joins orders, their operations and their products' routings, and leaves out what is finished."""

from collections import defaultdict
from collections.abc import Iterable

from nrgui.core.document.plan import Plan
from nrgui.core.orders import operations_by_order
from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.cells import folded
from nrgui.spreadsheets.importing.choices import Choices
from nrgui.spreadsheets.importing.layout import Table
from nrgui.spreadsheets.importing.order import Operation, Order, is_timed, label_of
from nrgui.spreadsheets.importing.records import Reading, Record
from nrgui.spreadsheets.importing.remainders import NOTHING_LEFT, settle_remainder, settle_shares
from nrgui.spreadsheets.importing.report import Fault, Report
from nrgui.spreadsheets.importing.routing import Routing, refuse_repeats
from nrgui.spreadsheets.spelling.doubt import FINISHED
from solvers.support.wording import counted, shown, slip_for

ORDER_IS_OUT = "whose order or operation is left out"

_MOST_SUGGESTIONS = 20


class OrderBook:
    def __init__(self, reading: Reading, base: Plan, choices: Choices, report: Report) -> None:
        self.orders: dict[str, Order] = {}
        self.gone: set[str] = (
            set()
        )  # the orders and jobs that the tables list as over, or the planner leaves out
        self._choices = choices
        self._report = report
        self._finished = set(base.recipe.finished)
        jobs = base.problem.jobs
        self._known = {job.id: [job.id] for job in jobs}
        self._known |= {
            name: [jobs[at].id for at in route] for name, route in operations_by_order(jobs).items() if name
        }
        self._routings = _by_name(reading.records[words.ROUTINGS], "product", is_folded=True)
        self._unused_routings = dict(self._routings)
        rows = _by_name(reading.records[words.JOBS], "job")
        closed = _by_name(reading.closed[words.JOBS], "job")
        unwanted = _by_name(reading.unwanted[words.JOBS], "job")
        every_row = [record for part in reading for record in part[words.JOBS]]
        self._routing = Routing(every_row, self._known, choices.answers, report)
        self._untimed_tables: set[Table] = set()
        settle_shares(reading.records[words.JOBS])
        for name in {**rows, **closed, **unwanted}:
            self._add(name, rows.get(name, []), closed.get(name, []), unwanted.get(name, []))
        self._account_for_routings(reading.records[words.ROUTINGS])

    @property
    def operations(self) -> list[Operation]:
        return [each for order in self.orders.values() for each in order.operations]

    def jobs_of(self, name: str) -> list[str]:
        """Of an order in the tables or in the plan, along its route."""
        order = self.orders.get(name)
        return [each.name for each in order.operations] if order else self._known.get(name, [])

    def _add(self, name: str, rows: list[Record], closed: list[Record], unwanted: list[Record]) -> None:
        order = Order(name, [row for row in rows if not self._is_step(row)])
        steps = [row for row in rows if self._is_step(row)]
        order.finished = [row for row in closed if label_of(row)]
        self.gone.update(f"{name}/{label_of(row)}" for row in (*closed, *unwanted) if label_of(row))
        if any(not label_of(row) and not (steps and row.table.is_timed) for row in (*closed, *unwanted)):
            self._leave_out(order, rows, ORDER_IS_OUT)
            return
        if not steps and any(row.table.is_timed for row in (*closed, *unwanted)):
            self._leave_out(order, rows, "with no open operation")
            return
        refuse_repeats(name, order.heads)
        if not steps and (product := order.product) and folded(product) in self._routings:
            steps = self._routings[folded(product)]
            self._unused_routings.pop(folded(product), None)
        if steps:
            self._routing.route(order, steps)
            if untimed := [
                each for each in order.operations if not each.is_timed and each.name not in self._known
            ]:
                self._refuse_untimed(order, untimed[0].record)
                return
        elif name in self._known:
            order.operations = [
                Operation(job, order, [], stage) for stage, job in enumerate(self._known[name])
            ]
        elif rows:
            self._refuse_untimed(order, rows[0])
        self._keep_what_is_open(order, rows)

    def _is_step(self, row: Record) -> bool:
        """A row with an empty time, whose product has a routing, only speaks of its order."""
        is_routed = row.has("product") and folded(row["product"]) in self._routings
        has_time = row["duration"] is not None or row["run"] is not None
        return has_time or (
            not is_routed
            and (is_timed(row) or (bool(label_of(row)) and row.table in self._routing.routed_tables))
        )

    def _refuse_untimed(self, order: Order, record: Record) -> None:
        if self._routings and record.has("product"):
            hint = (
                slip_for(record["product"], self._routings)
                if len(self._report.faults) < _MOST_SUGGESTIONS
                else ""
            )
            record.fault("product", f"there is no routing or rate for {shown(record['product'])}{hint}")
        elif self._known or any(
            table.is_timed for table in self._report.left_out if table.kind is words.JOBS
        ):
            record.fault(
                "job", f"there is no job {shown(order.name)}, and no table says how long a new one takes"
            )
        elif record.table not in self._untimed_tables:
            self._untimed_tables.add(record.table)
            text = (
                'no column is recognised as "Duration"; its heading could be "Duration (h)" or '
                '"Run time (min/pc)". '
                "Or add a table of routings or rates, or give a default time"
            )
            self._report.faults.append(Fault(text, record.table))
        self.gone.add(order.name)

    def _keep_what_is_open(self, order: Order, rows: list[Record]) -> None:
        for operation in order.operations:
            settle_remainder(operation)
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
        if operation.name in self._finished and operation.name not in self._known:
            self._report.ask(FINISHED, f"{operation.record.table.grid.name} still lists {operation.name}")
            if self._choices.answers.get(FINISHED.name) == "skip":
                return "that you rolled off as finished"
        return NOTHING_LEFT if not operation.share or operation.pieces == 0 else ""

    def _leave_out(self, order: Order, rows: Iterable[Record], reason: str) -> None:
        self.gone.update((order.name, *self._known.get(order.name, ())))
        for row in rows:
            row.leave_out(reason)

    def _account_for_routings(self, routings: list[Record]) -> None:
        for row in (row for rows in self._unused_routings.values() for row in rows):
            row.leave_out("for a product that no open order makes")
        if routings and len(self._unused_routings) == len(self._routings) and not self.gone:
            products = counted(len(self._routings), "product")
            self._report.faults.append(
                Fault(f"no order without a time of its own makes any of its {products}", routings[0].table)
            )


def _by_name(records: list[Record], field: str, is_folded: bool = False) -> dict[str, list[Record]]:
    groups: dict[str, list[Record]] = defaultdict(list)
    for record in (each for each in records if each.has(field)):
        groups[folded(record[field]) if is_folded else record[field]].append(record)
    return dict(groups)
