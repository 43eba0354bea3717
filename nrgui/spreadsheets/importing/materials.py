"""Merges the records of stock and deliveries into the plan's materials."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from nrgui.core.clock.given import changed
from nrgui.core.clock.moments import with_time
from nrgui.core.document.plan import Plan
from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.amounts import Amounts
from nrgui.spreadsheets.importing.choices import Choices
from nrgui.spreadsheets.importing.columns import UNREAD
from nrgui.spreadsheets.importing.records import Record, Records
from nrgui.spreadsheets.importing.report import Report
from solvers import InvalidPlan, Material, Supply
from solvers.model.problem import Quantity
from solvers.support.wording import counted, listed, shown, slip_for

_MOST_SUGGESTIONS = 20


class MaterialMerge:
    """Stock with an expiry is a lot at the start. A table of stock replaces such lots, and deliveries
    the rest."""

    def __init__(
        self, records: Records, base: Plan, choices: Choices, amounts: Amounts, report: Report
    ) -> None:
        self._base = base
        self._choices = choices
        self._amounts = amounts
        self._report = report
        self._initial: dict[str, Quantity] = {}
        self._capacity: dict[str, tuple[Quantity | None, Record]] = {}
        self._knows_expiry: set[str] = set()
        self._lots: dict[str, list[Supply]] = defaultdict(list)
        self._deliveries: dict[str, list[Supply]] = defaultdict(list)
        for record in records[words.STOCK]:
            self._take_stock(record)
        for record in records[words.DELIVERIES]:
            self._take_delivery(record)
        self._listed = set(amounts.units)
        self._note_past_deliveries(records)

    def materials(
        self, has_deliveries: bool, first_use: Mapping[tuple[str, str], tuple[Record, int]]
    ) -> list[Material]:
        old = {material.id: material for material in self._base.problem.materials}
        materials = [
            self._merged(replace(old.get(name) or Material(name), unit=unit), has_deliveries)
            for name, unit in self._amounts.units.items()
        ]
        for material in materials:
            if any(supply.expires is not None for supply in material.supplies):
                if material.capacity is not None and material.id in self._capacity:
                    self._capacity[material.id][1].fault(
                        "capacity", f"{material.id} expires, and so can have no capacity"
                    )
                if place := first_use.get(("yields", material.id)):
                    place[0].fault(place[1], f"{material.id} expires, and so no job can yield it")
        self._look_for_slips(first_use)
        if self._initial and (
            kept := [name for name, row in old.items() if row.initial and name not in self._initial]
        ):
            self._report.note(f"Not in the table of stock, so left as it was: {listed(kept)}.")
        return materials

    def _take_stock(self, record: Record) -> None:
        if not record.has("material"):
            return
        name = self._amounts.material(record["material"])
        if record.has("unit"):
            self._amounts.name_unit(record, record.table.columns["unit"], name, record["unit"])
        if "capacity" in record.values and (record.has("capacity") or name not in self._capacity):
            self._capacity[name] = self._amounts.of(record, "capacity", name), record
        if "initial" not in record.values:
            return
        if record["initial"] is None:
            place = record.table.place(column=record.table.columns["initial"])
            self._report.note(f"{place}: an empty cell was read as no stock.")
        quantity = self._amounts.of(record, "initial", name) or 0
        if name in self._initial and not record.has("expires"):
            self._report.note(f"{record.table.grid.name}: rows for the same material were added up.")
        if "expires" in record.values:
            self._knows_expiry.add(name)
        self._initial[name] = self._initial.get(name, 0) + (0 if record.has("expires") else quantity)
        if record.has("expires"):
            clock = self._base.clock
            # Stock may have expired already, and has then arrived earlier still.
            arrival = min(clock.origin, with_time(record["expires"])) if clock else 0
            self._lots[name] += self._supply(record, arrival, quantity)

    def _take_delivery(self, record: Record) -> None:
        if record.has("material"):
            name = self._amounts.material(record["material"])
            quantity = self._amounts.of(record, "quantity", name)
            if quantity is not None and record.has("time") and record["expires"] is not UNREAD:
                self._deliveries[name] += self._supply(record, record["time"], quantity)

    def _supply(self, record: Record, time: object, quantity: Quantity) -> list[Supply]:
        try:
            supply = changed(self._base.clock, Supply(0, quantity), time=time, expires=record["expires"])
        except InvalidPlan as refusal:
            record.fault("expires", refusal.errors[0])
            return []
        if supply.expires is not None and supply.expires < supply.time:
            record.fault("expires", f"it expires at {supply.expires}, before it arrives at {supply.time}")
        return [supply]

    def _merged(self, material: Material, has_deliveries: bool) -> Material:
        name = material.id
        new = self._deliveries[material.id]
        is_complete = has_deliveries and self._choices.removes_missing
        relists_lots = is_complete and any(map(_is_opening_lot, new))

        if name in self._initial and name not in self._knows_expiry and not relists_lots:
            self._carry_lots(material)

        def stays(supply: Supply) -> bool:
            if _is_opening_lot(supply):
                return name not in self._initial and not relists_lots
            return not is_complete

        return replace(
            material,
            initial=self._initial.get(name, material.initial),
            capacity=self._capacity[name][0] if name in self._capacity else material.capacity,
            supplies=(*self._lots[name], *filter(stays, material.supplies), *new),
        )

    def _carry_lots(self, material: Material) -> None:
        """A count that says nothing of expiry leaves the known lots, as far as it reaches. The oldest
        were used first."""
        for lot in sorted(filter(_is_opening_lot, material.supplies), key=lambda lot: -(lot.expires or 0)):
            if quantity := min(lot.quantity, self._initial[material.id]):
                self._initial[material.id] -= quantity
                self._lots[material.id].insert(0, changed(self._base.clock, lot, quantity=quantity))

    def _look_for_slips(self, first_use: Mapping[tuple[str, str], tuple[Record, int]]) -> None:
        """A material that nothing brings may be out of stock, or its name may be mistyped."""
        lacking = [
            name
            for name in self._amounts.units
            if name not in self._listed and ("yields", name) not in first_use
        ]
        for name in lacking[:_MOST_SUGGESTIONS]:
            if (hint := slip_for(name, self._listed, closeness=0.85)) and ("uses", name) in first_use:
                record, column = first_use["uses", name]
                record.fault(
                    record.table.columns.get("material", column), f"there is no material {shown(name)}{hint}"
                )
        if lacking:
            self._report.note(f"There is no stock, delivery or yield of {listed(lacking)}.")

    def _note_past_deliveries(self, records: Records) -> None:
        if clock := self._base.clock:
            times = (record["time"] for record in records[words.DELIVERIES] if record.has("time"))
            if past := sum(with_time(time) < clock.origin for time in times):
                self._report.note(
                    "Due before the start, and counted on top of the stock: "
                    f"{counted(past, 'delivery', 'deliveries')}."
                )


def _is_opening_lot(supply: Supply) -> bool:
    return supply.time == 0 and supply.expires is not None
