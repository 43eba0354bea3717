"""What can be made, how, and from what."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from nrgui.core.shop.times import Length, When
from solvers.model.problem import Quantity


@dataclass(frozen=True, slots=True)
class Operation:
    """A row of a routing. Further rows of the same name give other machines, with their own times."""

    name: str
    machines: tuple[str, ...] = ()  # or work centres. None named: any machine.
    setup: Length = 0
    run: Length = 0
    per: Quantity | None = 1  # the pieces that `run` is for. None: it is fixed, whatever the quantity.
    is_load: bool = False  # those pieces are worked on together, so a part of a load takes as long
    scrap: Quantity = 0  # per cent of its output, which must go in on top
    wait: Length = 0  # before any operation that follows it
    queue: Length = 0  # after any operation that it follows
    after: Mapping[str, Length] | None = None  # operations of the routing, or jobs. None: the one before it.
    family: str = ""  # none: the product's
    crews: Mapping[str, int] = field(default_factory=dict)
    info: Mapping[str, str] = field(default_factory=dict)
    # These are for a routing that is one order's own.
    release: When | None = None
    count: int = 1
    hold: bool = False


class Basis(StrEnum):
    """What a component's quantity is multiplied by."""

    PIECE = "piece"  # the pieces that go into its operation, scrap included
    ORDER = "order"  # the order's quantity
    OPEN = "open"  # likewise, but it is what is still needed, so progress takes nothing off it


@dataclass(frozen=True, slots=True)
class Component:
    """A row of a bill of material."""

    material: str
    quantity: Quantity = 1
    per: Quantity = 1  # the pieces that the quantity is for
    unit: str = ""  # none: the material's
    scrap: Quantity = 0  # per cent on top
    operation: str = ""  # that takes it. None: the first, or for a yield the last.
    bill: str = ""  # its name, where the product has several
    is_yield: bool = False
    basis: Basis = Basis.PIECE


@dataclass(frozen=True, slots=True)
class Product:
    id: str
    description: str = ""
    unit: str = ""
    family: str = ""
    routing: tuple[Operation, ...] = ()
    components: tuple[Component, ...] = ()

    @property
    def bills(self) -> list[str]:
        return list(dict.fromkeys(each.bill for each in self.components))

    def bill(self, name: str) -> tuple[Component, ...]:
        """With no name, the first."""
        name = name or next(iter(self.bills), "")
        return tuple(each for each in self.components if each.bill == name)


def by_name(routing: tuple[Operation, ...]) -> dict[str, list[Operation]]:
    """The rows of each operation, along the routing."""
    rows: dict[str, list[Operation]] = {}
    for row in routing:
        rows.setdefault(row.name, []).append(row)
    return rows
