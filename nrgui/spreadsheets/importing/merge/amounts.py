"""Quantities of materials in the records: their names, units and rounding."""

from decimal import Decimal

from nrgui.core.shop import Shop
from nrgui.core.shop.units import conversion
from nrgui.spreadsheets.importing.cells import folded
from nrgui.spreadsheets.importing.read.columns import UNREAD
from nrgui.spreadsheets.importing.read.records import Record, Records, exact
from nrgui.spreadsheets.importing.report import Report
from nrgui.spreadsheets.importing.vocabulary import DELIVERIES, RECIPES, USES
from nrgui.spreadsheets.spelling.numbers import Number
from solvers.model.decimals import plain, rounded
from solvers.model.limits import MAX_UNITS
from solvers.model.problem import Quantity
from solvers.support.wording import shown


class Amounts:
    """Knows the materials in the order in which they turn up. Letter case or leading zeros make no new
    one."""

    def __init__(self, base: Shop, records: Records, report: Report, exact_names: bool) -> None:
        self.units = {material.id: material.unit for material in base.materials}
        self.factors = {material.id: dict(material.factors) for material in base.materials}
        bills = [each for kind in (USES, RECIPES) for each in records[kind] if each.has("material")]
        self._components = {folded(each["material"]): each["material"] for each in reversed(bills)}
        self._billed = {folded(each["product"]) for each in records[RECIPES] if each.has("product")}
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

    def spelling(self, name: str) -> str:
        """Of the material, if there is or will be one of this name."""
        return self._by_folded.get(folded(name)) or self._components.get(folded(name), name)

    def has_bill(self, product: str) -> bool:
        return folded(product) in self._billed

    def as_given(
        self, record: Record, field: str, material: str, may_be_negative: bool
    ) -> tuple[Quantity | None, str]:
        """With its unit, if that is not the material's."""
        if not record.has(field):
            return None, ""
        column = record.table.columns[field]
        unit = record[field].unit or self._unit(record, column)
        factor = self.name_unit(record, column, material, unit)
        return exact(record, column, record[field], may_be_negative), "" if factor == 1 else unit

    def of(self, record: Record, field: str, material: str, may_be_negative: bool = False) -> Quantity | None:
        """From the unit that its cell, row or heading names, into the material's."""
        if not record.has(field):
            return None
        column = record.table.columns[field]
        return self.measured(
            record, column, record[field], material, self._unit(record, column), may_be_negative
        )

    def measured(
        self, record: Record, column: int, number: Number, material: str, unit: str, may_be_negative: bool
    ) -> Quantity | None:
        factor = self.name_unit(record, column, material, number.unit or unit)
        return exact(record, column, number._replace(value=number.value * factor), may_be_negative)

    def name_unit(self, record: Record, column: int, material: str, unit: str) -> Decimal:
        """How many of the material's unit one of these is. The first that is named becomes its unit."""
        if record.has("stock_unit"):
            self.units[material] = self.units[material] or record["stock_unit"]
        factors = self.factors.setdefault(material, {})
        if record.has("factor") and record["factor"].value not in (0, 1) and unit:
            return self._given_factor(record, material, unit)
        is_bought_in_dozens = (
            record.table.kind is DELIVERIES and unit and (conversion(unit, "pcs", {}) or 1) != 1
        )
        known = self.units[material] = self.units[material] or ("pcs" if is_bought_in_dozens else unit)
        if (factor := conversion(unit, known, factors)) is None:
            text = f"{material} is in {unit} here, but in {known} elsewhere"
            record.fault(column, f"{text}; use one unit, or add a column with the conversion factor")
        return factor or Decimal(1)

    def _given_factor(self, record: Record, material: str, unit: str) -> Decimal:
        factor: Decimal = record["factor"].value
        if factor < 0:
            record.fault("factor", "a conversion factor cannot be negative")
        stock_unit = record["stock_unit"] if record.has("stock_unit") else ""
        factor = abs(factor) * (conversion(stock_unit, self.units[material], self.factors[material]) or 1)
        self.factors[material][unit] = rounded(factor)
        return factor

    @staticmethod
    def _unit(record: Record, column: int) -> str:
        return str(record["unit"]) if record.has("unit") else record.facts.units[column]


def count_of(record: Record) -> int | None:
    if record["count"] is UNREAD:
        return None
    number = record["count"] or Number(Decimal(1))
    if not 1 <= number.value <= MAX_UNITS or number.value % 1:
        record.fault("count", f"{plain(number.value)} is not a whole number from 1 to {MAX_UNITS:,}")
        return None
    return int(number.value)
