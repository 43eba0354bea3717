"""An order's operations, each as the whole task that the order's quantity makes of it."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any

from nrgui.core.expansion.pace import Pace, tidy
from nrgui.core.shop import NOT_BEGUN, Basis, Component, Item, Operation, Order, Product, Shop, Task
from nrgui.core.shop.products import by_name
from nrgui.core.shop.resources import members_by_name
from nrgui.core.shop.times import Length
from nrgui.core.shop.units import conversion
from solvers.model.decimals import measured, rounded
from solvers.model.problem import Quantity

PRODUCT = "Product"  # the headings under which a job shows its order's
QUANTITY = "Quantity"
ANY = ""  # as a machine


@dataclass(frozen=True, slots=True)
class Work:
    """A whole task, with what it takes to tell how much of it is left."""

    task: Task
    order: Order | None = None
    operation: str = ""
    pieces: Quantity | None = None  # that go into it
    paces: Mapping[str, Pace] = field(default_factory=dict)  # by machine. None if its duration is given.
    still_needed: Mapping[str, Quantity] = field(default_factory=dict)  # those of its uses, whatever is done

    def pace_on(self, machine: str) -> Pace:
        """On a machine that it may not use, its slowest."""
        if self.paces:
            slowest = max(self.paces.values(), key=lambda pace: pace.setup + pace.run_time(self.pieces or 1))
            return self.paces.get(machine, slowest)
        duration = self.task.durations.get(machine, self.task.longest_duration)
        return Pace(Decimal(0), Decimal(duration), self.pieces or 1)


class Plant:
    """All beyond an order and its product that its tasks depend on."""

    def __init__(self, shop: Shop) -> None:
        self.counts_steps = shop.clock is None
        self.machines = shop.machines
        self.members = members_by_name(shop.machines) if shop.orders else {}
        self.items: dict[str, Item] = {item.id: item for item in shop.materials} if shop.orders else {}
        self._paces: dict[object, dict[str, Pace]] = {}
        self.signature = (
            self.counts_steps,
            [(each.id, each.centre, each.efficiency) for each in shop.machines],
            [(each.id, each.unit, each.factors) for each in shop.materials],
            [each.id for each in shop.crews],
        )

    def paces(
        self, names: tuple[str, ...], setup: Length, run: Length, per: Quantity, is_load: bool
    ) -> dict[str, Pace]:
        """By machine, for these machines and work centres. Orders of one product share the result."""
        if (key := (names, setup, run, per, is_load)) not in self._paces:
            machines = [each for name in names for each in self.members[name]] or self.machines
            efficiencies = {each.id: each.efficiency for each in machines}
            if not names and len(set(efficiencies.values())) == 1:
                efficiencies = {ANY: machines[0].efficiency}
            self._paces[key] = {
                name: Pace(Decimal(setup) * 100 / efficiency, Decimal(run) * 100 / efficiency, per, is_load)
                for name, efficiency in efficiencies.items()
            }
        return self._paces[key]

    def length(self, time: Decimal) -> Length:
        """Work always takes some time, and with no clock whole steps."""
        return max(1, math.ceil(tidy(time))) if self.counts_steps else tidy(time) or 1


class Route:
    def __init__(self, order: Order, product: Product | None, plant: Plant, is_used: bool) -> None:
        """`is_used`: other work takes its product, so the order yields it."""
        self._order = order
        self._product = product
        self._plant = plant
        self._rows = by_name(order.routing_with(product))
        self._open = [name for name in self._rows if not order.progress.get(name, NOT_BEGUN).is_finished]
        self._pieces = pieces_into(order.routing_with(product), order.quantity, product)
        self._links = dict(self._predecessors())
        self._info = {**self._labels(), **order.info}
        self._flows: dict[tuple[str, str], dict[str, Quantity]] = {}  # by operation and side
        for component in order.components_with(product):
            self._add(component)
        if is_used and order.quantity:
            self._add_product(order.quantity)

    def work(self) -> tuple[Work, ...]:
        followed = {name for links in self._links.values() for name in links}
        return tuple(self._work(name, is_last=name not in followed) for name in self._rows)

    def _predecessors(self) -> Iterator[tuple[str, Mapping[str, Length]]]:
        before: list[str] = []  # the last, and if that is finished the last that is not
        for name, (row, *_) in self._rows.items():
            yield name, dict.fromkeys(before, 0) if row.after is None else row.after
            before = (
                [name] if name in self._open else [*(each for each in before if each in self._open), name]
            )

    def _add(self, component: Component) -> None:
        names = list(self._rows)
        side = "yields" if component.is_yield else "uses"
        name = component.operation if component.operation in self._rows else names[-component.is_yield]
        if component.basis == Basis.OPEN:
            takers = [each for each in names if each in self._open or self._order.progress[each].is_rolled]
            name = name if name in takers or not takers else takers[0]
        pieces = self._pieces[name] if component.basis == Basis.PIECE and side == "uses" else None
        item = self._plant.items[component.material]
        amount = (conversion(component.unit, item.unit, item.factors) or 1) * Decimal(component.quantity)
        amount *= (pieces or self._order.quantity or 1) * (1 + Decimal(component.scrap) / 100)
        for kind in (side, "needed") if component.basis == Basis.OPEN and side == "uses" else (side,):
            amounts = self._flows.setdefault((name, kind), {})
            amounts[item.id] = rounded(amounts.get(item.id, 0) + amount / component.per)

    def _add_product(self, quantity: Quantity) -> None:
        item = self._plant.items[self._order.product]
        factor = conversion(self._product.unit if self._product else "", item.unit, item.factors)
        yields = self._flows.setdefault((list(self._rows)[-1], "yields"), {})
        yields.setdefault(item.id, rounded(quantity * (factor or Decimal(1))))

    def _work(self, name: str, is_last: bool) -> Work:
        order = self._order
        row = self._rows[name][0]
        is_first = not any(each in self._open for each in self._links[name])
        paces = self._paces(name)
        task = Task(
            order.job_name(name),
            release=row.release or (order.release if is_first else None),
            due=order.due if is_last else None,
            weight=order.weight if is_last else 1,
            count=row.count,
            uses=self._flows.get((name, "uses"), {}),
            yields=self._flows.get((name, "yields"), {}),
            after=self._after(name),
            order=order.id if name else "",
            family=order.family or row.family or (self._product.family if self._product else ""),
            crews=row.crews,
            hold=order.hold or row.hold,
            info={**self._info, **row.info, **order.info} if row.info else self._info,
            progress=order.progress.get(name, NOT_BEGUN),
            **self._lengths(name, paces),
        )
        needed = self._flows.get((name, "needed"), {})
        if typed := order.typed.get(name):
            task = replace(task, **typed)
            paces = {} if typed.keys() & {"duration", "durations"} else paces
            needed = {} if "uses" in typed else needed
        return Work(task, order, name, self._pieces[name], paces, needed)

    def _labels(self) -> dict[str, str]:
        order = self._order
        labels = {PRODUCT: order.product} if order.product else {}
        if order.quantity is not None:
            labels[QUANTITY] = measured(order.quantity, self._product.unit if self._product else "")
        return labels

    def _after(self, name: str) -> dict[str, Length]:
        links = self._links[name]
        queue = self._rows[name][0].queue
        own = {
            self._order.job_name(other): lag + queue + self._rows[other][0].wait
            for other, lag in links.items()
            if other in self._rows
        }
        outside = {other: lag for other, lag in links.items() if other not in self._rows}
        if not own:
            outside = {**self._order.after, **outside}
        waits = own | {other: lag + queue for other, lag in outside.items()}
        return (
            {other: math.ceil(wait) for other, wait in waits.items()} if self._plant.counts_steps else waits
        )

    def _paces(self, name: str) -> dict[str, Pace]:
        paces: dict[str, Pace] = {}
        for row in reversed(self._rows[name]):
            per = self._pieces[name] or 1 if row.per is None else row.per
            own = self._plant.paces(
                row.machines, row.setup, row.run, per, row.is_load and row.per is not None
            )
            paces = {**own, **paces, **own} if paces else own
        return paces

    def _lengths(self, name: str, paces: Mapping[str, Pace]) -> dict[str, Any]:
        pieces = self._pieces[name] or 1
        lengths = {
            pace: self._plant.length(pace.setup + pace.run_time(pieces)) for pace in set(paces.values())
        }
        return length_fields({machine: lengths[pace] for machine, pace in paces.items()})


def pieces_into(
    routing: tuple[Operation, ...], quantity: Quantity | None, product: Product | None
) -> dict[str, Quantity | None]:
    """By operation, along the routing. What is counted in pieces, and not in kilos say, stays whole."""
    found = {}
    pieces = quantity
    for name, (row, *_) in reversed(by_name(routing).items()):
        if pieces and row.scrap:
            is_counted = (
                isinstance(quantity, int) and conversion(product.unit if product else "", "pcs", {}) == 1
            )
            more = rounded(pieces * (1 + Decimal(row.scrap) / 100))
            pieces = math.ceil(more) if is_counted else more
        found[name] = pieces
    return dict(reversed(found.items()))


def length_fields(lengths: Mapping[str, Length]) -> dict[str, Any]:
    """A task's, for these lengths by machine."""
    if len(set(lengths.values())) > 1:
        return {"duration": 0, "machines": (), "durations": dict(lengths)}
    machines = () if ANY in lengths else tuple(lengths)
    return {"duration": next(iter(lengths.values())), "machines": machines, "durations": {}}
