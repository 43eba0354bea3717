"""What each operation comes after: the one before it in its route, and the predecessors that its row
names."""

import re
from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise

from nrgui.core.expansion.pace import tidy
from nrgui.spreadsheets.importing.cells import folded, name_of
from nrgui.spreadsheets.importing.merge.plant.timing import Timing
from nrgui.spreadsheets.importing.merge.work.order import Operation, Order, label_of
from nrgui.spreadsheets.importing.merge.work.order_book import OrderBook
from nrgui.spreadsheets.importing.read.records import Record
from nrgui.spreadsheets.spelling.doubt import BadCell
from nrgui.spreadsheets.spelling.durations import duration_readings
from solvers.model.problem import Quantity
from solvers.support.wording import shown

# As project planners write them: "3", "3FS+2d", "Weld: 2 h".
_PREDECESSOR = re.compile(r"(.+?)(?:(?<=[\d ])(FS|SS|FF|SF))?\s*(?:([+:]|(?<=FS)-)\s*(.+))?")


Lags = dict[str, Decimal]


class Links:
    def __init__(self, book: OrderBook, timing: Timing) -> None:
        self._book = book
        self._timing = timing
        self._operations = {each.name: each for each in book.operations}
        self._jobs = {name for order in book.orders.values() for name in order.job_names}
        self._jobs.update(name for name, route in book.known.items() if route == [name])
        self._by_row_id: dict[str, str] | None = None

    def of(self, order: Order) -> dict[Operation, dict[str, Quantity]]:
        """For plain jobs, with all waits, and only for those of which the tables tell this."""
        first = order.operations[0].stage
        links = {}
        for operation, lags in self.lags(order, self.of_heads(order)).items():
            if order.is_route or (
                operation.sources("after") and (operation.rows or operation.stage == first)
            ):
                before = longest_wait(operation, "queue")
                links[operation] = {
                    name: tidy(lag + before + longest_wait(self._operations.get(name), "wait"))
                    for name, lag in lags.items()
                }
        return links

    def lags(self, order: Order, of_first: Lags | None = None) -> dict[Operation, Lags]:
        """Without the waits that a routing holds itself. `of_first` are for the first operations."""
        first = order.operations[0].stage
        named = {
            each: dict(self._named(order, each.rows[:1])) | (of_first or {} if each.stage == first else {})
            for each in order.operations
        }
        own = {each.name for each in order.operations}
        is_chain = order.is_route and not any(own & each.keys() for each in named.values())
        earlier = _stages_before(order) if is_chain else {}
        return {
            operation: dict.fromkeys(earlier.get(operation.stage, ()), Decimal(0))
            | {name: lag + self._outside_wait(order, name) for name, lag in lags.items()}
            for operation, lags in named.items()
        }

    def of_heads(self, order: Order) -> Lags:
        return dict(self._named(order, order.heads))

    def _outside_wait(self, order: Order, name: str) -> Decimal:
        other = self._operations.get(name)
        return (
            longest_wait(other, "wait")
            if order.is_sized and other and other.order is not order
            else Decimal(0)
        )

    def _named(self, order: Order, rows: list[Record]) -> Iterator[tuple[str, Decimal]]:
        for row in (row for row in rows if row.has("after")):
            text = row["after"]
            is_one = self._found(order, text) is not None
            parts = [text] if is_one else map(str.strip, re.split(r"[;|]" if ";" in text else "[,|&]", text))
            for part in filter(None, parts):
                yield from self._link(order, row, part)

    def _link(self, order: Order, row: Record, text: str) -> list[tuple[str, Decimal]]:
        if (names := self._found(order, text)) is not None:
            return [(name, Decimal(0)) for name in names]
        parts = _PREDECESSOR.fullmatch(text)
        if not parts or (names := self._found(order, parts[1].strip())) is None:
            row.fault("after", f"there is no job {shown(text)}")
        elif parts[2] not in (None, "FS") or parts[3] == "-":
            row.fault("after", f"{shown(text)} lets two jobs overlap; a job can only follow another's end")
        elif (lag := self._lag(parts[4] or "0")) is None:
            row.fault("after", f"{shown(parts[4])} is not a wait such as 2 h")
        else:
            return [(name, lag) for name in names]
        return []

    def _found(self, order: Order, name: str) -> list[str] | None:
        """No job at all if it is finished."""
        own = [each.name for each in order.operations if each.rows and folded(name) in _labels(each.rows[0])]
        if own or any(folded(name) in _labels(row) for row in order.finished):
            return own
        if name in self._book.gone:
            return []
        if name in self._jobs:
            return [name]
        other = self._book.orders.get(name)
        if route := other.job_names if other else self._book.known.get(name):
            return route[-1:]
        return [job] if (job := self._row_ids().get(folded(name))) else None

    def _row_ids(self) -> dict[str, str]:
        if self._by_row_id is None:
            self._by_row_id = {
                folded(name_of(row.source.cell(at))): operation.name
                for operation in self._operations.values()
                for row in operation.rows[:1]
                for at in row.facts.row_numbers
            }
        return self._by_row_id

    def _lag(self, text: str) -> Decimal | None:
        try:
            readings = set(duration_readings(text).values())
        except BadCell:
            return None
        return self._timing.wait(readings.pop()) if len(readings) == 1 else None


def _stages_before(order: Order) -> dict[int, list[str]]:
    """For each stage but the first, the operations of the one before it."""
    names = defaultdict(list)
    for operation in order.operations:
        names[operation.stage].append(operation.name)
    return {later: names[earlier] for earlier, later in pairwise(sorted(names))}


def _labels(row: Record) -> set[str]:
    return {folded(label_of(row)), folded(row["operation"]) if row.has("operation") else ""} - {""}


def longest_wait(operation: Operation | None, field: str) -> Decimal:
    rows = operation.rows if operation else []
    return max((sum(row.each(field).values(), Decimal(0)) for row in rows), default=Decimal(0))
