"""Gives the inventory bound to the methods of Davari et al., whose paper does not have it."""

from functools import cache

from solvers.bounds.inventory import OpenUnits, idle_needed
from solvers.methods.single_machine.recognisers.inventory import Inventory
from solvers.model.problem import Job, Problem
from solvers.runtime.context import SolveContext
from solvers.runtime.subproblem import Subproblem
from solvers.support.arrays import FOREVER


@cache
def prepare() -> None:
    least_makespan(Inventory.of(Subproblem.of(Problem([Job("job", 1)]))))


def optimise(context: SolveContext) -> None:
    if (makespan := least_makespan(Inventory.of(context.free))) < FOREVER:
        context.raise_bound(makespan)
    else:
        context.prove_none_exists()


def least_makespan(inventory: Inventory) -> int:
    units = OpenUnits.of(inventory.duration, inventory.release, inventory.change, inventory.capacity)
    return int(inventory.duration.sum()) + idle_needed(units, 0, inventory.initial, 0)
