"""The unit of an order's quantity."""

from nrgui.core.shop.units import conversion
from nrgui.spreadsheets.importing.read.records import Record

_COUNTS = ("pieces", "done", "open", "current_done")


def settle_order_units(rows: list[Record]) -> None:
    """Times and bills are for one piece, so dozens become pieces. The product converts other units."""
    for record in (each for each in rows if each.has("pieces")):
        named = record["pieces_unit"] if record.has("pieces_unit") else ""
        if not (
            unit := record["pieces"].unit
            or named
            or record.facts.units[record.table.columns.get("pieces", 0)]
        ):
            continue
        if (pieces := conversion(unit, "pcs", {})) not in (None, 1):
            record.report.readings.add(
                f"{record.table.grid.name}: an order in {unit} is for {pieces} pieces each."
            )
            for name in filter(record.has, _COUNTS):
                record.values[name] = record[name]._replace(value=record[name].value * pieces, unit="")
        elif pieces is None and named:
            record.values["pieces"] = record["pieces"]._replace(unit=unit)
