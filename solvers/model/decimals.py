"""Exact decimals, and the whole numbers that the engine computes with in their place."""

from collections.abc import Iterable
from decimal import Context, Decimal

from solvers.model.limits import MAX_DECIMAL_PLACES
from solvers.model.problem import Quantity

_WIDE = Context(prec=400)
_FINEST = Decimal(10) ** -MAX_DECIMAL_PLACES


def decimal_places(value: Quantity) -> int:
    """The places that `value` needs: 1 for 2.50."""
    if isinstance(value, int) or not value:
        return 0
    _, digits, exponent = value.as_tuple()
    trailing_zeros = len(digits) - len(bytes(digits).rstrip(b"\0"))
    return max(0, -int(exponent) - trailing_zeros)


def common_scale(values: Iterable[Quantity]) -> int:
    """The least power of ten that makes all of `values` whole."""
    return int(10 ** max(map(decimal_places, values), default=0))


def unscale(whole: int, scale: int) -> Quantity:
    return whole // scale if whole % scale == 0 else Decimal(whole) / scale


def rounded(value: Decimal) -> Quantity:
    """To the places that a plan can hold."""
    value = value.quantize(_FINEST, context=_WIDE)
    return int(value) if value == value.to_integral_value() else value.normalize(_WIDE)


def measured(value: Quantity, unit: str) -> str:
    return f"{figure(value)} {unit}".rstrip()


def plain(value: Quantity) -> str:
    """`value` with no exponent and no trailing zeros."""
    return str(value) if isinstance(value, int) else f"{value:.{decimal_places(value)}f}"


def figure(value: Quantity) -> str:
    """`plain`, with thousands marks."""
    return f"{value:,}" if isinstance(value, int) else f"{value:,.{decimal_places(value)}f}"
