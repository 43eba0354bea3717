"""What is kept in stock, and what is on its way."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from nrgui.core.shop.times import When
from solvers.model.problem import Quantity


@dataclass(frozen=True, slots=True)
class Delivery:
    time: When
    quantity: Quantity
    expires: When | None = None
    info: Mapping[str, str] = field(default_factory=dict, hash=False)
    is_on_hand: bool = False  # it is a lot in stock, and is listed for its expiry


@dataclass(frozen=True, slots=True)
class Item:
    """A material. The fields are those of `solvers.Material`."""

    id: str
    initial: Quantity = 0
    capacity: Quantity | None = None
    supplies: tuple[Delivery, ...] = ()
    unit: str = ""
    lead_time: Quantity | None = None  # days; in a plan with no clock, steps
    info: Mapping[str, str] = field(default_factory=dict)
    factors: Mapping[str, Quantity] = field(default_factory=dict)  # how many of `unit` a box, say, holds
