"""A folder of tables, and a made-up ERP system that writes the truth about a shop into it."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from nrgui.spreadsheets.importing.choices import Choices
from nrgui.spreadsheets.importing.memory import with_import_settings
from tests.products.conftest import START
from tests.spreadsheets.conftest import asked, faults, import_files

STEP = 5
# Each operation's number, machine, set-up, time for a piece and wait; then the bill, which the first takes.
PRODUCTS = {
    "Paint": ([("10", "Mixer", 30, 4, 600), ("20", "Filler", 20, 5, 0)], {"milk": 1, "steel": 2}),
    "Glaze": ([("10", "Mixer", 45, 3, 0), ("20", "Oven", 0, 7, 90), ("30", "Filler", 10, 2, 0)], {"milk": 2}),
}


class Tables:
    """Each is given as text, with | for a line end."""

    def __init__(self, folder, **tables):
        self.folder = folder
        self._write(tables)

    def refresh(self, plan, **tables):
        self._write(tables)
        files = sorted(self.folder.glob("*.csv"))
        first = {} if plan.clock else {"start": START, "step": STEP}
        self.outcome = import_files(files, plan, **first)
        assert self.outcome.plan, faults(self.outcome) + asked(self.outcome)
        return with_import_settings(self.outcome, files, None, Choices())

    def _write(self, tables):
        for name, text in tables.items():
            (self.folder / f"{name}.csv").write_text(text.replace("|", "\n"))


@dataclass
class Lot:
    arrives: datetime
    quantity: int
    expires: datetime | None = None


class Erp:
    """It knows only when each operation starts, and books material as it does. The shop never closes."""

    def __init__(self, rng, days, lists_operations):
        self.now = START
        self._rng = rng
        self._lists_operations = lists_operations
        self._orders = {}
        self._starts = {}
        mornings = [START + timedelta(days=day, hours=rng.randint(1, 20)) for day in range(days + 20)]
        self._lots = {
            "milk": [Lot(time, 400 + rank, time + timedelta(days=3)) for rank, time in enumerate(mornings)],
            "steel": [Lot(START - timedelta(1), 900), *(Lot(time, 300 + time.day) for time in mornings)],
        }

    def take_orders(self):
        for _ in range(self._rng.randint(2, 4)):
            due = (self.now + timedelta(self._rng.randint(1, 4))).date()
            self._orders[f"W{len(self._orders)}"] = (
                self._rng.choice(list(PRODUCTS)),
                self._rng.randint(20, 90),
                due,
            )

    def work(self, plan, until):
        begun = [(plan.clock.begins(entry.start), entry.job) for entry in plan.schedule]
        for start, job in sorted(each for each in begun if each[0] < until and each[1] not in self._starts):
            self._starts[job] = start
            order, number = job.split("/")
            product, quantity, _ = self._orders[order]
            for name, each in PRODUCTS[product][1].items() if number == "10" else ():
                self._take(name, each * quantity, start)
        self.now = until

    def tables(self):
        stock = {name: sum(lot.quantity for lot in self._good(name, self.now)) for name in self._lots}
        deliveries = (
            (name, lot.arrives, lot.quantity, lot.expires or "")
            for name, lots in self._lots.items()
            for lot in lots
            if lot.arrives >= self.now
        )
        bill = ((product, *each) for product, (_, bill) in PRODUCTS.items() for each in bill.items())
        return {
            **(self._operations() if self._lists_operations else self._orders_and_routings()),
            "bill": _table("Product,Component,Qty per", bill),
            "stock": _table("Item,On hand", stock.items()),
            "deliveries": _table("Item,Delivery date,Qty,Best before", deliveries),
            "changeovers": "From,To,Changeover (min)|Paint,Glaze,90|Glaze,Paint,60",
            "machines": "Machine|Mixer|Oven|Filler",
        }

    def _operations(self):
        rows = (
            (
                name,
                product,
                quantity,
                due,
                *operation,
                done or 0,
                "Released" if done is None else "In progress",
            )
            for name, (product, quantity, due) in self._orders.items()
            for operation in PRODUCTS[product][0]
            if (done := self._done(name, operation)) != quantity
        )
        headings = "Op,Machine,Setup (min),Run time (min/pc),Wait (min),Qty done,Status"
        return {"orders": _table(f"Order,Product,Order qty,Due date,{headings}", rows)}

    def _orders_and_routings(self):
        rows = []
        for name, (product, quantity, due) in self._orders.items():
            done = {operation[0]: self._done(name, operation) for operation in PRODUCTS[product][0]}
            if current := next((number for number in done if done[number] != quantity), None):
                rows.append((name, product, quantity, due, current, done[current] or 0))
        routings = ((product, *row) for product, (routing, _) in PRODUCTS.items() for row in routing)
        return {
            "orders": _table("Order,Product,Order qty,Due date,Current op,Qty done at op", rows),
            "routings": _table("Product,Op,Machine,Setup (min),Run time (min/pc),Wait (min)", routings),
        }

    def _done(self, order, operation):
        number, _, setup, run, _ = operation
        if (start := self._starts.get(f"{order}/{number}")) is None:
            return None
        return min(
            self._orders[order][1], max(0, ((self.now - start) // timedelta(minutes=1) - setup) // run)
        )

    def _good(self, name, time, is_starting=False):
        lots = (
            lot for lot in self._lots[name] if lot.arrives < time or (is_starting and lot.arrives == time)
        )
        return [lot for lot in lots if lot.expires is None or time <= lot.expires]

    def _take(self, name, quantity, time):
        for lot in self._good(name, time, is_starting=True):
            taken = min(quantity, lot.quantity)
            lot.quantity -= taken
            quantity -= taken
        assert not quantity


def _table(headings, rows):
    return "|".join([headings, *(",".join(map(str, row)) for row in rows)])
