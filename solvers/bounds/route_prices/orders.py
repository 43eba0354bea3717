"""The plan as the cheapest routes see it: trees of operations, and the deliveries that they wait for."""

import numpy as np

from solvers.bounds.route_prices.routes import OPERATION, OPTION, USE
from solvers.model.problem import Objective
from solvers.runtime.subproblem import Subproblem, supplied_by
from solvers.support.arrays import NONE, Ints, components, ints, rank_among_equals
from solvers.support.kernels import filled, set_rows

_MOST_MATERIALS = 400  # the others are free


class Orders:
    """A job keeps its link to one successor, and only if both are single units."""

    def __init__(self, free: Subproblem) -> None:
        data = free.data
        self._free = free
        successor, wait, depth = self._trees()
        linked = np.flatnonzero(successor != NONE)
        tree = components(len(successor), linked, successor[linked])
        jobs = np.lexsort((-depth, tree))
        self.jobs = jobs = jobs[free.count[jobs] > 0]
        row = np.zeros_like(successor)
        row[jobs] = rank_among_equals(tree[jobs])
        weight = (data.weight * data.judged)[jobs]
        self.operations = filled(
            OPERATION,
            count=free.count[jobs],
            earliest=free.earliest[jobs],
            due=data.due[jobs] * data.objective.needs_due,
            feeds=row[successor[jobs]],
            wait=wait[jobs],
            is_last=successor[jobs] == NONE,
            early=weight * (data.objective == Objective.EARLINESS_TARDINESS),
        )
        self.operations["tardy_cost" if data.objective == Objective.TARDY_JOBS else "late"] = weight
        self._add_options()
        self._add_stock()
        self.longest = int(row.max()) + 1
        self.most_options = int(np.bincount(tree[jobs], data.may_run[jobs].sum(axis=1)).max())

    def _trees(self) -> tuple[Ints, Ints, Ints]:
        """For each job: the successor that it keeps, the wait, and how many operations follow."""
        free = self._free
        successor = np.full_like(free.count, NONE)
        wait = np.zeros_like(free.count)
        depth = np.zeros_like(free.count)
        waits_are_steps = not len(free.data.clock.closed_seconds)
        for before, after, steps in reversed(free.data.links.in_order):
            if free.count[before] == free.count[after] == 1 and depth[after] >= depth[before]:
                successor[before] = after
                wait[before] = steps * waits_are_steps
                depth[before] = depth[after] + 1
        return successor, wait, depth

    def _add_options(self) -> None:
        data = self._free.data
        may_run = data.may_run[self.jobs]
        set_rows(self.operations, "option", may_run.sum(axis=1))
        operation, machine = np.nonzero(may_run)
        needs = np.column_stack([np.zeros_like(self.jobs), *(each.need[self.jobs] for each in data.rosters)])
        kinds, kind = np.unique(needs, axis=0, return_inverse=True)
        tariffs, tariff = np.unique(kind.ravel()[operation] * may_run.shape[1] + machine, return_inverse=True)
        self.tariff_machine = tariffs % may_run.shape[1]
        self.tariff_needs = kinds[tariffs // may_run.shape[1], 1:].astype(float)
        duration = data.durations[self.jobs[operation], machine]
        self.options = filled(OPTION, machine=machine, tariff=tariff, duration=duration)

    def _add_stock(self) -> None:
        """Before each `date`, the free units may use no more of its `material` than is `spare`."""
        free = self._free
        stores = [each for each in free.data.stores if free.total(each.uses) and not len(each.yields.job)]
        stores = sorted(stores, key=lambda store: -len(store.uses.job))[:_MOST_MATERIALS]
        operation_of = np.full_like(free.count, NONE)
        operation_of[self.jobs] = np.arange(len(self.jobs))
        uses = [np.zeros((0, 3), np.int64)]
        limits = [np.zeros((0, 3), np.int64)]
        for material, store in enumerate(stores):
            users = operation_of[store.uses.job]
            uses.append(np.column_stack((users, np.full_like(users, material), store.uses.quantity)))
            dates, supplied = supplied_by(store)
            time, quantity = free.pinned_flow(store.uses, at_end=False)
            spare = supplied[:-1] - ints(quantity[time < date].sum() for date in dates[1:].tolist())
            limits.append(np.column_stack((np.full_like(spare, material), dates[1:], spare)))
        rows = np.concatenate(uses)
        operation, material_used, quantity = rows[np.argsort(rows[:, 0])][(rows[:, 0] == NONE).sum() :].T
        set_rows(self.operations, "use", np.bincount(operation, minlength=len(self.jobs)))
        self.uses = filled(USE, material=material_used, quantity=quantity)
        self.materials = len(stores)
        self.material, self.date, self.spare = np.concatenate(limits).T
        squares = self.operations["count"][operation] * quantity.astype(float) ** 2
        self.squares = np.bincount(material_used, squares, len(stores))[self.material]
