"""What to buy and by when, and how each material stands."""

from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from nrgui.core.clock.clock import Clock, clock_of
from nrgui.core.clock.moments import Moment
from nrgui.core.expansion.origins import item_of
from nrgui.core.orders import orders_of
from solvers import Verdict
from solvers.advice.supply.purchases import Purchase, purchase_of, purchases
from solvers.model.decimals import measured
from solvers.model.problem import Quantity
from solvers.model.stores import Store
from solvers.support.arrays import first_of


class Line(NamedTuple):
    """Of the purchase list."""

    material: int
    quantity: Quantity
    time: int
    order_by: int  # below 0 where the schedule counts on it sooner than it can come
    order_by_moment: Moment | int
    jobs: list[str]
    orders: list[str]

    def is_overdue(self, now: int) -> bool:
        return self.order_by < max(0, now - 1)


@lru_cache(maxsize=2)
def purchase_list(verdict: Verdict) -> list[Line]:
    return [_line(verdict, purchase) for purchase in purchases(verdict)]


def _line(verdict: Verdict, purchase: Purchase) -> Line:
    data = verdict.data
    store = data.stores[purchase.material]
    order_by = purchase.time - int(store.arrival[-1])
    moment: Moment | int = order_by
    if clock := clock_of(data.problem):  # a lead time is days on the wall
        days = item_of(data.problem, data.problem.materials[purchase.material]).lead_time or 0
        latest = clock.begins(purchase.time) - timedelta(days=float(days))
        step = clock.last_step_by(latest)
        order_by = max(0, step) if order_by >= 0 else min(-1, step)
        moment = clock.begins(order_by).date() if order_by >= 0 else latest.date()
    jobs = list(dict.fromkeys(verdict.placement.job[list(purchase.entries)].tolist()))
    orders = orders_of(data)
    return Line(
        purchase.material,
        store.amount(purchase.quantity),
        purchase.time,
        order_by,
        moment,
        [data.problem.jobs[job].id for job in jobs],
        list(dict.fromkeys(orders.names[orders.of_job[job]] for job in jobs)),
    )


def buy_text(store: Store, clock: Clock | None, line: Line) -> str:
    moment = line.order_by_moment
    when = clock.text(moment) if clock and isinstance(moment, date) else str(moment)
    return f"buy {measured(line.quantity, store.unit)}, order by {when}"


def balance(verdict: Verdict, material: int) -> Quantity:
    """What is left once every job has had its share, with nothing bought. Below 0, so much is lacking."""
    data = verdict.data
    store = data.stores[material]
    made, used = (flow.quantity @ data.count[flow.job] for flow in (store.yields, store.uses))
    own = store.quantity[: store.supplies.stop].sum()
    return store.amount(own + made - used - verdict.stock(material).waste.sum())


def runs_out(verdict: Verdict, material: int) -> int | None:
    """When a job first lacks it or draws on a purchase. Or else from when too little is left for a job
    that is not planned, or nothing at all."""
    store = verdict.data.stores[material]
    stock = verdict.stock(material)
    purchase = purchase_of(verdict, material)
    times = [purchase.time if purchase else None, first_of(stock.time[stock.level < 0])]
    if known := [time for time in times if time is not None]:
        return min(known)
    needs = store.uses.quantity * verdict.placement.missing[store.uses.job]
    enough = np.flatnonzero(stock.closing >= needs.max(initial=1))
    after = enough[-1] + 1 if len(enough) else 0
    return int(stock.time[after]) if len(store.uses.job) and after < len(stock.time) else None
