"""What makes products, orders and machines meaningless. It is checked before anything is multiplied out.

The jobs that come of them go through the engine's own validation afterwards.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from graphlib import CycleError, TopologicalSorter

from nrgui.core.shop.orders import TYPABLE, Order
from nrgui.core.shop.products import Component, Operation, Product, by_name
from nrgui.core.shop.progress import Progress
from nrgui.core.shop.resources import members_by_name
from nrgui.core.shop.shop import Shop
from nrgui.core.shop.units import conversion
from solvers.model.decimals import decimal_places, figure
from solvers.model.limits import MAX_DECIMAL_PLACES, MAX_JOBS, MAX_STEP
from solvers.model.problem import Quantity
from solvers.model.validation.review import is_name
from solvers.support.wording import did_you_mean, shown

MAX_PRODUCTS = 20_000
MAX_ORDERS = 20_000
MAX_OPERATIONS = 500  # rows of one routing
MAX_ROUTING_ROWS = 200_000  # of all products together
MAX_BILL_ROWS = 200_000  # likewise
MAX_USES = 1_000_000  # rows of the bills of all orders together
MAX_FIGURE = MAX_STEP  # any one quantity or time
_MOST_SUGGESTIONS = 20


def size_errors(shop: Shop) -> list[str]:
    products = shop.product_named
    operations = uses = 0
    steps = {name: len(by_name(products[name].routing)) for name in _ordered(shop) if name in products}
    for order in shop.orders:
        product = products.get(order.product)
        operations += steps.get(order.product, 0) if order.routing is None else len(by_name(order.routing))
        operations -= sum(each.is_finished for each in order.progress.values()) if order.progress else 0
        uses += len(order.components) + (len(product.components) if product else 0)
    sizes = (
        (len(shop.products), MAX_PRODUCTS, "products"),
        (len(shop.orders), MAX_ORDERS, "orders"),
        (sum(len(each.routing) for each in shop.products), MAX_ROUTING_ROWS, "rows of routings"),
        (sum(len(each.components) for each in shop.products), MAX_BILL_ROWS, "rows of bills"),
        (operations, MAX_JOBS, "open operations in its orders"),
        (uses, MAX_USES, "components in its orders"),
    )
    return [
        f"the plan has {size:,} {rows}; the limit is {most:,}" for size, most, rows in sizes if size > most
    ]


def _ordered(shop: Shop) -> set[str]:
    return {order.product for order in shop.orders}


def bill_loop(products: Iterable[Product]) -> list[str]:
    """Products of which each is made from the next, and the last is the first again. Empty if there is none.

    A product may take some of itself, as a sourdough does.
    """
    made_from = {
        product.id: {each.material for each in product.components if not each.is_yield} - {product.id}
        for product in products
    }
    try:
        TopologicalSorter(made_from).prepare()
    except CycleError as error:
        return list(error.args[1][::-1])
    return []


def loop_text(loop: Sequence[str]) -> str:
    names = list(map(shown, loop[1:]))
    if len(names) > 12:
        names[10:-1] = [f"{len(names) - 11:,} more"]
    return f"{shown(loop[0])} is made from " + ", which is made from ".join(names)


class ShopReview:
    """Each check adds to `errors`."""

    def __init__(self, shop: Shop) -> None:
        self.errors: list[str] = []
        self._shop = shop
        self._members = members_by_name(each for each in shop.machines if isinstance(each.id, str))
        self._items = {item.id: item for item in shop.materials if isinstance(item.id, str)}
        self._crews = {crew.id for crew in shop.crews if isinstance(crew.id, str)}

    def plant(self) -> None:
        for machine in self._shop.machines:
            self._figure(
                f"machine {shown(machine.id)}", "its efficiency", machine.efficiency, is_divisor=True
            )
        for item in self._shop.materials:
            for unit, factor in item.factors.items():
                self._figure(f"material {shown(item.id)}", f"the factor of {shown(unit)}", factor, True)

    def products(self) -> None:
        products = self._shop.products
        self._names("product", [product.id for product in products])
        for product in products:
            self._routing(f"product {shown(product.id)}", product.routing)
            self._bill(f"product {shown(product.id)}", product.components)
        if loop := bill_loop(products):
            row = [each.material for each in self._shop.product_named[loop[0]].components].index(loop[1])
            place = f"product {shown(loop[0])}, row {row + 1} of its bill"
            self.errors.append(f"{place}: it closes a loop, since {loop_text(loop)}")

    def order_names(self) -> None:
        self._names("order", [order.id for order in self._shop.orders])

    def order(self, order: Order) -> None:
        place = f"order {shown(order.id)}"
        product = self._shop.product_named.get(order.product)
        if order.product and not self._is_known(place, "product", order.product, self._shop.product_named):
            return
        if order.quantity is not None:
            self._figure(place, "its quantity", order.quantity, is_divisor=True)
        for name, wait in order.after.items():
            self._figure(place, f"its wait after {shown(name)}", wait)
        if order.bill and product:
            self._is_known(place, f"bill of {shown(product.id)} called", order.bill, product.bills)
        if order.routing is not None:
            self._routing(place, order.routing)
        self._bill(place, order.components)
        if not (operations := by_name(order.routing_with(product))):
            lack = f"{shown(order.product)} has no routing yet" if product else "it needs a product"
            self.errors.append(f"{place}: {lack}")
        for name in (*order.typed, *order.progress) if operations else ():
            self._is_known(place, "operation", name, operations)
        for name in (name for fields in order.typed.values() for name in fields):
            self._is_known(place, "field to type over called", name, TYPABLE)

    def progress(self, place: str, progress: Progress, pieces: Quantity | None, count: int) -> None:
        self._figure(place, "what is done", progress.done)
        if progress.done > (pieces or 1):
            whole = f"it makes only {figure(pieces)}" if pieces else "with no quantity it is a share, up to 1"
            self.errors.append(f"{place}: {figure(progress.done)} pieces are done, but {whole}")
        if isinstance(count, int) and not 0 <= progress.units <= count - len(progress.runs):
            self.errors.append(f"{place}: more units have begun than the {count:,} that it has")
        for machine in (*(run.machine for run in progress.runs if run.machine), *progress.ran_on):
            self._is_known(place, "machine", machine, self._shop.machine_names)
        for run in progress.runs:
            self._figure(place, "the time worked", max(run.worked, -run.worked))

    def _routing(self, owner: str, routing: tuple[Operation, ...]) -> None:
        if len(routing) > MAX_OPERATIONS:
            self.errors.append(
                f"{owner}: its routing has {len(routing):,} rows; the limit is {MAX_OPERATIONS}"
            )
            return
        seen: set[tuple[str, str]] = set()
        for position, row in enumerate(routing, 1):
            place = f"{owner}, row {position} of its routing"
            if not is_name(row.name) and (row.name or len(by_name(routing)) > 1):
                self.errors.append(f"{place}: the operation needs a name")
            for field, value in self._times(row):
                self._figure(place, field, value)
            if row.per is not None:
                self._figure(place, "the pieces that its time is for", row.per, is_divisor=True)
            for name in row.machines:
                self._is_known(place, "machine or work centre", name, self._members)
            for name in row.crews:
                self._is_known(place, "crew", name, self._crews)
            pairs = {(row.name, name) for name in row.machines or [""]}
            if pairs & seen or (any(name == row.name for name, _ in seen) and not row.machines):
                self.errors.append(
                    f"{place}: {shown(row.name)} is repeated; another row is for other machines"
                )
            seen |= pairs

    @staticmethod
    def _times(row: Operation) -> Iterator[tuple[str, Quantity]]:
        yield from (("its set-up", row.setup), ("its run time", row.run), ("its scrap", row.scrap))
        yield from (("its wait", row.wait), ("its wait beforehand", row.queue))
        yield from ((f"its wait after {shown(name)}", wait) for name, wait in (row.after or {}).items())

    def _bill(self, owner: str, components: tuple[Component, ...]) -> None:
        for position, row in enumerate(components, 1):
            place = f"{owner}, row {position} of its bill"
            self._figure(place, "its quantity", row.quantity)
            self._figure(place, "the pieces that it is for", row.per, is_divisor=True)
            self._figure(place, "its scrap", row.scrap)
            if self._is_known(place, "material", row.material, self._items):
                item = self._items[row.material]
                if conversion(row.unit, item.unit, item.factors) is None:
                    self.errors.append(
                        f"{place}: {item.id} is kept in {item.unit}, and it is not known how many of those "
                        f"make one {shown(row.unit)}; give that under the material's other units"
                    )

    def _names(self, kind: str, names: list[str]) -> None:
        if not all(map(is_name, names)):
            position = next(at for at, name in enumerate(names, 1) if not is_name(name))
            self.errors.append(f"{kind} number {position}: it needs a name")
        if len(set(names)) < len(names):
            repeated = ((name, times) for name, times in Counter(names).items() if times > 1)
            self.errors += (
                f"{kind} {shown(name)}: {times} {kind}s have this name" for name, times in repeated
            )

    def _is_known(self, place: str, kind: str, name: str, known: Collection[str]) -> bool:
        if name not in known:
            hint = did_you_mean(name, known) if len(self.errors) < _MOST_SUGGESTIONS else ""
            self.errors.append(f"{place}: there is no {kind} {shown(name)}{hint}")
        return name in known

    def _figure(self, place: str, field: str, value: Quantity, is_divisor: bool = False) -> None:
        if value < 0 or (is_divisor and not value):
            fault = f"must be {'more than 0' if is_divisor else '0 or more'}, not {shown(value)}"
        elif value > MAX_FIGURE:
            fault = f"is {shown(value)}; the limit is {MAX_FIGURE:,}"
        elif decimal_places(value) > MAX_DECIMAL_PLACES:
            fault = f"is {shown(value)}; the limit is {MAX_DECIMAL_PLACES} decimal places"
        else:
            return
        self.errors.append(f"{place}: {field} {fault}")
