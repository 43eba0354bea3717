"""Work orders."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from nrgui.core.shop.products import Component, Operation, Product
from nrgui.core.shop.progress import Progress
from nrgui.core.shop.times import Length, When
from solvers.model.problem import Quantity


@dataclass(frozen=True, slots=True)
class Order:
    id: str
    product: str = ""
    quantity: Quantity | None = None  # None: not given, so that each figure counts once
    due: When | None = None
    release: When | None = None
    weight: Quantity = 1
    hold: bool = False
    family: str = ""  # none: that of each operation
    after: Mapping[str, Length] = field(default_factory=dict)  # the jobs that it waits for
    bill: str | None = ""  # which of its product's. With no name the first, and None for none.
    routing: tuple[Operation, ...] | None = None  # its own. None: it follows its product's.
    components: tuple[Component, ...] = ()  # its own, on top of the bill
    info: Mapping[str, str] = field(default_factory=dict)
    # By operation.
    typed: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)  # over these fields of its `Task`
    progress: Mapping[str, Progress] = field(default_factory=dict)

    @property
    def has_begun(self) -> bool:
        return any(each.has_begun for each in self.progress.values())

    def job_name(self, operation: str) -> str:
        return f"{self.id}/{operation}" if operation else self.id

    def routing_with(self, product: Product | None) -> tuple[Operation, ...]:
        return self.routing if self.routing is not None else product.routing if product else ()

    def components_with(self, product: Product | None) -> tuple[Component, ...]:
        bill = product.bill(self.bill) if product and self.bill is not None else ()
        return (*bill, *self.components)


# The fields of an operation's `Task` that the planner may type over.
TYPABLE = frozenset(
    {"duration", "durations", "machines", "release", "due", "weight", "count"}
    | {"uses", "yields", "after", "family", "crews", "hold"}
)
