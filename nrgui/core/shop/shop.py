"""All the rows of a plan, apart from its schedules."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from nrgui.core.clock.clock import Clock
from nrgui.core.shop.orders import Order
from nrgui.core.shop.products import Operation, Product
from nrgui.core.shop.resources import ChangeoverTimes, Machine, Staffing, Stop
from nrgui.core.shop.stock import Item
from nrgui.core.shop.tasks import Task
from nrgui.core.shop.times import When
from solvers import Objective

NAMED_TABLES = ("machines", "crews", "materials", "products", "orders", "jobs")  # whose rows have an id


@dataclass(frozen=True)
class Shop:
    """Work that is finished keeps its row for as long as something follows from it."""

    clock: Clock | None = None
    objective: Objective = Objective.MAKESPAN
    frozen_until: When | None = None
    machines: tuple[Machine, ...] = (Machine("M1"),)
    downtime: tuple[Stop, ...] = ()
    breaks: tuple[Stop, ...] = ()
    changeovers: tuple[ChangeoverTimes, ...] = ()
    crews: tuple[Staffing, ...] = ()
    materials: tuple[Item, ...] = ()
    products: tuple[Product, ...] = ()
    orders: tuple[Order, ...] = ()
    jobs: tuple[Task, ...] = ()  # the plain ones
    not_planned: tuple[str, ...] = ()  # the headings of columns with a rule that no schedule is held to

    @cached_property
    def product_named(self) -> dict[str, Product]:
        return {product.id: product for product in self.products}

    @cached_property
    def order_named(self) -> dict[str, Order]:
        return {order.id: order for order in self.orders}

    @property
    def routed(self) -> tuple[Product | Order, ...]:
        """The rows that may have a routing and a bill."""
        return (*self.products, *self.orders)

    @property
    def operations(self) -> Iterator[Operation]:
        return (row for each in self.routed for row in each.routing or ())

    @property
    def work(self) -> tuple[Order | Task, ...]:
        return (*self.orders, *self.jobs)

    def with_tables(self, tables: Mapping[str, Any]) -> "Shop":
        """For fields that are given by their names."""
        return replace(self, **tables)

    @property
    def machine_names(self) -> tuple[str, ...]:
        return tuple(machine.id for machine in self.machines)

    @property
    def start(self) -> When:
        return self.clock.origin if self.clock else 0
