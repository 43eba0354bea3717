"""Which runs draw on a delivery, and how far it can slip with the schedule as it is."""

import heapq
from bisect import bisect_left
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from solvers.checker.stock import newly_short, trace
from solvers.checker.verdict import Verdict
from solvers.support.arrays import FOREVER, first_of


class Draw(NamedTuple):
    time: int  # of the first unit that draws; before the delivery, it is short
    amount: int  # in the engine's whole numbers


@dataclass(frozen=True)
class Draws:
    by_entry: dict[int, Draw]  # the earliest first
    slack: int | None  # steps; None if the schedule can do without it
    first_hit: int | None  # the entry that one step more would leave short


def draws(verdict: Verdict, material: int, supply: int) -> Draws:
    """A lot that slips keeps its expiry."""
    store = verdict.data.stores[material]
    placement = verdict.placement
    lot = supply + 1
    uses = placement.uses(material)
    yields = placement.yields(material)
    now = verdict.stock(material)

    def short_at(delay: int) -> int | None:
        arrival = store.arrival.copy()
        quantity = store.quantity.copy()
        arrival[lot] += delay
        if arrival[lot] > store.expires[lot]:
            arrival[lot] = store.arrival[lot]
            quantity[lot] = 0
        slipped = trace(replace(store, arrival=arrival, quantity=quantity), uses, yields)
        return first_of(newly_short(now, slipped))

    delays = range(max(0, int(uses.time.max(initial=0) - store.arrival[lot])) + 2)
    harmful = bisect_left(delays, True, key=lambda delay: short_at(delay) is not None)
    by_entry = drawn_on(verdict, material, lot)
    if harmful == len(delays):
        return Draws(by_entry, None, None)
    hit = uses.entry[uses.time == short_at(harmful)]
    return Draws(by_entry, harmful - 1, first_of(hit))


def drawn_on(verdict: Verdict, material: int, lot: int) -> dict[int, Draw]:
    """What expires first goes first, and of the rest the oldest. A shortage is made good from what
    comes next."""
    store = verdict.data.stores[material]
    placement = verdict.placement
    uses = placement.uses(material)
    yields = placement.yields(material)
    arrival = np.append(store.arrival, yields.time)
    quantity = np.append(store.quantity, yields.quantity).tolist()
    expires = np.append(store.expires, np.full(len(yields.time), FOREVER)).tolist()
    if store.has_purchase:  # it is drawn on last
        expires[len(store.arrival) - 1] += 1
    to_come = np.argsort(arrival, kind="stable").tolist()[::-1]
    order = np.argsort(uses.time, kind="stable")
    shelf: list[tuple[int, int, int]] = []
    drawn: dict[int, Draw] = {}
    for entry, time, wanted in zip(*(column[order].tolist() for column in uses), strict=True):
        while wanted and quantity[lot] and (shelf or to_come):
            while to_come and (arrival[to_come[-1]] <= time or not shelf):
                heapq.heappush(shelf, (expires[to_come[-1]], int(arrival[to_come[-1]]), to_come.pop()))
            first = shelf[0][2]
            taken = min(wanted, quantity[first]) if expires[first] >= time else 0
            wanted = wanted - taken
            quantity[first] = quantity[first] - taken
            if first == lot and taken:
                since, so_far = drawn.get(entry, (time, 0))
                drawn[entry] = Draw(since, so_far + taken)
            if not taken or not quantity[first]:
                heapq.heappop(shelf)
    return drawn
