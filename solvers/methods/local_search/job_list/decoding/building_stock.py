"""Fills the decoder's tables of the materials."""

import heapq

import numpy as np

from solvers.methods.local_search.job_list.decoding import tables
from solvers.methods.local_search.job_list.decoding.tables import UNLIMITED
from solvers.model.stores import Store
from solvers.runtime.subproblem import Subproblem
from solvers.support.arrays import FOREVER, Ints, ints, least_from, running_total
from solvers.support.kernels import Table, filled, row_type, set_rows

_CHANGE = row_type(tables.Change)
_DELIVERY = row_type(tables.Delivery)
_LOT = row_type(tables.Lot)
_RESERVATION = row_type(tables.Reservation)


class Materials:
    """Each is kept in the cheapest way that is right for it."""

    def __init__(self, free: Subproblem) -> None:
        self._free = free
        self.delivered: list[Store] = []
        self.perishable: list[Store] = []
        self.stored: list[Store] = []
        self.breaches = 0  # that no free unit can undo, in the tables that have been built so far
        for store in free.data.stores:
            if store.capacity is not None or len(store.yields.job):
                self.stored.append(store)
            elif len(store.uses.job):
                (self.perishable if store.perishes else self.delivered).append(store)

    def flows(self, jobs: Table) -> Table:
        """Also gives each job its rows."""
        groups = {
            "first_delivered": [store.uses for store in self.delivered],
            "first_perishable": [store.uses for store in self.perishable],
            "first_use": [store.uses for store in self.stored],
            "first_yield": [store.yields for store in self.stored],
        }
        rows = sorted(
            (job, group, material, quantity)
            for group, flows in enumerate(groups.values())
            for material, flow in enumerate(flows)
            for job, quantity in zip(flow.job.tolist(), flow.quantity.tolist(), strict=True)
        )
        used = {(job, material): quantity for job, group, material, quantity in rows if group == 2}
        net = ints(quantity - used.get((job, material), 0) for job, _, material, quantity in rows)
        job, group, material, quantity = np.array(rows, np.int64).reshape(-1, 4).T
        for number, field in enumerate([*groups, "end_flow"]):
            jobs[field] = np.searchsorted(
                len(groups) * job + group, len(groups) * np.arange(len(jobs)) + number
            )
        return filled(row_type(tables.Flow), material=material, quantity=quantity, net=net)

    def totals_and_deliveries(self) -> tuple[Table, Table]:
        parts = []
        for store in self.delivered:
            time, total = self._free.spare_stock(store)
            self.breaches += int(total[0] < 0)
            # The second row at FOREVER lets a unit look past the one that it has got to.
            time = np.append(time, [FOREVER, FOREVER])
            parts.append(filled(_DELIVERY, time=time, total=np.append(total, [UNLIMITED, UNLIMITED])))
        return filled(row_type(tables.Total), next_delivery=_first_rows(parts)), _joined(_DELIVERY, parts)

    def shelves_lots_and_reservations(self) -> tuple[Table, Table, Table]:
        shelves = filled(row_type(tables.Shelf), portion=[_portion(store) for store in self.perishable])
        lots = [_lots(store) for store in self.perishable]
        set_rows(shelves, "lot", ints(map(len, lots)))
        shelves["near_lot"] = shelves["changed_to"] = shelves["first_lot"]
        shelves["changed_from"] = shelves["end_lot"]
        reservations = list(map(self._reserve, self.perishable, lots, shelves["first_lot"]))
        shelves["next_reservation"] = _first_rows(reservations)
        all_lots = _joined(_LOT, lots)
        all_lots["hash"] = np.random.default_rng(0).integers(2**62, size=len(all_lots)) | 1
        return shelves, all_lots, _joined(_RESERVATION, reservations)

    def stores_changes_and_events(self) -> tuple[Table, list[Table], list[int]]:
        """The events of a store are how often the free units can change its level."""
        count = self._free.count
        stores = filled(
            row_type(tables.Profile),
            capacity=[UNLIMITED if store.capacity is None else store.capacity for store in self.stored],
            portion=[_portion(store) for store in self.stored],
        )
        events = [int(count[store.uses.job].sum() + count[store.yields.job].sum()) for store in self.stored]
        return stores, list(map(self._changes, self.stored)), events

    def _changes(self, store: Store) -> Table:
        """On the doubled axis of `stores`."""
        free = self._free
        made_at, made = free.pinned_flow(store.yields, at_end=True)
        used_at, used = free.pinned_flow(store.uses, at_end=False)
        time, level = running_total(
            np.concatenate((2 * store.arrival, 2 * made_at, 2 * used_at + 1)),
            np.concatenate((store.quantity, made, -used)),
        )
        self.breaches += int(store.capacity is not None and level[0] > store.capacity)
        usable = level if free.total(store.yields) else least_from(level)
        occupied = level if free.total(store.uses) else -least_from(-level)
        changes = np.zeros(len(time) + 1, _CHANGE)
        changes["time"] = np.append(time, FOREVER)
        changes["level"][:-1] = level
        changes["usable"][:-1] = usable
        changes["occupied"][:-1] = occupied
        return changes

    def _reserve(self, store: Store, lots: Table, first_lot: int) -> Table:
        """The last pin chooses first, and takes the lots that came last. That leaves the most for others."""
        times, quantities = self._free.pinned_flow(store.uses, at_end=False)
        rows = [(FOREVER, 0, 0)]
        good: list[tuple[int, int]] = []  # a heap, with the last to arrive on top
        unseen = len(lots)
        for time, quantity in sorted(zip(times.tolist(), quantities.tolist(), strict=True), reverse=True):
            while unseen and lots["expires"][unseen - 1] >= time:
                unseen -= 1
                heapq.heappush(good, (-lots["arrival"][unseen], unseen))
            while quantity and good:
                lot = lots[good[0][1]]
                if taken := min(quantity, int(lot["left"])) * (lot["arrival"] <= time):
                    rows.append((time, first_lot + good[0][1], taken))
                    lot["left"] -= taken
                    quantity -= taken
                else:
                    heapq.heappop(good)
            self.breaches += int(quantity > 0)
        return np.array(rows[::-1], _RESERVATION)


def _lots(store: Store) -> Table:
    order = np.lexsort((store.arrival, store.expires))
    order = order[(store.quantity[order] > 0) | store.is_perishing[order]]
    arrival = np.append(store.arrival[order], FOREVER)
    return filled(
        _LOT,
        arrival=arrival,
        expires=np.append(store.expires[order], FOREVER),
        left=np.append(store.quantity[order], 0),
        next_arrival=least_from(arrival),
    )


def _portion(store: Store) -> float:
    amounts = np.append(store.uses.quantity, store.yields.quantity)
    return float(amounts.mean()) if len(amounts) else 1.0


def _first_rows(parts: list[Table]) -> Ints:
    sizes = ints(map(len, parts))
    return np.cumsum(sizes) - sizes


def _joined(kind: np.dtype[np.void], parts: list[Table]) -> Table:
    return np.concatenate((np.zeros(0, kind), *parts))
