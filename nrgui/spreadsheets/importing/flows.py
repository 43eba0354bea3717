"""Merges what the jobs use and yield, from bills of material and from columns of the jobs' own table."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from nrgui.core.document.plan import Plan
from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.amounts import Amounts
from nrgui.spreadsheets.importing.cells import folded
from nrgui.spreadsheets.importing.choices import Choices
from nrgui.spreadsheets.importing.flow_rows import Flow, FlowRows
from nrgui.spreadsheets.importing.jobs import JobMerge
from nrgui.spreadsheets.importing.layout import Table
from nrgui.spreadsheets.importing.order import Operation, Order, is_same_operation, label_of
from nrgui.spreadsheets.importing.order_book import ORDER_IS_OUT
from nrgui.spreadsheets.importing.records import Record, Records
from nrgui.spreadsheets.importing.remainders import tells_progress
from nrgui.spreadsheets.importing.report import Fault, Report
from nrgui.spreadsheets.progress import tracked
from nrgui.spreadsheets.spelling.doubt import NEGATIVE, PER_PIECE
from solvers import Job
from solvers.model.decimals import plain, rounded
from solvers.model.problem import Quantity
from solvers.support.wording import listed, shown


class _Share(NamedTuple):
    job: str
    amount: Decimal


class FlowMerge:
    def __init__(
        self, records: Records, base: Plan, choices: Choices, amounts: Amounts, jobs: JobMerge, report: Report
    ) -> None:
        self.first_use: dict[tuple[str, str], tuple[Record, int]] = {}  # of each side and material
        self._records = records
        self._base = base
        self._choices = choices
        self._amounts = amounts
        self._jobs = jobs
        self._book = jobs.book
        self._report = report
        self._operations = {each.name: each for each in jobs.book.operations}
        self._owners = {row: each for each in jobs.book.operations for row in each.rows}
        self._totals: dict[tuple[str, str], dict[str, Quantity]] = defaultdict(dict)  # by job and side
        self._makers: dict[str, list[Order]] = defaultdict(list)  # by product
        for order in jobs.book.orders.values():
            if product := order.product:
                self._makers[folded(product)].append(order)

    def merged_jobs(self) -> tuple[Job, ...]:
        rows = FlowRows(self._amounts)
        kinds = (words.JOBS, words.USES, words.RECIPES, words.YIELDS)
        records = tracked((each for kind in kinds for each in self._records[kind]), "Adding up the materials")
        found = [flow for record in records if self._is_wanted(record) for flow in rows.flows(record)]
        signed = {flow.record.table for flow in found if flow.amount < 0}
        for flow in found:
            self._add(self._with_side(flow, signed))
        self._review_bills()
        self._yield_products()
        covered = self._covered(signed) | self._totals.keys()

        def merged(job: Job) -> Job:
            is_rest = job.id in self._base.running and job.id in self._jobs.running
            uses = self._totals[job.id, "uses"] if (job.id, "uses") in covered and not is_rest else job.uses
            yields = self._totals[job.id, "yields"] if (job.id, "yields") in covered else job.yields
            return job if (uses, yields) == (job.uses, job.yields) else replace(job, uses=uses, yields=yields)

        return tuple(map(merged, self._jobs.jobs.values()))

    def _is_wanted(self, record: Record) -> bool:
        if record.table.kind is words.JOBS:
            return (
                record["job"] in self._book.orders and record.row not in self._report.left_out[record.table]
            )
        if record.table.kind is not words.RECIPES:
            route = self._book.jobs_of(record["job"]) if record.has("job") else []
            return any(name in self._jobs.jobs for name in route) or self._jobs.knows(record)
        if record.has("product") and folded(record["product"]) not in self._makers:
            record.leave_out("for a product that no open order makes")
            return False
        return record.has("product")

    def _with_side(self, flow: Flow, signed: set[Table]) -> Flow:
        record = flow.record
        if flow.amount < 0:
            self._report.ask(
                NEGATIVE, f"{record.table.place(record.row, flow.column)} is {plain(flow.amount)}"
            )
        uses_are_negative = self._choices.answers.get(NEGATIVE.name) == "use"
        is_turned = record.table in signed and (flow.amount < 0) != uses_are_negative
        return flow._replace(side="yields" if is_turned else flow.side, amount=abs(Decimal(flow.amount)))

    def _add(self, flow: Flow) -> None:
        record = flow.record
        for job, amount in self._shares(flow):
            if flow.material in (amounts := self._totals[job, flow.side]):
                self._report.readings.add(
                    f"{record.table.grid.name}: rows for the same job and material were added up."
                )
            amounts[flow.material] = amounts.get(flow.material, 0) + rounded(amount)
        self.first_use.setdefault((flow.side, flow.material), (record, flow.column))

    def _shares(self, flow: Flow) -> Iterator[_Share]:
        """The jobs that a row is about, and what it comes to for each."""
        record = flow.record
        amount = Decimal(flow.amount)
        if record.table.kind is words.RECIPES:
            for maker in self._makers[folded(record["product"])]:
                if operation := self._operation_for(maker, flow):
                    yield _Share(operation.name, amount * self._pieces(operation))
            return
        order = self._book.orders.get(record["job"])
        operation = self._operation_for(order, flow) if order else self._operations.get(record["job"])
        if operation:
            yield _Share(operation.name, amount * self._factor(operation, flow))
        elif order:
            record.leave_out(ORDER_IS_OUT)
        else:
            route = [name for name in self._book.jobs_of(record["job"]) if name in self._jobs.jobs]
            own = f"{record['job']}/{label_of(record)}"
            yield _Share(own if own in route else route[0 if flow.side == "uses" else -1], amount)

    def _operation_for(self, order: Order, flow: Flow) -> Operation | None:
        """None if the operation that takes the material is finished, and no column tells what is still
        needed."""
        record = flow.record
        if owner := self._owners.get(record):
            is_beside = record.table in self._report.continued
            return order.operations[0] if is_beside and flow.side == "uses" else owner
        if label_of(record) and (operation := order.operation_of(record)):
            return operation
        if flow.side == "yields":
            return order.operations[-1]
        is_done = (
            any(is_same_operation(row, record) for row in order.finished)
            if label_of(record)
            else order.has_begun
        )
        if is_done and not tells_progress(record):
            self._report.readings.add("Material for an operation that is finished counts as taken already.")
            return None
        return order.operations[0]

    def _pieces(self, operation: Operation) -> Decimal:
        if operation.pieces is not None:
            return operation.pieces
        for row in operation.sources("pieces")[:1]:
            if row["pieces"] is None:
                row.fault("pieces", "the order quantity is missing")
        self._report.warnings.add("Orders have no quantity, so each takes its bill of material once.")
        return operation.share

    def _factor(self, operation: Operation, flow: Flow) -> Decimal:
        record = flow.record
        is_quantity = flow.column == record.table.columns.get("quantity")
        if is_quantity and record.table.says_per_piece and operation.pieces is not None:
            place = record.table.place(column=flow.column)
            self._report.ask(PER_PIECE, f"{place}, and {record['job']} is for {plain(operation.pieces)}")
            if self._choices.answers.get(PER_PIECE.name) == "piece":
                return operation.pieces
        is_net = record.table.kind is words.USES and (tells_progress(record) or _is_open_quantity(record))
        return Decimal(1) if is_net else operation.share

    def _review_bills(self) -> None:
        if not (bills := self._records[words.RECIPES]):
            return
        described = {
            folded(record["product"]): record["product"] for record in bills if record.has("product")
        }
        if described.keys().isdisjoint(self._makers) and (self._makers or not self._book.gone):
            text = f"no order makes any of its products, such as {shown(bills[0]['product'])}"
            self._report.faults.append(Fault(text, bills[0].table))
            return
        self._report.readings.add("Each order uses its product's bill of material, times its open quantity.")
        products = {name: orders[0].product or "" for name, orders in self._makers.items()}
        self._report.readings.extend(
            f"{shown(product)} was taken for the product {shown(described[name])}."
            for name, product in products.items()
            if described.get(name, product) != product
        )
        if lacking := [product for name, product in products.items() if name not in described]:
            self._report.warnings.add(f"There is no bill of material for {listed(lacking)}.")

    def _yield_products(self) -> None:
        """An order yields its product where another order uses that."""
        used = {
            folded(name): name for (_, side), each in self._totals.items() if side == "uses" for name in each
        }
        used |= {folded(name): name for job in self._jobs.jobs.values() for name in job.uses}
        for name in (name for name in self._makers if name in used):
            for order in self._makers[name]:
                last = order.operations[-1]
                sources = [row for row in last.sources("product") if row.table.kind is words.JOBS]
                if sources and last.pieces and used[name] not in self._totals.get((last.name, "yields"), {}):
                    self._totals[last.name, "yields"][used[name]] = rounded(last.pieces)
                    self.first_use.setdefault(("yields", used[name]), (sources[0], 0))
                    self._report.readings.add("An order yields its product, where another order uses that.")

    def _covered(self, signed: set[Table]) -> set[tuple[str, str]]:
        """The jobs and sides of which the tables give a whole account, if only by silence."""
        bills = {record.table for kind in (words.USES, words.RECIPES) for record in self._records[kind]}
        has_yields = self._records[words.YIELDS] or any(
            table in signed or table.columns.keys() & {"yielded", "direction"} for table in bills
        )
        covered = set()
        for operation in self._operations.values():
            columns = {name for row in (*operation.rows, *operation.order.heads) for name in row.values}
            is_whole = (
                self._choices.removes_missing
                and operation.is_timed
                and operation.name not in self._base.running
            )
            if columns & {"use", "uses", "material"} or (is_whole and bills):
                covered.add((operation.name, "uses"))
            if columns & {"yield", "yields"} or (is_whole and has_yields):
                covered.add((operation.name, "yields"))
        return covered


def _is_open_quantity(record: Record) -> bool:
    return bool(record.table.heading_of("quantity").words & {"open", "remaining", "outstanding", "pending"})
