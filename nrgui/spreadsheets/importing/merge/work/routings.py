"""Turns operations' rows into routings: each product's, and those that orders have of their own."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from decimal import Decimal

from nrgui.core import shop
from nrgui.core.clock.clock import Clock
from nrgui.core.expansion.pace import Pace, tidy
from nrgui.core.shop import Shop
from nrgui.core.shop.products import by_name
from nrgui.spreadsheets.importing.cells import folded
from nrgui.spreadsheets.importing.merge.amounts import count_of
from nrgui.spreadsheets.importing.merge.plant.machines import Machines
from nrgui.spreadsheets.importing.merge.work.crews import CrewMerge
from nrgui.spreadsheets.importing.merge.work.links import Links, longest_wait
from nrgui.spreadsheets.importing.merge.work.order import Operation, Order
from nrgui.spreadsheets.importing.merge.work.order_book import OrderBook
from nrgui.spreadsheets.importing.merge.work.shared_fields import is_held, own_info
from nrgui.spreadsheets.importing.merge.work.work_times import routing_rows
from nrgui.spreadsheets.importing.report import Report
from solvers.model.decimals import rounded
from solvers.model.problem import Quantity

Rows = tuple[shop.Operation, ...]


class Routings:
    """The times come first, since the plan's step is fitted to them."""

    def __init__(
        self, book: OrderBook, base: Shop, machines: Machines, clock: Clock | None, report: Report
    ) -> None:
        self._book = book
        self._machines = machines
        self._clock = clock
        self._report = report
        self._known = {folded(each.id): each.routing for each in base.products}
        self._times: dict[Operation, list[shop.Operation]] = {}
        self.of_products: dict[str, Order] = {}  # each product as an order, by its folded name
        made = {folded(order.product or "") for order in book.orders.values() if order.follows_product}
        for name in sorted(book.routing_rows, key=lambda name: name not in made):
            self._add_product(name, is_needed=name in made)
        for order in (each for each in book.orders.values() if each.is_sized):
            self._time(order, order.quantity)
        for order in (each for each in book.orders.values() if each.follows_product):
            order.jobs = [
                f"{order.name}/{name}" if name else order.name for name in by_name(self._timed(order))
            ]

    def lengths(self) -> Iterator[Quantity]:
        """About how long each operation takes."""
        for order in (each for each in self._book.orders.values() if each.is_sized):
            pieces = order.quantity or 1
            for row in self._timed(order):
                pace = Pace(Decimal(row.setup), Decimal(row.run), row.per or pieces, row.is_load)
                yield tidy(pace.setup + pace.run_time(pieces))

    def rows(self, order: Order, links: Links, crews: CrewMerge) -> Rows:
        """Of a product, or of an order's open operations."""
        rows: list[shop.Operation] = []
        labels = {each.name: each.label for each in order.operations}
        before: Mapping[str, Quantity] = {}
        for operation, lags in links.lags(order).items():
            after = {labels.get(name, name): tidy(lag) for name, lag in lags.items()}
            first, *others = self._times.get(operation) or [shop.Operation(operation.label)]
            rows += [self._described(operation, first, None if after == before else after, crews), *others]
            before = {operation.label: 0}
        return tuple(rows)

    def _described(
        self,
        operation: Operation,
        row: shop.Operation,
        after: Mapping[str, Quantity] | None,
        crews: CrewMerge,
    ) -> shop.Operation:
        counted = operation.sources("count")
        scrap = next((each["scrap"].value for each in operation.rows if each.has("scrap")), Decimal(0))
        if scrap < 0:
            operation.record.fault("scrap", "scrap cannot be negative")
        return replace(
            row,
            scrap=rounded(abs(scrap)),
            wait=tidy(longest_wait(operation, "wait")),
            queue=tidy(longest_wait(operation, "queue")),
            after=after,
            family=next((each["family"] for each in operation.rows if each.has("family")), ""),
            crews=crews.needs_of(operation) or {},
            info={name: text for each in operation.rows[:1] for name, text in own_info(each).items() if text},
            release=next((each["release"] for each in operation.rows if each.has("release")), None),
            count=(count_of(counted[0]) or 1) if counted else 1,
            hold=is_held(operation.rows),
        )

    def _timed(self, order: Order) -> Rows:
        product = folded(order.product or "")
        if order.follows_product and product not in self.of_products:
            return self._known.get(product, ())
        operations = (self.of_products[product] if order.follows_product else order).operations
        return tuple(row for each in operations for row in self._times.get(each, ()))

    def _time(self, order: Order, quantity: Quantity | None) -> None:
        for operation in (each for each in order.operations if each.is_timed):
            is_own = operation.record.table.kind.name == "jobs" if operation.record.table.kind else False
            self._times[operation] = routing_rows(
                operation, quantity if is_own else None, self._machines, self._clock
            )

    def _add_product(self, name: str, is_needed: bool) -> None:
        """A routing that no order needs yet must not hold the import up."""
        report = self._report
        rows = self._book.routing_rows[name]
        faults, questions = len(report.faults), dict(report.questions)
        product = Order(rows[0]["product"])
        self._book.routing.route(product, rows)
        if untimed := [each for each in product.operations if not each.is_timed]:
            untimed[0].record.fault("product", "no column says how long this operation takes")
        self._time(product, None)
        if is_needed or (len(report.faults), report.questions) == (faults, questions):
            self.of_products[name] = product
            return
        del report.faults[faults:]
        report.questions = questions
        for row in rows:
            row.leave_out("for a product that no open order makes, and with something unclear")
