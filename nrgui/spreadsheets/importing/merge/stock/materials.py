"""Merges the records of stock and deliveries into the plan's materials."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal
from typing import Any

from nrgui.core.clock.moments import with_time
from nrgui.core.shop import Delivery, Item, Shop
from nrgui.core.shop.changing import changed
from nrgui.core.shop.pairing import in_seconds, paired
from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.choices import Choices
from nrgui.spreadsheets.importing.merge.amounts import Amounts
from nrgui.spreadsheets.importing.merge.work.progress import NOTHING_LEFT, still_open, tells_progress
from nrgui.spreadsheets.importing.read.columns import UNREAD
from nrgui.spreadsheets.importing.read.records import Reading, Record, Records, with_info
from nrgui.spreadsheets.importing.report import Report
from nrgui.spreadsheets.importing.vocabulary import key
from solvers import InvalidPlan
from solvers.model.decimals import rounded
from solvers.model.problem import Quantity
from solvers.support.wording import counted, listed, shown, slip_for

_MOST_SUGGESTIONS = 20
_DAYS = {
    "days": Decimal(1),
    "hours": 1 / Decimal(24),
    "minutes": 1 / Decimal(1440),
    "seconds": 1 / Decimal(86400),
}


class MaterialMerge:
    """Stock with an expiry is a lot at the start. A table of stock replaces such lots, and deliveries
    the rest."""

    def __init__(
        self, reading: Reading, base: Shop, choices: Choices, amounts: Amounts, report: Report
    ) -> None:
        self._base = base
        self._choices = choices
        self._amounts = amounts
        self._report = report
        self._initial: dict[str, Quantity] = {}
        self._capacity: dict[str, tuple[Quantity | None, Record]] = {}
        self._knows_expiry: set[str] = set()
        self._lots: dict[str, list[Delivery]] = defaultdict(list)
        self._deliveries: dict[str, list[Delivery]] = defaultdict(list)
        self._info: dict[str, dict[str, str]] = {}
        self._lead_times: dict[str, Record] = {}
        records = reading.records
        self._is_exported = bool(
            records[words.SCHEDULE]
        )  # such a workbook lists the lots among the deliveries
        for record in records[words.STOCK]:
            self._take_stock(record)
        for record in (each for each in reading.closed[words.STOCK] if each.has("material")):
            if "initial" in record.table.columns:
                self._initial.setdefault(amounts.material(record["material"]), 0)
        for record in records[words.DELIVERIES]:
            self._take_delivery(record)
        self._listed = set(amounts.units)
        self._note_past_deliveries(records)

    def materials(
        self, has_deliveries: bool, first_use: Mapping[tuple[str, str], tuple[Record, int]], made: set[str]
    ) -> list[Item]:
        """`made` are the products that orders make."""
        self._listed |= made
        old = {material.id: material for material in self._base.materials}
        materials = [
            self._merged(
                replace(old.get(name) or Item(name), unit=unit, factors=self._amounts.factors.get(name, {})),
                has_deliveries,
            )
            for name, unit in self._amounts.units.items()
        ]
        materials = [
            self._with_lead_time(each, ("yields", each.id) in first_use or each.id in made)
            for each in materials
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
            self._report.readings.add(f"Not in the table of stock, so left as it was: {listed(kept)}.")
        return materials

    def _take_stock(self, record: Record) -> None:
        if not record.has("material"):
            return
        name = self._amounts.material(record["material"])
        if record.has("unit"):
            self._amounts.name_unit(record, record.table.columns["unit"], name, record["unit"])
        if "capacity" in record.values and (record.has("capacity") or name not in self._capacity):
            self._capacity[name] = self._amounts.of(record, "capacity", name), record
        self._info.setdefault(name, record.info)
        if "lead_time" in record.values:
            self._lead_times.setdefault(name, record)
        if "initial" not in record.values:
            return
        if record["initial"] is None:
            place = record.table.place(column=record.table.columns["initial"])
            self._report.notes.add(f"{place}: an empty cell was read as no stock.")
        quantity = self._available(record, name)
        if name in self._initial and not record.has("expires"):
            self._report.readings.add(f"{record.table.grid.name}: rows for the same material were added up.")
        if "expires" in record.values:
            self._knows_expiry.add(name)
        self._initial[name] = self._initial.get(name, 0) + (0 if record.has("expires") else quantity)
        if record.has("expires"):
            clock = self._base.clock
            # Stock may have expired already, and has then arrived earlier still.
            arrival = min(clock.origin, with_time(record["expires"])) if clock else 0
            self._lots[name] += self._supply(record, arrival, quantity)

    def _available(self, record: Record, name: str) -> Quantity:
        """What is blocked comes off, unless the column is of free stock already."""
        quantity = self._amounts.of(record, "initial", name) or 0
        blocked = sum(each.value for each in record.each("blocked").values())
        if not blocked or record.facts.is_free_stock:
            return quantity
        self._report.readings.add(f"{record.table.grid.name}: stock that is blocked was taken off.")
        return rounded(max(Decimal(0), quantity - abs(blocked)))

    def _with_lead_time(self, material: Item, is_made: bool) -> Item:
        """ERP systems write 0 for none, and give one also to what is made."""
        if (record := self._lead_times.get(material.id)) is None or record["lead_time"] is UNREAD:
            return material
        length = record["lead_time"]
        if not length or not (length.value or length.days) or is_made or material.capacity is not None:
            return changed(self._base.clock, material, lead_time=None)
        unit = length.unit or record.facts.units[record.table.columns["lead_time"]].lower() or "days"
        days = Decimal(7) if unit.startswith("w") and "day" not in unit else _DAYS.get(unit)
        if days is None and self._base.clock:
            record.fault("lead_time", f"a lead time cannot be in {shown(unit)}")
            return material
        self._report.readings.add(
            "What is lacking of a material with a lead time is bought, and there after that time."
        )
        value = length.value * days + length.days if days and self._base.clock else length.value
        try:
            return changed(self._base.clock, material, lead_time=rounded(value))
        except InvalidPlan as refusal:
            record.fault("lead_time", refusal.errors[0])
            return material

    def _take_delivery(self, record: Record) -> None:
        if not record.has("material"):
            return
        name = self._amounts.material(record["material"])
        if record.has("converted", "quantity"):
            column, unit = record.table.columns["converted"], record["stock_unit"] or ""
            quantity = self._amounts.measured(record, column, record["converted"], name, unit, False)
        else:
            quantity = self._amounts.of(record, "quantity", name)
        if quantity is None:
            return
        if _is_stock(record):
            self._initial[name] = self._initial.get(name, 0) + quantity
        elif tells_progress(record) and not (quantity := rounded(still_open(record, Decimal(quantity)))):
            record.leave_out(NOTHING_LEFT)
        elif (time := _arrival(record)) is not None and record["expires"] is not UNREAD:
            self._deliveries[name] += self._supply(record, time, quantity)

    def _supply(self, record: Record, time: object, quantity: Quantity) -> list[Delivery]:
        info = with_info({}, record.info) if record.table.kind is words.DELIVERIES else {}
        delivery = Delivery(time, quantity, None, info, is_on_hand=record.table.kind is words.STOCK)
        try:
            supply = changed(self._base.clock, delivery, time=time, expires=record["expires"])
        except InvalidPlan as refusal:
            record.fault("expires", refusal.errors[0])
            return []
        if not self._base.clock and supply.expires is not None and supply.expires < supply.time:
            record.fault("expires", f"it expires at {supply.expires}, before it arrives at {supply.time}")
        return [supply]

    def _merged(self, material: Item, has_deliveries: bool) -> Item:
        name = material.id
        new = self._deliveries[name]
        is_complete = has_deliveries and self._choices.removes_missing
        lots = [each for each in material.supplies if self._is_lot(each, new)]
        awaited = [each for each in material.supplies if each not in lots]
        if name in self._initial and name not in self._knows_expiry:
            still_listed = paired(awaited, new)
            come = [each for at, each in enumerate(awaited) if is_complete and at not in still_listed]
            self._carry_lots(material, [*lots, *come])
        return replace(
            material,
            initial=self._initial.get(name, material.initial),
            capacity=self._capacity[name][0] if name in self._capacity else material.capacity,
            info=with_info(material.info, self._info.get(name, {})),
            supplies=(
                *self._lots[name],
                *(() if name in self._initial else lots),
                *(() if is_complete else awaited),
                *new,
            ),
        )

    def _is_lot(self, delivery: Delivery, listed_now: list[Delivery]) -> bool:
        """Formats 1 and 2 do not tell a lot in stock from a delivery at the start."""
        if delivery.is_on_hand or delivery.expires is None:
            return delivery.is_on_hand and not self._is_exported
        is_relisted = any(each.expires == delivery.expires for each in listed_now)
        return (
            in_seconds(delivery.time) <= in_seconds(self._base.start)
            and not is_relisted
            and not self._is_exported
        )

    def _carry_lots(self, material: Item, known: list[Delivery]) -> None:
        """A count that says nothing of expiry is of the known lots, and of the deliveries that have come, as
        far as it reaches. What expires first was used first."""
        lots = sorted(
            (each for each in known if each.expires is not None), key=lambda each: -in_seconds(each.expires)
        )
        keeping = material.initial + sum(each.quantity for each in known if each.expires is None)
        for lot in lots:
            if (quantity := min(lot.quantity, self._initial[material.id] - keeping)) > 0:
                self._initial[material.id] -= quantity
                time = min(lot.time, self._base.start, key=in_seconds)
                self._lots[material.id].insert(0, replace(lot, time=time, quantity=quantity, is_on_hand=True))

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
            self._report.readings.add(f"There is no stock, delivery or yield of {listed(lacking)}.")

    def _note_past_deliveries(self, records: Records) -> None:
        if clock := self._base.clock:
            rows = (each for each in records[words.DELIVERIES] if not each.is_left_out)
            times = (_arrival(record) for record in rows if _arrival(record) and not _is_stock(record))
            if past := sum(with_time(time) < clock.origin for time in times):
                self._report.readings.add(
                    "Due before the start, and counted on top of the stock: "
                    f"{counted(past, 'delivery', 'deliveries')}."
                )


def _arrival(record: Record) -> Any:
    """What the supplier has confirmed goes before what was asked for."""
    return next((record[name] for name in ("confirmed", "time") if record.has(name)), None)


def _is_stock(record: Record) -> bool:
    return record.has("element") and key(record["element"]) == "stock"
