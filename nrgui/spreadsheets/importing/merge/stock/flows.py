"""Merges what is used and yielded: by plain jobs, and into the bills of orders and products."""

from collections import defaultdict
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise

from nrgui.core import shop
from nrgui.core.shop import REST, Basis, Component, Product, Task
from nrgui.core.shop.products import by_name
from nrgui.core.shop.validation import bill_loop, loop_text
from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.cells import folded
from nrgui.spreadsheets.importing.choices import Choices
from nrgui.spreadsheets.importing.merge.amounts import Amounts
from nrgui.spreadsheets.importing.merge.stock.flow_rows import Flow, FlowRows
from nrgui.spreadsheets.importing.merge.work.jobs import JobMerge
from nrgui.spreadsheets.importing.merge.work.order import Operation, Order, is_same_operation, label_of
from nrgui.spreadsheets.importing.merge.work.order_book import ORDER_IS_OUT
from nrgui.spreadsheets.importing.merge.work.orders import OrderMerge
from nrgui.spreadsheets.importing.merge.work.progress import tells_progress
from nrgui.spreadsheets.importing.read.records import Record, Records
from nrgui.spreadsheets.importing.report import Fault, Report
from nrgui.spreadsheets.progress import tracked
from nrgui.spreadsheets.spelling.doubt import NEGATIVE, PER_PIECE
from solvers.model.decimals import plain, rounded
from solvers.model.problem import Quantity
from solvers.support.wording import did_you_mean, listed, shown

_TAKEN = "Material for an operation that is finished counts as taken already."


