"""Units of measure, and how many of one make another."""

from collections.abc import Mapping
from decimal import Decimal

from solvers.model.problem import Quantity

# Each in the first of its kind. Tons and gallons are left out, as countries differ on them.
_SIZES = {
    "mass": {
        "kg kgs kilo kilos kilogram kilograms kilogramm": "1",
        "g gr gram grams gramm gramme grammes": "0.001",
        "mg milligram milligrams": "0.000001",
        "t tonne tonnes": "1000",
        "lb lbs pound pounds": "0.45359237",
        "oz ounce ounces": "0.028349523125",
    },
    "volume": {
        "l ltr litre litres liter liters": "1",
        "ml millilitre millilitres milliliter milliliters": "0.001",
        "cl": "0.01",
        "dl": "0.1",
        "hl": "100",
        "m3 m³ cbm": "1000",
    },
    "length": {
        "m metre metres meter meters": "1",
        "mm millimetre millimetres millimeter millimeters": "0.001",
        "cm centimetre centimetres centimeter centimeters": "0.01",
        "km": "1000",
        "in inch inches": "0.0254",
        "ft foot feet": "0.3048",
    },
    "number": {
        "pc pcs piece pieces ea each st stk stuck stück nos unit units unit(s)": "1",
        "dozen dozens doz dz": "12",
    },
}
_KNOWN = {
    name: (kind, Decimal(size))
    for kind, sizes in _SIZES.items()
    for names, size in sizes.items()
    for name in names.split()
}


def conversion(unit: str, target: str, factors: Mapping[str, Quantity]) -> Decimal | None:
    """How many of `target` one `unit` is, or None if that is not known. `factors` are in `target` too.

    What has no unit is taken to be in the other.
    """
    unit, target = _plain(unit), _plain(target)
    for name, factor in factors.items():
        if (share := _ratio(unit, _plain(name))) is not None:
            return share * factor
    return _ratio(unit, target) if unit and target else Decimal(1)


def _ratio(unit: str, target: str) -> Decimal | None:
    if unit == target:
        return Decimal(1)
    if unit in _KNOWN and target in _KNOWN and _KNOWN[unit][0] == _KNOWN[target][0]:
        return _KNOWN[unit][1] / _KNOWN[target][1]
    return (
        Decimal(1) if target in (f"{unit}s", f"{unit}es") or unit in (f"{target}s", f"{target}es") else None
    )


def _plain(unit: str) -> str:
    return unit.strip().rstrip(".").casefold()
