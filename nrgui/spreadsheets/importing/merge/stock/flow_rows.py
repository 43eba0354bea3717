"""Reads what one row says is used or yielded."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.merge.amounts import Amounts
from nrgui.spreadsheets.importing.merge.work.progress import NOTHING_LEFT, still_open, tells_progress
from nrgui.spreadsheets.importing.read.records import Record
from nrgui.spreadsheets.importing.vocabulary import key
from nrgui.spreadsheets.spelling.typed import read_amounts
from solvers import InvalidPlan
from solvers.model.problem import Quantity
from solvers.support.wording import shown

_DIRECTIONS = {
    "uses": "use uses used input consume consumes issue",
    "yields": "yield yields yielded output produce produces receipt",
}


class Flow(NamedTuple):
    record: Record
    column: int
    side: str  # uses or yields
    material: str
    amount: Quantity
    unit: str = ""  # in a bill by product, if it is not the material's


class FlowRows:
    def __init__(self, amounts: Amounts) -> None:
        self._amounts = amounts

    def flows(self, record: Record) -> Iterator[Flow]:
        if record.has("material"):
            yield from self._of_its_material(record)
        elif record.table.kind is words.JOBS and record["material"] is None and record.has("quantity"):
            record.fault("material", "the material is missing")
        if record.table.kind is words.JOBS:
            yield from self._of_lists(record)
            yield from self._of_named_columns(record)

    def _of_its_material(self, record: Record) -> Iterator[Flow]:
        columns = record.table.columns
        material = self._amounts.material(record["material"])
        is_optional = record.table.kind is words.JOBS or "yielded" in columns
        if record["quantity"] is None and record["yielded"] is None and is_optional:
            record.fault("quantity", "the quantity is missing")
        for field, side in (("quantity", _side(record)), ("yielded", "yields")):
            may_be_negative = side == "uses" and "direction" not in columns
            if record.table.kind is words.RECIPES:
                amount, unit = self._amounts.as_given(record, field, material, may_be_negative)
            else:
                amount, unit = self._amounts.of(record, field, material, may_be_negative), ""
            if amount is None:
                continue
            if record.table.kind is words.USES and field == "quantity" and tells_progress(record):
                if record.facts.may_be_per_piece:
                    record.fault(
                        "quantity", "to tell what is still needed, the whole order's quantity is needed"
                    )
                if not (amount := still_open(record, Decimal(amount))):
                    record.leave_out(NOTHING_LEFT)
                    continue
            yield Flow(record, columns[field], side, material, amount, unit)

    def _of_lists(self, record: Record) -> Iterator[Flow]:
        for side in filter(record.has, ("uses", "yields")):
            try:
                for name, amount in read_amounts(record[side]).items():
                    yield Flow(record, record.table.columns[side], side, self._amounts.material(name), amount)
            except InvalidPlan as refusal:
                record.fault(side, refusal.errors[0])

    def _of_named_columns(self, record: Record) -> Iterator[Flow]:
        for field, side in (("use", "uses"), ("yield", "yields")):
            for column, number in record.each(field).items():
                material = self._amounts.material(record.facts.names[column])
                unit = record.facts.units[column]
                if amount := self._amounts.measured(record, column, number, material, unit, side == "uses"):
                    yield Flow(record, column, side, material, amount)


def _side(record: Record) -> str:
    if record.has("direction"):
        for side, names in _DIRECTIONS.items():
            if key(record["direction"]) in names.split():
                return side
        record.fault("direction", f'{shown(record["direction"])} is neither "use" nor "yield"')
    return "yields" if record.table.kind is words.YIELDS else "uses"
