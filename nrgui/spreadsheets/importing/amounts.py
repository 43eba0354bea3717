"""Quantities of materials in the records: their names, units and rounding."""

from decimal import Decimal

from nrgui.core.document.plan import Plan
from nrgui.spreadsheets.importing.cells import folded
from nrgui.spreadsheets.importing.columns import UNREAD
from nrgui.spreadsheets.importing.records import Record
from nrgui.spreadsheets.importing.report import Report
from nrgui.spreadsheets.importing.vocabulary import key
from nrgui.spreadsheets.spelling.numbers import Number
from solvers.model.decimals import plain, rounded
from solvers.model.limits import MAX_DECIMAL_PLACES, MAX_TOTAL, MAX_UNITS
from solvers.model.problem import Quantity
from solvers.support.wording import shown

_PIECES = {"pc", "pcs", "piece", "pieces", "ea", "each", "st", "stk", "stuck", "nos", "unit", "units"}


class Amounts:
    """Knows the materials in the order in which they turn up. Letter case or leading zeros make no new
    one."""

    def __init__(self, base: Plan, report: Report, exact_names: bool) -> None:
        self.units = {material.id: material.unit for material in base.problem.materials}
        self._report = report
        self._is_exact = exact_names
        self._by_folded = {folded(name): name for name in self.units}

    def material(self, name: str) -> str:
        if name not in self.units:
            known = None if self._is_exact else self._by_folded.get(folded(name))
            if known:
                self._report.readings.add(f"{shown(name)} was taken for the material {shown(known)}.")
                return known
            self.units[name] = ""
            self._by_folded[folded(name)] = name
        return name

    def of(self, record: Record, field: str, material: str, may_be_negative: bool = False) -> Quantity | None:
        """From a field of the record, in the unit that its cell, row or heading names."""
        if not record.has(field):
            return None
        column = record.table.columns[field]
        unit = record["unit"] if record.has("unit") else record.table.headings[column].unit
        return self.measured(record, column, record[field], material, unit, may_be_negative)

    def measured(
        self, record: Record, column: int, number: Number, material: str, unit: str, may_be_negative: bool
    ) -> Quantity | None:
        self.name_unit(record, column, material, number.unit or unit)
        return exact(record, column, number, may_be_negative)

    def name_unit(self, record: Record, column: int, material: str, unit: str) -> None:
        known = self.units[material] = self.units[material] or unit
        if unit and unit != known and not _is_same_unit(unit, known):
            record.fault(column, f"{material} is in {unit} here, but in {known} elsewhere; use one unit")


def exact(record: Record, column: int, number: Number, may_be_negative: bool = False) -> Quantity | None:
    """None if the record gets a fault."""
    if abs(number.value) > MAX_TOTAL:
        record.fault(column, f"{number.value:.3e} could overflow 64 bits; the limit is {MAX_TOTAL:,}")
    elif number.value < 0 and not may_be_negative:
        record.fault(column, f"it cannot be negative, but is {plain(number.value)}")
    else:
        if (value := rounded(number.value)) != number.value:
            place = record.table.place(column=column)
            record.report.notes.add(f"{place}: numbers were rounded to {MAX_DECIMAL_PLACES} decimal places.")
        return value
    return None


def count_of(record: Record) -> int | None:
    if record["count"] is UNREAD:
        return None
    number = record["count"] or Number(Decimal(1))
    if not 1 <= number.value <= MAX_UNITS or number.value % 1:
        record.fault("count", f"{plain(number.value)} is not a whole number from 1 to {MAX_UNITS:,}")
        return None
    return int(number.value)


def _is_same_unit(one: str, other: str) -> bool:
    return (key(one) or one) == (key(other) or other) or {key(one), key(other)} <= _PIECES