class FlowMerge:
    def __init__(
        self,
        records: Records,
        choices: Choices,
        amounts: Amounts,
        jobs: JobMerge,
        orders: OrderMerge,
        report: Report,
    ) -> None:
        self.first_use: dict[tuple[str, str], tuple[Record, int]] = {}  # of each side and material
        self._records = records
        self._choices = choices
        self._jobs = jobs
        self._orders = orders
        self._book = jobs.book
        self._report = report
        self._operations = {each.name: each for each in jobs.book.operations}
        self._owners = {row: each for each in jobs.book.operations for row in each.rows}
        self._order_of = {
            name: (row, operation)
            for row in orders.orders.values()
            for operation in by_name(orders.routing_of(row))
            for name in [row.job_name(operation)]
        } | {row.id: (row, "") for row in orders.orders.values()}
        self.made = {row.product for row in orders.orders.values()}
        self._totals: dict[tuple[str, str], dict[str, Quantity]] = defaultdict(dict)  # by job and side
        self._own: dict[tuple[str, str], list[Component]] = defaultdict(list)  # by order and side
        self._bills: dict[str, list[tuple[Component, Record]]] = defaultdict(list)  # by product
        rows = FlowRows(amounts)
        kinds = (words.JOBS, words.USES, words.RECIPES, words.YIELDS)
        wanted = tracked((each for kind in kinds for each in records[kind]), "Adding up the materials")
        found = [flow for record in wanted if self._is_wanted(record) for flow in rows.flows(record)]
        self._asks_per_piece = any(flow.record.facts.may_be_per_piece for flow in found)
        self._signed = {flow.record.table for flow in found if flow.amount < 0}
        for flow in found:
            self._add(self._with_side(flow))
        self._bill_tables = {record.table for kind in (words.USES, words.RECIPES) for record in records[kind]}
        self._has_yields = bool(records[words.YIELDS]) or any(
            table in self._signed or table.columns.keys() & {"yielded", "direction"}
            for table in self._bill_tables
        )

    def merged_jobs(self) -> tuple[Task, ...]:
        def merged(job: Task) -> Task:
            sides = {side for side in ("uses", "yields") if (job.id, side) in self._totals}
            if job.progress == REST and job.id not in self._jobs.told:
                sides -= {"uses"}
            elif operation := self._operations.get(job.id):
                sides |= self._covered([*operation.rows, *operation.order.heads], operation.is_timed)
            uses = self._totals.get((job.id, "uses"), {}) if "uses" in sides else job.uses
            yields = self._totals.get((job.id, "yields"), {}) if "yields" in sides else job.yields
            return job if (uses, yields) == (job.uses, job.yields) else replace(job, uses=uses, yields=yields)

        return tuple(map(merged, self._jobs.jobs.values()))

    def merged_orders(self) -> tuple[shop.Order, ...]:
        def merged(row: shop.Order) -> shop.Order:
            sides = {side for side in ("uses", "yields") if (row.id, side) in self._own}
            if order := self._book.orders.get(row.id):
                rows = [*order.heads, *(record for each in order.operations for record in each.rows)]
                sides |= self._covered(rows, order.is_given)
            kept = (each for each in row.components if ("yields" if each.is_yield else "uses") not in sides)
            new = (each for side in sorted(sides) for each in self._own.get((row.id, side), ()))
            return (
                replace(row, components=(*kept, *new), bill=self._bill_of(row)) if sides or row.bill else row
            )

        return tuple(map(merged, self._orders.orders.values()))

    def merged_products(self) -> tuple[Product, ...]:
        is_whole = bool(self._records[words.RECIPES]) and self._choices.removes_missing
        products = tuple(
            replace(each, components=tuple(row for row, _ in self._bills.get(each.id, ())))
            if is_whole or each.id in self._bills
            else each
            for each in self._orders.products.values()
        )
        if loop := bill_loop(products):
            pairs = pairwise(loop)
            rows = (
                record
                for made, part in pairs
                for row, record in self._bills.get(made, ())
                if row.material == part
            )
            if record := max(rows, key=lambda each: each.row, default=None):
                record.fault("material", f"this closes a loop, since {loop_text(loop)}")
        self._review_bills(products)
        return products

    def _bill_of(self, row: shop.Order) -> str | None:
        """As its product spells it."""
        product = self._orders.products.get(row.product)
        names = [each.bill for each, _ in self._bills.get(row.product, ())] or (
            product.bills if product else []
        )
        if not row.bill or not any(names):
            return row.bill and ""
        if found := next((name for name in names if folded(name) == folded(row.bill)), None):
            return found
        if order := self._book.orders.get(row.id):
            record = (order.heads or order.operations[0].rows)[0]
            record.fault(
                "bill", f"{row.product} has no bill {shown(row.bill)}{did_you_mean(row.bill, names)}"
            )
        return row.bill

    def _is_wanted(self, record: Record) -> bool:
        if record.table.kind is words.JOBS:
            return record["job"] in self._book.orders and not record.is_left_out
        if record.table.kind is words.RECIPES:
            return record.has("product")
        return any(name in self._jobs.jobs for name in self._route(record)) or self._jobs.knows(
            record, self._order_of
        )

    def _route(self, record: Record) -> list[str]:
        order = self._book.orders.get(record["job"])
        return order.job_names if order else self._book.known.get(record["job"], [])

    def _with_side(self, flow: Flow) -> Flow:
        record = flow.record
        if flow.amount < 0:
            self._report.ask(
                NEGATIVE, f"{record.table.place(record.row, flow.column)} is {plain(flow.amount)}"
            )
        uses_are_negative = self._choices.answers.get(NEGATIVE.name) == "use"
        is_turned = record.table in self._signed and (flow.amount < 0) != uses_are_negative
        return flow._replace(side="yields" if is_turned else flow.side, amount=max(flow.amount, -flow.amount))

    def _add(self, flow: Flow) -> None:
        record = flow.record
        if record.table.kind is words.RECIPES:
            product = self._orders.product(record["product"])
            self._bills[product].append((self._of_product(flow, self._orders.products[product]), record))
            if product not in self.made:
                return
        elif record["job"] in self._order_of:
            row, operation = self._order_of[record["job"]]
            self._own[row.id, flow.side].append(self._of_order(flow, row, operation))
        elif job := self._job_for(flow):
            if flow.material in (amounts := self._totals[job, flow.side]):
                self._report.readings.add(
                    f"{record.table.grid.name}: rows for the same job and material were added up."
                )
            amounts[flow.material] = amounts.get(flow.material, 0) + rounded(Decimal(flow.amount))
        self.first_use.setdefault((flow.side, flow.material), (record, flow.column))

    def _of_product(self, flow: Flow, product: Product) -> Component:
        record = flow.record
        per = record["base"].value if record.has("base") else Decimal(1)
        scrap = record["scrap"].value if record.has("scrap") else Decimal(0)
        if per <= 0:
            record.fault("base", f"a bill cannot be for {plain(per)} pieces")
        if scrap < 0:
            record.fault("scrap", "scrap cannot be negative")
        return Component(
            flow.material,
            flow.amount,
            rounded(per),
            flow.unit,
            rounded(scrap),
            self._operation_named(
                record, product.routing, self._book.routing_rows.get(folded(product.id), [])
            ),
            record["bill"] if record.has("bill") else "",
            flow.side == "yields",
            Basis.OPEN if "quantity" in record.facts.open_quantities else Basis.PIECE,
        )

    def _of_order(self, flow: Flow, row: shop.Order, operation: str) -> Component:
        record = flow.record
        order = self._book.orders.get(row.id)
        if owner := self._owners.get(record):
            is_beside = record.table in self._report.continued and flow.side == "uses"
            operation = owner.order.operations[0].label if is_beside else owner.label
        elif not operation:
            rows = (
                [*order.finished, *(each for own in order.operations for each in own.rows)] if order else []
            )
            rows += self._book.routing_rows.get(folded(row.product), [])
            operation = self._operation_named(record, self._orders.routing_of(row), rows)
        is_net = record.table.kind is words.USES and (
            tells_progress(record) or "quantity" in record.facts.open_quantities
        )
        if order and (order.has_begun or order.passed) and not is_net and flow.side == "uses":
            self._report.readings.add(_TAKEN)
        per = 1 if self._is_for_one_piece(flow, row.quantity) else row.quantity or 1
        basis = Basis.OPEN if is_net and flow.side == "uses" else Basis.ORDER
        amount = rounded(Decimal(flow.amount))
        return Component(
            flow.material, amount, per, operation=operation, is_yield=flow.side == "yields", basis=basis
        )

    @staticmethod
    def _operation_named(record: Record, routing: tuple[shop.Operation, ...], rows: list[Record]) -> str:
        """A bill may give an operation's name where the routing goes by its number."""
        if not label_of(record):
            return ""
        label = next((label_of(row) for row in rows if is_same_operation(row, record)), label_of(record))
        return next((each.name for each in routing if folded(each.name) == folded(label)), label)

    def _is_for_one_piece(self, flow: Flow, quantity: Quantity | None) -> bool:
        record = flow.record
        if quantity is None or (flow.side == "yields" and not record.facts.may_be_per_piece):
            return False
        if flow.column != record.table.columns.get("quantity") or not record.facts.may_be_per_piece:
            # An answer that no table has asked for is about those that could have.
            is_answered = self._choices.answers.get(PER_PIECE.name) == "piece"
            if not is_answered or self._asks_per_piece or record.table.dialect.is_certain:
                return False
        self._report.ask(
            PER_PIECE,
            f"{record.table.place(column=flow.column)}, and {record['job']} is for {plain(quantity)}",
        )
        return self._choices.answers.get(PER_PIECE.name) == "piece"

    def _job_for(self, flow: Flow) -> str | None:
        """The plain job that a row is about."""
        record = flow.record
        if order := self._book.orders.get(record["job"]):
            if operation := self._operation_for(order, flow):
                return operation.name
            record.leave_out(ORDER_IS_OUT)
            return None
        route = [name for name in self._route(record) if name in self._jobs.jobs] or [record["job"]]
        own = f"{record['job']}/{label_of(record)}"
        return own if own in route else route[0 if flow.side == "uses" else -1]

    def _operation_for(self, order: Order, flow: Flow) -> Operation | None:
        """None if the operation that takes the material is finished, and no column tells what is still
        needed."""
        record = flow.record
        if owner := self._owners.get(record):
            return (
                order.operations[0]
                if record.table in self._report.continued and flow.side == "uses"
                else owner
            )
        if label_of(record) and (operation := order.operation_of(record)):
            return operation
        if flow.side == "yields":
            return order.operations[-1]
        is_done = order.has_begun or bool(order.passed)
        if label := label_of(record):
            is_done = f"{order.name}/{label}" in order.passed or any(
                is_same_operation(row, record) for row in order.finished
            )
        if is_done and not tells_progress(record):
            self._report.readings.add(_TAKEN)
            return None
        return order.operations[0]

    def _review_bills(self, products: tuple[Product, ...]) -> None:
        if not (rows := self._records[words.RECIPES]) or not self._bills:
            return
        is_routed = any(each.routing for each in products if each.id in self._bills)
        if self._book.orders and self.made.isdisjoint(self._bills) and not is_routed:
            text = f"no order makes any of its products, such as {shown(rows[0]['product'])}"
            self._report.faults.append(Fault(text, rows[0].table))
            return
        self._report.readings.add("Each order uses its product's bill of material, times its open quantity.")
        spelled = {
            order.product: self._orders.orders[name].product
            for name, order in self._book.orders.items()
            if order.is_sized
        }
        described = {name: bill[0][1]["product"] for name, bill in self._bills.items()}
        self._report.readings.extend(
            f"{shown(text)} was taken for the product {shown(described[name])}."
            for text, name in spelled.items()
            if described.get(name, text) != text
        )
        if lacking := [each.id for each in products if each.id in self.made and not each.components]:
            self._report.warnings.add(f"There is no bill of material for {listed(lacking)}.")
        if several := [each.id for each in products if len(each.bills) > 1 and each.id in self.made]:
            self._report.readings.add(f"An order that names no bill takes the first of {listed(several)}.")
        for row in (
            row for row in self._orders.orders.values() if row.quantity is None and row.product in self._bills
        ):
            order = self._book.orders.get(row.id)
            for record in [each for each in order.heads if "pieces" in each.values][:1] if order else ():
                record.fault("pieces", "the order quantity is missing")
            self._report.warnings.add("Orders have no quantity, so each takes its bill of material once.")

    def _covered(self, rows: list[Record], is_given: bool) -> set[str]:
        """The sides of which the tables give a whole account, if only by silence."""
        columns = {name for row in rows for name in row.values}
        is_whole = self._choices.removes_missing and is_given
        has_uses = columns & {"use", "uses", "material"} or (is_whole and self._bill_tables)
        has_yields = columns & {"yield", "yields"} or (is_whole and self._has_yields)
        return {side for side, is_covered in (("uses", has_uses), ("yields", has_yields)) if is_covered}
