"""Lowers the guess until it is refuted: the paper's Algorithm 2."""

from contextlib import suppress
from functools import cache

import numpy as np

from solvers.methods.single_machine.guess_and_check import graph, paths, repair
from solvers.methods.single_machine.guess_and_check.check import GuessChecker
from solvers.methods.single_machine.guess_and_check.fit import recognise
from solvers.methods.single_machine.recognisers.inventory import Inventory
from solvers.model.data import ProblemData
from solvers.model.problem import Job, Problem
from solvers.runtime.context import SolveContext
from solvers.runtime.subproblem import Subproblem
from solvers.support.arrays import Ints
from solvers.support.deadline import Stopped


@cache
def prepare() -> None:
    tiny = GuessChecker(Inventory.of(Subproblem(ProblemData(Problem([Job("job", 1)])), ())), lambda: False)
    order = tiny.order_within(1)
    assert order is not None
    repair.order_windows(tiny.graph, order, 0, np.empty((2, len(repair.TABLE_COLUMNS)), np.int64))
    paths.search(tiny.graph, paths.Trail.of(tiny.graph, slots=2), 0.0, 0)
    graph.prune(tiny.graph, 0.0)


def optimise(context: SolveContext) -> None:
    inventory = recognise(context.free)
    if (order := roomy_store_order(inventory)) is not None:
        context.offer_within_limit(inventory.entries(order))
    if not context.is_over:
        with suppress(Stopped):
            lower_the_guess(context, inventory, GuessChecker(inventory, lambda: context.is_over))


def lower_the_guess(context: SolveContext, inventory: Inventory, checker: GuessChecker) -> None:
    late_enough = int(inventory.release.max() + inventory.duration.sum())
    while context.schedule is None or not is_early_optimal(
        inventory, inventory.order(context.schedule), context.value
    ):
        order = checker.order_within(
            late_enough if context.value is None else min(late_enough, context.value - 1)
        )
        if order is None:
            break
        if not context.offer_within_limit(inventory.entries(order)):
            return
    context.conclude()


def roomy_store_order(inventory: Inventory) -> list[int] | None:
    """Theorem 3: if the store holds the largest gain and the largest loss together, less 1, then one of
    the next filler and the next emptier always fits. Of the two, the one released first is preferred."""
    change = inventory.change.tolist()
    if inventory.capacity < max(0, *change) - min(0, *change) - 1:
        return None
    queues = [
        [unit for unit in reversed(range(len(change))) if (change[unit] < 0) == side] for side in (0, 1)
    ]
    order = []
    level = inventory.initial
    while any(queues):
        fitting = (
            queue for queue in queues if queue and 0 <= level + change[queue[-1]] <= inventory.capacity
        )
        order.append(min(fitting, key=lambda queue: queue[-1]).pop())
        level += change[order[-1]]
    return order


def is_early_optimal(inventory: Inventory, order: Ints, value: int | None) -> bool:
    """Theorem 4: from some job on, the machine never idles, and none of those jobs is released earlier."""
    first_release = np.minimum.accumulate(inventory.release[order][::-1])
    return bool((first_release + np.cumsum(inventory.duration[order][::-1]) == value).any())
