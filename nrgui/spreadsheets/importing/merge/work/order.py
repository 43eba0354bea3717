"""An order and its operations, as rows of several tables describe them."""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from nrgui.spreadsheets.importing.cells import folded
from nrgui.spreadsheets.importing.read.records import Record
from solvers.model.decimals import rounded
from solvers.model.problem import Quantity


@dataclass(eq=False)
class Order:
    name: str
    heads: list[Record] = field(default_factory=list)  # the rows about it as a whole
    operations: list["Operation"] = field(default_factory=list)  # those that are open, along the route
    is_route: bool = False  # its jobs are named after its operations
    finished: list[Record] = field(default_factory=list)  # the rows of operations that are done
    has_begun: bool = False  # its first operation is done
    passed: list[str] = field(default_factory=list)  # the plan's jobs before the first that is still listed
    is_sized: bool = False  # it becomes an order of the plan, and not plain jobs
    follows_product: bool = False  # it has no operations here, since it takes its product's routing
    jobs: list[str] = field(default_factory=list)  # that it then has
    pieces: Decimal | None = None
    share_done: Decimal = Decimal(0)

    @property
    def quantity(self) -> Quantity | None:
        return None if self.pieces is None else rounded(self.pieces)

    @property
    def job_names(self) -> list[str]:
        return self.jobs or [each.name for each in self.operations]

    @property
    def is_given(self) -> bool:
        """The tables say how long it takes."""
        return self.follows_product or any(each.is_timed for each in self.operations)

    @property
    def product(self) -> str | None:
        """With no column for it, an order may be named after its product."""
        rows = (*self.heads, *(row for each in self.operations for row in each.rows))
        sources = [row for row in rows if "product" in row.values]
        return next((row["product"] for row in sources if row.has("product")), None) if sources else self.name

    def operation_of(self, record: Record) -> "Operation | None":
        return next(
            (each for each in self.operations if any(is_same_operation(row, record) for row in each.rows)),
            None,
        )


@dataclass(eq=False)
class Operation:
    name: str  # of its job
    order: Order
    rows: list[Record]  # one for each machine or material. None if only its order is spoken of.
    stage: int = 0  # those of one stage may run side by side
    pieces: Decimal | None = None
    share_done: Decimal = Decimal(0)

    @property
    def label(self) -> str:
        """Its name within its order."""
        return self.name.removeprefix(self.order.name).removeprefix("/")

    @property
    def record(self) -> Record:
        """To which its faults go."""
        return (self.rows or self.order.heads)[0]

    @property
    def is_timed(self) -> bool:
        return any(map(is_timed, self.rows))

    def sources(self, name: str) -> list[Record]:
        """The rows that have a column for this field, its own first."""
        return [row for row in (*self.rows, *self.order.heads) if name in row.values]

    def __getitem__(self, name: str) -> Any:
        return next((row[name] for row in self.sources(name) if row.has(name)), None)


def is_timed(record: Record) -> bool:
    return (
        "duration" in record.values
        or "run" in record.values
        or "load_time" in record.values
        or record.table.is_timed
    )


def label_of(record: Record) -> str:
    """Of its operation."""
    name = "sequence" if record.has("sequence") else "operation"
    return record[name] if record.has(name) else ""


def is_same_operation(one: Record, other: Record) -> bool:
    if one.has("sequence") and other.has("sequence"):
        return folded(one["sequence"]) == folded(other["sequence"])
    labels = ({folded(each[n]) for n in ("sequence", "operation") if each.has(n)} for each in (one, other))
    return bool(set.intersection(*labels))
