"""Merges the orders that have a quantity or a known product, and their products."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from decimal import Decimal
from typing import Any

from nrgui.core import shop
from nrgui.core.expansion.pace import tidy
from nrgui.core.expansion.routes import pieces_into
from nrgui.core.shop import Product, Shop
from nrgui.core.shop.conversion import as_order
from nrgui.core.shop.products import by_name
from nrgui.core.shop.units import conversion
from nrgui.spreadsheets.importing.cells import folded
from nrgui.spreadsheets.importing.merge.amounts import Amounts
from nrgui.spreadsheets.importing.merge.work.crews import CrewMerge
from nrgui.spreadsheets.importing.merge.work.links import Links
from nrgui.spreadsheets.importing.merge.work.order import Order, label_of
from nrgui.spreadsheets.importing.merge.work.order_book import OrderBook
from nrgui.spreadsheets.importing.merge.work.progress import (
    Told,
    has_started,
    in_pieces,
    refuse_too_many,
    tells_progress,
)
from nrgui.spreadsheets.importing.merge.work.routings import Routings, Rows
from nrgui.spreadsheets.importing.merge.work.shared_fields import (
    dated_fields,
    hold_field,
    own_info,
    release_field,
)
from nrgui.spreadsheets.importing.merge.work.work_times import refuse_no_quantity
from nrgui.spreadsheets.importing.read.records import Record, with_info
from nrgui.spreadsheets.progress import tracked
from solvers.model.decimals import rounded
from solvers.model.problem import Quantity
from solvers.support.wording import did_you_mean, shown


class OrderMerge:
    """A column that the tables lack leaves that field of a known order as it is."""

    def __init__(
        self,
        book: OrderBook,
        routings: Routings,
        links: Links,
        crews: CrewMerge,
        base: Shop,
        amounts: Amounts,
    ) -> None:
        self.products = {product.id: product for product in base.products}
        self.orders = {order.id: order for order in base.orders if order.id not in book.gone}
        self.told: dict[str, Told] = {}  # by job
        self._routings = routings
        self._links = links
        self._crews = crews
        self._base = base
        self._amounts = amounts
        self._names = {folded(name): name for name in self.products}
        for product in routings.of_products.values():
            name = self.product(product.name)
            self.products[name] = replace(self.products[name], routing=routings.rows(product, links, crews))
        for order in tracked([each for each in book.orders.values() if each.is_sized], "Merging the orders"):
            self.orders[order.name] = self._merged(order)
        if book.is_complete:
            self.orders = {name: row for name, row in self.orders.items() if name in book.orders}

    def product(self, text: str) -> str:
        """Its name in the plan. A new one is spelled like the material, if there is one."""
        if text not in self.products and folded(text) not in self._names:
            name = self._names[folded(text)] = self._amounts.spelling(text)
            self.products[name] = Product(name)
        return text if text in self.products else self._names[folded(text)]

    def knows_product(self, text: str) -> bool:
        return folded(text) in self._names

    def routing_of(self, row: shop.Order) -> Rows:
        return row.routing_with(self.products.get(row.product))

    def _merged(self, order: Order) -> shop.Order:
        old = self.orders.get(order.name) or self._from_plain_jobs(order)
        own = [row for each in reversed(order.operations) for row in each.rows if "job" in row.values]
        rows = [*order.heads, *own]
        fields: dict[str, Any] = dated_fields(rows) | release_field(order.heads)
        fields |= hold_field(order.heads, old.hold, old.info)
        if (product := order.product) and (
            any("product" in row.values for row in rows) or self._is_product(product)
        ):
            fields["product"] = self.product(product)
        if any("pieces" in row.values for row in rows):
            fields["quantity"] = self._quantity(order, rows, fields.get("product", old.product))
        for name in ("family", "bill"):
            if sources := [row for row in (order.heads if name == "family" else rows) if name in row.values]:
                fields[name] = next((row[name] for row in sources if row.has(name)), "")
        if any("after" in row.values for row in order.heads):
            fields["after"] = {name: tidy(lag) for name, lag in self._links.of_heads(order).items()}
        fields["info"] = old.info
        for row in order.heads:
            fields["info"] = with_info(fields["info"], own_info(row))
        if order.follows_product:
            fields["routing"] = None
        elif order.is_given:
            fields["routing"] = self._own_routing(order, old)
        new = replace(old, **fields)
        if new.quantity is None and any(row.per is not None for row in self.routing_of(new)):
            refuse_no_quantity([row for row in rows if "pieces" in row.values] or rows)
        self.told |= {new.job_name(name): told for name, told in self._progress(order, new)}
        return new

    def _is_product(self, name: str) -> bool:
        return self.knows_product(name) or self._amounts.has_bill(name)

    def _from_plain_jobs(self, order: Order) -> shop.Order:
        """Where the tables give no times for an order that the plan has as plain jobs, it keeps those."""
        if order.is_given:
            return shop.Order(order.name)
        tasks = {task.id: task for task in self._base.jobs}
        return as_order(order.name, [tasks[name] for name in order.job_names if name in tasks])

    def _quantity(self, order: Order, rows: list[Record], product: str) -> Quantity | None:
        row = next((row for row in rows if row.has("pieces")), None)
        if row is None or order.quantity is None or not product:
            return order.quantity
        unit = row["pieces"].unit or row.facts.measures[row.table.columns.get("pieces", 0)]
        if not (known := self.products[product].unit):
            self.products[product] = replace(self.products[product], unit=unit)
        if (factor := conversion(unit, known, self._amounts.factors.get(product, {}))) is None:
            row.fault("pieces", f"{product} is in {shown(unit)} here, but in {known} elsewhere")
        return rounded(order.quantity * (factor or Decimal(1)))

    def _own_routing(self, order: Order, old: shop.Order) -> Rows:
        """A finished operation stays in it, since a wait and the bill may still refer to it."""
        listed = self._routings.rows(order, self._links, self._crews)
        known = by_name(self.routing_of(old))
        finished = dict.fromkeys(self._finished_names(order))
        names = [
            *(name for name in known if name in finished),
            *(name for name in finished if name not in known),
        ]
        open_names = by_name(listed)
        rows = [
            row
            for name in names
            if name not in open_names
            for row in known.get(name) or [shop.Operation(name)]
        ]
        is_first = order.has_begun or order.passed
        return (
            (*rows, *listed)
            if is_first
            else (*listed[:1], *(replace(row, after=None) for row in rows), *listed[1:])
        )

    def _finished_names(self, order: Order) -> Iterator[str]:
        yield from (name.removeprefix(order.name).removeprefix("/") for name in order.passed)
        yield from filter(None, map(label_of, order.finished)) if order.is_route else ()

    def _progress(self, order: Order, row: shop.Order) -> Iterator[tuple[str, Told]]:
        pieces = pieces_into(self.routing_of(row), row.quantity, self.products.get(row.product))
        names = list(pieces)
        finished = {folded(name) for name in self._finished_names(order)}
        operations = {
            each.label: each for each in order.operations if each.rows and "job" in each.record.values
        }
        current = self._current(order, names)
        is_rest = any("pieces" in each.facts.open_quantities for each in order.heads)
        for position, name in enumerate(names):
            if operation := operations.get(name):
                own = operation.record
                is_counted = tells_progress(own) or (position == len(names) - 1 and self._counts(order))
                done = in_pieces(operation.share_done, pieces[name])
                told = Told(
                    done, False, True, is_counted, has_started([own]), "pieces" in own.facts.open_quantities
                )
            elif folded(name) in finished:
                told = Told(is_finished=True)
            else:
                is_last = position == len(names) - 1
                done = in_pieces(order.share_done, pieces[name])
                started = has_started(order.heads)
                is_open = is_last or started is False
                told = Told(
                    done,
                    False,
                    is_open,
                    is_last and self._counts(order),
                    started if len(names) == 1 or not started else None,
                    is_rest,
                )
            yield name, told if current is None else self._at_current(current, position, pieces[name], told)

    @staticmethod
    def _counts(order: Order) -> bool:
        return any(map(tells_progress, order.heads))

    def _current(self, order: Order, names: list[str]) -> tuple[Record, int] | None:
        """The row that names the operation at which the order is, and that operation's position."""
        row = next((row for row in order.heads if row.has("current")), None)
        if row is None:
            return None
        folded_names: Mapping[str, int] = {folded(name): at for at, name in enumerate(names)}
        if (position := folded_names.get(folded(row["current"]))) is None:
            hint = did_you_mean(row["current"], names)
            row.fault("current", f"{order.name} has no operation {shown(row['current'])}{hint}")
            return None
        return row, position

    @staticmethod
    def _at_current(current: tuple[Record, int], position: int, pieces: Quantity | None, told: Told) -> Told:
        row, at = current
        if position != at:
            return Told(is_finished=True) if position < at else told._replace(is_open=True, has_started=False)
        refuse_too_many(row, "current_done", pieces)
        done = max(told.done, rounded(row["current_done"].value)) if row.has("current_done") else told.done
        if pieces is not None and done >= pieces:
            return Told(is_finished=True)
        return Told(done, False, True, "current_done" in row.values)
