"""Merges what the jobs use and yield, from bills of material and from columns of the jobs' own table."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from nrgui.core.document.plan import Plan
from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.amounts import Amounts, exact
from nrgui.spreadsheets.importing.choices import Choices
from nrgui.spreadsheets.importing.jobs import JobMerge
from nrgui.spreadsheets.importing.layout import Heading, Table
from nrgui.spreadsheets.importing.records import Record, Records
from nrgui.spreadsheets.importing.report import Report
from nrgui.spreadsheets.importing.vocabulary import key
from nrgui.spreadsheets.spelling.doubt import NEGATIVE, PER_PIECE
from nrgui.spreadsheets.spelling.typed import read_amounts
from solvers import InvalidPlan, Job
from solvers.model.decimals import plain, rounded
from solvers.model.problem import Quantity
from solvers.support.wording import listed, shown

_DIRECTIONS = {
    "uses": "use uses used input consume consumes issue",
    "yields": "yield yields yielded output produce produces receipt",
}


class _Flow(NamedTuple):
    record: Record
    column: int
    side: str  # uses or yields
    material: str
    amount: Quantity


class FlowMerge:
    def __init__(
        self, records: Records, base: Plan, choices: Choices, amounts: Amounts, jobs: JobMerge, report: Report
    ) -> None:
        self._records = records
        self._base = base
        self._choices = choices
        self._amounts = amounts
        self._jobs = jobs
        self._report = report
        self.first_use: dict[tuple[str, str], tuple[Record, int]] = {}  # of each side and material
        self._headings: dict[tuple[Table, int], Heading] = {}
        self._by_key = {key(name): name for name in amounts.units}
        orders = [record for record in records[words.JOBS] if record["job"] in jobs.jobs]
        self._pieces = {
            order["job"]: exact(order, order.table.columns["pieces"], order["pieces"]) or 0
            for order in orders
            if order.has("pieces")
        }
        self._makers: dict[str, dict[str, None]] = defaultdict(dict)  # the jobs of each product
        for order in orders:
            if order.has("product"):
                self._makers[order["product"]][order["job"]] = None
            if order.has("product") and "pieces" in order.values and order["pieces"] is None:
                order.fault("pieces", "the order quantity is missing")

    def merged_jobs(self) -> tuple[Job, ...]:
        found = [
            flow
            for kind in (words.JOBS, words.USES, words.RECIPES, words.YIELDS)
            for r in self._records[kind]
            for flow in self._flows(r, kind)
        ]
        signed = {record.table for record, _, side, _, amount in found if amount < 0}
        uses_are_negative = self._choices.answers.get(NEGATIVE.name) == "use"
        totals: dict[tuple[str, str], dict[str, Quantity]] = defaultdict(dict)
        for flow in found:
            record, column, side, material, amount = flow
            if amount < 0:
                self._report.ask(NEGATIVE, f"{record.table.place(record.row, column)} is {plain(amount)}")
            if side == "uses" and record.table in signed and (amount < 0) != uses_are_negative:
                side = "yields"
            for job, share in self._shares(flow):
                if material in (amounts := totals[job, side]):
                    self._report.note(
                        f"{record.table.grid.name}: rows for the same job and material were added up."
                    )
                amounts[material] = amounts.get(material, 0) + share
            self.first_use.setdefault((side, material), (record, column))
        if self._records[words.RECIPES]:
            described = {record["product"] for record in self._records[words.RECIPES]}
            self._report.note("Each order uses its product's bill of material, times its quantity.")
            if lacking := [product for product in self._makers if product not in described]:
                self._report.note(f"There is no bill of material for {listed(lacking)}.")
        covered = self._covered(signed) | totals.keys()

        def merged(job: Job) -> Job:
            is_rest = job.id in self._base.running and job.id in self._jobs.running
            return replace(
                job,
                uses=totals[job.id, "uses"] if (job.id, "uses") in covered and not is_rest else job.uses,
                yields=totals[job.id, "yields"] if (job.id, "yields") in covered else job.yields,
            )

        return tuple(map(merged, self._jobs.jobs.values()))

    def _covered(self, signed: set[Table]) -> set[tuple[str, str]]:
        """The jobs and sides of which the tables give a whole account, if only by silence."""
        covered: set[tuple[str, str]] = set()
        for record in self._records[words.JOBS]:
            columns = record.table.columns.keys()
            sides = ["uses"] * bool(columns & {"use", "uses", "material"}) + ["yields"] * bool(
                columns & {"yield", "yields"}
            )
            covered.update((record["job"], side) for side in sides)
        if self._choices.removes_missing:
            orders = [record["job"] for record in self._records[words.JOBS] if "duration" in record.values]
            bills = {record.table for kind in (words.USES, words.RECIPES) for record in self._records[kind]}
            has_yields = self._records[words.YIELDS] or any(
                t in signed or t.columns.keys() & {"yielded", "direction"} for t in bills
            )
            sides = ["uses"] * bool(bills) + ["yields"] * bool(has_yields)
            covered.update(
                (name, side) for name in orders for side in sides if name not in self._base.running
            )
        return covered

    def _flows(self, record: Record, kind: words.Kind) -> Iterator[_Flow]:
        if kind is words.RECIPES:
            is_wanted = record["product"] in self._makers
        else:
            is_wanted = record["job"] in self._jobs.jobs if kind is words.JOBS else self._jobs.knows(record)
        if not is_wanted:
            return
        columns = record.table.columns
        if record.has("material"):
            material = self._amounts.material(record["material"])
            if (
                record["quantity"] is None
                and record["yielded"] is None
                and (kind is words.JOBS or "yielded" in columns)
            ):
                record.fault("quantity", "the quantity is missing")
            for field, side in (("quantity", self._side(record, kind)), ("yielded", "yields")):
                may_be_negative = side == "uses" and "direction" not in columns
                if (amount := self._amounts.of(record, field, material, may_be_negative)) is not None:
                    yield _Flow(record, columns[field], side, material, amount)
        elif kind is words.JOBS and record["material"] is None and record.has("quantity"):
            record.fault("material", "the material is missing")
        for side in filter(record.has, ("uses", "yields")):
            try:
                for name, amount in read_amounts(record[side]).items():
                    yield _Flow(record, columns[side], side, self._amounts.material(name), amount)
            except InvalidPlan as refusal:
                record.fault(side, refusal.errors[0])
        for column, number in record.amounts.items():
            heading = self._heading(record.table, column)
            side = "uses" if record.table.fields[column] is words.USE_COLUMN else "yields"
            material = self._amounts.material(heading.name)
            if amount := self._amounts.measured(
                record, column, number, material, heading.unit, side == "uses"
            ):
                yield _Flow(record, column, side, material, amount)

    def _heading(self, table: Table, column: int) -> Heading:
        if (table, column) not in self._headings:
            self._headings[table, column] = table.material_of(column, self._by_key)
        return self._headings[table, column]

    @staticmethod
    def _side(record: Record, kind: words.Kind) -> str:
        if record.has("direction"):
            for side, names in _DIRECTIONS.items():
                if key(record["direction"]) in names.split():
                    return side
            record.fault("direction", f'{shown(record["direction"])} is neither "use" nor "yield"')
        return "yields" if kind is words.YIELDS else "uses"

    def _shares(self, flow: _Flow) -> Iterator[tuple[str, Quantity]]:
        """The jobs that a row is about, and what it comes to for each."""
        record = flow.record
        is_per_piece = record.table.kind is words.RECIPES
        if record.table.kind is words.USES and record["job"] in self._pieces:
            place = record.table.place(column=flow.column)
            self._report.ask(
                PER_PIECE, f"{place}, and {record['job']} is for {plain(self._pieces[record['job']])}"
            )
            is_per_piece = self._choices.answers.get(PER_PIECE.name) == "piece"
        for job in self._makers[record["product"]] if record.table.kind is words.RECIPES else [record["job"]]:
            amount = max(flow.amount, -flow.amount)
            yield job, rounded(Decimal(amount) * self._pieces.get(job, 1)) if is_per_piece else amount
